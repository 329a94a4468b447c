//! What a steady wave says about a port or a scatterer.

use std::f64::consts::TAU;

use curlscope_physics::{Material, Wall};
use glam::{DVec2, DVec3};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use crate::Simulation;
use crate::domain::Location;
use crate::scene::Source;

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Reflection {
    /// The backward wave's amplitude over the forward wave's, just in front of the port.
    pub magnitude: f64,
    /// The wavenumber along the guide that fits the field, and the exact one.
    pub beta: f64,
    pub exact_beta: f64,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct FarField {
    /// At every second degree from the x axis. Under a plane wave, the scattering width over the
    /// wavelength; otherwise the power over its mean.
    pub decibels: Vec<f64>,
    pub exact: Option<Vec<f64>>,
    pub is_scattering: bool,
}

const DIRECTIONS: u32 = 180;
const STATIONS: usize = 17;

impl Simulation {
    /// Fits a forward and a backward wave, with a free complex wavenumber, to the mode's
    /// amplitude over half a guide wavelength in front of the port.
    pub fn reflection(&self) -> Option<Reflection> {
        let (port, means, domain) =
            (self.problem.ports.first()?, self.monitor.means()?, &self.domain);
        let (mode, exact_beta) = (port.mode, port.mode.beta_squared().sqrt());
        let spacing = TAU / exact_beta / 2.0 / (STATIONS - 1) as f64;
        let scalars: Vec<_> =
            (0..domain.cells.count()).map(|cell| means.phasors(cell)[2]).collect();
        let filling = domain.materials[domain.nearest(mode.from.midpoint(mode.to).extend(0.0))];
        let at_station = |k: usize| -> Option<Complex64> {
            let sample = |j: u32| {
                let across = (f64::from(j) + 0.5) / 48.0;
                let p = (mode.from.lerp(mode.to, across)
                    + mode.forwards() * (port.reach + spacing * k as f64))
                    .extend(0.0);
                let cell = domain
                    .find(p)
                    .filter(|&cell| !domain.in_layer(p) && domain.materials[cell] == filling)?;
                Some(
                    domain.stencil(Location::Cells, cell, p).apply(&scalars)
                        * mode.profile(across)[0],
                )
            };
            (0..48).map(sample).sum()
        };
        // A short guide gives fewer stations.
        let a: Vec<_> =
            (0..STATIONS).map_while(|k| at_station(k).filter(|_| spacing.is_finite())).collect();
        let gap = a.len() / 4;
        if gap < 2 {
            return None;
        }
        // Any two such waves obey a(k - g) + a(k + g) = 2 cos(beta g) a(k).
        let middles = gap..a.len() - gap;
        let twice_cosine =
            middles.clone().map(|k| a[k].conj() * (a[k - gap] + a[k + gap])).sum::<Complex64>()
                / middles.map(|k| a[k].norm_sqr()).sum::<f64>();
        let phase = (twice_cosine / 2.0).acos() / gap as f64;
        let wave = |sign: f64| {
            (0..a.len()).map(|k| (Complex64::I * phase * sign * k as f64).exp()).collect::<Vec<_>>()
        };
        let (forward, backward) = (wave(-1.0), wave(1.0));
        let dot = |u: &[Complex64], v: &[Complex64]| {
            u.iter().zip(v).map(|(u, v)| u.conj() * v).sum::<Complex64>()
        };
        let (on_forward, on_backward) = (dot(&forward, &a), dot(&backward, &a));
        let ratio = (dot(&forward, &forward) * on_backward - dot(&backward, &forward) * on_forward)
            / (dot(&backward, &backward) * on_forward - dot(&forward, &backward) * on_backward);
        ratio.is_finite().then(|| Reflection {
            magnitude: ratio.norm(),
            beta: phase.re / spacing,
            exact_beta,
        })
    }

    /// By the equivalence principle. Fading the field out inwards, across a band of free space
    /// along the open walls, takes currents in that band; they radiate the same far field.
    pub fn far_field(&self) -> Option<FarField> {
        let (signal, means, domain) = (self.problem.signal?, self.monitor.means()?, &self.domain);
        let ([min, max], k) = (domain.bounds.map(DVec3::truncate), signal.omega());
        let depth = |p: DVec2| (p - min).min(max - p);
        let band = self.free_band(&|p| depth(p.truncate()).min_element())?.min(signal.wavelength);
        let waves: Vec<_> = self
            .scene
            .sources
            .iter()
            .filter_map(|s| crate::problem::plane_wave(&self.scene, domain, s))
            .collect();
        let incident: Vec<_> = waves
            .iter()
            .filter(|wave| wave.signal.is_continuous())
            .map(|wave| wave.steady())
            .collect();

        let mut currents = Vec::new();
        for cell in 0..domain.cells.count() {
            let p = domain.cells.centre(cell).truncate();
            let s = (depth(p) / band).min(DVec2::ONE);
            if s.min_element() > 0.0 && s.min_element() < 1.0 {
                // The fade is 1 - f(sx) f(sy), with f a smooth step.
                let (f, slope) = (
                    s * s * s * (10.0 + s * (6.0 * s - 15.0)),
                    30.0 * (s * (1.0 - s)).powf(2.0) / band,
                );
                let gradient = (p - min.midpoint(max)).signum()
                    * slope
                    * DVec2::new(f.y, f.x)
                    * domain.measures[cell];
                let known = curlscope_physics::exact::sum(incident.iter().map(|wave| wave(p)));
                let [hx, hy, ez] = [0, 1, 2].map(|c| means.phasors(cell)[c] - known[c]);
                currents.push((p - min, gradient, hy * gradient.x - hx * gradient.y, ez));
            }
        }
        let angles = || (0..DIRECTIONS).map(|j| TAU * f64::from(j) / f64::from(DIRECTIONS));
        let power = |angle: f64| {
            let ray = DVec2::from_angle(angle);
            let each = currents.iter().map(|&(p, gradient, j, ez)| {
                (j - ez * gradient.dot(ray)) * Complex64::cis(k * ray.dot(p))
            });
            (each.sum::<Complex64>() * k / 4.0).norm_sqr()
        };
        let powers: Vec<_> = angles().map(power).collect();
        let is_scattering = !incident.is_empty();
        let unit = if is_scattering {
            signal.amplitude.powi(2) * TAU / 4.0
        } else {
            powers.iter().sum::<f64>() / powers.len() as f64
        };
        let decibels = |power: f64| 10.0 * (power / unit).max(1e-12).log10();
        let exact = self
            .problem
            .cylinder
            .as_ref()
            .map(|body| angles().map(|a| decibels(body.far_field(a).norm_sqr())).collect());
        (unit > 0.0).then(|| FarField {
            decibels: powers.into_iter().map(decibels).collect(),
            exact,
            is_scattering,
        })
    }

    /// How far in from the domain's box there is only free space, if that is room enough.
    fn free_band(&self, depth: &dyn Fn(DVec3) -> f64) -> Option<f64> {
        let (domain, cells) = (&self.domain, &self.domain.cells);
        let reach = |cell: usize| {
            cells
                .corners(cell)
                .iter()
                .map(|&node| depth(cells.node(node)))
                .fold(f64::INFINITY, f64::min)
        };
        let filled = (0..cells.count())
            .filter(|&cell| domain.materials[cell] != Material::VACUUM)
            .map(reach);
        let middle = |facet: usize| depth(cells.mean(cells.facet(facet).nodes));
        let is_body = |wall: &&crate::domain::WallFacet| {
            !wall.is_backing
                && (wall.kind != Wall::Absorbing || middle(wall.facet) > 1e-6 * domain.h)
        };
        let bodies = domain.walls.iter().filter(is_body).map(|wall| middle(wall.facet) - domain.h);
        let sources = self.scene.sources.iter().map(|source| match source {
            Source::Point { at, signal, .. } => {
                depth(at.position()) - (0.2 * signal.wavelength).max(3.0 * domain.h)
            }
            Source::GuideMode { from, to, .. } => [from, to]
                .map(|&p| depth(DVec2::from(p).extend(0.0)))
                .into_iter()
                .fold(f64::INFINITY, f64::min),
            Source::PlaneWave { .. } => f64::INFINITY,
            Source::Current { .. } => 0.0,
        });
        let nearest = filled.chain(bodies).chain(sources).fold(f64::INFINITY, f64::min);
        (nearest.is_finite() && nearest > 4.0 * domain.h).then_some(nearest)
    }
}
