mod new_flux;

use crate::three_d::Tetrahedra;
use crate::two_d::Triangles;
use crate::{Flux, Limiter, Scheme};
use curlscope_mesh::{
    Body, Distortion, Filling, Outline, Shape, Sizing, Surroundings, distmesh, mesh_3d,
};
use curlscope_physics::{
    BoundaryCondition, Component, Formula, Incident, Pml, Polarisation, Setup,
};
use curlscope_stepping::{Operator, Stepper, TimeIntegrator};
use nalgebra::{Vector2, Vector3};

fn allocations(operator: &mut dyn Operator, stepper: Stepper, q: Vec<f64>) -> u64 {
    let mut integrator = TimeIntegrator::new(operator, stepper, 1e-3, q);
    let count = allocation_counter::measure(|| {
        (0..3).for_each(|k| integrator.step(operator, f64::from(k)))
    })
    .count_total;
    assert!(integrator.raw().iter().any(|&value| value != 0.0));
    count
}

fn driven(centres: &[Vector3<f64>], walls: usize) -> Setup {
    let (mut setup, wave) = (
        Setup::cavity(Polarisation::Tm, centres.len(), walls, BoundaryCondition::Absorbing),
        Formula::parse("cos(x - t)").unwrap(),
    );
    setup.materials[0].sigma = 1.0;
    setup.currents.add(Component::Ez, &wave, (centres, &vec![1.0; centres.len()]), |_| 1.0);
    setup.incident =
        Some(Incident { offset: [(Component::Ez, wave)].into_iter().collect(), walls: vec![0, 1] });
    setup.pml = Some(Pml {
        order: Pml::ORDER,
        is_designed: false,
        strength: Pml::STRENGTH,
        min: Vector2::repeat(-0.5),
        max: Vector2::repeat(0.5),
        thickness: 0.5,
        shift: 0.1,
    });
    setup
}

#[test]
fn stepping_allocates_nothing() {
    let disc = distmesh(
        &Outline::new(&Shape::disc(Vector2::zeros(), 1.0), &[]).unwrap(),
        Sizing::uniform(0.3),
        None,
    )
    .unwrap();
    let ball = mesh_3d(
        Body::Ball { centre: Vector3::zeros(), radius: 1.0 },
        Filling::Tetrahedra(Distortion::None),
        Sizing::uniform(0.5),
        Surroundings::NONE,
    )
    .unwrap();
    let on_disc =
        driven(&disc.centres().iter().map(|p| p.push(0.0)).collect::<Vec<_>>(), disc.walls.len());
    let in_ball = driven(
        &(0..ball.count()).map(|cell| ball.centre(cell)).collect::<Vec<_>>(),
        ball.walls.len(),
    );
    for flux in Flux::ALL {
        for stepper in Stepper::ALL {
            let scheme = Scheme { limiter: Limiter::BarthJespersen, ..flux.into() };
            let (mut plane, mut space) = (
                Triangles::new(&disc, &on_disc, &scheme),
                Tetrahedra::new(&ball, &in_ball, &scheme),
            );
            let states = (plane.state(&[]), space.state(&[]));
            assert_eq!(
                (
                    allocations(&mut plane, stepper, states.0),
                    allocations(&mut space, stepper, states.1)
                ),
                (0, 0)
            );
        }
    }
}
