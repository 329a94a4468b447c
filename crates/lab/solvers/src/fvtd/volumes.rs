//! The finite-volume operator in two or three dimensions, seen as a map on cell values.

use crate::line::{self, LinearOnLine};
use curlscope_fvtd::one_d::LineVolumes;
use std::rc::Rc;

use curlscope_fvtd::three_d::Tetrahedra;
use curlscope_fvtd::two_d::Triangles;
use curlscope_fvtd::{Limiter, Scheme};
use curlscope_mesh::{Mesh3d, TriMesh};
use curlscope_model::domain::{Cells, Domain};
use curlscope_physics::{Component, Setup};
use curlscope_scene::{LabError, Result};
use curlscope_stepping::Operator;

use crate::operator::{LinearOperator, undriven};
use crate::update::OperatorBuilder;

pub enum Volumes {
    Triangles(Box<Triangles>, Rc<TriMesh>),
    Tetrahedra(Box<Tetrahedra>, Rc<Mesh3d>),
}

impl Volumes {
    pub fn new(domain: &Domain, setup: &Setup, scheme: &Scheme) -> Result<Self> {
        match &domain.cells {
            Cells::Triangles(mesh) => {
                Ok(Self::Triangles(Triangles::new(mesh, setup, scheme).into(), mesh.clone()))
            }
            Cells::Polyhedra(mesh) => {
                Ok(Self::Tetrahedra(Tetrahedra::new(mesh, setup, scheme).into(), mesh.clone()))
            }
            Cells::Quads(_) | Cells::Rectilinear(_) | Cells::Embedded(_) => {
                Err(LabError::bug("finite volumes need triangles or tetrahedra"))
            }
        }
    }

    pub fn operator(&mut self) -> &mut dyn Operator {
        match self {
            Self::Triangles(operator, _) => &mut **operator,
            Self::Tetrahedra(operator, _) => &mut **operator,
        }
    }

    /// The state that holds each cell's components, given end to end.
    pub fn state(&self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::Triangles(operator, _) => operator.state(values.as_chunks().0),
            Self::Tetrahedra(operator, _) => operator.state(values.as_chunks().0),
        }
    }

    pub fn values(&self, q: &[f64], cells: usize) -> Vec<f64> {
        match self {
            Self::Triangles(operator, _) => {
                (0..cells).map(|cell| operator.value(q, cell)).collect::<Vec<_>>().into_flattened()
            }
            Self::Tetrahedra(..) => q[..6 * cells].to_vec(),
        }
    }
}

/// The field's components, in the order that the operator holds them.
pub fn components(domain: &Domain, setup: &Setup) -> Vec<Component> {
    if domain.is_3d() { Component::MAXWELL.into() } else { setup.polarisation.components().into() }
}

/// The operator without its limiter.
pub struct LinearVolumes {
    volumes: Volumes,
    cells: usize,
    /// Components in each cell.
    width: usize,
}

impl LinearVolumes {
    pub fn new(domain: &Domain, setup: &Setup, scheme: Scheme) -> Result<Self> {
        let setup = undriven(setup);
        let volumes = Volumes::new(domain, &setup, &Scheme { limiter: Limiter::None, ..scheme })?;
        Ok(Self { volumes, cells: domain.cells.count(), width: components(domain, &setup).len() })
    }

    pub fn maker(scheme: Scheme) -> OperatorBuilder {
        Box::new(move |domain, setup| {
            if domain.is_1d() {
                let linear = Scheme { limiter: Limiter::None, ..scheme.clone() };
                return Ok(Box::new(LinearOnLine(LineVolumes::new(
                    line::nodes(domain)?,
                    &undriven(setup),
                    &linear,
                ))));
            }
            Ok(Box::new(Self::new(domain, setup, scheme.clone())?))
        })
    }
}

impl LinearOperator for LinearVolumes {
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
