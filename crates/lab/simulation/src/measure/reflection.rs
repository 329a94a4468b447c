//! How much of a port's wave comes back, and how much leaves by another.

use std::f64::consts::TAU;

use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::problem::Port;
use curlscope_scene::{Result, Scene};
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use super::far_field::free_band;
use super::settling::{SettlingRule, max_travel_time, scatterers, settled, unsteady};
use crate::Simulation;
use crate::monitor::{TimeAverages, WINDOW};

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Reflection {
    /// The backward wave's amplitude over the forward wave's, just in front of the port.
    pub magnitude: f64,
    /// The wavenumber along the guide that fits the field of a run in time, and the exact one.
    pub beta: Option<f64>,
    pub exact_beta: f64,
    /// How much the reflection coefficient changed in the last period.
    pub drift: f64,
    /// The magnitude of the wave that leaves by the second port, as the root of its share of the
    /// power.
    pub transmission: Option<f64>,
    #[serde(skip)]
    ratio: Complex64,
    /// The roots of the powers that go forwards and backwards, but for a factor that all ports share.
    #[serde(skip)]
    sizes: [f64; 2],
    /// The share of the field that the two waves do not account for.
    #[serde(skip)]
    misfit: f64,
}

const STATIONS: usize = 17;
const POINTS_ACROSS: u32 = 48;
/// The reflection is withheld if two waves leave more than this fraction of the field unexplained.
const MAX_MISFIT: f64 = 0.05;

/// The first port that is driven, and the first other one, by their places among the ports.
fn ports_in_and_out(ports: &[Port]) -> Option<(usize, Option<usize>)> {
    let driven = ports.iter().position(|port| port.mode.signal.amplitude != 0.0).unwrap_or(0);
    (!ports.is_empty()).then(|| (driven, (0..ports.len()).find(|&other| other != driven)))
}

/// Why a run in time has no transmission, though it has a second port.
pub fn no_transmission(simulation: &Simulation) -> Option<String> {
    let port = &simulation.problem().ports[ports_in_and_out(&simulation.problem().ports)?.1?];
    let reason = span(port).err().filter(|_| simulation.is_time_domain())?;
    Some(format!("There is no transmission to read: {reason}."))
}

/// The reflection coefficient at the first port that is driven, if there is a port.
pub fn reflection(simulation: &Simulation) -> Option<Reading<Reflection>> {
    let (driven, other) = ports_in_and_out(&simulation.problem().ports)?;
    let port = &simulation.problem().ports[driven];
    let domain = simulation.domain();
    let mode = port.mode;
    let none = |reason: &str| {
        Some(Reading::withheld(format!("There is no reflection to read: {reason}.")))
    };
    match simulation.steady_state.as_ref().and_then(|steady_state| steady_state.scattering.as_ref())
    {
        Some(Reading::Ready { value: s }) => {
            let value = Reflection {
                magnitude: s[(driven, driven)].norm(),
                beta: None,
                exact_beta: mode.beta_squared().sqrt(),
                drift: 0.0,
                transmission: other.map(|other| s[(other, driven)].norm()),
                ratio: s[(driven, driven)],
                sizes: [1.0, s[(driven, driven)].norm()],
                misfit: 0.0,
            };
            return Some(Reading::Ready { value });
        }
        Some(withheld) => return none(withheld.reason()?),
        None => {}
    }

    let own_span = match span(port) {
        Ok(span) => span,
        Err(reason) => return none(&reason),
    };
    let measure = |means: &TimeAverages| {
        let at_input = fit(domain, port, own_span, means)?;
        let leaving = other
            .map(|other| &simulation.problem().ports[other])
            .and_then(|other| fit(domain, other, span(other).ok()?, means));
        Some(Reflection {
            transmission: leaving.map(|other| other.sizes[1] / at_input.sizes[0]),
            ..at_input
        })
    };
    if simulation.scene().active_sources().count() > 1 {
        return none("another source's wave could not be told from a reflected one");
    } else if mode.signal.amplitude == 0.0 {
        return none("the port's amplitude is zero");
    } else if let Some(reason) = unsteady(simulation, &mode.signal) {
        return none(reason);
    }

    let reading = settled(
        simulation,
        SettlingRule {
            name: "The reflection",
            arrival: mode.signal.start_up()
                + *simulation
                    .monitor()
                    .round_trip
                    .get_or_init(|| round_trip(simulation.scene(), domain, port)),
            journey: "reach the far end and come back",
            measure: &measure,
            if_none: "there is no wave in front of the port",
            change,
            tolerance: 0.01,
            unit: "",
        },
    );
    match reading {
        Reading::Ready { value } if value.misfit > MAX_MISFIT => none(
            "on this mesh, the field in front of the port is not a forward and a backward wave",
        ),
        Reading::Ready { value } => {
            let before = simulation.monitor().windows()[0].and_then(measure)?;
            let drift = change(&value, &before) / WINDOW;
            Some(Reading::Ready { value: Reflection { drift, ..value } })
        }
        reading => Some(reading),
    }
}

