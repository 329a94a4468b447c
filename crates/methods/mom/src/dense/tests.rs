use curlscope_sparse::SolveError;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::*;

fn random(rows: usize, columns: usize) -> DMatrix<Complex64> {
    let mut random = fastrand::Rng::with_seed(columns as u64);
    DMatrix::from_fn(rows, columns, |_, _| Complex64::new(random.f64() - 0.5, random.f64() - 0.5))
}

fn filled<T: Scalar>(size: usize, entry: impl Fn(usize, usize) -> T) -> Matrix<T> {
    let mut matrix = Matrix::zeros(size).unwrap();
    (0..size).for_each(|j| (0..size).for_each(|i| matrix.set(i, j, entry(i, j))));
    matrix
}

fn assert_matches_nalgebra(lu: &ComplexLu, a: DMatrix<Complex64>) {
    let right = random(a.nrows(), 1);
    let x = DVector::from_vec(lu.solve(right.as_slice()));
    let singular = a.singular_values();
    assert!((lu.condition() * singular.min() / singular.max() - 1.0).abs() < 0.01);
    assert!((&x - a.lu().solve(&right).unwrap()).norm() < 1e-10 * x.norm());
}

#[test]
fn a_complex_solve_and_its_condition_number_match_nalgebra() {
    for (n, scale) in [(1, 1.0), (2, 1e-30), (7, 1e30), (96, 1.0), (211, 1.0)] {
        let a = random(n, n) * Complex64::from(scale);
        let mut reports = Vec::new();
        let lu = Lu::new(filled(n, |i, j| a[(i, j)]), &mut |done| reports.push(done)).unwrap();
        assert!(reports.is_sorted() && reports.last() == Some(&1.0));
        assert_matches_nalgebra(&lu, a);
    }
}

#[test]
fn a_real_solve_matches_nalgebra() {
    let a = random(150, 150).map(|value| value.re);
    let right = DVector::from_fn(150, |i, _| i as f64);
    let lu = RealLu::new(filled(150, |i, j| a[(i, j)]), &mut |_| {}).unwrap();
    let x = DVector::from_vec(lu.solve(right.as_slice()));
    assert!((&x - a.lu().solve(&right).unwrap()).norm() < 1e-10 * x.norm());
}

#[test]
fn a_symmetric_matrix_is_solved_wherever_it_first_needs_a_row_exchange() {
    let n = 230;
    for zero_pivot in [None, Some(0), Some(110), Some(200)] {
        let mut a = random(n, n) + random(n, n).transpose();
        a.fill_diagonal(Complex64::new(40.0, 9.0));
        if let Some(k) = zero_pivot {
            (0..=k).for_each(|j| (a[(k, j)], a[(j, k)]) = Default::default());
        }
        let lower = filled(n, |i, j| if i >= j { a[(i, j)] } else { Complex64::ZERO });
        assert_matches_nalgebra(&Lu::symmetric(lower, &mut |_| {}).unwrap(), a);
    }
}

#[test]
fn singular_and_oversized_matrices_are_refused() {
    let entries: [fn(usize, usize) -> f64; 3] =
        [|_, _| 0.0, |i, j| (i + j) as f64, |i, j| if i < j { f64::NAN } else { 1.0 }];
    for entry in entries {
        assert_eq!(RealLu::new(filled(3, entry), &mut |_| {}).err(), Some(SolveError::Singular));
    }
    for size in [1 << 20, usize::MAX] {
        assert!(matches!(ComplexMatrix::zeros(size), Err(SolveError::TooLarge { .. })));
    }
}
