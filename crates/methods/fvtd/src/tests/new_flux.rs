//! A worked example of adding a numerical flux. `docs/architecture.md` quotes the marked regions.

use curlscope_mesh::{Outline, Shape, Sizing, structured};
use curlscope_physics::exact::Cavity;
use curlscope_physics::{BoundaryCondition, Material, Polarisation, Setup};
use curlscope_stepping::{Operator, Stepper, TimeIntegrator};
use nalgebra::Vector2;

use crate::two_d::Triangles;
use crate::{Flux, Scheme, Trace};

// ANCHOR: flux
/// Rusanov's (local Lax-Friedrichs) flux: the mean of the two sides, plus a penalty on each jump.
/// The penalties c mu = 1 / Y and c epsilon = Y each take the larger of the two sides' values.
fn rusanov(left: Trace, right: Trace) -> [f64; 2] {
    let impedance = 1.0 / left.admittance.min(right.admittance);
    let admittance = left.admittance.max(right.admittance);
    let e_star = (left.e + right.e) / 2.0 + impedance * (right.t - left.t) / 2.0;
    let t_star = (left.t + right.t) / 2.0 + admittance * (right.e - left.e) / 2.0;
    [e_star, t_star]
}
// ANCHOR_END: flux

// ANCHOR: scheme
fn rusanov_scheme() -> Scheme {
    Scheme::with_flux(rusanov)
}
// ANCHOR_END: scheme

/// The relative error in the energy norm at t = 1/2, for the lowest TM mode of a PEC unit square
/// with `n` cells along each side.
fn cavity_error(scheme: &Scheme, filling: Material, n: u32) -> f64 {
    let (min, max) = (Vector2::zeros(), Vector2::repeat(1.0));
    let outline = Outline::new(&Shape::rectangle(min, max), &[]).unwrap();
    let mesh = structured(&outline, Sizing::uniform(1.0 / f64::from(n))).unwrap();
    let mut setup =
        Setup::cavity(Polarisation::Tm, mesh.cells.len(), mesh.walls.len(), BoundaryCondition::Pec);
    setup.materials.fill(filling);
    let mut operator = Triangles::new(&mesh, &setup, scheme);

    let mode = Cavity::Rectangle { min, max }.mode([1, 1], true).unwrap();
    let field = mode.field(Polarisation::Tm, &filling);
    let [start, exact] = [0.0, 0.5].map(|t| {
        let value = |p: &Vector2<f64>| {
            Polarisation::Tm.components().map(|component| field.at(component, p.push(0.0), t))
        };
        operator.state(&mesh.centres().iter().map(value).collect::<Vec<_>>())
    });

    let steps = 4 * n;
    let dt = 0.5 / f64::from(steps);
    let mut integrator = TimeIntegrator::new(&operator, Stepper::SspRk3, dt, start);
    (0..steps).for_each(|k| integrator.step(&mut operator, f64::from(k) * dt));
    let error: Vec<_> = integrator.raw().iter().zip(&exact).map(|(q, exact)| q - exact).collect();
    (operator.inner_product(&error, &error) / operator.inner_product(&exact, &exact)).sqrt()
}

#[test]
fn the_rusanov_flux_is_first_order() {
    let glass = Material { epsilon: 2.25, ..Material::VACUUM };
    for filling in [Material::VACUUM, glass] {
        let [coarse, fine] = [16, 32].map(|n| cavity_error(&rusanov_scheme(), filling, n));
        let order = (coarse / fine).log2();
        assert!((order - 1.0).abs() < 0.1 && fine < 0.1, "order {order}, error {fine}");
    }
}

#[test]
fn the_rusanov_flux_is_godunovs_in_a_vacuum() {
    let [rusanov, godunov] = [rusanov_scheme(), Flux::Godunov.into()]
        .map(|scheme| cavity_error(&scheme, Material::VACUUM, 8));
    assert!((rusanov - godunov).abs() < 1e-12, "{rusanov} {godunov}");
}

#[test]
fn the_rusanov_flux_is_consistent_and_conservative_between_two_media() {
    let flux = rusanov_scheme().user_defined.unwrap();
    assert_eq!(
        flux.flux_coefficients(1.0, 2.0).map(|star| star.of_constants()),
        [[1.0, 0.0], [0.0, 1.0]]
    );
    assert_eq!(flux.agreement(1.0, 2.0), [true, true]);
}
