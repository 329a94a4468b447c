//! The near-to-far-field transformation: an antenna's radiation pattern, and a scatterer's
//! radar cross-section (RCS).

use curlscope_scene::Dimension;
use std::f64::consts::TAU;

use curlscope_model::Reading;
use curlscope_model::domain::{BoundaryFacet, Domain};
use curlscope_model::problem::{plane_wave, travel_time};
use curlscope_physics::exact::{PlaneWave, sum};
use curlscope_physics::{BoundaryCondition, Envelope, Signal};
use curlscope_scene::{Result, Scene, Source};
use curlscope_solvers::results::decibels;
use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use super::settling::{SettlingRule, scatterers, settled, unsteady};
use crate::Simulation;
use crate::monitor::TimeAverages;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct FarField {
    /// The pattern at every second degree from the x axis. Under a plane wave it is the 2D radar
    /// cross-section (scattering width) over the wavelength, and otherwise the power over its mean.
    pub decibels: Vec<f64>,
    pub exact: Option<Vec<f64>>,
    pub is_scattering: bool,
}

const DIRECTIONS: u32 = 180;
/// A null never settles in decibels, so changes are taken against no less than this far under the peak.
const DEPTH: f64 = 20.0;
/// A far field under this fraction of the source's amplitude is rounding error.
const MIN_FAR_FIELD: f64 = 1e-10;

/// Why there is no band of free space round the scene.
pub enum NoBand {
    /// The scene has no far field to ask for: it is a cavity, a guide, or empty space.
    NotAsked,
    /// Something runs out through the sides, or closes one of them.
    Broken,
    TooNarrow,
}

/// The far-field pattern, if the scene is open on all sides and has something that radiates.
pub fn far_field(simulation: &Simulation) -> Option<Reading<FarField>> {
    let signal = simulation
        .problem()
        .signal
        .filter(|_| simulation.domain().dimension() == Dimension::Two)?;
    let (scene, domain) = (simulation.scene(), simulation.domain());
    let none =
        |reason: &str| Some(Reading::withheld(format!("There is no far field to read: {reason}.")));
    let moments = simulation.solver().as_moments();
    let has_anything = domain.elements().count() > 0 || !simulation.problem().points.is_empty();
    // An integral equation's own currents radiate the far field, and need no band round them.
    let band = match moments {
        Some(_) if has_anything => Ok(0.0),
        Some(_) => Err(NoBand::NotAsked),
        None => free_band(scene, domain),
    };
    let band = match band {
        Ok(band) => band.min(signal.wavelength),
        Err(NoBand::NotAsked) => return None,
        Err(NoBand::Broken) => return none("the sources must have open space all round them"),
        Err(NoBand::TooNarrow) => {
            return none(&format!(
                "it needs a band of empty space, over four {} wide, along every side",
                domain.resolution_unit()
            ));
        }
    };
    let sources = &scene.sources;
    let waves: Vec<_> =
        sources.iter().filter_map(|source| plane_wave(scene, domain, source)).collect();
    if let Some(reason) = unsteady(simulation, &signal) {
        return none(reason);
    } else if simulation.problem().is_partly_lit {
        return none("the plane wave lights only part of the scene");
    } else if moments.is_some() && waves.is_empty() && are_sources_enclosed(simulation) {
        return none("conductors enclose every source");
    } else if !waves.is_empty() && sources.len() > 1 {
        return none("a radar cross-section is that of one plane wave, with no other source");
    } else if !waves.is_empty()
        && matches!(signal.envelope, Envelope::Pulse(periods) if periods < 0.7)
    {
        return none("the pulse is too short to have one wavelength");
    }

    let is_scattering = !waves.is_empty();
    let exact = simulation.problem().cylinder.as_ref().map(|body| {
        angles()
            .map(|angle| decibels(body.far_field(angle).norm_sqr() / scattering_unit(&signal)))
            .collect::<Vec<_>>()
    });
    // Under a TF/SF boundary the phasors are already the scattered field's.
    let incident = if simulation.problem().setup.total_field.is_some() { &[] } else { &waves[..] };
    let measure = |means: &TimeAverages| {
        let powers: Vec<_> = match moments {
            Some(solution) => angles()
                .filter_map(|angle| solution.far_field(angle))
                .map(|field| field.norm_sqr())
                .collect(),
            None => powers(domain, band, signal.omega(), incident, means),
        };
        let mean = powers.iter().sum::<f64>() / powers.len() as f64;
        let unit = if is_scattering { scattering_unit(&signal) } else { mean };
        (unit > 0.0 && mean > (MIN_FAR_FIELD * signal.amplitude).powi(2)).then(|| FarField {
            decibels: powers.into_iter().map(|power| decibels(power / unit)).collect(),
            exact: exact.clone(),
            is_scattering,
        })
    };
    Some(settled(
        simulation,
        SettlingRule {
            name: "The far field",
            arrival: signal.start_up()
                + *simulation.monitor().exit_time.get_or_init(|| exit_time(scene, domain)),
            journey: "reach everything and leave by every side",
            measure: &measure,
            if_none: "no wave goes out through the open walls",
            change,
            tolerance: 0.1,
            unit: " dB",
        },
    ))
}

