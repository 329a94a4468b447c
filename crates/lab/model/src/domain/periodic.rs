//! Joining the opposite sides of a domain that repeats.

use curlscope_mesh::RectilinearGrid;
use curlscope_scene::Dimension;
use std::collections::HashSet;
use std::rc::Rc;

use curlscope_mesh::{Mesh, Outline};
use curlscope_scene::{BoundaryKind, Edit, LabError, Result, Scene, brief, quoted};
use nalgebra::{Vector2, Vector3};

use super::{Cells, Domain};
use crate::geometry::boundary_condition;

/// For x and for y: the low side, and the high one.
const SIDES: [[&str; 2]; 2] = [["left", "right"], ["bottom", "top"]];

/// Whether the scene asks for each axis to repeat, so that its mesh must be made to match.
pub fn asked(scene: &Scene, outline: &Outline) -> [bool; 2] {
    let pieces = outline.wall_pieces();
    let periodic = pieces
        .iter()
        .filter(|piece| boundary_condition(scene, &piece.names).1.kind() == BoundaryKind::Periodic);
    let sides: Vec<_> = periodic.filter_map(|piece| piece.side).collect();
    SIDES.map(|pair| pair.iter().any(|side| sides.contains(side)))
}

fn with_conductors(scene: &Scene, error: LabError) -> LabError {
    error.suggest(
        "Use conducting walls",
        Edit::replace_walls(scene, &[BoundaryKind::Periodic], BoundaryKind::Pec),
    )
}

/// The periodic facets, by the side of the domain's box that they lie along.
pub struct Sides<'a> {
    scene: &'a Scene,
    bounds: [Vector3<f64>; 2],
    facets: [[Vec<usize>; 2]; 2],
}

impl<'a> Sides<'a> {
    pub fn new(scene: &'a Scene, bounds: [Vector3<f64>; 2]) -> Self {
        Self { scene, bounds, facets: Default::default() }
    }

    /// Files a periodic facet under its side of the box. False if it lies along no side.
    pub fn add(&mut self, cells: &Cells, facet: usize) -> bool {
        let tolerance = 1e-7 * (self.bounds[1] - self.bounds[0]).max();
        let nodes = cells.facet(facet).nodes;
        let lies_along = |&(axis, end): &(usize, usize)| {
            nodes
                .iter()
                .all(|&node| (cells.node(node)[axis] - self.bounds[end][axis]).abs() < tolerance)
        };
        let side = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(lies_along);
        side.map(|(axis, end)| self.facets[axis][end].push(facet)).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.facets.iter().flatten().all(Vec::is_empty)
    }

    pub fn misplaced(&self, key: &str) -> LabError {
        let message = format!(
            "a periodic wall must lie along the left, right, bottom or top of the domain, and {} does not",
            if key == "default" { "this domain's wall".into() } else { quoted(key) }
        );
        with_conductors(self.scene, LabError::new(format!("walls.{key}"), message))
    }

    /// Returns the period along x and along y, or 0 where there is none.
    pub fn join(self, cells: &mut Cells) -> Result<Vector2<f64>> {
        let mut periods = Vector2::zeros();
        for axis in (0..2).filter(|&axis| self.facets[axis].iter().any(|side| !side.is_empty())) {
            let is_3d = cells.dimension() == Dimension::Three;
            match cells {
                Cells::Rectilinear(grid) if !is_3d => self.join_grid(Rc::make_mut(grid), axis)?,
                Cells::Triangles(mesh) => self.join_axis(Rc::make_mut(mesh), axis)?,
                Cells::Quads(mesh) => self.join_axis(Rc::make_mut(mesh), axis)?,
                Cells::Polyhedra(_) | Cells::Rectilinear(_) | Cells::Embedded(_) => {
                    let error =
                        LabError::new("walls", "periodic walls are for one and two dimensions");
                    return Err(with_conductors(self.scene, error));
                }
            }
            periods[axis] = self.bounds[1][axis] - self.bounds[0][axis];
        }
        Ok(periods)
    }

    fn check_partners(&self, axis: usize) -> Result<()> {
        let [low, high] = SIDES[axis];
        if let Some(end) = self.facets[axis].iter().position(Vec::is_empty) {
            let (lone, partner) = (SIDES[axis][1 - end], SIDES[axis][end]);
            let message = format!(
                "the {lone} wall is periodic, so its partner, the {partner} wall, must be too"
            );
            let both = [low, high].map(|side| Edit::wall(side, BoundaryKind::Periodic));
            let error = LabError::new("walls", message).suggest("Make both periodic", both);
            return Err(with_conductors(self.scene, error));
        }
        Ok(())
    }

