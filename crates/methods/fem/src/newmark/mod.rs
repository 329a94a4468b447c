//! The wave equation T P'' + B P' + G P + F = 0 for P = Ez or Hz, by Newmark's method (J. Eng.
//! Mech. Div. ASCE 85, 1959).
//!
//! The code is written for TM; TE runs as its dual. It keeps the in-plane field V, at each cell's
//! quadrature points, in place of the previous P, and steps the pair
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

mod elements;

use curlscope_mesh::TriMesh;
use curlscope_physics::{Currents, Field, Material, Polarisation, SampledField, Setup};
use curlscope_sparse::{Factor, Matrix, SolveError};
use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use crate::boundary::{Boundary, DrivenPoint};
use crate::skin::Skins;
use crate::space::Space;

/// The span of the central differences that start an envelope, relative to the spacing of the
/// quadrature points. It is a margin that keeps them finer than the mesh.
const DIFFERENCE_SPAN: f64 = 0.2;

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub dt: f64,
    pub beta: f64,
    /// The carrier's angular frequency in the envelope form; zero for the plain form.
    pub carrier: f64,
}

/// The taps that give a signal's quadrature (its Hilbert transform), from its values an odd number
/// of quarter periods before and after. The weights are those of midpoint interpolation, which is
/// flat to eighth order at the carrier.
const QUADRATURE_TAPS: [(f64, f64); 4] =
    [(1.0, 1225.0 / 2048.0), (3.0, 245.0 / 2048.0), (5.0, 49.0 / 2048.0), (7.0, 5.0 / 2048.0)];

/// What the real half of the unknowns stands for, and the imaginary half.
const PARTS: [Complex64; 2] = [Complex64::ONE, Complex64::I];

type Vector = [Complex64; 2];

struct Cell {
    mu: f64,
    epsilon: f64,
    /// The conductivity that enters B. In TE it damps V, and is in `inertia`.
    sigma: f64,
    /// 1 / (1 + (alpha + j w) dt / 2)
    inertia: Complex64,
}

/// The finite element time-domain solver: its matrices, their factor, and the current field.
pub struct Newmark {
    polarisation: Polarisation,
    timing: Timing,
    pub space: Space,
    cells: Vec<Cell>,
    constrained: Vec<bool>,
    /// The mass matrix T, the stiffness matrix G, and the damping by conductors and absorbing
    /// walls.
    pub mass: Matrix,
    pub stiffness: Matrix,
    pub damping: Matrix,
    absorption_terms: Vec<(usize, [u32; 2], f64)>,
    skins: Skins,
    factor: Factor,
    currents: Currents,
    driven_points: Vec<DrivenPoint>,
    incident: Option<SampledField<3>>,
    /// P at the nodes: the real parts and then, with a carrier, the imaginary parts.
    p: Vec<f64>,
    v: Vec<Vector>,
    right: Vec<f64>,
    mean_v: Vec<Vector>,
}

