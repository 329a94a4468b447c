use glam::DVec2;

/// A perfectly matched layer around the box from `min` to `max`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layer {
    pub min: DVec2,
    pub max: DVec2,
    pub thickness: f64,
    /// A small frequency shift, without which static fields creep upwards in the layer.
    pub shift: f64,
}

impl Layer {
    /// Damping times thickness at the back, for a round trip that leaves 1e-6: 3 ln(1e6) / 2.
    pub const STRENGTH: f64 = 20.723_265_836_946_41;

    /// How far into the layer `p` is along x and y, from 0 to 1.
    pub fn depth(&self, p: DVec2) -> DVec2 {
        (self.min - p).max(p - self.max).max(DVec2::ZERO) / self.thickness
    }

    /// The damping rates along x and y, which grow as the square of the depth.
    pub fn damping(&self, p: DVec2) -> DVec2 {
        let depth = self.depth(p);
        depth * depth * Self::STRENGTH / self.thickness
    }

    /// What is left at `p` of a plane wave that heads out through the layer in this direction.
    pub fn fading(&self, p: DVec2, direction: DVec2) -> f64 {
        let depth = (p - p.clamp(self.min, self.max)) / self.thickness;
        let lost = (direction * depth * depth * depth).max(DVec2::ZERO).element_sum();
        (-lost * Self::STRENGTH / 3.0).exp()
    }

    pub fn holds(&self, p: DVec2) -> bool {
        (self.min - p).max(p - self.max).max_element() > 1e-9 * self.thickness
    }
}
