//! What the command line prints. These keys are public: add to them, and never change one.

use curlscope_simulation::pml_reflection;
use std::collections::BTreeMap;

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Errors;
use curlscope_model::{Note, Reading};
use curlscope_physics::Component;
use curlscope_scene::{MethodName, edit, rounded};
use curlscope_simulation::measure::{far_field, no_transmission, reflection};
use curlscope_simulation::{Simulation, Stop, estimate, moments, probe_phasors, readings};
use curlscope_solvers::results::{Capacitance, Capacitances, Pattern};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use web_time::Instant;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    Unstable,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Energy {
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Seconds {
    pub mesh: f64,
    pub setup: f64,
    pub solve: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct Report {
    pub status: Status,
    /// The method that made these results.
    pub method: MethodName,
    pub nodes: usize,
    pub cells: usize,
    pub unknowns: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dt: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Errors>,
    /// The estimated error, as a share of the field in the weighted H1 seminorm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<f64>,
    /// The effectivity index: the estimate over the true error in the same norm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effectivity: Option<f64>,
    /// How many times the mesh has been adapted. `stopped` says why it was no more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub round: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy: Option<Energy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub div_b: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacitance: Option<f64>,
    /// The characteristic impedance of a line of two conductors, in ohms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub impedance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effective_epsilon: Option<f64>,
    /// The line's inductance, in henries a metre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inductance: Option<f64>,
    /// The impedances of a symmetric pair of lines, in ohms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub odd_impedance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub even_impedance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differential_impedance: Option<f64>,
    /// The capacitance matrix of three or more conductors: the charge on the first name, with the
    /// second at 1 V and the rest at 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacitances: Option<BTreeMap<String, BTreeMap<String, f64>>>,
    /// The capacitance matrix in the order of its conductors, with the ground last.
    #[serde(skip)]
    pub matrix: Option<Capacitances>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavenumbers: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zero_modes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reflection: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transmission: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub far_field: Option<Vec<f64>>,
    /// The condition number of a dense matrix, in 2D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub condition: Option<f64>,
    /// The relative error of the surface current on a conducting cylinder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub current_error: Option<f64>,
    /// The impedance at an antenna's first driven source, as [re, im] in ohms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_impedance: Option<[f64; 2]>,
    /// The input impedance at each voltage source, as [re, im] in ohms, if there are several. A source of 0 V has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_impedances: Option<Vec<Option<[f64; 2]>>>,
    /// An antenna's greatest gain, in dBi.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<Pattern>,
    /// The power that an antenna takes in, and that which its far field carries away, in watts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_power: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radiated_power: Option<f64>,
    /// What the PML reflects, in decibels, if the scene asks for that to be measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pml_reflection: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<ProbeReport>,
    /// Every note and warning, and the reason for each reading that is left out.
    pub notes: Vec<String>,
    pub seconds: Seconds,
    /// The `notes` as values, with their suggested fixes.
    #[serde(skip)]
    pub remarks: Vec<Note>,
    /// The reasons that readings are left out of the report. Each is also in `notes`.
    #[serde(skip)]
    pub reasons: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct ProbeReport {
    /// The component of the field that the probe reads.
    pub component: Component,
    pub value: f64,
    /// The angular frequencies at which the probe's spectrum peaks.
    pub peaks: Vec<f64>,
    /// The probe's phasor as [re, im], for a solve at one frequency.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phasor: Option<[f64; 2]>,
    /// The magnitude of that phasor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub magnitude: Option<f64>,
}

/// Every key that a report may have.
pub fn report_keys() -> Vec<String> {
    let schema = schemars::schema_for!(Report).to_value();
    schema["properties"].as_object().into_iter().flat_map(|keys| keys.keys().cloned()).collect()
}

fn by_name(Capacitances { names, rows }: &Capacitances) -> BTreeMap<String, BTreeMap<String, f64>> {
    let row = |row: &Vec<Capacitance>| {
        names.iter().cloned().zip(row.iter().map(|entry| entry.value)).collect()
    };
    names.iter().cloned().zip(rows.iter().map(row)).collect()
}

/// Runs to the end time, and reports.
pub fn run_to_end(simulation: &mut CheckedSimulation, progress: &mut dyn FnMut(u64)) -> Report {
    let started = Instant::now();
    simulation.run(progress);
    let stepping = started.elapsed().as_secs_f64();
    let fields = simulation.fields();
    let is_time_domain = simulation.is_time_domain();
    // A static method has done its solving by the time it is set up.
    let (setup, solve) = if is_time_domain {
        (simulation.setup_seconds(), stepping)
    } else {
        (0.0, simulation.setup_seconds())
    };
    let error = readings::error(simulation, &fields);
    let estimate = estimate(simulation);
    let capacitance = readings::capacitance(simulation);
    let line = readings::transmission_line(simulation);
    let pair = readings::coupled_pair(simulation);
    let capacitances = readings::capacitances(simulation);
    let reflection = reflection(simulation);
    let far_field = far_field(simulation);
    let antenna = moments::antenna(simulation);
    let echo = pml_reflection::measure(simulation, &mut |_, _| progress(simulation.steps()));
    let traces =
        if simulation.blow_up().is_none() { simulation.monitor().traces() } else { Vec::new() };
    let peaks = |k: usize| {
        traces
            .get(k)
            .map_or(Vec::new(), |trace| trace.peaks.iter().map(|peak| peak.omega).collect())
    };
    let (component, readings) = readings::probes(simulation, &fields);
    let phasors = probe_phasors(simulation);
    let phasor = |k: usize| phasors.get(k).map(|phasor| [phasor.re, phasor.im]);
    let probes = readings
        .into_iter()
        .enumerate()
        .map(|(k, value)| ProbeReport {
            component,
            value,
            peaks: peaks(k),
            phasor: phasor(k),
            magnitude: phasors.get(k).map(|phasor| phasor.norm()),
        })
        .collect();

    let mut remarks = simulation.notes().to_vec();
    remarks.extend(
        simulation.blow_up().or(simulation.gain()).cloned().filter(|note| !remarks.contains(note)),
    );
    remarks.extend(simulation.pml_warning().filter(|note| !remarks.contains(note)));
    let first_reason = remarks.len();
    remarks.extend(why_not(simulation, &error));
    remarks.extend(why_not(simulation, &estimate));
    // A pair is there for its modes, and its lines may well be at two potentials besides the ground's.
    let has_pair = matches!(pair, Some(Reading::Ready { .. }));
    remarks.extend(why_not(simulation, &capacitance).filter(|_| !has_pair));
    remarks.extend(why_not(simulation, &line));
    remarks.extend(why_not(simulation, &pair).filter(|note| !remarks.contains(note)));
    remarks.extend(why_not(simulation, &capacitances));
    remarks.extend(why_not(simulation, &reflection));
    remarks.extend(no_transmission(simulation).map(Note::new));
    remarks.extend(why_not(simulation, &far_field));
    remarks.extend(why_not(simulation, &antenna));
    remarks.extend(why_not(simulation, &echo));
    let reasons = remarks[first_reason..].iter().map(Note::to_string).collect();
    if let Some(from) = traces
        .iter()
        .filter_map(|trace| trace.peaks_from)
        .reduce(f64::max)
        .filter(|_| is_time_domain)
    {
        let until = simulation.scene().describe_time(from);
        remarks.push(Note::new(format!("A probe's spectrum has no peaks yet: it waits until {until}, for whole periods of the steady wave.")));
    }

    let estimate = estimate.and_then(Reading::value);
    let line = line.and_then(Reading::value);
    let pair = pair.and_then(Reading::value);
    let matrix = capacitances.and_then(Reading::value);
    let reflection = reflection.and_then(Reading::value);
    let antenna = antenna.and_then(Reading::value);
    let impedances = antenna.as_ref().map(|antenna| antenna.impedances.clone());
    let radiation = antenna.as_ref().map(|antenna| &antenna.radiation);
    Report {
        status: if simulation.blow_up().is_some() { Status::Unstable } else { Status::Ok },
        method: simulation.scene().method.name,
        nodes: simulation.domain().elements().node_count(),
        cells: simulation.domain().elements().count(),
        unknowns: simulation.unknowns(),
        steps: is_time_domain.then_some(simulation.steps()),
        dt: is_time_domain.then_some(simulation.dt()),
        time: is_time_domain.then(|| simulation.time()),
        error: error.and_then(Reading::value),
        estimate: estimate.map(|estimate| estimate.relative),
        effectivity: estimate.and_then(|estimate| estimate.effectivity),
        round: simulation.round().map(|round| round.number),
        stopped: simulation.round().and_then(|round| round.stop),
        energy: readings::energy(simulation)
            .map(|end| Energy { start: simulation.start_energy(), end }),
        div_b: readings::div_b(simulation),
        capacitance: capacitance.and_then(Reading::value).map(|capacitance| capacitance.value),
        wavenumbers: readings::spectrum(simulation)
            .map(|spectrum| spectrum.resonances.iter().map(|r| r.wavenumber).collect()),
        zero_modes: readings::spectrum(simulation).map(|spectrum| spectrum.zeros),
        impedance: line.map(|line| line.impedance),
        effective_epsilon: line.map(|line| line.effective_epsilon),
        inductance: line.map(|line| line.inductance),
        odd_impedance: pair.map(|pair| pair.odd_impedance),
        even_impedance: pair.map(|pair| pair.even_impedance),
        differential_impedance: pair.map(|pair| pair.differential_impedance),
        capacitances: matrix.as_ref().map(by_name),
        matrix,
        reflection: reflection.map(|reflection| reflection.magnitude),
        transmission: reflection.and_then(|reflection| reflection.transmission),
        far_field: far_field.and_then(Reading::value).map(|far_field| far_field.decibels),
        condition: moments::condition(simulation),
        current_error: moments::current_error(simulation),
        input_impedance: impedances.iter().flatten().find_map(|impedance| *impedance),
        input_impedances: impedances.filter(|all| all.len() > 1),
        gain: radiation.map(|radiation| radiation.gain),
        pattern: radiation.map(|radiation| radiation.pattern.clone()),
        input_power: radiation.map(|radiation| radiation.input_power),
        radiated_power: radiation.map(|radiation| radiation.radiated_power),
        pml_reflection: echo.and_then(Reading::value).map(|echo| echo.decibels),
        probes,
        notes: remarks.iter().map(Note::to_string).collect(),
        seconds: Seconds { mesh: simulation.domain().seconds, setup, solve },
        remarks,
        reasons,
    }
}

fn why_not<T>(simulation: &Simulation, reading: &Option<Reading<T>>) -> Option<Note> {
    let note = Note::new(reading.as_ref()?.reason()?);
    Some(match reading {
        Some(Reading::Waiting { .. }) => {
            let start_up = simulation.problem().signal.map_or(0.0, |signal| signal.start_up());
            let later = rounded(
                2.0 * (simulation.end_time() + start_up) + 4.0 * simulation.domain().size(),
                2,
            );
            note.suggest(
                format!("Run on to {}", simulation.scene().describe_time(later)),
                [edit!(end_time = later)],
            )
        }
        _ => note,
    })
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Quality {
    pub min: f64,
    pub mean: f64,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct MeshReport {
    pub nodes: usize,
    pub cells: usize,
    /// The mesh's length, area or volume.
    pub measure: f64,
    pub quality: Quality,
    pub seconds: f64,
}

impl MeshReport {
    pub fn of(domain: &Domain) -> Self {
        let elements = domain.elements();
        let curlscope_mesh::Quality { min, mean } = elements.quality();
        let nodes = elements.node_count();
        let cells = elements.count();
        Self {
            nodes,
            cells,
            measure: match domain.boundary {
                Some(_) => (0..cells).fold(0.0, |sum, cell| sum + elements.measure(cell)),
                None => domain.measures.iter().sum(),
            },
            quality: Quality { min, mean },
            seconds: domain.seconds,
        }
    }
}
