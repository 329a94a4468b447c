//! The solvers on the second-difference matrix, whose inverse and eigenvalues are known.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::*;

/// The tridiagonal matrix (-1, 2, -1).
fn second_difference(n: usize) -> Matrix {
    let mut entries = Assembly::default();
    for i in 0..n {
        entries.add(i, i, 2.0);
        if i > 0 {
            entries.add(i, i - 1, -1.0);
            entries.add(i - 1, i, -1.0);
        }
    }
    entries.finish(n, n)
}

/// The k-th eigenvalue of [`second_difference`], from k = 1.
fn eigenvalue(n: usize, k: usize) -> f64 {
    2.0 - 2.0 * (k as f64 * PI / (n + 1) as f64).cos()
}

fn identity(n: usize) -> Matrix {
    Matrix::from_diagonal(&vec![1.0; n])
}

#[test]
fn repeated_entries_add_up_and_products_are_the_dense_ones() {
    let entries = [(0, 2, 1.0), (1, 1, 3.0), (0, 0, 1.0), (0, 2, 1.0)];
    let a = Matrix::from_entries(2, 3, entries.into_iter());
    assert_eq!(a.entries().collect::<Vec<_>>(), [(0, 0, 1.0), (0, 2, 2.0), (1, 1, 3.0)]);
    assert_eq!(a.apply(&[1.0, 10.0, 100.0]), [201.0, 30.0]);
    assert_eq!(a.transposed().apply(&[1.0, 10.0]), [1.0, 30.0, 2.0]);
    assert_eq!(a.times(&a.transposed()), Matrix::from_diagonal(&[5.0, 9.0]));
}

#[test]
fn a_uniform_load_gives_a_parabola() {
    let n = 200;
    let mut x = vec![2.0; n];
    Factor::new(&second_difference(n)).unwrap().solve(&mut x);
    for (i, value) in x.into_iter().enumerate() {
        assert!((value / ((i + 1) * (n - i)) as f64 - 1.0).abs() < 1e-11);
    }
}

#[test]
fn a_singular_or_infinite_matrix_is_refused() {
    for diagonal in [[1.0, 0.0], [1.0, f64::INFINITY], [f64::NAN, 1.0]] {
        let factor = Factor::new(&Matrix::from_diagonal(&diagonal));
        assert_eq!(factor.err(), Some(SolveError::Singular));
    }
}

#[test]
fn the_inertia_counts_the_eigenvalues_under_a_shift() {
    let n = 50;
    for count in [1, 7, 31] {
        let shift = 0.6 * eigenvalue(n, count) + 0.4 * eigenvalue(n, count + 1);
        let shifted = Matrix::sum(&[(1.0, &second_difference(n)), (-shift, &identity(n))]);
        assert_eq!(Factor::new(&shifted).unwrap().negative_eigenvalues(), count);
    }
}

#[test]
fn a_pencil_gives_its_lowest_and_highest_eigenvalues() {
    let n = 80;
    let mass = Matrix::from_diagonal(&vec![4.0; n]);
    let pencil = Pencil { stiffness: second_difference(n), mass };
    let Eigenpairs { pairs, zeros } = pencil.lowest(5, 1e-3).unwrap();
    assert_eq!((pairs.len(), zeros), (5, 0));
    for (k, (value, vector)) in (1..).zip(pairs) {
        assert!((4.0 * value / eigenvalue(n, k) - 1.0).abs() < 1e-9);
        let rayleigh = pencil.stiffness.quadratic(&vector) / pencil.mass.quadratic(&vector);
        assert!((rayleigh / value - 1.0).abs() < 1e-9);
    }
    assert!((4.0 * pencil.highest().unwrap() / eigenvalue(n, n) - 1.0).abs() < 1e-3);
}

#[test]
fn a_cyclic_shift_has_the_roots_of_unity() {
    let shift = |x: &[f64]| [&x[1..], &x[..1]].concat();
    for values in [eigenvalues(12, shift), outer_eigenvalues(12, 12, shift)] {
        let values = values.unwrap();
        for root in (0..12).map(|k| Complex64::cis(f64::from(k) * PI / 6.0)) {
            assert!(values.iter().any(|value| (value - root).norm() < 1e-9), "{root}");
        }
    }
}

#[test]
fn a_complex_system_carries_a_wave_from_its_dirichlet_ends() {
    // exp(-j k i) solves -u[i - 1] + 2 cos(k) u[i] - u[i + 1] = 0, for a complex k too.
    let (n, k) = (40, Complex64::new(0.7, -0.05));
    let wave = |i: usize| (-Complex64::I * k * i as f64).exp();
    let is_end: Vec<_> = (0..n).map(|i| i == 0 || i == n - 1).collect();
    let ends = (0..n).map(|i| if is_end[i] { wave(i) } else { Complex64::ZERO }).collect();

    let mut system = ComplexSymmetric::new(second_difference(n), is_end).unwrap();
    for (i, j, value) in second_difference(n).entries() {
        let place = system.place(i, j);
        system.values[place] = if i == j { 2.0 * k.cos() } else { value.into() };
    }
    system.factor().unwrap();
    let solution = system.solve(&vec![Complex64::ZERO; n], ends).unwrap();
    assert!((0..n).all(|i| (solution[i] - wave(i)).norm() < 1e-10));
}
