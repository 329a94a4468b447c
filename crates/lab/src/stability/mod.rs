//! Stability, from eigenvalues: all of them on a coarse mesh, and the outermost on the real one.

use std::rc::Rc;

use curlscope_fvtd::{Flux, Stepper};
use curlscope_scene::{MeshKind, MethodName, MethodSpec, Result, Scene, WallKind};
use curlscope_sparse::{Factor, eigenvalues};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::Simulation;
use crate::domain::{Domain, Resources, kind_of};
use crate::methods::fvtd::stability::{FluxSpectrum, amplification};
use crate::problem::capability::replace_walls;
use crate::solver::unsolved;

/// The most cells whose every eigenvalue is found, in two and in three dimensions.
const DENSE_CELLS: [usize; 2] = [100, 50];
/// The table of all pairs is worked out on no more cells than this.
const TABLE_CELLS: usize = 4000;
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Limit {
    UpTo { courant: f64 },
    AlwaysStable,
    GrowsSlowly,
    NeverStable,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Picture {
    /// The eigenvalues of dt L, or amplification factors: real part, imaginary part, and the
    /// factor by which that mode grows in one step.
    pub points: Vec<[f64; 3]>,
    /// The edge of the stable region.
    pub edge: Vec<[f64; 2]>,
    pub is_amplification: bool,
    pub cells: usize,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct PairTable {
    /// A row for each flux, and in it a limit for each stepper.
    pub limits: Vec<Vec<Limit>>,
    pub cells: usize,
}

/// A scene on a mesh of at most so many cells: its own domain if that allows, else a plain box.
fn coarsened(
    scene: &Scene,
    own: &Rc<Domain>,
    resources: &Resources,
    most: usize,
) -> Result<(Scene, Rc<Domain>)> {
    let mut scene = scene.with(&replace_walls(scene, &[WallKind::Pml], "absorbing"))?;
    scene = Scene {
        sources: Vec::new(),
        probes: Vec::new(),
        mode: None,
        initial: None,
        exact: None,
        ..scene
    };
    let mut domain =
        if own.layer.is_some() { Rc::new(Domain::new(&scene, resources)?) } else { own.clone() };
    for attempt in 0..8 {
        if domain.cells.count() <= most {
            break;
        }
        let excess =
            (domain.cells.count() as f64 / most as f64).powf(1.0 / domain.cells.dimension() as f64);
        scene.mesh.h = Some(domain.h * excess * 1.05);
        let coarser =
            Domain::new(&scene, resources).ok().filter(|_| attempt != 3 && !scene.mesh.is_file());
        domain = Rc::new(match coarser {
            Some(coarser) => coarser,
            None => {
                let (shape, corner) =
                    if domain.is_solid() { ("box", vec![1; 3]) } else { ("rectangle", vec![1; 2]) };
                let kind = Some(kind_of(&scene)).filter(|&kind| kind != MeshKind::File);
                scene = scene.with(&json!({
                    "domain": { "shape": shape, "min": vec![0; corner.len()], "max": corner }, "regions": [], "sheets": [], "walls": {}, "end_time": null,
                    "mesh": { "kind": kind, "h": if domain.is_solid() { 0.125 } else { 0.04 }, "distortion": scene.mesh.distortion, "amount": scene.mesh.amount },
                }))?;
                Domain::new(&scene, resources)?
            }
        });
    }
    Ok((scene, domain))
}

/// A mode with x = (omega dt)² is multiplied in each step by the roots of a z² + b z + c.
fn quadratic(method: &MethodSpec, x: f64) -> [f64; 3] {
    if method.name == MethodName::Fetd {
        return [1.0 + method.beta * x, (1.0 - 2.0 * method.beta) * x - 2.0, 1.0 + method.beta * x];
    }
    let (a1, a2) = (method.alpha1, method.alpha2);
    [
        1.0 + a1 * a2 * x,
        (a1 * (1.0 - a2) + a2 * (1.0 - a1)) * x - 2.0,
        1.0 + (1.0 - a1) * (1.0 - a2) * x,
    ]
}

/// One scene's stability. Nothing in it depends on the Courant number.
pub struct Stability {
    scene: Scene,
    domain: Rc<Domain>,
    resources: Resources,
    coarse: (Scene, Rc<Domain>),
    /// Of L for finite volumes, and otherwise omega², in units of the step at Courant number 1.
    coarse_values: Vec<Complex64>,
}

impl Stability {
    pub fn new(scene: &Scene, resources: &Resources) -> Result<Self> {
        let domain = Rc::new(Domain::new(scene, resources)?);
        let coarse =
            coarsened(scene, &domain, resources, DENSE_CELLS[usize::from(domain.is_solid())])?;
        let coarse_values = match Simulation::set_up(&coarse.0, coarse.1.clone())?.pencil() {
            Some(pencil) => {
                let (mut mass, scale) =
                    (Factor::new(&pencil.mass).map_err(unsolved)?, coarse.1.unit_step().powi(2));
                eigenvalues(pencil.mass.rows(), |x| {
                    let mut y = pencil.stiffness.apply(x);
                    mass.solve(&mut y);
                    y.into_iter().map(|y| y * scale).collect()
                })
                .map_err(unsolved)?
            }
            None => FluxSpectrum::new(&coarse.0, &coarse.1, scene.method.flux).all()?,
        };
        Ok(Self {
            scene: scene.clone(),
            domain,
            resources: resources.clone(),
            coarse,
            coarse_values,
        })
    }

    /// The estimate for the scene's own mesh.
    pub fn limit(&self) -> Result<Limit> {
        let (scene, method) = (&self.scene, self.scene.method);
        if method.name == MethodName::Fvtd {
            let mut spectrum = FluxSpectrum::new(scene, &self.domain, method.flux);
            return Ok(spectrum.limits(&[method.stepper], &self.coarse_values)?[0]);
        }
        // The roots' product is c / a, and one of them passes -1 when a - b + c changes sign.
        let [a, b, c] = quadratic(&method, 1.0);
        let loss_of_margin = 4.0 - (a - b + c);
        if c > a + 1e-12 {
            return Ok(Limit::NeverStable);
        } else if loss_of_margin < 1e-12 {
            return Ok(Limit::AlwaysStable);
        }
        let mut simulation = Simulation::on(scene, self.domain.clone())?;
        let highest =
            simulation.pencil().map_or(Ok(0.0), |pencil| pencil.highest()).map_err(unsolved)?;
        let courant = (4.0 / loss_of_margin / highest).sqrt() / simulation.domain().unit_step();
        Ok(if courant.is_finite() { Limit::UpTo { courant } } else { Limit::AlwaysStable })
    }

    pub fn picture(&self, courant: f64) -> Result<Picture> {
        let (method, (scene, domain)) = (self.scene.method, &self.coarse);
        let degree = method.stepper.degree().filter(|_| method.name == MethodName::Fvtd);
        let values: Vec<_> = match (method.name, degree) {
            (_, Some(_)) => self.coarse_values.iter().map(|value| value * courant).collect(),
            (MethodName::Fvtd, _) => {
                FluxSpectrum::new(scene, domain, method.flux).leapfrog(courant)?
            }
            _ => {
                let roots = |value: &Complex64| {
                    let [a, b, c] = quadratic(&method, value.re.max(0.0) * courant * courant);
                    [-1.0, 1.0].map(|sign| {
                        (sign * Complex64::from(b * b - 4.0 * a * c).sqrt() - b) / (2.0 * a)
                    })
                };
                self.coarse_values.iter().flat_map(roots).collect()
            }
        };
        let growth = |z: Complex64| degree.map_or(z, |degree| amplification(degree, z)).norm();
        // Follow the root of R(z) = exp(j angle), which goes round the region in `degree` turns.
        let (turns, mut z) = (degree.unwrap_or(1), Complex64::ZERO);
        let edge = (0..=100 * turns).map(|k| {
            let target = Complex64::cis(f64::from(k) * std::f64::consts::TAU / 100.0);
            let newton =
                |z: Complex64, d: u32| z - (amplification(d, z) - target) / amplification(d - 1, z);
            z = degree.map_or(target, |degree| (0..6).fold(z, |z, _| newton(z, degree)));
            [z.re, z.im]
        });
        let points = values.into_iter().map(|z| [z.re, z.im, growth(z)]).collect();
        Ok(Picture {
            points,
            edge: edge.collect(),
            is_amplification: degree.is_none(),
            cells: domain.cells.count(),
        })
    }

    /// Every flux with every stepper.
    pub fn table(&self) -> Result<PairTable> {
        let (scene, domain) = coarsened(&self.scene, &self.domain, &self.resources, TABLE_CELLS)?;
        let row = |flux| {
            let coarse = FluxSpectrum::new(&self.coarse.0, &self.coarse.1, flux).all()?;
            FluxSpectrum::new(&scene, &domain, flux).limits(&Stepper::ALL, &coarse)
        };
        Ok(PairTable {
            limits: Flux::ALL.into_iter().map(row).collect::<Result<_>>()?,
            cells: domain.cells.count(),
        })
    }
}
