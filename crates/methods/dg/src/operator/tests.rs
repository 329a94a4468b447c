//! The operator on a rough mesh with curved walls and interfaces, from random states.

use crate::{DgOperator, Scheme};
use curlscope_mesh::{Form, Outline, Shape, Sizing, TriMesh, jittered};
use curlscope_physics::{BoundaryCondition, Material, Polarisation, Setup};
use curlscope_stepping::{Operator, Stepper, TimeIntegrator};
use nalgebra::Vector2;

fn ring() -> TriMesh {
    let disc = |x, radius| Shape::from(Form::Disc { centre: Vector2::new(x, 0.0), radius });
    let domain = Form::Difference(vec![disc(0.0, 1.0), disc(-0.5, 0.25)]).into();
    let outline = Outline::new(&domain, &[disc(0.35, 0.35)]).unwrap();
    let sizing = Sizing { refinement: &[1.0], ..Sizing::uniform(0.3) };
    let mut mesh = jittered(&outline, sizing, 0.2, 1).unwrap();
    outline.bend(&mut mesh);
    assert!(mesh.bends.iter().flatten().count() > 30);
    mesh
}

/// An operator with both PEC and PMC walls, and a disc of glass.
fn operator(mesh: &TriMesh, polarisation: Polarisation, scheme: Scheme) -> DgOperator {
    let mut setup =
        Setup::cavity(polarisation, mesh.cells.len(), mesh.walls.len(), BoundaryCondition::Pec);
    setup.walls.iter_mut().step_by(3).for_each(|wall| *wall = BoundaryCondition::Pmc);
    for (cell, material) in setup.materials.iter_mut().enumerate() {
        if (mesh.centre(cell) - Vector2::new(0.35, 0.0)).norm() < 0.35 {
            *material = Material { epsilon: 4.0, mu: 1.5, sigma: 0.0 };
        }
    }
    DgOperator::new(mesh, &setup, scheme)
}

/// A random state, and its rate.
fn random_state(mesh: &TriMesh, operator: &mut DgOperator) -> [Vec<f64>; 2] {
    let mut random = fastrand::Rng::with_seed(7);
    let nodes = 0..mesh.cells.len() * operator.nodes();
    let values: Vec<_> = nodes.map(|_| [0; 3].map(|_| random.f64() - 0.5)).collect();
    let mut q = operator.state(&values);
    let mut rate = vec![0.0; q.len()];
    operator.add_rate(0.0, &mut q, 1.0, &mut rate);
    [q, rate]
}

#[test]
fn the_energy_s_rate_is_zero_without_upwinding_and_negative_with_it() {
    let mesh = ring();
    for polarisation in [Polarisation::Tm, Polarisation::Te] {
        for degree in 2..=8 {
            let power = |upwinding| {
                let mut l = operator(&mesh, polarisation, Scheme { degree, upwinding });
                let [q, rate] = random_state(&mesh, &mut l);
                l.inner_product(&q, &rate)
                    / (l.inner_product(&q, &q) * l.inner_product(&rate, &rate)).sqrt()
            };
            assert!(power(0.0).abs() < 1e-14, "degree {degree}: {}", power(0.0));
            assert!(power(0.3) < -0.01 && power(1.0) < power(0.3), "degree {degree}");
        }
    }
}

#[test]
fn the_shared_matrices_give_what_a_cell_s_own_would() {
    let mesh = ring();
    for degree in [2, 5] {
        let mut l = operator(&mesh, Polarisation::Te, Scheme { degree, upwinding: 0.6 });
        let [q, rate] = random_state(&mesh, &mut l);
        for (cell, rates) in l.values(&rate).chunks(l.nodes()).enumerate() {
            let examined = l.examine(&mesh, &q, cell);
            for (node, k) in (0..l.nodes()).flat_map(|node| (0..3).map(move |k| (node, k))) {
                let sum = examined.from_curls[node][k]
                    + examined.from_sides.iter().map(|side| side[node][k]).sum::<f64>();
                assert!((sum - rates[node][k]).abs() < 1e-9, "cell {cell}");
            }
        }
    }
}

#[test]
fn a_step_allocates_nothing() {
    let mesh = ring();
    let mut l = operator(&mesh, Polarisation::Tm, Scheme { degree: 3, upwinding: 1.0 });
    let [q, _] = random_state(&mesh, &mut l);
    let mut integrator = TimeIntegrator::new(&l, Stepper::Rk4, 1e-3, q);
    let counted = allocation_counter::measure(|| integrator.step(&mut l, 0.0));
    assert_eq!(counted.count_total, 0);
}
