//! What a source's current must not spread through: walls, and the surfaces of good conductors.

use std::collections::HashMap;

use curlscope_physics::BoundaryCondition;

use nalgebra::Vector3;

use crate::domain::Domain;

/// A point is on a barrier if it is under this share of the way from there to its cell's centre.
const ON_BARRIER: f64 = 1e-3;

pub struct Barriers<'a> {
    domain: &'a Domain,
    walls: HashMap<usize, BoundaryCondition>,
    omega: f64,
    width: f64,
}

impl<'a> Barriers<'a> {
    /// The barriers to a source of angular frequency `omega` that is smoothed over `width`.
    pub fn new(domain: &'a Domain, omega: f64, width: f64) -> Self {
        let walls = domain.walls.iter().filter(|wall| !wall.is_pml_backing);
        Self { domain, walls: walls.map(|wall| (wall.facet, wall.kind)).collect(), omega, width }
    }

    /// Whether a cell's skin is thin beside the source, so that its surface is as good as PEC.
    pub fn is_metal(&self, cell: usize) -> bool {
        self.domain.skin_depth(cell, self.omega) < self.width / 4.0
    }

    /// The kind of barrier that a facet is, if it is one.
    pub fn at(&self, facet: usize) -> Option<BoundaryCondition> {
        let sides = self.domain.cells.facet(facet);
        match sides.right {
            Some(right) => (self.is_metal(right) != self.is_metal(sides.left))
                .then_some(BoundaryCondition::Pec),
            None => self.walls.get(&facet).copied(),
        }
    }

    /// The barriers among a cell's facets.
    pub fn around(&self, cell: usize) -> impl Iterator<Item = (usize, BoundaryCondition)> {
        let facets = self.domain.cells.facets_of(cell).into_iter().map(|facet| facet as usize);
        facets.filter_map(|facet| Some((facet, self.at(facet)?)))
    }

    /// Whether a point in or beside a cell lies on a barrier, or beyond it.
    pub fn touch(&self, cell: usize, at: Vector3<f64>) -> bool {
        let cells = &self.domain.cells;
        let is_reached = |holder: usize, facet: usize| {
            let normal = cells.area_vector(facet).normalize();
            let height = |p: Vector3<f64>| (p - cells.facet_centre(facet)).dot(&normal);
            height(at) / height(cells.centre(holder)) < ON_BARRIER
        };
        let mut holders = self.domain.find_all(at).into_iter().chain([cell]);
        holders.any(|holder| self.around(holder).any(|(facet, _)| is_reached(holder, facet)))
    }

    pub fn all(&self) -> Vec<(usize, BoundaryCondition)> {
        let facets = 0..self.domain.cells.facet_count();
        facets.filter_map(|facet| Some((facet, self.at(facet)?))).collect()
    }
}
