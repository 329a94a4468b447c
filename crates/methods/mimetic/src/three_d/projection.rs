//! The projection of a field's formulas onto the DOFs e and b, by Gauss quadrature along edges and
//! over faces.

use curlscope_mesh::Mesh3d;
use curlscope_physics::{Component, Field, Material, Sampled};
use nalgebra::Vector3;

use super::Hexahedra;
use crate::gauss::{INITIAL_GAUSS_POINTS, INSIDE_CELL, gauss};

/// One component at one Gauss point of every edge (0) or face (1), and its weight in each.
type Term = (usize, Sampled, Vec<f64>);

pub struct Projection {
    sizes: [usize; 2],
    terms: Vec<Term>,
}

impl Projection {
    /// A projection to be evaluated at many times, with `points` Gauss points along each direction.
    pub fn new(
        grid: &Hexahedra,
        mesh: &Mesh3d,
        materials: &[Material],
        field: &Field,
        points: usize,
    ) -> Self {
        let mut terms = Vec::new();
        for_each_term(grid, mesh, materials, field, points, |term| terms.push(term));
        Self { sizes: [grid.edges.len(), mesh.faces.len()], terms }
    }

    /// The projection at time 0, with enough points to start div B at round-off.
    pub fn initial(
        grid: &Hexahedra,
        mesh: &Mesh3d,
        materials: &[Material],
        field: &Field,
    ) -> [Vec<f64>; 2] {
        let mut sums = [grid.edges.len(), mesh.faces.len()].map(|size| vec![0.0; size]);
        for_each_term(grid, mesh, materials, field, INITIAL_GAUSS_POINTS, |mut term| {
            add(&mut sums, &mut term, 0.0)
        });
        sums
    }

    pub fn at(&mut self, t: f64) -> [Vec<f64>; 2] {
        let mut sums = self.sizes.map(|size| vec![0.0; size]);
        self.terms.iter_mut().for_each(|term| add(&mut sums, term, t));
        sums
    }
}

fn add(sums: &mut [Vec<f64>; 2], (which, sampled, weights): &mut Term, t: f64) {
    sampled.for_each(t, |k, value| sums[*which][k] += weights[k] * value);
}

fn for_each_term(
    grid: &Hexahedra,
    mesh: &Mesh3d,
    materials: &[Material],
    field: &Field,
    points: usize,
    mut visit: impl FnMut(Term),
) {
    let mut at_point = |which: usize, (places, reaches): (Vec<Vector3<f64>>, Vec<Vector3<f64>>)| {
        for axis in 0..3 {
            if let Some(formula) = field.get(Component::MAXWELL[3 * which + axis]) {
                visit((
                    which,
                    formula.sample(&places),
                    reaches.iter().map(|reach| reach[axis]).collect(),
                ));
            }
        }
    };
    let rule = gauss(points);
    for &(u, weight) in &rule {
        let ends = grid.edges.iter().map(|edge| edge.map(|node| mesh.nodes[node as usize]));
        at_point(0, ends.map(|[a, b]| (a.lerp(&b, u), weight * (b - a))).unzip());
        for &(v, other) in &rule {
            let on_face = |face: &curlscope_mesh::Face| {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| mesh.nodes[face.nodes()[k] as usize]);
                let area = (b - a).lerp(&(c - d), v).cross(&(d - a).lerp(&(c - b), u));
                let mu = materials[face.left as usize].mu;
                let place = a.lerp(&b, u).lerp(&d.lerp(&c, u), v);
                // Normal H jumps with mu, so it is read just inside the cell whose mu multiplies it.
                let is_jump = materials.get(face.right as usize).is_some_and(|m| m.mu != mu);
                let place = if is_jump {
                    place.lerp(&mesh.centre(face.left as usize), INSIDE_CELL)
                } else {
                    place
                };
                (place, weight * other * mu * area)
            };
            at_point(1, mesh.faces.iter().map(on_face).unzip());
        }
    }
}
