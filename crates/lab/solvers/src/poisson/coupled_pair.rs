//! The odd and even modes of a symmetric pair of lines, from its capacitance matrix. See Pozar,
//! *Microwave Engineering*, on coupled lines.

use curlscope_model::Reading;
use curlscope_scene::quoted;
use curlscope_scene::si::ETA_0;
use nalgebra::Vector3;

use super::conductors::Conductor;
use crate::results::{Capacitance, CoupledPair};

/// Equal self-capacitances may differ by this many times the estimate of their error.
const MAX_ERRORS_APART: f64 = 2.0;
/// On a coarse mesh that would pass any pair. So if they differ by over this fraction, the lines must also
/// be placed alike.
const SAME_CAPACITANCE: f64 = 0.01;
/// Two lengths are equal to this fraction. Chords fall short of a curve by up to the larger one.
const SAME_LENGTH: f64 = 1e-6;
const SAME_CURVED_LENGTH: f64 = 0.03;

/// The pair's own entries of a capacitance matrix.
#[derive(Clone, Copy)]
pub struct PairMatrix {
    /// The self-capacitances, C11 and C22.
    pub own: [Capacitance; 2],
    /// C12, which is negative.
    pub mutual: f64,
}

impl PairMatrix {
    pub fn within(rows: &[Vec<Capacitance>], [i, j]: [usize; 2]) -> Self {
        Self { own: [rows[i][i], rows[j][j]], mutual: rows[i][j].value }
    }

    /// The matrix with a uniform filling taken away.
    pub fn without_filling(self, epsilon: f64) -> Self {
        let scaled = |Capacitance { value, uncertainty }| Capacitance {
            value: value / epsilon,
            uncertainty: uncertainty / epsilon,
        };
        Self { own: self.own.map(scaled), mutual: self.mutual / epsilon }
    }

    /// One line's capacitance in the odd mode and in the even one: C11 - C12 and C11 + C12.
    ///
    /// A mesh that adapts to one driven line resolves that line best, so its self-capacitance stands
    /// for both.
    fn odd_and_even(&self) -> [Capacitance; 2] {
        let [a, b] = self.own;
        let best = if a.uncertainty <= b.uncertainty { a } else { b };
        let uncertainty = best.uncertainty + (a.uncertainty * b.uncertainty).sqrt();
        [-1.0, 1.0].map(|sign| Capacitance { value: best.value + sign * self.mutual, uncertainty })
    }
}

/// The conductors of a cross-section, of which two may be a pair.
pub struct CrossSection<'a> {
    pub conductors: &'a [Conductor],
    /// Whether each conductor is held at 0 V.
    pub is_at_zero: Vec<bool>,
    /// The capacitance matrix of them all.
    pub rows: &'a [Vec<Capacitance>],
    pub has_curves: bool,
}

impl CrossSection<'_> {
    fn are_equal(&self, [a, b]: [f64; 2]) -> bool {
        (a - b).abs() <= a * if self.has_curves { SAME_CURVED_LENGTH } else { SAME_LENGTH }
    }

    /// Whether two conductors are equally far from the centroid of all the others, as they are if a
    /// reflection or a half turn swaps them.
    fn are_placed_alike(&self, pair: [usize; 2]) -> bool {
        let others = || self.conductors.iter().enumerate().filter(|(k, _)| !pair.contains(k));
        let moment: Vector3<f64> =
            others().map(|(_, other)| other.perimeter * other.centroid).sum();
        let centroid = moment / others().map(|(_, other)| other.perimeter).sum::<f64>();
        self.are_equal(pair.map(|k| (self.conductors[k].centroid - centroid).norm()))
    }

    /// Whether a pair's self-capacitances are equal, as far as the mesh can tell.
    fn is_symmetric(&self, pair: [usize; 2], PairMatrix { own: [a, b], .. }: &PairMatrix) -> bool {
        let difference = (a.value - b.value).abs();
        difference <= MAX_ERRORS_APART * a.uncertainty.max(b.uncertainty) + 1e-9 * a.value
            && (difference <= SAME_CAPACITANCE * a.value || self.are_placed_alike(pair))
    }

    fn are_alike(&self, pair: [usize; 2]) -> bool {
        self.are_equal(pair.map(|k| self.conductors[k].perimeter))
            && self.is_symmetric(pair, &PairMatrix::within(self.rows, pair))
    }

    /// The two conductors that are the lines: the only two besides the outer walls, or else the only
    /// two that are alike and leave all the others at 0 V.
    pub fn lines(&self) -> Option<[usize; 2]> {
        let inner: Vec<_> =
            (0..self.conductors.len()).filter(|&k| !self.conductors[k].is_ground()).collect();
        if let [i, j] = inner[..] {
            return Some([i, j]);
        }
        let is_a_pair = |pair: &[usize; 2]| {
            inner.iter().all(|k| pair.contains(k) || self.is_at_zero[*k])
                && !pair.iter().all(|&k| self.is_at_zero[k])
                && self.are_alike(*pair)
        };
        let all =
            inner.iter().flat_map(|&i| inner.iter().filter(move |&&j| i < j).map(move |&j| [i, j]));
        let mut pairs = all.filter(is_a_pair);
        pairs.next().filter(|_| pairs.next().is_none())
    }

    /// The impedances of two lines. `in_vacuum` gives their matrix with the dielectrics taken away.
    pub fn impedances(
        &self,
        lines: [usize; 2],
        in_vacuum: impl FnOnce() -> Option<PairMatrix>,
    ) -> Option<Reading<CoupledPair>> {
        let vacuum = if self.are_alike(lines) { Some(in_vacuum()?) } else { None };
        let Some(vacuum) = vacuum.filter(|vacuum| self.is_symmetric(lines, vacuum)) else {
            let [a, b] = lines.map(|k| quoted(&self.conductors[k].name));
            return Some(Reading::withheld(format!(
                "There are no odd and even impedances to read: {a} and {b} are not a symmetric pair."
            )));
        };
        let (filled, empty) =
            (PairMatrix::within(self.rows, lines).odd_and_even(), vacuum.odd_and_even());
        let [odd, even] =
            [0, 1].map(|mode| ETA_0 / (filled[mode].value * empty[mode].value).sqrt());
        let pair = CoupledPair {
            odd_impedance: odd,
            even_impedance: even,
            differential_impedance: 2.0 * odd,
            uncertainty: filled[1].uncertainty / filled[1].value,
        };
        // Lines that no ground can reach have no even mode.
        (empty[1].value > 1e-9).then_some(Reading::Ready { value: pair })
    }
}
