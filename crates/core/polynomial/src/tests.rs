//! The rules and bases against integrals and polynomials that are known in closed form.

use std::f64::consts::PI;

use crate::{Basis, MAX_DEGREE, Rule, Samples, weights};
use curlscope_mesh::{Form, Locator, Outline, Shape, Sizing, distmesh, on_side};
use nalgebra::{DVector, Vector2};

fn factorial(n: usize) -> f64 {
    (1..=n).map(|k| k as f64).product()
}

#[test]
fn a_rule_integrates_every_monomial_up_to_its_degree() {
    for degree in 0..=26 {
        let rule = Rule::exact_to(degree);
        for i in 0..=degree {
            let j = degree - i;
            let terms = rule.points.iter().zip(&rule.weights);
            let mean: f64 = terms.map(|(p, w)| w * p.x.powi(i as i32) * p.y.powi(j as i32)).sum();
            let exact = 2.0 * factorial(i) * factorial(j) / factorial(degree + 2);
            assert!((mean / exact - 1.0).abs() < 1e-12, "u^{i} v^{j}");
        }
    }
}

#[test]
fn a_basis_holds_a_polynomial_and_its_slopes_and_samples_hold_one_degree_more() {
    let line = |p: &Vector2<f64>| 0.4 + 0.7 * p.x - 0.9 * p.y;
    let at = Vector2::new(0.13, 0.58);
    for degree in 0..=MAX_DEGREE {
        let n = degree as i32;
        let basis = Basis::of(degree);
        let nodal =
            DVector::from_iterator(basis.count(), basis.nodes.iter().map(|p| line(p).powi(n)));
        let table = basis.table(&[at]);
        let slope = f64::from(n) * line(&at).powi(n - 1);
        assert!(((table.values * &nodal)[0] - line(&at).powi(n)).abs() < 1e-13);
        assert!(((table.along_u * &nodal)[0] - 0.7 * slope).abs() < 1e-12);
        assert!(((table.along_v * &nodal)[0] + 0.9 * slope).abs() < 1e-12);

        let samples = Samples::of(degree);
        let terms = samples.rule.points.iter().map(|p| line(p).powi(n + 1));
        let read: f64 =
            samples.shares(at).iter().zip(terms).map(|(share, value)| share * value).sum();
        assert!((read - line(&at).powi(n + 1)).abs() < 1e-13);
    }
}

#[test]
fn curved_cells_fill_a_ring_exactly_and_points_are_found_in_them() {
    let disc = |radius| Shape::from(Form::Disc { centre: Vector2::new(3.0, -1.0), radius });
    let outline =
        Outline::new(&Form::Difference(vec![disc(1.0), disc(0.4)]).into(), &[disc(0.7)]).unwrap();
    let mut mesh =
        distmesh(&outline, Sizing { refinement: &[1.0], ..Sizing::uniform(0.25) }, None).unwrap();
    outline.bend(&mut mesh);
    assert!(mesh.unbent.is_empty());

    let rule = Rule::exact_to(20);
    let radius = |p: Vector2<f64>| (p - Vector2::new(3.0, -1.0)).norm();
    let inner = (0..mesh.cells.len()).filter(|&cell| radius(mesh.centre(cell)) < 0.7);
    let area = |cell: usize| weights(mesh.map(cell), &rule).sum::<f64>();
    assert!((inner.map(area).sum::<f64>() - PI * (0.49 - 0.16)).abs() < 1e-12);
    assert!(((0..mesh.cells.len()).map(area).sum::<f64>() - PI * (1.0 - 0.16)).abs() < 1e-12);

    let locator = Locator::new(&mesh);
    for cell in 0..mesh.cells.len() {
        for side in 0..3 {
            let near_side = on_side(side, 0.4).lerp(&Vector2::repeat(1.0 / 3.0), 1e-4);
            let place = mesh.map(cell).place(near_side);
            assert_eq!(locator.find_all(&mesh, place).collect::<Vec<_>>(), [cell]);
            assert!((mesh.map(cell).reference(place) - near_side).norm() < 1e-12);
        }
    }
    assert_eq!(locator.find(&mesh, Vector2::new(3.0, -0.6001)), None);
}
