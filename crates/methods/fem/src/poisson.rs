//! Poisson's equation -div(epsilon grad u) = charge, as K U = F.

use curlscope_mesh::TriMesh;
use curlscope_physics::Formula;
use curlscope_sparse::{Factor, Matrix, SolveError};

use crate::quadrature::degree_2;
use crate::space::Space;
use nalgebra::DMatrix;

/// Round-off is measured only if permittivities differ by more than this factor. A lower contrast
/// loses at most six of the sixteen digits in a sum.
const ROUNDING_CONTRAST: f64 = 1e6;

pub struct Solution {
    pub potential: Vec<f64>,
    /// K and F, before the Dirichlet conditions are imposed.
    pub stiffness: Matrix,
    pub load: Vec<f64>,
    /// The potential with the charge taken away.
    pub uncharged: Vec<f64>,
    /// A measure of round-off: the largest error in a problem whose solution is 1 everywhere.
    pub rounding: f64,
    /// For each conductor that was asked about, the potential with it at 1, the rest at 0, and no charge.
    pub responses: Vec<Vec<f64>>,
}

/// Calls `add(cell, k, amount)` with the parts of the integral of the charge times each cell's basis
/// function k.
pub fn element_loads(
    mesh: &TriMesh,
    space: &Space,
    charge: &Formula,
    mut add: impl FnMut(usize, usize, f64),
) {
    // A linear function has a third of each of its cells' charge, if that is uniform.
    if let Some(density) = charge.as_constant().filter(|&density| space.is_linear || density == 0.0)
    {
        for cell in 0..mesh.cells.len() {
            let third = density * mesh.area(cell) / 3.0;
            (0..space.basis.count()).for_each(|k| add(cell, k, third));
        }
        return;
    }
    let rule = if space.is_linear { &degree_2() } else { &space.rule };
    let values = space.basis.table(&rule.points).values;
    for (point, (&at, weight)) in rule.points.iter().zip(&rule.weights).enumerate() {
        let places: Vec<_> =
            (0..mesh.cells.len()).map(|cell| mesh.map(cell).place(at).push(0.0)).collect();
        charge.sample(&places).for_each(0.0, |cell, density| {
            let amount = density * weight * mesh.map(cell).jacobian(at).determinant() / 2.0;
            (0..space.basis.count()).for_each(|k| add(cell, k, values[(point, k)] * amount));
        });
    }
}

/// Solves for the potential. `dirichlet` has the value at each node with a Dirichlet condition,
/// which is imposed by elimination. Other walls are insulating: the natural (Neumann) condition.
/// Each of `conductors` is a list of Dirichlet nodes.
pub fn solve(
    mesh: &TriMesh,
    space: &Space,
    epsilon: &[f64],
    charge: &Formula,
    dirichlet: &[Option<f64>],
    conductors: &[&[u32]],
) -> Result<Solution, SolveError> {
    let stiffness = space.stiffness(mesh, |cell| epsilon[cell]);
    let mut load = vec![0.0; space.count()];
    element_loads(mesh, space, charge, |cell, k, amount| {
        load[space.nodes_of(cell)[k] as usize] += amount
    });

    let is_dirichlet: Vec<_> = dirichlet.iter().map(Option::is_some).collect();
    let mut factor = Factor::new(&stiffness.eliminated(&is_dirichlet, 1.0))?;
    let mut potential_of = |load: &[f64], dirichlet: &[Option<f64>]| {
        // Move the Dirichlet values to the right-hand side.
        let known: Vec<_> = dirichlet.iter().map(|value| value.unwrap_or(0.0)).collect();
        let mut right = load.to_vec();
        stiffness.add_product(-1.0, &known, &mut right);
        right
            .iter_mut()
            .zip(dirichlet)
            .for_each(|(right, dirichlet)| *right = dirichlet.unwrap_or(*right));
        factor.solve(&mut right);
        right
    };
    let potential = potential_of(&load, dirichlet);
    let nothing = vec![0.0; load.len()];
    let is_grounded = dirichlet.iter().flatten().all(|&value| value == 0.0);
    let uncharged = match (is_grounded, load == nothing) {
        (true, _) => nothing.clone(),
        (false, true) => potential.clone(),
        (false, false) => potential_of(&nothing, dirichlet),
    };

    // Rounding matters only where the sum at a node drowns one material's terms in another's.
    let least = epsilon.iter().copied().fold(f64::INFINITY, f64::min);
    let mut rounding = 0.0;
    if epsilon.iter().any(|&epsilon| epsilon > ROUNDING_CONTRAST * least) {
        let ones: Vec<_> = dirichlet.iter().map(|value| value.and(Some(1.0))).collect();
        let errors = potential_of(&nothing, &ones).into_iter().map(|u| (u - 1.0).abs());
        rounding = errors.max_by(f64::total_cmp).unwrap_or(0.0);
    }
    let response = |nodes: &&[u32]| {
        let mut raised: Vec<_> = dirichlet.iter().map(|value| value.and(Some(0.0))).collect();
        nodes.iter().for_each(|&node| raised[node as usize] = Some(1.0));
        potential_of(&nothing, &raised)
    };
    let responses = conductors.iter().map(response).collect();
    Ok(Solution { potential, stiffness, load, uncharged, rounding, responses })
}

/// Half the integral of epsilon |grad u|². Taken cell by cell, it loses no digits to a large epsilon.
pub fn energy(space: &Space, epsilon: &[f64], potential: &[f64]) -> f64 {
    let mut sum = 0.0;
    space.for_each_gradient(potential, |point, cell, gradient| {
        sum += epsilon[cell] * space.quadrature_points[point].area * gradient.norm_squared();
    });
    sum / 2.0
}

/// The integral of epsilon grad u . grad v, for every two of some potentials.
pub fn products(space: &Space, epsilon: &[f64], potentials: &[Vec<f64>]) -> DMatrix<f64> {
    let mut sums = DMatrix::zeros(potentials.len(), potentials.len());
    for (point, geometry) in space.quadrature_points.iter().enumerate() {
        let weight = epsilon[space.cell_of(point)] * geometry.area;
        let gradients: Vec<_> =
            potentials.iter().map(|potential| space.gradient(potential, point)).collect();
        for (i, a) in gradients.iter().enumerate() {
            for (j, b) in gradients.iter().enumerate() {
                sums[(i, j)] += weight * a.dot(b);
            }
        }
    }
    sums
}

/// A node in a part of the mesh that has no Dirichlet condition, where u is not unique.
pub fn floating_node(mesh: &TriMesh, dirichlet: &[Option<f64>]) -> Option<usize> {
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
    for [a, b] in edges.chain((0..ground).filter(|&n| dirichlet[n].is_some()).map(|n| [n, ground]))
    {
        let (a, b) = (root(&mut parent, a), root(&mut parent, b));
        parent[a.min(b)] = a.max(b);
    }
    (0..ground).find(|&node| root(&mut parent, node) != ground)
}
