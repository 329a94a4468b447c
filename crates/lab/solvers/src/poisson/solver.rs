use crate::working::Dofs;
use std::cell::OnceCell;
use std::collections::HashMap;

use curlscope_fem::Space;
use curlscope_fem::estimate::{Solved, Source};
use curlscope_fem::poisson::{self, Solution};
use curlscope_model::Reading;
use curlscope_model::domain::{BoundaryFacet, TriangleDomain};
use curlscope_model::fields::{Errors, Fields, check_finite};
use curlscope_physics::{BoundaryCondition, Component, Field, Formula};
use curlscope_scene::si::{ETA_0, MU_0};
use curlscope_scene::{
    BoundaryKind, Edit, ErrorKind, Expression, LabError, MeshKind, Result, Scene, brief, edit,
};
use curlscope_sparse::Matrix;
use nalgebra::{DMatrix, Vector3};

use super::conductors::{self, Conductor, MAX_CONDUCTORS};
use super::coupled_pair::{CrossSection, PairMatrix};
use super::electrodes::{DirichletValues, SAME_POTENTIAL, dirichlet_values};
use crate::elements;
use crate::inspect::{self, Inspection};
use crate::results::{Capacitance, Capacitances, CoupledPair, Estimate, Line};
use crate::solver::{Electrostatics, ErrorEstimator, ErrorNorm, Solver};
use crate::working::{ElementProblem, ElementSystem, NamedMatrix, WorkingFigure};

/// The least relative error estimate that means anything, as sums over a large mesh are no more
/// accurate.
const ESTIMATE_FLOOR: f64 = 1e-11;
/// A solution is rejected if round-off may have changed it by this fraction, as readings are shown
/// to about four figures.
pub(super) const MAX_ROUNDING: f64 = 1e-4;
const ONLY_NON_MAGNETIC: &str = "There is no impedance to read: it is found only for materials whose relative permeability is 1.";

pub struct PoissonSolver {
    domain: TriangleDomain,
    space: Space,
    solution: Solution,
    epsilon: Vec<f64>,
    dirichlet_nodes: Vec<Option<f64>>,
    /// A point at which the Dirichlet values jump, if there is one.
    jump: Option<Vector3<f64>>,
    /// The Dirichlet formulas, by their keys in `walls`.
    formulas: HashMap<String, Formula>,
    charge: Formula,
    conductors: Vec<Conductor>,
    /// The conductors' capacitance matrix, if there are more than two or any floats.
    matrix: DMatrix<f64>,
    line: OnceCell<Option<Reading<Line>>>,
    coupled_pair: OnceCell<Option<Reading<CoupledPair>>>,
    errors: OnceCell<curlscope_fem::Errors>,
    estimate: OnceCell<Estimate>,
}

/// The error for a contrast in permittivity that round-off ruins.
pub(super) fn too_much_contrast(scene: &Scene, epsilon: &[f64]) -> LabError {
    let least = epsilon.iter().copied().fold(f64::INFINITY, f64::min);
    let greatest = epsilon.iter().copied().fold(0.0, f64::max);
    // Whichever extreme is further from vacuum is the one that stands for a limit.
    let allowed =
        if greatest * least >= 1.0 { [least, 1e6 * least] } else { [greatest / 1e6, greatest] };
    let regions = scene.regions.iter().enumerate();
    let beyond = regions.filter(|(_, region)| !(allowed[0]..=allowed[1]).contains(&region.epsilon));
    let edits: Vec<_> = beyond
        .map(|(k, region)| edit!(regions[k].epsilon = region.epsilon.clamp(allowed[0], allowed[1])))
        .collect();
    let key = edits.first().map_or("regions", Edit::path).to_owned();
    let message = format!(
        "permittivities that differ by a factor of {} are ruined by round-off. A factor of a million acts the same to six figures",
        brief(greatest / least)
    );
    LabError::of_kind(ErrorKind::Numerical, key, message)
        .suggest("Use a factor of a million", edits)
}

