//! Wires as a graph: straight runs between the listed points, joined where those coincide.

use nalgebra::Vector3;

use crate::proximity::{LineSegment, coincidence_distance, divisions, for_close_pairs};

/// A wire that runs straight from each of its points to the next.
#[derive(Debug, Clone, PartialEq)]
pub struct Wire {
    pub points: Vec<Vector3<f64>>,
    pub radius: f64,
}

/// Why wires cannot be meshed. Each `wire` is an index, which the messages count from 1.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum WireError {
    #[error("wire {} needs finite points and a positive radius", wire + 1)]
    BadNumber { wire: usize },
    #[error("wire {} has no length, or has the same point twice in a row", wire + 1)]
    ZeroLength { wire: usize },
    #[error("wire {} goes below the ground at z = 0", wire + 1)]
    BelowGround { wire: usize },
    #[error("wire {} lies in the ground at z = 0, which shorts it", wire + 1)]
    InGround { wire: usize },
    /// `other` is the earlier wire, or `wire` itself if it doubles back.
    #[error("wire {} overlaps wire {} along its length", wire + 1, other + 1)]
    Overlap { wire: usize, other: usize },
}

impl WireError {
    /// The index of the wire at fault.
    pub fn wire(&self) -> usize {
        let (Self::BadNumber { wire }
        | Self::ZeroLength { wire }
        | Self::BelowGround { wire }
        | Self::InGround { wire }
        | Self::Overlap { wire, .. }) = *self;
        wire
    }
}

/// The straight part of a wire between two of its listed points.
#[derive(Debug, Clone)]
pub struct Run {
    pub vertices: [usize; 2],
    pub wire: usize,
    pub radius: f64,
}

#[derive(Debug, Clone)]
pub struct Network {
    /// Every wire's listed points. Of several that coincide, the runs use only the first.
    pub vertices: Vec<Vector3<f64>>,
    pub runs: Vec<Run>,
    /// The runs that meet at each vertex.
    pub incident: Vec<Vec<usize>>,
    /// The distance within which points coincide.
    pub tolerance: f64,
}

impl Network {
    pub fn new(wires: &[Wire]) -> Self {
        let vertices: Vec<_> = wires.iter().flat_map(|wire| wire.points.iter().copied()).collect();
        let tolerance = coincidence_distance(&vertices);
        let dots: Vec<_> =
            vertices.iter().map(|&p| (LineSegment { start: p, end: p }, tolerance)).collect();
        let mut first: Vec<_> = (0..vertices.len()).collect();
        for_close_pairs(&dots, &mut |i, j| {
            if (vertices[i] - vertices[j]).norm() <= tolerance {
                first[j] = first[j].min(i);
            }
        });
        (0..first.len()).for_each(|i| first[i] = first[first[i]]);

        let mut runs = Vec::new();
        let mut incident = vec![Vec::new(); vertices.len()];
        let mut start = 0;
        for (wire, Wire { points, radius }) in wires.iter().enumerate() {
            for pair in first[start..start + points.len()].windows(2) {
                pair.iter().for_each(|&vertex| incident[vertex].push(runs.len()));
                runs.push(Run { vertices: [pair[0], pair[1]], wire, radius: *radius });
            }
            start += points.len();
        }
        Self { vertices, runs, incident, tolerance }
    }

    /// The network of wires that can be solved, with points at the ground put exactly on it.
    pub fn checked(wires: &[Wire], has_ground: bool) -> Result<Self, WireError> {
        for (wire, Wire { points, radius }) in wires.iter().enumerate() {
            let is_finite = points.iter().all(|p| p.norm_squared().is_finite());
            if !(is_finite && radius.is_finite() && *radius > 0.0) {
                return Err(WireError::BadNumber { wire });
            } else if points.len() < 2 {
                return Err(WireError::ZeroLength { wire });
            }
        }
        let mut network = Self::new(wires);
        if has_ground {
            let on_ground = network.vertices.iter_mut().filter(|p| p.z.abs() <= network.tolerance);
            on_ground.for_each(|p| p.z = 0.0);
        }
        for run in &network.runs {
            let wire = run.wire;
            let heights = run.vertices.map(|vertex| network.vertices[vertex].z);
            if run.vertices[0] == run.vertices[1] {
                return Err(WireError::ZeroLength { wire });
            } else if has_ground && heights[0].min(heights[1]) < 0.0 {
                return Err(WireError::BelowGround { wire });
            } else if has_ground && heights == [0.0; 2] {
                return Err(WireError::InGround { wire });
            }
        }
        network.overlap().map_or(Ok(network), Err)
    }

    pub fn line(&self, run: &Run) -> LineSegment {
        let [start, end] = run.vertices.map(|vertex| self.vertices[vertex]);
        LineSegment { start, end }
    }

    pub fn is_free_end(&self, vertex: usize) -> bool {
        self.incident[vertex].len() == 1
    }

    /// The segments of a run. One with two free ends needs two to carry any current.
    pub fn segment_count(&self, run: &Run, h: f64) -> f64 {
        let is_lone = run.vertices.iter().all(|&vertex| self.is_free_end(vertex));
        divisions(self.line(run).length(), h).max(if is_lone { 2.0 } else { 1.0 })
    }

    /// Finds two runs that share a length: they then have two distinct ends in common.
    fn overlap(&self) -> Option<WireError> {
        let lines: Vec<_> = self.runs.iter().map(|run| (self.line(run), self.tolerance)).collect();
        let mut error = None;
        for_close_pairs(&lines, &mut |i, j| {
            let (a, b) = (&lines[i].0, &lines[j].0);
            let ends = [(a.start, b), (a.end, b), (b.start, a), (b.end, a)];
            let mut shared = ends.iter().filter(|(p, line)| line.distance(*p) <= self.tolerance);
            if let Some((first, _)) = shared.next()
                && shared.any(|(p, _)| (p - first).norm() > self.tolerance)
            {
                let (wire, other) = (self.runs[j].wire, self.runs[i].wire);
                error.get_or_insert(WireError::Overlap { wire, other });
            }
        });
        error
    }

    /// The vertices within a distance along the wires of a point on a run, each with its distance.
    pub fn within(&self, run: &Run, fraction: f64, limit: f64) -> Vec<(usize, f64)> {
        let length = self.line(run).length();
        let mut pending = vec![
            (run.vertices[0], fraction * length),
            (run.vertices[1], (1.0 - fraction) * length),
        ];
        let mut reached: Vec<(usize, f64)> = Vec::new();
        // Dijkstra's algorithm: the nearest pending vertex is settled next.
        while let Some(nearest) =
            (0..pending.len()).min_by(|&i, &j| pending[i].1.total_cmp(&pending[j].1))
        {
            let (vertex, distance) = pending.swap_remove(nearest);
            if distance <= limit && reached.iter().rev().all(|&(seen, _)| seen != vertex) {
                reached.push((vertex, distance));
                for run in self.incident[vertex].iter().map(|&run| &self.runs[run]) {
                    let other = run.vertices[usize::from(run.vertices[0] == vertex)];
                    pending.push((other, distance + self.line(run).length()));
                }
            }
        }
        reached
    }
}
