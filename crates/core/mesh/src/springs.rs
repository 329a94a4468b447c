//! Moving nodes: DistMesh's springs, and the smoothing that finishes their work.

use nalgebra::Vector2;

use crate::quality::triangle_quality;
use crate::triangulation::Triangulation;

/// Springs are this much longer than the edges can be, so that they all push: Persson and Strang's
/// Fscale.
const COMPRESSION: f64 = 1.2;
/// The pseudo-time step of the springs: Persson and Strang's deltat.
const TIME_STEP: f64 = 0.2;
/// The share of its last move that a node keeps. It carries nodes across a wide mesh sooner.
const MOMENTUM: f64 = 0.6;
/// A move is held back if it leaves a triangle under this fraction of its area. It is a margin
/// against turning over.
const MIN_AREA_KEPT: f64 = 0.3;
/// A trial position must lower the cost by this fraction, so that round-off does not decide a tie.
const MIN_IMPROVEMENT: f64 = 1e-9;

impl Triangulation {
    /// One step under the spring forces. `velocity` holds each node's last move.
    pub fn push(&mut self, sizes: &[f64], velocity: &mut [Vector2<f64>]) {
        let wanted = |a: usize, b: usize| (sizes[a] + sizes[b]) / 2.0;
        let springs: Vec<_> = self.edges().collect();
        let mut stretch = 0.0;
        for &[a, b] in &springs {
            let (a, b) = (a as usize, b as usize);
            stretch += (self.nodes[a] - self.nodes[b]).norm_squared() / wanted(a, b).powi(2);
        }
        let scale = COMPRESSION * (stretch / springs.len() as f64).sqrt();

        velocity.iter_mut().for_each(|v| *v *= MOMENTUM);
        for &[a, b] in &springs {
            let (a, b) = (a as usize, b as usize);
            let along = self.nodes[b] - self.nodes[a];
            let force = along * (scale * wanted(a, b) / along.norm() - 1.0).max(0.0);
            velocity[a] -= TIME_STEP * force;
            velocity[b] += TIME_STEP * force;
        }
        self.shift(velocity);
    }

    /// Moves the free nodes, holding back any that would flatten a triangle. As no triangle ever
    /// turns over and the boundary stays still, no node can leave the domain.
    pub fn shift(&mut self, moves: &mut [Vector2<f64>]) {
        moves[..self.fixed].fill(Vector2::zeros());
        let area = |[a, b, c]: [Vector2<f64>; 3]| (b - a).perp(&(c - a));
        for round in 0.. {
            let mut held = false;
            for (t, corners) in self.triangles.iter().enumerate() {
                let after = corners.map(|n| self.nodes[n as usize] + moves[n as usize]);
                let is_moving = || corners.iter().any(|&n| moves[n as usize] != Vector2::zeros());
                if area(after) < MIN_AREA_KEPT * area(self.corners(t)) && is_moving() {
                    let keep = if round < 3 { 0.4 } else { 0.0 };
                    corners.iter().for_each(|&n| moves[n as usize] *= keep);
                    held = true;
                }
            }
            if !held {
                break;
            }
        }
        self.nodes.iter_mut().zip(moves).for_each(|(p, step)| *p += *step);
        self.restore_delaunay();
    }

    /// Moves each free node of a triangle below quality `bar` to where its triangles are best.
    pub fn polish(&mut self, bar: f64) {
        let mut stars: Vec<Option<Vec<[u32; 2]>>> = vec![None; self.nodes.len()];
        for (t, corners) in self.triangles.iter().enumerate() {
            if triangle_quality(self.corners(t)) < bar {
                corners.iter().for_each(|&node| stars[node as usize] = Some(Vec::new()));
            }
        }
        for &[a, b, c] in &self.triangles {
            for (node, opposite) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
                if let Some(star) = &mut stars[node as usize] {
                    star.push(opposite);
                }
            }
        }
        for node in self.fixed..self.nodes.len() {
            if let Some(star) = &stars[node] {
                self.nodes[node] = self.best_place(self.nodes[node], star);
            }
        }
        self.restore_delaunay();
    }

    /// A compass search on the sum of 1 / quality², which the worst triangle dominates.
    fn best_place(&self, mut p: Vector2<f64>, star: &[[u32; 2]]) -> Vector2<f64> {
        let cost = |p: Vector2<f64>| -> f64 {
            let each = star.iter().map(|&[b, c]| {
                let quality = triangle_quality([p, self.nodes[b as usize], self.nodes[c as usize]]);
                if quality > 0.0 { quality.powi(-2) } else { f64::INFINITY }
            });
            each.sum()
        };
        let reach: f64 = star.iter().map(|&[b, _]| (p - self.nodes[b as usize]).norm()).sum();
        let mut step = 0.1 * reach / star.len() as f64;
        let mut least = cost(p);
        for _ in 0..6 {
            let before = least;
            for direction in [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()] {
                let trial = cost(p + step * direction);
                if trial < least * (1.0 - MIN_IMPROVEMENT) {
                    p += step * direction;
                    least = trial;
                }
            }
            if least == before {
                step /= 2.0;
            }
        }
        p
    }
}
