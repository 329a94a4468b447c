//! What is read off the solution of an integral equation: its current or charge, and an antenna's impedance.

use curlscope_model::Reading;
use curlscope_model::domain::BoundaryElements;
use curlscope_physics::Component;
use curlscope_solvers::results::Radiation;
use nalgebra::Vector3;
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use crate::time_loop::Simulation;

/// The current or the charge along one wire, or one connected stretch of a contour.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct DensityCurve {
    /// The distance along the wire or the contour, of each segment's start and then its end.
    pub distances: Vec<f64>,
    /// The current's magnitude, or the charge with its sign, at those places.
    pub values: Vec<f64>,
    /// The exact current's magnitude there. It is empty if that is not known.
    pub exact: Vec<f64>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct AntennaReadings {
    /// Each source's impedance as [re, im], in ohms. One of 0 V has none.
    pub impedances: Vec<Option<[f64; 2]>>,
    #[serde(flatten)]
    pub radiation: Radiation,
}

/// The component that the probes read and each one's phasor, from the integral itself.
pub(crate) fn at_probes(simulation: &Simulation) -> Option<(Component, Vec<Complex64>)> {
    let (solution, scene) = (simulation.solver.as_moments()?, &simulation.scene);
    let read = |probe: &curlscope_scene::Point| {
        solution.field_at(scene.view.show, simulation.domain.flattened(probe.position()))
    };
    let found: Vec<_> = scene.probes.iter().map(read).collect::<Option<_>>()?;
    Some((found.first()?.0, found.into_iter().map(|(_, phasor)| phasor).collect()))
}

/// The matrix's condition number, for a contour in 2D. In 3D it is found only for the picture of the matrix, as it
/// would take longer than the solve.
pub fn condition(simulation: &Simulation) -> Option<f64> {
    let is_cheap = !simulation.domain.is_3d() && simulation.unknowns > 0;
    simulation.solver.as_moments().filter(|_| is_cheap).map(|solution| solution.condition())
}

/// The point a fraction of the way along a segment of a contour or a wire.
pub fn place_on_segment(simulation: &Simulation, segment: usize, fraction: f64) -> Vector3<f64> {
    match simulation.domain.boundary.as_ref().map(|mesh| &mesh.elements) {
        Some(BoundaryElements::Contour(elements)) => {
            elements.contour.segments[segment].curve.at(fraction).push(0.0)
        }
        _ => {
            let cells = simulation.domain.elements();
            let ends = cells.corners(segment);
            cells.node(ends[0]).lerp(&cells.node(ends[1]), fraction)
        }
    }
}

/// The Mie series' current on a conducting cylinder, at a point of its contour.
fn exact_current(simulation: &Simulation, p: Vector3<f64>) -> Option<Complex64> {
    let cylinder =
        simulation.problem.cylinder.as_ref().filter(|_| simulation.scene.regions.is_empty())?;
    Some(cylinder.surface_current(p.xy()))
}

/// The relative error of the current at the segments' middles, in the L2 norm, on a conducting cylinder.
pub fn current_error(simulation: &Simulation) -> Option<f64> {
    let (solution, cells) = (simulation.solver.as_moments()?, simulation.domain.elements());
    let [mut error, mut norm] = [0.0; 2];
    for segment in 0..cells.count() {
        let exact = exact_current(simulation, place_on_segment(simulation, segment, 0.5))?;
        error += cells.measure(segment) * (solution.density(segment, 0.5) - exact).norm_sqr();
        norm += cells.measure(segment) * exact.norm_sqr();
    }
    (norm > 0.0).then(|| (error / norm).sqrt())
}

/// The current or the charge along each wire, or along each stretch of a contour. Panels have none.
pub fn density_curves(simulation: &Simulation) -> Vec<DensityCurve> {
    let cells = simulation.domain.elements();
    let Some(solution) =
        simulation.solver.as_moments().filter(|_| cells.cell_dimension().axes() == 1)
    else {
        return Vec::new();
    };
    let shown =
        |value: Complex64| if simulation.is_frequency_domain() { value.norm() } else { value.re };
    let mut curves: Vec<DensityCurve> = Vec::new();
    for segment in 0..cells.count() {
        if segment == 0 || cells.corners(segment)[0] != cells.corners(segment - 1)[1] {
            curves.push(DensityCurve::default());
        }
        let Some(curve) = curves.last_mut() else { continue };
        let start = curve.distances.last().copied().unwrap_or(0.0);
        for fraction in [0.0, 1.0] {
            curve.distances.push(start + fraction * cells.measure(segment));
            curve.values.push(shown(solution.density(segment, fraction)));
            curve.exact.extend(
                exact_current(simulation, place_on_segment(simulation, segment, fraction))
                    .map(shown),
            );
        }
    }
    curves
}

/// An antenna's impedances, gain and pattern.
pub fn antenna(simulation: &Simulation) -> Option<Reading<AntennaReadings>> {
    let antenna = simulation.solver.as_moments()?.as_antenna()?;
    let feeds = antenna.feeds();
    if let Some(reason) = feeds.reason() {
        return Some(Reading::withheld(format!(
            "There is no impedance or gain to read: {reason}."
        )));
    }
    let impedances = feeds.value()?.impedances.iter().map(|z| z.map(|z| [z.re, z.im])).collect();
    Some(Reading::Ready {
        value: AntennaReadings { impedances, radiation: antenna.radiation()?.clone() },
    })
}
