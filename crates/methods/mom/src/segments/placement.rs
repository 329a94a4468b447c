//! Keeps a point on the right side of the discrete boundary.
//!
//! The integrals jump across the boundary, and are singular at its nodes. A point of the true
//! domain may also lie behind a chord, in the sliver between that and its arc.

use nalgebra::Vector2;

use super::element::Element;

/// How far a point is kept from the boundary, as fractions of the nearest element's length.
#[derive(Debug, Clone, Copy)]
pub struct Clearance {
    pub from_element: f64,
    pub from_node: f64,
}

impl Clearance {
    /// For continuous currents, whose field is singular only at corners.
    pub const CONTINUOUS: Self = Self { from_element: 1e-5, from_node: 1e-4 };
    /// For pulses, whose field has a logarithmic singularity at every node.
    pub const PULSES: Self = Self { from_element: 1e-5, from_node: 0.1 };
    /// For line currents. The quadrature of a magnetic one's field loses digits as 1 / distance.
    pub const SOURCES: Self = Self { from_element: 1e-3, from_node: 1e-2 };

    /// The point `p`, moved clear of the boundary if it is on or behind it. Each element has the
    /// domain on its left, and comes with whether it has the domain on its right too.
    pub fn place<'a>(
        self,
        p: Vector2<f64>,
        elements: impl Iterator<Item = (&'a Element, bool)> + Clone,
    ) -> Vector2<f64> {
        let squared = |e: &Element| (p - e.start - e.middle.offset).norm_squared();
        if !elements.clone().any(|(e, _)| squared(e) < e.length * e.length) {
            return p;
        }
        let to_middle = elements.clone().map(|(e, _)| squared(e)).fold(f64::MAX, f64::min).sqrt();
        let nearest = elements
            .filter(|(e, _)| squared(e) < (to_middle + e.length).powi(2))
            .map(|(element, is_two_sided)| {
                let foot = element.path.point(element.nearest(p - element.start), 1.0);
                let away = p - element.start - foot.offset;
                (away.norm(), -away.dot(&foot.normal), foot.s, element, is_two_sided)
            })
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((distance, height, s, element, is_two_sided)) = nearest else { return p };
        let min_height = self.from_element * element.length;
        // A point behind the tangent at an element's end is round a corner, and not behind it.
        let is_behind = !is_two_sided && height < -0.999 * distance;
        let clear = s.clamp(self.from_node, 1.0 - self.from_node);
        let is_by_node = clear != s && distance < self.from_node * element.length;
        if !(is_behind || is_by_node || distance < min_height) {
            return p;
        }
        let foot = element.path.point(clear, 1.0);
        let side = if is_two_sided && height < -min_height / 2.0 { -1.0 } else { 1.0 };
        element.start + foot.offset - foot.normal * side * (side * height).max(min_height)
    }
}
