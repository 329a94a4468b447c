//! The weights with which any tableau takes a conductor's loss exponentially.
//!
//! A row of weights is a rule for integrating over its part of the step. With decay, the integrals of 1, u
//! and u² shrink by the factors phi1, 2 phi2 and 6 phi3, so the row is changed until its own sums do too.
//! For the built-in steppers this gives the weights that they use.

use crate::loss::Phi;
use crate::tableau::{Row, Tableau, dot};

/// Stages closer than this fraction of a step are not both used as interpolation nodes, as the
/// weights grow as one over their distance. The value is a margin.
const MIN_NODE_SPACING: f64 = 0.05;
/// Stages whose times differ by less than this fraction of a step are simultaneous. It is a margin
/// over round-off.
const SAME_TIME: f64 = 1e-12;
/// Added to each weight's magnitude, so that simultaneous stages whose weights are all zero share
/// equally.
const MIN_WEIGHT: f64 = 1e-100;

/// The interpolation nodes: up to three of the stage times, as far apart as they can be.
fn pivots(times: &[f64]) -> Vec<f64> {
    let mut chosen = vec![0.0];
    while chosen.len() < 3 {
        let gap = |time: &f64| {
            chosen.iter().map(|node| (node - time).abs()).fold(f64::INFINITY, f64::min)
        };
        let Some(furthest) = times
            .iter()
            .filter(|time| gap(time) > MIN_NODE_SPACING)
            .max_by(|a, b| gap(a).total_cmp(&gap(b)))
        else {
            break;
        };
        chosen.push(*furthest);
    }
    chosen
}

/// The exponential weights that replace a tableau's `row` over its first `count` stages, as
/// fractions of the whole step.
pub fn weights(tableau: &Tableau, row: &Row, count: usize, Phi(p1, p2, p3): Phi) -> Row {
    let c = tableau.c();
    let sums = [0, 1, 2].map(|power| dot(row, &c.map(|time| time.powi(power))));
    let changes = [(p1 - 1.0) * sums[0], (2.0 * p2 - 1.0) * sums[1], (6.0 * p3 - 1.0) * sums[2]];

    let pivots = pivots(&c[..count]);
    let mut weights = *row;
    for &pivot in &pivots {
        // Lagrange's polynomial for this pivot, by its coefficients.
        let mut polynomial = [1.0, 0.0, 0.0];
        for other in pivots.iter().filter(|&&other| other != pivot) {
            let [a, b, c] = polynomial;
            polynomial =
                [-other * a, a - other * b, b - other * c].map(|term| term / (pivot - other));
        }
        let change: f64 = polynomial.iter().zip(changes).map(|(term, change)| term * change).sum();

        // Stages at the same time share the change in proportion to their weights.
        let sharing = || (0..count).filter(|&stage| (c[stage] - pivot).abs() < SAME_TIME);
        let part = |stage: usize| row[stage].abs() + MIN_WEIGHT;
        let whole: f64 = sharing().map(part).sum();
        sharing().for_each(|stage| weights[stage] += change * part(stage) / whole);
    }
    weights
}
