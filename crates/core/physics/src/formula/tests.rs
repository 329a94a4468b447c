use std::f64::consts::PI;

use crate::Formula;
use nalgebra::Vector3;

#[test]
fn formulas_read_as_on_paper() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("1 - 2 - 3", -4.0),
        ("12 / 3 / 2", 2.0),
        ("2x", 6.0),
        ("2(x + 1)(y - 1)", 24.0),
        ("x**2 + x.^2 + x² + 2.*y", 35.0),
        ("−2π", -2.0 * PI),
        ("SIN(Pi / 2) * 1e-1 + .5E+1", 5.1),
        ("2exp(0)", 2.0),
        ("r + theta", 5.0 + 4f64.atan2(3.0)),
        ("step(t - 1) + step(-t)", 1.0),
        ("max(x, y) - min(1, 2 * 3)", 3.0),
        // Abramowitz and Stegun, table 9.1.
        ("besselj(0, 1)", 0.765_197_686_557_967),
        ("bessely(1, t)", -0.107_032_431_540_938),
    ] {
        let formula = Formula::parse(text).unwrap();
        let p = Vector3::new(3.0, 4.0, 0.0);
        assert!((formula.at(p, 2.0) - expected).abs() < 1e-13, "{text}");
        assert_eq!(formula.sample(&[p; 70]).values(2.0), [formula.at(p, 2.0); 70], "{text}");
    }
}

#[test]
fn sampling_a_formula_of_many_parts_changes_nothing() {
    let points: Vec<_> = (0..200).map(|k| Vector3::new(f64::from(k), 1.0, 0.0)).collect();
    for terms in [3, 100] {
        let text: Vec<_> = (0..terms).map(|k| format!("sin({k}x) cos(y - {k}t)")).collect();
        let formula = Formula::parse(&text.join("+")).unwrap();
        let direct: Vec<_> = points.iter().map(|&p| formula.at(p, 0.7)).collect();
        assert_eq!(formula.sample(&points).values(0.7), direct);
    }
}

#[test]
fn mistakes_are_named_and_placed() {
    let (long, deep) = ("1+".repeat(3000), format!("{}1{}", "(".repeat(65), ")".repeat(65)));
    for (text, words, position) in [
        ("sin(x", "expected \")\"", 5),
        ("π * sinn(x)", "did you mean \"sin\"", 4),
        ("1 +", "ends too soon", 3),
        ("2 3", "expected an operator", 2),
        ("0,5", "decimals take a point", 1),
        ("x # 2", "unexpected '#'", 2),
        ("besselj(0.5, x)", "whole number", 11),
        (&long, "4096", 4096),
        (&deep, "64", 65),
    ] {
        let error = Formula::parse(text).err().unwrap();
        assert!(error.message.contains(words), "{error}");
        assert_eq!(error.position, position, "{error}");
    }
}
