use crate::three_d::Hexahedra;
use crate::two_d::{Grid, circulation, difference};
use crate::{Alphas, Load};
use curlscope_mesh::{
    Body, Distortion, Filling, Outline, QuadMesh, Shape, Sizing, Surroundings, grid, mesh_3d,
    staircase,
};
use curlscope_physics::{BoundaryCondition, Material, Pml, Polarisation, Setup};
use curlscope_sparse::dot;
use fastrand::Rng;
use nalgebra::{Vector2, Vector3};

fn square(cells: usize, distortion: Distortion) -> QuadMesh {
    let outline =
        Outline::new(&Shape::rectangle(Vector2::zeros(), Vector2::repeat(1.0)), &[]).unwrap();
    grid(&outline, Sizing::uniform(1.0 / cells as f64), distortion, outline.bounds()).unwrap()
}

fn noise(count: usize, random: &mut Rng) -> Vec<f64> {
    (0..count).map(|_| random.f64() - 0.5).collect()
}

fn random_setup(polarisation: Polarisation, cells: usize, walls: usize, random: &mut Rng) -> Setup {
    let material = |_| Material {
        epsilon: 1.0 + 5.0 * random.f64(),
        mu: 1.0 + 5.0 * random.f64(),
        sigma: 0.0,
    };
    Setup {
        materials: (0..cells).map(material).collect(),
        ..Setup::cavity(polarisation, cells, walls, BoundaryCondition::Pmc)
    }
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| value.abs().max(most))
}

#[test]
fn div_curl_is_zero_and_the_second_curl_is_the_adjoint() {
    for seed in 0..10 {
        let (mesh, mut random) =
            (square(9, Distortion::Random { amount: 0.2, seed }), Rng::with_seed(seed));
        assert!(
            largest(
                circulation(&mesh)
                    .apply(&difference(&mesh).apply(&noise(mesh.nodes.len(), &mut random)))
            ) < 1e-15
        );
        for polarisation in [Polarisation::Tm, Polarisation::Te] {
            let setup = random_setup(polarisation, mesh.cells.len(), mesh.walls.len(), &mut random);
            let grid = Grid { mesh: &mesh, setup: &setup, diagonal: false };
            let operators = grid.operators();
            let (e, b) = (
                noise(operators.curl.width(), &mut random),
                noise(operators.curl.rows(), &mut random),
            );

            // One forward step of length 1 from (0, b) gives the second curl, as the scheme takes it.
            let mut engine = grid.engine(Alphas { a1: 0.0, a2: 0.0 }, 1.0).unwrap();
            engine.add(&vec![0.0; e.len()], &b);
            engine.step(&Load::default());
            let [second_curl, _] = engine.synchronised();
            let (left, right) = (
                dot(&operators.electric.apply(&e), &second_curl),
                dot(&operators.curl.apply(&e), &operators.magnetic.apply(&b)),
            );
            assert!((left / right - 1.0).abs() < 1e-11, "{left} {right}");
        }
    }
}

#[test]
fn div_curl_is_zero_on_hexahedra() {
    let (body, mut random) =
        (Body::Box { min: Vector3::zeros(), max: Vector3::repeat(1.0) }, Rng::with_seed(1));
    let mesh = mesh_3d(
        body,
        Filling::Hexahedra(Distortion::Random { amount: 0.15, seed: 1 }),
        Sizing::uniform(0.25),
        Surroundings::NONE,
    )
    .unwrap();
    let grid = Hexahedra::new(
        &mesh,
        &random_setup(Polarisation::Tm, mesh.count(), mesh.walls.len(), &mut random),
        false,
    );
    let b = grid.operators.curl.apply(&noise(grid.edges.len(), &mut random));
    assert!(
        largest(b.clone()) > 0.1
            && largest((0..mesh.count()).map(|cell| grid.divergence(&mesh, &b, cell))) < 1e-12
    );
}

