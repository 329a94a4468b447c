//! Curved triangles, as maps from the reference triangle with corners (0, 0), (1, 0) and (0, 1).

use nalgebra::{DMatrix, Matrix2, Vector2};

use crate::lattice::even_points;

/// The number of terms in a side's polynomial: enough to follow an eighth of a circle to round-off.
const TERMS: usize = 9;
/// A cell is left straight if curving it would take its Jacobian anywhere under this fraction of
/// the straight one. It is a margin against folding.
const MIN_JACOBIAN_RATIO: f64 = 0.1;
/// Newton's method for the inverse map gives up after this many steps. It is a margin.
const MAX_NEWTON_STEPS: usize = 30;
/// Newton's method stops at a step this short in reference units. The error left is about its
/// square.
const NEWTON_TOLERANCE: f64 = 1e-9;
/// The inverse map has failed if its answer maps back further off than this fraction of the cell.
/// It is a margin over [`NEWTON_TOLERANCE`].
const MAX_INVERSE_MISS: f64 = 1e-6;

/// How far a side strays from its chord: (1 - t²) g(t), where t runs from -1 to 1 along it.
/// These are the coefficients of the polynomial g.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Bend([Vector2<f64>; TERMS]);

impl Bend {
    /// Interpolates a curve whose parameter runs from 0 to 1.
    pub fn along(curve: impl Fn(f64) -> Vector2<f64>) -> Self {
        // Chebyshev's points, at which interpolation is nearly the best fit.
        let t = |k: usize| libm::cos((k as f64 + 0.5) * std::f64::consts::PI / TERMS as f64);
        let g = |k: usize| {
            let s = (1.0 + t(k)) / 2.0;
            (curve(s) - curve(0.0).lerp(&curve(1.0), s)) / (1.0 - t(k) * t(k))
        };
        let powers = DMatrix::from_fn(TERMS, TERMS, |k, power| t(k).powi(power as i32));
        let values = DMatrix::from_fn(TERMS, 2, |k, axis| g(k)[axis]);
        let terms = powers.lu().solve(&values).expect("the points are distinct");
        Self(std::array::from_fn(|power| Vector2::new(terms[(power, 0)], terms[(power, 1)])))
    }

    pub(crate) fn reversed(mut self) -> Self {
        self.0.iter_mut().skip(1).step_by(2).for_each(|term| *term = -*term);
        self
    }

    pub fn is_straight(&self) -> bool {
        *self == Self::default()
    }

    /// How far the middle of the side is from its chord's.
    pub fn bulge(&self) -> f64 {
        self.0[0].norm()
    }

    /// The vector from the chord to the curved side, a fraction `s` of the way along.
    pub fn offset(&self, s: f64) -> Vector2<f64> {
        4.0 * s * (1.0 - s) * self.at(2.0 * s - 1.0).0
    }

    /// The part of the side between two fractions of the way along, as a bend from its own chord.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        Self::along(|s| self.offset(from + s * (to - from)))
    }

    /// The polynomial g and its derivative.
    fn at(&self, t: f64) -> (Vector2<f64>, Vector2<f64>) {
        let mut value = Vector2::zeros();
        let mut slope = Vector2::zeros();
        for term in self.0.iter().rev() {
            slope = slope * t + value;
            value = value * t + term;
        }
        (value, slope)
    }
}

/// The map from the reference triangle to a cell. With barycentric coordinates l, the side from
/// corner i to corner j adds 4 li lj g(lj - li) to the straight triangle. That is its bend on the
/// side itself, and nothing on the other two. It is smooth, which high degrees need in order to
/// keep their order.
#[derive(Debug, Clone, Copy)]
pub struct CellMap<'a> {
    pub corners: [Vector2<f64>; 3],
    /// The bend of each side; `None` if every side is straight.
    pub bends: Option<&'a [Bend; 3]>,
}

fn barycentric(at: Vector2<f64>) -> [f64; 3] {
    [1.0 - at.x - at.y, at.x, at.y]
}

/// The reference point that is a share `s` of the way from corner `side` to the next.
pub fn on_side(side: usize, s: f64) -> Vector2<f64> {
    let corners = CellMap::REFERENCE.corners;
    corners[side].lerp(&corners[(side + 1) % 3], s)
}

