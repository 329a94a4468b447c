//! Impressed currents, constant in each cell.

use nalgebra::Vector3;

use crate::field::Component;
use crate::formula::{Formula, Sampled};

/// A current named by the component that it drives: Jz by Ez, a magnetic Kx by Hx.
#[derive(Clone)]
struct Term {
    component: Component,
    cells: Vec<u32>,
    scales: Vec<f64>,
    volumes: Vec<f64>,
    formula: Sampled,
    peak: f64,
}

#[derive(Clone, Default)]
pub struct Currents {
    terms: Vec<Term>,
}

impl Currents {
    /// Adds `formula` times `scale(cell)`. Cells where the scale is zero cost nothing later.
    pub fn add(
        &mut self,
        component: Component,
        formula: &Formula,
        (centres, volumes): (&[Vector3<f64>], &[f64]),
        scale: impl Fn(usize) -> f64,
    ) {
        let scaled = (0..centres.len()).map(|cell| (cell as u32, scale(cell)));
        let (cells, scales): (Vec<u32>, Vec<f64>) = scaled.filter(|(_, s)| *s != 0.0).unzip();
        if cells.is_empty() {
            return;
        }
        let points: Vec<_> = cells.iter().map(|&cell| centres[cell as usize]).collect();
        let volumes = cells.iter().map(|&cell| volumes[cell as usize]).collect();
        let formula = formula.sample(&points);
        self.terms.push(Term { component, cells, scales, volumes, formula, peak: 0.0 });
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn has_magnetic(&self) -> bool {
        self.terms.iter().any(|term| !term.component.is_electric())
    }

    /// Calls `visit(cell, component, current density)` for every term. Allocates nothing.
    pub fn for_each(&mut self, t: f64, mut visit: impl FnMut(usize, Component, f64)) {
        for term in &mut self.terms {
            let mut square = 0.0;
            term.formula.for_each(t, |k, value| {
                let density = term.scales[k] * value;
                square += term.volumes[k] * density * density;
                visit(term.cells[k] as usize, term.component, density);
            });
            term.peak = term.peak.max(square.sqrt());
        }
    }

    /// A bound on the L2 norm of the current at any time asked for so far.
    pub fn peak(&self) -> f64 {
        self.terms.iter().map(|term| term.peak).sum()
    }
}
