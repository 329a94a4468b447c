use std::rc::Rc;

use curlscope_fem::Element;
use curlscope_fem::poisson::{self, Solution};
use curlscope_physics::{Component, Field, Formula, Wall};
use curlscope_short::sort_short;
use curlscope_sparse::Matrix;
use serde_json::json;

use super::Solver;
use crate::domain::{Domain, Location};
use crate::error::{Result, SceneError, brief};
use crate::fields::{Errors, Fields, check_finite};
use crate::inspect::{self, Inspection};
use crate::scene::{Scene, WallSpec};

pub struct Poisson {
    domain: Rc<Domain>,
    solution: Solution,
    free: usize,
    errors: Option<Errors>,
}

/// Each node's fixed potential. Where a wall at a stated potential meets a plain PEC one, the
/// stated one holds.
fn potentials(scene: &Scene, domain: &Domain) -> Result<Vec<Option<f64>>> {
    let mut fixed = vec![None; domain.cells.node_count()];
    let nodes = |wall: &crate::domain::WallFacet| domain.cells.facet(wall.facet).nodes;
    let conductors = || domain.walls.iter().filter(|wall| wall.kind == Wall::Pec);
    conductors().flat_map(nodes).for_each(|&node| fixed[node as usize] = Some(0.0));
    let mut entries: Vec<_> = scene.walls.iter().collect();
    sort_short(&mut entries, |(name, _)| f64::from(!name.eq_ignore_ascii_case("default")));
    for (name, wall) in entries {
        let WallSpec::Potential { potential } = wall else { continue };
        let key = format!("walls.{name}.potential");
        let own: Vec<_> = conductors().filter(|wall| *wall.key == **name).flat_map(nodes).collect();
        let places: Vec<_> = own.iter().map(|&&node| domain.cells.node(node)).collect();
        let values = potential.compile(&key)?.sample(&places).values(0.0);
        check_finite(&key, &values, |k| places[k], 0.0)?;
        own.into_iter().zip(values).for_each(|(&node, value)| fixed[node as usize] = Some(value));
    }
    Ok(fixed)
}

impl Poisson {
    pub fn new(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        let (mesh, fixed) = (domain.triangles(), potentials(scene, &domain)?);
        if let Some(node) = poisson::floating_node(mesh, &fixed) {
            let [x, y] = mesh.nodes[node].to_array().map(brief);
            let place = if fixed.iter().any(Option::is_some) {
                format!(" of the part at ({x}, {y})")
            } else {
                String::new()
            };
            return Err(SceneError::new("walls", format!("no wall{place} has a fixed potential, so any constant could be added to the solution"))
                .offer("Hold the walls at 0 V", super::super::problem::capability::replace_walls(scene, &[crate::scene::WallKind::Pmc], "pec")));
        }
        let charge = scene
            .charge
            .as_ref()
            .map_or(Ok(Formula::constant(0.0)), |charge| charge.compile("charge"))?;
        let epsilon: Vec<_> = domain.materials.iter().map(|material| material.epsilon).collect();
        let solution = poisson::solve(mesh, &epsilon, &charge, &fixed)?;
        check_finite("charge", &solution.load, |node| domain.cells.node(node as u32), 0.0)
            .map_err(|error| error.offer("Use a uniform charge", json!({ "charge": 1 })))?;
        Ok(Self {
            solution,
            free: fixed.iter().filter(|value| value.is_none()).count(),
            errors: None,
            domain,
        })
    }
}

impl Solver for Poisson {
    fn unknowns(&self) -> usize {
        self.free
    }

    fn fields(&mut self, _t: f64) -> Fields {
        let (mesh, u) = (self.domain.triangles(), &self.solution.potential);
        let e = (0..mesh.cells.len()).map(|cell| -Element::new(mesh, cell).gradient(u));
        Fields::plane([Component::Ex, Component::Ey, Component::U], Location::Nodes, u.clone(), e)
    }

    fn held(&self) -> usize {
        1
    }

    fn energy(&mut self, _t: f64) -> f64 {
        self.solution.stiffness.quadratic(&self.solution.potential) / 2.0
    }

    fn own_errors(&mut self, exact: &Field, _t: f64) -> Option<Errors> {
        let exact = exact.get(Component::U)?;
        Some(*self.errors.get_or_insert_with(|| {
            let errors = poisson::errors(self.domain.triangles(), &self.solution.potential, exact);
            Errors {
                h1: Some(errors.h1),
                ..Errors::from_squares(errors.l2.powi(2), errors.exact.powi(2))
            }
        }))
    }

    fn capacitance(&self) -> Option<f64> {
        self.solution.capacitance
    }

    fn matrices(&mut self) -> Vec<(&'static str, Matrix)> {
        let load = &self.solution.load;
        vec![
            ("K", self.solution.stiffness.clone()),
            ("F", Matrix::from_rows(load.len(), 1, |i, row| row.push((0, load[i])))),
        ]
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let element = Element::new(self.domain.triangles(), cell);
        let block = element.stiffness(self.domain.materials[cell].epsilon).map(Vec::from).to_vec();
        inspect::element(
            &self.domain,
            cell,
            &element.nodes,
            &[("K", block, Some(&self.solution.stiffness))],
        )
    }
}
