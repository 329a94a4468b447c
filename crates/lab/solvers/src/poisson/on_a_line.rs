//! Poisson's equation in one dimension: the field between parallel plates.

use std::rc::Rc;

use curlscope_fem::one_d::{LinePoisson, LineSpace};
use curlscope_model::Reading;
use curlscope_model::domain::{BoundaryFacet, Domain};
use curlscope_model::fields::{Errors, Fields, check_finite};
use curlscope_physics::{BoundaryCondition, Component, Field, Formula};
use curlscope_scene::{BoundaryKind, BoundarySpec, Edit, LabError, Result, Scene};
use nalgebra::Vector3;

use super::solver::{MAX_ROUNDING, named_matrices, too_much_contrast};
use crate::elements::rows;
use crate::inspect::{self, Inspection};
use crate::line::{self, elements};
use crate::results::{Capacitance, Capacitances, CoupledPair, Line};
use crate::solver::{Electrostatics, ErrorNorm, Solver};
use crate::working::{ElementProblem, ElementSystem, NamedMatrix, WorkingFigure};

/// The capacitance's uncertainty, as a share of it. With a node on every interface, only round-off is left.
const CAPACITANCE_ROUND_OFF: f64 = 1e-12;

pub struct LineSolver {
    domain: Rc<Domain>,
    solution: LinePoisson,
    constrained: Vec<bool>,
    /// The capacitance of a unit of area, if the two ends are at different potentials.
    capacitance: Option<f64>,
}

/// An end's Dirichlet value. A floating end carries no charge, and so is as good as insulating.
fn potential(scene: &Scene, domain: &Domain, wall: &BoundaryFacet) -> Result<Option<f64>> {
    let (key, at) =
        (format!("walls.{}.potential", wall.key), domain.cells.facet_centre(wall.facet));
    let value = match scene.walls.get(&*wall.key) {
        Some(BoundarySpec::Potential { potential }) => potential.compile(&key)?.at(at, 0.0),
        Some(BoundarySpec::Kind(BoundaryKind::Floating)) => return Ok(None),
        _ => 0.0,
    };
    check_finite(&key, &[value], |_| at, 0.0)?;
    Ok((wall.kind == BoundaryCondition::Pec).then_some(value))
}

impl LineSolver {
    pub fn new(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        let ends = [
            potential(scene, &domain, &domain.walls[0])?,
            potential(scene, &domain, &domain.walls[1])?,
        ];
        if ends == [None; 2] {
            let grounded = Edit::replace_walls(
                scene,
                &[BoundaryKind::Pmc, BoundaryKind::Floating],
                BoundaryKind::Pec,
            );
            return Err(LabError::new("walls", "neither end has a Dirichlet potential, so any constant could be added to the solution").suggest("Hold the walls at 0 V", grounded));
        }
        let space = LineSpace::new(line::nodes(&domain)?, elements::degree(&domain), false);
        let epsilon: Vec<_> = domain.materials.iter().map(|material| material.epsilon).collect();
        let no_charge = Formula::constant(0.0);
        let charge = scene
            .charge
            .as_ref()
            .map_or(Ok(no_charge.clone()), |charge| charge.compile("charge"))?;
        let solve = |charge: &Formula, ends| {
            let solved = LinePoisson::solve(space.clone(), epsilon.clone(), charge, ends)
                .map_err(|_| too_much_contrast(scene, &epsilon))?;
            check_finite("charge", &solved.load, |dof| space.places()[dof] * Vector3::x(), 0.0)?;
            if solved.rounding < MAX_ROUNDING {
                Ok(solved)
            } else {
                Err(too_much_contrast(scene, &epsilon))
            }
        };
        let is_capacitor = matches!(ends, [Some(left), Some(right)] if left != right);
        let at_one_volt =
            is_capacitor.then(|| solve(&no_charge, [Some(0.0), Some(1.0)])).transpose()?;
        let mut constrained = vec![false; space.count()];
        space.ends().into_iter().zip(ends).for_each(|(dof, end)| constrained[dof] = end.is_some());
        Ok(Self {
            solution: solve(&charge, ends)?,
            constrained,
            capacitance: at_one_volt.map(|solved| 2.0 * solved.energy()),
            domain,
        })
    }
}

impl Solver for LineSolver {
    fn unknowns(&self) -> usize {
        self.constrained.iter().filter(|&&is_fixed| !is_fixed).count()
    }

    fn fields(&mut self, _t: f64) -> Fields {
        let space = &self.solution.space;
        let by_cell = space.by_cell(&self.solution.potential);
        elements::fields(
            &self.domain,
            space,
            [Component::U, Component::Ex],
            &by_cell,
            elements::slopes(space, &by_cell, |_| -1.0),
        )
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let LinePoisson { space, stiffness, load, .. } = &self.solution;
        named_matrices(stiffness, load, &elements::dofs(space))
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Assembly]
    }

    fn element_system(&mut self, _t: f64) -> Option<ElementSystem<'_>> {
        let LinePoisson { space, epsilon, potential, element_loads, .. } = &self.solution;
        let stiffness = |cell: usize| vec![space.stiffness(cell, epsilon[cell])];
        let system = elements::system(
            &self.domain,
            (space, &self.constrained, potential.clone()),
            (ElementProblem::Static, &["K"]),
            stiffness,
        );
        Some(ElementSystem { loads: element_loads.clone(), ..system })
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let LinePoisson { space, epsilon, stiffness, .. } = &self.solution;
        inspect::element(
            &self.domain,
            cell,
            &elements::dofs_of(space, cell),
            &[("K", rows(space.stiffness(cell, epsilon[cell])), Some(stiffness))],
        )
    }

    fn as_electrostatics(&self) -> Option<&dyn Electrostatics> {
        Some(self)
    }

    fn as_error_norm(&mut self) -> Option<&mut dyn ErrorNorm> {
        Some(self)
    }
}

impl Electrostatics for LineSolver {
    fn stored_energy(&self) -> f64 {
        self.solution.energy()
    }

    fn potential_jump(&self) -> Option<Vector3<f64>> {
        None
    }

    fn capacitance(&self) -> Option<Reading<Capacitance>> {
        self.capacitance.map(|value| Reading::Ready {
            value: Capacitance { value, uncertainty: CAPACITANCE_ROUND_OFF * value },
        })
    }

    fn line(&self) -> Option<Reading<Line>> {
        None
    }

    fn coupled_pair(&self) -> Option<Reading<CoupledPair>> {
        None
    }

    fn capacitances(&self) -> Option<Reading<Capacitances>> {
        None
    }
}

impl ErrorNorm for LineSolver {
    fn errors(&mut self, exact: &Field, _t: f64) -> Option<Errors> {
        let [l2, h1, norm] = self.solution.errors(exact.get(Component::U)?);
        Some(Errors { h1: Some(h1), ..Errors::from_squares(l2 * l2, norm * norm) })
    }
}
