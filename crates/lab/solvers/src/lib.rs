//! The methods, as the rest of the lab sees them.
//!
//! Start at [`Method`], which says what a method supports and builds its [`solver::Solver`]. Each
//! method has a folder that implements those traits over its numerical crate; `fetd` is the
//! shortest. `registry.rs` is the one list of them.

mod catalogue;
mod checks;
mod cost;
mod degrees;
mod dg;
mod elements;
mod explicit;
mod facts;
mod fdtd;
mod fetd;
mod fvtd;
mod helmholtz;
pub mod inspect;
mod line;
mod meshing;
mod method;
mod mimetic;
mod modes;
mod mom;
mod one_frequency;
pub mod operator;
mod poisson;
pub mod profile;
mod registry;
pub mod results;
pub mod solver;
mod stages;
pub mod support;
pub mod update;
pub mod user_defined;
pub mod working;

pub use self::catalogue::{Entry, catalogue};
pub use self::checks::{check_domain, check_scene, without_adapting};
pub use self::cost::{Cost, cells_at, coarser, shorter_step, with_mesh_that_fits};
pub use self::facts::{RunFacts, StudyFacts, Suspect};
pub use self::helmholtz::Junction;
pub use self::meshing::{
    build_domain, build_thickened_domain, kind_of, mesh_requirements, replay_distmesh, share_domain,
};
pub use self::method::{BoundaryOrders, Method, TimeScheme};
pub use self::registry::{
    as_solved, capabilities_of, degree_of, describe_method, equation, finer, has_waves,
    in_frequency, in_time, is_frequency_domain, is_time_domain, of, support_of, unused_settings,
    with_degrees,
};