#[test]
fn leapfrog_on_a_cartesian_grid_is_yees_scheme() {
    const N: usize = 12;
    let (mesh, h, dt, mut random) =
        (square(N, Distortion::None), 1.0 / N as f64, 0.03, Rng::with_seed(2));
    let mut ez = [[0.0; N + 1]; N + 1];
    (1..N).for_each(|i| (1..N).for_each(|j| ez[i][j] = random.f64() - 0.5));
    let at_nodes = |ez: &[[f64; N + 1]]| {
        mesh.nodes
            .iter()
            .map(|p| ez[(p.x / h).round() as usize][(p.y / h).round() as usize])
            .collect::<Vec<_>>()
    };
    let start = at_nodes(&ez);

    let (mut hx, mut hy) = ([[0.0; N + 1]; N + 1], [[0.0; N + 1]; N + 1]);
    for step in 0..1000 {
        let ratio = dt / h * if step == 0 { 0.5 } else { 1.0 };
        for (i, j) in (0..N).flat_map(|i| (0..N).map(move |j| (i, j))) {
            hx[i][j] -= ratio * (ez[i][j + 1] - ez[i][j]);
            hy[i][j] += ratio * (ez[i + 1][j] - ez[i][j]);
        }
        for (i, j) in (1..N).flat_map(|i| (1..N).map(move |j| (i, j))) {
            ez[i][j] += dt / h * (hy[i][j] - hy[i - 1][j] - hx[i][j] + hx[i][j - 1]);
        }
    }

    let setup =
        Setup::cavity(Polarisation::Tm, mesh.cells.len(), mesh.walls.len(), BoundaryCondition::Pec);
    let grid = Grid { mesh: &mesh, setup: &setup, diagonal: false };
    for mut engine in [
        grid.engine(Alphas::LEAPFROG, dt).unwrap(),
        grid.matrix_engine(Alphas::LEAPFROG, dt).unwrap(),
    ] {
        engine.add(&start, &vec![0.0; mesh.edges.len()]);
        (0..1000).for_each(|_| engine.step(&Load::default()));
        let gap = largest(engine.synchronised()[0].iter().zip(at_nodes(&ez)).map(|(a, b)| a - b));
        assert!(gap < 1e-12, "{gap}");
    }
}

#[test]
fn the_loops_and_the_matrices_agree_with_loss_loads_and_a_pml() {
    let mut random = Rng::with_seed(4);
    let mesh = staircase(
        &Outline::new(&Shape::disc(Vector2::zeros(), 1.0), &[]).unwrap(),
        Sizing::uniform(0.15),
    )
    .unwrap();
    for polarisation in [Polarisation::Tm, Polarisation::Te] {
        let mut setup = random_setup(polarisation, mesh.cells.len(), mesh.walls.len(), &mut random);
        setup.materials.iter_mut().step_by(3).for_each(|material| material.sigma = 2.0);
        setup.walls.iter_mut().for_each(|wall| {
            *wall = [BoundaryCondition::Pec, BoundaryCondition::Pmc, BoundaryCondition::Absorbing]
                [random.usize(..3)]
        });
        setup.pml = Some(Pml {
            order: Pml::ORDER,
            is_designed: false,
            strength: Pml::STRENGTH,
            min: Vector2::repeat(-0.4),
            max: Vector2::repeat(0.5),
            thickness: 0.6,
            shift: 0.1,
        });
        let grid = Grid { mesh: &mesh, setup: &setup, diagonal: false };
        let [e, b] = grid.spaces().map(|space| noise(space.size(&mesh), &mut random));
        let constrained =
            grid.operators().constrained.iter().position(|&constrained| constrained).unwrap()
                as u32;
        let load = Load {
            electric: vec![(70, 0.3)],
            magnetic: vec![(60, -0.2)],
            prescribed: vec![(constrained, 0.1)],
        };
        let [loops, matrices] =
            [grid.engine(Alphas::LEAPFROG, 0.03), grid.matrix_engine(Alphas::LEAPFROG, 0.03)].map(
                |engine| {
                    let mut engine = engine.unwrap();
                    engine.add(&e, &b);
                    (0..200).for_each(|_| engine.step(&load));
                    engine.synchronised().concat()
                },
            );
        assert!(
            largest(loops.iter().zip(&matrices).map(|(a, b)| a - b))
                < 1e-11 * largest(loops.clone())
        );
    }
}
