//! A scene's sources, as currents in cells and waves at walls.

use super::point_currents;
use curlscope_physics::exact::GuideMode;
use curlscope_physics::{BoundaryCondition, Component, Formula, Polarisation, Signal};
use curlscope_scene::{Axis, Edit, Fix, LabError, Result, Scene, Source, SourceEdit, edit, refuse};
use nalgebra::{Vector2, Vector3};

use super::barriers::Barriers;
use super::deposit::{are_in_the_open, densities, spread};
use super::illumination::{illuminate, plane_wave};
use super::port::Plates;
use super::smoothing;
use super::spread::{
    Current, Densities, PointCurrent, corrected_for_smoothing, diffuse, share_left,
};
use super::{PointSource, Port, Problem, components};
use crate::domain::Domain;
use crate::geometry::CsgShape;
use crate::requirements::Polynomials;

/// A Gaussian is cut off this many widths out.
const REACH: f64 = 4.5;
/// Within this many widths of a source, its field differs from a point's by over about a percent.
const NEAR_SOURCE: f64 = 3.0;
/// A source is shorted if its images leave under this share of it.
const SHORTED: f64 = 1e-6;

struct Builder<'a> {
    scene: &'a Scene,
    domain: &'a Domain,
    /// The positions of the quadrature points, at which currents are given.
    places: Vec<Vector3<f64>>,
    areas: Vec<f64>,
    problem: &'a mut Problem,
}

pub fn add(scene: &Scene, domain: &Domain, problem: &mut Problem) -> Result<()> {
    let is_spread = |source: &Source| {
        domain.cells.as_rectilinear().is_none()
            || matches!(source, Source::Current { .. } | Source::GuideMode { .. })
    };
    let location = scene.sources.iter().any(is_spread).then(|| domain.quadrature_location());
    let mut builder = Builder {
        scene,
        domain,
        places: location.map_or(Vec::new(), |location| domain.places(location)),
        areas: location.map_or(Vec::new(), |location| domain.weights(location, |_| 1.0)),
        problem,
    };
    let mut waves = Vec::new();
    for (k, source) in scene.sources.iter().enumerate() {
        let key = format!("sources.{k}");
        match (source, source.signal()) {
            (Source::Current { jx, jy, jz }, _) => {
                for (axis, text) in [jx, jy, jz]
                    .into_iter()
                    .enumerate()
                    .filter_map(|(axis, j)| Some((axis, j.as_ref()?)))
                {
                    let key = format!("{key}.j{}", ["x", "y", "z"][axis]);
                    builder.current(&key, Component::MAXWELL[axis], &text.compile(&key)?)?;
                }
            }
            (Source::Point { at, axis, .. }, Some(signal)) => {
                builder.point(k, at.position(), *axis, signal)?
            }
            _ if domain.is_3d() => {
                return Err(LabError::new(
                    key,
                    "in three dimensions, a source is a current or a point",
                )
                .suggest("Remove the source", [Edit::without_source(scene, k)]));
            }
            (Source::GuideMode { .. }, _) if domain.is_1d() => {
                return Err(LabError::new(key, "a port lies across a guide, in two dimensions. In one, use a plane wave or a point").suggest("Remove the source", [Edit::without_source(scene, k)]));
            }
            (Source::GuideMode { from, to, mode, .. }, Some(signal)) => {
                builder.port(k, [*from, *to], *mode, signal)?
            }
            _ => waves.extend(plane_wave(scene, domain, source)),
        }
    }
    if waves.is_empty() { Ok(()) } else { illuminate(scene, domain, &waves, problem) }
}

/// The fix that changes a scene from TM to TE, or from TE to TM.
pub fn other_polarisation(scene: &Scene) -> Fix {
    match scene.polarisation {
        Polarisation::Tm => Fix::new("Use TE", [edit!(polarisation = Polarisation::Te)]),
        Polarisation::Te => Fix::new("Use TM", [edit!(polarisation = Polarisation::Tm)]),
    }
}

