//! The meshes of triangles on which the diagonal inner products cannot work.

use nalgebra::Vector2;

use super::{Emit, Grid, Space, dual};

/// An edge runs along an axis if the sine of the angle between them is under this. It is a margin
/// for coordinates that were written in single precision.
const AXIS_TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DualDefect {
    /// An edge that holds E has no dual length, by which its update would divide.
    ZeroRatio,
    /// An edge's dual length is negative, so the energy is not positive and a wave may grow.
    NegativeRatio,
    /// A node's dual area is not positive.
    NegativeArea,
    /// An edge in the PML runs along neither x nor y, so that stretching x and y couples it to others.
    SlantedInPml,
}

impl<const N: usize> Grid<'_, N> {
    /// The first defect that keeps the diagonal inner products from working on triangles, and its place.
    pub fn dual_defect(&self) -> Option<(DualDefect, Vector2<f64>)> {
        if !self.has_circumcentric_dual() {
            return None;
        }
        let mesh = self.mesh;
        let [e_space, b_space] = self.spaces();
        let diagonal = |space: Space, entries: fn(&Self, Emit)| {
            let mut diagonal = vec![0.0; space.size(mesh)];
            entries(self, &mut |i, _, value| diagonal[i] += value);
            diagonal
        };
        let electric = diagonal(e_space, Self::electric);
        let loss = diagonal(e_space, Self::loss);
        let magnetic = diagonal(b_space, Self::magnetic);
        let constrained = self.constrained();

        let of_e = (0..electric.len()).filter(|&i| !constrained[i]).find_map(|i| {
            let defect = match e_space {
                _ if electric[i] > 0.0 && loss[i] >= 0.0 => return None,
                Space::Nodes => DualDefect::NegativeArea,
                _ if electric[i] == 0.0 => DualDefect::ZeroRatio,
                _ => DualDefect::NegativeRatio,
            };
            Some((defect, e_space.place(mesh, i)))
        });
        // The flux through an edge between two Dirichlet nodes drives nothing.
        let is_free = |edge: usize| {
            mesh.edges[edge]
                .nodes
                .iter()
                .any(|&node| !constrained[mesh.primary_node(node) as usize])
        };
        let of_b = (0..magnetic.len())
            .find(|&i| magnetic[i] < 0.0 && is_free(i))
            .map(|edge| (DualDefect::NegativeRatio, b_space.place(mesh, edge)));
        let slanted = self.setup.pml.and_then(|pml| {
            let is_slanted = |&edge: &usize| {
                let [a, b] = mesh.ends(edge);
                pml.contains((a + b) / 2.0)
                    && (b - a).normalize().amin() > AXIS_TOLERANCE
                    && dual::ratio(mesh, edge, |_| 1.0) != 0.0
            };
            let edge = (0..mesh.edges.len()).find(is_slanted)?;
            Some((DualDefect::SlantedInPml, Space::Edges.place(mesh, edge)))
        });
        slanted.or(of_b).or(of_e)
    }
}
