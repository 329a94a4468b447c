use curlscope_physics::exact::Cavity;
use curlscope_physics::{Material, Polarisation};
use glam::{DVec2, DVec3, dvec2, dvec3};

fn ring(inner: f64) -> Cavity {
    Cavity::Ring { centre: DVec2::ZERO, inner, outer: 1.0 }
}

#[test]
fn round_cavities_have_the_tabulated_resonances() {
    for (cavity, clamped, expected) in [
        (ring(0.0), true, vec![2.404825558, 3.831705970, 3.831705970, 5.135622302, 5.135622302]),
        (ring(0.0), false, vec![1.841183781, 1.841183781, 3.054236928, 3.054236928, 3.831705970]),
        (ring(0.5), true, vec![6.246061839]),
    ] {
        let spectrum = cavity.spectrum(expected.len(), clamped);
        assert_eq!(spectrum.len(), expected.len());
        for (mode, k) in spectrum.iter().zip(expected) {
            assert!((mode.wavenumber - k).abs() < 1e-8, "{mode:?}");
        }
    }
}

#[test]
fn modes_satisfy_maxwells_equations() {
    use curlscope_physics::Component::*;
    let filling = Material { epsilon: 2.0, mu: 1.5, sigma: 0.0 };
    let rectangle = Cavity::Rectangle { min: dvec2(0.1, 0.0), max: dvec2(2.0, 1.0) };
    for cavity in [rectangle, ring(0.0), ring(0.3)] {
        for polarisation in [Polarisation::Tm, Polarisation::Te] {
            let mode = cavity.mode([2, 1], polarisation == Polarisation::Tm).unwrap();
            let field = mode.field(polarisation, &filling);
            let (p, t, d) = (dvec3(0.6, 0.3, 0.0), 0.4, 1e-5);
            let slope = |c, dp: DVec3, dt| {
                (field.at(c, p + dp, t + dt) - field.at(c, p - dp, t - dt)) / (2.0 * d)
            };
            let (dx, dy) = (|c| slope(c, DVec3::X * d, 0.0), |c| slope(c, DVec3::Y * d, 0.0));
            let rate = |cs: [_; 3]| DVec3::from(cs.map(|c| slope(c, DVec3::ZERO, d)));
            let curl = |[x, y, z]: [_; 3]| dvec3(dy(z), -dx(z), dx(y) - dy(x));
            let (e, h) = ([Ex, Ey, Ez], [Hx, Hy, Hz]);
            assert!(curl(e).length() > 0.01);
            assert!((filling.mu * rate(h) + curl(e)).length() < 1e-7);
            assert!((filling.epsilon * rate(e) - curl(h)).length() < 1e-7);
        }
    }
}
