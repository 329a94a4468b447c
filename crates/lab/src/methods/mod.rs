//! Each method has a folder here.

pub mod fetd;
pub mod fvtd;
pub mod mimetic;
pub mod modes;
pub mod poisson;

use std::rc::Rc;

use curlscope_physics::Setup;
use curlscope_scene::{MethodName, Result, Scene};

use crate::domain::Domain;
use crate::solver::AnySolver;

pub fn build(scene: &Scene, domain: Rc<Domain>, setup: &Setup, dt: f64) -> Result<AnySolver> {
    let method = &scene.method;
    Ok(match method.name {
        MethodName::Fvtd => {
            AnySolver::Wave(Box::new(fvtd::solver::FiniteVolumes::new(domain, setup, method, dt)))
        }
        MethodName::Fetd => {
            AnySolver::Wave(Box::new(fetd::solver::FiniteElements::new(domain, setup, method, dt)?))
        }
        MethodName::Mimetic if domain.is_solid() => {
            AnySolver::Wave(Box::new(mimetic::solid::Mimetic::new(domain, setup, method, dt)?))
        }
        MethodName::Mimetic => {
            AnySolver::Wave(Box::new(mimetic::plane::Mimetic::new(domain, setup, method, dt)?))
        }
        MethodName::Poisson => {
            AnySolver::Potential(Box::new(poisson::solver::Poisson::new(scene, domain)?))
        }
        MethodName::Modes => {
            AnySolver::Resonance(Box::new(modes::solver::Modes::new(scene, domain, setup)?))
        }
    })
}
