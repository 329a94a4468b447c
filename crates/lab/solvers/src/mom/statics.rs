//! The solver of statics by moments.

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_model::domain::{BoundaryMesh, Domain, Location};
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_model::{Note, Reading};
use curlscope_physics::Component;
use curlscope_scene::si::{ETA_0, MU_0};
use curlscope_scene::{MeshSpec, Quantity, Result, Scene};
use nalgebra::Vector3;
use num_complex::Complex64;

use super::charges::ChargedBodies;
use super::{inspect, shared};
use crate::inspect::Inspection;
use crate::results::{Capacitance, Capacitances, CoupledPair, Line, MatrixPicture};
use crate::solver::{Electrostatics, MomentSolution, Solver};
use crate::working::{NamedMatrix, WorkingFigure};

/// A capacitance's error is estimated from a second mesh. Up to this many elements that one is the finer, as a
/// coarser one would be too crude.
const MAX_ELEMENTS_TO_REFINE: usize = 120;
/// The least ratio between the element counts of the two meshes from which a capacitance's error is estimated.
const MIN_GROWTH: f64 = 1.4;

/// No capacitance is held to be more accurate than this fraction, as the matrix's own integrals are not.
const MIN_UNCERTAINTY: f64 = 1e-5;

pub struct StaticSolver {
    scene: Scene,
    domain: Rc<Domain>,
    bodies: ChargedBodies,
    potentials: Vec<f64>,
    densities: Vec<f64>,
    condition: OnceCell<f64>,
    fields: OnceCell<Fields>,
    /// The solution on a second mesh, and the factor that turns the difference in capacitance into an error estimate.
    other_mesh: OnceCell<Option<(ChargedBodies, f64)>>,
}

impl StaticSolver {
    pub fn new(scene: &Scene, domain: Rc<Domain>, progress: &mut dyn FnMut(f64)) -> Result<Self> {
        let bodies = ChargedBodies::new(
            shared::boundary_of(&domain)?,
            shared::testing(&scene.method),
            progress,
        )?;
        let potentials = bodies.potentials()?;
        // In 2D a common potential is that at infinity too, and any charge would be round-off.
        let is_neutral = !bodies.is_grounded_at_infinity()
            && potentials.iter().all(|&potential| potential == potentials[0]);
        Ok(Self {
            densities: if is_neutral {
                vec![0.0; potentials.len()]
            } else {
                bodies.densities(&potentials)
            },
            scene: scene.clone(),
            domain,
            bodies,
            potentials,
            condition: OnceCell::new(),
            fields: OnceCell::new(),
            other_mesh: OnceCell::new(),
        })
    }

    fn drawn(&self) -> Fields {
        let domain = &self.domain;
        if domain.cells.is_embedded() {
            return Fields::new([(
                Component::Charge,
                GridFunction::in_cells(self.densities.clone()),
            )]);
        }
        let found = self.bodies.fields(&self.potentials, &domain.places(Location::Points));
        let potential =
            GridFunction::at_quadrature_points(domain, found.iter().map(|at| at.0).collect());
        Fields::new_2d(
            [Component::Ex, Component::Ey, Component::U],
            potential,
            found.iter().map(|at| at.1.xy()),
        )
        .derived_from_scalar()
    }

    /// At first order or better, the error is no more than the change from a mesh twice as coarse, and no more
    /// than twice the change to one twice as fine.
    fn on_other_mesh(&self) -> Option<(ChargedBodies, f64)> {
        let Self { scene, domain, .. } = self;
        let meshed = |h: f64| {
            let other =
                Scene { mesh: MeshSpec { h: Some(h), ..scene.mesh.clone() }, ..scene.clone() };
            BoundaryMesh::new(&other, &domain.resources, &domain.requirements).ok()
        };
        // A small body has a least number of elements, so a new h need not give a new mesh.
        let growth = |mesh: &BoundaryMesh| mesh.cells.count() as f64 / self.densities.len() as f64;
        let coarser = meshed(2.0 * domain.h).filter(|mesh| {
            self.densities.len() > MAX_ELEMENTS_TO_REFINE && growth(mesh) < 1.0 / MIN_GROWTH
        });
        let finer = || {
            let mut halvings =
                (1..).map_while(|k| meshed(domain.h.min(domain.size()) / 2f64.powi(k)));
            halvings.find(|mesh| growth(mesh) > MIN_GROWTH)
        };
        let (mesh, factor) = coarser.map(|mesh| (mesh, 1.0)).or_else(|| Some((finer()?, 2.0)))?;
        Some((
            ChargedBodies::new(mesh.into(), shared::testing(&scene.method), &mut |_| {}).ok()?,
            factor,
        ))
    }

