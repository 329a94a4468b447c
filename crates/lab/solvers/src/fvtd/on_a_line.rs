//! Finite volumes in one dimension.

use std::rc::Rc;

use curlscope_fvtd::one_d::LineVolumes;
use curlscope_fvtd::{Limiter, Scheme};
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
) -> Result<LineSolver<LineVolumes>> {
    let (nodes, is_centred) = (line::nodes(&domain)?.to_vec(), scheme.is_centred());
    let make = move |setup: &Setup, is_linear: bool| {
        let limiter = if is_linear { Limiter::None } else { scheme.limiter };
        LineVolumes::new(&nodes, setup, &Scheme { limiter, ..scheme.clone() })
    };
    Ok(LineSolver::new(domain, setup, stepping, is_centred, make))
}

impl LineKernel for LineVolumes {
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
        DMatrix::identity(1, 1)
    }

    fn terms(
        &self,
        name: &str,
        _: usize,
        _: &[f64],
        [left, right]: [f64; 2],
    ) -> (String, Vec<Term>) {
        let terms = vec![
            Term::new(format!("{name}*([R])"), [right]).of(side_part(1)),
            Term::new(format!("−{name}*([L])"), [-left]).of(side_part(0)),
        ];
        (format!("{name}*([R]) − {name}*([L])"), terms)
    }
}