/// The time to reach the furthest thing that could reflect, and to come back, at the mode's group
/// velocity.
fn round_trip(scene: &Scene, domain: &Domain, port: &Port) -> f64 {
    let mode = port.mode;
    let middle = ((mode.from + mode.to) / 2.0).push(0.0);
    let journey = if free_band(scene, domain).is_ok() {
        // Beyond an antenna there is only free space, which sends nothing back.
        scatterers(domain).into_iter().map(|p| (p - middle).norm()).fold(0.0, f64::max)
    } else {
        max_travel_time(domain, domain.nearest(middle), mode.signal.omega())
    };
    2.0 * journey * mode.signal.omega() * mode.filling.index() / mode.beta_squared().sqrt()
}

fn change(a: &Reflection, b: &Reflection) -> f64 {
    let in_transmission = a.transmission.zip(b.transmission).map_or(0.0, |(a, b)| (a - b).abs());
    (a.ratio - b.ratio).norm().max(in_transmission)
}

/// The length of guide over which a port's waves are fitted, or why they cannot be.
fn span(port: &Port) -> Result<f64, String> {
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

/// Fits a forward and a backward wave, with a free complex wavenumber, to the mode's amplitude at
/// stations along `span` of the guide.
fn fit(domain: &Domain, port: &Port, span: f64, means: &TimeAverages) -> Option<Reflection> {
    let mode = port.mode;
    let spacing = span / (STATIONS - 1) as f64;
    let scalars: Vec<_> = (0..domain.quadrature_point_count())
        .map(|quadrature_point| means.phasors(quadrature_point)[2])
        .collect();
    let at_station = |k: usize| -> Complex64 {
        let sample = |j: u32| {
            let across = (f64::from(j) + 0.5) / f64::from(POINTS_ACROSS);
            let p = mode.from.lerp(&mode.to, across)
                + mode.forwards() * (port.reach + spacing * k as f64);
            let stencil = domain.stencil(
                domain.quadrature_location(),
                domain.nearest(p.push(0.0)),
                p.push(0.0),
            );
            stencil.apply(&scalars) * mode.profile(across)[0]
        };
        (0..POINTS_ACROSS).map(sample).sum()
    };
    let a: Vec<_> = (0..STATIONS).map(at_station).collect();

    // Any two such waves obey a(k - g) + a(k + g) = 2 cos(beta g) a(k).
    let gap = STATIONS / 4;
    let middles = gap..STATIONS - gap;
    let twice_cosine =
        middles.clone().map(|k| a[k].conj() * (a[k - gap] + a[k + gap])).sum::<Complex64>()
            / middles.map(|k| a[k].norm_sqr()).sum::<f64>();
    let phase = (twice_cosine / 2.0).acos() / gap as f64;

    // Their amplitudes, by least squares.
    let wave = |sign: f64| -> Vec<_> {
        (0..STATIONS).map(|k| (Complex64::I * phase * sign * k as f64).exp()).collect()
    };
    let (f, b) = (wave(-1.0), wave(1.0));
    let dot = |u: &[Complex64], v: &[Complex64]| {
        u.iter().zip(v).map(|(u, v)| u.conj() * v).sum::<Complex64>()
    };
    let gram = Matrix2::new(dot(&f, &f), dot(&f, &b), dot(&b, &f), dot(&b, &b));
    let [forward, backward] = (gram.try_inverse()? * Vector2::new(dot(&f, &a), dot(&b, &a))).into();
    let rest: Vec<_> = (0..STATIONS).map(|k| a[k] - forward * f[k] - backward * b[k]).collect();

    let ratio = backward / forward;
    let mean_square = if mode.number == 0 { 1.0 } else { 0.5 };
    let root = (mode.beta_squared().sqrt() / mode.filling.mu * mode.width() / mean_square).sqrt();
    ratio.is_finite().then(|| Reflection {
        transmission: None,
        sizes: [forward, backward].map(|wave| root * wave.norm()),
        magnitude: ratio.norm(),
        beta: Some(phase.re / spacing),
        exact_beta: mode.beta_squared().sqrt(),
        drift: 0.0,
        ratio,
        misfit: (dot(&rest, &rest).re / dot(&a, &a).re).sqrt(),
    })
}
