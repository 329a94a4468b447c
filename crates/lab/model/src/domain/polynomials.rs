//! What a domain knows of a method that holds a whole polynomial in each cell.

use curlscope_mesh::TriMesh;
use curlscope_polynomial::LineElement;
use curlscope_polynomial::{Rule, weights};
use nalgebra::Vector3;

use super::{Cells, Domain, Location};
use crate::requirements::Polynomials;

/// Every cell's quadrature points, one cell after another.
pub struct Points {
    pub places: Vec<Vector3<f64>>,
    /// The quadrature weights: the area that each point stands for.
    pub weights: Vec<f64>,
}

impl Cells {
    /// Each cell's area or volume, allowing for curved edges.
    pub(super) fn true_measures(&self) -> Vec<f64> {
        if let Self::Rectilinear(grid) = self {
            return grid.map_cells(|site| grid.widths(site).product());
        }
        let rule = Rule::exact_to(2 * curlscope_mesh::CellMap::DEGREE);
        let measure = |cell: usize| match self.curved(cell) {
            Some(map) => weights(map, &rule).sum(),
            None => self.measure(cell),
        };
        (0..self.count()).map(measure).collect()
    }
}

impl Domain {
    /// The polynomials that the cells hold and the triangles that hold them, for a high-order method.
    pub fn high_order(&self) -> Option<(Polynomials, &TriMesh)> {
        self.polynomials.zip(self.cells.as_triangles())
    }

    /// The element that the cells hold, for a high-order method in 1D.
    pub fn line_element(&self) -> Option<&'static LineElement> {
        self.polynomials
            .filter(|_| self.is_1d())
            .map(|polynomials| LineElement::of(polynomials.degree))
    }

    /// Where the quadrature points are: at the cells' centres, or at several points in each for a
    /// high-order method. Currents are given there, and integrals are taken there.
    pub fn quadrature_location(&self) -> Location {
        if self.polynomials.is_some() { Location::Points } else { Location::Cells }
    }

    /// The number of quadrature points in each cell.
    pub fn points_per_cell(&self) -> usize {
        let in_triangle =
            || self.polynomials.map_or(1, |polynomials| polynomials.samples().rule.count());
        self.line_element().map_or_else(in_triangle, |element| element.weights.len())
    }

    pub fn quadrature_point_count(&self) -> usize {
        self.cells.count() * self.points_per_cell()
    }

    pub fn cell_of(&self, quadrature_point: usize) -> usize {
        quadrature_point / self.points_per_cell()
    }

    pub(super) fn points(&self) -> &Points {
        self.points.get_or_init(|| {
            let mut points = Points { places: Vec::new(), weights: Vec::new() };
            for (element, cell) in self
                .line_element()
                .into_iter()
                .flat_map(|element| std::iter::repeat(element).zip(0..self.cells.count()))
            {
                let (start, width) = (self.cells.node(cell as u32), self.measures[cell]);
                points.places.extend(
                    element.points.nodes.iter().map(|share| start + share * width * Vector3::x()),
                );
                points.weights.extend(element.weights.iter().map(|weight| weight * width));
            }
            let Some((polynomials, mesh)) = self.high_order() else { return points };
            let rule = &polynomials.samples().rule;
            for map in (0..self.cells.count()).map(|cell| mesh.map(cell)) {
                points.places.extend(rule.points.iter().map(|&at| map.place(at).push(0.0)));
                points.weights.extend(weights(map, rule));
            }
            points
        })
    }

    /// The DOF spacings along an edge. It is 1 unless cells hold polynomials.
    pub fn dofs_per_edge(&self) -> f64 {
        self.polynomials.map_or(1.0, |polynomials| polynomials.dofs_per_edge)
    }

    /// The distance between unknowns in a cell.
    pub fn dof_spacing(&self, cell: usize) -> f64 {
        self.spacing(cell) / self.dofs_per_edge()
    }

    /// The DOF spacing where cells have the size that was asked for.
    pub fn nominal_dof_spacing(&self) -> f64 {
        self.h / self.dofs_per_edge()
    }

    /// What a sentence should count, when it says how many there are to a wavelength.
    pub fn resolution_unit(&self) -> &'static str {
        if self.polynomials.is_some() { "unknowns" } else { "cells" }
    }
}
