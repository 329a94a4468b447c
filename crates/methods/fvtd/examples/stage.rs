//! Times one Godunov stage on 100,000 triangles, beside a loop that only streams the same bytes.
//! The two take turns. It prints the seconds of each in every round, as JSON.

use std::hint::black_box;
use std::time::Instant;

use curlscope_fvtd::Flux;
use curlscope_fvtd::two_d::Triangles;
use curlscope_mesh::{MeshError, Outline, Shape, Sizing, distmesh};
use curlscope_physics::{BoundaryCondition, Polarisation, Setup};
use curlscope_stepping::Operator;
use nalgebra::Vector2;

const BURST: u32 = 40;

fn seconds(mut work: impl FnMut()) -> f64 {
    let started = Instant::now();
    (0..BURST).for_each(|_| work());
    started.elapsed().as_secs_f64() / f64::from(BURST)
}

fn main() -> Result<(), MeshError> {
    let square = Outline::new(&Shape::rectangle(Vector2::zeros(), Vector2::repeat(1.0)), &[])?;
    let mesh = distmesh(&square, Sizing::uniform(0.0048), None)?;
    let cells = mesh.cells.len();
    let setup = Setup::cavity(Polarisation::Tm, cells, mesh.walls.len(), BoundaryCondition::Pec);
    let mut operator = Triangles::new(&mesh, &setup, &Flux::Godunov.into());
    let mut q = operator.state(&vec![[1.0, 2.0, 3.0]; cells]);
    let mut out = q.clone();
    let mut stage = || operator.add_rate(0.0, black_box(&mut q), 1e-9, black_box(&mut out));

    // For four cells a stage reads 36 numbers of geometry, 12 indices and 12 values, and adds to 12.
    let blocks = cells / 4;
    let geometry = vec![[[1.0f64; 12]; 3]; blocks];
    let indices = vec![[1u32; 12]; blocks];
    let q = vec![[1.0f64; 12]; blocks];
    let mut out = vec![[0.0f64; 12]; blocks];
    let mut stream = || {
        for (((out, q), [a, b, c]), indices) in
            black_box(&mut out).iter_mut().zip(&q).zip(&geometry).zip(&indices)
        {
            (0..12)
                .for_each(|k| out[k] += q[k] + a[k] + b[k] + c[k] + f64::from(indices[k] as i32));
        }
    };

    let (stages, streams): (Vec<_>, Vec<_>) =
        (0..41).map(|_| (seconds(&mut stage), seconds(&mut stream))).unzip();
    println!("{{\"ours\": {stages:?}, \"beside\": {streams:?}}}");
    Ok(())
}
