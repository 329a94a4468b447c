//! The operator as a map on the three components at each node of each cell.

use curlscope_dg::{DgOperator, Scheme};
use curlscope_model::domain::TriangleDomain;
use curlscope_physics::Setup;
use curlscope_stepping::Operator;

use crate::operator::{LinearOperator, undriven};

pub struct LinearGalerkin {
    operator: DgOperator,
    cells: usize,
}

impl LinearGalerkin {
    pub fn new(domain: &TriangleDomain, setup: &Setup, scheme: Scheme) -> Self {
        let operator = DgOperator::new(domain.mesh(), &undriven(setup), scheme);
        Self { operator, cells: domain.cells.count() }
    }
}

impl LinearOperator for LinearGalerkin {
    fn size(&self) -> usize {
        3 * self.cells * self.operator.nodes()
    }

    fn is_staggered(&self, index: usize) -> bool {
        index % 3 < 2
    }

    fn apply(&mut self, values: &[f64]) -> Vec<f64> {
        let mut q = self.operator.state(values.as_chunks().0);
        let mut rate = vec![0.0; q.len()];
        self.operator.add_rate(0.0, &mut q, 1.0, &mut rate);
        self.operator.values(&rate).into_flattened()
    }
}
