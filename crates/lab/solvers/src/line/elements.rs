//! Lagrange elements on a line, as fields, matrices and figures.

use curlscope_model::domain::Domain;
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_physics::{Component, Setup};
use curlscope_scene::Result;
use nalgebra::{DMatrix, Vector3};

use crate::elements::{LineSpace, WaveMatrices};
use crate::working::{Dofs, ElementProblem, ElementShape, ElementSystem, Entity};

pub fn degree(domain: &Domain) -> usize {
    domain.polynomials.map_or(1, |polynomials| polynomials.degree)
}

pub fn wave_matrices(domain: &Domain, setup: &Setup) -> Result<WaveMatrices> {
    Ok(WaveMatrices::new(super::nodes(domain)?, degree(domain), setup))
}

pub fn dofs(space: &LineSpace) -> Dofs {
    let (places, degree) = (space.places(), space.degree());
    let entity = move |dof: usize| {
        if dof.is_multiple_of(degree) {
            Entity::Node((dof / degree) as u32)
        } else {
            Entity::Point(places[dof] * Vector3::x())
        }
    };
    Dofs::named(["Nodes", "node"], space.count(), entity)
}

pub fn dofs_of(space: &LineSpace, cell: usize) -> Vec<u32> {
    (0..=space.degree()).map(|k| space.dof(cell, k) as u32).collect()
}

/// The slope of a field that is given by cell, at the space's points, times each cell's factor.
pub fn slopes(space: &LineSpace, by_cell: &[f64], factor: impl Fn(usize) -> f64) -> Vec<f64> {
    let points =
        (0..space.cells()).flat_map(|cell| (0..space.points.len()).map(move |point| (cell, point)));
    points
        .map(|(cell, point)| {
            factor(cell) * space.combine(&space.slopes, point, by_cell, cell) / space.width(cell)
        })
        .collect()
}

/// A scalar field that is given by cell, with the component that is derived from it at the space's points. At
/// degree 1 each node shows the value on its right.
pub fn fields(
    domain: &Domain,
    space: &LineSpace,
    [scalar, derived]: [Component; 2],
    by_cell: &[f64],
    at_points: Vec<f64>,
) -> Fields {
    let map = if space.degree() == 1 {
        GridFunction::at_nodes(by_cell.iter().step_by(2).chain(by_cell.last()).copied().collect())
    } else {
        let points = (0..space.cells())
            .flat_map(|cell| (0..space.points.len()).map(move |point| (cell, point)));
        GridFunction::at_quadrature_points(
            domain,
            points
                .map(|(cell, point)| space.combine(&space.values, point, by_cell, cell))
                .collect(),
        )
    };
    Fields::new([(scalar, map), (derived, GridFunction::at_quadrature_points(domain, at_points))])
        .derived_from_scalar()
}

/// A space's part of an [`ElementSystem`], with no load. The DOFs that are `constrained` keep their values.
pub fn system<'a>(
    domain: &'a Domain,
    (space, constrained, solution): (&LineSpace, &[bool], Vec<f64>),
    (problem, names): (ElementProblem, &[&'static str]),
    element_matrices: impl Fn(usize) -> Vec<DMatrix<f64>> + 'a,
) -> ElementSystem<'a> {
    ElementSystem {
        domain,
        shape: ElementShape::Segments(space.element),
        numbers: (0..space.cells()).flat_map(|cell| dofs_of(space, cell)).collect(),
        dofs: dofs(space),
        problem,
        names: names.into(),
        element_matrices: Box::new(element_matrices),
        loads: Vec::new(),
        dirichlet: constrained
            .iter()
            .zip(&solution)
            .map(|(&is_fixed, &value)| is_fixed.then_some(value))
            .collect(),
        floating: Vec::new(),
        solution,
    }
}
