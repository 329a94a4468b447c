//! The surface of a rectilinear grid that may have millions of cells. Only the cells that are drawn are
//! visited, and only their values are sent.

use std::rc::Rc;

use curlscope_mesh::RectilinearGrid;
use curlscope_model::domain::{Cells, Domain, Location};
use curlscope_model::fields::GridFunction;

use super::{ALL_SIDES, Corner, FLAGS, SHADED, Surface, VERTEX, corners};
use crate::cut::Cut;

/// The most cells that are drawn in one plane, which is about as many as a pane has pixels.
const MAX_DRAWN_CELLS: f64 = 400_000.0;

/// The cell and the node of the grid that each of a surface's own cells and nodes stands for.
pub struct Samples {
    /// One cell in this many is drawn, along each axis.
    pub stride: usize,
    pub cells: Vec<usize>,
    nodes: Vec<usize>,
}

impl Samples {
    pub fn of(&self, map: &GridFunction) -> GridFunction {
        let indices = if map.location == Location::Nodes { &self.nodes } else { &self.cells };
        let values = indices.iter().map(|&index| map.values[index]).collect();
        GridFunction { location: map.location, values }
    }
}

/// The stride that brings a plane of so many cells within the limit.
pub fn stride_for(cells: usize) -> usize {
    (cells as f64 / MAX_DRAWN_CELLS).sqrt().ceil().max(1.0) as usize
}

/// Every `stride`th node along an axis, and the last.
fn thinned(line: &[f64], stride: usize) -> Vec<f64> {
    let (last, rest) = line.split_last().expect("a line has nodes");
    rest.iter().step_by(stride).chain([last]).copied().collect()
}

impl Surface {
    /// Adds a 2D grid in blocks of `stride` cells each way.
    pub(super) fn add_thinned(&mut self, domain: &Domain, grid: &RectilinearGrid, is_raised: bool) {
        let stride = stride_for(grid.cell_count());
        let lines = (0..2).map(|axis| thinned(grid.line(axis), stride)).collect();
        let site_of = |p: nalgebra::Vector3<f64>| [0, 1, 2].map(|k| grid.index_along(k, p[k]));
        let contains = |p| grid.cell_at(site_of(p)).is_some();
        let blocks = Rc::new(RectilinearGrid::new(lines, contains, |_| Vec::new()));

        let node = |number: usize| {
            let site = blocks.node_site(number);
            let own = [0, 1, 2].map(|axis| (stride * site[axis]).min(grid.shape()[axis]));
            // A block at a curved wall may have a corner outside the grid.
            let nearest = || grid.corners(grid.nearest(blocks.node_position(site)))[0] as usize;
            grid.node_at(own).unwrap_or_else(nearest)
        };
        self.samples = Some(Samples {
            stride,
            cells: blocks.map_cells(|site| grid.nearest(blocks.centre(site))),
            nodes: (0..blocks.node_count()).map(node).collect(),
        });
        self.add_2d(domain, &Cells::Rectilinear(blocks), is_raised);
        self.drop_mesh_lines();
    }

    /// Adds the section of a 3D grid, or the outside of the cells that are behind the plane.
    pub(super) fn add_grid_section(&mut self, domain: &Domain, cut: Cut, is_cut_away: bool) {
        let Some(grid) = domain.cells.as_rectilinear() else { return };
        let [u, v] = [1, 2].map(|turn| (cut.axis + turn) % 3);
        let stride = stride_for(grid.shape()[u] * grid.shape()[v]);
        let [us, vs] = [u, v].map(|axis| thinned(grid.line(axis), stride));
        let line = grid.line(cut.axis);
        let mut layer = grid.index_along(cut.axis, cut.level);
        let mut plane = cut;
        if is_cut_away {
            let is_behind = line[layer].midpoint(line[layer + 1]) <= cut.level;
            layer = layer.saturating_sub(usize::from(!is_behind));
            plane.level = line[layer + 1];
        }

        let mut cells = Vec::new();
        let flags = if is_cut_away { SHADED } else { 0 };
        for (i, j) in (0..vs.len() - 1).flat_map(|j| (0..us.len() - 1).map(move |i| (i, j))) {
            let mut site = [layer; 3];
            [site[u], site[v]] = [stride * i, stride * j];
            let Some(cell) = grid.cell_at(site) else { continue };
            let corner =
                |[i, j]: [usize; 2]| Corner::new(plane.place([us[i], vs[j]]), 0, cells.len());
            self.polygon(&[[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(corner), flags);
            cells.push(cell);
        }
        for facet in grid.walls.iter().map(|&(facet, _)| facet).filter(|_| is_cut_away) {
            let found = grid.facet(facet);
            let is_cut_face = found.axis == cut.axis && found.site[cut.axis] > layer;
            if grid.cell_site(found.left)[cut.axis] <= layer && !is_cut_face {
                let nodes = grid.facet_nodes(found);
                self.polygon(&corners(&domain.cells, &nodes, cells.len()), SHADED);
                cells.push(found.left);
            }
        }
        self.samples = Some(Samples { stride, cells, nodes: Vec::new() });
        if stride > 1 {
            self.drop_mesh_lines();
        }
    }

    /// The sides of blocks are not the mesh's lines, and must not pass for them.
    fn drop_mesh_lines(&mut self) {
        for vertex in self.vertices.as_chunks_mut::<VERTEX>().0 {
            vertex[FLAGS] = (vertex[FLAGS] as u32 & !ALL_SIDES) as f32;
        }
    }
}
