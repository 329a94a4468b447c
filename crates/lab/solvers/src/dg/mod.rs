//! Discontinuous Galerkin in the time domain, on line segments and triangles: the adapter for `curlscope_dg`. See
//! Hesthaven and Warburton, *Nodal Discontinuous Galerkin Methods* (2008).

mod inspect;
mod linear;
mod notes;
mod on_a_line;
mod profile;
mod solver;
mod update;

use crate::line::{self, LinearOnLine};
use crate::operator::undriven;
use curlscope_dg::LineGalerkin;
use std::rc::Rc;

use curlscope_dg::Scheme;
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_polynomial::{Basis, MAX_DEGREE, count};
use curlscope_scene::{Dimension, Fix, LabError, MethodName, MethodSpec, Result, Scene, edit};
use curlscope_stepping::{Stepper, Stepping};
use nalgebra::Vector2;

use self::linear::LinearGalerkin;
use self::solver::GalerkinSolver;
use super::{explicit, user_defined};
use crate::cost::Cost;
use crate::degrees::Degrees;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::Support;
use crate::update::UpdateOperator;
use crate::user_defined::SchemeDefects;
use crate::working::TimeLine;

const DEGREES: Degrees =
    Degrees { min: 0, max: MAX_DEGREE, usual: 3, owner: "discontinuous Galerkin" };
const USUAL_STEPPER: Stepper = Stepper::Rk4;

pub struct DiscontinuousGalerkin {
    pub spec: MethodSpec,
}

impl DiscontinuousGalerkin {
    fn scheme(&self) -> Scheme {
        Scheme { degree: DEGREES.of(&self.spec), upwinding: self.spec.upwinding }
    }

    fn stepper(&self) -> Stepper {
        self.spec.stepper.unwrap_or(USUAL_STEPPER)
    }

    fn stepping(&self) -> Stepping {
        explicit::stepping(&self.spec, USUAL_STEPPER)
    }

    fn lagged_damping(&self) -> Suspect {
        Suspect::new(
            self.stepper() == Stepper::Leapfrog && self.spec.upwinding > 0.0,
            "Leapfrog takes an upwind flux's damping at the old time, which is of first order.",
        )
    }
}

impl Method for DiscontinuousGalerkin {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        let all = match polarisation {
            Polarisation::Tm => "Ez and H",
            Polarisation::Te => "Hz and E",
        };
        DofLocations { own_nodes: Some(all), ..DofLocations::default() }
    }

    fn polynomials(&self) -> Option<Polynomials> {
        let degree = self.scheme().degree;
        (degree > 0).then(|| Polynomials {
            degree,
            is_curved: self.spec.curved && degree > 1,
            is_continuous: false,
            dofs_per_edge: (degree + 1) as f64,
            step_divisor: self.scheme().step_divisor(),
            dofs_per_cell: 3.0 * count(degree) as f64,
            dof_ratio: count(degree) as f64 / count(1) as f64,
        })
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let error_in_3d = LabError::new(
            "method.name",
            "discontinuous Galerkin runs in one and two dimensions only",
        )
        .suggest(
            "Use finite volumes",
            [edit!(method.name = MethodName::Fvtd), edit!(method.degree = None)],
        );
        Support { degrees: Some(DEGREES), ..Support::simplices() }.without_3d(error_in_3d)
    }

    fn settings_used(&self) -> Vec<&'static str> {
        [&["upwinding", "curved", "pml"], explicit::settings_used(&self.spec)].concat()
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { time_stepping: true, ..Capabilities::default() }
    }

    fn check(&self) -> Result<()> {
        user_defined::tableau(&self.spec).map(drop)
    }

    fn defects(&self) -> SchemeDefects {
        SchemeDefects::of_stepper(&self.spec)
    }

    fn cost(&self, _: Dimension) -> Cost {
        let nodes = count(self.scheme().degree) as f64;
        Cost { per_cell: nodes * (1.0 + nodes / 10.0), max_cells: 400_000.0 / nodes }
    }

    /// The order is p + 1, or p with the centred flux.
    fn order_in_space(&self) -> f64 {
        let Scheme { degree, upwinding } = self.scheme();
        (if upwinding > 0.0 { degree + 1 } else { degree.max(1) }) as f64
    }

    fn suspects(&self, _: &StudyFacts) -> Vec<Suspect> {
        let Scheme { degree, upwinding } = self.scheme();
        let is_mild = upwinding < 1.0 && (upwinding > 0.0 || degree == 0);
        vec![Suspect::new(is_mild, "With little or no upwinding, the jumps between cells are hardly damped, which costs up to an order.").confirmed_by(edit!(method.upwinding = 1.0))]
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        notes::check(self, run)
    }

    fn time_scheme(&self) -> Option<&dyn TimeScheme> {
        Some(self)
    }

    fn build(
        &self,
        _: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
        _: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        if domain.is_1d() {
            return Ok(Box::new(on_a_line::solver(
                domain,
                setup,
                self.scheme(),
                (self.stepping(), dt),
            )?));
        }
        Ok(Box::new(GalerkinSolver::new(
            domain.triangles()?,
            setup,
            self.scheme(),
            self.stepping(),
            dt,
        )))
    }
}

impl TimeScheme for DiscontinuousGalerkin {
    fn order_in_time(&self) -> f64 {
        self.stepping().order() as f64
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
        vec![self.lagged_damping()]
    }

    fn unconditional_instability(&self) -> Option<Note> {
        let Scheme { degree, upwinding } = self.scheme();
        let why = match self.stepping().growth_of_long_waves() {
            Some(_) if upwinding == 0.0 => "every wave, and without upwinding the flux damps none",
            Some(2) if degree > 0 => "smooth waves faster than the flux damps them",
            _ => return None,
        };
        let text = format!(
            "With {} this scheme is unstable: the stepper amplifies {why}.",
            self.stepper().name()
        );
        Some(Note::warning(text).suggest("Use RK4", [edit!(method.stepper = Stepper::Rk4)]))
    }

    fn unconditionally_stable(&self) -> Option<Fix> {
        None
    }

    fn carrier(&self) -> f64 {
        0.0
    }

    fn has_explicit_pml(&self) -> bool {
        true
    }

    fn update_operator(&self) -> UpdateOperator {
        let scheme = self.scheme();
        UpdateOperator::Explicit {
            stepping: self.stepping().into(),
            linear: Box::new(move |domain, setup| {
                if domain.is_1d() {
                    return Ok(Box::new(LinearOnLine(LineGalerkin::new(
                        line::nodes(domain)?,
                        &undriven(setup),
                        scheme,
                    ))));
                }
                Ok(Box::new(LinearGalerkin::new(&domain.triangles()?, setup, scheme)))
            }),
        }
    }

    fn time_line(&self, polarisation: Polarisation) -> TimeLine {
        explicit::time_line(&self.stepping(), polarisation)
    }

    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        if domain.is_1d() {
            return Ok(line::dof_places(domain, 0.0).iter().map(|place| place.xy()).collect());
        }
        let domain = domain.triangles()?;
        let mesh = domain.mesh();
        let nodes = &Basis::of(self.scheme().degree).nodes;
        let in_cell = |cell: usize| nodes.iter().flat_map(move |&at| [mesh.map(cell).place(at); 3]);
        Ok((0..mesh.cells.len()).flat_map(in_cell).collect())
    }
}
