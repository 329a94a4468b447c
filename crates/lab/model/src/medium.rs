//! What a region is made of.
//!
//! A medium is asked for its properties at a point and a frequency. The time convention is exp(j omega t).

use curlscope_physics::Material;
use curlscope_scene::Region;
use nalgebra::Vector3;
use num_complex::Complex64;

/// One term, residue / (j omega - position), of a permittivity in pole-residue form.
///
/// A conductivity sigma is a pole at zero frequency whose residue is sigma.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pole {
    pub position: Complex64,
    pub residue: Complex64,
}

/// A linear, isotropic material. All those of the scene format are uniform.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Medium(Material);

impl Medium {
    pub const VACUUM: Self = Self(Material::VACUUM);

    /// The constants that the kernels take: epsilon at high frequency, mu and sigma.
    pub fn material_at(&self, _point: Vector3<f64>) -> Material {
        self.0
    }

    /// The poles of the permittivity. A lossless dielectric has none.
    pub fn poles(&self) -> impl Iterator<Item = Pole> {
        let conduction = Pole { position: Complex64::ZERO, residue: self.0.sigma.into() };
        (self.0.sigma > 0.0).then_some(conduction).into_iter()
    }

    /// The complex relative permittivity at angular frequency `omega`.
    pub fn permittivity(&self, point: Vector3<f64>, omega: f64) -> Complex64 {
        let term = |pole: Pole| pole.residue / (Complex64::I * omega - pole.position);
        self.material_at(point).epsilon + self.poles().map(term).sum::<Complex64>()
    }

    /// The depth in which a plane wave's amplitude falls by a factor e: 1 / (omega |Im sqrt(mu epsilon)|).
    /// It is infinite without loss.
    pub fn skin_depth(&self, point: Vector3<f64>, omega: f64) -> f64 {
        let epsilon = self.permittivity(point, omega);
        let mu = self.material_at(point).mu;
        1.0 / (omega * (mu * (epsilon.norm() - epsilon.re) / 2.0).sqrt())
    }
}

/// Tells the media of a scene apart. Regions that are made of the same thing share one, so there is no
/// interface between them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MediumId(u16);

impl MediumId {
    pub const VACUUM: Self = Self(0);

    /// The medium's place in [`Media::all`].
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The distinct media of a scene, and which of them fills each region.
#[derive(Debug, Clone)]
pub struct Media {
    distinct: Vec<Medium>,
    by_region: Vec<MediumId>,
}

impl Media {
    pub fn new(regions: &[Region]) -> Self {
        let mut distinct = vec![Medium::VACUUM];
        let identify = |region: &Region| {
            let medium = Medium(region.material());
            let index = distinct.iter().position(|known| *known == medium).unwrap_or_else(|| {
                distinct.push(medium);
                distinct.len() - 1
            });
            MediumId(index as u16)
        };
        let by_region = regions.iter().map(identify).collect();
        Self { distinct, by_region }
    }

    /// The medium of a region, by its index in the scene. Outside every region there is vacuum.
    pub fn of_region(&self, region: Option<usize>) -> MediumId {
        region.map_or(MediumId::VACUUM, |index| self.by_region[index])
    }

    /// The distinct media, with vacuum first.
    pub fn all(&self) -> &[Medium] {
        &self.distinct
    }

    pub fn get(&self, id: MediumId) -> &Medium {
        &self.distinct[usize::from(id.0)]
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use serde_json::json;

    use super::*;

    fn media(regions: serde_json::Value) -> Media {
        Media::new(
            &curlscope_scene::Scene::from_value(json!({ "unit": "m", "regions": regions }))
                .unwrap()
                .regions,
        )
    }

    #[test]
    fn copper_has_its_textbook_skin_depth() {
        let media = media(json!([{ "where": "a", "sigma": "5.8e7 S/m" }]));
        let omega = TAU * 1e9 / 299_792_458.0;
        let depth = media.get(media.of_region(Some(0))).skin_depth(Vector3::zeros(), omega);
        // 1 / sqrt(pi f mu sigma) is 2.090 micrometres at 1 GHz.
        assert!((depth / 2.090e-6 - 1.0).abs() < 1e-3, "{depth}");
        assert_eq!(Medium::VACUUM.skin_depth(Vector3::zeros(), omega), f64::INFINITY);
    }

    #[test]
    fn regions_of_one_material_share_a_medium() {
        let glass = json!({ "where": "a", "epsilon": 4 });
        let media = media(json!([glass, { "where": "b" }, glass, { "where": "c", "epsilon": 2 }]));
        let [first, empty, second, other] = [0, 1, 2, 3].map(|k| media.of_region(Some(k)));
        assert_eq!((first, empty), (second, MediumId::VACUUM));
        assert!(first != other && first != empty);
    }
}
