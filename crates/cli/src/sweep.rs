//! `curlscope sweep` across a band: S-parameters as a table, as JSON, or in files.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use curlscope_analysis::sweep::{self, Point, Sweep};
use curlscope_scene::{LabError, MethodName, Result, Unit};
use serde::Serialize;

use crate::arguments::{Input, SweepOptions};
use crate::progress::{Progress, while_doing};
use crate::{input, output, print};

const DEFAULT_POINTS: usize = 81;

#[derive(Serialize)]
struct Found {
    /// The method that solved the sweep, which need not be the scene's own.
    method: MethodName,
    points: Vec<Point>,
    unknowns: usize,
    notes: Vec<String>,
    seconds: f64,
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

pub fn run(input: &Input, options: &SweepOptions) -> Result<()> {
    let ends = [&options.from, &options.to].map(|end| end.as_deref().unwrap_or_default());
    let count = options.points.unwrap_or(DEFAULT_POINTS);
    let (scene, resources) = input::read(input)?;
    let as_flag = |error: LabError| LabError { key: format!("--{}", error.key), ..error };
    let wavelengths = sweep::band(ends, count, scene.unit).map_err(as_flag)?;
    let started = Instant::now();
    let mut sweep = while_doing("setting up", || Sweep::new(&scene, &resources, &wavelengths))?;
    sweep.check_ends(ends).map_err(as_flag)?;
    let ports = sweep.ports();
    let files = output::destinations(
        "--out",
        &options.out,
        &["csv", &format!("s{ports}p")],
        &input::paths(input, &scene),
    )?;
    if files.iter().any(|file| file.ending != "csv") {
        sweep::check_touchstone(scene.unit)?;
    }
    sweep.notes.iter().for_each(print::note);

    let another = || Sweep::new(&scene, &resources, &wavelengths);
    let points = share_out(&mut sweep, &another, options.threads.count())?;

    let notes = sweep.notes.iter().map(ToString::to_string).collect();
    let found = Found {
        method: sweep.method(),
        points,
        unknowns: sweep.unknowns(),
        notes,
        seconds: started.elapsed().as_secs_f64(),
    };
    let on_method = sweep.on_method.as_ref().map_or(String::new(), |text| format!("\n{text}\n"));
    let printed = print::out(&if input.json {
        print::json(&found)
    } else {
        table(&found.points, ports, scene.unit) + &on_method
    });
    let is_empty = found.points.iter().all(|point| point.s.is_none());
    for file in files {
        if !(is_empty && file.keeps_earlier_file("no frequency has S-parameters")) {
            let text = if file.ending == "csv" { sweep::csv } else { sweep::touchstone };
            file.write("", &text(&found.points, ports))?;
        }
    }
    printed
}

/// Each entry in decibels and degrees, a column of the matrix at a time.
fn table(points: &[Point], ports: usize, unit: Option<Unit>) -> String {
    let entries = || (0..ports * ports).map(|k| (k % ports, k / ports));
    let mut text = format!("{:>10}", if unit.is_some() { "GHz" } else { "wavelength" });
    for (row, column) in entries() {
        text +=
            &format!(" {:>10} {:>7}", format!("{} dB", sweep::name(row, column, ports)), "degrees");
    }
    for Point { wavelength, frequency, s, reason } in points {
        text += &format!("\n{:>10.4}", if unit.is_some() { frequency / 1e9 } else { *wavelength });
        for [re, im] in s.iter().flat_map(|s| entries().map(|(row, column)| s[row][column])) {
            text += &format!(
                " {:>10.3} {:>7.1}",
                20.0 * re.hypot(im).log10(),
                im.atan2(re).to_degrees()
            );
        }
        text += &reason.as_ref().map_or(String::new(), |reason| format!("  {reason}"));
    }
    text + "\n"
}
