//! Times one stage at degree 4 on 5,000 cells, beside faer's dense products of the same shapes.
//! The two take turns. It prints the seconds of each in every round, as JSON.

use std::hint::black_box;
use std::time::Instant;

use curlscope_dg::{DgOperator, Scheme};
use curlscope_mesh::{MeshError, Outline, Shape, Sizing, structured};
use curlscope_physics::{BoundaryCondition, Polarisation, Setup};
use curlscope_stepping::Operator;
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};
use nalgebra::Vector2;

const BURST: u32 = 20;

fn seconds(mut work: impl FnMut()) -> f64 {
    let started = Instant::now();
    (0..BURST).for_each(|_| work());
    started.elapsed().as_secs_f64() / f64::from(BURST)
}

fn main() -> Result<(), MeshError> {
    let square = Outline::new(&Shape::rectangle(Vector2::zeros(), Vector2::repeat(1.0)), &[])?;
    let mesh = structured(&square, Sizing::uniform(0.02))?;
    let cells = mesh.cells.len();
    let setup = Setup::cavity(Polarisation::Tm, cells, mesh.walls.len(), BoundaryCondition::Pec);
    let mut operator = DgOperator::new(&mesh, &setup, Scheme { degree: 4, upwinding: 1.0 });
    let nodes = operator.nodes();
    let mut q = operator.state(&vec![[1.0, 2.0, 3.0]; nodes * cells]);
    let mut out = q.clone();
    let mut stage = || operator.add_rate(0.0, black_box(&mut q), 1e-9, black_box(&mut out));

    // A stage takes four derivatives, and lifts two fields from 15 nodes on the sides to the 15 in the cell.
    // Here they read and write three arrays, as the stage does.
    let matrix = Mat::from_fn(nodes, nodes, |i, j| 1e-9 * (i + j) as f64);
    let fields = [0; 3].map(|_| Mat::from_fn(nodes, cells, |i, _| i as f64));
    let mut rates = fields.clone();
    let mut products = || {
        for k in 0..6 {
            matmul(
                black_box(&mut rates[k / 2]),
                Accum::Add,
                &matrix,
                &fields[k / 2],
                1.0,
                Par::Seq,
            );
        }
    };

    let (stages, dense): (Vec<_>, Vec<_>) =
        (0..41).map(|_| (seconds(&mut stage), seconds(&mut products))).unzip();
    println!("{{\"ours\": {stages:?}, \"beside\": {dense:?}}}");
    Ok(())
}
