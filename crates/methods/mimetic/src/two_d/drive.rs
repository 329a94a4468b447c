//! Currents and incident waves, as loads on the DOFs.

use curlscope_physics::{BoundaryCondition, Component, Currents, SampledField};
use curlscope_sparse::SolveError;
use nalgebra::{Vector2, Vector3};

use super::Grid;
use super::magnetic_current::MagneticCurrent;
use super::spaces::{edge_moments, node_moments};
use crate::engine::{Alphas, Load};

/// A boundary DOF that an incident wave drives: its Dirichlet value, or its load, is `weights` .
/// wave.
struct DrivenDof {
    unknown: u32,
    weights: Vector3<f64>,
}

struct DrivenDofs(Vec<DrivenDof>, SampledField<3>);

impl DrivenDofs {
    fn read(&mut self, t: f64, into: &mut Vec<(u32, f64)>) {
        let waves = self.0.iter().zip(self.1.at(t));
        into.extend(waves.map(|(dof, &wave)| (dof.unknown, dof.weights.dot(&Vector3::from(wave)))));
    }
}

pub struct Drive {
    pub currents: Currents,
    /// The incident wave's Dirichlet values on PEC, and its surface currents on other walls.
    walls: Option<[DrivenDofs; 2]>,
    magnetic: MagneticCurrent,
    load: Load,
}

impl Drive {
    pub fn new<const N: usize>(grid: &Grid<N>) -> Result<Self, SolveError> {
        let mesh = grid.mesh;
        let setup = grid.setup;
        let walls = setup.incident.as_ref().map(|incident| {
            let mut lists: [Vec<(DrivenDof, Vector2<f64>)>; 2] = Default::default();
            let mut is_prescribed = vec![false; grid.spaces()[0].size(mesh)];
            for &wall in &incident.walls {
                let edge = mesh.walls[wall].edge;
                let kind = setup.walls[wall];
                let [a, b] = mesh.ends(edge as usize);
                let sides = mesh.edges[edge as usize];
                let admittance = setup.materials[sides.left as usize].admittance();
                let y = if kind == BoundaryCondition::Absorbing { admittance } else { 0.0 };
                let weights = match (kind, grid.is_tm()) {
                    (BoundaryCondition::Pec, true) => Vector3::z(),
                    (BoundaryCondition::Pec, false) => (b - a).push(0.0),
                    (_, true) => (b - a).push(y * (a - b).norm()) / -2.0,
                    (_, false) => (-y * (b - a).normalize()).push(1.0),
                };
                let unknowns = if grid.is_tm() {
                    vec![(sides.nodes[0], a), (sides.nodes[1], b)]
                } else {
                    vec![(edge, (a + b) / 2.0)]
                };
                for (unknown, at) in unknowns {
                    // Only nodes are shared between a wall and a periodic boundary, and they have
                    // no sign.
                    let unknown = grid.primary_dof(unknown as usize).0 as u32;
                    if kind != BoundaryCondition::Pec
                        || !std::mem::replace(&mut is_prescribed[unknown as usize], true)
                    {
                        lists[usize::from(kind != BoundaryCondition::Pec)]
                            .push((DrivenDof { unknown, weights }, at));
                    }
                }
            }
            lists.map(|list| {
                let (dofs, places): (_, Vec<_>) =
                    list.into_iter().map(|(dof, p)| (dof, p.push(0.0))).unzip();
                DrivenDofs(dofs, incident.offset.sample(setup.polarisation.components(), &places))
            })
        });
        let magnetic = MagneticCurrent::new(grid)?;
        Ok(Self { currents: setup.currents.clone(), walls, magnetic, load: Load::default() })
    }

    /// The load for the step from `t`. Each current is taken at the middle of its field's step.
    pub fn load<const N: usize>(
        &mut self,
        grid: &Grid<N>,
        alphas: Alphas,
        t: f64,
        dt: f64,
    ) -> &Load {
        let mesh = grid.mesh;
        let load = &mut self.load;
        let components = grid.setup.polarisation.components();
        load.clear();
        self.currents.for_each(t + dt / 2.0, |cell, component, density| {
            match components
                .iter()
                .position(|&c| c == component)
                .filter(|_| component.is_electric())
            {
                Some(2) => {
                    let moments = node_moments(mesh, cell).map(|moment| density * moment);
                    load.electric.extend(mesh.cells[cell].into_iter().zip(moments));
                }
                Some(axis) => {
                    let moments = edge_moments(mesh, cell).map(|moment| density * moment[axis]);
                    load.electric.extend(mesh.cell_edges[cell].into_iter().zip(moments));
                }
                None => {}
            }
        });
        for (unknown, current) in load.electric.iter_mut().filter(|_| mesh.is_periodic()) {
            let (primary, sign) = grid.primary_dof(*unknown as usize);
            *unknown = primary as u32;
            *current *= sign;
        }
        if self.currents.has_magnetic() {
            self.currents.for_each(t + (0.5 + alphas.lead()) * dt, |cell, component, density| {
                match components
                    .iter()
                    .position(|&c| c == component)
                    .filter(|_| !component.is_electric())
                {
                    Some(_) if component == Component::Hz => {
                        load.magnetic.push((cell as u32, density * mesh.area(cell)))
                    }
                    Some(axis) => {
                        self.magnetic.add(grid, (cell, axis, density), &mut load.magnetic)
                    }
                    None => {}
                }
            });
            self.magnetic.finish(&mut load.magnetic);
        }
        if let Some([conducting, open]) = &mut self.walls {
            conducting.read(t + dt, &mut load.prescribed);
            open.read(t + dt / 2.0, &mut load.electric);
        }
        load
    }
}
