//! Reports on standard output; messages on standard error.

use std::io::{self, Write};

use curlscope_analysis::report::{MeshReport, Report, Status};
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::{Fix, Result, brief, refuse, rounded};
use curlscope_simulation::{Simulation, readings};
use curlscope_solvers::describe_method;

/// Writes to standard output. A closed pipe is the reader's choice, and is the one failure that is no error.
pub fn out(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            refuse("", format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails there is nowhere to say so, and the work goes on.
fn message(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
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
    message(&format!("{kind}: {}", plain(text)));
    for fix in fixes {
        let flag = |(path, value): (&String, &serde_json::Value)| {
            let change =
                format!("{path}={}", value.as_str().map_or(value.to_string(), String::from));
            format!(" --set {}", for_a_shell(&change))
        };
        let flags: String = fix.values().iter().map(flag).collect();
        message(&format!("  {}:{}", plain(&fix.label), plain(&flags)));
    }
}

pub fn note(note: &Note) {
    remark(if note.warning { "warning" } else { "note" }, &note.to_string(), &note.fixes);
}

fn rows(rows: impl IntoIterator<Item = (String, Option<String>)>) -> String {
    rows.into_iter().filter_map(|(name, value)| Some(format!("{name:<16}{}\n", value?))).collect()
}

/// The far field's peak, and its value at every 30°.
fn far_field(simulation: &Simulation, report: &Report) -> Vec<(String, Option<String>)> {
    let Some(decibels) = &report.far_field else { return Vec::new() };
    let degrees = |k: usize| 360 * k / decibels.len();
    let what = match simulation.problem().incident {
        Some(_) => "the radar cross-section (scattering width) over the wavelength",
        None => "the power over its mean",
    };
    let peak = (0..decibels.len()).max_by(|&a, &b| decibels[a].total_cmp(&decibels[b]));
    let summary =
        peak.map(|k| format!("{what}, at most {:.3} dB at {} degrees", decibels[k], degrees(k)));
    let directions = (0..decibels.len()).filter(|&k| degrees(k).is_multiple_of(30));
    let row =
        |k: usize| (format!("{:>5} degrees", degrees(k)), Some(format!("{:.3} dB", decibels[k])));
    [("far field".into(), summary)].into_iter().chain(directions.map(row)).collect()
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
    let ohms = |impedance: f64| format!("{impedance:.4} ohms");
    let complex_ohms = |[re, im]: [f64; 2]| {
        format!("{} {} j{} ohms", brief(re), if im < 0.0 { '-' } else { '+' }, brief(im.abs()))
    };
    let seconds = report.seconds;
    let general = [
        ("scene", Some(plain(&scene.title)).filter(|title| !title.is_empty())),
        ("method", Some(describe_method(scene))),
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
        ("impedance", report.impedance.map(ohms)),
        ("effective eps", report.effective_epsilon.map(|epsilon| format!("{epsilon:.6}"))),
        ("inductance", report.inductance.map(|henries| format!("{henries:.5e} H/m"))),
        ("odd impedance", report.odd_impedance.map(ohms)),
        ("even impedance", report.even_impedance.map(ohms)),
        ("differential", report.differential_impedance.map(ohms)),
        (
            "input impedance",
            report.input_impedance.filter(|_| report.input_impedances.is_none()).map(complex_ohms),
        ),
        ("gain", report.gain.map(|gain| format!("{gain:.3} dBi"))),
        (
            "power",
            report
                .input_power
                .zip(report.radiated_power)
                .map(|(input, radiated)| format!("{input:.5e} W in, {radiated:.5e} W radiated")),
        ),
        ("condition", report.condition.map(|condition| brief(rounded(condition, 3)))),
        ("current's error", report.current_error.map(|error| format!("{error:.4e}"))),
        ("reflection", report.reflection.map(brief)),
        ("transmission", report.transmission.map(brief)),
        ("PML reflection", report.pml_reflection.map(|decibels| format!("{decibels:.2} dB"))),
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
            format!(", peak at angular frequency {}{}", brief(omega), in_si.unwrap_or_default())
        };
        let peaks: String = probe.peaks.iter().map(peak_at).collect();
        let polar = |[re, im]: [f64; 2]| {
            format!("{} at {} degrees", brief(re.hypot(im)), brief(im.atan2(re).to_degrees()))
        };
        let reading = probe.phasor.map_or(brief(probe.value), polar);
        let peaks = if probe.phasor.is_some() { "" } else { &peaks };
        (format!("probe {k}"), Some(format!("{reading} in {}{peaks}", probe.component.name())))
    });
    let matrix = report.matrix.iter().flat_map(|matrix| matrix.names.iter().zip(&matrix.rows)).map(
        |(name, row)| {
            let entries: String =
                row.iter().map(|entry| format!(" {:>12.6}", entry.value)).collect();
            (format!("C {}", plain(name)), Some(entries))
        },
    );
    let feeds = report.input_impedances.iter().flatten().zip(1..);
    let feeds =
        feeds.map(|(impedance, k): (_, u32)| (format!("source {k}"), impedance.map(complex_ohms)));
    let timing = format!(
        "{:.3} mesh, {:.3} set-up, {:.3} solve",
        seconds.mesh, seconds.setup, seconds.solve
    );
    rows(
        general
            .map(|(name, value)| (name.into(), value))
            .into_iter()
            .chain(feeds)
            .chain(matrix)
            .chain(resonances)
            .chain(probes)
            .chain(far_field(simulation, report))
            .chain([("seconds".into(), Some(timing))]),
    )
}

pub fn mesh(domain: &Domain) -> String {
    let report = MeshReport::of(domain);
    let lines = [
        ("nodes", report.nodes.to_string()),
        ("cells", report.cells.to_string()),
        (domain.elements().cell_dimension().measure_name(), format!("{:.7e}", report.measure)),
        ("quality", format!("{:.4} least, {:.4} mean", report.quality.min, report.quality.mean)),
        ("seconds", format!("{:.3}", report.seconds)),
    ];
    rows(lines.map(|(name, value)| (name.into(), Some(value))))
}
