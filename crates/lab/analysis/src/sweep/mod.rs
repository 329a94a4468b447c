//! The S-parameters of a scene's ports, across a band.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use curlscope_diagnostics::{
    looks_like_hertz, mesh_notes, port_notes, unresolved_skin, with_fixes_tried,
};
use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::{Port, Problem};
use curlscope_model::{Note, Reading};
use curlscope_scene::si::{self, Measurand};
use curlscope_scene::{
    LabError, MethodName, Result, Scene, Source, Unit, brief, quoted, refuse, rounded,
};
use curlscope_solvers as solvers;
use curlscope_solvers::{Junction, build_domain, check_domain, check_scene, finer};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const MAX_POINTS: usize = 10_001;
/// The most frequencies that share one factorisation. Sharing pays only from `MIN_SHARING`.
const STRETCH: usize = 41;
const MIN_SHARING: usize = 5;
/// A warning is due under this many DOFs a wavelength, the usual rule of thumb. Its fix aims for
/// `ENOUGH`.
const FEW: f64 = 10.0;
const ENOUGH: f64 = 14.0;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SweepPoint")]
pub struct Point {
    pub wavelength: f64,
    /// The frequency in hertz. In a scene with no unit, it is one over the wavelength.
    pub frequency: f64,
    /// The S-matrix: a row for each port that a wave leaves by, and in it [re, im] for each that it
    /// came in by.
    pub s: Option<Vec<Vec<[f64; 2]>>>,
    /// Why `s` is null, if it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// Wavelengths at even steps of frequency. Each end is a frequency with its unit, or a wavelength.
pub fn band(ends: [&str; 2], points: usize, unit: Option<Unit>) -> Result<Vec<f64>> {
    let read = |name: &str, text: &str| {
        si::wavelength(text, &[Measurand::Frequency, Measurand::Length], unit)
            .map_err(|error| LabError { key: name.into(), ..error })
    };
    let [first, last] = [read("from", ends[0])?, read("to", ends[1])?];
    if !(1..=MAX_POINTS).contains(&points) {
        return refuse("points", format!("expected from 1 to {MAX_POINTS}, found {points}"));
    } else if (points == 1) != (first == last) {
        return refuse(
            "points",
            "expected one point if the two ends are the same, and more if they are not",
        );
    }
    let wavelength = |k: usize| match k {
        0 => first,
        _ if k + 1 == points => last,
        _ => 1.0 / (1.0 / first + (1.0 / last - 1.0 / first) * k as f64 / (points - 1) as f64),
    };
    Ok((0..points).map(wavelength).collect())
}

pub struct Sweep {
    unit: Option<Unit>,
    /// The domain's longest side.
    size: f64,
    method: MethodName,
    junction: Junction,
    /// Whether the ports read every mode that their guides carry, so that the guides may be closed.
    may_close: bool,
    wavelengths: Vec<f64>,
    pub notes: Vec<Note>,
    /// The sentence that names the method used, if that is not the scene's own.
    pub on_method: Option<String>,
}

fn coarse_mesh(scene: &Scene, domain: &Domain, shortest: f64) -> Option<Note> {
    let count = shortest / domain.max_transit_time();
    let text = format!(
        "At {} there are only {} {} a wavelength where the mesh is coarsest; waves need {FEW} or more.",
        scene.describe_wavelength(shortest),
        brief(rounded(count, 2).min(9.9)),
        domain.resolution_unit()
    );
    (count < FEW - 0.05).then(|| {
        Note::warning(text).about("mesh.h").suggest_all(finer(scene, domain, count / ENOUGH))
    })
}

/// A note if some guide carries a mode that no port reads.
fn other_mode(scene: &Scene, ports: &[Port], shortest: f64) -> Option<Note> {
    let unread = |(port, number): (&Port, usize)| {
        let mode = port.mode;
        let middle = |port: &Port| (port.mode.from + port.mode.to) / 2.0;
        let is_read = |half_waves: &u32| {
            ports.iter().any(|other| {
                other.mode.number == *half_waves
                    && (middle(other) - middle(port)).norm() < 1e-6 * mode.width()
            })
        };
        let next = (u32::from(mode.is_dirichlet)..).find(|half_waves| !is_read(half_waves))?;
        let longest = 2.0 * mode.filling.index() * mode.width() / f64::from(next);
        let from = if next == 0 {
            "At every frequency".into()
        } else {
            format!("From {} on", scene.describe_wavelength(longest))
        };
        let text = format!(
            "{from}, the guide at port {number} carries its mode {next} too. Any power in that is left out of S."
        );
        (shortest < longest).then(|| Note::new(text))
    };
    ports.iter().zip(1..).find_map(unread)
}

impl Sweep {
    /// Sets a sweep up. Whatever the scene's method, it is solved in the frequency domain.
    pub fn new(scene: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let trial = |fixed: &Scene| Self::set_up(fixed, resources, wavelengths).map(drop);
        let mut sweep = Self::set_up(scene, resources, wavelengths)
            .map_err(|error| with_fixes_tried(scene, error, &trial))?;
        if sweep.may_close && wavelengths.len() >= 2 * MIN_SHARING {
            sweep.junction.try_closing(wavelengths)?;
        }
        Ok(sweep)
    }