/// The least time in which the wave of every source can have come to a point.
pub fn travel_time(scene: &Scene, domain: &Domain, p: Vector3<f64>) -> f64 {
    let from = |source: &Source| match source {
        Source::Current { .. } => 0.0,
        Source::Point { at, .. } => (p - domain.flattened(at.position())).norm(),
        Source::Voltage { at, .. } => (p - Vector3::from(*at)).norm(),
        Source::GuideMode { from, to, .. } => {
            (p.xy() - (Vector2::from(*from) + Vector2::from(*to)) / 2.0).norm()
        }
        Source::PlaneWave { .. } => plane_wave(scene, domain, source)
            .map_or(0.0, |wave| wave.direction.dot(&(p.xy() - wave.origin))),
    };
    scene.active_sources().map(from).fold(0.0, f64::max)
}

/// The least time by which every source has started, and its wave has come to a point.
pub fn arrival(scene: &Scene, domain: &Domain, p: Vector3<f64>) -> f64 {
    let start_ups = scene.active_sources().filter_map(|source| Some(source.signal()?.start_up()));
    start_ups.fold(0.0, f64::max) + travel_time(scene, domain, p)
}

impl Builder<'_> {
    fn add_current(
        &mut self,
        component: Component,
        formula: &Formula,
        scale: impl Fn(usize) -> f64,
    ) {
        self.problem.setup.currents.add(component, formula, (&self.places, &self.areas), scale);
    }

    fn expect(&mut self, size: f64) {
        *self.problem.expected.get_or_insert(0.0) += size.abs();
    }

    fn current(&mut self, key: &str, component: Component, formula: &Formula) -> Result<()> {
        if formula.as_constant() == Some(0.0) {
            return Ok(());
        }
        if !components(self.scene, self.domain.dimension()).contains(&component) {
            if self.domain.is_1d() {
                return refuse(
                    key,
                    "in one dimension the fields are Ez and Hy, and the current is jz",
                );
            }
            let hint = match self.scene.polarisation {
                Polarisation::Tm => "TM is driven by jz",
                Polarisation::Te => "TE is driven by jx and jy",
            };
            return Err(LabError::new(
                key,
                format!("this current drives the other polarisation; {hint}"),
            )
            .suggest_all([other_polarisation(self.scene)]));
        }
        let mut sampled = formula.sample(&self.places);
        for t in [0.0, self.scene.end_time.unwrap_or(self.domain.size())] {
            crate::fields::check_finite(key, &sampled.values(t), |k| self.places[k], t)?;
        }
        self.add_current(component, formula, |_| 1.0);
        Ok(())
    }

    /// The cell at `at`, and the width of a Gaussian that the mesh there can carry.
    fn locate(
        &self,
        source: usize,
        key: &str,
        at: Vector3<f64>,
        signal: &Signal,
    ) -> Result<(usize, f64)> {
        let scene = self.scene;
        let domain = self.domain;
        let is_inside = |&cell: &usize| {
            // A point on a curved wall can fall just outside its polygon, but not outside its shape.
            let shape = scene
                .domain
                .as_ref()
                .and_then(|spec| CsgShape::new(spec, "", domain.dimension()).ok());
            let inwards = at.lerp(&domain.cells.centre(cell), 1e-6);
            domain.find(at).is_some() || shape.is_some_and(|shape| shape.contains(inwards))
        };
        let Some(cell) = domain.find_nearby(at).filter(is_inside).filter(|_| !domain.in_pml(at))
        else {
            return Err(LabError::new(
                key,
                format!("the source at {} is outside the domain", domain.describe_point(at)),
            )
            .suggest("Remove the source", [Edit::without_source(scene, source)]));
        };
        Ok((cell, smoothing::width(domain, cell, signal)))
    }

    /// `shape` times a Gaussian in `distance`, scaled so that its product with `shape` integrates
    /// to 1 on this mesh. A source's strength then does not depend on the mesh.
    fn gaussian(&self, at: impl Fn(Vector3<f64>) -> (f64, f64)) -> Vec<f64> {
        let mut weights = Vec::new();
        let mut sum = 0.0;
        for (&p, measure) in self.places.iter().zip(&self.areas) {
            let (distance, shape) = at(p);
            let weight = if distance.abs() < REACH {
                shape * (-distance * distance / 2.0).exp()
            } else {
                0.0
            };
            sum += weight * shape * measure;
            weights.push(weight);
        }
        weights.into_iter().map(|weight| if sum > 0.0 { weight / sum } else { 0.0 }).collect()
    }

    /// Adds a current that has been spread by diffusion.
    fn add_densities(&mut self, densities: &Densities, is_electric: bool, signal: &Signal) {
        let solved_for = components(self.scene, self.domain.dimension());
        for axis in 0..3 {
            let component = Component::MAXWELL[axis + if is_electric { 0 } else { 3 }];
            if solved_for.contains(&component) {
                let density =
                    |cell: usize| densities.get(&cell).map_or(0.0, |density| density[axis]);
                self.add_current(component, &signal.formula(), density);
            }
        }
    }

    fn point(&mut self, source: usize, at: Vector3<f64>, axis: Axis, signal: Signal) -> Result<()> {
        let domain = self.domain;
        let at = domain.flattened(at);
        let (cell, width) = self.locate(source, &format!("sources.{source}.at"), at, &signal)?;
        let is_electric =
            components(self.scene, domain.dimension()).contains(&Component::MAXWELL[axis as usize]);
        let component = Component::MAXWELL[axis as usize + if is_electric { 0 } else { 3 }];
        if domain.is_1d() && axis == Axis::X {
            let message = "a current along the line drives no wave. Use z for an electric current, or y for a magnetic one";
            return Err(LabError::new(format!("sources.{source}.axis"), message)
                .suggest("Use z", [Edit::source(source, SourceEdit::Axis(Axis::Z))]));
        }
        // The field about a third of a wavelength away, which in 1D is the field everywhere.
        let reach = if domain.is_3d() { 0.25 / signal.wavelength } else { 0.12 };
        self.expect(
            signal.amplitude
                * if domain.is_1d() {
                    0.5 / domain.materials[cell].admittance()
                } else {
                    signal.omega() * reach
                },
        );
        if domain.boundary.is_some() {
            // An integral equation takes a line current's field from its formula, with no smoothing.
            let point =
                PointSource { source, at, cell, reach: 0.0, is_shorted: false, is_in_metal: false };
            self.problem.points.push(point);
            return Ok(());
        }
        if domain.cells.as_rectilinear().is_some() {
            point_currents::add(domain, (source, cell), (component, at, signal), self.problem);
            return Ok(());
        }
        let barriers = Barriers::new(domain, signal.omega(), width);
        let is_clear = |cell: usize| barriers.around(cell).next().is_none();
        let points = vec![PointCurrent { cell, at, strength: Vector3::ith(axis as usize, 1.0) }];
        let distance = |p: Vector3<f64>| (domain.image_near(p, at) - at).norm();
        let mut current = Current { points, is_electric, width, distance: &distance, medium: None };
        let is_cancelled = |densities: &Densities, current: &Current| {
            share_left(domain, current, densities) < SHORTED
        };
        let mut is_shorted = false;
        if let Some(Polynomials { degree, .. }) = domain.polynomials {
            let row = spread(&[(at, 1.0)], Vector2::x(), width, degree);
            let mut filaments = spread(&row, Vector2::y(), width, degree);
            filaments.iter_mut().for_each(|(place, _)| *place = domain.wrapped(*place));
            if !are_in_the_open(domain, &filaments, is_clear) {
                is_shorted = barriers.touch(cell, at)
                    && is_cancelled(&diffuse(domain, &barriers, &current), &current);
                filaments = vec![(at, f64::from(!is_shorted))];
            }
            let densities = densities(domain, &filaments);
            self.add_current(component, &signal.formula(), |quadrature_point| {
                densities[quadrature_point]
            });
        } else {
            let mut weights = self.gaussian(|p| (distance(p) / width, 1.0));
            let covered: Vec<_> =
                (0..weights.len()).filter(|&other| weights[other] != 0.0).collect();
            let is_scalar = !domain.is_3d() && axis == Axis::Z;
            let reached = || {
                covered.iter().filter(|&&other| barriers.is_metal(other) == barriers.is_metal(cell))
            };
            if is_scalar && reached().any(|&other| domain.is_interface(cell, other)) {
                let media = reached().map(|&other| domain.materials[other]);
                current.medium = media.min_by(|a, b| a.index().total_cmp(&b.index()));
            }
            let corrected = corrected_for_smoothing(domain, &current, signal);
            if current.medium.is_none() && covered.iter().copied().chain([cell]).all(is_clear) {
                centre_on(domain, at, &covered, &mut weights);
                self.add_current(component, &corrected.formula(), |cell| weights[cell]);
            } else {
                let densities = diffuse(domain, &barriers, &current);
                if !is_cancelled(&densities, &current) {
                    self.add_densities(&densities, is_electric, &corrected);
                } else if barriers.touch(cell, at) {
                    is_shorted = true;
                } else {
                    // In a gap one cell wide, every node is on a wall, and diffusion leaves nothing.
                    let density = |other: usize| f64::from(other == cell) / domain.measures[cell];
                    self.add_current(component, &signal.formula(), density);
                }
            }
        }
        self.problem.points.push(PointSource {
            source,
            at,
            cell,
            reach: (NEAR_SOURCE * width).max(domain.spacing(cell)),
            is_shorted,
            is_in_metal: barriers.is_metal(cell),
        });
        Ok(())
    }

    fn port(
        &mut self,
        source: usize,
        ends: [[f64; 2]; 2],
        number: u32,
        signal: Signal,
    ) -> Result<()> {
        let key = format!("sources.{source}");
        let domain = self.domain;
        let polarisation = self.scene.polarisation;
        let [from, to] = ends.map(Vector2::from);
        if (from - to).norm() < 1e-9 * self.domain.size() {
            return refuse(format!("{key}.to"), "a port needs two different ends");
        }
        let (cell, width) = self.locate(source, &key, ((from + to) / 2.0).push(0.0), &signal)?;
        let clearance = smoothing::clearance(domain, cell, &signal);
        let barriers = Barriers::new(domain, signal.omega(), clearance);
        let plates = Plates::new(domain, &barriers);
        let [from, to] = plates.fitted([from, to]);
        let kinds = plates.across([from, to]).into_iter().flatten().map(|hit| hit.kind);
        let plate = kinds
            .into_iter()
            .find(|&kind| kind != BoundaryCondition::Absorbing)
            .unwrap_or(BoundaryCondition::Pec);
        let is_dirichlet = polarisation.wall_as_tm(plate) == BoundaryCondition::Pec;
        if is_dirichlet && number == 0 {
            return Err(LabError::new(
                format!("{key}.mode"),
                "with these walls and this polarisation, modes count from 1",
            )
            .suggest("Use mode 1", [Edit::source(source, SourceEdit::Mode(1))]));
        }
        let filling = polarisation.material_as_tm(&self.domain.materials[cell]);
        let mode = GuideMode { from, to, number, is_dirichlet, filling, signal };
        if mode.beta_squared().abs() < 1e-6 * signal.omega().powi(2) {
            return refuse(
                format!("{key}.wavelength"),
                "this is the mode's cut-off wavelength, at which it cannot be launched",
            );
        }
        if signal.amplitude == 0.0 {
            // It only measures.
        } else if let Some(Polynomials { degree, .. }) = domain.polynomials {
            self.deposit_sheet(&mode, &barriers, cell, (width, degree));
        } else {
            self.spread_sheet(&mode, &barriers, cell, width);
        }
        self.expect(signal.amplitude);
        let port =
            Port::new(domain, &plates, source, mode, cell, REACH * clearance, self.scene.unit);
        self.problem.ports.push(port);
        Ok(())
    }

    /// Adds a port's current, in cells that hold polynomials.
    fn deposit_sheet(
        &mut self,
        mode: &GuideMode,
        barriers: &Barriers,
        cell: usize,
        (width, degree): (f64, usize),
    ) {
        let domain = self.domain;
        let count = (4.0 * mode.width() / domain.dof_spacing(cell)).clamp(50.0, 1e4).round();
        let filament = |k: usize| {
            let across = (k as f64 + 0.5) / count;
            let strength = mode.sheet_strength() * mode.profile(across)[0] * mode.width() / count;
            (mode.from.lerp(&mode.to, across).push(0.0), strength)
        };
        let row: Vec<_> = (0..count as usize).map(filament).collect();
        let sheet = spread(&row, mode.forwards(), width, degree);
        let is_open =
            are_in_the_open(domain, &sheet, |cell| !is_obstructed(domain, mode, barriers, cell));
        let densities = densities(domain, if is_open { &sheet } else { &row });
        self.add_current(
            self.scene.polarisation.scalar(),
            &mode.signal.formula(),
            |quadrature_point| densities[quadrature_point],
        );
    }

    /// Adds a port's current, in cells that hold one value.
    fn spread_sheet(&mut self, mode: &GuideMode, barriers: &Barriers, cell: usize, width: f64) {
        let domain = self.domain;
        let polarisation = self.scene.polarisation;
        let GuideMode { from, to, number, signal, .. } = *mode;
        let weights = self.gaussian(|p| {
            let (along, across) = mode.coordinates(p.xy());
            (
                along / width,
                if (0.0..=1.0).contains(&across) { mode.profile(across)[0] } else { 0.0 },
            )
        });

        let mut covered = (0..weights.len()).filter(|&other| weights[other] != 0.0);
        if covered.any(|other| is_obstructed(domain, mode, barriers, other)) {
            // A row of point currents. Diffusion spreads them across the guide as well as along it.
            let count = (4.0 * mode.width() / domain.spacing(cell)).clamp(50.0, 1e4).round();
            let each = mode.sheet_strength() * mode.width() / count;
            let point = |k: usize| {
                let across = (k as f64 + 0.5) / count;
                let at = from.lerp(&to, across).push(0.0);
                let strength = each * mode.profile(across)[0] * Vector3::z();
                Some(PointCurrent { cell: domain.find(at)?, at, strength })
            };
            let at_least =
                PointCurrent { cell, at: domain.cells.centre(cell), strength: Vector3::zeros() };
            let points = (0..count as usize).filter_map(point).chain([at_least]);
            let distance = |p: Vector3<f64>| mode.coordinates(p.xy()).0.abs();
            let is_electric = polarisation.scalar().is_electric();
            let current = Current {
                points: points.collect(),
                is_electric,
                width,
                distance: &distance,
                medium: None,
            };
            let corrected = corrected_for_smoothing(domain, &current, signal);
            self.add_densities(&diffuse(domain, barriers, &current), is_electric, &corrected);
        } else {
            let total =
                mode.sheet_strength() * sheet_smoothing_correction(mode, width) * mode.width()
                    / if number == 0 { 1.0 } else { 2.0 };
            self.add_current(polarisation.scalar(), &signal.formula(), |cell| {
                total * weights[cell]
            });
        }
    }
}

