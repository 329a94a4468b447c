//! The finite-volume operator in two or three dimensions, seen as a map on cell values.

use curlscope_fvtd::plane::Triangles;
use curlscope_fvtd::solid::Tetrahedra;
use curlscope_fvtd::{Limiter, Scheme};
use curlscope_physics::{Component, Setup};
use curlscope_sparse::{Assembly, Matrix};
use curlscope_stepping::Operator;

use crate::domain::Domain;

pub enum Volumes {
    Plane(Box<Triangles>),
    Solid(Box<Tetrahedra>),
}

impl Volumes {
    pub fn new(domain: &Domain, setup: &Setup, scheme: Scheme) -> Self {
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

/// L itself: the operator without its sources, its limiter or the matched layer's damping.
pub struct Linear {
    volumes: Volumes,
    cells: usize,
    /// Components in each cell.
    width: usize,
}

impl Linear {
    pub fn new(domain: &Domain, setup: &Setup, scheme: Scheme) -> Self {
        let setup =
            Setup { currents: Default::default(), incident: None, layer: None, ..setup.clone() };
        let volumes = Volumes::new(domain, &setup, Scheme { limiter: Limiter::None, ..scheme });
        Self { volumes, cells: domain.cells.count(), width: components(domain, &setup).len() }
    }

    pub fn size(&self) -> usize {
        self.cells * self.width
    }

    /// Whether leapfrog holds this value at half steps.
    pub fn is_staggered(&self, index: usize) -> bool {
        if self.width == 3 { index % 3 < 2 } else { index % 6 >= 3 }
    }

    pub fn apply(&mut self, values: &[f64]) -> Vec<f64> {
        let mut q = self.volumes.state(values);
        let mut rate = vec![0.0; q.len()];
        self.volumes.operator().add_rate(0.0, &mut q, 1.0, &mut rate);
        self.volumes.values(&rate, self.cells)
    }

    /// Finds many columns with each product, from cells too far apart to affect the same row.
    pub fn matrix(&mut self, domain: &Domain) -> Matrix {
        let cells = &domain.cells;
        let mut around = vec![Vec::new(); cells.node_count()];
        (0..self.cells).for_each(|cell| {
            cells.corners(cell).iter().for_each(|&n| around[n as usize].push(cell))
        });
        let reach = |cell: usize| {
            let touching = cells.corners(cell).iter().flat_map(|&node| &around[node as usize]);
            touching.flat_map(|&near| cells.neighbours(near).chain([near]))
        };
        let mut assembly = Assembly::default();
        let mut waiting = (0..self.cells).collect::<Vec<_>>();
        while !waiting.is_empty() {
            let mut source = vec![None; self.cells];
            let mut chosen = Vec::new();
            waiting.retain(|&cell| {
                let must_wait =
                    source[cell].is_some() || reach(cell).any(|near| source[near].is_some());
                if !must_wait {
                    reach(cell).for_each(|near| source[near] = Some(cell));
                    chosen.push(cell);
                }
                must_wait
            });
            for component in 0..self.width {
                let mut values = vec![0.0; self.size()];
                chosen.iter().for_each(|cell| values[cell * self.width + component] = 1.0);
                for (row, value) in
                    self.apply(&values).into_iter().enumerate().filter(|(_, value)| *value != 0.0)
                {
                    source[row / self.width]
                        .inspect(|cell| assembly.add(row, cell * self.width + component, value));
                }
            }
        }
        assembly.finish(self.size(), self.size())
    }
}
