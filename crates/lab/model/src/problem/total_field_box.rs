//! Places FDTD's total-field/scattered-field (TF/SF) boundary: a box on the grid's lines.
//!
//! The box needs a side only where the scattered field must leave. It has none along a closed or periodic side of
//! the domain. On a line, or in a strip that the wave runs along, it needs none downstream either.

use curlscope_physics::exact::PlaneWave;
use curlscope_physics::{Field, Formula, TotalField};
use curlscope_scene::{
    BoundaryKind, Edit, LabError, Result, Scene, ShapeSpec, Source, SourceEdit, check_corners,
    refuse,
};
use nalgebra::Vector3;

use super::Problem;
use crate::domain::Domain;
use crate::geometry::region_name;
use crate::medium::MediumId;
use crate::note::Note;

/// By default the box stands this share of the domain's side in from an open wall, or else half-way to the
/// nearest scatterer.
const INSET: f64 = 0.08;

/// For each axis, something of its low side and of its high one.
type BySide<T> = [[T; 2]; 2];

struct Placing<'a> {
    domain: &'a Domain,
    axes: usize,
    spacing: Vector3<f64>,
    is_open: BySide<bool>,
}

/// The box that a source asks for, with that source's index. Every source that asks must agree.
fn asked(scene: &Scene, domain: &Domain) -> Result<Option<(usize, [Vector3<f64>; 2])>> {
    let mut found: Option<(usize, _)> = None;
    for (k, source) in scene.sources.iter().enumerate() {
        let Source::PlaneWave { total_field: Some(shape), .. } = source else { continue };
        let key = format!("sources.{k}.total_field");
        let corners = match *shape {
            ShapeSpec::Interval { min, max, .. } if domain.is_1d() => {
                [min, max].map(|x| x * Vector3::x())
            }
            ShapeSpec::Rectangle { min, max, .. } if !domain.is_1d() => {
                [min, max].map(|[x, y]| Vector3::new(x, y, 0.0))
            }
            _ => {
                return refuse(
                    key,
                    if domain.is_1d() { "expected an interval" } else { "expected a rectangle" },
                );
            }
        };
        let [min, max] =
            corners.each_ref().map(|corner| &corner.as_slice()[..domain.dimension().axes()]);
        check_corners(&key, min, max)?;
        if found.is_some_and(|(_, first)| first != corners) {
            return Err(without_box(
                k,
                "the plane waves share one total-field region, and two give different ones",
            ));
        }
        found = Some((k, corners));
    }
    Ok(found)
}

/// Whether the scene places the box itself. The wave then needs no open wall to come in by.
pub(super) fn is_placed(scene: &Scene) -> bool {
    scene
        .sources
        .iter()
        .any(|source| matches!(source, Source::PlaneWave { total_field: Some(_), .. }))
}

fn without_box(source: usize, message: &str) -> LabError {
    LabError::new(format!("sources.{source}.total_field"), message)
        .suggest("Leave it out", [Edit::source(source, SourceEdit::WithoutTotalField)])
}

/// The places of whatever scatters: the corners of the box round each region, and the closed walls inside the domain.
fn scatterers(domain: &Domain) -> Vec<(Option<usize>, Vector3<f64>)> {
    let ([min, max], geometry) = (domain.bounds, &domain.geometry);
    let mut places = Vec::new();
    for (k, shape) in geometry
        .regions
        .iter()
        .enumerate()
        .filter(|&(k, _)| geometry.media.of_region(Some(k)) != MediumId::VACUUM)
    {
        let meets_domain =
            |[low, high]: &[Vector3<f64>; 2]| (low - max).sup(&(min - high)).max() <= 0.0;
        let corners = shape.iter().map(|shape| shape.bounds()).filter(meets_domain).flatten();
        places.extend(corners.map(|corner| (Some(k), corner.sup(&min).inf(&max))));
    }
    let is_inside = |p: &Vector3<f64>| {
        (0..domain.dimension().axes())
            .all(|axis| (p - min)[axis].min((max - p)[axis]) > 1e-9 * domain.size())
    };
    let closed = domain
        .walls
        .iter()
        .filter(|wall| !wall.is_open())
        .map(|wall| domain.cells.facet_centre(wall.facet));
    places.extend(closed.filter(is_inside).map(|p| (None, p)));
    places
}