    fn mismatch(&self, axis: usize, at: Vector2<f64>, advice: &str) -> LabError {
        let ([low, high], [x, y]) = (SIDES[axis], at.map(brief).into());
        let message = format!(
            "the periodic {low} and {high} walls do not match: the edge at ({x}, {y}) has no partner.{advice}"
        );
        with_conductors(self.scene, LabError::new("walls", message))
    }

    fn join_grid(&self, grid: &mut RectilinearGrid, axis: usize) -> Result<()> {
        self.check_partners(axis)?;
        let joined: HashSet<_> = self.facets[axis].iter().flatten().copied().collect();
        // A grid repeats along the whole of a side, wherever there are cells at both ends.
        let is_unmatched = |facet: &usize| {
            grid.facet(*facet).axis == axis
                && grid.opposite_facet(*facet).is_some() != joined.contains(facet)
        };
        if let Some(facet) = grid.walls.iter().map(|&(facet, _)| facet).find(is_unmatched) {
            return Err(self.mismatch(
                axis,
                grid.facet_centre(facet).xy(),
                " They must face each other along their whole length",
            ));
        }
        grid.walls.retain(|(facet, _)| !joined.contains(facet));
        grid.is_periodic[axis] = true;
        Ok(())
    }

    fn join_axis<const N: usize>(&self, mesh: &mut Mesh<N>, axis: usize) -> Result<()> {
        self.check_partners(axis)?;
        let [one, other] = self.facets[axis].each_ref().map(|side| {
            let along = side.iter().flat_map(|&edge| mesh.ends(edge)).map(|p| p[1 - axis]);
            along.fold([f64::INFINITY, f64::NEG_INFINITY], |[from, to], x| [from.min(x), to.max(x)])
        });
        let [first_shift, last_shift] = [0, 1].map(|end| other[end] - one[end]);
        let is_sheared =
            first_shift.abs() > 1e3 * (last_shift - first_shift).abs() + 1e-6 * (one[1] - one[0]);
        mesh.join(axis, self.facets[axis].clone()).map_err(|at| {
            let advice = if is_sheared {
                " One is shifted along the other, as in a parallelogram, and a periodic cell can repeat only along x and y. For a hexagonal lattice, use the rectangle that holds two cells"
            } else if self.scene.mesh.is_file() {
                " Their nodes must face each other: in Gmsh, use Periodic Curve"
            } else if !self.scene.sheets.is_empty() {
                " They must face each other along their whole length, and no sheet may lie along either"
            } else {
                " They must face each other along their whole length"
            };
            self.mismatch(axis, at, advice)
        })
    }
}

impl Domain {
    pub fn is_periodic(&self) -> bool {
        self.periods != Vector2::zeros()
    }

    /// The periodic image of `p` that is nearest to `other`.
    pub fn image_near(&self, mut p: Vector3<f64>, other: Vector3<f64>) -> Vector3<f64> {
        for (axis, &period) in self.periods.iter().enumerate().filter(|(_, period)| **period > 0.0)
        {
            p[axis] -= period * ((p[axis] - other[axis]) / period).round();
        }
        p
    }

    /// The periodic image of `p` that is within the domain.
    pub fn wrapped(&self, p: Vector3<f64>) -> Vector3<f64> {
        self.image_near(p, (self.bounds[0] + self.bounds[1]) / 2.0)
    }

    /// A cell's neighbours, each with the shift that puts it beside the cell. The shift is a period
    /// across a periodic boundary, and otherwise zero.
    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = (usize, Vector3<f64>)> {
        let cells = &self.cells;
        let across_seam = cells.facets_of(cell).into_iter().filter_map(|facet| {
            let partner = cells.periodic_partner(facet as usize)?;
            Some((
                cells.facet(partner).left,
                cells.facet_centre(facet as usize) - cells.facet_centre(partner),
            ))
        });
        cells.neighbours(cell).map(|other| (other, Vector3::zeros())).chain(across_seam)
    }

    /// The facets along both sides of every periodic boundary.
    pub fn periodic_facets(&self) -> impl Iterator<Item = usize> {
        (0..if self.is_periodic() { self.cells.facet_count() } else { 0 })
            .filter(|&facet| self.cells.periodic_partner(facet).is_some())
    }
}