pub(super) fn named_matrices(stiffness: &Matrix, load: &[f64], dofs: &Dofs) -> Vec<NamedMatrix> {
    let column = Matrix::from_rows(load.len(), 1, |i, row| row.push((0, load[i])));
    let of_k = "The stiffness matrix, before the Dirichlet conditions go in.";
    vec![
        NamedMatrix::square("K", of_k, stiffness.clone(), dofs),
        NamedMatrix::vector("F", "The load: each node's share of the charge.", column, dofs),
    ]
}

impl PoissonSolver {
    pub fn new(scene: &Scene, domain: TriangleDomain) -> Result<Self> {
        let mesh = domain.mesh();
        let space = elements::space(&domain);
        let DirichletValues { at_nodes: dirichlet_nodes, jump, formulas } =
            dirichlet_values(scene, &domain, &space)?;
        if let Some(node) = poisson::floating_node(mesh, &dirichlet_nodes) {
            let [x, y] = mesh.nodes[node].map(brief).into();
            let place = if dirichlet_nodes.iter().any(Option::is_some) {
                format!(" of the part at ({x}, {y})")
            } else {
                String::new()
            };
            return Err(LabError::new("walls", format!("no wall{place} has a Dirichlet potential, so any constant could be added to the solution"))
                .suggest("Hold the walls at 0 V", Edit::replace_walls(scene, &[BoundaryKind::Pmc], BoundaryKind::Pec)));
        }
        let charge = scene
            .charge
            .as_ref()
            .map_or(Ok(Formula::constant(0.0)), |charge| charge.compile("charge"))?;
        let epsilon: Vec<_> = domain.materials.iter().map(|material| material.epsilon).collect();
        let has_contrast =
            epsilon.iter().any(|&value| !(1e-6..1e6).contains(&(value / epsilon[0])));
        let conductors = conductors::find(scene, &domain, &space)?;
        let is_wanted = (3..=MAX_CONDUCTORS).contains(&conductors.len())
            || conductors.iter().any(|conductor| conductor.floats);
        let raised: Vec<_> =
            conductors.iter().filter(|_| is_wanted).map(|conductor| &conductor.nodes[..]).collect();
        let mut solution =
            match poisson::solve(mesh, &space, &epsilon, &charge, &dirichlet_nodes, &raised) {
                Ok(solution) if solution.rounding < MAX_ROUNDING => solution,
                Err(error) if !has_contrast => return Err(crate::solver::unsolved(error)),
                _ => return Err(too_much_contrast(scene, &epsilon)),
            };
        check_finite("charge", &solution.load, |node| space.places[node].push(0.0), 0.0).map_err(
            |error| {
                error.suggest("Use a uniform charge", [edit!(charge = Expression::Number(1.0))])
            },
        )?;
        let matrix = if is_wanted {
            poisson::products(&space, &epsilon, &solution.responses)
        } else {
            DMatrix::zeros(0, 0)
        };
        conductors::let_float(scene, &conductors, &matrix, &mut solution)?;
        Ok(Self {
            conductors,
            matrix,
            line: OnceCell::new(),
            coupled_pair: OnceCell::new(),
            space,
            solution,
            epsilon,
            dirichlet_nodes,
            jump,
            formulas,
            charge,
            errors: OnceCell::new(),
            estimate: OnceCell::new(),
            domain,
        })
    }

    fn measured(&self, exact: &Field) -> Option<curlscope_fem::Errors> {
        let exact = exact.get(Component::U)?;
        let Self { domain, space, epsilon, solution, .. } = self;
        Some(*self.errors.get_or_init(|| {
            curlscope_fem::errors(domain.mesh(), space, epsilon, &solution.potential, exact)
        }))
    }