    /// Meshes the scene and surveys its ports, and solves nothing. Its fixes are for the scene as it is given.
    fn set_up(given: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let mut scene = solvers::in_frequency(given)?;
        let shortest = wavelengths.iter().copied().fold(f64::INFINITY, f64::min);
        let is_port = |source: &Source| matches!(source, Source::GuideMode { .. });
        let port_sources: Vec<_> =
            (0..given.sources.len()).filter(|&k| is_port(&given.sources[k])).collect();
        let has_others = port_sources.len() < given.sources.len();
        scene.sources.retain(is_port);
        // The ports' own wavelengths play no part, and must not be refused.
        scene
            .sources
            .iter_mut()
            .filter_map(Source::signal_mut)
            .for_each(|signal| signal.wavelength = 0.9937 * shortest);
        if scene.sources.is_empty() {
            return refuse(
                "sources",
                "a sweep needs a port, which is a source of kind \"guide-mode\"",
            );
        }
        check_scene(&scene)?;
        let domain = Rc::new(build_domain(&scene, resources)?);
        check_domain(&scene, &domain)?;
        let mut ports = Problem::new(&scene, &domain)?.ports;
        ports.iter_mut().for_each(|port| port.source = port_sources[port.source]);
        let of_ports = port_notes(given, &ports);
        let junction = Junction::new(domain.triangles()?, Problem::bare(&scene, &domain), &ports)
            .map_err(|reason| {
            LabError::new("sources", reason)
                .suggest_all(of_ports.iter().flat_map(|note| note.fixes.clone()))
        })?;

        let mut notes = [of_ports, mesh_notes(&scene, &domain)].concat();
        notes.extend(coarse_mesh(&scene, &domain, shortest));
        notes.extend(unresolved_skin(&scene, &domain, TAU / shortest));
        let on_method = (!solvers::is_frequency_domain(given)).then(|| {
            format!(
                "These results are by finite elements at each frequency: {}. A sweep does not use the scene's own method, {}.",
                solvers::describe_method(&scene),
                solvers::describe_method(given)
            )
        });
        notes.extend(on_method.iter().map(|text| Note::new(text).about("method.name")));
        let other_mode = other_mode(&scene, &ports, shortest);
        let may_close = other_mode.is_none();
        notes.extend(other_mode);
        let unread: Vec<_> = wavelengths
            .iter()
            .filter_map(|&wavelength| Some((wavelength, junction.projectors.cut_off(wavelength)?)))
            .collect();
        if let Some((last, reason)) = unread.iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
            notes.push(Note::warning(format!(
                "At {} and lower frequencies there are no S-parameters: {reason}.",
                scene.describe_wavelength(*last)
            )));
        }
        notes.extend(has_others.then(|| {
            Note::new("A sweep drives only the ports, and leaves the other sources out.")
        }));
        Ok(Self {
            unit: scene.unit,
            size: domain.size(),
            method: scene.method.name,
            junction,
            may_close,
            wavelengths: wavelengths.to_vec(),
            notes,
            on_method,
        })
    }

    /// Refuses an end of the band that has no unit, and so is a wavelength, but looks like a frequency.
    pub fn check_ends(&self, ends: [&str; 2]) -> Result<()> {
        for (key, text) in ["from", "to"].into_iter().zip(ends) {
            if let Ok((None, value)) = si::amount(text, &[], self.unit)
                && looks_like_hertz(value, self.size)
            {
                let unit = if self.unit.is_some() {
                    ""
                } else {
                    ", and give the scene a `unit` of length"
                };
                let message = format!(
                    "{} looks like a frequency in hertz, but a plain number is a wavelength. Write \"{} GHz\"{unit}",
                    quoted(text),
                    brief(value / 1e9)
                );
                return refuse(key, message);
            }
        }
        Ok(())
    }

