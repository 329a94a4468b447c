//! An explicit Runge-Kutta method, by its Butcher tableau.
//!
//! ```text
//! k[i] = L(q + dt sum a[i][j] k[j])        q+ = q + dt sum b[i] k[i]
//! ```

pub const MAX_STAGES: usize = 8;
/// A coefficient of |R(jy)|² up to y⁴ is zero if it is under this. Weights that are typed to three
/// or four figures leave it that far off.
const LOW_POWER_TOLERANCE: f64 = 2e-3;
/// A higher coefficient of |R(jy)|² is zero only if it is under this margin over round-off, as true
/// ones are small.
const HIGH_POWER_TOLERANCE: f64 = 1e-9;

/// A weight for each stage. Those past the last are zero.
pub type Row = [f64; MAX_STAGES];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tableau {
    pub stages: usize,
    /// The stage coefficients, which are zero on and above the diagonal.
    pub a: [Row; MAX_STAGES],
    pub b: Row,
}

pub(crate) fn dot(a: &Row, b: &Row) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Tableau {
    /// A tableau from the rows of `a`, each with a weight for every earlier stage, and the weights
    /// `b`.
    pub fn new(a: &[impl AsRef<[f64]>], b: &[f64]) -> Self {
        let row = |given: &[f64]| std::array::from_fn(|j| given.get(j).copied().unwrap_or(0.0));
        let a = std::array::from_fn(|i| row(a.get(i).map_or(&[], AsRef::as_ref)));
        Self { stages: b.len(), a, b: row(b) }
    }

    /// The nodes c: how far through the step each stage is.
    pub fn c(&self) -> Row {
        self.a.map(|row| row.iter().sum())
    }

    /// The product of the matrix a and a vector.
    pub(crate) fn apply(&self, vector: &Row) -> Row {
        self.a.map(|row| dot(&row, vector))
    }

    /// If the method amplifies undamped long waves, the power p for which their energy grows by
    /// O((omega dt)^p) a step.
    pub fn growth_of_long_waves(&self) -> Option<usize> {
        let terms = [vec![1.0], self.polynomial()].concat();
        let term = |power: usize| terms.get(power).copied().unwrap_or(0.0);
        // The coefficient of y^power in |R(j y)|².
        let of_square = |power: usize| {
            let sign = |k: usize| if (k + power / 2).is_multiple_of(2) { 1.0 } else { -1.0 };
            (0..=power).map(|k| sign(k) * term(k) * term(power - k)).sum::<f64>()
        };
        let slack =
            |power: usize| if power <= 4 { LOW_POWER_TOLERANCE } else { HIGH_POWER_TOLERANCE };
        let first =
            (2..2 * terms.len()).step_by(2).find(|&power| of_square(power).abs() > slack(power))?;
        (of_square(first) > 0.0).then_some(first)
    }

    /// The stability polynomial R(z), by which one step multiplies a mode with z = dt lambda. Its
    /// coefficients start from z¹; that of z⁰ is 1.
    pub fn polynomial(&self) -> Vec<f64> {
        let powers = std::iter::successors(Some([1.0; MAX_STAGES]), |last| Some(self.apply(last)));
        let mut terms: Vec<_> =
            powers.take(self.stages).map(|power| dot(&self.b, &power)).collect();
        while terms.last() == Some(&0.0) {
            terms.pop();
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use crate::{Stepper, Stepping};

    #[test]
    fn the_stability_polynomial_of_rk4_is_the_start_of_the_exponential_series() {
        let terms = Stepping::from(Stepper::Rk4).tableau.unwrap().polynomial();
        assert_eq!(terms.len(), 4);
        for (term, factorial) in terms.iter().zip([1.0, 2.0, 6.0, 24.0]) {
            assert!((term * factorial - 1.0).abs() < 1e-15);
        }
    }

    /// |R(jy)|² is 1 + y² for Euler and 1 + y⁴/4 for the midpoint rule. It is under 1 for the rest.
    #[test]
    fn only_one_and_two_stages_amplify_long_waves() {
        let growth = Stepper::ALL.map(|stepper| Stepping::from(stepper).growth_of_long_waves());
        assert_eq!(growth, [Some(2), Some(4), None, None, None]);
    }
}