fn are_sources_enclosed(simulation: &Simulation) -> bool {
    let is_outside = simulation.domain().connected_to_open_walls();
    simulation.problem().points.iter().all(|source| !is_outside[source.cell])
}

/// The time from the sources to the furthest corner, directly or by way of a scatterer.
fn exit_time(scene: &Scene, domain: &Domain) -> f64 {
    let corners = domain.corners();
    let onwards =
        |p: Vector3<f64>| corners.iter().map(|corner| (corner - p).norm()).fold(0.0, f64::max);
    let scattered =
        scatterers(domain).into_iter().map(|p| travel_time(scene, domain, p) + onwards(p));
    corners
        .iter()
        .map(|&corner| travel_time(scene, domain, corner))
        .chain(scattered)
        .fold(0.0, f64::max)
}

/// How far in from the domain's box there is only free space.
pub(crate) fn free_band(scene: &Scene, domain: &Domain) -> Result<f64, NoBand> {
    let cells = &domain.cells;
    let depth = |p: Vector3<f64>| depths(domain, p.xy()).min();
    let is_on_box = |wall: &BoundaryFacet| depth(cells.facet_centre(wall.facet)) < 1e-6 * domain.h;
    let closed = domain.walls.iter().filter(|wall| !wall.is_open());
    let on_box =
        closed.filter(|wall| is_on_box(wall) && !domain.in_pml(cells.facet_centre(wall.facet)));
    // Only an antenna is likely to be there for its pattern.
    let is_point = |source: &Source| matches!(source, Source::Point { .. });
    let has_antenna = scene.sources.iter().any(is_point);
    let broken = if has_antenna { NoBand::Broken } else { NoBand::NotAsked };
    if !domain.walls.iter().any(BoundaryFacet::is_open) {
        return Err(NoBand::NotAsked);
    } else if on_box.count() > 0 || domain.is_periodic() {
        return Err(broken);
    }

    let reach = |cell: usize| {
        cells
            .corners(cell)
            .iter()
            .map(|&node| depth(cells.node(node)))
            .fold(f64::INFINITY, f64::min)
    };
    let filled = (0..cells.count()).filter(|&cell| !domain.is_vacuum(cell)).map(reach);
    let is_body = |wall: &&BoundaryFacet| {
        !wall.is_pml_backing && (wall.kind != BoundaryCondition::Absorbing || !is_on_box(wall))
    };
    let bodies = domain
        .walls
        .iter()
        .filter(is_body)
        .map(|wall| depth(cells.facet_centre(wall.facet)) - domain.nominal_dof_spacing());
    let sources = scene.sources.iter().map(|source| match source {
        Source::Point { at, signal, .. } => {
            depth(at.position()) - (0.2 * signal.wavelength).max(3.0 * domain.nominal_dof_spacing())
        }
        Source::GuideMode { from, to, .. } => {
            depths(domain, (*from).into()).inf(&depths(domain, (*to).into())).min()
        }
        Source::PlaneWave { .. } | Source::Current { .. } | Source::Voltage { .. } => f64::INFINITY,
    });
    let matter = filled.chain(bodies).fold(f64::INFINITY, f64::min);
    let nearest = sources.fold(matter, f64::min);
    if nearest.is_infinite() || is_half_space(scene, domain) {
        Err(NoBand::NotAsked)
    } else if matter < -domain.nominal_dof_spacing() * 1.01 {
        // A screen that runs out through the sides has no far field of its own.
        Err(broken)
    } else if nearest <= 4.0 * domain.nominal_dof_spacing() {
        Err(NoBand::TooNarrow)
    } else {
        Ok(nearest)
    }
}