impl<'a> Placing<'a> {
    fn new(domain: &'a Domain) -> Self {
        let mut is_open = [[false; 2]; 2];
        for wall in domain.walls.iter().filter(|wall| wall.is_open()) {
            let normal = domain.cells.area_vector(wall.facet);
            is_open[normal.iamax()][usize::from(normal.sum() > 0.0)] = true;
        }
        let spacing =
            domain.cells.as_rectilinear().map_or(Vector3::zeros(), |grid| grid.widths([0; 3]));
        Self { domain, axes: domain.dimension().axes(), spacing, is_open }
    }

    /// Whether the waves can do without one side of the box.
    fn can_omit(&self, axis: usize, end: usize, waves: &[PlaneWave]) -> bool {
        let is_downstream =
            waves.iter().all(|wave| wave.direction[axis] * (2.0 * end as f64 - 1.0) > 1.0 - 1e-12);
        !self.is_open[axis][end] || (is_downstream && self.is_open[1 - axis] == [false; 2])
    }

    /// The corners of a box, given how many cells each side stands in from the domain's. `None` leaves a side out.
    fn corners(&self, insets: BySide<Option<f64>>) -> [Vector3<f64>; 2] {
        [0, 1].map(|end| {
            let inwards = 1.0 - 2.0 * end as f64;
            let side = |axis: usize| {
                Some(
                    self.domain.bounds[end][axis]
                        + inwards * insets.get(axis)?[end]? * self.spacing[axis],
                )
            };
            Vector3::from_fn(|axis, _| {
                side(axis).filter(|_| axis < self.axes).unwrap_or(-inwards * f64::INFINITY)
            })
        })
    }

    /// Whether a box is at least a cell across, and has its corners a cell inside the domain.
    fn fits(&self, [low, high]: [Vector3<f64>; 2]) -> bool {
        let [min, max] = self.domain.bounds;
        let has_room = (0..self.axes).all(|axis| {
            high[axis].min(max[axis]) - low[axis].max(min[axis]) > 0.5 * self.spacing[axis]
        });
        let outer = [low - 0.5 * self.spacing, high + 0.5 * self.spacing];
        let corners = (0..4).map(|bits| Vector3::new(outer[bits & 1].x, outer[bits >> 1].y, 0.0));
        has_room && corners.filter(|p| p.norm().is_finite()).all(|p| self.domain.find(p).is_some())
    }

    fn by_default(&self, waves: &[PlaneWave]) -> Option<[Vector3<f64>; 2]> {
        let ([min, max], scatterers) = (self.domain.bounds, scatterers(self.domain));
        // A round domain needs the box further in, as far as the scatterers allow.
        let with_share = |(of_side, of_gap): (f64, f64)| {
            let inset = |axis: usize, end: usize| {
                let gaps = scatterers
                    .iter()
                    .map(|(_, p)| (p - self.domain.bounds[end])[axis].abs())
                    .filter(|&gap| gap > 0.0);
                let room = gaps.map(|gap| of_gap * gap).fold(of_side * (max - min)[axis], f64::min);
                (!self.can_omit(axis, end, waves))
                    .then(|| (room / self.spacing[axis] + 1e-6).floor().max(1.0))
            };
            self.corners([0, 1].map(|axis| [0, 1].map(|end| inset(axis, end))))
        };
        [(INSET, 0.5), (0.2, 0.7), (0.3, 0.85)]
            .into_iter()
            .map(with_share)
            .find(|&corners| self.fits(corners))
    }

