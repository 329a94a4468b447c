//! A scheme that a user has typed. It is linear, so its formulas come down to coefficients.

use curlscope_physics::LinearFormula;

/// What a cell's edge value may be made of.
pub const VALUES: [&str; 6] = ["q", "qn", "slope", "qa", "qb", "qo"];
/// What a flux may be made of.
pub const TRACES: [&str; 4] = ["el", "er", "tl", "tr"];
pub const ADMITTANCES: [&str; 2] = ["yl", "yr"];

/// Coefficients that agree to this are taken as equal.
const ROUNDING: f64 = 1e-9;

/// The coefficient of each of [`VALUES`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EdgeValue {
    pub q: f64,
    pub qn: f64,
    pub slope: f64,
    pub qa: f64,
    pub qb: f64,
    pub qo: f64,
}

/// The coefficient of each of [`TRACES`].
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Star<T = f64> {
    pub el: T,
    pub er: T,
    pub tl: T,
    pub tr: T,
}

#[derive(Clone)]
pub struct Typed {
    pub value: EdgeValue,
    e_star: LinearFormula<4>,
    t_star: LinearFormula<4>,
}

fn are_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING
}

impl EdgeValue {
    pub fn reads_neighbours(&self) -> bool {
        self.qn != 0.0 || self.slope != 0.0
    }

    pub fn reads_nodes(&self) -> bool {
        self.qa != 0.0 || self.qb != 0.0 || self.qo != 0.0
    }

    pub fn is_own(&self) -> bool {
        self.q == 1.0 && !self.reads_neighbours() && !self.reads_nodes()
    }

    /// What it gives where the field is 1 everywhere.
    pub fn of_constant(&self) -> f64 {
        self.q + self.qn + self.qa + self.qb + self.qo
    }

    /// Whether it is right for a linear field. If that rises by r to the edge's midpoint, it rises by r
    /// on average at the edge's nodes, by -2 r at the opposite one, and on a regular mesh by 2 r in the next cell.
    pub fn is_second_order(&self) -> bool {
        let rise = self.slope + self.qa + self.qb - 2.0 * self.qo + 2.0 * self.qn;
        are_equal(rise, 1.0) && are_equal(self.qa, self.qb)
    }
}

impl Star {
    pub fn is_finite(&self) -> bool {
        [self.el, self.er, self.tl, self.tr].iter().all(|part| part.is_finite())
    }

    /// What it gives where E is 1 and T is 0 on both sides, and where it is the other way round.
    pub fn of_constants(&self) -> [f64; 2] {
        [self.el + self.er, self.tl + self.tr]
    }

    /// As the other cell sees the same edge: left and right change places, and T changes sign.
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

impl Typed {
    pub fn new(
        value: &LinearFormula<6>,
        e_star: LinearFormula<4>,
        t_star: LinearFormula<4>,
    ) -> Self {
        let [q, qn, slope, qa, qb, qo] = value.coefficients(&[]);
        Self { value: EdgeValue { q, qn, slope, qa, qb, qo }, e_star, t_star }
    }

    /// E* and T*, between two admittances.
    pub fn stars(&self, yl: f64, yr: f64) -> [Star; 2] {
        [&self.e_star, &self.t_star].map(|formula| {
            let [el, er, tl, tr] = formula.coefficients(&[yl, yr]);
            Star { el, er, tl, tr }
        })
    }

    /// For E* and for T*, whether the two sides of an edge agree on it.
    pub fn agreement(&self, yl: f64, yr: f64) -> [bool; 2] {
        let ([e, t], [far_e, far_t]) = (self.stars(yl, yr), self.stars(yr, yl));
        [e.is_near(&far_e.turned(1.0)), t.is_near(&far_t.turned(-1.0))]
    }

    /// Whether its flux in a vacuum is the plain mean, which damps nothing.
    pub fn is_centred(&self) -> bool {
        let [e, t] = self.stars(1.0, 1.0);
        e.is_near(&Star { el: 0.5, er: 0.5, tl: 0.0, tr: 0.0 })
            && t.is_near(&Star { el: 0.0, er: 0.0, tl: 0.5, tr: 0.5 })
    }
}
