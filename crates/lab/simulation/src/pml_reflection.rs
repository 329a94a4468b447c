//! Measures what a PML reflects, against the same run in a domain too large to echo.
//!
//! The reference has the scene's own mesh, and more cells beyond it with no damping, so many that nothing can come
//! back by the end time. The two fields are compared along the PML's inner face. The reflection is their largest
//! difference there, over the largest field of the reference. At one frequency no domain is large enough, so the
//! reference has a far thicker and stronger PML.

use std::rc::Rc;

use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::fields::EvaluationPoint;
use curlscope_physics::Pml;
use curlscope_scene::{MethodSpec, Scene, brief, rounded};
use curlscope_solvers as solvers;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::set_up::set_up;
use crate::time_loop::Simulation;

/// The reference reaches this share of the distance that light goes in the run, and so many DOF spacings more, as
/// a scheme's wavefront is blurred.
const SHARE_OF_RUN: f64 = 0.55;
const SPARE_SPACINGS: f64 = 12.0;
/// At one frequency, the reference's PML is thicker by the domain's size or a wavelength, whichever is less, but by
/// at least this many DOF spacings. Its design reflection is this.
const STEADY_SPACINGS: f64 = 40.0;
const STEADY_REFLECTION: f64 = 1e-14;
/// The reference may take about this many updates of a triangle.
const MAX_WORK: f64 = 1e10;
/// The most points along the PML's face, and the most in a curve against time.
const MAX_POINTS: usize = 2000;
const CURVE_POINTS: u64 = 400;
/// The wave has reached the PML once the field there is this share of the largest anywhere in the run.
const ARRIVED: f64 = 1e-4;
/// No difference shows below round-off.
const LEAST_DECIBELS: f64 = -320.0;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct PmlReflection {
    pub decibels: f64,
    /// The design reflection, in decibels.
    pub design: f64,
    /// For a run in time: the largest field along the PML's face at each time, and the largest echo, in decibels
    /// from the field's peak.
    pub times: Vec<f64>,
    pub field: Vec<f64>,
    pub echo: Vec<f64>,
}

/// The ratio of the echo to the field, and for a run in time the curves of the times, the field and the echo.
type Measured = (f64, [Vec<f64>; 3]);

fn decibels(ratio: f64) -> f64 {
    (20.0 * ratio.log10()).max(LEAST_DECIBELS)
}

/// The centres of the cells beside the PML, thinned out evenly.
fn face(domain: &Domain) -> Vec<Vector3<f64>> {
    let cells = &domain.cells;
    let is_in_pml: Vec<_> = cells.centres().into_iter().map(|p| domain.in_pml(p)).collect();
    let beside: Vec<_> = (0..cells.count())
        .filter(|&cell| !is_in_pml[cell] && cells.neighbours(cell).any(|other| is_in_pml[other]))
        .collect();
    beside
        .iter()
        .step_by(beside.len().div_ceil(MAX_POINTS).max(1))
        .map(|&cell| cells.centre(cell))
        .collect()
}

/// A run, and the points along its PML's face.
struct Watched {
    simulation: Simulation,
    points: Vec<EvaluationPoint>,
}

impl Watched {
    fn new(scene: &Scene, domain: Rc<Domain>, places: &[Vector3<f64>]) -> Result<Self, String> {
        let points = places.iter().map(|&p| EvaluationPoint::new(domain.nearest(p), p)).collect();
        let mut simulation = set_up(scene, domain)
            .map_err(|error| format!("in the larger domain, {}", error.message))?;
        simulation.stop_recording();
        Ok(Self { simulation, points })
    }

    /// The solver's own scalar field at the points, and its peak anywhere.
    fn read(&mut self, t: f64) -> (Vec<f64>, f64) {
        let fields = self.simulation.solver.fields(t);
        let map = &fields.scalar().map;
        (
            self.points.iter().map(|point| map.at(self.simulation.domain(), point)).collect(),
            map.peak(),
        )
    }
}

fn reference_domain(own: &Simulation, pml: Pml) -> Result<Domain, String> {
    let (scene, domain) = (own.scene(), own.domain());
    let spacing = domain.nominal_dof_spacing();
    let margin = match own.problem().signal.filter(|_| !own.is_time_domain()) {
        Some(signal) => signal.wavelength.min(domain.size()).max(STEADY_SPACINGS * spacing),
        None => {
            let fastest = domain
                .materials
                .iter()
                .map(|material| material.index())
                .fold(1.0, f64::min)
                .recip();
            SHARE_OF_RUN * fastest * own.end_time() + SPARE_SPACINGS * spacing
        }
    };
    let too_large = || {
        format!(
            "a domain that cannot echo would reach {} further each way, and be too large. Shorten the run, or coarsen the mesh",
            brief(rounded(margin, 2))
        )
    };
    let mut larger = solvers::build_thickened_domain(scene, &domain.resources, margin)
        .map_err(|_| too_large())?;
    if solvers::of(&scene.method).cost(domain.dimension()).per_cell
        * larger.cells.count() as f64
        * own.total_steps() as f64
        > MAX_WORK
    {
        return Err(too_large());
    }
    let strength =
        if own.is_time_domain() { 0.0 } else { Pml::strength_for(Pml::ORDER, STEADY_REFLECTION) };
    larger.pml = larger.pml.map(|thick| Pml {
        strength,
        order: Pml::ORDER,
        is_designed: false,
        shift: pml.shift,
        ..thick
    });
    Ok(larger)
}

