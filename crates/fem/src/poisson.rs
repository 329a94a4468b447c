//! -div(epsilon grad u) = charge, as K U = F.

use curlscope_mesh::TriMesh;
use curlscope_physics::Formula;
use curlscope_sparse::{Factor, Matrix, SolveError};
use glam::{DVec2, DVec3};

use crate::element::{Element, assemble};
use crate::quadrature::{degree_2, degree_5, places};

pub struct Solution {
    pub potential: Vec<f64>,
    /// K and F, before any potential is fixed.
    pub stiffness: Matrix,
    pub load: Vec<f64>,
    /// Per unit length, if the fixed potentials take just two values.
    pub capacitance: Option<f64>,
}

/// `fixed` has the potential of each node that has one. Other walls are insulating.
pub fn solve(
    mesh: &TriMesh,
    epsilon: &[f64],
    charge: &Formula,
    fixed: &[Option<f64>],
) -> Result<Solution, SolveError> {
    let stiffness = assemble(mesh, |cell, element| element.stiffness(epsilon[cell]));
    let mut load = vec![0.0; mesh.nodes.len()];
    for (at, weight) in degree_2() {
        charge.sample(&places(mesh, at)).for_each(0.0, |cell, density| {
            let amount = weight * mesh.area(cell) * density;
            (0..3).for_each(|i| load[mesh.cells[cell][i] as usize] += at[i] * amount);
        });
    }

    let is_fixed: Vec<_> = fixed.iter().map(Option::is_some).collect();
    let known: Vec<_> = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
    let mut factor = Factor::new(&stiffness.pinned(&is_fixed, 1.0))?;
    let mut potential_of = |mut right: Vec<f64>| {
        stiffness.add_product(-1.0, &known, &mut right);
        right.iter_mut().zip(fixed).for_each(|(right, fixed)| *right = fixed.unwrap_or(*right));
        factor.solve(&mut right);
        right
    };
    let potential = potential_of(load.clone());

    // C = 2 W / V², with the charge taken away.
    let levels = || fixed.iter().flatten().copied();
    let (low, high) = (levels().fold(f64::MAX, f64::min), levels().fold(f64::MIN, f64::max));
    let capacitance = (low < high && levels().all(|v| v == low || v == high))
        .then(|| stiffness.quadratic(&potential_of(vec![0.0; load.len()])) / (high - low).powi(2));
    Ok(Solution { potential, stiffness, load, capacitance })
}

/// A node in a part of the mesh that touches no fixed potential, where u has no single value.
pub fn floating_node(mesh: &TriMesh, fixed: &[Option<f64>]) -> Option<usize> {
    let mut parent: Vec<usize> = (0..=mesh.nodes.len()).collect();
    let root = |parent: &mut [usize], mut node: usize| {
        while parent[node] != node {
            parent[node] = parent[parent[node]];
            node = parent[node];
        }
        node
    };
    let ground = mesh.nodes.len();
    let edges = mesh.edges.iter().map(|edge| edge.nodes.map(|node| node as usize));
    for [a, b] in edges.chain((0..ground).filter(|&n| fixed[n].is_some()).map(|n| [n, ground])) {
        let (a, b) = (root(&mut parent, a), root(&mut parent, b));
        parent[a.min(b)] = a.max(b);
    }
    (0..ground).find(|&node| root(&mut parent, node) != ground)
}

#[derive(Debug, Clone, Copy)]
pub struct Errors {
    pub l2: f64,
    /// The seminorm: the L2 norm of the gradient's error.
    pub h1: f64,
    /// The L2 norm of the exact solution itself.
    pub exact: f64,
}

pub fn errors(mesh: &TriMesh, potential: &[f64], exact: &Formula) -> Errors {
    let elements: Vec<_> = (0..mesh.cells.len()).map(|cell| Element::new(mesh, cell)).collect();
    let spans: Vec<_> = elements.iter().map(|element| 1e-4 * element.area.sqrt()).collect();
    let mut squares = DVec3::ZERO;
    for (at, weight) in degree_5() {
        let points = places(mesh, at);
        let [u, east, west, north, south] =
            [DVec3::ZERO, DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y].map(|towards| {
                let moved: Vec<_> =
                    points.iter().zip(&spans).map(|(p, s)| p + towards * s).collect();
                exact.sample(&moved).values(0.0)
            });
        for (k, element) in elements.iter().enumerate() {
            let value: f64 = (0..3).map(|i| at[i] * potential[element.nodes[i] as usize]).sum();
            let gradient = DVec2::new(east[k] - west[k], north[k] - south[k]) / (2.0 * spans[k]);
            let slip = (element.gradient(potential) - gradient).length_squared();
            squares +=
                weight * element.area * DVec3::new((value - u[k]).powi(2), slip, u[k] * u[k]);
        }
    }
    let [l2, h1, exact] = squares.to_array().map(f64::sqrt);
    Errors { l2, h1, exact }
}