    fn as_asked(
        &self,
        source: usize,
        corners: [Vector3<f64>; 2],
        waves: &[PlaneWave],
    ) -> Result<[Vector3<f64>; 2]> {
        let mut insets = [[None; 2]; 2];
        for (axis, end) in (0..self.axes).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let cells = ((corners[end] - self.domain.bounds[end])[axis] * (1.0 - 2.0 * end as f64)
                / self.spacing[axis])
                .round();
            insets[axis][end] = (cells >= 1.0).then_some(cells);
        }
        for (axis, end) in (0..self.axes).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let is_seam = self.domain.periods[axis] > 0.0 && insets[axis][1 - end].is_some();
            if insets[axis][end].is_none() && (is_seam || !self.can_omit(axis, end, waves)) {
                let side = [["left", "right"], ["bottom", "top"]][axis][end];
                return Err(without_box(
                    source,
                    &format!(
                        "the total-field region must stop at least a cell short of the domain's {side} side"
                    ),
                ));
            }
        }
        let is_lit = insets.as_flattened().iter().any(Option::is_some);
        Some(self.corners(insets))
            .filter(|&corners| is_lit && self.fits(corners))
            .ok_or_else(|| without_box(source, "the total-field region must lie inside the domain, and be at least a cell across"))
    }
}

/// Places the box, and warns of anything that it leaves unlit.
pub(super) fn place(
    scene: &Scene,
    domain: &Domain,
    waves: &[PlaneWave],
    problem: &mut Problem,
) -> Result<()> {
    let placing = Placing::new(domain);
    let asked = asked(scene, domain)?;
    let corners = match asked {
        Some((source, corners)) => placing.as_asked(source, corners, waves)?,
        None => placing.by_default(waves).ok_or_else(|| {
            let pml = Edit::replace_walls(scene, &[BoundaryKind::Absorbing], BoundaryKind::Pml);
            LabError::new("sources", "there is no room in this domain, on this grid, for the rectangle through which a plane wave comes in").suggest("Use a PML", pml)
        })?,
    };
    // A half-space that the box's sides cross is part of what is incident. Otherwise it is one more scatterer.
    let is_crossed = corners.iter().any(|corner| corner.y.is_finite()) && !domain.is_1d();
    let waves: Vec<_> = waves
        .iter()
        .map(|&wave| PlaneWave { half_space: wave.half_space.filter(|_| is_crossed), ..wave })
        .collect();
    let has_half_space = waves.iter().any(|wave| wave.half_space.is_some());
    let region = TotalField { corners, tolerance: 1e-6 * domain.fitted_h, waves };
    // A sample on the box's side stands for half a cell beyond it, and half a cell within.
    let inner = TotalField {
        corners: [corners[0] + 0.49 * placing.spacing, corners[1] - 0.49 * placing.spacing],
        ..region.clone()
    };
    let outside = scatterers(domain)
        .into_iter()
        .find(|(owner, p)| !(inner.contains(*p) || has_half_space && owner.is_some()));
    if let Some((owner, at)) = outside.filter(|(owner, _)| owner.is_some() || asked.is_some()) {
        let what = owner.map_or(format!("the wall at {}", domain.describe_point(at)), |k| {
            region_name(scene, k)
        });
        let note = Note::warning(format!(
            "The total-field region does not hold all of {what}. What is outside it is not lit by the plane wave."
        ));
        problem.notes.push(match asked {
            Some((k, _)) => note
                .about(format!("sources.{k}.total_field"))
                .suggest("Leave it out", [Edit::source(k, SourceEdit::WithoutTotalField)]),
            None => note.about("regions"),
        });
    }
    problem.is_partly_lit = outside.is_some();
    problem.setup.total_field = Some(region);
    Ok(())
}

/// Takes the incident wave off the exact solution outside the box, as the grid holds the scattered field there.
pub(super) fn adjust_exact(problem: &mut Problem) {
    problem.exact.take_if(|_| problem.is_partly_lit);
    let (Some(exact), Some(region)) = (&mut problem.exact, &problem.setup.total_field) else {
        return;
    };
    let outside = region.clone();
    let minus_outside = Formula::of_place(move |p| -f64::from(!outside.contains(p)));
    let waves: Vec<Field> = region.waves.iter().map(PlaneWave::field).collect();
    let taken = waves
        .iter()
        .flat_map(Field::formulas)
        .map(|(component, formula)| (component, formula * minus_outside.clone()));
    exact.field = exact.field.formulas().chain(taken).collect();
}
