//! The perfectly matched layer (PML), with its damping evaluated at each cell's centre.
//!
//! The centred flux also carries grid-scale waves whose group velocity opposes their phase
//! velocity, and a PML amplifies those. With that flux, each cell in the PML therefore also relaxes
//! towards its neighbours at about the damping rate. Smooth waves hardly feel this artificial
//! diffusion.

use curlscope_mesh::NONE;
use curlscope_physics::Pml;
use nalgebra::Vector2;

use super::Context;
use crate::lanes::Slot;

/// Artificial diffusion across one edge: dq/dt += rate (q of `other` - q of `cell`).
struct Diffusion {
    cell: Slot,
    other: Slot,
    rate: f64,
}

pub struct PmlCells {
    cells: Vec<(Slot, Vector2<f64>)>,
    pml: Option<Pml>,
    smoothing: Vec<Diffusion>,
    /// Where the PML's auxiliary unknowns, (Px, Py, Pz, Q) for each of its cells, begin in the
    /// state.
    start: usize,
}

impl PmlCells {
    pub fn new(context: &Context, start: usize, is_centred: bool) -> Self {
        let Some(pml) = context.setup.pml else {
            return Self { cells: Vec::new(), pml: None, smoothing: Vec::new(), start };
        };
        let centres =
            context.mesh.centres().into_iter().enumerate().filter(|(_, p)| pml.contains(*p));
        let cells = centres.map(|(cell, p)| (Slot::new(cell), pml.damping(p))).collect();
        let mesh = context.mesh;
        let inner = mesh.edges.iter().filter(|edge| is_centred && edge.right != NONE);
        let smoothing = inner.flat_map(|edge| {
            let [a, b] = [edge.left, edge.right].map(|cell| cell as usize);
            let damping = pml.damping((mesh.centre(a) + mesh.centre(b)) / 2.0).sum();
            let exchange = damping / 4.0 * mesh.area(a).min(mesh.area(b));
            [(a, b), (b, a)].map(|(cell, other)| Diffusion {
                cell: Slot::new(cell),
                other: Slot::new(other),
                rate: exchange / mesh.area(cell),
            })
        });
        Self {
            cells,
            pml: Some(pml),
            smoothing: smoothing.filter(|diffusion| diffusion.rate > 0.0).collect(),
            start,
        }
    }

    pub fn end(&self) -> usize {
        self.start + 4 * self.cells.len()
    }

    /// Whether an auxiliary unknown of the PML belongs with H (Px, Py); `None` for the rest of the
    /// state.
    pub fn is_in_plane(&self, index: usize) -> Option<bool> {
        index.checked_sub(self.start).map(|k| k % 4 < 2)
    }

    pub fn add_rate(&self, q: &[f64], factor: f64, out: &mut [f64]) {
        for &Diffusion { cell, other, rate } in &self.smoothing {
            (0..3).for_each(|k| {
                out[cell.index(k)] += factor * rate * (q[other.index(k)] - q[cell.index(k)])
            });
        }
        let Some(pml) = self.pml else { return };
        let (out, extra_out) = out.split_at_mut(self.start);
        let extras =
            q[self.start..].as_chunks::<4>().0.iter().zip(extra_out.as_chunks_mut::<4>().0);
        for (&(slot, damping), (&memory, extra)) in self.cells.iter().zip(extras) {
            let (rates, extra_rates) = pml.rates(damping, slot.read(q), memory);
            (0..3).for_each(|k| out[slot.index(k)] += factor * rates[k]);
            (0..4).for_each(|k| extra[k] += factor * extra_rates[k]);
        }
    }
}