impl CellMap<'_> {
    /// The highest degree of any map.
    pub const DEGREE: usize = TERMS + 1;

    /// The reference triangle itself.
    pub const REFERENCE: CellMap<'static> = CellMap {
        corners: [Vector2::new(0.0, 0.0), Vector2::new(1.0, 0.0), Vector2::new(0.0, 1.0)],
        bends: None,
    };

    pub fn is_curved(&self) -> bool {
        self.bends.is_some()
    }

    pub fn is_bent(&self, side: usize) -> bool {
        self.bends.is_some_and(|bends| !bends[side].is_straight())
    }

    fn straight_jacobian(&self) -> Matrix2<f64> {
        let [a, b, c] = self.corners;
        Matrix2::from_columns(&[b - a, c - a])
    }

    #[inline]
    pub fn place(&self, at: Vector2<f64>) -> Vector2<f64> {
        let l = barycentric(at);
        let mut place = self.corners[0] + self.straight_jacobian() * at;
        let Some(bends) = self.bends else { return place };
        for (i, bend) in bends.iter().enumerate().filter(|(_, bend)| !bend.is_straight()) {
            let j = (i + 1) % 3;
            place += 4.0 * l[i] * l[j] * bend.at(l[j] - l[i]).0;
        }
        place
    }

    /// The Jacobian matrix, whose columns are the derivatives of position along the two reference
    /// axes.
    #[inline]
    pub fn jacobian(&self, at: Vector2<f64>) -> Matrix2<f64> {
        let l = barycentric(at);
        let gradients = [Vector2::new(-1.0, -1.0), Vector2::x(), Vector2::y()];
        let mut jacobian = self.straight_jacobian();
        let Some(bends) = self.bends else { return jacobian };
        for (i, bend) in bends.iter().enumerate().filter(|(_, bend)| !bend.is_straight()) {
            let j = (i + 1) % 3;
            let (g, slope) = bend.at(l[j] - l[i]);
            jacobian += 4.0 * g * (l[i] * gradients[j] + l[j] * gradients[i]).transpose();
            jacobian += 4.0 * l[i] * l[j] * slope * (gradients[j] - gradients[i]).transpose();
        }
        jacobian
    }

    /// The derivative of the place along a side, for a parameter that runs from 0 to 1.
    pub fn tangent(&self, side: usize, s: f64) -> Vector2<f64> {
        self.jacobian(on_side(side, s)) * (on_side(side, 1.0) - on_side(side, 0.0))
    }

    /// The inverse map, by Newton's method. For a point well outside the cell, where the map means
    /// nothing, it is the straight triangle's inverse.
    pub fn reference(&self, place: Vector2<f64>) -> Vector2<f64> {
        let inverse = self.straight_jacobian().try_inverse().unwrap_or_default();
        let straight = inverse * (place - self.corners[0]);
        if !self.is_curved() {
            return straight;
        }
        // The start is drawn into the cell, where the map is known to be one to one.
        let l = barycentric(straight).map(|share| share.max(0.0));
        let mut at = Vector2::new(l[1], l[2]) / l.iter().sum::<f64>();
        for _ in 0..MAX_NEWTON_STEPS {
            let Some(inverse) = self.jacobian(at).try_inverse() else { break };
            let step = inverse * (place - self.place(at));
            at += step;
            if step.norm() < NEWTON_TOLERANCE {
                return at;
            }
        }
        straight
    }

    /// How far outside the cell a place is, in reference units. It is negative inside.
    pub fn outside_by(&self, place: Vector2<f64>) -> f64 {
        let at = self.reference(place);
        let [a, b, c] = self.corners;
        let miss = (self.place(at) - place).norm() / (b - a).norm().max((c - a).norm());
        let beyond = barycentric(at).into_iter().fold(f64::MIN, |most, share| most.max(-share));
        if miss > MAX_INVERSE_MISS { miss.max(beyond) } else { beyond }
    }

    fn jacobians(&self) -> impl Iterator<Item = Matrix2<f64>> {
        even_points(6).into_iter().map(|at| self.jacobian(at))
    }

    /// The least inradius of the map's local linearisations, which sets a curved cell's CFL limit.
    pub fn least_inradius(&self) -> f64 {
        let inradius = |jacobian: Matrix2<f64>| {
            let (a, b) = (jacobian.column(0), jacobian.column(1));
            jacobian.determinant() / (a.norm() + b.norm() + (a - b).norm())
        };
        self.jacobians().map(inradius).fold(f64::INFINITY, f64::min)
    }

    pub(crate) fn is_folded(&self) -> bool {
        let least = MIN_JACOBIAN_RATIO * self.straight_jacobian().determinant();
        self.is_curved() && self.jacobians().any(|jacobian| jacobian.determinant() < least)
    }
}
