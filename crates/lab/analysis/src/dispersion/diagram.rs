//! The curves that are plotted.

use super::Lattice;
use std::f64::consts::{LN_2, TAU};

use curlscope_model::Reading;
use curlscope_scene::Result;
use schemars::JsonSchema;
use serde::Serialize;

use super::{Dispersion, Point, Status, Wave, direction};

/// The curves reach waves of at least this many cells.
const MAX_CELLS: f64 = 100.0;
/// The wavelength of the polar plot, for a scene that has none.
const USUAL_CELLS: f64 = 10.0;

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[schemars(rename = "DispersionCurves")]
pub struct Curves {
    /// Waves in one direction, from the shortest that the lattice can carry.
    pub by_length: Vec<Point>,
    /// Waves of one wavelength, in even steps through half a turn. The other half is the same. In 1D
    /// there are none.
    pub by_angle: Vec<Point>,
    /// The wave of the scene's own wavelength, in the direction of `by_length`.
    pub own: Option<Point>,
    /// What becomes of the scene's own wave, or why there is nothing to show.
    pub sentence: Option<String>,
    pub lattice: String,
    pub left_out: Option<String>,
    pub courant: f64,
    pub min_cells_per_wavelength: f64,
}

/// The branches of the dispersion relation. Each point is (k h, omega h / c).
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct Branches {
    pub physical: Vec<[f64; 2]>,
    pub lasting: Vec<[f64; 2]>,
    /// The modes that lose half their amplitude while light crosses a cell.
    pub fading: Vec<[f64; 2]>,
    pub growing: Vec<[f64; 2]>,
}

impl Dispersion {
    /// The number of points on a curve. Large matrices are slow, so their curves have fewer.
    fn samples(&self) -> u32 {
        if self.scheme.size() <= 60 { 36 } else { 18 }
    }

    pub fn curves(&mut self, angle: f64, own_cells: Option<f64>) -> Result<Curves> {
        let samples = self.samples();
        let is_line = self.lattice() == Lattice::Line;
        let angle = if is_line { 0.0 } else { angle };
        let shares = (0..=samples).map(|k| f64::from(k) / f64::from(samples));

        // These do not depend on the step, so that what has been found for one serves for the next.
        let fewest = TAU / self.max_wavenumber(angle);
        let most = (MAX_CELLS / self.scheme.dofs_per_edge).max(1.5 * own_cells.unwrap_or(0.0));
        let lengths = shares.clone().map(|share| fewest * (most / fewest).powf(share.powf(1.3)));
        let by_length: Vec<_> =
            lengths.map(|cells| self.point(Wave { cells, angle })).collect::<Result<_>>()?;

        let cells = own_cells.unwrap_or(USUAL_CELLS);
        let angles =
            shares.take(if is_line { 0 } else { samples as usize }).map(|share| 180.0 * share);
        let by_angle =
            angles.map(|angle| self.point(Wave { cells, angle })).collect::<Result<_>>()?;

        let own = own_cells.map(|cells| self.point(Wave { cells, angle })).transpose()?;
        let first = by_length.iter().find(|point| point.status != Status::TooShort);
        let min_cells_per_wavelength = first.map_or(most, |point| point.cells);
        Ok(Curves {
            by_length,
            by_angle,
            own,
            sentence: self.instability().or(own.map(|own| self.sentence(own))),
            lattice: self.lattice().name().into(),
            left_out: self.left_out(),
            courant: self.courant(),
            min_cells_per_wavelength,
        })
    }

    pub fn branches(&mut self, angle: f64) -> Result<Reading<Branches>> {
        if !self.scheme.has_whole_spectra() {
            return Ok(Reading::withheld(format!(
                "At this degree there are {} branches, which are too many to find and draw.",
                self.scheme.size()
            )));
        }
        let angle = if self.lattice() == Lattice::Line { 0.0 } else { angle };
        let dt = self.step.dt;
        let samples = 4 * self.samples() / 3;
        let mut branches = Branches::default();
        for sample in 1..=samples {
            let k = self.max_wavenumber(angle) * f64::from(sample) / f64::from(samples);
            let speed = self.point(Wave { cells: TAU / k, angle })?.speed;
            branches.physical.extend(speed.map(|speed| [k, k * speed]));
            for log in self.scheme.spectrum(k * direction(angle), self.step)? {
                let omega = -log.im / dt;
                let is_physical = speed.is_some_and(|speed| (omega - k * speed).abs() < 1e-7);
                let kind = match log.re / dt {
                    _ if omega < -1e-7 || is_physical => continue,
                    rate if rate > 1e-6 => &mut branches.growing,
                    rate if rate < -LN_2 => &mut branches.fading,
                    _ => &mut branches.lasting,
                };
                kind.push([k, omega.max(0.0)]);
            }
        }
        Ok(Reading::Ready { value: branches })
    }
}
