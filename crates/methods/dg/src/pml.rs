//! The perfectly matched layer (PML), with its damping evaluated at each node.

use curlscope_mesh::TriMesh;
use curlscope_physics::Pml;
use curlscope_polynomial::Basis;
use nalgebra::Vector2;

use crate::layout::Layout;

struct Node {
    /// The index of the node's Hx in the state.
    index: usize,
    damping: Vector2<f64>,
}

pub struct PmlNodes {
    layout: Layout,
    pml: Option<Pml>,
    nodes: Vec<Node>,
}

impl PmlNodes {
    pub fn new(mesh: &TriMesh, pml: Option<Pml>, basis: &Basis, layout: Layout) -> Self {
        let mut nodes = Vec::new();
        for cell in 0..layout.cells {
            let Some(pml) = pml.filter(|pml| pml.contains(mesh.centre(cell))) else {
                continue;
            };
            for (node, &at) in basis.nodes.iter().enumerate() {
                let damping = pml.damping(mesh.map(cell).place(at));
                nodes.push(Node { index: layout.index(cell, node), damping });
            }
        }
        Self { layout, pml, nodes }
    }

    /// How many auxiliary unknowns the PML adds to the state.
    pub fn unknowns(&self) -> usize {
        4 * self.nodes.len()
    }

    pub fn add_rate(&self, q: &[f64], factor: f64, out: &mut [f64]) {
        let Some(pml) = self.pml else { return };
        let stride = self.layout.stride();
        let (out, auxiliary_out) = out.split_at_mut(self.layout.end());
        let auxiliary =
            q[self.layout.end()..].as_chunks().0.iter().zip(auxiliary_out.as_chunks_mut::<4>().0);
        for (&Node { index, damping }, (&memory, memory_out)) in self.nodes.iter().zip(auxiliary) {
            let field = [q[index], q[index + stride], q[index + 2 * stride]];
            let (rates, memory_rates) = pml.rates(damping, field, memory);
            (0..3).for_each(|k| out[index + k * stride] += factor * rates[k]);
            (0..4).for_each(|k| memory_out[k] += factor * memory_rates[k]);
        }
    }
}