impl Newmark {
    pub fn new(
        mesh: &TriMesh,
        space: Space,
        setup: &Setup,
        timing: Timing,
    ) -> Result<Self, SolveError> {
        let polarisation = setup.polarisation;
        let Timing { dt, beta, carrier } = timing;
        let media: Vec<_> =
            setup.materials.iter().map(|m| polarisation.material_as_tm(m)).collect();
        let is_tm = polarisation == Polarisation::Tm;
        let cell = |medium: &Material| {
            let alpha = if is_tm { 0.0 } else { medium.sigma / medium.mu };
            Cell {
                mu: medium.mu,
                epsilon: medium.epsilon,
                sigma: if is_tm { medium.sigma } else { 0.0 },
                inertia: (1.0 + Complex64::new(alpha, carrier) * dt / 2.0).inv(),
            }
        };
        let cells: Vec<_> = media.iter().map(cell).collect();

        let Boundary { constrained, absorption, absorption_terms, driven_points, .. } =
            Boundary::new(mesh, &space, setup);
        let conductors = (0..cells.len()).filter(|&k| cells[k].sigma > 0.0);
        let conduction = space.sum(conductors, |k| media[k].sigma * space.cell_mass(mesh, k));
        let damping = Matrix::sum(&[(1.0, &conduction), (1.0, &absorption)]);
        let driven_places: Vec<_> =
            driven_points.iter().map(|driven_point| driven_point.place.push(0.0)).collect();
        let skins = Skins::new(mesh, &space, setup);
        let mass = if skins.has_any() {
            space.sum(0..cells.len(), |k| media[k].epsilon * skins.mass(mesh, &space, k))
        } else {
            space.mass(mesh, |k| media[k].epsilon)
        };
        let stiffness = space.stiffness(mesh, |k| 1.0 / media[k].mu);

        // The unknown is the mean of P over the step.
        let weight = |k: usize| (cells[k].inertia / 2.0 + 2.0 * (beta - 0.25)) * dt / cells[k].mu;
        let coupling = space.stiffness(mesh, |k| weight(k).re);
        let mut system = Matrix::sum(&[(2.0 / dt, &mass), (1.0, &damping), (1.0, &coupling)])
            .eliminated(&constrained, 1.0);
        if carrier != 0.0 {
            let coupling = space.stiffness(mesh, |k| weight(k).im);
            system = as_real(
                &system,
                &Matrix::sum(&[(carrier, &mass), (1.0, &coupling)]).eliminated(&constrained, 0.0),
            );
        }
        Ok(Self {
            polarisation,
            timing,
            constrained,
            mass,
            stiffness,
            damping,
            absorption_terms,
            skins,
            factor: Factor::new(&system)?,
            currents: setup.currents.clone(),
            driven_points,
            incident: (setup.incident.as_ref())
                .map(|i| i.offset.sample(polarisation.components(), &driven_places)),
            p: vec![0.0; system.rows()],
            right: vec![0.0; system.rows()],
            v: vec![Vector::default(); space.quadrature_points.len()],
            mean_v: vec![Vector::default(); space.quadrature_points.len()],
            cells,
            space,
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
        let space = &self.space;
        let quadrature_points: Vec<_> = space.point_places(mesh).iter().map(|p| p.xy()).collect();
        let p = sample(scalar, &space.places);
        let [vx, vy] = [x, y].map(|component| sample(component, &quadrature_points));

        // The envelope of a wave near the carrier has the imaginary part -(d/dt) / w, and d/dt
        // follows from the curls. Whatever it is, the real field is the same.
        let n = space.count();
        let mut p_rate = vec![0.0; n];
        let mut v_rate = vec![Vector2::zeros(); quadrature_points.len()];
        if self.timing.carrier != 0.0 {
            let span =
                DIFFERENCE_SPAN * (mesh.total_area() / quadrature_points.len() as f64).sqrt();
            let slope = |component, points: &[Vector2<f64>], axis: Vector2<f64>| {
                let at = |by: f64| {
                    sample(component, &points.iter().map(|p| p + axis * by).collect::<Vec<_>>())
                };
                let finite =
                    |(a, b): (f64, f64)| if (a - b).is_finite() { (a - b) / span } else { 0.0 };
                at(span / 2.0).into_iter().zip(at(-span / 2.0)).map(finite).collect::<Vec<_>>()
            };
            let dvy = slope(y, &space.places, Vector2::x());
            let dvx = slope(x, &space.places, Vector2::y());
            let dx = slope(scalar, &quadrature_points, Vector2::x());
            let dy = slope(scalar, &quadrature_points, Vector2::y());
            for k in 0..quadrature_points.len() {
                let medium = self.polarisation.material_as_tm(&materials[space.cell_of(k)]);
                v_rate[k] = Vector2::new(-dy[k], dx[k]) / medium.mu / self.timing.carrier;
                for (i, _) in space.at_point(k) {
                    p_rate[i] = sign * (dvy[i] - dvx[i]) / medium.epsilon / self.timing.carrier;
                }
            }
        }
        let turn = self.rotation(t).conj();
        for i in (0..n).filter(|&i| !self.constrained[i]) {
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
        let n = self.constrained.len();
        self.right.fill(0.0);
        self.mean_v.copy_from_slice(&self.v);
        self.add_sources(t + dt / 2.0);
        for (p, right) in self.p.chunks(n).zip(self.right.chunks_mut(n)) {
            self.mass.add_product(2.0 / dt, p, right);
            if beta != 0.25 {
                self.stiffness.add_product(2.0 * (beta - 0.25) * dt, p, right);
            }
        }
        for (cell, in_cell) in
            self.cells.iter().zip(self.mean_v.chunks_mut(self.space.rule.count()))
        {
            in_cell.iter_mut().for_each(|v| *v = v.map(|v| v * cell.inertia));
        }
        for (right, part) in self.right.chunks_mut(n).zip(PARTS) {
            self.space.add_against_gradients(right, |point| {
                let [x, y] = self.mean_v[point].map(|v| (v * part.conj()).re);
                Vector2::new(-y, x)
            });
        }
        for (i, right) in self.right.iter_mut().enumerate() {
            // The imaginary rows of the system are negated, to make it symmetric.
            *right *= if self.constrained[i % n] {
                0.0
            } else if i < n {
                1.0
            } else {
                -1.0
            };
        }
        self.factor.solve(&mut self.right);

        for (mean_p, part) in self.right.chunks(n).zip(PARTS) {
            self.space.for_each_gradient(mean_p, |point, cell, gradient| {
                let Cell { mu, inertia, .. } = self.cells[cell];
                let push = part * inertia * (dt / 2.0 / mu);
                self.mean_v[point][0] -= push * gradient.y;
                self.mean_v[point][1] += push * gradient.x;
            });
        }
        for (v, mean) in self.v.iter_mut().zip(&self.mean_v) {
            *v = [2.0 * mean[0] - v[0], 2.0 * mean[1] - v[1]];
        }
        self.p.iter_mut().zip(&self.right).for_each(|(p, mean)| *p = 2.0 * mean - *p);
    }

    /// Adds the envelopes of the currents and of the incoming wave at time `t`.
    fn add_sources(&mut self, t: f64) {
        let Timing { dt, carrier, .. } = self.timing;
        let n = self.constrained.len();
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        let turn = self.rotation(t).conj();
        let quarter = std::f64::consts::FRAC_PI_2 / carrier;
        let taps =
            QUADRATURE_TAPS.into_iter().filter(|_| carrier != 0.0).flat_map(|(k, weight)| {
                [-1.0, 1.0].map(|side| (t + side * k * quarter, -side * weight * Complex64::I))
            });
        for (time, weight) in taps.chain([(t, Complex64::ONE)]) {
            let envelope = |value: f64| {
                turn * weight * if time == t || value.is_finite() { value } else { 0.0 }
            };
            self.currents.for_each(time, |k, component, density| {
                let cell = &self.cells[self.space.cell_of(k)];
                match components.iter().position(|&c| c == component) {
                    Some(2) => {
                        let load = envelope(-density * self.space.quadrature_points[k].area);
                        for (node, shape) in self.space.at_point(k) {
                            add_at(&mut self.right, n, node, load * shape.value);
                        }
                    }
                    Some(axis) => {
                        self.mean_v[k][axis] -= envelope(signs[axis] * density * dt / 2.0 / cell.mu)
                    }
                    None => {}
                }
            });
            let waves = self.incident.as_mut().map_or(&[][..], |incident| incident.at(time));
            for (driven_point, &wave) in self.driven_points.iter().zip(waves) {
                let load = envelope(driven_point.drive.dot(&Vector3::from(wave)));
                for &(node, share) in &driven_point.shares {
                    add_at(&mut self.right, n, node as usize, load * share);
                }
            }
        }
    }

    fn rotation(&self, t: f64) -> Complex64 {
        Complex64::cis(self.timing.carrier * t)
    }

    fn envelopes(&self) -> impl Iterator<Item = Complex64> {
        let (real, imaginary) = self.p.split_at(self.constrained.len());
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

    /// |P| at the quadrature points. It is no polynomial, so it cannot be found from its values at
    /// the nodes.
    pub fn envelope_at_quadrature_points(&self) -> Vec<f64> {
        let square = |point: usize| {
            self.p
                .chunks(self.constrained.len())
                .map(|part| self.space.value(part, point).powi(2))
                .sum::<f64>()
        };
        (0..self.v.len()).map(|point| square(point).sqrt()).collect()
    }

    /// The in-plane field at each quadrature point.
    pub fn in_plane(&self, t: f64) -> impl Iterator<Item = Vector2<f64>> {
        let turn = self.rotation(t) * self.polarisation.signs()[0];
        self.v.iter().map(move |v| Vector2::from(v.map(|v| (v * turn).re)))
    }

    pub fn energy(&self, t: f64) -> f64 {
        let weight = |point: usize| {
            self.cells[self.space.cell_of(point)].mu * self.space.quadrature_points[point].area
        };
        let in_plane: f64 =
            self.in_plane(t).enumerate().map(|(point, v)| weight(point) * v.norm_squared()).sum();
        (self.mass.quadratic(&self.scalar(t)) + in_plane) / 2.0
    }

    pub fn constrained(&self) -> &[bool] {
        &self.constrained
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
        let (diagonal, other, sign) = if i < n { (0, n, 1.0) } else { (n, 0, -1.0) };
        row.extend(a.row(i % n).map(|(j, value)| ((diagonal + j) as u32, sign * value)));
        row.extend(b.row(i % n).map(|(j, value)| ((other + j) as u32, -value)));
    })
}
