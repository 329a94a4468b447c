//! The segments of a set of wires, and the joints between them.

use nalgebra::Vector3;

use super::defects::{WireDefect, defects};
use super::network::{Network, Run, Wire, WireError};
use crate::proximity::LineSegment;

/// The charge is singular at a free end, so this fraction of the last segment is a segment of its own.
/// That takes away about three quarters of the error in an antenna's reactance.
const TIP: f64 = 0.1;

#[derive(Debug, Clone, PartialEq)]
pub struct WireSegment {
    /// The start and the end, in the wire's direction.
    pub nodes: [u32; 2],
    pub wire: usize,
    pub radius: f64,
    /// Whether it is the short segment at a free end.
    pub is_tip: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SegmentEnd {
    pub segment: usize,
    /// 0 for the segment's start, and 1 for its end.
    pub end: usize,
}

/// The place on the wires' axes that is nearest to some point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WirePlace {
    pub segment: usize,
    /// The fraction of the way along the segment.
    pub fraction: f64,
    /// The distance from the point.
    pub distance: f64,
}

#[derive(Debug, Clone)]
pub struct WireMesh {
    /// Each wire's own nodes, in order along it. Wires that are joined each have a node there.
    pub nodes: Vec<Vector3<f64>>,
    pub segments: Vec<WireSegment>,
    /// Whether the plane z = 0 is a perfect conductor.
    pub has_ground: bool,
    /// The segment ends that meet at each distinct node: one at a free end, two along a wire, and
    /// more at a junction.
    pub joints: Vec<Vec<SegmentEnd>>,
    /// Each node's index in `joints`.
    node_joints: Vec<usize>,
    network: Network,
}

/// Whether each end of a run is joined to nothing, not even the ground.
fn has_tips(network: &Network, run: &Run, has_ground: bool) -> [bool; 2] {
    run.vertices.map(|vertex| {
        network.is_free_end(vertex) && !(has_ground && network.vertices[vertex].z == 0.0)
    })
}

impl WireMesh {
    /// The number of segments that [`Self::new`] would make, without making them.
    pub fn segment_count(wires: &[Wire], h: f64, has_ground: bool) -> f64 {
        let network = Network::new(wires);
        let tips =
            |run: &Run| has_tips(&network, run, has_ground).map(f64::from).iter().sum::<f64>();
        network.runs.iter().map(|run| network.segment_count(run, h) + tips(run)).sum()
    }

    /// Cuts each straight run into equal segments no longer than h, with a short one at each free end. Check
    /// [`Self::segment_count`] first.
    pub fn new(wires: &[Wire], h: f64, has_ground: bool) -> Result<Self, WireError> {
        let network = Network::checked(wires, has_ground)?;
        let (mut nodes, mut node_joints) = (Vec::new(), Vec::new());
        let mut joints: Vec<Vec<SegmentEnd>> = Vec::new();
        let mut vertex_joints = vec![None; network.vertices.len()];
        let mut segments: Vec<WireSegment> = Vec::new();
        for run in &network.runs {
            let equal = network.segment_count(run, h);
            let tips = has_tips(&network, run, has_ground);
            let [first, last] = [(TIP, tips[0]), (equal - TIP, tips[1])]
                .map(|(place, is_free)| is_free.then_some(place));
            let inner = (1..equal as usize).map(|k| k as f64);
            let places: Vec<_> =
                [0.0].into_iter().chain(first).chain(inner).chain(last).chain([equal]).collect();
            let count = places.len() - 1;
            let continues_wire = segments.last().is_some_and(|last| last.wire == run.wire);
            for k in usize::from(continues_wire)..=count {
                let mut joint = joints.len();
                if k == 0 || k == count {
                    let vertex = run.vertices[k / count];
                    joint = *vertex_joints[vertex].get_or_insert(joint);
                    nodes.push(network.vertices[vertex]);
                } else {
                    nodes.push(network.line(run).at(places[k] / equal));
                }
                joints.resize(joints.len().max(joint + 1), Vec::new());
                node_joints.push(joint);
                if k > 0 {
                    let ends = [nodes.len() - 2, nodes.len() - 1];
                    for (end, node) in ends.into_iter().enumerate() {
                        joints[node_joints[node]].push(SegmentEnd { segment: segments.len(), end });
                    }
                    let nodes = ends.map(|node| node as u32);
                    let is_tip = (k == 1 && tips[0]) || (k == count && tips[1]);
                    segments.push(WireSegment {
                        nodes,
                        wire: run.wire,
                        radius: run.radius,
                        is_tip,
                    });
                }
            }
        }
        Ok(Self { nodes, segments, has_ground, joints, node_joints, network })
    }

    /// The axis of a segment.
    pub fn line(&self, segment: usize) -> LineSegment {
        let [start, end] = self.segments[segment].nodes.map(|node| self.nodes[node as usize]);
        LineSegment { start, end }
    }

    fn node(&self, end: SegmentEnd) -> usize {
        self.segments[end.segment].nodes[end.end] as usize
    }

    pub fn is_grounded(&self, end: SegmentEnd) -> bool {
        self.has_ground && self.nodes[self.node(end)].z == 0.0
    }

    /// The end of the one segment that takes all the current from this end. There is none at a free
    /// end, a junction or the ground.
    pub fn continuation(&self, end: SegmentEnd) -> Option<SegmentEnd> {
        match self.joints[self.node_joints[self.node(end)]][..] {
            [a, b] if !self.is_grounded(end) => Some(if a == end { b } else { a }),
            _ => None,
        }
    }

    /// The nearest place to a point. Of several as near, as at a junction, it is on the first wire.
    pub fn nearest(&self, p: Vector3<f64>) -> WirePlace {
        let mut best = WirePlace { segment: 0, fraction: 0.0, distance: f64::INFINITY };
        for segment in 0..self.segments.len() {
            let line = self.line(segment);
            let distance = line.distance(p);
            if distance < best.distance - self.network.tolerance {
                best = WirePlace { segment, fraction: line.nearest(p), distance };
            }
        }
        best
    }

    /// Where wires nearly touch each other or the ground without a joint: the closest place for
    /// each pair. They do not depend on the segments' length.
    pub fn defects(&self) -> Vec<WireDefect> {
        defects(&self.network, self.has_ground)
    }
}
