//! The L of dq/dt = L q, as a map on the values in each cell.

use curlscope_model::domain::Domain;
use curlscope_physics::{Component, Setup};
use curlscope_sparse::{Assembly, Matrix};

use crate::working::{Dof, Dofs, Entity, NamedMatrix};

/// The problem of L alone: no sources, and none of the PML's damping.
pub fn undriven(setup: &Setup) -> Setup {
    Setup::undriven(setup.polarisation, setup.materials.clone(), setup.walls.clone())
}

/// The DOFs of L: the components in turn, at each place that `entity` gives for a DOF's index.
pub fn dofs(
    components: &[Component],
    size: usize,
    entity: impl Fn(usize) -> Entity + 'static,
) -> Dofs {
    let name = |component: &Component| match component {
        Component::Ex => "Ex, DOF",
        Component::Ey => "Ey, DOF",
        Component::Ez => "Ez, DOF",
        Component::Hx => "Hx, DOF",
        Component::Hy => "Hy, DOF",
        Component::Hz => "Hz, DOF",
        Component::U => "u, DOF",
        Component::Current | Component::Charge => "DOF",
    };
    let names: Vec<_> = components.iter().map(name).collect();
    Dofs::new("The components of q", size, move |number| Dof {
        entity: entity(number),
        number,
        name: names[number % names.len()],
    })
}

/// The operator L of a first-order scheme. Every cell has the same number of values, and they lie
/// together.
pub trait LinearOperator {
    fn size(&self) -> usize;

    /// Whether leapfrog holds this value at half steps.
    fn is_staggered(&self, index: usize) -> bool;

    fn apply(&mut self, values: &[f64]) -> Vec<f64>;

    fn named_matrix(&mut self, domain: &Domain, dofs: &Dofs) -> NamedMatrix {
        let meaning = "The whole scheme in space, as dq/dt = L q. It leaves out sources, the PML and any limiter.";
        NamedMatrix::square("L", meaning, self.matrix(domain), dofs)
    }

    /// Assembles L. Each product finds many columns, from cells too far apart to affect the same
    /// row.
    fn matrix(&mut self, domain: &Domain) -> Matrix {
        let cells = &domain.cells;
        let width = self.size() / cells.count();
        let mut around = vec![Vec::new(); cells.node_count()];
        (0..cells.count()).for_each(|cell| {
            cells
                .corners(cell)
                .iter()
                .for_each(|&n| around[cells.primary_node(n) as usize].push(cell))
        });
        let reach = |cell: usize| {
            let touching = cells
                .corners(cell)
                .into_iter()
                .flat_map(|node| &around[cells.primary_node(node) as usize]);
            touching.flat_map(|&near| cells.all_neighbours(near).chain([near]))
        };
        let mut assembly = Assembly::default();
        let mut waiting = (0..cells.count()).collect::<Vec<_>>();
        while !waiting.is_empty() {
            let mut source = vec![None; cells.count()];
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
            for component in 0..width {
                let mut values = vec![0.0; self.size()];
                chosen.iter().for_each(|cell| values[cell * width + component] = 1.0);
                for (row, value) in
                    self.apply(&values).into_iter().enumerate().filter(|(_, value)| *value != 0.0)
                {
                    source[row / width]
                        .inspect(|cell| assembly.add(row, cell * width + component, value));
                }
            }
        }
        assembly.finish(self.size(), self.size())
    }
}
