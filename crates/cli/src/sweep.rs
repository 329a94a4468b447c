//! `curlscope sweep` across a band: S-parameters, reflectance or backscatter as a table, as JSON, or in files.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use curlscope_analysis::sweep::{self, Kind, Point, PulseSweep, Scattered, Sweep};
use curlscope_model::Note;
use curlscope_scene::{LabError, MethodName, Result, Scene, Unit};
use serde_json::json;

use crate::arguments::{Input, SweepOptions};
use crate::output::Destination;
use crate::progress::{Progress, while_doing};
use crate::{input, output, print};

const DEFAULT_POINTS: usize = 81;

struct Found {
    /// The method that solved the sweep, which need not be the scene's own.
    method: MethodName,
    /// Says so, if it is not.
    on_method: Option<String>,
    kind: Kind,
    points: Vec<Point>,
    unknowns: usize,
    notes: Vec<Note>,
}

/// Each thread takes the next stretch that is free. All but this one make a sweep of their own.
fn share_out(
    sweep: &mut Sweep,
    another: &(dyn Fn() -> Result<Sweep> + Sync),
    threads: usize,
) -> Result<Vec<Point>> {
    let stretches = sweep.stretches();
    let total = stretches.last().map_or(0, |last| last.end as u64);
    let next = AtomicUsize::new(0);
    let done = AtomicU64::new(0);
    let work = |sweep: &mut Sweep, tell: &mut dyn FnMut(u64)| -> Result<Vec<(usize, Point)>> {
        let mut found = Vec::new();
        while let Some(stretch) = stretches.get(next.fetch_add(1, Ordering::Relaxed)) {
            for place in stretch.clone() {
                // After a failure the others take no more.
                let point = sweep
                    .point(place)
                    .inspect_err(|_| next.store(stretches.len(), Ordering::Relaxed))?;
                found.push((place, point));
                tell(1 + done.fetch_add(1, Ordering::Relaxed));
            }
        }
        Ok(found)
    };
    thread::scope(|scope| {
        let helpers: Vec<_> = (1..threads.min(stretches.len()))
            .map(|_| scope.spawn(|| work(&mut another()?, &mut |_| {})))
            .collect();
        let mut progress = Progress::new();
        let mut found = work(sweep, &mut |done| progress.count("frequencies", done, total))?;
        for helper in helpers {
            found.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        found.sort_by_key(|&(place, _)| place);
        Ok(found.into_iter().map(|(_, point)| point).collect())
    })
}

/// The files to write, which are checked before the work starts.
fn destinations(
    input: &Input,
    options: &SweepOptions,
    scene: &Scene,
    kind: Kind,
) -> Result<Vec<Destination>> {
    let touchstone = kind.ports().map(|count| format!("s{count}p"));
    let endings: Vec<_> = ["csv"].into_iter().chain(touchstone.as_deref()).collect();
    let files = output::destinations("--out", &options.out, &endings, &input::paths(input, scene))?;
    if files.iter().any(|file| file.ending != "csv") {
        sweep::check_touchstone(scene.unit)?;
    }
    Ok(files)
}

pub fn run(input: &Input, options: &SweepOptions) -> Result<()> {
    let ends = [&options.from, &options.to].map(|end| end.as_deref().unwrap_or_default());
    let count = options.points.unwrap_or(DEFAULT_POINTS);
    let (scene, resources) = input::read(input)?;
    let as_flag = |error: LabError| LabError { key: format!("--{}", error.key), ..error };
    let wavelengths = sweep::band(ends, count, scene.unit).map_err(as_flag)?;
    let started = Instant::now();
    let (files, found) = if options.in_time {
        PulseSweep::check_ends(&scene, &resources, ends).map_err(as_flag)?;
        let mut sweep =
            while_doing("setting up", || PulseSweep::new(&scene, &resources, &wavelengths))?;
        let (kind, known) = (sweep.kind(), sweep.notes.len());
        let files = destinations(input, options, &scene, kind)?;
        sweep.notes.iter().for_each(print::note);
        let mut progress = Progress::new();
        let points = sweep.run(&mut |done, total| progress.count("dB of decay", done, total))?;
        drop(progress);
        sweep.notes[known..].iter().for_each(print::note);
        (
            files,
            Found {
                method: scene.method.name,
                on_method: None,
                kind,
                points,
                unknowns: sweep.unknowns,
                notes: sweep.notes,
            },
        )
    } else {
        let another = || Sweep::new(&scene, &resources, &wavelengths);
        let mut sweep = while_doing("setting up", another)?;
        sweep.check_ends(ends).map_err(as_flag)?;
        let kind = sweep.kind();
        let files = destinations(input, options, &scene, kind)?;
        sweep.notes.iter().for_each(print::note);
        let points = share_out(&mut sweep, &another, options.threads.count())?;
        (
            files,
            Found {
                method: sweep.method(),
                kind,
                points,
                unknowns: sweep.unknowns(),
                on_method: sweep.on_method.map(|text| text.to_string()),
                notes: sweep.notes,
            },
        )
    };

    let Found { kind, points, .. } = &found;
    let printed = print::out(&if input.json {
        print::json(&json!({
            "method": found.method,
            "points": points.iter().map(|point| point.to_json(*kind)).collect::<Vec<_>>(),
            "unknowns": found.unknowns,
            "notes": found.notes.iter().map(ToString::to_string).collect::<Vec<_>>(),
            "seconds": started.elapsed().as_secs_f64(),
        }))
    } else {
        table(points, *kind, scene.unit)
            + &found.on_method.as_ref().map_or(String::new(), |text| format!("\n{text}\n"))
    });
    let is_empty = points.iter().all(|point| point.reason.is_some());
    let lack = if kind.ports().is_some() {
        "no frequency has S-parameters"
    } else {
        "no frequency has a result"
    };
    for file in files {
        if !(is_empty && file.keeps_earlier_file(lack)) {
            file.write("", &sweep::file(points, *kind, file.ending != "csv", options.in_time))?;
        }
    }
    printed
}

/// A table's column: its heading, width and decimal places, and its entry at a point.
type Column = (String, usize, usize, Box<dyn Fn(&Point) -> Option<f64>>);

/// The columns of a sweep's results. An S-matrix is given in decibels and degrees, one of its columns at a time.
fn columns(kind: Kind) -> Vec<Column> {
    let with_exact = |name: &str, places: usize, of: fn(Scattered) -> Option<f64>| -> [Column; 2] {
        [
            (name.into(), 14, places, Box::new(move |point| of(point.scattered))),
            ("exact".into(), 10, places, Box::new(move |point| of(point.exact?.scattered))),
        ]
    };
    match kind {
        Kind::Power => with_exact("reflectance", 6, |wave| wave.reflectance)
            .into_iter()
            .chain(with_exact("transmittance", 6, |wave| wave.transmittance))
            .collect(),
        Kind::Backscatter => with_exact("backscatter dB", 3, |wave| wave.backscatter).into(),
        Kind::Ports { count } | Kind::Feeds { count } => {
            let of_entry = |k: usize| -> [Column; 2] {
                let (row, column) = (k % count, k / count);
                let entry = move |point: &Point| Some(point.s.as_ref()?[row][column]);
                [
                    (
                        format!("{} dB", sweep::name(row, column, count)),
                        10,
                        3,
                        Box::new(move |point| {
                            entry(point).map(|[re, im]| 20.0 * re.hypot(im).log10())
                        }),
                    ),
                    (
                        "degrees".into(),
                        7,
                        1,
                        Box::new(move |point| {
                            entry(point).map(|[re, im]| im.atan2(re).to_degrees())
                        }),
                    ),
                ]
            };
            let at_open_end: [Column; 2] = [
                ("incidence".into(), 10, 1, Box::new(|point| point.angle)),
                (
                    "exact dB".into(),
                    10,
                    3,
                    Box::new(|point| Some(20.0 * point.exact?.reflection?.log10())),
                ),
            ];
            let impedance: [Column; 2] = [
                ("resistance".into(), 12, 3, Box::new(|point| Some(point.input_impedance?[0]))),
                ("reactance".into(), 12, 3, Box::new(|point| Some(point.input_impedance?[1]))),
            ];
            let impedance = impedance.into_iter().filter(|_| matches!(kind, Kind::Feeds { .. }));
            let at_open_end =
                at_open_end.into_iter().filter(|_| matches!(kind, Kind::Ports { .. }));
            impedance.chain((0..count * count).flat_map(of_entry)).chain(at_open_end).collect()
        }
    }
}

fn table(points: &[Point], kind: Kind, unit: Option<Unit>) -> String {
    let mut columns = columns(kind);
    if points.iter().any(|point| point.reason.is_none()) {
        columns.retain(|(.., entry)| points.iter().any(|point| entry(point).is_some()));
    }
    let is_radio =
        matches!(kind, Kind::Feeds { .. }) && points.iter().all(|point| point.frequency < 1e9);
    let (symbol, hertz) = if is_radio { ("MHz", 1e6) } else { ("GHz", 1e9) };
    let mut text = format!("{:>10}", if unit.is_some() { symbol } else { "wavelength" });
    text.extend(columns.iter().map(|(heading, width, ..)| format!(" {heading:>width$}")));
    for point in points {
        text += &format!(
            "\n{:>10.4}",
            if unit.is_some() { point.frequency / hertz } else { point.wavelength }
        );
        match &point.reason {
            Some(reason) => text += &format!("  {reason}"),
            None => text.extend(columns.iter().map(|(_, width, places, entry)| {
                format!(
                    " {:>width$}",
                    entry(point).map_or(String::new(), |value| format!("{value:.places$}"))
                )
            })),
        }
    }
    text + "\n"
}
