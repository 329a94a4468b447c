//! The interior nodes that DistMesh starts from.
//!
//! Where the size is constant they form an equilateral lattice. Where it varies, a walk along a
//! Hilbert curve adds up the nodes that each small square deserves, and drops one at each whole.

use nalgebra::Vector2;

use crate::error::{MeshError, check_count};
use crate::outline::Outline;
use crate::size::{SizeField, UNIT_AREA};
use crate::tolerance::TOLERANCE;

/// The boundary's own nodes stand for a strip this many sizes deep: half a row of the lattice.
const STRIP: f64 = UNIT_AREA;
/// A square of constant size is filled from the lattice once its half-side is at most this many
/// edge lengths. The value is a tuning choice.
const MAX_LATTICE_SQUARE: f64 = 2.0;
/// A square is not divided once its half-side is at most this many edge lengths. It then deserves
/// under a fifth of a node.
const MAX_LEAF_SQUARE: f64 = 0.2;
/// An arbitrary small offset, above round-off, that keeps lattice points off the sides of squares.
const LATTICE_NUDGE: f64 = 1.234e-11;

/// The starting interior nodes. Each `start` shifts and turns the lattice differently.
pub fn seed(
    outline: &Outline,
    size: &SizeField,
    max_cells: usize,
    start: usize,
) -> Result<Vec<Vector2<f64>>, MeshError> {
    let half = outline.extent.size().max() / 2.0;
    let mut walk = Walk { outline, size, max_cells, start, nodes: Vec::new(), owed: 0.5 };
    walk.visit(outline.extent.centre(), Vector2::x() * half, Vector2::y() * half, false)?;
    Ok(walk.nodes)
}

struct Walk<'a> {
    outline: &'a Outline,
    size: &'a SizeField<'a>,
    max_cells: usize,
    start: usize,
    nodes: Vec<Vector2<f64>>,
    owed: f64,
}

impl Walk<'_> {
    /// Visits the square `centre ± u ± v`. It is `deep` if known to be well inside the domain.
    fn visit(
        &mut self,
        centre: Vector2<f64>,
        u: Vector2<f64>,
        v: Vector2<f64>,
        deep: bool,
    ) -> Result<(), MeshError> {
        let half = u.norm();
        let radius = (u + v).norm();
        let distance = if deep { f64::NEG_INFINITY } else { self.outline.distance(centre) };
        if distance > radius {
            return Ok(());
        }
        let size = self.size.at(centre);
        let deep = -distance > radius + size;
        if half <= MAX_LATTICE_SQUARE * size
            && let Some(size) = self.size.plateau(centre, radius)
        {
            self.lattice(centre, half, size, deep);
        } else if half <= MAX_LEAF_SQUARE * size || half < TOLERANCE {
            if -distance > STRIP * size {
                self.owed += 4.0 * half * half / (2.0 * UNIT_AREA * size * size);
                if self.owed >= 1.0 {
                    self.owed -= 1.0;
                    self.nodes.push(centre);
                }
            }
        } else {
            let (u, v) = (u / 2.0, v / 2.0);
            self.visit(centre - u - v, v, u, deep)?;
            self.visit(centre - u + v, u, v, deep)?;
            self.visit(centre + u + v, u, v, deep)?;
            self.visit(centre + u - v, -v, -u, deep)?;
        }
        // The estimate made beforehand can miss a sharp dip in a size formula.
        check_count(self.nodes.len() as f64 * 1.8, self.max_cells)
    }

    /// Adds the points of the lattice that lie in one square.
    fn lattice(&mut self, centre: Vector2<f64>, half: f64, size: f64, deep: bool) {
        let turn = |p: Vector2<f64>| if self.start % 2 == 1 { Vector2::new(p.y, p.x) } else { p };
        let shift = (Vector2::new(0.5, 0.3) * (self.start / 2) as f64).map(f64::fract) * size;
        let origin = turn(self.outline.extent.centre()) + shift;
        let centre = turn(centre);
        let rise = 2.0 * UNIT_AREA * size;
        // The nudge puts a point on the side between two squares in just one of them.
        let low = (centre - origin).map(|x| x - half - LATTICE_NUDGE);
        let high = (centre - origin).map(|x| x + half - LATTICE_NUDGE);
        for row in (low.y / rise).ceil() as i64..(high.y / rise).ceil() as i64 {
            let shift = (row & 1) as f64 / 2.0;
            let column = |x: f64| (x / size - shift).ceil() as i64;
            for k in column(low.x)..column(high.x) {
                let p = turn(origin + Vector2::new((k as f64 + shift) * size, row as f64 * rise));
                if deep || self.outline.distance(p) < -STRIP * size {
                    self.nodes.push(p);
                }
            }
        }
    }
}
