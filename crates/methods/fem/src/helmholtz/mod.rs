//! The Helmholtz equation, for a wave that varies as exp(j omega t). The code is written for TM; TE
//! runs as its dual.
//!
//! For P = Ez and each basis function w, with rot w = (-dw/dy, dw/dx),
//!
//! ```text
//! int grad P . grad w / mu - omega² epsilon P w  +  j omega oint Y P w  =  int K . rot w / mu - j omega J w
//! ```
//!
//! Conductivity gives the material's own epsilon the imaginary part -sigma / omega. The PML is a
//! complex stretching of x and y, which `stretching.rs` chooses.

mod reduced;
mod stretching;

use curlscope_mesh::TriMesh;
use curlscope_physics::exact::Phasors;
use curlscope_physics::{Material, Pml, Polarisation, Setup};
use curlscope_polynomial::{Samples, Table};
use curlscope_sparse::{ComplexSymmetric, Matrix, Pencil, SolveError};
use nalgebra::{DMatrix, Vector2, Vector3};
use num_complex::Complex64;

pub use self::reduced::{Band, Cavity};
use self::stretching::Stretching;
use crate::boundary::Boundary;
use crate::skin::Skins;
use crate::space::{QuadraturePoint, Space, shapes};

const J: Complex64 = Complex64::I;

/// The steps of inverse iteration in [`Helmholtz::detuning`]. Close to a resonance, which is when
/// the answer matters, one mode dominates after a few.
const DETUNING_ITERATIONS: usize = 5;

/// What a cell's matrix is made of, at any frequency.
enum Integrand {
    Plain { stiffness: DMatrix<f64>, mass: DMatrix<f64> },
    Stretched(Vec<PmlPoint>),
}

/// A quadrature point in the PML.
struct PmlPoint {
    area: f64,
    depth: Vector2<f64>,
    /// Each basis function's gradient and value, as (d/dx, d/dy, value).
    functions: Vec<Vector3<f64>>,
}

struct Cell {
    material: Material,
    integrand: Integrand,
    /// Where each entry of the cell's matrix goes in the global one, a column at a time.
    places: Vec<u32>,
}

/// The frequency-domain solver. It keeps one sparsity pattern, and is factored for each frequency.
pub struct Helmholtz {
    polarisation: Polarisation,
    pub space: Space,
    cells: Vec<Cell>,
    boundary: Boundary,
    skins: Skins,
    stretching: Option<Stretching>,
    pub system: ComplexSymmetric,
    omega: f64,
}

fn pml_points(
    mesh: &TriMesh,
    cell: usize,
    pml: &Pml,
    samples: &Samples,
    table: &Table,
) -> Vec<PmlPoint> {
    let point = |(k, (&at, &weight)): (usize, (&Vector2<f64>, &f64))| {
        let QuadraturePoint { area, inverse_jacobian } =
            QuadraturePoint::new(mesh, cell, at, weight);
        let functions =
            shapes(table, k).map(|shape| (inverse_jacobian * shape.slope).push(shape.value));
        PmlPoint {
            area,
            depth: pml.depth(mesh.map(cell).place(at)),
            functions: functions.collect(),
        }
    };
    samples.rule.points.iter().zip(&samples.rule.weights).enumerate().map(point).collect()
}

impl Helmholtz {
    /// Prepares the problem. It has no frequency until [`Self::tune`] is called.
    pub fn new(mesh: &TriMesh, space: Space, setup: &Setup) -> Result<Self, SolveError> {
        let count = space.basis.count();
        let boundary = Boundary::new(mesh, &space, setup);
        let pattern = space.sum(0..mesh.cells.len(), |_| DMatrix::from_element(count, count, 1.0));
        let system = ComplexSymmetric::new(pattern, boundary.constrained.clone())?;

        let skins = Skins::new(mesh, &space, setup);
        let samples = Samples::of(space.basis.degree);
        let table = space.basis.table(&samples.rule.points);
        let cell = |cell: usize| {
            let nodes = space.nodes_of(cell);
            let place = |k: usize| {
                system.place(nodes[k % count] as usize, nodes[k / count] as usize) as u32
            };
            let integrand = match setup.pml.filter(|pml| pml.contains(mesh.centre(cell))) {
                Some(pml) => Integrand::Stretched(pml_points(mesh, cell, &pml, samples, &table)),
                None => Integrand::Plain {
                    stiffness: space.cell_stiffness(mesh, cell),
                    mass: skins.mass(mesh, &space, cell),
                },
            };
            Cell {
                material: setup.materials[cell],
                integrand,
                places: (0..count * count).map(place).collect(),
            }
        };
        let cells = (0..mesh.cells.len()).map(cell).collect();
        Ok(Self {
            polarisation: setup.polarisation,
            space,
            cells,
            boundary,
            skins,
            stretching: Stretching::new(mesh, setup),
            system,
            omega: 0.0,
        })
    }