    /// The capacitance, from a potential that has its conductors 1 V apart.
    fn capacitance_of(&self, potential: &[f64], epsilon: &[f64]) -> Capacitance {
        let (mesh, space) = (self.domain.mesh(), &self.space);
        let insulating =
            self.domain.walls.iter().filter(|wall| wall.kind != BoundaryCondition::Pec);
        let mut error = curlscope_fem::energy_error(
            mesh,
            space,
            epsilon,
            potential,
            insulating.map(|wall| wall.facet),
        );
        // At degree 1, chords cost no more than the elements themselves do.
        if !space.is_linear {
            error += curlscope_fem::energy_beyond_chords(mesh, space, epsilon, potential);
        }
        Capacitance {
            value: 2.0 * poisson::energy(space, epsilon, potential),
            uncertainty: 2.0 * error,
        }
    }

    /// Whether every conductor has one potential, and a capacitance that the mesh can tell.
    fn are_conductors_sound(&self) -> bool {
        self.jump.is_none()
            && !self.domain.has_node_off_curve()
            && self.formulas.values().all(|formula| formula.as_constant().is_some())
    }

    fn is_magnetic(&self) -> bool {
        self.domain.materials.iter().any(|material| material.mu != 1.0)
    }

    /// The potential with each of some conductors in turn at 1 V, and the rest at 0.
    fn responses(&self, epsilon: &[f64], raised: &[&[u32]]) -> Option<Vec<Vec<f64>>> {
        let (mesh, no_charge) = (self.domain.mesh(), Formula::constant(0.0));
        let found =
            poisson::solve(mesh, &self.space, epsilon, &no_charge, &self.dirichlet_nodes, raised);
        Some(found.ok()?.responses)
    }

    fn found_coupled_pair(&self) -> Option<Reading<CoupledPair>> {
        let Capacitances { rows, .. } = self.capacitances()?.value()?;
        let is_at_zero = |conductor: &Conductor| {
            !conductor.floats && self.dirichlet_nodes[conductor.nodes[0] as usize] == Some(0.0)
        };
        let section = CrossSection {
            conductors: &self.conductors,
            is_at_zero: self.conductors.iter().map(is_at_zero).collect(),
            rows: &rows,
            has_curves: self.domain.has_curves() || self.domain.mesh_kind == MeshKind::File,
        };
        let lines = section.lines()?;
        if self.is_magnetic() {
            return Some(Reading::withheld(ONLY_NON_MAGNETIC));
        }
        section.impedances(lines, || {
            if let Some(material) = self.domain.filling() {
                return Some(PairMatrix::within(&rows, lines).without_filling(material.epsilon));
            }
            let vacuum = vec![1.0; self.epsilon.len()];
            let responses =
                self.responses(&vacuum, &lines.map(|k| &self.conductors[k].nodes[..]))?;
            Some(PairMatrix {
                own: [0, 1].map(|k| self.capacitance_of(&responses[k], &vacuum)),
                mutual: poisson::products(&self.space, &vacuum, &responses)[(0, 1)],
            })
        })
    }

    /// The transmission line's parameters, from its capacitance as it is filled and with its
    /// dielectrics taken away.
    fn found_line(&self) -> Option<Reading<Line>> {
        let (signal, floating) = conductors::terminal(&self.conductors, &self.dirichlet_nodes)?;
        if !self.are_conductors_sound() {
            return None;
        } else if self.is_magnetic() {
            return Some(Reading::withheld(ONLY_NON_MAGNETIC));
        }
        let raised: Vec<_> = [&signal[..]].into_iter().chain(floating).collect();
        let solved = |epsilon: &[f64]| {
            let responses = self.responses(epsilon, &raised)?;
            let potential = conductors::with_rest_floating(&self.space, epsilon, &responses)?;
            Some(self.capacitance_of(&potential, epsilon))
        };
        let filled =
            self.capacitance().and_then(Reading::value).or_else(|| solved(&self.epsilon))?;
        let empty = match self.domain.filling() {
            Some(material) => filled.value / material.epsilon,
            None => solved(&vec![1.0; self.epsilon.len()])?.value,
        };
        let line = Line {
            impedance: ETA_0 / (filled.value * empty).sqrt(),
            effective_epsilon: filled.value / empty,
            inductance: MU_0 / empty,
            uncertainty: filled.uncertainty / filled.value,
        };
        // Conductors in separate cavities make no line.
        (empty > 1e-9).then_some(Reading::Ready { value: line })
    }

