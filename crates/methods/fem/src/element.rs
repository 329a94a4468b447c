//! The linear triangle. Its shape function wi is 1 at corner i and 0 at the other two.

use std::array::from_fn;

use curlscope_mesh::{TriMesh, Turning};
use curlscope_sparse::Matrix;
use nalgebra::Vector2;

#[derive(Debug, Clone, Copy)]
pub struct Element {
    pub area: f64,
    /// The gradient of each shape function.
    pub gradients: [Vector2<f64>; 3],
}

impl Element {
    pub fn new(mesh: &TriMesh, cell: usize) -> Self {
        let p = mesh.corners(cell);
        let area = mesh.area(cell);
        let gradients =
            from_fn(|i| (p[(i + 2) % 3] - p[(i + 1) % 3]).quarter_turn() / (2.0 * area));
        Self { area, gradients }
    }

    /// The element stiffness matrix: the integral of k grad wi . grad wj.
    pub fn stiffness(&self, k: f64) -> [[f64; 3]; 3] {
        self.gradients.map(|a| self.gradients.map(|b| k * self.area * a.dot(&b)))
    }

    /// The element mass matrix: the integral of k wi wj.
    pub fn mass(&self, k: f64) -> [[f64; 3]; 3] {
        from_fn(|i| from_fn(|j| k * self.area / if i == j { 6.0 } else { 12.0 }))
    }
}

/// The sum of every element's symmetric matrix, placed at its nodes.
pub fn assemble(mesh: &TriMesh, block: impl Fn(usize, &Element) -> [[f64; 3]; 3]) -> Matrix {
    // There is one entry for each node, and one pair for each edge.
    let mut at_nodes = vec![0.0; mesh.nodes.len()];
    let mut on_edges = vec![0.0; mesh.edges.len()];
    for cell in 0..mesh.cells.len() {
        let block = block(cell, &Element::new(mesh, cell));
        for i in 0..3 {
            at_nodes[mesh.cells[cell][i] as usize] += block[i][i];
            on_edges[mesh.cell_edges[cell][i] as usize] += block[i][(i + 1) % 3];
        }
    }
    let pairs = mesh.edges.iter().zip(&on_edges).flat_map(|(edge, &value)| {
        let [i, j] = edge.nodes;
        [(i, j, value), (j, i, value)]
    });
    let diagonal = at_nodes.iter().zip(0..).map(|(&value, i)| (i, i, value));
    Matrix::from_entries(mesh.nodes.len(), mesh.nodes.len(), diagonal.chain(pairs))
}

#[cfg(test)]
mod tests {
    use curlscope_mesh::{Outline, Shape, Sizing, structured};

    use super::*;

    #[test]
    fn right_triangles_assemble_to_the_five_point_stencil() {
        let square = Shape::rectangle(Vector2::zeros(), Vector2::repeat(2.0));
        let mesh = structured(&Outline::new(&square, &[]).unwrap(), Sizing::uniform(1.0)).unwrap();
        let middle = mesh.nodes.iter().position(|&p| p == Vector2::repeat(1.0)).unwrap();
        let stiffness = assemble(&mesh, |_, element| element.stiffness(1.0));
        for (node, p) in mesh.nodes.iter().enumerate() {
            let expected = [4.0, -1.0, 0.0][(p - mesh.nodes[middle]).norm_squared() as usize];
            assert!((stiffness.get(middle, node) - expected).abs() < 1e-14, "{p}");
        }
    }
}