    /// A cell's complex epsilon and mu, exchanged in TE.
    fn medium(&self, cell: usize) -> [Complex64; 2] {
        let Material { epsilon, mu, sigma } = self.cells[cell].material;
        let lossy = Complex64::new(epsilon, -sigma / self.omega);
        if self.polarisation == Polarisation::Tm { [lossy, mu.into()] } else { [mu.into(), lossy] }
    }

    fn stretches(&self, depth: Vector2<f64>) -> [Complex64; 2] {
        self.stretching.as_ref().map_or([Complex64::ONE; 2], |stretching| stretching.factors(depth))
    }

    pub fn cell_matrix(&self, cell: usize) -> DMatrix<Complex64> {
        let [epsilon, mu] = self.medium(cell);
        let (on_slopes, on_values) = (mu.inv(), -self.omega * self.omega * epsilon);
        match &self.cells[cell].integrand {
            Integrand::Plain { stiffness, mass } => {
                stiffness.zip_map(mass, |k, m| on_slopes * k + on_values * m)
            }
            Integrand::Stretched(points) => {
                let count = self.space.basis.count();
                let mut block = DMatrix::zeros(count, count);
                for PmlPoint { area, depth, functions } in points {
                    let [sx, sy] = self.stretches(*depth);
                    let [along_x, along_y, plain] =
                        [on_slopes * sy / sx, on_slopes * sx / sy, on_values * sx * sy]
                            .map(|factor| factor * area);
                    for (j, (column, v)) in
                        block.as_mut_slice().chunks_mut(count).zip(functions).enumerate()
                    {
                        let [x, y, z] = [along_x * v.x, along_y * v.y, plain * v.z];
                        for (entry, w) in column.iter_mut().zip(&functions[..=j]) {
                            *entry += x * w.x + y * w.y + z * w.z;
                        }
                    }
                }
                block.fill_lower_triangle_with_upper_triangle();
                block
            }
        }
    }

    /// Assembles and factors the matrix for an angular frequency.
    pub fn tune(&mut self, omega: f64) -> Result<(), SolveError> {
        self.omega = omega;
        self.stretching.iter_mut().for_each(|stretching| stretching.tune(omega));
        self.system.values.fill(Complex64::ZERO);
        for cell in 0..self.cells.len() {
            for (&place, entry) in self.cells[cell].places.iter().zip(&self.cell_matrix(cell)) {
                self.system.values[place as usize] += entry;
            }
        }
        for (i, j, conductance) in self.boundary.absorption.entries() {
            let place = self.system.place(i, j);
            self.system.values[place] += J * omega * conductance;
        }
        self.system.factor()
    }

    /// Solves for a load, with zero at every Dirichlet node.
    pub fn respond(&mut self, load: &[Complex64]) -> Result<Vec<Complex64>, SolveError> {
        self.system.solve(load, vec![Complex64::ZERO; load.len()])
    }

    /// The times whose values give a phasor, each with its weight in it.
    fn phasor_samples(&self) -> [(f64, Complex64); 2] {
        [(0.0, Complex64::ONE), (std::f64::consts::FRAC_PI_2 / self.omega, -J)]
    }

    /// The field of a setup's currents and incoming wave, which must all be steady at the tuned frequency.
    pub fn solve(&mut self, mesh: &TriMesh, setup: &Setup) -> Result<Solved, SolveError> {
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        let space = &self.space;
        let mut load = vec![Complex64::ZERO; space.count()];

        let mut currents = vec![Phasors::default(); space.quadrature_points.len()];
        for (t, weight) in self.phasor_samples() {
            setup.currents.clone().for_each(t, |point, component, density| {
                if let Some(k) = components.iter().position(|&known| known == component) {
                    currents[point][k] += weight * signs[k] * density;
                }
            });
        }
        for (point, &[kx, ky, jz]) in
            currents.iter().enumerate().filter(|(_, current)| **current != Phasors::default())
        {
            let QuadraturePoint { area, inverse_jacobian } = space.quadrature_points[point];
            let [_, mu] = self.medium(space.cell_of(point));
            for (node, shape) in space.at_point(point) {
                let slope = inverse_jacobian * shape.slope;
                load[node] +=
                    area * ((ky * slope.x - kx * slope.y) / mu - J * self.omega * jz * shape.value);
            }
        }

        let mut given = vec![Complex64::ZERO; space.count()];
        if let Some(incident) = &setup.incident {
            let driven_points: Vec<_> = self
                .boundary
                .driven_points
                .iter()
                .map(|driven_point| driven_point.place.push(0.0))
                .collect();
            let nodes: Vec<_> = space.places.iter().map(|place| place.push(0.0)).collect();
            let mut offsets = vec![Complex64::ZERO; nodes.len()];
            for (t, weight) in self.phasor_samples() {
                for (driven_point, &wave) in self
                    .boundary
                    .driven_points
                    .iter()
                    .zip(incident.offset.sample(components, &driven_points).at(t))
                {
                    let drive =
                        J * self.omega * weight * driven_point.drive.dot(&Vector3::from(wave));
                    driven_point
                        .shares
                        .iter()
                        .for_each(|&(node, share)| load[node as usize] += drive * share);
                }
                incident
                    .offset
                    .sample_one(components[2], &nodes)
                    .for_each(t, |node, value| offsets[node] += weight * value);
            }
            self.boundary
                .driven_nodes
                .iter()
                .for_each(|&node| given[node as usize] = offsets[node as usize]);
            if setup.pml.is_some() && self.skins.has_any() {
                self.add_for_skins(mesh, &offsets, &mut load);
            }
        }
        Ok(Solved { scalar: self.system.solve(&load, given)?, currents })
    }

