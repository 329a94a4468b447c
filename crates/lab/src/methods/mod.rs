//! All that the lab knows of a method is in its folder here. Everything else asks [`Method`].

mod catalogue;
pub(crate) mod degrees;
mod dg;
mod explicit;
mod fetd;
mod fvtd;
mod helmholtz;
mod mimetic;
mod modes;
mod poisson;
pub mod profile;
pub(crate) mod support;
pub mod typed;

use std::rc::Rc;

use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Basis, Fix, MethodName, MethodSpec, Result, Scene, Source, edit};
use nalgebra::Vector2;
use schemars::JsonSchema;
use serde::Serialize;

pub use self::catalogue::{Entry, catalogue};
pub(crate) use self::helmholtz::Junction;
use self::profile::{Homes, Profile};
use self::support::Support;
use self::typed::Flaws;
use crate::Simulation;
use crate::domain::{Domain, Polynomials};
use crate::marching::Marching;
use crate::note::Note;
use crate::solver::AnySolver;
use crate::stability::{self, Meshes, Stability};
use crate::study::{Evidence, Suspect};

/// The method that some settings name, with those settings.
pub(crate) fn of(spec: &MethodSpec) -> Box<dyn Method> {
    let spec = spec.clone();
    match spec.name {
        MethodName::Fvtd => Box::new(fvtd::FiniteVolumes { spec }),
        MethodName::Dg => Box::new(dg::DiscontinuousGalerkin { spec }),
        MethodName::Fetd => Box::new(fetd::FiniteElements { spec }),
        MethodName::Mimetic => Box::new(mimetic::Mimetic { spec }),
        MethodName::Helmholtz => Box::new(helmholtz::Helmholtz::new(spec)),
        MethodName::Poisson => Box::new(poisson::Poisson { spec }),
        MethodName::Modes => Box::new(modes::Modes { spec }),
    }
}

/// Whether the scene's method steps through time.
pub fn is_timed(scene: &Scene) -> bool {
    of(&scene.method).timing().is_some()
}

/// Whether it solves for a wave, in time or at one frequency.
pub fn has_waves(scene: &Scene) -> bool {
    equation(scene) == Equation::Waves
}

pub(crate) fn is_harmonic(scene: &Scene) -> bool {
    has_waves(scene) && !is_timed(scene)
}

/// The scene as its method takes it. A port that only listens does so at the frequency of the rest, and
/// at one frequency every source has always been on.
pub fn as_solved(scene: &Scene) -> Scene {
    let mut solved = scene.clone();
    let driven = scene.drivers().find_map(Source::signal);
    for source in &mut solved.sources {
        let listens = source.only_listens();
        if let Some(signal) = source.signal_mut() {
            signal.is_steady = is_harmonic(scene);
            signal.wavelength =
                driven.filter(|_| listens).map_or(signal.wavelength, |own| own.wavelength);
        }
    }
    solved
}

/// The same problem, for the method that solves it at one frequency.
pub(crate) fn in_frequency(scene: &Scene) -> Result<Scene> {
    let first = Scene { compare: Vec::new(), ..scene.clone() };
    if is_harmonic(scene) {
        return Ok(first);
    }
    let kind = scene.mesh.kind.filter(|_| !Support::of(scene).needs_grid());
    let method = MethodSpec { name: MethodName::Helmholtz, ..MethodSpec::default() };
    first.edited([edit!(method = method), edit!(mesh.kind = kind), edit!(mesh.adapt = None)])
}

/// The change to the nearest method that has a degree.
pub(crate) fn with_degrees(scene: &Scene) -> Option<Fix> {
    match equation(scene) {
        Equation::Waves => {
            Some(Fix::new("Use discontinuous Galerkin", [edit!(method.name = MethodName::Dg)]))
        }
        Equation::Resonances => {
            Some(Fix::new("Use the scalar basis", [edit!(method.basis = Basis::Scalar)]))
        }
        Equation::Potential => None,
    }
}

/// The change to a method that solves the same problem, and estimates its error.
fn with_estimates(scene: &Scene) -> Option<Fix> {
    let scalar = Fix::new("Use the scalar basis", [edit!(method.basis = Basis::Scalar)]);
    (equation(scene) == Equation::Resonances).then_some(scalar)
}

pub(crate) fn equation(scene: &Scene) -> Equation {
    of(&scene.method).equation()
}

/// What a method solves for, which decides the parts of a scene that it reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Equation {
    Waves,
    Potential,
    Resonances,
}

pub(crate) struct Cost {
    /// The work on a cell in one step or solve, as a multiple of an explicit update of a triangle.
    pub per_cell: f64,
    /// The most cells to which a fix may refine the mesh.
    pub most_cells: f64,
}

impl Cost {
    /// A factor of a matrix fills memory long before the cells do, most of all in three dimensions.
    fn with_factor(per_cell: f64, is_solid: bool) -> Self {
        Self { per_cell, most_cells: if is_solid { 20_000.0 } else { 300_000.0 } }
    }
}

pub(crate) trait Method {
    fn profile(&self) -> Profile;

    fn homes(&self, polarisation: Polarisation) -> Homes;

    /// `None` if it holds a single value at each node or in each cell.
    fn polynomials(&self) -> Option<Polynomials>;

    fn equation(&self) -> Equation;

    fn support(&self) -> Support;

    /// Refuses whatever has been typed into its settings, and cannot be read.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// What is wrong with whatever can be.
    fn flaws(&self) -> Flaws {
        Flaws::default()
    }

    fn cost(&self, is_solid: bool) -> Cost;

    /// The order in h, on a smooth problem. It is 0 if nothing says that the scheme converges.
    fn order_in_space(&self) -> f64;

    /// Its own traits that can spoil that order.
    fn suspects(&self, evidence: &Evidence) -> Vec<Suspect>;

    /// What this method, unlike the others, makes a poor job of in a scene.
    fn notes(&self, simulation: &Simulation) -> Vec<Note>;

    /// `None` if it has no time step.
    fn timing(&self) -> Option<&dyn Timing>;

    /// Only for a scene and a domain that it supports.
    fn build(&self, scene: &Scene, domain: Rc<Domain>, setup: &Setup, dt: f64)
    -> Result<AnySolver>;
}

/// What there is to know of a method that steps through time.
pub(crate) trait Timing {
    fn order_in_time(&self) -> f64;

    /// Its own traits that can spoil that order.
    fn suspects_in_time(&self, evidence: &Evidence) -> Vec<Suspect>;

    /// A warning, if these settings amplify waves at any time step.
    fn never_stable(&self) -> Option<Note>;

    /// Settings that are stable at any time step, if it has any.
    fn always_stable(&self) -> Option<Fix>;

    /// The angular frequency that its time step need not follow.
    fn carrier(&self) -> f64;

    /// Whether it steps the matched layer's damping explicitly, so that a longer step needs a thicker layer.
    fn has_explicit_layer(&self) -> bool;

    /// Its stability and its dispersion both follow from this.
    fn marching(&self) -> Marching;

    /// Any part of the scheme that that leaves out.
    fn not_linear(&self) -> Option<&'static str> {
        None
    }

    /// Where each unknown is, on a plane mesh in TM with none held.
    fn places(&self, domain: &Domain) -> Vec<Vector2<f64>>;

    fn stability(&self, meshes: Meshes) -> Result<Box<dyn Stability>> {
        stability::of(self.marching(), meshes)
    }
}
