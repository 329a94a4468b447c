//! What one step of a scheme does to each plane wave on its lattice.

use std::collections::HashMap;

use curlscope_model::problem::Problem;
use curlscope_physics::Polarisation;
use curlscope_scene::{Result, Scene};
use curlscope_solvers::TimeScheme;
use curlscope_solvers::solver::unsolved;
use curlscope_solvers::update::{Recurrence, UpdateOperator};
use curlscope_sparse::SolveError;
use nalgebra::{DMatrix, DVector, Vector2};
use num_complex::Complex64;

use super::bloch::{Stencil, UnitCell, Unknown};
use super::{Lattice, eigen};
use crate::stability;

/// Past this many unknowns in a unit, only the outer eigenvalues are sought.
const MAX_DENSE: usize = 130;
/// Growth in a step that round-off alone can explain.
const NO_GROWTH: f64 = 1e-7;
/// The step is shortened by this factor, so that one exactly at the CFL limit counts as stable.
const JUST_SHORT: f64 = 1.0 - 1e-6;

enum Operator {
    /// A first-order system: its L, and the stepper's stability polynomial, which leapfrog lacks.
    /// The rows of L are for the two components of H, and Ez.
    Rates { stencil: Stencil, polynomial: Option<Vec<f64>>, components: Vec<usize> },
    /// A second-order system: its stiffness and mass matrices, for the scalar field at points or for E
    /// along `edges`.
    Pencil {
        stiffness: Stencil,
        mass: Stencil,
        recurrence: Recurrence,
        edges: Vec<Option<Vector2<f64>>>,
    },
}

/// A time step, and the angular frequency of any carrier, in the lattice's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Step {
    pub dt: f64,
    pub carrier: f64,
}

/// A wavevector, bit for bit.
type Key = [u64; 2];

pub struct Scheme {
    pub lattice: Lattice,
    /// The step at Courant number 1.
    pub unit_courant_step: f64,
    /// The unknowns along an edge.
    pub dofs_per_edge: f64,
    operator: Operator,
    /// Eigenvalues that have been found: the physical ones, and whole spectra. Only leapfrog's depend on
    /// the step, and they are for this one.
    physical: HashMap<Key, Option<Complex64>>,
    spectra: HashMap<Key, Vec<Complex64>>,
    found_for: f64,
}

/// ln(1 + w), which keeps its digits when w is small.
fn ln_1p(w: Complex64) -> Complex64 {
    Complex64::new((2.0 * w.re + w.norm_sqr()).ln_1p() / 2.0, w.im.atan2(1.0 + w.re))
}

