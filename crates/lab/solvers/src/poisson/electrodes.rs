//! Dirichlet boundary conditions for Poisson's equation: the potential at each node of a conductor.
//!
//! Every other boundary has the natural Neumann condition.

use std::collections::HashMap;

use curlscope_fem::Space;
use curlscope_model::domain::{BoundaryFacet, TriangleDomain};
use curlscope_model::fields::check_finite;
use curlscope_physics::{BoundaryCondition, Formula};
use curlscope_scene::{BoundarySpec, Result, Scene};
use nalgebra::Vector3;

/// Dirichlet values jump if they differ at one point by this fraction of their range. That passes
/// formulas that meet only to a few figures.
const MIN_JUMP: f64 = 1e-3;
/// Potentials that differ by under this fraction of the largest are the same but for round-off.
pub const SAME_POTENTIAL: f64 = 1e-13;

pub struct DirichletValues {
    /// Each node's Dirichlet value, if it has one.
    pub at_nodes: Vec<Option<f64>>,
    /// A point at which the Dirichlet values jump, if there is one.
    pub jump: Option<Vector3<f64>>,
    pub formulas: HashMap<String, Formula>,
}

/// Evaluates the Dirichlet conditions. Where a wall at a stated potential meets a plain PEC one,
/// the stated one holds.
pub fn dirichlet_values(
    scene: &Scene,
    domain: &TriangleDomain,
    space: &Space,
) -> Result<DirichletValues> {
    let mut at_nodes = vec![None; space.count()];
    let nodes = |wall: &BoundaryFacet| space.nodes_on(domain.mesh(), wall.facet);
    let place = |node: u32| space.places[node as usize].push(0.0);
    let conductors = || domain.walls.iter().filter(|wall| wall.kind == BoundaryCondition::Pec);
    // What each wall asks of each of its nodes, with later ones winning.
    let mut asked = Vec::new();
    let is_plain = |wall: &&BoundaryFacet| {
        !matches!(scene.walls.get(&*wall.key), Some(BoundarySpec::Potential { .. }))
    };
    asked.extend(conductors().filter(is_plain).flat_map(nodes).map(|node| (node, 0.0)));
    let mut steps = Vec::new();
    let mut formulas = HashMap::new();
    let mut entries: Vec<_> = scene.walls.iter().collect();
    entries.sort_by_key(|(name, _)| !name.eq_ignore_ascii_case("default"));
    for (name, wall) in entries {
        let BoundarySpec::Potential { potential } = wall else { continue };
        let key = format!("walls.{name}.potential");
        let wall_nodes: Vec<_> =
            conductors().filter(|wall| *wall.key == **name).flat_map(nodes).collect();
        let places: Vec<_> = wall_nodes.iter().map(|&node| place(node)).collect();
        let formula = potential.compile(&key)?;
        let values = formula.sample(&places).values(0.0);
        check_finite(&key, &values, |k| places[k], 0.0)?;
        asked.extend(wall_nodes.into_iter().zip(values));
        if formula.as_constant().is_none() {
            let gaps = places.chunks(space.basis.degree + 1).flat_map(|edge| edge.windows(2));
            steps.extend(gaps.map(|ends| steepest(&formula, [ends[0], ends[1]])));
        }
        formulas.insert(name.clone(), formula);
    }
    for &(node, value) in &asked {
        at_nodes[node as usize] = Some(value);
    }

    let largest = asked.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let values = || asked.iter().map(|&(_, value)| value);
    let range = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
    let least_jump = (MIN_JUMP * range).max(SAME_POTENTIAL * largest);
    let clashes = asked
        .iter()
        .map(|&(node, value)| (place(node), at_nodes[node as usize].unwrap_or(value) - value));
    let jump = clashes.chain(steps).find(|(_, rise)| rise.abs() > least_jump);
    Ok(DirichletValues { at_nodes, jump: jump.map(|(at, _)| at), formulas })
}

/// Closes in on where a formula changes most between two points, and gives its rise there. That
/// tends to zero unless the formula jumps.
fn steepest(formula: &Formula, [mut a, mut b]: [Vector3<f64>; 2]) -> (Vector3<f64>, f64) {
    let mut at_a = formula.at(a, 0.0);
    let mut at_b = formula.at(b, 0.0);
    for _ in 0..30 {
        let middle = (a + b) / 2.0;
        let value = formula.at(middle, 0.0);
        if (value - at_a).abs() > (at_b - value).abs() {
            b = middle;
            at_b = value;
        } else {
            a = middle;
            at_a = value;
        }
    }
    (a, at_b - at_a)
}
