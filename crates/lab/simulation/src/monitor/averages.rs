//! Time averages at every quadrature point of a 1D or 2D domain.
//!
//! Under a continuous source they are over the last two whole periods, with a Hann window, which
//! removes the mean and the second harmonic whatever the sampling. Otherwise they are over the
//! whole run. A pulse's phasors are then its spectrum at its own frequency, scaled to be those that a
//! continuous source of its amplitude would give.

use std::f64::consts::PI;

use curlscope_mesh::Turning;
use curlscope_model::domain::{Domain, Location};
use curlscope_model::fields::{EvaluationPoint, Fields};
use curlscope_physics::exact::Phasors;
use curlscope_physics::{Polarisation, Signal};
use nalgebra::Vector2;
use num_complex::Complex64;

/// The periods in a window.
pub const WINDOW: f64 = 2.0;

/// Weighted sums, to be divided by `weight`.
#[derive(Clone)]
pub struct TimeAverages {
    weight: f64,
    /// The divisor of a pulse's phasors, in place of `weight`: the sum of its envelope.
    pulse_weight: Option<f64>,
    /// The time at which the averaging window ended.
    pub until: f64,
    /// The phasors of TM's (Hx, Hy, Ez) at the source's frequency. Under a TF/SF boundary they are the
    /// scattered field's.
    phasors: Vec<Phasors>,
    squares: Vec<f64>,
    flows: Vec<Vector2<f64>>,
}

impl TimeAverages {
    fn new(quadrature_points: usize, pulse_weight: Option<f64>) -> Self {
        Self {
            weight: 0.0,
            pulse_weight,
            until: 0.0,
            phasors: vec![Phasors::default(); quadrature_points],
            squares: vec![0.0; quadrature_points],
            flows: vec![Vector2::zeros(); quadrature_points],
        }
    }

    /// The averages of a wave of one frequency, from its field at time 0 and a quarter of a period
    /// on.
    pub fn steady(domain: &Domain, polarisation: Polarisation, parts: &[Fields; 2]) -> Self {
        let mut means = Self::new(domain.quadrature_point_count(), None);
        for (fields, turn) in parts.iter().zip([Complex64::ONE, -Complex64::I]) {
            means.add(domain, polarisation, (fields, None), turn);
        }
        means
    }

    /// Adds one moment's field. `turn` is its weight times exp(-j omega t).
    fn add(
        &mut self,
        domain: &Domain,
        polarisation: Polarisation,
        (fields, scattered): (&Fields, Option<&Fields>),
        turn: Complex64,
    ) {
        let weight = turn.norm();
        let sign = polarisation.signs()[0];
        let scalar = fields.scalar().map.moved_to(domain, domain.quadrature_location());
        let of_scattered = scattered.map(|fields| {
            (fields, fields.scalar().map.moved_to(domain, domain.quadrature_location()))
        });
        self.weight += weight;
        for (quadrature_point, &u) in scalar.iter().enumerate() {
            let v = sign * fields.in_plane(quadrature_point);
            let (turning, turning_scalar) =
                of_scattered.as_ref().map_or((v, u), |(fields, scalar)| {
                    (sign * fields.in_plane(quadrature_point), scalar[quadrature_point])
                });
            self.phasors[quadrature_point]
                .iter_mut()
                .zip([turning.x, turning.y, turning_scalar])
                .for_each(|(sum, value)| *sum += turn * value);
            self.squares[quadrature_point] += weight * u * u;
            self.flows[quadrature_point] += weight * u * v.quarter_turn();
        }
    }

    pub fn phasors(&self, quadrature_point: usize) -> Phasors {
        self.phasors[quadrature_point]
            .map(|sum| sum * 2.0 / self.pulse_weight.unwrap_or(self.weight))
    }

    /// The mean square of the scalar field.
    pub fn intensity(&self) -> Vec<f64> {
        self.squares.iter().map(|sum| sum / self.weight).collect()
    }

    /// The mean of E x H.
    pub fn poynting(&self, domain: &Domain, point: &EvaluationPoint) -> Vector2<f64> {
        let flow = match domain.quadrature_location() {
            Location::Points => {
                domain.stencil(Location::Points, point.cell, point.at).apply(&self.flows)
            }
            _ => self.flows[point.cell],
        };
        flow / self.weight
    }
}

pub struct Averager {
    polarisation: Polarisation,
    signal: Option<Signal>,
    /// The time between records.
    interval: f64,
    running: TimeAverages,
    /// The averages as they stood at the ends of the last two windows.
    finished: [Option<TimeAverages>; 2],
    /// Whether the running sums have missed nothing.
    pub is_whole: bool,
}

impl Averager {
    pub fn new(
        polarisation: Polarisation,
        signal: Option<Signal>,
        quadrature_points: usize,
        interval: f64,
    ) -> Self {
        let pulse_weight =
            signal.and_then(|signal| signal.pulse_area()).map(|area| area / interval);
        let running = TimeAverages::new(quadrature_points, pulse_weight);
        Self { polarisation, signal, interval, running, finished: [None, None], is_whole: true }
    }

    pub fn is_continuous(&self) -> bool {
        self.signal.is_some_and(|signal| signal.is_continuous())
    }

    pub fn record(&mut self, domain: &Domain, fields: (&Fields, Option<&Fields>), t: f64) {
        let window = self.signal.map_or(f64::INFINITY, |signal| WINDOW * signal.wavelength);
        if self.running.weight == 0.0 && self.finished[1].is_none() && self.running.until == 0.0 {
            self.is_whole = t < 1.5 * self.interval;
        }
        let weight = if self.is_continuous() { (PI * t / window).sin().powi(2) } else { 1.0 };
        let omega = self.signal.map_or(0.0, |signal| signal.omega());
        self.running.add(
            domain,
            self.polarisation,
            fields,
            Complex64::from_polar(weight, -omega * t),
        );

        let windows = |t: f64| (t / window + 1e-9).floor();
        if windows(t + self.interval) > windows(t) {
            self.running.until = windows(t + self.interval) * window;
            let finished =
                Some(self.running.clone()).filter(|sums| self.is_whole && sums.weight > 0.0);
            self.finished = [self.finished[1].take(), finished];
            if self.is_continuous() {
                self.running = TimeAverages {
                    until: self.running.until,
                    ..TimeAverages::new(domain.quadrature_point_count(), None)
                };
                self.is_whole = true;
            }
        }
    }

    /// The averages over the window before the last, and over the last.
    pub fn windows(&self) -> [Option<&TimeAverages>; 2] {
        self.finished.each_ref().map(Option::as_ref)
    }

    pub fn means(&self) -> Option<&TimeAverages> {
        if self.is_continuous() {
            self.finished[1].as_ref()
        } else {
            Some(&self.running).filter(|sums| sums.weight > 0.0)
        }
    }
}
