//! The exact transient in a stack of lossless layers: the sum of a signal's echoes, as on a bounce diagram.

use super::layers::{CurrentSheet, Layers, end_reflection};
use crate::field::{Component, Field};
use crate::formula::Formula;

/// An echo is dropped once its amplitude is under this share of the source's. It is near round-off.
const FAINTEST: f64 = 1e-13;
/// The most echoes that are summed, as each is evaluated at every point of every frame.
const MAX_RAYS: usize = 120;
/// Echoes whose delays differ by under this share arrive together, and are summed as one.
const SAME_DELAY: f64 = 1e-13;

/// One crossing of a layer by a copy of the signal.
#[derive(Clone, Copy)]
struct Ray {
    layer: usize,
    /// 0 if the ray heads left, and 1 if right.
    side: usize,
    from: f64,
    delay: f64,
    amplitude: f64,
}

impl Layers {
    /// A sheet's field at all times. `None` if a layer has loss, or if the echoes take too long to die away.
    pub fn transient(&self, sheet: CurrentSheet) -> Option<Field> {
        if self.materials.iter().any(|material| material.sigma > 0.0) {
            return None;
        }
        let layer = self.layer_at(sheet.at);
        let sent = sheet.waves(self.materials[layer].admittance().into());
        let mut waiting: Vec<_> = (0..2)
            .map(|side| Ray { layer, side, from: sheet.at, delay: 0.0, amplitude: sent[side].re })
            .collect();
        let mut rays = Vec::new();
        while let Some(next) =
            (0..waiting.len()).min_by(|&a, &b| waiting[a].delay.total_cmp(&waiting[b].delay))
        {
            let ray = waiting.swap_remove(next);
            if ray.amplitude.abs() < FAINTEST {
                continue;
            } else if rays.len() == MAX_RAYS {
                return None;
            }
            rays.push(ray);
            for child in self.offspring(ray) {
                let is_twin = |other: &&mut Ray| {
                    (other.layer, other.side, other.from) == (child.layer, child.side, child.from)
                        && (other.delay - child.delay).abs() <= SAME_DELAY * child.delay
                };
                match waiting.iter_mut().find(is_twin) {
                    Some(twin) => twin.amplitude += child.amplitude,
                    None => waiting.push(child),
                }
            }
        }
        Some(rays.into_iter().flat_map(|ray| self.formulas(ray, sheet)).collect())
    }

    /// The reflected ray and any transmitted one, at the face that a ray ends on.
    fn offspring(&self, ray: Ray) -> Vec<Ray> {
        let material = &self.materials[ray.layer];
        let from = self.faces[ray.layer + ray.side];
        let at_face =
            Ray { from, delay: ray.delay + (from - ray.from).abs() * material.index(), ..ray };
        let reflected =
            |share: f64| Ray { side: 1 - ray.side, amplitude: share * ray.amplitude, ..at_face };
        let next =
            (ray.layer + 2 * ray.side).checked_sub(1).filter(|&next| next < self.materials.len());
        let Some(layer) = next else {
            return vec![reflected(
                end_reflection(self.ends[ray.side], material, material.admittance().into()).re,
            )];
        };
        let [own, beyond] =
            [material, &self.materials[layer]].map(|material| material.admittance());
        let fresnel = (own - beyond) / (own + beyond);
        vec![
            reflected(fresnel),
            Ray { layer, amplitude: (1.0 + fresnel) * ray.amplitude, ..at_face },
        ]
    }

    fn formulas(&self, ray: Ray, sheet: CurrentSheet) -> [(Component, Formula); 2] {
        let material = self.materials[ray.layer];
        let to = self.faces[ray.layer + ray.side];
        // Each stretch holds its left end. The line's own ends are held too, with room for round-off.
        let (low, high) = (ray.from.min(to), ray.from.max(to));
        let ends = [self.faces[0], self.faces[self.materials.len()]];
        let room =
            |is_end: bool| if is_end && low < high { 1e-9 * (ends[1] - ends[0]) } else { 0.0 };
        let stretch = low - room(low == ends[0])..high + room(high == ends[1]);
        let holds = move |x: f64| stretch.contains(&x);
        let lag =
            Formula::of_place(move |p| -ray.delay - (p.x - ray.from).abs() * material.index());
        let e = sheet.signal.formula().at_time(Formula::time() + lag)
            * Formula::of_place(move |p| if holds(p.x) { ray.amplitude } else { 0.0 });
        let h = e.clone() * (material.admittance() * if ray.side == 0 { 1.0 } else { -1.0 });
        [(Component::Ez, e), (Component::Hy, h)]
    }
}
