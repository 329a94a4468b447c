//! Numbers that look as if they were typed in SI units.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_physics::Envelope;
use curlscope_scene::si::ETA_0;
use curlscope_scene::{Edit, Fix, LabError, Result, Scene, SourceEdit, Unit, brief, edit, rounded};
use curlscope_simulation::{Simulation, step_count};
use curlscope_solvers as solvers;

const EPSILON_0: f64 = 8.854_187_8e-12;
const MU_0: f64 = 1.256_637_06e-6;
/// An end time under this fraction of the step at Courant number 1 looks like seconds: nothing can
/// happen in it.
pub const MIN_END_TIME: f64 = 0.02;
/// A time step of a lower Courant number looks like seconds. One in seconds is too short by 3e8 or
/// more, and no study of the step goes near this.
const MIN_COURANT: f64 = 1e-5;
/// A permittivity looks like F/m if it is a real material's when read so. As a relative value it
/// is under 1e-6.
const PLAUSIBLE_EPSILON: std::ops::Range<f64> = 0.1..1e5;
/// A permeability looks like H/m if it is in this range when read so. As a relative value it is
/// under 3e-4.
const PLAUSIBLE_MU: std::ops::Range<f64> = 0.5..200.0;
/// A wavelength over this many times the domain and the run looks like hertz: the source would
/// hardly change.
const MAX_WAVELENGTH: f64 = 1e4;
/// A pulse of fewer periods looks like seconds, in which radio pulses last microseconds or less.
const MIN_PULSE: f64 = 1e-4;
/// An end time is converted from seconds if it then takes this many steps at Courant number 1.
const PLAUSIBLE_END_TIME: std::ops::Range<f64> = 1.0..1e6;
/// A time step is converted from seconds if its Courant number is then in this range.
const PLAUSIBLE_COURANT: std::ops::Range<f64> = 0.001..1.0;
/// A number is converted from hertz if its wavelength is then this multiple of the domain's size.
const PLAUSIBLE_WAVELENGTH: std::ops::Range<f64> = 1e-3..1e3;
/// A pulse's length is converted from seconds if it is then this many periods.
const PLAUSIBLE_PULSE: std::ops::Range<f64> = 0.1..1e4;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let mut notes: Vec<_> = materials(scene).into_iter().collect();
    if solvers::is_time_domain(scene) {
        let crossing = simulation.domain().unit_courant_step();
        notes.extend(times(scene, crossing));
        notes.extend(pulses(scene));
    }
    if solvers::has_waves(scene) {
        notes.extend(wavelengths(simulation));
        notes.extend(conductivity(scene));
    }
    notes
}

/// One second, in the scene's unit of time. With no unit, lengths are taken as metres.
pub fn second(scene: &Scene) -> f64 {
    1e9 / scene.unit.unwrap_or(Unit::M).nanoseconds()
}

pub fn materials(scene: &Scene) -> Option<Note> {
    let mut edits = Vec::new();
    for (k, region) in scene.regions.iter().enumerate() {
        if PLAUSIBLE_EPSILON.contains(&(region.epsilon / EPSILON_0)) {
            edits.push(edit!(regions[k].epsilon = rounded(region.epsilon / EPSILON_0, 3)));
        }
        if PLAUSIBLE_MU.contains(&(region.mu / MU_0)) {
            edits.push(edit!(regions[k].mu = rounded(region.mu / MU_0, 3)));
        }
    }
    let key = edits.first()?.path().to_owned();
    let (name, unit) = if key.ends_with("mu") { ("Mu", "H/m") } else { ("Epsilon", "F/m") };
    let text = format!(
        "{name} looks like a value in {unit}, but it is relative here: that of vacuum is 1."
    );
    Some(Note::warning(text).about(key).suggest("Use relative values", edits))
}

/// Warns of an end time or a time step that looks like seconds. `crossing` is the time step at
/// Courant number 1.
pub fn times(scene: &Scene, crossing: f64) -> Vec<Note> {
    let note = |set: fn(Option<f64>) -> Edit,
                name: &str,
                value: f64,
                sensible: std::ops::Range<f64>| {
        let converted = rounded(value * second(scene), 4);
        let text = format!(
            "{name}, {}, is far less than a wave takes to cross one cell. Is it in seconds? Time here is in units of length, as c = 1.",
            brief(value)
        );
        let conversion =
            Fix::new(format!("Take it as seconds: {}", brief(converted)), [set(Some(converted))]);
        Note::warning(text)
            .about(set(None).path())
            .suggest_all(sensible.contains(&(converted / crossing)).then_some(conversion))
            .suggest("Use the default", [set(None)])
    };
    let end_time =
        scene.end_time.filter(|&t| t < MIN_END_TIME * crossing && !scene.has_unit_at("end_time"));
    let dt = scene
        .method
        .dt
        .filter(|&dt| dt < MIN_COURANT * crossing && !scene.has_unit_at("method.dt"));
    let end_time =
        end_time.map(|t| note(|t| edit!(end_time = t), "The end time", t, PLAUSIBLE_END_TIME));
    end_time
        .into_iter()
        .chain(
            dt.map(|dt| note(|dt| edit!(method.dt = dt), "The time step", dt, PLAUSIBLE_COURANT)),
        )
        .collect()
}

