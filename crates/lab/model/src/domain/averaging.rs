//! The material at each sample of a uniform grid: that at its own place, or the mean over a cell round it.
//!
//! A component that lies along an interface is continuous, so its materials act in parallel, and their arithmetic
//! mean is taken. One that crosses it has a continuous flux, so they act in series, and the mean is harmonic. On an
//! interface that faces an axis, this keeps Yee's scheme of second order.

use curlscope_physics::{Component, Material};
use nalgebra::Vector3;

use super::Domain;
use crate::geometry::CsgShape;

/// Beside a curved or slanted interface, a cell is averaged over this many lines each way, in 2D and in 3D.
const LINES: [usize; 2] = [12, 4];
/// Each of those lines is searched for interfaces in this many pieces, each by this many bisections.
const PIECES: usize = 3;
const BISECTIONS: usize = 20;
/// A sample is on an interface, or a side of the domain, if it is within this share of a cell.
const ON_SURFACE: f64 = 1e-7;

/// A region, or the domain's own shape.
struct Shape<'a> {
    csg: &'a CsgShape,
    /// The places of its flat sides along each axis.
    faces: [Vec<f64>; 3],
    is_oblique: bool,
}

impl<'a> Shape<'a> {
    fn new(csg: &'a CsgShape) -> Self {
        Self { csg, faces: [0, 1, 2].map(|axis| csg.faces(axis).0), is_oblique: csg.faces(0).1 }
    }
}

pub struct MaterialSampler<'a> {
    domain: &'a Domain,
    /// The regions, from the lowest.
    regions: Vec<(Shape<'a>, Material)>,
    /// The domain's shape, outside which no material counts.
    whole: Option<Shape<'a>>,
    /// The sides of a cell. They are 0 along an axis that the domain lacks.
    spacing: Vector3<f64>,
}

/// What decides the material in the cell round one sample.
struct Surroundings<'a> {
    /// The shapes whose boundaries may cross the cell. The domain's own has no material.
    near: Vec<(&'a Shape<'a>, Option<Material>)>,
    /// The material under all of those.
    background: Material,
}

impl Surroundings<'_> {
    /// `None` outside the domain.
    fn at(&self, p: Vector3<f64>) -> Option<Material> {
        let decides = |(shape, material): &&(&Shape, Option<Material>)| {
            shape.csg.contains(p) == material.is_some()
        };
        self.near.iter().rfind(decides).map_or(Some(self.background), |(_, material)| *material)
    }

    /// A stretch of an axis, cut at every flat side, and into at least so many pieces beside any other side.
    fn pieces(&self, axis: usize, [from, to]: [f64; 2], least: usize) -> Vec<[f64; 2]> {
        let count = if from < to && self.is_oblique() { least } else { 1 };
        let mut cuts: Vec<_> =
            (0..=count).map(|k| from + (to - from) * k as f64 / count as f64).collect();
        cuts.extend(
            self.near
                .iter()
                .flat_map(|(shape, _)| &shape.faces[axis])
                .filter(|&&x| from < x && x < to),
        );
        cuts.sort_by(f64::total_cmp);
        cuts.windows(2).map(|ends| [ends[0], ends[1]]).collect()
    }

    fn is_oblique(&self) -> bool {
        self.near.iter().any(|(shape, _)| shape.is_oblique)
    }

    /// The materials along a line in the direction of an axis, each with the length that it fills.
    fn along(
        &self,
        axis: usize,
        through: Vector3<f64>,
        pieces: &[[f64; 2]],
    ) -> Vec<(Material, f64)> {
        let at = |x: f64| self.at(Vector3::from_fn(|k, _| if k == axis { x } else { through[k] }));
        let mut found = Vec::new();
        for &[from, to] in pieces {
            let mut bracket = [from + ON_SURFACE * (to - from), to - ON_SURFACE * (to - from)];
            let [first, last] =
                if self.is_oblique() { bracket.map(at) } else { [at(from.midpoint(to)); 2] };
            for _ in (0..BISECTIONS).filter(|_| first != last) {
                let middle = bracket[0].midpoint(bracket[1]);
                bracket[usize::from(at(middle) != first)] = middle;
            }
            found.extend(first.map(|material| (material, bracket[0] - from)));
            found.extend(last.map(|material| (material, to - bracket[0])));
        }
        found
    }
}

fn total(parts: &[(Material, f64)], property: impl Fn(&Material) -> f64) -> f64 {
    parts.iter().map(|(material, weight)| weight * property(material)).sum()
}

fn in_parallel(parts: &[(Material, f64)]) -> Material {
    let mean = |property: fn(&Material) -> f64| total(parts, property) / total(parts, |_| 1.0);
    Material {
        epsilon: mean(|material| material.epsilon),
        mu: mean(|material| material.mu),
        sigma: mean(|material| material.sigma),
    }
}

/// The harmonic mean of the complex permittivity, to first order in the loss. That does not hold for a metal,
/// so a line is taken as all metal or none, whichever it mostly is.
fn in_series(mut parts: Vec<(Material, f64)>, spacing: f64) -> Material {
    let is_metal = total(&parts, |material| f64::from(material.is_metal_at(spacing)) - 0.5) >= 0.0;
    parts.retain(|(material, _)| material.is_metal_at(spacing) == is_metal);
    let mean = |property: fn(&Material) -> f64| total(&parts, property) / total(&parts, |_| 1.0);
    let epsilon = 1.0 / mean(|material| 1.0 / material.epsilon);
    Material {
        epsilon,
        mu: 1.0 / mean(|material| 1.0 / material.mu),
        sigma: epsilon * epsilon * mean(|material| material.sigma / material.epsilon.powi(2)),
    }
}

