//! The lines of an integral equation's picture: a contour's segments and the current on them, and an antenna's
//! ground and pattern.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::Turning;
use curlscope_model::domain::{BoundaryElements, Domain};
use curlscope_simulation::Simulation;
use curlscope_simulation::moments::place_on_segment;
use nalgebra::Vector3;

pub type Stroke = [Vector3<f64>; 2];

/// The greatest current is drawn this far from its contour, and a tick between segments this far each way, as
/// shares of the domain's size.
const DENSITY_HEIGHT: f64 = 0.07;
const TICK_LENGTH: f64 = 0.006;
/// The current at an edge is infinite, so the diagram is cut off at this many times its mean.
const MAX_OVER_MEAN: f64 = 4.0;
/// The pattern's radius, as a share of the wires' size.
const PATTERN_RADIUS: f64 = 0.8;
/// The pattern is a net of this many meridians and parallels, each drawn in steps of 5°.
const MERIDIANS: usize = 16;
const PARALLELS: usize = 12;
const STEPS_IN_HALF_TURN: usize = 36;
const GROUND_LINES: usize = 8;

/// The unit normal on a segment's left, which is the side of the domain.
fn normal(simulation: &Simulation, segment: usize, fraction: f64) -> Option<Vector3<f64>> {
    let BoundaryElements::Contour(elements) = &simulation.domain().boundary.as_ref()?.elements
    else {
        return None;
    };
    let segment = &elements.contour.segments[segment];
    // An interface has its region on the left, and its diagram is drawn outside that.
    let piece = &elements.contour.pieces[segment.piece];
    let sign = if piece.wall.is_none() && piece.sheet.is_none() { -1.0 } else { 1.0 };
    Some(sign * segment.curve.tangent(fraction).normalize().quarter_turn().push(0.0))
}

/// A tick across the contour at each end of every segment.
pub fn ticks(simulation: &Simulation) -> Vec<Stroke> {
    let domain = simulation.domain();
    let tick = |(segment, fraction): (usize, f64)| {
        let across = TICK_LENGTH * domain.size() * normal(simulation, segment, fraction)?;
        let at = place_on_segment(simulation, segment, fraction);
        Some([at - across, at + across])
    };
    (0..domain.elements().count())
        .flat_map(|segment| [(segment, 0.0), (segment, 1.0)])
        .filter_map(tick)
        .collect()
}

/// The magnitude of the current or the charge, as a diagram that stands on the contour: a bar on each segment.
pub fn density(simulation: &Simulation) -> Vec<Stroke> {
    let (domain, cells) = (simulation.domain(), simulation.domain().elements());
    let Some(solution) = simulation.solver().as_moments().filter(|_| !domain.is_3d()) else {
        return Vec::new();
    };
    let middles = || {
        (0..cells.count())
            .map(|segment| (cells.measure(segment), solution.density(segment, 0.5).norm()))
    };
    let mean = middles().map(|(length, value)| length * value).sum::<f64>()
        / middles().map(|(length, _)| length).sum::<f64>();
    let top = middles().map(|(_, value)| value).fold(0.0, f64::max).min(MAX_OVER_MEAN * mean);
    let bar = |segment: usize| {
        let post = |fraction: f64| {
            let foot = place_on_segment(simulation, segment, fraction);
            let height = (solution.density(segment, fraction).norm() / top).min(1.0)
                * DENSITY_HEIGHT
                * domain.size();
            Some([foot, foot + height * normal(simulation, segment, fraction)?])
        };
        let [start, end] = [post(0.0)?, post(1.0)?];
        Some([start, [start[1], end[1]], end])
    };
    (0..cells.count()).filter(|_| top > 0.0).filter_map(bar).flatten().collect()
}

/// The centre and the radius of an antenna's pattern. Over a ground, the centre is on it.
pub fn pattern_sphere(domain: &Domain) -> Option<(Vector3<f64>, f64)> {
    let BoundaryElements::Wires(wires) = &domain.boundary.as_ref()?.elements else { return None };
    let [min, max] = domain.bounds;
    let mut centre = (min + max) / 2.0;
    if wires.has_ground {
        centre.z = 0.0;
    }
    Some((centre, PATTERN_RADIUS * (max - centre).norm().max(domain.size() / 2.0) * 2.0))
}

/// An antenna's pattern as a net. Its radius in each direction is in proportion to the far field's magnitude.
pub fn pattern(simulation: &Simulation) -> Option<Vec<Stroke>> {
    let antenna = simulation.solver().as_moments()?.as_antenna()?;
    let greatest = 10f64.powf(antenna.radiation()?.gain / 10.0);
    let (centre, radius) = pattern_sphere(simulation.domain())?;
    let lowest = if simulation.scene().ground { PI / 2.0 } else { PI };
    let point = |theta: f64, phi: f64| {
        let direction = Vector3::new(theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos());
        centre + radius * (antenna.gain(direction) / greatest).sqrt() * direction
    };
    let share = |k: usize, count: usize| k as f64 / count as f64;
    let meridian = |k: usize| -> Vec<_> {
        (0..=STEPS_IN_HALF_TURN)
            .map(|step| point(lowest * share(step, STEPS_IN_HALF_TURN), TAU * share(k, MERIDIANS)))
            .collect()
    };
    let parallel = |k: usize| -> Vec<_> {
        let theta = PI * share(k, PARALLELS);
        (0..=2 * STEPS_IN_HALF_TURN)
            .filter(|_| theta <= lowest)
            .map(|step| point(theta, PI * share(step, STEPS_IN_HALF_TURN)))
            .collect()
    };
    let paths = (0..MERIDIANS).map(meridian).chain((1..PARALLELS).map(parallel));
    Some(
        paths
            .flat_map(|path| path.windows(2).map(|ends| [ends[0], ends[1]]).collect::<Vec<_>>())
            .collect(),
    )
}

/// A square of grid lines that stands for the ground.
pub fn ground(simulation: &Simulation) -> Vec<Stroke> {
    let Some((centre, radius)) =
        pattern_sphere(simulation.domain()).filter(|_| simulation.scene().ground)
    else {
        return Vec::new();
    };
    let lines = |k: usize| {
        let offset = radius * (2.0 * k as f64 / GROUND_LINES as f64 - 1.0);
        [(Vector3::x(), Vector3::y()), (Vector3::y(), Vector3::x())].map(|(along, across)| {
            [-radius, radius].map(|end| centre + end * along + offset * across)
        })
    };
    (0..=GROUND_LINES).flat_map(lines).collect()
}