impl Scheme {
    pub fn new(scene: &Scene, time_scheme: &dyn TimeScheme, is_polynomial: bool) -> Result<Self> {
        let lattice = Lattice::of(scene);
        // A polynomial reaches only the next cell, but a reconstruction reaches several.
        let units = if is_polynomial { 3 } else { 9 };
        // Any other scheme in TE is the dual of that in TM, and has the same dispersion.
        let is_on_edges = scene.polarisation == Polarisation::Te
            && time_scheme.has_edge_dofs_in_te()
            && lattice != Lattice::Squares;
        let polarisation = if is_on_edges { Polarisation::Te } else { Polarisation::Tm };
        let patch = lattice.patch(scene, polarisation, units)?;
        let domain = &patch.domain;
        let places = time_scheme.dof_positions(domain)?.into_iter();
        let operator = match time_scheme.update_operator() {
            UpdateOperator::Explicit { stepping, linear } => {
                let mut linear = linear(domain, &Problem::bare(&patch.scene, domain))?;
                let in_cell = linear.size() / domain.cells.count();
                let owner_centre = |i: usize| domain.cells.centre(i / in_cell).xy();
                let unknowns = places.enumerate().map(|(i, place)| Unknown {
                    place,
                    owner_centre: owner_centre(i),
                    component: if lattice == Lattice::Line { 1 + i % 2 } else { i % 3 },
                    edge: None,
                });
                let repeats = UnitCell::new(lattice, units, unknowns.collect());
                let components =
                    repeats.originals.iter().map(|&i| repeats.unknowns[i].component).collect();
                Operator::Rates {
                    stencil: repeats.stencil(|values| linear.apply(values)),
                    polynomial: stepping.tableau.map(|tableau| tableau.polynomial()),
                    components,
                }
            }
            UpdateOperator::ThreeLevel(recurrence) => {
                let pencil = stability::pencil(&patch)?;
                let at = |place, edge| Unknown { place, owner_centre: place, component: 0, edge };
                let on_edge = |edge: usize| {
                    let [a, b] = [0, 1]
                        .map(|end| domain.cells.node(domain.cells.facet(edge).nodes[end]).xy());
                    at((a + b) / 2.0, Some(b - a))
                };
                let unknowns = if is_on_edges {
                    (0..domain.cells.facet_count()).map(on_edge).collect()
                } else {
                    places.map(|place| at(place, None)).collect()
                };
                let repeats = UnitCell::new(lattice, units, unknowns);
                Operator::Pencil {
                    stiffness: repeats.stencil(|values| pencil.stiffness.apply(values)),
                    mass: repeats.stencil(|values| pencil.mass.apply(values)),
                    recurrence,
                    edges: repeats.originals.iter().map(|&i| repeats.unknowns[i].edge).collect(),
                }
            }
        };
        Ok(Self {
            lattice,
            unit_courant_step: domain.unit_courant_step(),
            dofs_per_edge: domain.dofs_per_edge(),
            operator,
            physical: HashMap::new(),
            spectra: HashMap::new(),
            found_for: 0.0,
        })
    }

    /// The unknowns in one unit of the lattice.
    pub fn size(&self) -> usize {
        match &self.operator {
            Operator::Rates { stencil, .. } | Operator::Pencil { mass: stencil, .. } => {
                stencil.size
            }
        }
    }

    pub fn has_whole_spectra(&self) -> bool {
        self.size() <= MAX_DENSE
    }

    fn is_leapfrog(&self) -> bool {
        matches!(self.operator, Operator::Rates { polynomial: None, .. })
    }

    fn forget_other_steps(&mut self, dt: f64) {
        if self.is_leapfrog() && self.found_for != dt {
            self.physical.clear();
            self.spectra.clear();
            self.found_for = dt;
        }
    }

    /// L, or M⁻¹ K. For leapfrog it is the change in one whole step, over dt.
    fn matrix(&self, k: Vector2<f64>, dt: f64) -> Result<DMatrix<Complex64>> {
        match &self.operator {
            Operator::Rates { stencil, components, .. } if self.is_leapfrog() => {
                let rates = stencil.at(k);
                let of = |is_electric: bool| {
                    rates.map_with_location(|row, _, value| {
                        value * f64::from((components[row] == 2) == is_electric)
                    })
                };
                // E is stepped with the H that has just been stepped.
                Ok(&rates + (of(true) * of(false)).scale(dt))
            }
            Operator::Rates { stencil, .. } => Ok(stencil.at(k)),
            Operator::Pencil { stiffness, mass, .. } => {
                mass.at(k).lu().solve(&stiffness.at(k)).ok_or(unsolved(SolveError::NotConverged))
            }
        }
    }

