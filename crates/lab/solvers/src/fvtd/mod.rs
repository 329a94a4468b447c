//! Finite volumes in the time domain (FVTD), on line segments, triangles and tetrahedra: the adapter for
//! `curlscope_fvtd`. See LeVeque, *Finite Volume Methods for Hyperbolic Problems* (2002).

mod inspect;
mod notes;
mod on_a_line;
mod profile;
mod solver;
mod stencil;
mod suspects;
mod update;
mod user_defined;
mod volumes;

use crate::line;
use std::rc::Rc;

use curlscope_fvtd as kernel;
use curlscope_fvtd::Scheme;
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{
    Dimension, Fix, Flux, LabError, Limiter, MethodSpec, Result, Scene, Weights, edit,
};
use curlscope_stepping::{Stepper, Stepping};
use nalgebra::Vector2;

use self::solver::VolumeSolver;
use self::volumes::LinearVolumes;
use super::explicit;
use super::user_defined::tableau;
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::Support;
use crate::update::{SchemeTable, UpdateOperator};
use crate::user_defined::SchemeDefects;
use crate::working::TimeLine;

pub struct FiniteVolumes {
    pub spec: MethodSpec,
}

/// The kernel's scheme for a scene's settings. [`Method::check`] has rejected a custom flux that does not parse.
fn scheme(spec: &MethodSpec) -> Scheme {
    let of_flux = match spec.flux {
        Flux::Godunov => kernel::Flux::Godunov.into(),
        Flux::Muscl => kernel::Flux::Muscl.into(),
        Flux::Centred => kernel::Flux::Centred.into(),
        Flux::TrulyUpwind => kernel::Flux::TrulyUpwind.into(),
        Flux::Geometric => kernel::Flux::Geometric.into(),
        Flux::Custom => Scheme {
            user_defined: user_defined::compiled(spec).ok().flatten(),
            ..kernel::Flux::Custom.into()
        },
    };
    Scheme {
        limiter: match spec.limiter {
            Limiter::None => kernel::Limiter::None,
            Limiter::BarthJespersen => kernel::Limiter::BarthJespersen,
        },
        weights: match spec.weights {
            Weights::Linear => kernel::Weights::Linear,
            Weights::Distance => kernel::Weights::Distance,
        },
        ..of_flux
    }
}

fn stepper(spec: &MethodSpec) -> Stepper {
    spec.stepper.unwrap_or_default()
}

fn stepping(spec: &MethodSpec) -> Stepping {
    explicit::stepping(spec, Stepper::default())
}

impl Method for FiniteVolumes {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        let all = match polarisation {
            Polarisation::Tm => "Ez and H",
            Polarisation::Te => "Hz and E",
        };
        DofLocations { cells: Some(all), ..DofLocations::default() }
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let error_in_3d =
            LabError::new("method.flux", "a user-defined flux is for triangles, in two dimensions")
                .suggest("Use MUSCL", [edit!(method.flux = Flux::Muscl)]);
        let error_in_1d = LabError::new(
            "method.flux",
            "in one dimension the fluxes are Godunov, centred and MUSCL",
        )
        .suggest("Use MUSCL", [edit!(method.flux = Flux::Muscl)]);
        let support = Support { courant_by_spacing: &[Dimension::One], ..Support::simplices() };
        match self.spec.flux {
            Flux::Godunov | Flux::Muscl | Flux::Centred => support,
            Flux::TrulyUpwind | Flux::Geometric => support.without_1d(error_in_1d),
            Flux::Custom => support.without_1d(error_in_1d).without_3d(error_in_3d),
        }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        let of_flux: &[&str] = match self.spec.flux {
            Flux::Godunov | Flux::Centred => &["flux"],
            Flux::Muscl => &["flux", "limiter"],
            Flux::TrulyUpwind | Flux::Geometric => &["flux", "weights"],
            Flux::Custom => &["flux", "custom", "weights"],
        };
        [of_flux, &["pml"], explicit::settings_used(&self.spec)].concat()
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { time_stepping: true, ..Capabilities::default() }
    }

    fn check(&self) -> Result<()> {
        user_defined::compiled(&self.spec).and(tableau(&self.spec)).map(drop)
    }

    fn defects(&self) -> SchemeDefects {
        let of_flux =
            scheme(&self.spec).user_defined.as_ref().map(user_defined::defects).unwrap_or_default();
        SchemeDefects {
            inconsistent: of_flux
                .inconsistent
                .or(SchemeDefects::of_stepper(&self.spec).inconsistent),
            ..of_flux
        }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        if dimension == Dimension::Three {
            Cost { per_cell: 12.0, max_cells: 200_000.0 }
        } else {
            Cost { per_cell: 1.0, max_cells: 400_000.0 }
        }
    }

    fn order_in_space(&self) -> f64 {
        match self.spec.flux {
            Flux::Godunov | Flux::Centred => 1.0,
            Flux::Muscl | Flux::TrulyUpwind | Flux::Geometric => 2.0,
            Flux::Custom => {
                scheme(&self.spec).user_defined.as_ref().map_or(1.0, user_defined::order)
            }
        }
    }

    /// Each node lies midway between two centres, so their mean is of second order there.
    fn order_on_a_line(&self) -> f64 {
        if self.spec.flux == Flux::Centred { 2.0 } else { self.order_in_space() }
    }

    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect> {
        suspects::in_space(self, study)
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        notes::check(run)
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
                scheme(&self.spec),
                (stepping(&self.spec), dt),
            )?));
        }
        if let Some(flux) = user_defined::compiled(&self.spec)? {
            user_defined::check_materials(&flux, setup)?;
        }
        Ok(Box::new(VolumeSolver::new(domain, setup, &self.spec, dt)?))
    }
}

