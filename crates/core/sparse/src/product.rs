//! faer's dense matrix product, for other crates. It is generic, and so each crate that called it
//! directly would add its own copy to the page's download.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

/// Adds `scale` A B to C.
pub fn add_product(c: MatMut<f64>, scale: f64, a: MatRef<f64>, b: MatRef<f64>) {
    matmul(c, Accum::Add, a, b, scale, Par::Seq);
}
