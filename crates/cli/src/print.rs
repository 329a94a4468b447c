//! Reports on standard output; progress and messages on standard error.

use std::io::Write;
use std::time::{Duration, Instant};

use curlscope_analysis::report::{MeshReport, Report, Status};
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::{Fix, brief, rounded};
use curlscope_simulation::{Simulation, readings};
use indicatif::{ProgressBar, ProgressStyle};

/// A closed pipe is the reader's choice, and no error of ours.
pub fn out(text: &str) {
    let _ = std::io::stdout().write_all(text.as_bytes());
}

pub fn json(value: &impl serde::Serialize) -> String {
    format!("{:#}\n", serde_json::json!(value))
}

/// Keeps a user's text from steering the terminal.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// In single quotes, unless a shell would leave it alone.
fn for_a_shell(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || "._=+-,/".contains(c)) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', "'\\''"))
    }
}

pub fn remark(kind: &str, text: &str, fixes: &[Fix]) {
    eprintln!("{kind}: {}", plain(text));
    for fix in fixes {
        let flag = |(path, value): (&String, &serde_json::Value)| {
            let change =
                format!("{path}={}", value.as_str().map_or(value.to_string(), String::from));
            format!(" --set {}", for_a_shell(&change))
        };
        eprintln!(
            "  {}:{}",
            plain(&fix.label),
            plain(&fix.values().iter().map(flag).collect::<String>())
        );
    }
}

pub fn note(note: &Note) {
    remark(if note.warning { "warning" } else { "note" }, &note.to_string(), &note.fixes);
}

/// A bar that appears only once a run has proved long.
pub struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
    rounds: u64,
}

impl Progress {
    pub fn new() -> Self {
        Self { started: Instant::now(), bar: None, rounds: 0 }
    }

    fn bar(&mut self, template: impl Fn() -> String) -> Option<&ProgressBar> {
        if self.bar.is_none() && self.started.elapsed() > Duration::from_millis(500) {
            let style =
                ProgressStyle::with_template(&template()).unwrap_or(ProgressStyle::default_bar());
            self.bar = Some(ProgressBar::no_length().with_style(style));
        }
        self.bar.as_ref()
    }

    pub fn update(&mut self, done: u64, total: u64) {
        self.count("steps", done, total);
    }

    pub fn count(&mut self, what: &str, done: u64, total: u64) {
        if let Some(bar) = self.bar(|| format!("{{wide_bar}} {{pos}}/{{len}} {what}, {{eta}} left"))
        {
            bar.set_length(total);
            bar.set_position(done);
        }
    }

