//! -div(epsilon grad u) = charge, as K U = F.

use curlscope_mesh::{NONE, TriMesh};
use curlscope_physics::Formula;
use curlscope_sparse::{Factor, Matrix, SolveError};
use nalgebra::{Vector2, Vector3};

use crate::element::{Element, assemble};
use crate::quadrature::{degree_2, degree_5, places};

pub struct Solution {
    pub potential: Vec<f64>,
    /// K and F, before any potential is fixed.
    pub stiffness: Matrix,
    pub load: Vec<f64>,
    /// The potential with the charge taken away.
    pub uncharged: Vec<f64>,
    /// The largest error in a problem whose solution is 1 everywhere, which is rounding's alone.
    pub rounding: f64,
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
    let mut factor = Factor::new(&stiffness.pinned(&is_fixed, 1.0))?;
    let mut potential_of = |load: &[f64], fixed: &[Option<f64>]| {
        let known: Vec<_> = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
        let mut right = load.to_vec();
        stiffness.add_product(-1.0, &known, &mut right);
        right.iter_mut().zip(fixed).for_each(|(right, fixed)| *right = fixed.unwrap_or(*right));
        factor.solve(&mut right);
        right
    };
    let potential = potential_of(&load, fixed);
    let nothing = vec![0.0; load.len()];
    let is_grounded = fixed.iter().flatten().all(|&value| value == 0.0);
    let uncharged = match (is_grounded, load == nothing) {
        (true, _) => nothing.clone(),
        (false, true) => potential.clone(),
        (false, false) => potential_of(&nothing, fixed),
    };

    // Rounding matters only where the sum at a node drowns one material's terms in another's.
    let least = epsilon.iter().copied().fold(f64::INFINITY, f64::min);
    let mut rounding = 0.0;
    if epsilon.iter().any(|&epsilon| epsilon > 1e6 * least) {
        let ones: Vec<_> = fixed.iter().map(|value| value.and(Some(1.0))).collect();
        let errors = potential_of(&nothing, &ones).into_iter().map(|u| (u - 1.0).abs());
        rounding = errors.max_by(f64::total_cmp).unwrap_or(0.0);
    }
    Ok(Solution { potential, stiffness, load, uncharged, rounding })
}

/// Half the integral of epsilon |grad u|². Taken cell by cell, it loses no digits to a large epsilon.
pub fn energy(mesh: &TriMesh, epsilon: &[f64], potential: &[f64]) -> f64 {
    let in_cell = |cell: usize| {
        let element = Element::new(mesh, cell);
        epsilon[cell] * element.area * element.gradient(potential).norm_squared()
    };
    (0..mesh.cells.len()).map(in_cell).sum::<f64>() / 2.0
}

/// Roughly how far out that energy is, for a potential with no charge. The true flux is continuous,
/// so its jumps across the edges measure the error.
pub fn energy_error(mesh: &TriMesh, epsilon: &[f64], potential: &[f64]) -> f64 {
    let flux =
        |cell: u32| epsilon[cell as usize] * Element::new(mesh, cell as usize).gradient(potential);
    let inner = mesh.edges.iter().enumerate().filter(|(_, edge)| edge.right != NONE);
    let squares = inner.map(|(k, edge)| {
        let [a, b] = mesh.ends(k);
        let jump = (flux(edge.left) - flux(edge.right)).perp(&(b - a));
        jump * jump / epsilon[edge.left as usize].max(epsilon[edge.right as usize])
    });
    squares.sum::<f64>() / 24.0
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
    let mut squares = Vector3::zeros();
    for (at, weight) in degree_5() {
        let points = places(mesh, at);
        let [u, east, west, north, south] =
            [Vector3::zeros(), Vector3::x(), -Vector3::x(), Vector3::y(), -Vector3::y()].map(
                |towards| {
                    let moved: Vec<_> =
                        points.iter().zip(&spans).map(|(p, &s)| p + towards * s).collect();
                    exact.sample(&moved).values(0.0)
                },
            );
        for (k, element) in elements.iter().enumerate() {
            let value: f64 = (0..3).map(|i| at[i] * potential[element.nodes[i] as usize]).sum();
            let gradient = Vector2::new(east[k] - west[k], north[k] - south[k]) / (2.0 * spans[k]);
            let slip = (element.gradient(potential) - gradient).norm_squared();
            squares +=
                weight * element.area * Vector3::new((value - u[k]).powi(2), slip, u[k] * u[k]);
        }
    }
    let [l2, h1, exact] = squares.map(f64::sqrt).into();
    Errors { l2, h1, exact }
}
