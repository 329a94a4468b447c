//! The wave equation T P'' + B P' + G P + F = 0 for P = Ez or Hz, by Newmark's method.
//!
//! The code speaks of TM; TE runs as its dual. It keeps the in-plane field V, constant in each
//! cell, in place of the previous P, and steps the pair
//!
//! ```text
//! T P' = -int V . rot w - C P + f        V' = (rot P - K) / mu - alpha V        rot w = (-dw/dy, dw/dx)
//! ```
//!
//! by the trapezoidal rule, with (beta - 1/4) dt² G added to T. Eliminating V gives Newmark's
//! three-level formula exactly. Keeping it gives a second-order start, the true energy, and a
//! conductivity that may vary from cell to cell in TE.
//!
//! With a carrier w the fields are Re(P exp(j w t)), and every d/dt becomes d/dt + j w.

use curlscope_mesh::{TriMesh, Turning};
use curlscope_physics::{Currents, Field, Material, Polarisation, SampledField, Setup, Wall};
use curlscope_sparse::{Assembly, Factor, Matrix, SolveError};
use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use crate::element::{Element, assemble};
use crate::skin::Skins;

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub dt: f64,
    pub beta: f64,
    /// An angular frequency; zero for the plain form.
    pub carrier: f64,
}

/// A signal's quadrature, from its values an odd number of quarter periods before and after.
/// The weights are those of midpoint interpolation, which is flat to eighth order at the carrier.
const QUADRATURE: [(f64, f64); 4] =
    [(1.0, 1225.0 / 2048.0), (3.0, 245.0 / 2048.0), (5.0, 49.0 / 2048.0), (7.0, 5.0 / 2048.0)];

type Vector = [Complex64; 2];

struct Cell {
    element: Element,
    mu: f64,
    /// 1 / (1 + (alpha + j w) dt / 2)
    inertia: Complex64,
}

/// An absorbing wall edge through which a wave comes in.
struct Inlet {
    nodes: [u32; 2],
    /// Takes the wave's components to (T + Y E) times half the length.
    drive: Vector3<f64>,
}

pub struct Newmark {
    polarisation: Polarisation,
    timing: Timing,
    cells: Vec<Cell>,
    fixed: Vec<bool>,
    /// T, G, and the loss in conductors and absorbing walls.
    pub mass: Matrix,
    pub stiffness: Matrix,
    pub damping: Matrix,
    pub skins: Skins,
    factor: Factor,
    currents: Currents,
    inlets: Vec<Inlet>,
    incident: Option<SampledField<3>>,
    /// The real parts at the nodes, then, with a carrier, the imaginary parts.
    p: Vec<f64>,
    v: Vec<Vector>,
    right: Vec<f64>,
    mean_v: Vec<Vector>,
}