impl<'a> MaterialSampler<'a> {
    /// The sampler of a domain whose cells are a uniform grid.
    pub fn new(domain: &'a Domain) -> Self {
        let geometry = &*domain.geometry;
        let region = |(k, csg): (usize, &'a Option<CsgShape>)| {
            let csg = csg.as_ref()?;
            Some((
                Shape::new(csg),
                geometry.media.get(geometry.media.of_region(Some(k))).material_at(csg.bounds()[0]),
            ))
        };
        Self {
            domain,
            regions: geometry.regions.iter().enumerate().filter_map(region).collect(),
            whole: geometry.shape.as_ref().filter(|_| !domain.is_filled_out).map(Shape::new),
            spacing: super::uniform_grid::fitted(domain.bounds, domain.h)[1],
        }
    }

    /// A point brought just inside the domain's box, as the PML continues whatever meets it.
    fn clamped(&self, p: Vector3<f64>) -> Vector3<f64> {
        let ([min, max], margin) = (self.domain.bounds, 2.0 * ON_SURFACE * self.spacing);
        p.sup(&(min + margin)).inf(&(max - margin))
    }

    /// Gives the materials of a row of one component's samples, from the position of the first.
    pub fn fill_row(&self, component: Component, first: Vector3<f64>, row: &mut [Material]) {
        let radius = self.spacing.norm() / 2.0 * (1.0 + ON_SURFACE);
        let mut done = 0;
        while done < row.len() {
            let p = first + done as f64 * self.spacing.x * Vector3::x();
            let centre = self.clamped(p);
            let mut around = Surroundings { near: Vec::new(), background: Material::VACUUM };
            let mut clearance = f64::INFINITY;
            for (shape, material) in &self.regions {
                let distance = shape.csg.clearance(centre);
                clearance = clearance.min(distance);
                if distance <= radius {
                    around.near.push((shape, Some(*material)));
                } else if shape.csg.contains(centre) {
                    around = Surroundings { near: Vec::new(), background: *material };
                }
            }
            let material = if around.near.is_empty() {
                around.background
            } else {
                self.at_interface(component, p, around)
            };
            let alike = 1
                + ((clearance - radius) / self.spacing.x).clamp(0.0, (row.len() - done - 1) as f64)
                    as usize;
            row[done..][..alike].fill(material);
            done += alike;
        }
    }

    fn at_interface<'b>(
        &'b self,
        component: Component,
        p: Vector3<f64>,
        mut around: Surroundings<'b>,
    ) -> Material {
        let staircased = self.staircased(self.clamped(p), &around);
        if !self.domain.requirements.averages_materials {
            return staircased;
        }
        let is_beside = |whole: &&Shape| whole.csg.clearance(self.clamped(p)) < self.spacing.norm();
        around.near.extend(self.whole.as_ref().filter(is_beside).map(|whole| (whole, None)));
        self.averaged(component, p, &around).unwrap_or(staircased)
    }

    /// The material at a point. A region's surface counts as inside it.
    fn staircased(&self, p: Vector3<f64>, around: &Surroundings) -> Material {
        let corner = |bits: usize| {
            p + ON_SURFACE
                * self.spacing.component_mul(&Vector3::from_fn(|axis, _| {
                    (bits >> axis & 1) as f64 * 2.0 - 1.0
                }))
        };
        let holder = around
            .near
            .iter()
            .rfind(|(shape, _)| (0..8).any(|bits| shape.csg.contains(corner(bits))));
        holder.and_then(|(_, material)| *material).unwrap_or(around.background)
    }

    /// The mean over the cell round a sample: in series along the component, and in parallel across it. `None`
    /// if none of that cell is in the domain.
    fn averaged(
        &self,
        component: Component,
        p: Vector3<f64>,
        around: &Surroundings,
    ) -> Option<Material> {
        let axes = self.domain.dimension().axes();
        let ([min, max], sliver) = (self.domain.bounds, ON_SURFACE * self.spacing);
        let low = (p - self.spacing / 2.0).sup(&min).inf(&(max - sliver));
        let high = (p + self.spacing / 2.0).inf(&max).sup(&(min + sliver));
        let own = component as usize % 3;
        let axis = if own < axes { own } else { 0 };
        let pieces = around.pieces(axis, [low[axis], high[axis]], PIECES);
        let across = [1, 2].map(|step| (axis + step) % 3);
        let [firsts, seconds] =
            across.map(|k| around.pieces(k, [low[k], high[k]], LINES[usize::from(axes == 3)]));
        let mut lines = Vec::new();
        for strips in
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| [first, second]))
        {
            let (mut through, mut area) = (p, 1.0);
            for (k, [from, to]) in across.into_iter().zip(strips).filter(|&(k, _)| k < axes) {
                through[k] = from.midpoint(*to);
                area *= to - from;
            }
            let parts = around.along(axis, through, &pieces);
            let volume = area * total(&parts, |_| 1.0);
            if volume > 0.0 {
                lines.push((
                    if own < axes { in_series(parts, self.domain.h) } else { in_parallel(&parts) },
                    volume,
                ));
            }
        }
        (!lines.is_empty()).then(|| in_parallel(&lines))
    }
}