    pub fn count_round(&mut self) {
        self.rounds += 1;
        let rounds = self.rounds;
        if let Some(bar) = self.bar(|| "{spinner} adapting: {pos} rounds in {elapsed}".into()) {
            bar.set_position(rounds);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn rows(rows: impl IntoIterator<Item = (String, Option<String>)>) -> String {
    rows.into_iter().filter_map(|(name, value)| Some(format!("{name:<16}{}\n", value?))).collect()
}

pub fn report(simulation: &Simulation, report: &Report) -> String {
    let scene = simulation.scene();
    let unit = simulation.scene().unit.map(|unit| unit.nanoseconds());
    let time =
        |t: f64| brief(t) + &unit.map(|ns| format!(" ({} ns)", brief(t * ns))).unwrap_or_default();
    let frequency = |k: f64| {
        format!("{k:.7}")
            + &unit
                .map(|ns| format!(" ({:.5} GHz)", k / std::f64::consts::TAU / ns))
                .unwrap_or_default()
    };
    let seconds = report.seconds;
    let general = [
        ("scene", Some(plain(&scene.title)).filter(|title| !title.is_empty())),
        ("status", Some(if report.status == Status::Ok { "ok" } else { "unstable" }.into())),
        (
            "mesh",
            Some(format!(
                "{} nodes, {} cells, {} unknowns",
                report.nodes, report.cells, report.unknowns
            )),
        ),
        (
            "steps",
            report.steps.zip(report.dt).map(|(steps, dt)| format!("{steps} of {}", time(dt))),
        ),
        ("time", report.time.map(time)),
        ("error", report.error.map(|error| format!("{:.4e}", error.l2))),
        (
            "relative error",
            report.error.and_then(|error| error.relative).map(|relative| format!("{relative:.4e}")),
        ),
        ("H1 error", report.error.and_then(|error| error.h1).map(|h1| format!("{h1:.4e}"))),
        (
            "estimate",
            report.estimate.map(|estimate| {
                let ratio = report
                    .effectivity
                    .map(|ratio| format!(", {} times the true error", brief(rounded(ratio, 3))));
                format!("{estimate:.2e} of the field in H1{}", ratio.unwrap_or_default())
            }),
        ),
        ("rounds", report.round.map(|round| round.to_string())),
        (
            "energy",
            report.energy.map(|e| {
                if report.steps.is_some() {
                    format!("{:.6e} to {:.6e}", e.start, e.end)
                } else {
                    format!("{:.6e}", e.end)
                }
            }),
        ),
        ("div B", report.div_b.map(|div_b| format!("{div_b:.2e}"))),
        ("capacitance", report.capacitance.map(|capacitance| format!("{capacitance:.6}"))),
        ("impedance", report.impedance.map(|ohms| format!("{ohms:.4} ohms"))),
        ("effective eps", report.effective_epsilon.map(|epsilon| format!("{epsilon:.6}"))),
        ("reflection", report.reflection.map(brief)),
        ("transmission", report.transmission.map(brief)),
        ("zero modes", report.zero_modes.map(|zeros| zeros.to_string())),
    ];
    let resonances = readings::spectrum(simulation)
        .into_iter()
        .flat_map(|spectrum| &spectrum.resonances)
        .zip(1..)
        .map(|(r, k): (_, u32)| {
            let exact = r
                .exact
                .map(|exact| format!("   exact {exact:.7}"))
                .unwrap_or(if r.unmatched { "   no exact value near" } else { "" }.into());
            (format!("wavenumber {k}"), Some(frequency(r.wavenumber) + &exact))
        });
    let probes = report.probes.iter().zip(1..).map(|(probe, k): (_, u32)| {
        let peak_at = |&omega: &f64| {
            let in_si =
                unit.map(|ns| format!(" ({} GHz)", brief(omega / std::f64::consts::TAU / ns)));
            format!(", peak at {}{}", brief(omega), in_si.unwrap_or_default())
        };
        let peaks: String = probe.peaks.iter().map(peak_at).collect();
        let polar = |[re, im]: [f64; 2]| {
            format!("{} at {} degrees", brief(re.hypot(im)), brief(im.atan2(re).to_degrees()))
        };
        (format!("probe {k}"), Some(probe.phasor.map_or(brief(probe.value) + &peaks, polar)))
    });
    let matrix = report.matrix.iter().flat_map(|matrix| matrix.names.iter().zip(&matrix.rows)).map(
        |(name, row)| {
            let entries: String =
                row.iter().map(|entry| format!(" {:>12.6}", entry.value)).collect();
            (format!("C {}", plain(name)), Some(entries))
        },
    );
    let timing = format!(
        "{:.3} mesh, {:.3} set-up, {:.3} solve",
        seconds.mesh, seconds.setup, seconds.solve
    );
    rows(
        general
            .map(|(name, value)| (name.into(), value))
            .into_iter()
            .chain(matrix)
            .chain(resonances)
            .chain(probes)
            .chain([("seconds".into(), Some(timing))]),
    )
}

pub fn mesh(domain: &Domain) -> String {
    let report = MeshReport::of(domain);
    let lines = [
        ("nodes", report.nodes.to_string()),
        ("cells", report.cells.to_string()),
        (if domain.is_3d() { "volume" } else { "area" }, format!("{:.7e}", report.measure)),
        ("quality", format!("{:.4} least, {:.4} mean", report.quality.min, report.quality.mean)),
        ("seconds", format!("{:.3}", report.seconds)),
    ];
    rows(lines.map(|(name, value)| (name.into(), Some(value))))
}
