//! Impressed currents, given at points: the centres of cells, or at a higher order their quadrature
//! points.

use nalgebra::Vector3;

use crate::field::Component;
use crate::formula::{Formula, Sampled};

/// A current named by the component that it drives: Jz by Ez, a magnetic Kx by Hx.
#[derive(Clone)]
struct Term {
    component: Component,
    indices: Vec<u32>,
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
    /// Adds `formula` times `scale(point)`. Points where the scale is zero cost nothing later.
    pub fn add(
        &mut self,
        component: Component,
        formula: &Formula,
        (places, volumes): (&[Vector3<f64>], &[f64]),
        scale: impl Fn(usize) -> f64,
    ) {
        let scaled = (0..places.len()).map(|point| (point as u32, scale(point)));
        let (indices, scales): (Vec<u32>, Vec<f64>) = scaled.filter(|(_, s)| *s != 0.0).unzip();
        if indices.is_empty() {
            return;
        }
        let points: Vec<_> = indices.iter().map(|&point| places[point as usize]).collect();
        let volumes = indices.iter().map(|&point| volumes[point as usize]).collect();
        let formula = formula.sample(&points);
        self.terms.push(Term { component, indices, scales, volumes, formula, peak: 0.0 });
    }

    /// The indices of the points that have any current, with repeats.
    pub fn points(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().flat_map(|term| &term.indices).map(|&point| point as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn has_magnetic(&self) -> bool {
        self.terms.iter().any(|term| !term.component.is_electric())
    }

    /// Calls `visit(point, component, current density)` for every term. Allocates nothing.
    pub fn for_each(&mut self, t: f64, mut visit: impl FnMut(usize, Component, f64)) {
        for term in &mut self.terms {
            let mut square = 0.0;
            term.formula.for_each(t, |k, value| {
                let density = term.scales[k] * value;
                square += term.volumes[k] * density * density;
                visit(term.indices[k] as usize, term.component, density);
            });
            term.peak = term.peak.max(square.sqrt());
        }
    }

    /// A bound on the L2 norm of the current at any time asked for so far.
    pub fn peak(&self) -> f64 {
        self.terms.iter().map(|term| term.peak).sum()
    }
}