    fn estimated(&self) -> Estimate {
        let mesh = self.domain.mesh();
        // A wall with no formula is at one potential: 0, or whatever it has floated to.
        let walls = || self.domain.walls.iter().filter(|wall| wall.kind == BoundaryCondition::Pec);
        let level = |wall: &BoundaryFacet| {
            Formula::constant(self.solution.potential[mesh.edges[wall.facet].nodes[0] as usize])
        };
        let levels: Vec<_> = walls().map(level).collect();
        let mut dirichlet = vec![None; mesh.edges.len()];
        for (wall, level) in walls().zip(&levels) {
            dirichlet[wall.facet] = Some(self.formulas.get(&*wall.key).unwrap_or(level));
        }
        let solved = Solved {
            mesh,
            space: &self.space,
            field: &self.solution.potential,
            coefficient: &self.epsilon,
            source: Source::Charge(&self.charge),
            dirichlet: &dirichlet,
        };
        elements::estimate(solved, ESTIMATE_FLOOR)
    }
}

impl Solver for PoissonSolver {
    fn unknowns(&self) -> usize {
        self.dirichlet_nodes.iter().filter(|value| value.is_none()).count()
    }

    fn fields(&mut self, _t: f64) -> Fields {
        let u = &self.solution.potential;
        let mut e = Vec::with_capacity(self.space.quadrature_points.len());
        self.space.for_each_gradient(u, |_, _, gradient| e.push(-gradient));
        Fields::new_2d(
            [Component::Ex, Component::Ey, Component::U],
            elements::map(&self.domain, &self.space, u),
            e.into_iter(),
        )
        .derived_from_scalar()
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let Solution { stiffness, load, .. } = &self.solution;
        let dofs = elements::dofs(&self.domain, &self.space);
        named_matrices(stiffness, load, &dofs)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Assembly]
    }

    fn element_system(&mut self, _t: f64) -> Option<ElementSystem<'_>> {
        let Self { domain, space, epsilon, solution, .. } = &*self;
        let count = space.basis.count();
        let mut loads = vec![0.0; count * domain.cells.count()];
        poisson::element_loads(domain.mesh(), space, &self.charge, |cell, k, amount| {
            loads[count * cell + k] += amount
        });
        // A floating conductor's value is the one that it has floated to.
        let floating = self.conductors.iter().filter(|conductor| conductor.floats);
        let fixed = self.dirichlet_nodes.iter().zip(&solution.potential);
        let stiffness =
            |cell: usize| vec![epsilon[cell] * space.cell_stiffness(domain.mesh(), cell)];
        Some(ElementSystem {
            loads,
            dirichlet: fixed.map(|(given, &found)| given.and(Some(found))).collect(),
            floating: floating.flat_map(|conductor| &conductor.nodes).copied().collect(),
            solution: solution.potential.clone(),
            ..elements::system(domain, space, (ElementProblem::Static, &["K"]), stiffness)
        })
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let block = elements::rows(
            self.epsilon[cell] * self.space.cell_stiffness(self.domain.mesh(), cell),
        );
        inspect::element(
            &self.domain,
            cell,
            self.space.nodes_of(cell),
            &[("K", block, Some(&self.solution.stiffness))],
        )
    }

    fn as_electrostatics(&self) -> Option<&dyn Electrostatics> {
        Some(self)
    }

    fn as_error_estimator(&self) -> Option<&dyn ErrorEstimator> {
        Some(self)
    }

    fn as_error_norm(&mut self) -> Option<&mut dyn ErrorNorm> {
        Some(self)
    }
}

impl Electrostatics for PoissonSolver {
    fn stored_energy(&self) -> f64 {
        poisson::energy(&self.space, &self.epsilon, &self.solution.potential)
    }

    fn potential_jump(&self) -> Option<Vector3<f64>> {
        self.jump
    }