    pub fn method(&self) -> MethodName {
        self.method
    }

    pub fn ports(&self) -> usize {
        self.junction.projectors.count()
    }

    pub fn unknowns(&self) -> usize {
        self.junction.unknowns()
    }

    /// The points in groups, each of which is best found by one thread, in order. They do not depend
    /// on how many threads there are, and so neither do the numbers.
    pub fn stretches(&self) -> Vec<Range<usize>> {
        let points = self.wavelengths.len();
        let count = if self.junction.is_closed() {
            points.div_ceil(STRETCH).max(2)
        } else {
            points.div_ceil(2)
        };
        (0..count).map(|k| k * points / count..(k + 1) * points / count).collect()
    }

    /// Solves at one wavelength, by its index in the band.
    pub fn point(&mut self, place: usize) -> Result<Point> {
        let Some(&wavelength) = self.wavelengths.get(place) else {
            return Err(LabError::bug("there is no such point"));
        };
        let reading = match self.junction.projectors.cut_off(wavelength) {
            Some(reason) => Reading::withheld(reason),
            None => {
                let stretch = self.stretches().into_iter().find(|stretch| stretch.contains(&place));
                let middle =
                    stretch.map_or(place, |stretch| stretch.start.midpoint(stretch.end - 1));
                self.junction.scattering(wavelength, self.wavelengths[middle])?
            }
        };
        let reason = reading.reason().map(String::from);
        let rows = reading.value().map(|s| {
            s.row_iter().map(|row| row.iter().map(|entry| [entry.re, entry.im]).collect()).collect()
        });
        let frequency =
            self.unit.map_or(1.0 / wavelength, |unit| rounded(unit.hertz(wavelength), 14));
        Ok(Point { wavelength, frequency, s: rows, reason })
    }
}

/// The name of an entry, such as S21, from a row and a column that count from 0.
pub fn name(row: usize, column: usize, ports: usize) -> String {
    format!("S{}{}{}", row + 1, if ports > 9 { "_" } else { "" }, column + 1)
}

/// The points as CSV. A point with no S-matrix has empty cells.
pub fn csv(points: &[Point], ports: usize) -> String {
    let mut text = String::from("wavelength,frequency");
    for k in 0..ports * ports {
        let name = name(k / ports, k % ports, ports).to_lowercase();
        let _ = write!(text, ",{name}_re,{name}_im");
    }
    for Point { wavelength, frequency, s, .. } in points {
        let _ = write!(text, "\n{wavelength:?},{frequency:?}");
        match s {
            Some(rows) => {
                rows.iter().flatten().for_each(|[re, im]| _ = write!(text, ",{re:?},{im:?}"))
            }
            None => text += &",".repeat(2 * ports * ports),
        }
    }
    text + "\n"
}

/// Checks that the scene has a unit, as Touchstone's frequencies are in hertz.
pub fn check_touchstone(unit: Option<Unit>) -> Result<()> {
    match unit {
        Some(_) => Ok(()),
        None => refuse(
            "unit",
            "a Touchstone file has its frequencies in hertz, so the scene needs a unit of length",
        ),
    }
}

/// The points as a Touchstone version 1 file, in rising frequency. Points with no S-matrix are left
/// out.
pub fn touchstone(points: &[Point], ports: usize) -> String {
    let mut text = String::from(
        "! Curlscope, by finite elements in the frequency domain. Each port is normalised to its own guide's mode, so the 50 ohms are only nominal.\n# Hz S RI R 50\n",
    );
    let mut rising: Vec<_> =
        points.iter().filter_map(|point| Some((point.frequency, point.s.as_ref()?))).collect();
    rising.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (frequency, s) in rising {
        // Two ports go on one line, by columns. More go by rows, with at most four entries to a line.
        let lines = match ports {
            2 => vec![vec![s[0][0], s[1][0], s[0][1], s[1][1]]],
            _ => s.iter().flat_map(|row| row.chunks(4).map(<[_]>::to_vec)).collect(),
        };
        let _ = write!(text, "{frequency}");
        for line in lines {
            line.iter().for_each(|[re, im]| _ = write!(text, " {re:e} {im:e}"));
            text.push('\n');
        }
    }
    text
}
