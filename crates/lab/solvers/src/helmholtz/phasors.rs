//! What the solves at one frequency share in every dimension.

use std::f64::consts::TAU;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::{Edit, LabError, Result, Scene, SourceEdit, brief, rounded};
use curlscope_sparse::{ComplexSymmetric, SolveError};
use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::elements;
use crate::inspect::{self, Inspection};
use crate::solver::unsolved;
use crate::working::{Dofs, NamedMatrix};

/// A cavity is at a resonance if omega² is within three times the mesh's own error of one, taken as
/// no less than the first of these fractions and no more than the second.
const AT_RESONANCE: [f64; 2] = [1e-5, 1e-3];
/// A cavity is near a resonance if the mesh's error in omega² is over this fraction of the distance
/// to it. The field goes as one over that distance, so it is out by about as much.
const NEAR_RESONANCE: f64 = 0.03;
/// No warning is given further from a resonance than this fraction of omega², which is 1% of the
/// frequency.
const MAX_WARNED_DETUNING: f64 = 0.02;

/// The share by which the mesh puts a resonance's omega² too high: (p! / (2p)!)² (k h)^2p / (2p + 1).
fn resonance_error(domain: &Domain, omega: f64) -> f64 {
    let p = domain.dofs_per_edge() as i32;
    let phase = omega * domain.max_transit_time() * domain.dofs_per_edge();
    let ratio: f64 = (p + 1..=2 * p).map(f64::from).product();
    phase.powi(2 * p) / (ratio * ratio) / f64::from(2 * p + 1)
}

/// Refuses a lossless cavity at a resonance, and warns of one near it. `detuning` finds how near it is.
pub fn check_resonance(
    scene: &Scene,
    domain: &Domain,
    wavelength: f64,
    detuning: impl FnOnce() -> Result<f64, SolveError>,
) -> Result<Option<Note>> {
    if domain.walls.iter().any(|wall| wall.is_open())
        || domain.materials.iter().any(|material| material.sigma > 0.0)
    {
        return Ok(None);
    }
    let error = resonance_error(domain, TAU / wavelength);
    let detuning = match detuning() {
        Err(SolveError::Singular) => 0.0,
        found => found.map_err(unsolved)?,
    };
    if detuning < (3.0 * error).clamp(AT_RESONANCE[0], AT_RESONANCE[1]) {
        let moved = rounded(1.03 * wavelength, 4);
        let set = (0..scene.sources.len()).map(|k| Edit::source(k, SourceEdit::Wavelength(moved)));
        let message = format!(
            "{} is a resonance of this cavity, as nearly as the mesh can tell. With no loss the field there grows for ever, and has no steady state",
            scene.describe_wavelength(wavelength)
        );

        return Err(LabError::new("sources", message)
            .suggest(format!("Use {}", scene.describe_wavelength(moved)), set));
    }
    let text = format!(
        "The frequency is within {}% of a resonance, and nothing here has loss. The mesh's own error in that resonance may change the field's amplitude greatly.",
        brief(rounded(50.0 * detuning, 2))
    );
    Ok((detuning < MAX_WARNED_DETUNING && error > NEAR_RESONANCE * detuning)
        .then(|| Note::warning(text).about("sources")))
}

pub fn named_matrices(system: &ComplexSymmetric, dofs: &Dofs) -> Vec<NamedMatrix> {
    let of_real =
        "The real part of the matrix of the Helmholtz equation: stiffness less k² times mass.";
    let of_imaginary = "The imaginary part of that matrix, which loss and open walls give it.";
    vec![
        NamedMatrix::square("ReA", of_real, system.part(|a| a.re), dofs).titled("Re A"),
        NamedMatrix::square("ImA", of_imaginary, system.part(|a| a.im), dofs).titled("Im A"),
    ]
}

/// A cell's part of the matrix, which lands at some DOFs.
pub fn inspection(
    domain: &Domain,
    cell: usize,
    dofs: &[u32],
    block: &DMatrix<Complex64>,
) -> Inspection {
    let mut blocks = vec![("Re A", elements::rows(block.map(|value| value.re)), None)];
    if block.iter().any(|value| value.im != 0.0) {
        blocks.push(("Im A", elements::rows(block.map(|value| value.im)), None));
    }
    inspect::element(domain, cell, dofs, &blocks)
}
