//! Time averages in every cell of a plane domain.
//!
//! Under a continuous source they are over the last two whole periods, with a Hann window, which
//! removes the mean and the second harmonic whatever the sampling. Otherwise they are over the
//! whole run.

use std::f64::consts::PI;

use curlscope_physics::exact::Phasors;
use curlscope_physics::{Polarisation, Signal};
use glam::DVec2;
use num_complex::Complex64;

use crate::domain::{Domain, Location};
use crate::fields::Fields;

/// Weighted sums, to be divided by `weight`.
#[derive(Clone)]
pub struct Means {
    weight: f64,
    /// Of TM's (Hx, Hy, Ez) at the source's frequency.
    phasors: Vec<Phasors>,
    squares: Vec<f64>,
    flows: Vec<DVec2>,
}

impl Means {
    fn new(cells: usize) -> Self {
        Self {
            weight: 0.0,
            phasors: vec![Phasors::default(); cells],
            squares: vec![0.0; cells],
            flows: vec![DVec2::ZERO; cells],
        }
    }

    pub fn phasors(&self, cell: usize) -> Phasors {
        self.phasors[cell].map(|sum| sum * 2.0 / self.weight)
    }

    /// The mean square of the scalar field.
    pub fn intensity(&self) -> Vec<f64> {
        self.squares.iter().map(|sum| sum / self.weight).collect()
    }

    /// The mean of E x H.
    pub fn poynting(&self, cell: usize) -> DVec2 {
        self.flows[cell] / self.weight
    }
}

pub struct Averages {
    polarisation: Polarisation,
    omega: f64,
    window: Option<f64>,
    /// Which window the running sums are in.
    number: f64,
    running: Means,
    finished: Option<Means>,
    /// Whether the running sums began at the start of their window.
    is_whole: bool,
}

impl Averages {
    pub fn new(polarisation: Polarisation, signal: Option<Signal>, cells: usize) -> Self {
        let window = signal.filter(Signal::is_continuous).map(|signal| 2.0 * signal.wavelength);
        let omega = signal.map_or(0.0, |signal| signal.omega());
        Self {
            polarisation,
            omega,
            window,
            number: 0.0,
            running: Means::new(cells),
            finished: None,
            is_whole: true,
        }
    }

    pub fn record(&mut self, domain: &Domain, fields: &Fields, t: f64) {
        let progress = self.window.map_or(0.5, |window| t / window);
        if progress.floor() != self.number {
            let sums = std::mem::replace(&mut self.running, Means::new(domain.cells.count()));
            let has_begun = sums.weight > 0.0;
            self.finished = Some(sums).filter(|_| has_begun && self.is_whole);
            (self.number, self.is_whole) = (progress.floor(), has_begun);
        }
        let weight = (PI * progress).sin().powi(2);
        let (turn, sign) =
            (Complex64::from_polar(weight, -self.omega * t), self.polarisation.signs()[0]);
        let scalar = domain.moved(&fields.0[0].values, fields.0[0].location, Location::Cells);
        let sums = &mut self.running;
        sums.weight += weight;
        for (cell, &u) in scalar.iter().enumerate() {
            let v = sign * DVec2::new(fields.0[1].values[cell], fields.0[2].values[cell]);
            sums.phasors[cell]
                .iter_mut()
                .zip([v.x, v.y, u])
                .for_each(|(sum, value)| *sum += turn * value);
            sums.squares[cell] += weight * u * u;
            sums.flows[cell] += weight * u * v.perp();
        }
    }

    pub fn means(&self) -> Option<&Means> {
        if self.window.is_some() {
            self.finished.as_ref()
        } else {
            Some(&self.running).filter(|sums| sums.weight > 0.0)
        }
    }
}