/// Whether a plain number for a wavelength is so far beyond a problem's length that it must be a frequency.
pub fn looks_like_hertz(wavelength: f64, length: f64) -> bool {
    wavelength > MAX_WAVELENGTH * length
}

/// Whether the wavelength of source `k` has no unit, and looks like hertz beside the domain and the run.
pub fn is_frequency(simulation: &Simulation, k: usize) -> bool {
    let scene = simulation.scene();
    let length = simulation.domain().size().max(simulation.end_time());
    !scene.has_unit_at(&format!("sources.{k}.wavelength"))
        && scene.sources[k]
            .signal()
            .is_some_and(|signal| looks_like_hertz(signal.wavelength, length))
}

fn wavelengths(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let note = |(k, source): (usize, &curlscope_scene::Source)| {
        let value = source
            .signal()
            .filter(|_| !source.is_passive_port())
            .map(|signal| signal.wavelength)
            .filter(|_| is_frequency(simulation, k))?;
        let key = format!("sources.{k}.wavelength");
        let converted = rounded(second(scene) / value, 5);
        let text = format!(
            "The wavelength of source {}, {}, dwarfs {}. Is it a frequency in hertz?",
            k + 1,
            brief(value),
            if scene.has_wires() { "the wires" } else { "the domain and the run" }
        );
        let fix = if PLAUSIBLE_WAVELENGTH.contains(&(converted / simulation.domain().size())) {
            Fix::new(
                format!("Take it as hertz: {}", brief(converted)),
                [Edit::source(k, SourceEdit::Wavelength(converted))],
            )
        } else {
            Fix::new(
                "Use a wavelength that fits",
                [Edit::source(k, SourceEdit::Wavelength(rounded(simulation.domain().size(), 2)))],
            )
        };
        Some(Note::warning(text).about(key).suggest_all([fix]))
    };
    scene.sources.iter().enumerate().filter_map(note).collect()
}

/// Whether a pulse's length, read as periods, is so short that it must have been meant in seconds.
pub fn is_duration(periods: f64) -> bool {
    periods < MIN_PULSE
}

fn pulses(scene: &Scene) -> Vec<Note> {
    let note = |(k, source): (usize, &curlscope_scene::Source)| {
        let signal = source.signal()?;
        let Envelope::Pulse(periods) = signal.envelope else { return None };
        let key = format!("sources.{k}.pulse");
        let converted = rounded(periods * second(scene) / signal.wavelength, 3);
        let text = format!(
            "The pulse of source {} lasts {} periods. Is that in seconds?",
            k + 1,
            brief(periods)
        );
        let fix = if PLAUSIBLE_PULSE.contains(&converted) {
            let label = format!("Take it as seconds: {} periods", brief(converted));
            Fix::new(label, [Edit::source(k, SourceEdit::Pulse(converted))])
        } else {
            Fix::new("Use one period", [Edit::source(k, SourceEdit::Pulse(1.0))])
        };
        is_duration(periods).then(|| Note::warning(text).about(key).suggest_all([fix]))
    };
    scene.sources.iter().enumerate().filter_map(note).collect()
}

/// Says what a conductivity is in S/m. Any value could be meant in either unit, so this is no
/// warning.
fn conductivity(scene: &Scene) -> Option<Note> {
    let metres = scene.unit?.metres();
    let k = scene.regions.iter().position(|region| region.sigma > 0.0)?;
    let sigma = scene.regions[k].sigma;
    let key = format!("regions.{k}.sigma");
    let text = format!(
        "The conductivity is {} S/m, which is {} in the scene's own units.",
        brief(sigma / ETA_0 / metres),
        brief(sigma)
    );
    Some(Note::new(text).about(key))
}

/// Past this many steps, a run that is long only because of a number in SI units is refused.
const MAX_MISTAKEN_STEPS: f64 = 1e6;

/// Refuses a run that a value in SI units has made very long, and offers to convert that value.
pub fn check_step_count(scene: &Scene, domain: &Domain) -> Result<()> {
    let (_, steps) = step_count(scene, domain);
    if steps <= MAX_MISTAKEN_STEPS || !solvers::is_time_domain(scene) {
        return Ok(());
    }
    let Some(Note { key, text, fixes, .. }) =
        materials(scene).or(times(scene, domain.unit_courant_step()).pop())
    else {
        return Ok(());
    };
    let message = format!("{text} As it stands, the run would take {} steps.", brief(steps));
    Err(LabError::new(key, message).suggest_all(fixes))
}
