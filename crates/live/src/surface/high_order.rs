//! The triangles that draw cells which hold whole polynomials.
//!
//! The shader evaluates a cell's polynomial at every pixel. So a flat, straight cell is one triangle, and
//! a cell is subdivided only to follow a curve or to rise in the height view.

use curlscope_mesh::{CellMap, TriMesh, on_side};
use curlscope_model::domain::Domain;
use nalgebra::Vector2;

use super::{ALL_SIDES, Corner, IN_PML, SHADED, Surface};
use crate::polynomials::{MAX_PIECES, MAX_TRIANGLES, pieces_of_curves};

fn corner(map: CellMap, cell: usize, reference: Vector2<f64>) -> Corner {
    Corner { at: map.place(reference).push(0.0), node: 0, cell, reference }
}

impl Surface {
    pub(super) fn add_polynomials(
        &mut self,
        domain: &Domain,
        mesh: &TriMesh,
        degree: usize,
        is_raised: bool,
    ) {
        let cells = &domain.cells;
        let affordable = (MAX_TRIANGLES / cells.count() as f64).sqrt();
        let pieces = match is_raised {
            true => affordable.clamp(1.0, MAX_PIECES.min(8.0 * degree as f64)) as usize,
            false => pieces_of_curves(domain),
        };
        let is_subdivided = |cell: usize| is_raised || cells.curved(cell).is_some();
        for cell in 0..cells.count() {
            let map = mesh.map(cell);
            // An integral equation's near field is drawn on triangles that are no mesh of the method's.
            let sides = if domain.boundary.is_some() { 0 } else { ALL_SIDES };
            let flags = sides | if domain.in_pml(cells.centre(cell)) { IN_PML } else { 0 };
            if is_subdivided(cell) {
                self.add_lattice(map, cell, pieces, flags);
            } else {
                let neighbour = |side: usize| mesh.neighbour(cell, side) as usize;
                let sides =
                    [0, 1, 2].map(|side| if is_subdivided(neighbour(side)) { pieces } else { 1 });
                self.add_fan(map, cell, sides, flags);
            }
        }
        if is_raised {
            self.add_curved_risers(domain, mesh, pieces);
        }
    }

    fn add_lattice(&mut self, map: CellMap, cell: usize, pieces: usize, flags: u32) {
        let at = |i: usize, j: usize| {
            corner(map, cell, Vector2::new(i as f64, j as f64) / pieces as f64)
        };
        for j in 0..pieces {
            for i in 0..pieces - j {
                self.triangle([at(i, j), at(i + 1, j), at(i, j + 1)], flags);
                if i + j + 1 < pieces {
                    self.triangle([at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)], flags);
                }
            }
        }
    }

    /// A straight cell shares the corners of any neighbour that is cut up, or pixels would fall between them.
    fn add_fan(&mut self, map: CellMap, cell: usize, pieces: [usize; 3], flags: u32) {
        if pieces == [1; 3] {
            return self.add_lattice(map, cell, 1, flags);
        }
        let middle = corner(map, cell, Vector2::repeat(1.0 / 3.0));
        for (side, pieces) in pieces.into_iter().enumerate() {
            let at = |k: usize| corner(map, cell, on_side(side, k as f64 / pieces as f64));
            (0..pieces).for_each(|k| self.triangle([middle, at(k), at(k + 1)], flags));
        }
    }

    /// Adds upright strips that close the jumps between cells in the height view.
    fn add_curved_risers(&mut self, domain: &Domain, mesh: &TriMesh, pieces: usize) {
        for edge in 0..mesh.edges.len() {
            let facet = domain.cells.facet(edge);
            let Some(right) = facet.right else { continue };
            let at = |cell: usize, k: usize| {
                corner(
                    mesh.map(cell),
                    cell,
                    on_side(mesh.side_of(cell, edge), k as f64 / pieces as f64),
                )
            };
            for k in 0..pieces {
                let near = [at(facet.left, k), at(facet.left, k + 1)];
                let far = [at(right, pieces - k), at(right, pieces - k - 1)];
                self.triangle([near[0], near[1], far[1]], SHADED);
                self.triangle([near[0], far[1], far[0]], SHADED);
            }
        }
    }
}
