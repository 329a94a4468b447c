//! Each element's part of T P'' + B P' + G P + F = 0, in the three-level form of the textbook.

use curlscope_mesh::TriMesh;
use nalgebra::{DMatrix, Vector2, Vector3};
use num_complex::Complex64;

use super::{Newmark, Timing};

impl Newmark {
    /// One element's G, T and B.
    pub fn element_matrices(&self, mesh: &TriMesh, cell: usize) -> [DMatrix<f64>; 3] {
        let (space, medium) = (&self.space, &self.cells[cell]);
        let mut damping = medium.sigma * space.cell_mass(mesh, cell);
        for &(_, nodes, value) in self.absorption_terms.iter().filter(|term| term.0 == cell) {
            let [i, j] = nodes.map(|node| self.place_in(cell, node));
            damping[(i, j)] += value;
        }
        [
            space.cell_stiffness(mesh, cell) / medium.mu,
            medium.epsilon * self.skins.mass(mesh, space, cell),
            damping,
        ]
    }

    /// The factors of G, T and B in the matrix that each step solves with: beta, 1 / dt² and
    /// 1 / (2 dt). `None` with a carrier, or a conductor in TE, whose steps have no such form.
    pub fn update_weights(&self) -> Option<[f64; 3]> {
        let Timing { dt, beta, .. } = self.timing;
        let is_plain = self.cells.iter().all(|cell| cell.inertia == Complex64::ONE);
        is_plain.then_some([beta, 1.0 / (dt * dt), 0.5 / dt])
    }

    /// Each element's part of F at time `t`, end to end. As in the steps, a source's rate of change is
    /// its difference between t - dt/2 and t + dt/2.
    pub fn element_loads(&mut self, t: f64) -> Vec<f64> {
        let dt = self.timing.dt;
        let count = self.space.basis.count();
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        let mut loads = vec![0.0; count * self.cells.len()];
        for (time, rate) in [(t - dt / 2.0, -1.0 / dt), (t + dt / 2.0, 1.0 / dt)] {
            self.currents.for_each(time, |point, component, density| {
                let Some(axis) = components.iter().position(|&c| c == component) else { return };
                let cell = self.space.cell_of(point);
                let geometry = self.space.quadrature_points[point];
                for (k, (_, shape)) in self.space.at_point(point).enumerate() {
                    let gradient = geometry.inverse_jacobian * shape.slope;
                    let weight = match axis {
                        2 => rate * shape.value,
                        _ => {
                            let rot = Vector2::new(-gradient.y, gradient.x);
                            -signs[axis] * rot[axis] / (2.0 * self.cells[cell].mu)
                        }
                    };
                    loads[count * cell + k] += weight * density * geometry.area;
                }
            });
            let waves = self.incident.as_mut().map_or(Vec::new(), |wave| wave.at(time).to_vec());
            for (point, wave) in self.driven_points.iter().zip(waves) {
                let load = -rate * point.drive.dot(&Vector3::from(wave));
                for &(node, share) in &point.shares {
                    loads[count * point.cell + self.place_in(point.cell, node)] += load * share;
                }
            }
        }
        loads
    }

    /// Which of a cell's basis functions belongs to a node.
    fn place_in(&self, cell: usize, node: u32) -> usize {
        let found = self.space.nodes_of(cell).iter().position(|&own| own == node);
        found.expect("a wall's nodes are its cell's")
    }
}
