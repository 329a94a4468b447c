//! The finite-volume operator in two or three dimensions, seen as a map on cell values.

use curlscope_fvtd::plane::Triangles;
use curlscope_fvtd::solid::Tetrahedra;
use curlscope_fvtd::{Limiter, Scheme};
use curlscope_physics::{Component, Setup};
use curlscope_stepping::Operator;

use crate::domain::Domain;
use crate::linear::{Linear, undriven};
use crate::marching::MakeLinear;

pub enum Volumes {
    Plane(Box<Triangles>),
    Solid(Box<Tetrahedra>),
}

impl Volumes {
    pub fn new(domain: &Domain, setup: &Setup, scheme: &Scheme) -> Self {
        if domain.is_solid() {
            Self::Solid(Box::new(Tetrahedra::new(domain.solid(), setup, scheme)))
        } else {
            Self::Plane(Box::new(Triangles::new(domain.triangles(), setup, scheme)))
        }
    }

    pub fn operator(&mut self) -> &mut dyn Operator {
        match self {
            Self::Plane(operator) => &mut **operator,
            Self::Solid(operator) => &mut **operator,
        }
    }

    /// The state that holds each cell's components, given end to end.
    pub fn state(&self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::Plane(operator) => operator.state(values.as_chunks().0),
            Self::Solid(operator) => operator.state(values.as_chunks().0),
        }
    }

    pub fn values(&self, q: &[f64], cells: usize) -> Vec<f64> {
        match self {
            Self::Plane(operator) => {
                (0..cells).map(|cell| operator.value(q, cell)).collect::<Vec<_>>().into_flattened()
            }
            Self::Solid(_) => q[..6 * cells].to_vec(),
        }
    }
}

/// In the order that the operator holds them.
pub fn components(domain: &Domain, setup: &Setup) -> Vec<Component> {
    if domain.is_solid() {
        Component::MAXWELL.into()
    } else {
        setup.polarisation.components().into()
    }
}

/// The operator without its limiter.
pub struct LinearVolumes {
    volumes: Volumes,
    cells: usize,
    /// Components in each cell.
    width: usize,
}

impl LinearVolumes {
    pub fn new(domain: &Domain, setup: &Setup, scheme: Scheme) -> Self {
        let setup = undriven(setup);
        let volumes = Volumes::new(domain, &setup, &Scheme { limiter: Limiter::None, ..scheme });
        Self { volumes, cells: domain.cells.count(), width: components(domain, &setup).len() }
    }

    pub fn maker(scheme: Scheme) -> MakeLinear {
        Box::new(move |domain, setup| Box::new(Self::new(domain, setup, scheme.clone())))
    }
}

impl Linear for LinearVolumes {
    fn size(&self) -> usize {
        self.cells * self.width
    }

    fn is_staggered(&self, index: usize) -> bool {
        if self.width == 3 { index % 3 < 2 } else { index % 6 >= 3 }
    }

    fn apply(&mut self, values: &[f64]) -> Vec<f64> {
        let mut q = self.volumes.state(values);
        let mut rate = vec![0.0; q.len()];
        self.volumes.operator().add_rate(0.0, &mut q, 1.0, &mut rate);
        self.volumes.values(&rate, self.cells)
    }
}
