//! A level's field, kept to be compared with the next.

use std::rc::Rc;

use curlscope_model::domain::{Domain, Location};
use curlscope_model::fields::{ComponentField, EvaluationPoint, Fields};
use curlscope_model::requirements::Equation;
use curlscope_scene::{Scene, Source};
use curlscope_simulation::{Simulation, readings};
use curlscope_solvers as solvers;
use nalgebra::{Vector2, Vector3};
use serde::{Deserialize, Serialize};

/// A cell holds no field if its energy density is under this fraction of the peak, which is 1e-4 in
/// amplitude.
const NEGLIGIBLE_ENERGY_DENSITY: f64 = 1e-8;

/// A level's field at its end, without its mesh.
#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    dt: f64,
    pub whole: Fields,
    later: Option<Fields>,
    /// The one number that levels are compared by, in place of their fields.
    scalar: Option<f64>,
}

impl Snapshot {
    pub fn of(simulation: &mut Simulation) -> Self {
        let resonances = readings::spectrum(simulation).map(|spectrum| &spectrum.resonances);
        let resonance = resonances.and_then(|all| all.get(simulation.scene().view.resonance - 1));
        // The charge at an edge is not square-integrable, so panels are compared by their stored energy.
        let panels = simulation
            .solver()
            .as_electrostatics()
            .filter(|_| simulation.domain().cells.is_embedded());
        Self {
            scalar: resonance
                .map(|resonance| resonance.wavenumber)
                .or(panels.map(|solver| solver.stored_energy())),
            dt: simulation.dt(),
            whole: simulation.total_fields(),
            later: simulation.phasor_parts().map(|[_, later]| later.clone()),
        }
    }
}

/// What is kept of a level, to compare with the next.
pub struct StoredLevel {
    pub scene: Scene,
    pub domain: Rc<Domain>,
    pub dt: f64,
    pub whole: Fields,
    /// At one frequency, the field a quarter of a period on.
    later: Option<Fields>,
    /// The one number that levels are compared by, in place of their fields.
    scalar: Option<f64>,
}

impl StoredLevel {
    pub fn new(scene: &Scene, domain: Rc<Domain>, snapshot: Snapshot) -> Self {
        let Snapshot { dt, whole, later, scalar } = snapshot;
        Self { scene: solvers::as_solved(scene), domain, dt, whole, later, scalar }
    }

    pub fn of(simulation: &mut Simulation) -> Self {
        let snapshot = Snapshot::of(simulation);
        Self::new(simulation.scene(), simulation.domain().clone(), snapshot)
    }

    /// The fields whose squares are averaged: one, or at one frequency the two that are a quarter
    /// of a period apart.
    fn moments(&self) -> Vec<&Fields> {
        [&self.whole].into_iter().chain(&self.later).collect()
    }

    /// The energy norm of the field, the wavenumber of a resonance, or the energy of panels. Relative errors are
    /// fractions of this.
    pub fn norm(&self) -> f64 {
        let square = |part: &ComponentField| part.norm_squared(&self.domain);
        let moments = self.moments();
        let sum = || moments.iter().flat_map(|fields| fields.solved()).map(square).sum::<f64>();
        self.scalar.unwrap_or_else(|| (sum() / moments.len() as f64).sqrt())
    }

    /// Whether there is any field to speak of in the chosen cells.
    pub fn has_field_in(&self, is_chosen: impl Fn(usize) -> bool) -> bool {
        let density = self.whole.energy_density(&self.domain);
        let peak = density.iter().copied().fold(0.0, f64::max);
        (0..density.len())
            .any(|cell| density[cell] > NEGLIGIBLE_ENERGY_DENSITY * peak && is_chosen(cell))
    }
}

/// Whether a place is too near a point source or a port to compare two meshes at. Each mesh smooths the
/// source differently, and the field is singular there or has a jump. `size` is the domain's.
fn is_near(source: &Source, p: Vector3<f64>, size: f64) -> bool {
    match source {
        Source::Point { at, signal, .. } => {
            (p - at.position()).norm() < (signal.wavelength / 2.0).min(size / 4.0)
        }
        Source::GuideMode { from, to, signal, .. } => {
            let [from, to] = [*from, *to].map(Vector2::from);
            let along =
                ((p.xy() - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
            (p.xy() - from.lerp(&to, along)).norm() < (signal.wavelength / 3.0).min(size / 5.0)
        }
        _ => false,
    }
}

/// The energy norm, on the coarser mesh, of its field less the finer one interpolated there.
pub fn difference(coarser: &StoredLevel, finer: &StoredLevel) -> Option<f64> {
    if solvers::equation(&finer.scene) == Equation::Resonances || finer.scalar.is_some() {
        return Some((coarser.scalar? - finer.scalar?).abs());
    }
    let here = &coarser.domain;
    let there = &finer.domain;
    // Comparing at nodes would miss the error between them, which can be far the larger part.
    let coarse: Vec<_> = coarser
        .moments()
        .into_iter()
        .flat_map(Fields::solved)
        .map(|part| part.map.moved_to(here, here.quadrature_location()))
        .collect();
    let is_by_a_source = |p: Vector3<f64>| {
        !Rc::ptr_eq(here, there)
            && coarser.scene.active_sources().any(|source| is_near(source, p, here.size()))
    };
    let fine: Vec<_> = finer.moments().into_iter().flat_map(Fields::solved).collect();
    // An integral equation's near field is evaluated at the same points on every level. A polynomial through
    // them would miss it by more than the levels differ.
    let has_same_points = here.boundary.is_some()
        && !here.is_3d()
        && here.places(Location::Points) == there.places(Location::Points);
    let mut square = 0.0;
    let areas = here.weights(here.quadrature_location(), |_| 1.0);
    for (quadrature_point, p) in here
        .places(here.quadrature_location())
        .into_iter()
        .enumerate()
        .filter(|(_, p)| !here.in_pml(*p) && !is_by_a_source(*p))
    {
        let cell = here.cell_of(quadrature_point);
        let near = if Rc::ptr_eq(here, there) { cell } else { there.nearest(p) };
        let point = EvaluationPoint::new(near, p);
        for (coarse, fine) in coarse.iter().zip(&fine) {
            let value = if has_same_points {
                fine.map.values[quadrature_point]
            } else {
                fine.map.at(there, &point)
            };
            let gap = coarse[quadrature_point] - value;
            square +=
                areas[quadrature_point] * fine.component.weight(&here.materials[cell]) * gap * gap;
        }
    }
    square.is_finite().then(|| (square / finer.moments().len() as f64).sqrt())
}