impl Newmark {
    pub fn new(mesh: &TriMesh, setup: &Setup, timing: Timing) -> Result<Self, SolveError> {
        let polarisation = setup.polarisation;
        let Timing { dt, beta, carrier } = timing;
        let media: Vec<_> =
            setup.materials.iter().map(|m| polarisation.material_as_tm(m)).collect();
        let is_tm = polarisation == Polarisation::Tm;
        let cell = |(k, medium): (usize, &Material)| {
            let alpha = if is_tm { 0.0 } else { medium.sigma / medium.mu };
            let inertia = (1.0 + Complex64::new(alpha, carrier) * dt / 2.0).inv();
            Cell { element: Element::new(mesh, k), mu: medium.mu, inertia }
        };
        let cells: Vec<_> = media.iter().enumerate().map(cell).collect();

        let n = mesh.nodes.len();
        let mut fixed = vec![false; n];
        let mut damping = Assembly::default();
        let mut inlets = Vec::new();
        let mut inlet_points = Vec::new();
        for (cell, medium) in cells.iter().zip(&media).filter(|(_, m)| is_tm && m.sigma > 0.0) {
            damping.add_block(cell.element.nodes, cell.element.mass(medium.sigma));
        }
        for (k, wall) in mesh.walls.iter().enumerate() {
            let edge = mesh.edges[wall.edge as usize];
            let [a, b] = mesh.ends(wall.edge as usize);
            let conductance = media[edge.left as usize].admittance() * (a - b).norm();
            match polarisation.wall_as_tm(setup.walls[k]) {
                Wall::Pec => edge.nodes.iter().for_each(|&node| fixed[node as usize] = true),
                Wall::Pmc => {}
                Wall::Absorbing => {
                    let block =
                        [[2.0, 1.0], [1.0, 2.0]].map(|row| row.map(|w| w * conductance / 6.0));
                    damping.add_block(edge.nodes, block);
                    if setup.incident.as_ref().is_some_and(|i| i.walls.binary_search(&k).is_ok()) {
                        let drive = (b - a)
                            .push(conductance)
                            .component_mul(&Vector3::from(polarisation.signs()));
                        inlets.push(Inlet { nodes: edge.nodes, drive: drive / 2.0 });
                        inlet_points.push(((a + b) / 2.0).push(0.0));
                    }
                }
            }
        }
        let damping = damping.finish(n, n);
        let skins = Skins::new(mesh, setup);
        let mass = assemble(mesh, |k, element| skins.mass(k, element, media[k].epsilon));
        let stiffness = assemble(mesh, |k, element| element.stiffness(1.0 / media[k].mu));

        // The unknown is the mean of P over the step.
        let weight = |k: usize| (cells[k].inertia / 2.0 + 2.0 * (beta - 0.25)) * dt / cells[k].mu;
        let coupling = assemble(mesh, |k, element| element.stiffness(weight(k).re));
        let mut system = Matrix::sum(&[(2.0 / dt, &mass), (1.0, &damping), (1.0, &coupling)])
            .pinned(&fixed, 1.0);
        if carrier != 0.0 {
            let coupling = assemble(mesh, |k, element| element.stiffness(weight(k).im));
            system = as_real(
                &system,
                &Matrix::sum(&[(carrier, &mass), (1.0, &coupling)]).pinned(&fixed, 0.0),
            );
        }
        Ok(Self {
            polarisation,
            timing,
            fixed,
            mass,
            stiffness,
            damping,
            skins,
            factor: Factor::new(&system)?,
            currents: setup.currents.clone(),
            inlets,
            incident: (setup.incident.as_ref())
                .map(|i| i.offset.sample(polarisation.components(), &inlet_points)),
            p: vec![0.0; system.rows()],
            right: vec![0.0; system.rows()],
            v: vec![Vector::default(); cells.len()],
            mean_v: vec![Vector::default(); cells.len()],
            cells,
        })
    }

