//! Places where wires come so close, without a joint, that the thin-wire model fails or a joint was
//! probably meant.

use nalgebra::Vector3;

use super::network::{Network, Run};
use crate::proximity::for_close_pairs;

/// Wires are too close if their axes are within this many times the sum of their radii. At that
/// spacing the thin-wire model has a two-wire line's impedance 10% too high.
const MIN_SPACING: f64 = 2.0;
/// A free end also just misses another if it is within this fraction of the shorter of their runs.
const NEAR_MISS: f64 = 0.01;
/// Close points belong to one bend or joint if the path between them along the wires is at most
/// this many times the least spacing. It allows any bend that is wider than 30 degrees.
const BEND_PATH: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WireDefectKind {
    /// The surfaces overlap, or are within about a diameter.
    NearlyTouch,
    /// A free end just misses a listed point of a wire.
    EndsMiss,
    /// One wire passes through another, or ends on it, where that has no listed point.
    Cross,
    /// A wire is within about a radius of the ground, and is not joined to it there.
    NearGround,
}

#[derive(Debug, Clone, PartialEq)]
pub struct WireDefect {
    /// The two wires, the earlier first. They are the same for a wire near itself or the ground.
    pub wires: [usize; 2],
    pub at: Vector3<f64>,
    pub kind: WireDefectKind,
    /// The distance between the axes, or from the axis to the ground.
    pub distance: f64,
}

pub fn defects(network: &Network, has_ground: bool) -> Vec<WireDefect> {
    let runs = &network.runs;
    let with_margin = |run: &Run| {
        let line = network.line(run);
        (line, MIN_SPACING * run.radius + NEAR_MISS * line.length())
    };
    let mut closest = Vec::new();
    for_close_pairs(&runs.iter().map(with_margin).collect::<Vec<_>>(), &mut |i, j| {
        let (a, b) = (network.line(&runs[i]), network.line(&runs[j]));
        // Runs that are closest at a joint may still be too close at their other ends.
        let candidates = [
            a.closest_approach(&b),
            [0.0, b.nearest(a.start)],
            [1.0, b.nearest(a.end)],
            [a.nearest(b.start), 0.0],
            [a.nearest(b.end), 1.0],
        ];
        let defect = candidates.iter().find_map(|&at| between(network, [&runs[i], &runs[j]], at));
        keep_closest(&mut closest, defect);
    });
    for run in runs.iter().filter(|_| has_ground) {
        (0..2).for_each(|end| keep_closest(&mut closest, near_ground(network, run, end)));
    }
    closest
}

/// Keeps one defect for each pair of wires, and for each wire and the ground, in the wires' order.
fn keep_closest(defects: &mut Vec<WireDefect>, defect: Option<WireDefect>) {
    let Some(defect) = defect else { return };
    let key = |defect: &WireDefect| (defect.wires, defect.kind == WireDefectKind::NearGround);
    match defects.binary_search_by_key(&key(&defect), key) {
        Ok(place) if defect.distance < defects[place].distance => defects[place] = defect,
        Ok(_) => {}
        Err(place) => defects.insert(place, defect),
    }
}

/// The defect, if any, between the points at a fraction along each of two runs.
fn between(network: &Network, runs: [&Run; 2], fractions: [f64; 2]) -> Option<WireDefect> {
    let lines = runs.map(|run| network.line(run));
    let points = [0, 1].map(|k| lines[k].at(fractions[k]));
    let distance = (points[0] - points[1]).norm();
    let spacing = MIN_SPACING * (runs[0].radius + runs[1].radius);
    let miss = spacing.max(NEAR_MISS * lines[0].length().min(lines[1].length()));
    if distance >= miss - network.tolerance {
        return None;
    }
    let ends = [0, 1].map(|k| runs[k].vertices[usize::from(fractions[k] > 0.5)]);
    let is_near_end = |k: usize| (network.vertices[ends[k]] - points[k]).norm() < miss;
    let free_ends = ends.iter().filter(|&&vertex| network.is_free_end(vertex)).count();
    let are_side_by_side = (0..2).any(|k| {
        let far_end = if fractions[k] > 0.5 { lines[k].start } else { lines[k].end };
        lines[1 - k].distance(far_end) < miss
    });
    let (kind, limit) = if is_near_end(0) && is_near_end(1) && free_ends > 0 && !are_side_by_side {
        (WireDefectKind::EndsMiss, miss)
    } else if distance >= spacing - network.tolerance {
        return None;
    } else if distance < runs[0].radius.max(runs[1].radius) && !are_side_by_side {
        (WireDefectKind::Cross, spacing)
    } else {
        (WireDefectKind::NearlyTouch, spacing)
    };
    let path = BEND_PATH * limit;
    let is_bend = network.within(runs[0], fractions[0], path).iter().any(|&(vertex, along)| {
        runs[1].vertices.contains(&vertex)
            && along + (network.vertices[vertex] - points[1]).norm() <= path
    });
    let at = (points[0] + points[1]) / 2.0;
    (!is_bend).then_some(WireDefect { wires: runs.map(|run| run.wire), at, kind, distance })
}

/// The defect, if any, between one end of a run and its image in the ground.
fn near_ground(network: &Network, run: &Run, end: usize) -> Option<WireDefect> {
    let at = network.vertices[run.vertices[end]];
    let height = MIN_SPACING * run.radius;
    let is_grounded = || {
        let reached = network.within(run, end as f64, BEND_PATH * height);
        reached.iter().any(|&(vertex, _)| network.vertices[vertex].z == 0.0)
    };
    let kind = WireDefectKind::NearGround;
    (at.z < height - network.tolerance && !is_grounded()).then_some(WireDefect {
        wires: [run.wire; 2],
        at,
        kind,
        distance: at.z,
    })
}
