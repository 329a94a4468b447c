//! Stability and the CFL limit, from eigenvalues: all of them on a coarse mesh, and the outermost
//! on the real one.

mod coarse;
mod explicit;
mod second_order;

use std::rc::Rc;

use curlscope_model::domain::{Domain, Resources};
use curlscope_scene::{Result, Scene, refuse};
use curlscope_solvers as solvers;
use curlscope_solvers::update::UpdateOperator;
use curlscope_solvers::{build_domain, check_domain, check_scene};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use self::explicit::ExplicitStability;
pub(crate) use self::explicit::{change, stable_edge};
use self::second_order::SecondOrderStability;
pub(crate) use self::second_order::pencil;

/// The most cells whose every eigenvalue is found, in two and in 3D.
const MAX_DENSE_CELLS_2D: usize = 100;
const MAX_DENSE_CELLS_3D: usize = 50;
/// The most DOFs whose every eigenvalue is found, for cells that hold polynomials.
const DENSE_UNKNOWNS: f64 = 450.0;
const EDGE_POINTS: u32 = 100;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum CflLimit {
    UpTo { courant: f64 },
    AlwaysStable,
    GrowsSlowly,
    NeverStable,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Eigenvalue {
    pub re: f64,
    pub im: f64,
    /// The factor by which its mode grows in one step.
    pub growth: f64,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Picture {
    /// The eigenvalues of dt L, or else the amplification factors.
    pub points: Vec<Eigenvalue>,
    /// The boundary of the stability region.
    pub edge: Vec<[f64; 2]>,
    pub is_amplification: bool,
    /// Whether the loss through absorbing boundaries is left out.
    pub is_lossless: bool,
    pub cells: usize,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct PairTable {
    /// A row for each flux, and in it a CFL limit for each stepper. It is empty for a flux that has no form in
    /// the scene's dimension.
    pub limits: Vec<Vec<CflLimit>>,
    pub cells: usize,
}

/// A scene and its mesh.
pub(crate) struct Meshed {
    pub scene: Scene,
    pub domain: Rc<Domain>,
}

pub(crate) struct Meshes {
    pub actual: Meshed,
    /// The same scene on a mesh that is coarse enough for every eigenvalue to be found.
    pub coarse: Meshed,
}

/// One scene's stability. Nothing in it depends on the scene's Courant number.
pub trait Stability {
    /// The CFL limit on the scene's own mesh.
    fn cfl_limit(&self) -> Result<CflLimit>;

    fn picture(&self, courant: f64) -> Result<Picture>;

    /// The CFL limit of every flux with every stepper, for a method that has a choice of them.
    fn table(&self) -> Result<Option<PairTable>>;
}

pub fn analyse(scene: &Scene, resources: &Resources) -> Result<Box<dyn Stability>> {
    let method = solvers::of(&scene.method);
    let Some(time_scheme) = method.time_scheme() else {
        return refuse("method.name", "this method has no time step to be stable or not");
    };
    check_scene(scene)?;
    let domain = Rc::new(build_domain(scene, resources)?);
    check_domain(scene, &domain)?;
    let most = match domain.polynomials {
        Some(polynomials) => (DENSE_UNKNOWNS / polynomials.dofs_per_cell).max(4.0) as usize,
        None if domain.is_3d() => MAX_DENSE_CELLS_3D,
        None => MAX_DENSE_CELLS_2D,
    };
    let table = time_scheme.scheme_table(domain.dimension());
    let actual = Meshed { scene: scene.clone(), domain };
    let meshes = Meshes { coarse: actual.coarsened(most)?, actual };
    Ok(match time_scheme.update_operator() {
        UpdateOperator::Explicit { stepping, linear } => {
            Box::new(ExplicitStability::new(meshes, *stepping, linear, table)?)
        }
        UpdateOperator::ThreeLevel(recurrence) => {
            Box::new(SecondOrderStability::new(meshes, recurrence)?)
        }
    })
}

impl Picture {
    /// The picture of some amplification factors, which are stable within the unit circle.
    pub(crate) fn of_factors(factors: Vec<Complex64>, cells: usize) -> Self {
        let edge = (0..=EDGE_POINTS).map(on_unit_circle).map(|z| [z.re, z.im]).collect();
        let points =
            factors.into_iter().map(|z| Eigenvalue { re: z.re, im: z.im, growth: z.norm() });
        Self { points: points.collect(), edge, is_amplification: true, is_lossless: false, cells }
    }
}

/// The kth of the points that go once round in [`EDGE_POINTS`].
fn on_unit_circle(k: impl Into<f64>) -> Complex64 {
    Complex64::cis(k.into() * std::f64::consts::TAU / f64::from(EDGE_POINTS))
}
