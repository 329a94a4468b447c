//! `curlscope sweep`: S-parameters as a table, as JSON, or in files.

use std::path::PathBuf;
use std::time::Instant;

use curlscope_lab::sweep::{self, Point, Sweep};
use curlscope_scene::{Result, SceneError, Unit};
use serde::Serialize;

use crate::{Input, input, output, print};

#[derive(Serialize)]
struct Found {
    points: Vec<Point>,
    unknowns: usize,
    notes: Vec<String>,
    seconds: f64,
}

pub fn run(input: &Input, ends: [&str; 2], count: usize, out: &[PathBuf]) -> Result<()> {
    let (scene, resources) = input::read(input)?;
    let as_flag = |error: SceneError| SceneError { key: format!("--{}", error.key), ..error };
    let wavelengths = sweep::band(ends, count, scene.unit).map_err(as_flag)?;
    let started = Instant::now();
    let mut sweep = Sweep::new(&scene, &resources, &wavelengths)?;
    let ports = sweep.ports();
    let endings = output::check(out, &["csv", &format!("s{ports}p")], &input.files)?;
    if endings.iter().any(|ending| ending != "csv") {
        sweep::check_touchstone(scene.unit)?;
    }
    sweep.notes.iter().for_each(print::note);

    let mut progress = print::Progress::new();
    let mut points = Vec::new();
    for &wavelength in &wavelengths {
        points.push(sweep.at(wavelength)?);
        progress.count("frequencies", points.len() as u64, count as u64);
    }
    drop(progress);

    let notes = sweep.notes.iter().map(ToString::to_string).collect();
    let found = Found {
        points,
        unknowns: sweep.unknowns(),
        notes,
        seconds: started.elapsed().as_secs_f64(),
    };
    print::out(&if input.json {
        print::json(&found)
    } else {
        table(&found.points, ports, scene.unit)
    });
    for (path, ending) in out.iter().zip(endings) {
        let write = if ending == "csv" { sweep::csv } else { sweep::touchstone };
        output::write(path, "", &write(&found.points, ports))?;
    }
    Ok(())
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