    /// The logarithms of the factors that one step gives an eigenvector. For a wave that goes the way of
    /// its wavevector, the first has a negative imaginary part.
    fn logarithms(&self, eigenvalue: Complex64, Step { dt, carrier }: Step) -> Vec<Complex64> {
        match &self.operator {
            Operator::Rates { polynomial, .. } => {
                vec![ln_1p(stability::change(
                    polynomial.as_deref().unwrap_or(&[1.0]),
                    eigenvalue * dt,
                ))]
            }
            // The recurrence is written for s = (g - 1) / (g + 1), which keeps its digits at short steps.
            // A carrier adds j carrier dt / 2 to s wherever the trapezoidal rule has a rate.
            Operator::Pencil { recurrence: Recurrence { after, before }, .. } => {
                let x = eigenvalue.re.max(0.0) * dt * dt;
                let turn = -Complex64::I * carrier * dt / 2.0;
                let excess = (2.0 * (after + before) - 1.0) * x;
                let a = 4.0 + excess;
                let b = (8.0 + excess) * turn + 2.0 * (after - before) * x;
                let c = x + 4.0 * turn * turn;
                let root = (b * b - 4.0 * a * c).sqrt();
                let mut roots = [root, -root].map(|root| (root - b) / (2.0 * a));
                roots.sort_by(|a, b| a.im.total_cmp(&b.im));
                roots.map(|s| ln_1p(2.0 * s / (1.0 - s)) + 2.0 * turn).into()
            }
        }
    }

    /// The logarithm of the factor of the mode that is most like the true wave, if one is like it at all.
    pub fn physical(&mut self, k: Vector2<f64>, step: Step) -> Result<Option<Complex64>> {
        self.forget_other_steps(step.dt);
        let key = k.map(f64::to_bits).into();
        if !self.physical.contains_key(&key) {
            let rate = -Complex64::I * k.norm();
            let (wave, exact): (Vec<f64>, _) = match &self.operator {
                Operator::Rates { components, .. } => {
                    let parts = [k.y / k.norm(), -k.x / k.norm(), 1.0];
                    let exact =
                        if self.is_leapfrog() { rate * (rate * step.dt / 2.0).exp() } else { rate };
                    (components.iter().map(|&component| parts[component]).collect(), exact)
                }
                Operator::Pencil { edges, .. } => {
                    let of_dof = |edge: &Option<Vector2<f64>>| {
                        edge.map_or(1.0, |edge| k.perp(&edge) / k.norm())
                    };
                    (edges.iter().map(of_dof).collect(), -rate * rate)
                }
            };
            // A little to one side, so that the shifted matrix is never singular.
            let near = exact * Complex64::new(1.0, 0.05);
            let wave = DVector::from_vec(wave).map(Complex64::from);
            let found =
                eigen::most_like(&self.matrix(k, step.dt)?, &wave, near).map_err(unsolved)?;
            self.physical.insert(key, found);
        }
        Ok(self.physical[&key].map(|value| self.logarithms(value, step)[0]))
    }

    /// The logarithms of the amplification factors of every mode of a wavevector and of its
    /// opposite. For a large matrix, only the fastest modes are given.
    pub fn spectrum(&mut self, k: Vector2<f64>, step: Step) -> Result<Vec<Complex64>> {
        self.forget_other_steps(step.dt);
        let key = k.map(f64::to_bits).into();
        if !self.spectra.contains_key(&key) {
            let matrix = self.matrix(k, step.dt)?;
            let values =
                if self.has_whole_spectra() { eigen::all(&matrix) } else { eigen::outer(&matrix) };
            self.spectra.insert(key, values.map_err(unsolved)?);
        }
        Ok(self.spectra[&key].iter().flat_map(|&value| self.logarithms(value, step)).collect())
    }

    /// By what share the worst mode of the lattice grows in a step. `None` if none does.
    pub fn growth(&mut self, step: Step) -> Result<Option<f64>> {
        let step = Step { dt: step.dt * JUST_SHORT, ..step };
        // Each has the middles of the zone's sides among its points, and all but the last its corners.
        let parts = match self.size() {
            ..=24 => 12,
            25..=MAX_DENSE => 6,
            _ => 2,
        };
        let mut worst: f64 = 0.0;
        for i in 0..parts {
            for j in 0..=if self.lattice == Lattice::Line { 0 } else { parts / 2 } {
                let k = self.lattice.aliases() * Vector2::new(f64::from(i), f64::from(j))
                    / f64::from(parts);
                worst = self.spectrum(k, step)?.iter().map(|log| log.re).fold(worst, f64::max);
            }
        }
        Ok((worst > NO_GROWTH).then(|| worst.exp_m1()))
    }
}