    /// Adds a field, as it is at time 0, to the solution at time `t`.
    pub fn add_field(&mut self, mesh: &TriMesh, materials: &[Material], field: &Field, t: f64) {
        let [x, y, scalar] = self.polarisation.components();
        let sign = self.polarisation.signs()[0];
        let sample = |component, points: &[Vector2<f64>]| {
            let points: Vec<_> = points.iter().map(|p| p.push(0.0)).collect();
            field.sample_one(component, &points).values(0.0)
        };
        let centres = mesh.centres();
        let p = sample(scalar, &mesh.nodes);
        let [vx, vy] = [x, y].map(|component| sample(component, &centres));

        // The envelope of a wave near the carrier has the imaginary part -(d/dt) / w, and d/dt
        // follows from the curls. Whatever it is, the real field is the same.
        let n = mesh.nodes.len();
        let mut p_rate = vec![0.0; n];
        let mut v_rate = vec![Vector2::zeros(); centres.len()];
        if self.timing.carrier != 0.0 {
            let span = 0.2 * (mesh.total_area() / centres.len() as f64).sqrt();
            let slope = |component, points: &[Vector2<f64>], axis: Vector2<f64>| {
                let at = |by: f64| {
                    sample(component, &points.iter().map(|p| p + axis * by).collect::<Vec<_>>())
                };
                let finite =
                    |(a, b): (f64, f64)| if (a - b).is_finite() { (a - b) / span } else { 0.0 };
                at(span / 2.0).into_iter().zip(at(-span / 2.0)).map(finite).collect::<Vec<_>>()
            };
            let dvy = slope(y, &mesh.nodes, Vector2::x());
            let dvx = slope(x, &mesh.nodes, Vector2::y());
            let dx = slope(scalar, &centres, Vector2::x());
            let dy = slope(scalar, &centres, Vector2::y());
            for (k, material) in materials.iter().enumerate() {
                let medium = self.polarisation.material_as_tm(material);
                v_rate[k] = Vector2::new(-dy[k], dx[k]) / medium.mu / self.timing.carrier;
                for i in mesh.cells[k].map(|node| node as usize) {
                    p_rate[i] = sign * (dvy[i] - dvx[i]) / medium.epsilon / self.timing.carrier;
                }
            }
        }
        let turn = self.rotation(t).conj();
        for i in (0..n).filter(|&i| !self.fixed[i]) {
            add_at(&mut self.p, n, i, Complex64::new(p[i], -p_rate[i]) * turn);
        }
        for (k, v) in self.v.iter_mut().enumerate() {
            v[0] += Complex64::new(sign * vx[k], -v_rate[k].x) * turn;
            v[1] += Complex64::new(sign * vy[k], -v_rate[k].y) * turn;
        }
    }

    /// Takes over the field of another solver with the same mesh and carrier.
    pub fn continue_from(&mut self, other: &Self) {
        self.p.clone_from(&other.p);
        self.v.clone_from(&other.v);
    }

    /// Steps from `t` to `t + dt`.
    pub fn step(&mut self, t: f64) {
        let Timing { dt, beta, .. } = self.timing;
        let n = self.fixed.len();
        self.right.fill(0.0);
        self.mean_v.copy_from_slice(&self.v);
        self.add_sources(t + dt / 2.0);
        for (p, right) in self.p.chunks(n).zip(self.right.chunks_mut(n)) {
            self.mass.add_product(2.0 / dt, p, right);
            if beta != 0.25 {
                self.stiffness.add_product(2.0 * (beta - 0.25) * dt, p, right);
            }
        }
        for (cell, v) in self.cells.iter().zip(&mut self.mean_v) {
            *v = v.map(|v| v * cell.inertia);
            for (node, g) in cell.element.nodes.iter().zip(cell.element.gradients) {
                add_at(
                    &mut self.right,
                    n,
                    *node as usize,
                    (v[0] * g.y - v[1] * g.x) * cell.element.area,
                );
            }
        }
        for (i, right) in self.right.iter_mut().enumerate() {
            // The imaginary rows of the system are negated, to make it symmetric.
            *right *= if self.fixed[i % n] {
                0.0
            } else if i < n {
                1.0
            } else {
                -1.0
            };
        }
        self.factor.solve(&mut self.right);

        let (real, imaginary) = self.right.split_at(n);
        for ((cell, v), mean) in self.cells.iter().zip(&mut self.v).zip(&self.mean_v) {
            let re = cell.element.gradient(real).quarter_turn();
            let im = if imaginary.is_empty() {
                Vector2::zeros()
            } else {
                cell.element.gradient(imaginary).quarter_turn()
            };
            for axis in 0..2 {
                let push = Complex64::new(re[axis], im[axis]) * cell.inertia * (dt / 2.0 / cell.mu);
                v[axis] = 2.0 * (mean[axis] + push) - v[axis];
            }
        }
        self.p.iter_mut().zip(&self.right).for_each(|(p, mean)| *p = 2.0 * mean - *p);
    }

