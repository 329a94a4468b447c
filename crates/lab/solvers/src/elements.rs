//! What the methods that use Lagrange elements have in common.

use crate::working::ElementShape;
use curlscope_fem::Space;
use curlscope_fem::estimate::Solved;
pub(crate) use curlscope_fem::one_d::{LineSpace, WaveMatrices};
use curlscope_model::domain::{Domain, TriangleDomain};
use curlscope_model::fields::GridFunction;
use curlscope_model::requirements::Polynomials;
use curlscope_scene::{Dimension, MethodSpec};
use nalgebra::DMatrix;

use crate::cost::Cost;
use crate::degrees::Degrees;
use crate::profile::{Case, Condition, when};
use crate::results::Estimate;
use crate::working::{Dofs, ElementProblem, ElementSystem, Entity};

/// Solving magnifies the rounding of the field's values by about this much.
const ROUNDING_MARGIN: f64 = 100.0;

pub const DEGREES: Degrees = Degrees { min: 1, max: 6, usual: 1, owner: "finite elements" };

pub fn polynomials(spec: &MethodSpec) -> Option<Polynomials> {
    let degree = DEGREES.of(spec);
    let p = degree as f64;
    (degree > 1).then_some(Polynomials {
        degree,
        is_curved: spec.curved,
        is_continuous: true,
        dofs_per_edge: p,
        step_divisor: p * (p + 1.0) / 2.0,
        dofs_per_cell: p * p / 2.0,
        dof_ratio: p * p,
    })
}

/// The cost at these settings' degree, given the work on a cell at degree 1.
pub fn cost(spec: &MethodSpec, linear: f64, dimension: Dimension) -> Cost {
    let p = DEGREES.of(spec) as f64;
    let Cost { per_cell, max_cells } = Cost::with_factor(linear, dimension);
    Cost { per_cell: per_cell * p * p, max_cells: max_cells / (p * p) }
}

/// The remark that tells straight cells from curved ones.
pub fn straight() -> Case<String> {
    when([Condition::is("curved", false)], "straight")
}

pub fn space(domain: &TriangleDomain) -> Space {
    Space::new(domain.mesh(), domain.polynomials.map_or(1, |polynomials| polynomials.degree))
}

/// The DOFs of a Lagrange space: the mesh's own nodes, and then those inside edges and cells.
pub fn dofs(domain: &Domain, space: &Space) -> Dofs {
    let corners = domain.cells.node_count();
    let inner = space.places[corners..].to_vec();
    Dofs::named(["Nodes", "node"], space.count(), move |node| match node.checked_sub(corners) {
        Some(k) => Entity::Point(inner[k].push(0.0)),
        None => Entity::Node(node as u32),
    })
}

/// A space's part of an [`ElementSystem`], with no load and no Dirichlet condition yet.
pub fn system<'a>(
    domain: &'a TriangleDomain,
    space: &Space,
    (problem, names): (ElementProblem, &[&'static str]),
    element_matrices: impl Fn(usize) -> Vec<DMatrix<f64>> + 'a,
) -> ElementSystem<'a> {
    ElementSystem {
        domain,
        shape: ElementShape::Triangles(domain.mesh(), space.basis),
        numbers: (0..domain.cells.count()).flat_map(|cell| space.nodes_of(cell)).copied().collect(),
        dofs: dofs(domain, space),
        problem,
        names: names.into(),
        element_matrices: Box::new(element_matrices),
        loads: Vec::new(),
        dirichlet: Vec::new(),
        floating: Vec::new(),
        solution: Vec::new(),
    }
}

/// The grid function of a field that is given at the space's nodes.
pub fn map(domain: &Domain, space: &Space, field: &[f64]) -> GridFunction {
    if space.is_linear {
        return GridFunction::at_nodes(space.with_periodic_copies(field));
    }
    GridFunction::at_quadrature_points(
        domain,
        (0..space.quadrature_points.len())
            .map(|quadrature_point| space.value(field, quadrature_point))
            .collect(),
    )
}

/// The error estimate of a solution. `floor` is the least relative error that the solver itself can
/// reach.
pub fn estimate(solved: Solved, floor: f64) -> Estimate {
    let squares = solved.estimate();
    let floor = f64::max(floor, ROUNDING_MARGIN * (squares.rounding / squares.field).sqrt());
    // A field with no gradient, beyond rounding's, is exact.
    if floor >= 1.0 || squares.field == 0.0 {
        return Estimate { whole: 0.0, in_cells: vec![0.0; squares.errors.len()], floor };
    }
    let share = |square: f64| (square / squares.field).sqrt();
    Estimate {
        whole: share(squares.errors.iter().sum()),
        in_cells: squares.errors.iter().copied().map(share).collect(),
        floor,
    }
}

pub fn rows(block: DMatrix<f64>) -> Vec<Vec<f64>> {
    block.row_iter().map(|row| row.iter().copied().collect()).collect()
}
