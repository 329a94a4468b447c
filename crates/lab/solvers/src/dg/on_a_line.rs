//! Discontinuous Galerkin in one dimension.

use std::rc::Rc;

use curlscope_dg::{LineGalerkin, Scheme};
use curlscope_model::domain::Domain;
use curlscope_physics::Setup;
use curlscope_physics::line::NodeFlux;
use curlscope_scene::Result;
use curlscope_stepping::Stepping;
use nalgebra::DMatrix;

use crate::line::{self, LineKernel, LineSolver};
use crate::working::{Term, side_part};

pub fn solver(
    domain: Rc<Domain>,
    setup: &Setup,
    scheme: Scheme,
    stepping: (Stepping, f64),
) -> Result<LineSolver<LineGalerkin>> {
    let nodes = line::nodes(&domain)?.to_vec();
    Ok(LineSolver::new(domain, setup, stepping, scheme.upwinding == 0.0, move |setup, _| {
        LineGalerkin::new(&nodes, setup, scheme)
    }))
}

impl LineKernel for LineGalerkin {
    fn state_length(&self) -> usize {
        self.state_length()
    }

    fn peak_current(&self) -> f64 {
        self.peak_current()
    }

    fn flux(&self, q: &[f64], node: usize) -> NodeFlux {
        self.flux(q, node)
    }

    fn projection(&self) -> DMatrix<f64> {
        self.projection.clone()
    }

    fn terms(
        &self,
        name: &str,
        node: usize,
        values: &[f64],
        stars: [f64; 2],
    ) -> (String, Vec<Term>) {
        let row = node + 1;
        let of_node = |(k, &value): (usize, &f64)| {
            Term::new(
                format!("D_{{{row},{0}}} {name}({0})", k + 1),
                [self.differentiation[(node, k)], value],
            )
            .of(format!("node {k}"))
        };
        let of_end = |end: usize| {
            let (minus, sign, place) = [("−", -1.0, "L"), ("", 1.0, "R")][end];
            let mismatch = stars[end] - values[end * (values.len() - 1)];
            Term::new(
                format!("{minus}M^{{−1}}_{{{row},[{place}]}} ({name}* − {name})"),
                [sign * self.lifts[end][node], mismatch],
            )
            .of(side_part(end))
        };
        let terms = values.iter().enumerate().map(of_node).chain([1, 0].map(of_end)).collect();
        (format!("D {name} + M^{{−1}} n ({name}* − {name})"), terms)
    }
}
