//! Splits the field in front of a port into a forward and a backward wave of its mode.

use std::f64::consts::TAU;
use std::iter::Sum;
use std::ops::Mul;

use curlscope_model::domain::{Domain, Location, Stencil};
use curlscope_model::problem::Port;
use curlscope_physics::exact::GuideMode;
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;

/// The mode's amplitude is taken on this many lines across the guide, each of this many points.
pub const STATIONS: usize = 17;
const POINTS_ACROSS: u32 = 48;

/// The length of guide over which a port's waves are fitted, or why they cannot be.
pub fn span(port: &Port) -> Result<f64, String> {
    let guide_wavelength = TAU / port.mode.beta_squared().sqrt();
    // The last station keeps a cell clear of whatever ends the straight guide.
    let span = (port.clear - port.reach - port.spacing).min(guide_wavelength / 2.0);
    let least = (guide_wavelength / 8.0).max(2.0 * port.spacing);
    if port.misfit.is_some() {
        Err("the port does not span a guide".into())
    } else if port.mode.beta_squared() < 0.0 {
        Err("the port's mode is below cut-off, and carries no wave".into())
    } else if span < least {
        let needed = port.describe_needed_length(port.reach + 2.0 * port.spacing + least);
        Err(format!("in the time domain, {needed} in front of the port"))
    } else {
        Ok(span)
    }
}

/// Evenly spaced lines across a guide. For each point of each, its interpolation, and the mode's profile there.
pub struct Stations(Vec<Vec<(Stencil, f64)>>);

impl Stations {
    /// The stations along `span` of the guide, from the port's reach on, for a field that is held at `location`.
    pub fn new(domain: &Domain, port: &Port, span: f64, location: Location) -> Self {
        let mode = port.mode;
        let station = |k: usize| {
            let point = |j: u32| {
                let across = (f64::from(j) + 0.5) / f64::from(POINTS_ACROSS);
                let along = port.reach + span / (STATIONS - 1) as f64 * k as f64;
                let p = (mode.from.lerp(&mode.to, across) + mode.forwards() * along).push(0.0);
                (domain.stencil(location, domain.nearest(p), p), mode.profile(across)[0])
            };
            (0..POINTS_ACROSS).map(point).collect()
        };
        Self((0..STATIONS).map(station).collect())
    }

    /// The mode's amplitude at each station, but for a factor that all ports share.
    pub fn amplitudes<T: Mul<f64, Output = T> + Sum + Copy>(&self, values: &[T]) -> Vec<T> {
        self.0
            .iter()
            .map(|points| {
                points.iter().map(|(stencil, profile)| stencil.apply(values) * *profile).sum()
            })
            .collect()
    }
}

/// The factor that takes a station's amplitude to the root of its wave's power.
pub fn root_of_power(mode: &GuideMode) -> f64 {
    let mean_square = if mode.number == 0 { 1.0 } else { 0.5 };
    (mode.beta_squared().sqrt() / mode.filling.mu * mode.width() / mean_square).sqrt()
}

/// The complex phase from one station to the next. Any two waves of one wavenumber obey
/// a(k - g) + a(k + g) = 2 cos(beta g) a(k).
pub fn fitted_phase(a: &[Complex64]) -> Complex64 {
    let gap = STATIONS / 4;
    let middles = gap..STATIONS - gap;
    let twice_cosine =
        middles.clone().map(|k| a[k].conj() * (a[k - gap] + a[k + gap])).sum::<Complex64>()
            / middles.map(|k| a[k].norm_sqr()).sum::<f64>();
    (twice_cosine / 2.0).acos() / gap as f64
}

/// The forward and the backward wave at the first station, by least squares, and the share of the field that they
/// leave unexplained.
pub fn two_waves(a: &[Complex64], phase: Complex64) -> Option<([Complex64; 2], f64)> {
    let wave = |sign: f64| -> Vec<_> {
        (0..STATIONS).map(|k| (Complex64::I * phase * sign * k as f64).exp()).collect()
    };
    let (f, b) = (wave(-1.0), wave(1.0));
    let dot = |u: &[Complex64], v: &[Complex64]| {
        u.iter().zip(v).map(|(u, v)| u.conj() * v).sum::<Complex64>()
    };
    let gram = Matrix2::new(dot(&f, &f), dot(&f, &b), dot(&b, &f), dot(&b, &b));
    let [forward, backward] = (gram.try_inverse()? * Vector2::new(dot(&f, a), dot(&b, a))).into();
    let rest: Vec<_> = (0..STATIONS).map(|k| a[k] - forward * f[k] - backward * b[k]).collect();
    Some(([forward, backward], (dot(&rest, &rest).re / dot(a, a).re).sqrt()))
}
