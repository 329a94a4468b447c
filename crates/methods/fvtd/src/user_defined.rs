//! User-defined schemes. They are linear, so their formulas reduce to coefficients.

use std::rc::Rc;

use curlscope_physics::LinearFormula;

/// The names in a formula for the edge value: the cell, its neighbour, MUSCL's rise to the
/// midpoint, the edge's two nodes and the opposite node.
pub const VALUES: [&str; 6] = ["q", "qn", "slope", "qa", "qb", "qo"];
/// The names in a formula for the flux: E and T on the left and on the right.
pub const TRACES: [&str; 4] = ["el", "er", "tl", "tr"];
/// The admittances on the left and on the right, on which a flux's coefficients may depend.
pub const ADMITTANCES: [&str; 2] = ["yl", "yr"];

/// Coefficients that agree to this are taken as equal. It is a margin that passes a fraction typed
/// to ten figures.
const COEFFICIENT_TOLERANCE: f64 = 1e-9;

/// A reconstruction, as the coefficient of each of [`VALUES`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EdgeValue {
    pub q: f64,
    pub qn: f64,
    pub slope: f64,
    pub qa: f64,
    pub qb: f64,
    pub qo: f64,
}

/// E* or T*, as the coefficient of each of [`TRACES`].
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TraceCoefficients<T = f64> {
    pub el: T,
    pub er: T,
    pub tl: T,
    pub tr: T,
}

/// What a numerical flux sees on one side of an edge. The normal n points from left to right.
#[derive(Debug, Clone, Copy)]
pub struct Trace {
    /// E = Ez.
    pub e: f64,
    /// T = nx Hy - ny Hx, the tangential part of H.
    pub t: f64,
    /// Y = sqrt(epsilon / mu).
    pub admittance: f64,
}

/// A user-defined scheme: a linear reconstruction and a linear numerical flux.
#[derive(Clone)]
pub struct UserDefined {
    pub value: EdgeValue,
    /// The coefficients of E* and of T*, given the admittances on the left and on the right.
    flux: Rc<dyn Fn(f64, f64) -> [TraceCoefficients; 2]>,
}

fn are_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= COEFFICIENT_TOLERANCE
}

impl EdgeValue {
    pub fn reads_neighbours(&self) -> bool {
        self.qn != 0.0 || self.slope != 0.0
    }

    pub fn reads_nodes(&self) -> bool {
        self.qa != 0.0 || self.qb != 0.0 || self.qo != 0.0
    }

    /// Whether the edge value is just the cell's own, as in Godunov's scheme.
    pub fn is_cell_value(&self) -> bool {
        self.q == 1.0 && !self.reads_neighbours() && !self.reads_nodes()
    }

    /// The edge value where the field is 1 everywhere. A consistent scheme gives 1.
    pub fn of_constant(&self) -> f64 {
        self.q + self.qn + self.qa + self.qb + self.qo
    }

    /// Whether the edge value is exact for a linear field. If that rises by r to the edge's
    /// midpoint, it rises by r on average at the edge's nodes, by -2 r at the opposite one, and on
    /// a regular mesh by 2 r in the next cell.
    pub fn is_second_order(&self) -> bool {
        let rise = self.slope + self.qa + self.qb - 2.0 * self.qo + 2.0 * self.qn;
        are_equal(rise, 1.0) && are_equal(self.qa, self.qb)
    }
}

impl TraceCoefficients {
    pub fn is_finite(&self) -> bool {
        [self.el, self.er, self.tl, self.tr].iter().all(|part| part.is_finite())
    }

    /// The value for (E, T) = (1, 0) on both sides, and for (0, 1). A consistent E* gives `[1, 0]`,
    /// and a consistent T* `[0, 1]`.
    pub fn of_constants(&self) -> [f64; 2] {
        [self.el + self.er, self.tl + self.tr]
    }

    /// The coefficients as the neighbouring cell sees the edge: left and right change places, and T
    /// changes sign.
    fn turned(&self, sign: f64) -> Self {
        Self { el: sign * self.er, er: sign * self.el, tl: -sign * self.tr, tr: -sign * self.tl }
    }

    fn is_near(&self, other: &Self) -> bool {
        are_equal(self.el, other.el)
            && are_equal(self.er, other.er)
            && are_equal(self.tl, other.tl)
            && are_equal(self.tr, other.tr)
    }
}

impl UserDefined {
    /// A scheme from formulas for the edge value, for E* and for T*.
    pub fn new(
        value: &LinearFormula<6>,
        e_star: LinearFormula<4>,
        t_star: LinearFormula<4>,
    ) -> Self {
        let [q, qn, slope, qa, qb, qo] = value.coefficients(&[]);
        let flux = move |yl: f64, yr: f64| {
            [&e_star, &t_star].map(|formula| {
                let [el, er, tl, tr] = formula.coefficients(&[yl, yr]);
                TraceCoefficients { el, er, tl, tr }
            })
        };
        Self { value: EdgeValue { q, qn, slope, qa, qb, qo }, flux: Rc::new(flux) }
    }

    /// A scheme with no reconstruction, from a function that takes the left and right traces to
    /// `[E*, T*]`. It must be linear in E and T: each coefficient is found by giving it a unit trace.
    pub fn from_flux(flux: impl Fn(Trace, Trace) -> [f64; 2] + 'static) -> Self {
        let coefficients = move |yl: f64, yr: f64| {
            let [el, er, tl, tr] = [0, 1, 2, 3].map(|unit| {
                let [el, er, tl, tr] = [0, 1, 2, 3].map(|k| f64::from(k == unit));
                flux(Trace { e: el, t: tl, admittance: yl }, Trace { e: er, t: tr, admittance: yr })
            });
            [0, 1].map(|k| TraceCoefficients { el: el[k], er: er[k], tl: tl[k], tr: tr[k] })
        };
        let value = EdgeValue { q: 1.0, qn: 0.0, slope: 0.0, qa: 0.0, qb: 0.0, qo: 0.0 };
        Self { value, flux: Rc::new(coefficients) }
    }

    /// The coefficients of E* and of T*, between media of admittance `yl` and `yr`.
    pub fn flux_coefficients(&self, yl: f64, yr: f64) -> [TraceCoefficients; 2] {
        (self.flux)(yl, yr)
    }

    /// For E* and for T*, whether the two cells at an edge compute the same value, as conservation
    /// needs.
    pub fn agreement(&self, yl: f64, yr: f64) -> [bool; 2] {
        let ([e, t], [other_e, other_t]) =
            (self.flux_coefficients(yl, yr), self.flux_coefficients(yr, yl));
        [e.is_near(&other_e.turned(1.0)), t.is_near(&other_t.turned(-1.0))]
    }

    /// Whether the flux in a vacuum is the plain mean, which damps nothing.
    pub fn is_centred(&self) -> bool {
        let [e, t] = self.flux_coefficients(1.0, 1.0);
        e.is_near(&TraceCoefficients { el: 0.5, er: 0.5, tl: 0.0, tr: 0.0 })
            && t.is_near(&TraceCoefficients { el: 0.0, er: 0.0, tl: 0.5, tr: 0.5 })
    }
}
