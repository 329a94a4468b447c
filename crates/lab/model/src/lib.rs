//! The model of a scene: its geometry, its mesh, and the problem that is posed on it. It knows no
//! method.
//!
//! Read it in the order that it runs. [`geometry::Geometry`] holds the shapes and media.
//! [`domain::Domain`] meshes them to a method's [`requirements::MeshRequirements`], and assigns
//! materials and boundary conditions. [`problem::Problem`] adds the sources, the starting field and
//! any exact solution. [`fields::Fields`] is what a solver gives back.

pub mod domain;
pub mod fidelity;
pub mod fields;
pub mod geometry;
pub mod import;
pub mod medium;
pub mod mesh_kinds;
mod note;
pub mod problem;
mod reading;
pub mod requirements;

pub use note::Note;
pub use reading::Reading;