    /// A capacitance, as `read` finds it, with an estimate of its error.
    fn estimated(&self, read: impl Fn(&ChargedBodies) -> Option<f64>) -> Option<Capacitance> {
        let value = read(&self.bodies)?;
        let other = self.other_mesh.get_or_init(|| self.on_other_mesh()).as_ref();
        let change =
            other.and_then(|(bodies, factor)| Some(factor * (read(bodies)? - value).abs()));
        Some(Capacitance {
            value,
            uncertainty: change.unwrap_or(value.abs()).max(MIN_UNCERTAINTY * value.abs()),
        })
    }
}

impl Solver for StaticSolver {
    fn unknowns(&self) -> usize {
        self.bodies.picture().size
    }

    fn fields(&mut self, _t: f64) -> Fields {
        self.fields.get_or_init(|| self.drawn()).clone()
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspect::element(&self.domain, cell, self, "The surface charge, over ε₀")
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::DenseMatrix]
    }

    fn warning(&self) -> Option<Note> {
        let text =
            "There is no charge, as every conductor is at 0 V. Give one a potential under `walls`.";
        self.potentials
            .iter()
            .all(|&potential| potential == 0.0)
            .then(|| Note::new(text).about("walls"))
    }

    fn as_electrostatics(&self) -> Option<&dyn Electrostatics> {
        Some(self)
    }

    fn as_moments(&self) -> Option<&dyn MomentSolution> {
        Some(self)
    }
}

impl MomentSolution for StaticSolver {
    fn matrix(&self) -> MatrixPicture {
        shared::picture(self.bodies.picture())
    }

    fn condition(&self) -> f64 {
        *self.condition.get_or_init(|| self.bodies.condition())
    }

    fn density(&self, element: usize, _fraction: f64) -> Complex64 {
        self.densities[element].into()
    }

    fn field_at(
        &self,
        wanted: Option<Quantity>,
        p: Vector3<f64>,
    ) -> Option<(Component, Complex64)> {
        let (potential, field) = self.bodies.fields(&self.potentials, &[p]).pop()?;
        let axes = 0..self.domain.dimension().axes();
        let along = axes.into_iter().find(|&axis| wanted == Some(Component::MAXWELL[axis].into()));
        Some(along.map_or((Component::U, potential.into()), |axis| {
            (Component::MAXWELL[axis], field[axis].into())
        }))
    }
}

impl Electrostatics for StaticSolver {
    /// Half the integral of the charge times its potential.
    fn stored_energy(&self) -> f64 {
        let cells = self.domain.elements();
        (0..cells.count())
            .map(|k| self.densities[k] * cells.measure(k) * self.potentials[k])
            .sum::<f64>()
            / 2.0
    }

    fn potential_jump(&self) -> Option<Vector3<f64>> {
        self.bodies.conductors.jump
    }

    fn capacitance(&self) -> Option<Reading<Capacitance>> {
        let reason = match (self.potential_jump(), self.bodies.capacitance()) {
            (Some(at), _) => format!(
                "the electrodes touch at {}, so it is infinite",
                self.domain.describe_point(at)
            ),
            (None, Err(reason)) => reason.into(),
            (None, Ok(_)) => {
                return Some(Reading::Ready {
                    value: self.estimated(|bodies| bodies.capacitance().ok())?,
                });
            }
        };
        Some(Reading::withheld(format!("There is no capacitance to read: {reason}.")))
    }

    fn line(&self) -> Option<Reading<Line>> {
        let Capacitance { value, uncertainty } =
            self.capacitance()?.value().filter(|_| !self.domain.is_3d())?;
        let line = Line {
            impedance: ETA_0 / value,
            effective_epsilon: 1.0,
            inductance: MU_0 / value,
            uncertainty: uncertainty / value,
        };
        Some(Reading::Ready { value: line })
    }

    fn coupled_pair(&self) -> Option<Reading<CoupledPair>> {
        None
    }

    /// In 3D infinity is a further conductor, so two have a matrix already.
    fn capacitances(&self) -> Option<Reading<Capacitances>> {
        let list = &self.bodies.conductors.list;
        if list.len() + usize::from(self.bodies.is_grounded_at_infinity()) < 3
            || self.potential_jump().is_some()
        {
            return None;
        }
        let row = |i: usize| {
            (0..list.len())
                .map(|j| self.estimated(|bodies| bodies.capacitances.get((i, j)).copied()))
                .collect()
        };
        let rows = (0..list.len()).map(row).collect::<Option<_>>()?;
        let names = list.iter().map(|conductor| conductor.name.clone()).collect();
        Some(Reading::Ready { value: Capacitances { names, rows } })
    }
}