    /// Adds the envelopes of the currents and of the incoming wave at time `t`.
    fn add_sources(&mut self, t: f64) {
        let Timing { dt, carrier, .. } = self.timing;
        let n = self.fixed.len();
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        let turn = self.rotation(t).conj();
        let quarter = std::f64::consts::FRAC_PI_2 / carrier;
        let taps = QUADRATURE.into_iter().filter(|_| carrier != 0.0).flat_map(|(k, weight)| {
            [-1.0, 1.0].map(|side| (t + side * k * quarter, -side * weight * Complex64::I))
        });
        for (time, weight) in taps.chain([(t, Complex64::ONE)]) {
            let envelope = |value: f64| {
                turn * weight * if time == t || value.is_finite() { value } else { 0.0 }
            };
            self.currents.for_each(time, |k, component, density| {
                let cell = &self.cells[k];
                match components.iter().position(|&c| c == component) {
                    Some(2) => cell.element.nodes.iter().for_each(|&node| {
                        add_at(
                            &mut self.right,
                            n,
                            node as usize,
                            envelope(-density * cell.element.area / 3.0),
                        );
                    }),
                    Some(axis) => {
                        self.mean_v[k][axis] -= envelope(signs[axis] * density * dt / 2.0 / cell.mu)
                    }
                    None => {}
                }
            });
            let waves = self.incident.as_mut().map_or(&[][..], |incident| incident.at(time));
            for (inlet, &wave) in self.inlets.iter().zip(waves) {
                let load = envelope(inlet.drive.dot(&Vector3::from(wave)));
                inlet
                    .nodes
                    .iter()
                    .for_each(|&node| add_at(&mut self.right, n, node as usize, load));
            }
        }
    }

    fn rotation(&self, t: f64) -> Complex64 {
        Complex64::cis(self.timing.carrier * t)
    }

    fn envelopes(&self) -> impl Iterator<Item = Complex64> {
        let (real, imaginary) = self.p.split_at(self.fixed.len());
        real.iter()
            .enumerate()
            .map(|(i, &re)| Complex64::new(re, imaginary.get(i).map_or(0.0, |im| *im)))
    }

    /// Ez or Hz at the nodes.
    pub fn scalar(&self, t: f64) -> Vec<f64> {
        let turn = self.rotation(t);
        self.envelopes().map(|p| (p * turn).re).collect()
    }

    /// |P| at the nodes.
    pub fn envelope(&self) -> Vec<f64> {
        self.envelopes().map(|p| p.norm_sqr().sqrt()).collect()
    }

    /// The in-plane field in each cell.
    pub fn in_plane(&self, t: f64) -> impl Iterator<Item = Vector2<f64>> {
        let turn = self.rotation(t) * self.polarisation.signs()[0];
        self.v.iter().map(move |v| Vector2::from(v.map(|v| (v * turn).re)))
    }

    pub fn energy(&self, t: f64) -> f64 {
        let in_plane = self.cells.iter().zip(self.in_plane(t));
        let in_plane: f64 = in_plane.map(|(c, v)| c.mu * c.element.area * v.norm_squared()).sum();
        (self.mass.quadratic(&self.scalar(t)) + in_plane) / 2.0
    }

    pub fn fixed(&self) -> &[bool] {
        &self.fixed
    }

    pub fn currents(&self) -> &Currents {
        &self.currents
    }
}

/// Adds to entry `i` of `n` real parts that may be followed by imaginary ones.
fn add_at(parts: &mut [f64], n: usize, i: usize, value: Complex64) {
    parts[i] += value.re;
    if let Some(imaginary) = parts.get_mut(n + i) {
        *imaginary += value.im;
    }
}

/// A + jB as [[A, -B], [-B, -A]]: symmetric, and quasi-definite when A is definite.
fn as_real(a: &Matrix, b: &Matrix) -> Matrix {
    let n = a.rows();
    Matrix::from_rows(2 * n, 2 * n, |i, row| {
        let (own, other, sign) = if i < n { (0, n, 1.0) } else { (n, 0, -1.0) };
        row.extend(a.row(i % n).map(|(j, value)| ((own + j) as u32, sign * value)));
        row.extend(b.row(i % n).map(|(j, value)| ((other + j) as u32, -value)));
    })
}