    /// C = 2 W / V², with the charge taken away.
    fn capacitance(&self) -> Option<Reading<Capacitance>> {
        let mut dirichlet = self.dirichlet_nodes.clone();
        for floating in self.conductors.iter().filter(|conductor| conductor.floats) {
            floating.nodes.iter().for_each(|&node| dirichlet[node as usize] = None);
        }
        let levels = || dirichlet.iter().flatten().copied();
        let low = levels().fold(f64::MAX, f64::min);
        let high = levels().fold(f64::MIN, f64::max);
        let rounding = (1e-9 * (high - low)).max(SAME_POTENTIAL * low.abs().max(high.abs()));
        if let Some(at) = self.jump {
            return Some(Reading::withheld(format!(
                "There is no capacitance or stored energy to read: the electrodes touch at {}, where the potential jumps, so both are infinite.",
                self.domain.describe_point(at)
            )));
        } else if high - low <= rounding {
            return None;
        } else if levels().any(|level| level - low > rounding && high - level > rounding) {
            let reason =
                "There is no capacitance to read: the walls have more than two potentials.";
            return Some(Reading::withheld(reason));
        }
        if self.domain.has_node_off_curve() {
            return Some(Reading::withheld(
                "There is no capacitance to read: refining has left a wall off its curve, by an amount that is not known.",
            ));
        }
        let Capacitance { value, uncertainty } =
            self.capacitance_of(&self.solution.uncharged, &self.epsilon);
        let square = (high - low).powi(2);
        Some(Reading::Ready {
            value: Capacitance { value: value / square, uncertainty: uncertainty / square },
        })
    }

    fn line(&self) -> Option<Reading<Line>> {
        self.line.get_or_init(|| self.found_line()).clone()
    }

    fn coupled_pair(&self) -> Option<Reading<CoupledPair>> {
        self.coupled_pair.get_or_init(|| self.found_coupled_pair()).clone()
    }

    fn capacitances(&self) -> Option<Reading<Capacitances>> {
        let count = self.conductors.len();
        if count < 3 || !self.are_conductors_sound() {
            return None;
        } else if count > MAX_CONDUCTORS {
            let reason = format!(
                "There is no matrix of capacitances to read: it is found for up to {MAX_CONDUCTORS} conductors."
            );
            return Some(Reading::withheld(reason));
        }
        // Two fields' product is out by at most the product of their errors.
        let error =
            |response: &Vec<f64>| self.capacitance_of(response, &self.epsilon).uncertainty.sqrt();
        let errors: Vec<_> = self.solution.responses.iter().map(error).collect();
        let entry = |i: usize, j: usize| Capacitance {
            value: self.matrix[(i, j)],
            uncertainty: errors[i] * errors[j],
        };
        let value = Capacitances {
            names: self.conductors.iter().map(|conductor| conductor.name.clone()).collect(),
            rows: (0..count).map(|i| (0..count).map(|j| entry(i, j)).collect()).collect(),
        };
        Some(Reading::Ready { value })
    }
}

impl ErrorNorm for PoissonSolver {
    fn errors(&mut self, exact: &Field, _t: f64) -> Option<Errors> {
        let errors = self.measured(exact)?;
        Some(Errors {
            h1: Some(errors.h1),
            ..Errors::from_squares(errors.l2.powi(2), errors.exact.powi(2))
        })
    }
}

impl ErrorEstimator for PoissonSolver {
    fn estimate(&self) -> Option<&Estimate> {
        Some(self.estimate.get_or_init(|| self.estimated()))
    }

    fn true_error(&self, exact: Option<&Field>) -> Option<f64> {
        Some(self.measured(exact?)?.weighted / (2.0 * self.stored_energy()).sqrt())
    }

    fn obstacle(&self) -> Option<String> {
        let place = self.domain.describe_point(self.jump?);
        Some(format!(
            "the potential jumps at {place}, so the error in its gradient is infinite on any mesh"
        ))
    }
}
