//! Checks an S-matrix against the laws that every junction of Curlscope's materials obeys.

use curlscope_model::Reading;
use curlscope_scene::{brief, rounded};
use nalgebra::DVector;

use crate::results::ScatteringMatrix;

/// An S-matrix is withheld if it breaks a law by more than this, which is 0.17 dB. Its entries are
/// then out by at least about as much.
const TOLERANCE: f64 = 0.02;
/// The steps of the power method. It approaches the gain from below, and is close after a few unless the
/// next singular value is about the same, when it is close from the start.
const POWER_STEPS: usize = 30;

/// The most that any set of incoming waves is amplified: the largest singular value.
fn gain(s: &ScatteringMatrix) -> f64 {
    let from_port = |port: usize| {
        let start = DVector::from_fn(s.ncols(), |k, _| f64::from(k == port).into());
        let waves =
            (0..POWER_STEPS).try_fold(start, |waves, _| s.ad_mul(&(s * waves)).try_normalize(0.0));
        waves.map_or(0.0, |waves| (s * waves).norm())
    };
    (0..s.ncols()).map(from_port).fold(0.0, f64::max)
}

/// The matrix, if it is passive and reciprocal. The reason for withholding it is only a clause.
pub fn checked(s: ScatteringMatrix) -> Reading<ScatteringMatrix> {
    let asymmetry = (&s - s.transpose()).iter().map(|gap| gap.norm()).fold(0.0, f64::max);
    let gain = gain(&s);
    let law = if gain > 1.0 + TOLERANCE {
        format!(
            "passive, as it gives out up to {} times the power that goes in",
            brief(rounded(gain * gain, 3))
        )
    } else if asymmetry > TOLERANCE {
        format!("reciprocal, as it differs from its transpose by {}", brief(rounded(asymmetry, 2)))
    } else {
        return Reading::Ready { value: s };
    };
    Reading::withheld(format!(
        "the S-matrix is not {law}. The mesh may be too coarse, or a port may face the wrong way"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reason(entries: [f64; 4]) -> Option<String> {
        checked(ScatteringMatrix::from_row_slice(2, 2, &entries.map(Into::into)))
            .reason()
            .map(String::from)
    }

    #[test]
    fn only_a_passive_and_reciprocal_matrix_is_given() {
        assert_eq!([reason([0.6, 0.8, 0.8, -0.6]), reason([0.0; 4])], [None, None]);
        // Each column has unit power, but equal waves at both ports come out 1.4 times as large.
        assert!(reason([0.6, 0.8, 0.8, 0.6]).unwrap().contains("1.96 times the power"));
        assert!(reason([0.0, 0.5, 0.9, 0.0]).unwrap().contains("not reciprocal"));
    }
}
