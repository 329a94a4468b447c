//! How much of a port's wave comes back, and how much leaves by another.

use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::problem::Port;
use curlscope_scene::Scene;
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use super::guide_waves::{STATIONS, Stations, fitted_phase, root_of_power, span, two_waves};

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

/// Fits a forward and a backward wave, with a free complex wavenumber, to the mode's amplitude at
/// stations along `span` of the guide.
fn fit(domain: &Domain, port: &Port, span: f64, means: &TimeAverages) -> Option<Reflection> {
    let mode = port.mode;
    let scalars: Vec<_> = (0..domain.quadrature_point_count())
        .map(|quadrature_point| means.phasors(quadrature_point)[2])
        .collect();
    let amplitudes: Vec<_> =
        Stations::new(domain, port, span, domain.quadrature_location()).amplitudes(&scalars);
    let spacing = span / (STATIONS - 1) as f64;
    let phase = fitted_phase(&amplitudes);
    let ([forward, backward], misfit) = two_waves(&amplitudes, phase)?;
    let ratio = backward / forward;
    let root = root_of_power(&mode);
    ratio.is_finite().then(|| Reflection {
        transmission: None,
        sizes: [forward, backward].map(|wave| root * wave.norm()),
        magnitude: ratio.norm(),
        beta: Some(phase.re / spacing),
        exact_beta: mode.beta_squared().sqrt(),
        drift: 0.0,
        ratio,
        misfit,
    })
}
