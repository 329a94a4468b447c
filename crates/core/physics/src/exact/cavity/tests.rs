use crate::exact::Cavity;
use crate::{Material, Polarisation};
use nalgebra::{Vector2, Vector3};

fn ring(inner: f64) -> Cavity {
    Cavity::Ring { centre: Vector2::zeros(), inner, outer: 1.0 }
}

#[test]
fn round_cavities_have_the_tabulated_resonances() {
    for (cavity, is_dirichlet, expected) in [
        (ring(0.0), true, vec![2.404825558, 3.831705970, 3.831705970, 5.135622302, 5.135622302]),
        (ring(0.0), false, vec![1.841183781, 1.841183781, 3.054236928, 3.054236928, 3.831705970]),
        (ring(0.5), true, vec![6.246061839]),
    ] {
        let spectrum = cavity.spectrum(expected.len(), is_dirichlet);
        assert_eq!(spectrum.len(), expected.len());
        for (mode, k) in spectrum.iter().zip(expected) {
            assert!((mode.wavenumber - k).abs() < 1e-8, "{mode:?}");
        }
    }
}

#[test]
fn modes_satisfy_maxwells_equations() {
    use crate::Component::*;
    let filling = Material { epsilon: 2.0, mu: 1.5, sigma: 0.0 };
    let rectangle = Cavity::Rectangle { min: Vector2::new(0.1, 0.0), max: Vector2::new(2.0, 1.0) };
    for cavity in [rectangle, ring(0.0), ring(0.3)] {
        for polarisation in [Polarisation::Tm, Polarisation::Te] {
            let mode = cavity.mode([2, 1], polarisation == Polarisation::Tm).unwrap();
            let field = mode.field(polarisation, &filling);
            let (p, t, d) = (Vector3::new(0.6, 0.3, 0.0), 0.4, 1e-5);
            let slope = |c, dp: Vector3<f64>, dt| {
                (field.at(c, p + dp, t + dt) - field.at(c, p - dp, t - dt)) / (2.0 * d)
            };
            let (dx, dy) =
                (|c| slope(c, Vector3::x() * d, 0.0), |c| slope(c, Vector3::y() * d, 0.0));
            let rate = |cs: [_; 3]| Vector3::from(cs.map(|c| slope(c, Vector3::zeros(), d)));
            let curl = |[x, y, z]: [_; 3]| Vector3::new(dy(z), -dx(z), dx(y) - dy(x));
            let (e, h) = ([Ex, Ey, Ez], [Hx, Hy, Hz]);
            assert!(curl(e).norm() > 0.01);
            assert!((filling.mu * rate(h) + curl(e)).norm() < 1e-7);
            assert!((filling.epsilon * rate(e) - curl(h)).norm() < 1e-7);
        }
    }
}
