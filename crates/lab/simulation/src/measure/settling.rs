//! Decides whether a run has reached the steady state that a reading needs.

use std::collections::BinaryHeap;

use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::problem::Problem;
use curlscope_physics::Signal;
use curlscope_scene::{brief, rounded};
use nalgebra::Vector3;

use crate::Simulation;
use crate::monitor::{TimeAverages, WINDOW};

/// What a reading must wait for.
pub struct SettlingRule<'a, T> {
    /// The reading's name in a sentence, such as "The reflection".
    pub name: &'a str,
    /// The time by which the source has started, and its wave has been everywhere that matters.
    pub arrival: f64,
    /// What the wave must have done by `arrival`, for a sentence.
    pub journey: &'a str,
    pub measure: &'a dyn Fn(&TimeAverages) -> Option<T>,
    /// What it means if there is nothing to measure.
    pub if_none: &'static str,
    /// The distance between two values. It must be under `tolerance` for each period between them.
    pub change: fn(&T, &T) -> f64,
    pub tolerance: f64,
    pub unit: &'a str,
}

/// Why the sources have no one steady state to read, if they have none.
pub(crate) fn unsteady(simulation: &Simulation, signal: &Signal) -> Option<&'static str> {
    let is_alike = |other: Signal| {
        other.is_in_tune_with(signal)
            && (other.envelope == signal.envelope
                || other.is_continuous() && signal.is_continuous())
    };
    if simulation.blow_up().is_some() {
        Some("the run blew up")
    } else if simulation.dt() > 1.01 * signal.wavelength / 4.0 {
        Some("it takes four time steps or more in each period")
    } else if !simulation
        .scene()
        .active_sources()
        .all(|source| source.signal().is_some_and(is_alike))
    {
        Some("the sources do not share one wavelength and one kind of signal")
    } else if !signal.is_continuous()
        && (simulation.problem().initial.formulas().count() > 0
            || !simulation.monitor().has_whole_run())
    {
        Some("a pulse must be followed from its start, with no other field present")
    } else {
        None
    }
}

pub(crate) fn settled<T>(simulation: &Simulation, rule: SettlingRule<T>) -> Reading<T> {
    let SettlingRule { name, arrival, journey, tolerance, unit, .. } = rule;
    let unreadable = || Reading::withheld(format!("{name} cannot be read: {}.", rule.if_none));
    if let Some(steady) = &simulation.monitor().steady {
        return (rule.measure)(steady).map_or_else(unreadable, |value| Reading::Ready { value });
    }
    let [earlier, latest] = simulation.monitor().windows();
    let so_far = latest.and_then(rule.measure);
    let waiting = |so_far, what: String| Reading::Waiting {
        so_far,
        reason: format!("{name} has not settled: {what}."),
    };
    if latest.is_none_or(|means| means.until < arrival)
        && window_end(simulation.problem(), arrival) > simulation.time()
    {
        let until = simulation.scene().describe_time(window_end(simulation.problem(), arrival));
        return waiting(so_far, format!("it waits until {until}, for the wave to {journey}"));
    }
    if earlier.is_some() && so_far.is_none() {
        return unreadable();
    }
    let (Some(before), Some(value)) = (earlier.and_then(rule.measure), &so_far) else {
        return waiting(so_far, format!("it waits for {} whole periods of the wave", 2.0 * WINDOW));
    };
    let change = (rule.change)(&before, value) / WINDOW;
    match so_far {
        Some(value) if change < tolerance => Reading::Ready { value },
        _ => {
            let change = brief(rounded(change, if change < 1.1 * tolerance { 3 } else { 2 }));
            waiting(
                so_far,
                format!(
                    "it still changes by {change}{unit} a period, and must by under {tolerance}{unit}"
                ),
            )
        }
    }
}

/// The first time, from `t` on, at which the averages are renewed.
fn window_end(problem: &Problem, t: f64) -> f64 {
    let window = problem.signal.map_or(t, |signal| WINDOW * signal.wavelength);
    (t / window).ceil() * window
}

/// Where the wave is scattered: the nodes of closed walls, and the cells of any material.
pub fn scatterers(domain: &Domain) -> Vec<Vector3<f64>> {
    let closed = domain.walls.iter().filter(|wall| !wall.is_open() || wall.is_sheet);
    let filled = (0..domain.cells.count()).filter(|&cell| !domain.is_vacuum(cell));
    let places = closed
        .map(|wall| domain.cells.facet_centre(wall.facet))
        .chain(filled.map(|cell| domain.cells.centre(cell)));
    places.filter(|&p| !domain.in_pml(p)).collect()
}

/// How long light takes from a cell to the furthest place that it can reach, going round walls.
/// It is Dijkstra's method, on paths from corner to corner of the cells.
pub fn max_travel_time(domain: &Domain, start: usize, omega: f64) -> f64 {
    let cells = &domain.cells;
    let is_clear = |&cell: &usize| {
        !domain.in_pml(cells.centre(cell))
            && domain.skin_depth(cell, omega) > domain.dof_spacing(cell)
    };
    let mut around = vec![Vec::new(); cells.node_count()];
    for cell in (0..cells.count()).filter(is_clear) {
        cells.corners(cell).iter().for_each(|&node| around[node as usize].push(cell));
    }
    let mut is_reached = vec![false; cells.node_count()];
    // The bits of a positive number sort as the number does.
    let mut queue =
        BinaryHeap::from([std::cmp::Reverse((0f64.to_bits(), cells.corners(start)[0]))]);
    let mut longest = 0.0;
    while let Some(std::cmp::Reverse((bits, node))) = queue.pop() {
        if std::mem::replace(&mut is_reached[node as usize], true) {
            continue;
        }
        longest = f64::from_bits(bits);
        for &cell in &around[node as usize] {
            for &next in cells.corners(cell).iter().filter(|&&next| !is_reached[next as usize]) {
                let crossing =
                    (cells.node(node) - cells.node(next)).norm() * domain.materials[cell].index();
                queue.push(std::cmp::Reverse(((longest + crossing).to_bits(), next)));
            }
        }
    }
    longest
}