    /// Corrects the load for the reduced mass at a metal surface, which applies to the incident
    /// wave as to the scattered one.
    fn add_for_skins(&self, mesh: &TriMesh, offsets: &[Complex64], load: &mut [Complex64]) {
        let space = &self.space;
        for cell in (0..self.cells.len()).filter(|&cell| self.cells[cell].material.sigma > 0.0) {
            let missing = space.cell_mass(mesh, cell) - self.skins.mass(mesh, space, cell);
            let [epsilon, _] = self.medium(cell);
            for (row, &i) in missing.row_iter().zip(space.nodes_of(cell)) {
                let sum: Complex64 = row
                    .iter()
                    .zip(space.nodes_of(cell))
                    .map(|(mass, &j)| mass * offsets[j as usize])
                    .sum();
                load[i as usize] += self.omega * self.omega * epsilon * sum;
            }
        }
    }

    /// The in-plane field at each quadrature point, from j omega mu H = rot P - K.
    pub fn in_plane(
        &self,
        mesh: &TriMesh,
        solved: &Solved,
        pml: Option<Pml>,
    ) -> Vec<[Complex64; 2]> {
        let space = &self.space;
        let sign = self.polarisation.signs()[0];
        let at_point = |(point, place): (usize, Vector3<f64>)| {
            let mut gradient = [Complex64::ZERO; 2];
            for (node, shape) in space.at_point(point) {
                let slope = space.quadrature_points[point].inverse_jacobian * shape.slope;
                gradient[0] += solved.scalar[node] * slope.x;
                gradient[1] += solved.scalar[node] * slope.y;
            }
            let [sx, sy] =
                self.stretches(pml.map_or(Vector2::zeros(), |pml| pml.depth(place.xy())));
            let [_, mu] = self.medium(space.cell_of(point));
            let [kx, ky, _] = solved.currents[point];
            [-gradient[1] / sy - kx, gradient[0] / sx - ky]
                .map(|curl| sign * curl / (J * self.omega * mu))
        };
        space.point_places(mesh).into_iter().enumerate().map(at_point).collect()
    }

    /// For a closed, lossless cavity: the relative distance from omega² to the nearest resonance.
    /// It is found by inverse iteration, and so is accurate only if it is small.
    pub fn detuning(&mut self, mesh: &TriMesh) -> Result<f64, SolveError> {
        let mass: Matrix = self.space.mass(mesh, |cell| self.medium(cell)[0].re);
        let mut x: Vec<_> = (0..mass.rows()).map(|i| (i as f64).powi(2).sin()).collect();
        let mut gain = 0.0;
        for _ in 0..DETUNING_ITERATIONS {
            let size = mass.quadratic(&x).sqrt();
            let load: Vec<_> =
                mass.apply(&x).into_iter().map(|value| Complex64::from(value / size)).collect();
            x = self.respond(&load)?.iter().map(|value| value.re).collect();
            gain = mass.quadratic(&x).sqrt();
            if gain == 0.0 {
                break;
            }
        }
        Ok(1.0 / gain / (self.omega * self.omega))
    }
}

/// The number of free DOFs: the nodes that are neither Dirichlet nor periodic copies.
pub fn unknowns(mesh: &TriMesh, space: &Space, setup: &Setup) -> usize {
    Boundary::new(mesh, space, setup)
        .constrained
        .iter()
        .filter(|&&constrained| !constrained)
        .count()
}

impl Cavity {
    /// The lossless problem with its openings shut: a PML damps nothing, and an absorbing wall is
    /// Neumann.
    pub fn new(mesh: &TriMesh, space: &Space, setup: &Setup) -> Self {
        let medium = |cell: usize| setup.polarisation.material_as_tm(&setup.materials[cell]);
        let expansion = Matrix::free_basis(&Boundary::new(mesh, space, setup).constrained);
        let pencil = Pencil {
            stiffness: space.stiffness(mesh, |cell| 1.0 / medium(cell).mu).within(&expansion),
            mass: space.mass(mesh, |cell| medium(cell).epsilon).within(&expansion),
        };
        Self { pencil, expansion }
    }
}

pub struct Solved {
    /// The phasor of Ez or Hz at the nodes.
    pub scalar: Vec<Complex64>,
    /// Kx, Ky and Jz at each quadrature point.
    currents: Vec<Phasors>,
}
