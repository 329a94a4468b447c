//! Exponential convergence: the factor by which each degree divides the error.

use curlscope_scene::{brief, rounded};

use super::fit::{Fit, slope};

/// The least factor a degree that counts as exponential convergence. An error that falls only as a
/// low power of the degree soon gains less: p⁻⁴ gains 2.4 from degree 4 to 5.
const MIN_FACTOR: f64 = 2.5;
/// Convergence has stalled if the last degree gains this many times less than the best did. Odd
/// and even degrees often gain unequally, so a smaller ratio means nothing.
const MAX_SLOWDOWN: f64 = 3.0;
/// A degree that divides the error by less than this gains nothing: the factor is printed to two
/// figures, and would read 1.
const MIN_REPORTED_GAIN: f64 = 1.05;

impl Fit<'_> {
    fn factor_of(&self, used: &[usize]) -> Option<f64> {
        let point = |&k: &usize| [self.levels[k].size, self.error(k).ln()];
        slope(&used.iter().map(point).collect::<Vec<_>>()).map(|slope| (-slope).exp())
    }

    /// The factor by which the error falls with each degree, fitted to all the levels.
    pub fn factor(&self) -> Option<f64> {
        self.factor_of(&self.used)
    }

    /// The factor a degree between one level and the level before it.
    pub fn factor_at(&self, level: usize) -> Option<f64> {
        self.factor_of(self.used.windows(2).find(|pair| pair[1] == level)?)
    }

    fn factors(&self) -> Vec<f64> {
        self.used.iter().filter_map(|&level| self.factor_at(level)).collect()
    }

    /// Whether the last degree gained little, or far less than an earlier one.
    pub fn has_stalled(&self) -> bool {
        let factors = self.factors();
        let best = factors.iter().copied().fold(0.0, f64::max);
        factors.last().is_some_and(|&last| last < MIN_FACTOR || last < best / MAX_SLOWDOWN)
    }

    pub fn verdict_on_degrees(&self, causes: &[String]) -> Vec<String> {
        let Some(&last) = self.factors().last().filter(|_| self.has_stalled()) else {
            return Vec::new();
        };
        if causes.is_empty() && last >= MIN_FACTOR {
            return Vec::new();
        }
        let gain = if last > MIN_REPORTED_GAIN {
            format!("divides the error by only {}", brief(rounded(last, 2)))
        } else {
            "gains nothing".into()
        };
        let mut notes =
            vec![format!("The convergence is not exponential: the last degree {gain}.")];
        notes.extend_from_slice(causes);
        if causes.is_empty() {
            notes.push("None of the causes that Curlscope tests for accounts for it. The field may not be smooth somewhere, or the mesh too coarse for these degrees.".into());
        }
        notes
    }
}
