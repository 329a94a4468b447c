//! A starting field inside a good conductor.
//!
//! There E dies in a time epsilon / sigma, far less than a step, and leaves a little H behind. No
//! stepper follows that: the explicit ones leave too much H, and the trapezoidal rule lets E ring.
//! But starting with E is the same as starting without it, and driving the conductor with the
//! impulse of current -epsilon E. Spread over a few steps, that is something they all get right.

use std::f64::consts::PI;
use std::rc::Rc;

use curlscope_physics::{Field, Formula, Material};

use super::Problem;
use crate::domain::Domain;

/// The steps over which the impulse is spread.
const STEPS: f64 = 4.0;

fn relaxes_within_step(material: &Material, dt: f64) -> bool {
    material.sigma * dt > 2.0 * material.epsilon
}

/// The field without its E in conductors that relax faster than a step.
pub fn outside_conductors(domain: &Rc<Domain>, field: &Field, dt: f64) -> Field {
    if !domain.materials.iter().any(|material| relaxes_within_step(material, dt)) {
        return field.clone();
    }
    let domain = domain.clone();
    let is_outside = Formula::of_place(move |p| {
        f64::from(
            !domain
                .find_all(p)
                .iter()
                .any(|&cell| relaxes_within_step(&domain.materials[cell], dt)),
        )
    });
    let masked = field.formulas().map(|(component, formula)| {
        (component, if component.is_electric() { formula * is_outside.clone() } else { formula })
    });
    masked.collect()
}

/// Adds the impulse that stands for the rest of the starting field. Returns that part's energy.
pub fn add_impulse(domain: &Domain, problem: &mut Problem, dt: f64) -> f64 {
    if !domain.materials.iter().any(|material| relaxes_within_step(material, dt)) {
        return 0.0;
    }
    let progress = Formula::time() * (1.0 / (STEPS * dt));
    let bump = progress.map(|s| (PI * s.clamp(0.0, 1.0)).sin().powi(2) * f64::from(s < 1.0));
    let impulse = bump * (2.0 / (STEPS * dt));
    let places = domain.places(domain.quadrature_location());
    let areas = domain.weights(domain.quadrature_location(), |_| 1.0);
    let mut energy = 0.0;
    for (component, formula) in problem.initial.formulas().filter(|(c, _)| c.is_electric()) {
        let values = formula.sample(&places).values(0.0);
        let displacement = |quadrature_point: usize| {
            let material = &domain.materials[domain.cell_of(quadrature_point)];
            if relaxes_within_step(material, dt) {
                material.epsilon * values[quadrature_point]
            } else {
                0.0
            }
        };
        energy += (0..places.len())
            .map(|quadrature_point| {
                displacement(quadrature_point) * values[quadrature_point] * areas[quadrature_point]
                    / 2.0
            })
            .sum::<f64>();
        problem.setup.currents.add(component, &impulse, (&places, &areas), |quadrature_point| {
            -displacement(quadrature_point)
        });
    }
    energy
}