/// Tilts a Gaussian's densities in the cells that it covers, so that its centroid is at the source on any mesh.
fn centre_on(domain: &Domain, at: Vector3<f64>, covered: &[usize], densities: &mut [f64]) {
    let offset = |&cell: &usize| {
        (domain.image_near(domain.cells.centre(cell), at) - at) / domain.spacing(covered[0])
    };
    let offsets: Vec<_> = covered.iter().map(offset).collect();
    let shares = covered.iter().map(|&cell| densities[cell] * domain.measures[cell]).collect();
    for (&cell, share) in covered.iter().zip(smoothing::centred(shares, &offsets)) {
        densities[cell] = share / domain.measures[cell];
    }
}

/// Whether a cell has a barrier that stands in a port's guide, and is none of its plates.
fn is_obstructed(domain: &Domain, mode: &GuideMode, barriers: &Barriers, cell: usize) -> bool {
    barriers.around(cell).any(|(facet, _)| {
        (0.01..0.99).contains(&mode.coordinates(domain.cells.facet_centre(facet).xy()).1)
    })
}

/// Makes up for what a port's current loses by being spread along the guide.
fn sheet_smoothing_correction(mode: &GuideMode, width: f64) -> f64 {
    ((mode.beta_squared() * width * width).clamp(-1.0, 1.0) / 2.0).exp()
}