fn is_half_space(scene: &Scene, domain: &Domain) -> bool {
    let mut waves = scene.sources.iter().filter_map(|source| plane_wave(scene, domain, source));
    waves.any(|wave| wave.half_space.is_some())
}

/// How far inside the domain's box a point is, in x and in y.
fn depths(domain: &Domain, p: Vector2<f64>) -> Vector2<f64> {
    let [min, max] = domain.bounds.map(|corner| corner.xy());
    (p - min).inf(&(max - p))
}

fn angles() -> impl Iterator<Item = f64> {
    (0..DIRECTIONS).map(|k| TAU * f64::from(k) / f64::from(DIRECTIONS))
}

/// The power that is a scattering width of one wavelength.
pub(crate) fn scattering_unit(signal: &Signal) -> f64 {
    signal.amplitude.powi(2) * TAU / 4.0
}

/// The largest change in any direction, in decibels.
fn change(a: &FarField, b: &FarField) -> f64 {
    let amplitude = |decibels: f64| 10f64.powf(decibels / 20.0);
    let floor = amplitude(b.decibels.iter().copied().fold(f64::MIN, f64::max) - DEPTH);
    let pairs = a.decibels.iter().zip(&b.decibels).map(|(&a, &b)| (amplitude(a), amplitude(b)));
    let most = pairs.map(|(a, b)| (a - b).abs() / b.max(floor)).fold(0.0, f64::max);
    20.0 * (1.0 + most).log10()
}

/// A quadrature point in the band of free space along the open walls.
pub(crate) struct BandPoint {
    pub index: usize,
    /// The point's place, from the middle of the domain.
    pub offset: Vector2<f64>,
    /// The gradient of the fade there, times the point's quadrature weight.
    pub gradient: Vector2<f64>,
}

/// The points across which the field is faded out inwards, in a band of some width.
pub(crate) fn band_points(domain: &Domain, band: f64) -> Vec<BandPoint> {
    let middle = ((domain.bounds[0] + domain.bounds[1]) / 2.0).xy();
    let areas = domain.weights(domain.quadrature_location(), |_| 1.0);
    let in_band = |(index, place): (usize, Vector3<f64>)| {
        let offset = place.xy() - middle;
        let s = (depths(domain, place.xy()) / band).inf(&Vector2::repeat(1.0));
        // The fade is 1 - f(sx) f(sy), with f a smooth step.
        let f = s.map(|s| s * s * s * (10.0 + s * (6.0 * s - 15.0)));
        let slope = s.map(|s| 30.0 * (s * (1.0 - s)).powi(2) / band);
        let gradient =
            offset.map(f64::signum).component_mul(&slope).component_mul(&f.yx()) * areas[index];
        (s.min() > 0.0 && s.min() < 1.0).then_some(BandPoint { index, offset, gradient })
    };
    domain
        .places(domain.quadrature_location())
        .into_iter()
        .enumerate()
        .filter_map(in_band)
        .collect()
}

/// The near-to-far-field transform, by the equivalence principle: the radiated power in each
/// direction. Fading the field out inwards, across a band of free space along the open walls, takes
/// currents in that band; they radiate the same far field.
fn powers(
    domain: &Domain,
    band: f64,
    k: f64,
    waves: &[PlaneWave],
    means: &TimeAverages,
) -> Vec<f64> {
    let middle = ((domain.bounds[0] + domain.bounds[1]) / 2.0).xy();
    let incident: Vec<_> = waves.iter().map(PlaneWave::steady).collect();
    let current = |BandPoint { index, offset, gradient }| {
        let known = sum(incident.iter().map(|wave| wave(middle + offset)));
        let [hx, hy, ez] = [0, 1, 2].map(|c| means.phasors(index)[c] - known[c]);
        (offset, gradient, hy * gradient.x - hx * gradient.y, ez)
    };
    let currents: Vec<_> = band_points(domain, band).into_iter().map(current).collect();
    let power = |angle: f64| {
        let ray = curlscope_mesh::direction(angle);
        let each = currents.iter().map(|&(p, gradient, j, ez)| {
            (j - ez * gradient.dot(&ray)) * Complex64::cis(k * ray.dot(&p))
        });
        (each.sum::<Complex64>() * k / 4.0).norm_sqr()
    };
    angles().map(power).collect()
}