impl TimeScheme for FiniteVolumes {
    fn order_in_time(&self) -> f64 {
        stepping(&self.spec).order() as f64
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
        suspects::in_time(self)
    }

    /// Warns of a stepper that amplifies undamped waves, paired with a flux that damps too little.
    fn unconditional_instability(&self) -> Option<Note> {
        let flux = self.spec.flux;
        let stepper = stepper(&self.spec);
        match stepping(&self.spec).growth_of_long_waves() {
            Some(_) if scheme(&self.spec).is_centred() => {
                let text = format!(
                    "The centred flux with {} is unstable: the stepper amplifies every wave, and the flux damps none.",
                    stepper.name()
                );
                Some(
                    Note::warning(text)
                        .suggest("Use leapfrog", [edit!(method.stepper = Stepper::Leapfrog)]),
                )
            }
            Some(2) if self.order_in_space() > 1.0 => {
                let text = format!(
                    "The {} flux with {} is unstable: the stepper amplifies smooth waves faster than the flux damps them.",
                    flux.name(),
                    stepper.name()
                );
                Some(
                    Note::warning(text).suggest(
                        "Use Lax-Wendroff",
                        [edit!(method.stepper = Stepper::LaxWendroff)],
                    ),
                )
            }
            _ => None,
        }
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
        UpdateOperator::Explicit {
            stepping: stepping(&self.spec).into(),
            linear: LinearVolumes::maker(scheme(&self.spec)),
        }
    }

    fn nonlinear_parts(&self) -> Option<&'static str> {
        (self.spec.flux == Flux::Muscl && self.spec.limiter != Limiter::None)
            .then_some("The limiter")
    }

    fn time_line(&self, polarisation: Polarisation) -> TimeLine {
        explicit::time_line(&stepping(&self.spec), polarisation)
    }

    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        if domain.is_1d() {
            return Ok(line::dof_places(domain, 0.0).iter().map(|place| place.xy()).collect());
        }
        Ok(domain
            .triangles()?
            .mesh()
            .centres()
            .into_iter()
            .flat_map(|centre| [centre; 3])
            .collect())
    }

    fn scheme_table(&self, dimension: Dimension) -> Option<SchemeTable> {
        let operator = |flux| {
            let method = Self { spec: MethodSpec { flux, ..self.spec.clone() } };
            method
                .support()
                .dimensions
                .contains(&dimension)
                .then(|| LinearVolumes::maker(scheme(&method.spec)))
        };
        Some(SchemeTable {
            operators: Flux::ALL.map(operator).into(),
            steppers: Stepper::ALL.map(Stepping::from).into(),
        })
    }
}
