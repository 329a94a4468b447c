//! A scheme's report card. Every scheme is marked on the same problem: the unit square's lowest mode.

use std::rc::Rc;

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::{Domain, Resources};
use curlscope_scene::{MeshKind, MeshSpec, Result, Scene, ShapeSpec, edit};
use curlscope_solvers as solvers;
use curlscope_solvers::{build_domain, kind_of};
use schemars::JsonSchema;
use serde::Serialize;
use web_time::Instant;

use crate::convergence::{Findings, Refine, Study};
use crate::dispersion::{Dispersion, Point, Scale, Wave};
use crate::report::{Report, Status};
use crate::stability::{self, CflLimit};

const COURANT: f64 = 0.5;
/// A scheme whose CFL limit is low is run at this fraction of the limit. Below `MIN_COURANT` its
/// runs would take too long, and are left out.
const WITHIN_LIMIT: f64 = 0.9;
const MIN_COURANT: f64 = 0.05;
/// The DOF spacing on the coarser of the two meshes.
const DOF_SPACING: f64 = 0.05;
const WAVE: Wave = Wave { cells: 10.0, angle: 0.0 };
/// Steps are timed for this many seconds, which even a browser's clock can resolve. The best of
/// `TIMINGS` tries counts.
const TIMED: f64 = 0.02;
const TIMINGS: usize = 3;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Grades {
    pub is_consistent: bool,
    pub is_conservative: bool,
    pub limit: CflLimit,
    /// The Courant number at which the scheme was graded.
    pub courant: f64,
    /// Whether the CFL limit is so low that the scheme was not run.
    pub is_too_stiff: bool,
    /// The order as the mesh is halved; `order_in_time` is that as the step alone is. Each is null
    /// if a run blew up.
    pub order: Option<f64>,
    pub order_in_time: Option<f64>,
    /// The relative error on the finer mesh.
    pub error: Option<f64>,
    /// The dispersion of a wave along x, at ten cells a wavelength.
    pub wave: Point,
    /// The time to update one cell by one step.
    pub nanoseconds: f64,
}

fn nanoseconds(scene: &Scene, domain: &Rc<Domain>) -> Result<f64> {
    // With no field, even an unstable scheme runs on.
    let mut simulation =
        CheckedSimulation::on(&Scene { mode: None, ..scene.clone() }, domain.clone())?;
    let mut least = f64::INFINITY;
    for _ in 0..TIMINGS {
        let started = Instant::now();
        let mut steps = 0;
        while started.elapsed().as_secs_f64() < TIMED {
            (0..10).for_each(|_| simulation.step());
            steps += 10;
        }
        least = least.min(started.elapsed().as_secs_f64() / f64::from(steps));
    }
    Ok(1e9 * least / domain.cells.count() as f64)
}

/// Grades a scene's method, on the scene's kind of mesh.
pub fn grade(graded: &Scene) -> Result<Grades> {
    let resources = Resources::default();
    let method = solvers::of(&graded.method);
    let h = DOF_SPACING * method.polynomials().map_or(1.0, |polynomials| polynomials.dofs_per_edge);
    let scene = Scene {
        domain: Some(ShapeSpec::Rectangle { min: [0.0; 2], max: [1.0; 2], name: None }),
        mesh: MeshSpec {
            kind: Some(kind_of(graded)).filter(|&kind| kind != MeshKind::File),
            h: Some(h),
            ..MeshSpec::default()
        },
        method: graded.method.clone(),
        mode: Some(vec![1, 1]),
        end_time: Some(1.0),
        ..Scene::default()
    };

    let limit = stability::analyse(&scene, &resources)?.cfl_limit()?;
    let courant = match limit {
        CflLimit::UpTo { courant } => (WITHIN_LIMIT * courant).min(COURANT),
        _ => COURANT,
    };
    let is_too_stiff = courant < MIN_COURANT;
    let scene = scene.edited([edit!(method.courant = courant), edit!(method.dt = None)])?;
    let domain = Rc::new(build_domain(&scene, &resources)?);

    let study = |refine: Refine, values: &[f64]| -> Result<Option<Findings>> {
        if is_too_stiff {
            return Ok(None);
        }
        let mut study = Study::new(&scene, &resources, refine)?.without_causes();
        values.iter().try_for_each(|&value| study.run(value, &mut |_, _| {}))?;
        let findings = study.findings();
        // A relative error over 2 is more than any wave of the right size could have.
        let is_bounded = |report: &Report| {
            report.status == Status::Ok
                && report.error.and_then(|errors| errors.relative).is_some_and(|error| error < 2.0)
        };
        Ok(findings.levels.iter().all(|level| is_bounded(&level.report)).then_some(findings))
    };
    let dt = courant * domain.unit_courant_step();
    let in_space = study(Refine::H, &[h, h / 2.0])?;
    let in_time = study(Refine::Dt, &[dt, dt / 2.0, dt / 4.0])?;

    let flaws = method.defects();
    Ok(Grades {
        is_consistent: flaws.inconsistent.is_none(),
        is_conservative: flaws.unconserved.is_none(),
        limit,
        courant,
        is_too_stiff,
        order: in_space.as_ref().and_then(|findings| findings.order),
        order_in_time: in_time.and_then(|findings| findings.order),
        error: in_space.and_then(|findings| findings.levels.last()?.report.error?.relative),
        wave: Dispersion::new(&scene, Scale::OF_LATTICE)?.point(WAVE)?,
        nanoseconds: nanoseconds(&scene, &domain)?,
    })
}
