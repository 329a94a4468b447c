//! `curlscope dispersion`: the speed and damping of plane waves, as a table or as JSON.

use curlscope_analysis::dispersion::{Dispersion, Lattice, Point, Scale, Status, Wave};
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{Result, Scene, brief};
use serde::Serialize;

use crate::print;

/// The cells a wavelength to tabulate, for a scene that has no wavelength of its own.
const USUAL_CELLS: [f64; 4] = [5.0, 10.0, 20.0, 40.0];

#[derive(Serialize)]
pub struct Found {
    lattice: Lattice,
    courant: f64,
    points: Vec<Point>,
    notes: Vec<String>,
}

/// Every wavelength in every direction. Where none is given, it is the scene's own.
pub fn find(scene: &Scene, resources: &Resources, cells: &[f64], angles: &[f64]) -> Result<Found> {
    let simulation = CheckedSimulation::unadapted(scene, resources)?;
    let scale = Scale::of(&simulation)?;
    let mut dispersion = Dispersion::new(scene, scale)?;

    let or_own =
        |given: &[f64], default: Vec<f64>| if given.is_empty() { default } else { given.to_vec() };
    let lengths = or_own(cells, scale.wave.map_or(USUAL_CELLS.into(), |wave| vec![wave.cells]));
    let angles = or_own(angles, vec![scale.wave.map_or(0.0, |wave| wave.angle)]);
    let waves =
        lengths.iter().flat_map(|&cells| angles.iter().map(move |&angle| Wave { cells, angle }));
    let points: Vec<_> = waves.map(|wave| dispersion.point(wave)).collect::<Result<_>>()?;

    let of_one = if let [point] = points[..] { Some(dispersion.sentence(point)) } else { None };
    let notes =
        dispersion.instability().or(of_one).into_iter().chain(dispersion.left_out()).collect();
    Ok(Found { lattice: dispersion.lattice(), courant: dispersion.courant(), points, notes })
}

impl Found {
    pub fn print(&self, as_json: bool) -> Result<()> {
        print::out(&if as_json { print::json(self) } else { self.table() })
    }

    fn table(&self) -> String {
        let mut lines = vec![format!(
            "{:>8} {:>8} {:>14} {:>14}",
            "cells", "angle", "speed / c - 1", "amplitude"
        )];
        for &Point { cells, angle, speed, amplitude, status } in &self.points {
            let result = match speed.zip(amplitude) {
                Some((speed, amplitude)) => format!("{:>+14.4e} {amplitude:>14.10}", speed - 1.0),
                None if status == Status::TooShort => format!("{:>14}", "too short"),
                None if status == Status::Standing => format!("{:>14}", "not carried"),
                None => format!("{:>14}", "unstable"),
            };
            lines.push(format!("{:>8} {:>8} {result}", brief(cells), brief(angle)));
        }
        lines.push(format!(
            "\nOn {}, at Courant number {}.",
            self.lattice.name(),
            brief(self.courant)
        ));
        lines.extend(self.notes.clone());
        lines.join("\n") + "\n"
    }
}
