//! Symmetric quadrature rules of low degree, for linear elements.

use curlscope_polynomial::Rule;
use nalgebra::Vector2;

fn orbit(a: f64, weight: f64) -> [(Vector2<f64>, f64); 3] {
    let b = 1.0 - 2.0 * a;
    [[a, a], [b, a], [a, b]].map(|at| (at.into(), weight))
}

fn rule(points: impl IntoIterator<Item = (Vector2<f64>, f64)>) -> Rule {
    let (points, weights) = points.into_iter().unzip();
    Rule { points, weights }
}

pub fn degree_2() -> Rule {
    rule(orbit(1.0 / 6.0, 1.0 / 3.0))
}

/// Radon's seven-point rule, exact to degree 5.
pub fn degree_5() -> Rule {
    let root = 15f64.sqrt();
    let orbits = [-root, root].map(|s| orbit((6.0 + s) / 21.0, (155.0 + s) / 1200.0));
    rule(orbits.into_iter().flatten().chain([(Vector2::repeat(1.0 / 3.0), 9.0 / 40.0)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_integrates_the_monomials_up_to_its_degree() {
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        for (rule, degree) in [(degree_2(), 2), (degree_5(), 5)] {
            for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
                let terms = rule.points.iter().zip(&rule.weights);
                let mean: f64 = terms.map(|(p, weight)| weight * p.x.powi(i) * p.y.powi(j)).sum();
                let exact = 2.0 * factorial(i) * factorial(j) / factorial(i + j + 2);
                assert!((mean - exact).abs() < 1e-15, "u^{i} v^{j}");
            }
        }
    }
}