fn at_one_frequency(mut runs: [Watched; 2], period: f64) -> Result<Measured, String> {
    let [own, reference] = runs.each_mut().map(|run| [0.0, period / 4.0].map(|t| run.read(t).0));
    let largest = |value: &dyn Fn(usize, usize) -> f64| {
        (0..own[0].len()).map(|k| value(0, k).hypot(value(1, k))).fold(0.0, f64::max)
    };
    let field = largest(&|part, k| reference[part][k]);
    if field == 0.0 {
        return Err("no wave reaches the PML".into());
    }
    Ok((largest(&|part, k| own[part][k] - reference[part][k]) / field, Default::default()))
}

/// Steps both runs to the end time, and compares them. The error says whether waiting would help.
fn in_time(
    mut runs: [Watched; 2],
    pml: Pml,
    progress: &mut dyn FnMut(u64, u64),
) -> Result<Measured, (String, bool)> {
    let (total, domain) = (runs[0].simulation.total_steps(), runs[0].simulation.domain().clone());
    let stride =
        (domain.nominal_dof_spacing() / 2.0 / runs[0].simulation.dt()).floor().max(1.0) as u64;
    let [mut times, mut fields, mut echoes] = [0; 3].map(|_| Vec::<f64>::new());
    let mut strongest: f64 = 0.0;
    for step in 1..=total {
        runs.iter_mut().for_each(|run| run.simulation.step());
        if runs.iter().any(|run| run.simulation.blow_up().is_some()) {
            return Err(("the run blew up".into(), false));
        } else if !step.is_multiple_of(stride) && step < total {
            continue;
        }
        let t = runs[0].simulation.time();
        let [(own, peak), (reference, _)] = runs.each_mut().map(|run| run.read(t));
        strongest = strongest.max(peak);
        if (times.len() as u64) < (step * CURVE_POINTS).div_ceil(total) {
            times.push(t);
            fields.push(0.0);
            echoes.push(0.0);
        }
        let last = times.len() - 1;
        for (own, reference) in own.into_iter().zip(reference) {
            fields[last] = fields[last].max(reference.abs());
            echoes[last] = echoes[last].max((own - reference).abs());
        }
        progress(step, total);
    }
    let [field, echo] = [&fields, &echoes].map(|values| values.iter().copied().fold(0.0, f64::max));
    if field <= ARRIVED * strongest {
        return Err(("no wave has reached the PML by the end time".into(), true));
    }
    let arrival = fields.iter().position(|&value| value > 0.9 * field).map_or(0.0, |k| times[k]);
    let densest = (0..runs[0].points.len())
        .map(|k| domain.materials[runs[0].points[k].cell])
        .filter(|material| material.sigma == 0.0)
        .map(|material| material.index())
        .fold(1.0, f64::max);
    if arrival + 2.0 * densest * (pml.thickness + domain.nominal_dof_spacing())
        > runs[0].simulation.end_time()
    {
        return Err(("the wave has not had time to cross the PML and come back".into(), true));
    }
    let [fields, echoes] = [fields, echoes]
        .map(|values| values.into_iter().map(|value| decibels(value / field)).collect());
    Ok((echo / field, [times, fields, echoes]))
}

/// Measures the reflection of a simulation's PML, in two runs of its own. `None` if the scene does not ask for that,
/// or has no PML. `progress` is told the steps done and due.
pub fn measure(
    simulation: &Simulation,
    progress: &mut dyn FnMut(u64, u64),
) -> Option<Reading<PmlReflection>> {
    let (scene, domain) = (simulation.scene(), simulation.domain());
    let pml = domain.pml.filter(|_| scene.method.pml.is_some_and(|design| design.measure))?;
    let method = MethodSpec {
        dt: simulation.is_time_domain().then(|| simulation.dt()),
        ..scene.method.clone()
    };
    let alike = Scene {
        method,
        end_time: Some(simulation.end_time()),
        probes: Vec::new(),
        ..scene.clone()
    };
    let places = face(domain);
    let runs = reference_domain(simulation, pml).and_then(|larger| {
        Ok([
            Watched::new(&alike, domain.clone(), &places)?,
            Watched::new(&alike, larger.into(), &places)?,
        ])
    });
    let found = runs.map_err(|reason| (reason, false)).and_then(|runs| {
        match simulation.problem().signal.filter(|_| !simulation.is_time_domain()) {
            Some(signal) => {
                at_one_frequency(runs, signal.wavelength).map_err(|reason| (reason, false))
            }
            None => in_time(runs, pml, progress),
        }
    });
    Some(match found {
        Ok((ratio, [times, field, echo])) => Reading::Ready {
            value: PmlReflection {
                decibels: decibels(ratio),
                design: 20.0 * pml.reflection().log10(),
                times,
                field,
                echo,
            },
        },
        Err((clause, would_waiting_help)) => {
            let reason = format!("There is no reflection of the PML to read: {clause}.");
            if would_waiting_help {
                Reading::Waiting { so_far: None, reason }
            } else {
                Reading::Withheld { reason }
            }
        }
    })
}
