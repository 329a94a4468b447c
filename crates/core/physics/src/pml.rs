//! The perfectly matched layer (PML): its graded damping, and its auxiliary differential equations.
//!
//! Reference: Bérenger, "A perfectly matched layer for the absorption of electromagnetic waves", J.
//! Comput. Phys. 114 (1994). The form here is unsplit, with the complex frequency shift of Kuzuoglu and
//! Mittra, IEEE Microwave Guided Wave Lett. 6 (1996).

use nalgebra::Vector2;

/// A point within this fraction of the thickness from the PML's inner face is outside the PML. It
/// is a margin over the round-off in nodes that lie on that face.
const INNER_FACE_TOLERANCE: f64 = 1e-9;

/// A perfectly matched layer (PML) around the box from `min` to `max`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pml {
    pub min: Vector2<f64>,
    pub max: Vector2<f64>,
    pub thickness: f64,
    /// The power of the depth by which the damping grows.
    pub order: f64,
    /// The damping rate at the back of the PML, times its thickness.
    pub strength: f64,
    /// A small complex frequency shift, without which static fields creep upwards in the PML.
    pub shift: f64,
    /// Whether the order and the strength are the user's own, which a method must not adjust to the problem.
    pub is_designed: bool,
}

impl Pml {
    /// The strength at which a wave at normal incidence returns with amplitude R = 1e-6. With
    /// quadratic grading it is -3 ln(R) / 2.
    pub const STRENGTH: f64 = 20.723_265_836_946_41;

    /// The order of the grading, unless a scene gives another.
    pub const ORDER: f64 = 2.0;

    /// The strength at which a wave at normal incidence returns with amplitude `reflection`, were there no
    /// mesh: -(order + 1) ln(R) / 2.
    pub fn strength_for(order: f64, reflection: f64) -> f64 {
        -(order + 1.0) * reflection.ln() / 2.0
    }

    /// The design reflection: the inverse of [`Self::strength_for`].
    pub fn reflection(&self) -> f64 {
        (-2.0 * self.strength / (self.order + 1.0)).exp()
    }

    /// The damping at a depth from 0 to 1, as a share of that at the back.
    pub fn grading(&self, depth: f64) -> f64 {
        match depth {
            ..=0.0 => 0.0,
            _ if self.order == Self::ORDER => depth * depth,
            _ => libm::pow(depth, self.order),
        }
    }

    /// How far into the PML `p` is along x and y, from 0 to 1.
    pub fn depth(&self, p: Vector2<f64>) -> Vector2<f64> {
        (self.min - p).sup(&(p - self.max)).sup(&Vector2::zeros()) / self.thickness
    }

    /// The PML's damping rates (sx, sy), which are (strength / thickness) depth^order.
    pub fn damping(&self, p: Vector2<f64>) -> Vector2<f64> {
        self.depth(p).map(|depth| self.grading(depth) * self.strength / self.thickness)
    }

    /// What the PML adds to the rates of TM's (Hx, Hy, Ez), and the rates of its auxiliary unknowns
    /// (Px, Py, Pz, Q). With damping (sx, sy) and frequency shift a,
    ///
    /// ```text
    /// dHx/dt += -(sy - sx)(Hx - Px)          dPx/dt = (sx + a)(Hx - Px)
    /// dHy/dt += -(sx - sy)(Hy - Py)          dPy/dt = (sy + a)(Hy - Py)
    /// dEz/dt += -(sx + sy)(Ez - Pz) - Q      dPz/dt = a (Ez - Pz)      dQ/dt = sx sy (Ez - Pz) - a Q
    /// ```
    #[inline(always)]
    pub fn rates(
        &self,
        damping: Vector2<f64>,
        [hx, hy, ez]: [f64; 3],
        [px, py, pz, memory]: [f64; 4],
    ) -> ([f64; 3], [f64; 4]) {
        let a = self.shift;
        let [sx, sy] = damping.into();
        let dx = hx - px;
        let dy = hy - py;
        let dz = ez - pz;
        (
            [-(sy - sx) * dx, -(sx - sy) * dy, -(sx + sy) * dz - memory],
            [(sx + a) * dx, (sy + a) * dy, a * dz, sx * sy * dz - a * memory],
        )
    }

    /// The factor by which the PML has attenuated, at `p`, a plane wave that heads out in this
    /// direction.
    pub fn attenuation(&self, p: Vector2<f64>, direction: Vector2<f64>) -> f64 {
        let depth = (p - p.sup(&self.min).inf(&self.max)) / self.thickness;
        let lost = direction
            .zip_map(&depth, |along, depth| (along * depth).max(0.0) * self.grading(depth.abs()))
            .sum();
        (-lost * self.strength / (self.order + 1.0)).exp()
    }

    /// Whether `p` lies in the PML, and not just on its inner face.
    pub fn contains(&self, p: Vector2<f64>) -> bool {
        (self.min - p).sup(&(p - self.max)).max() > INNER_FACE_TOLERANCE * self.thickness
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_graded_damping_leaves_a_millionth_after_a_round_trip() {
        let [min, max] = [Vector2::zeros(), Vector2::repeat(1.0)];
        let pml = Pml {
            min,
            max,
            thickness: 0.25,
            order: Pml::ORDER,
            is_designed: false,
            strength: Pml::STRENGTH,
            shift: 0.0,
        };
        let dx = pml.thickness / 1000.0;
        let at = |k: u32| Vector2::new(1.0 + (f64::from(k) + 0.5) * dx, 0.5);
        let one_way = (0..1000).map(|k| pml.damping(at(k)) * dx).sum::<Vector2<f64>>();
        assert_eq!(one_way.y, 0.0);
        assert!(((-2.0 * one_way.x).exp() / 1e-6 - 1.0).abs() < 1e-4);
        assert!((pml.attenuation(Vector2::new(1.25, 0.5), Vector2::x()) - 1e-3).abs() < 1e-12);
    }
}
