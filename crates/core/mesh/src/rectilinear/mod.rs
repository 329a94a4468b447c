//! A rectilinear grid in one, two or three dimensions: the boxes between lines along each axis.
//!
//! It stores its lines and its boundary. Cells, nodes and facets are worked out from their indices, so
//! the memory does not grow with the number of cells.

mod numbering;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use nalgebra::Vector3;

pub use self::numbering::Site;
use self::numbering::{Numbering, sites};

/// The nodes or the facets of one cell, or the nodes of one facet.
pub type Indices = tinyvec::ArrayVec<[u32; 8]>;

/// A point is on a line if it is within this share of the grid's length. It is a margin over round-off.
const ON_LINE: f64 = 1e-12;

/// A cell's corners in each dimension, in the order of the other meshes. The bits of each are its steps
/// along x, y and z.
const CORNERS: [&[u8]; 3] = [&[0, 1], &[0, 1, 3, 2], &[0, 1, 2, 3, 4, 5, 6, 7]];
/// A cell's sides in each dimension: the axis that each faces, its end of that axis, and its corners.
const SIDES: [&[(usize, usize, &[u8])]; 3] = [
    &[(0, 0, &[0]), (0, 1, &[1])],
    &[(1, 0, &[0, 1]), (0, 1, &[1, 3]), (1, 1, &[3, 2]), (0, 0, &[2, 0])],
    &[
        (0, 0, &[0, 4, 6, 2]),
        (0, 1, &[1, 3, 7, 5]),
        (1, 0, &[0, 1, 5, 4]),
        (1, 1, &[2, 6, 7, 3]),
        (2, 0, &[0, 2, 3, 1]),
        (2, 1, &[4, 5, 7, 6]),
    ],
];

/// A node in 1D, an edge in 2D, or a face in 3D.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GridFacet {
    /// The axis that is normal to the facet.
    pub axis: usize,
    /// The site of the facet's lowest node.
    pub site: Site,
    /// The end of the left cell that the facet is at: 0 for its low end along `axis`, and 1 for its high one.
    pub end: usize,
    pub left: usize,
    pub right: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct RectilinearGrid {
    /// The coordinates of the nodes along each axis that the grid has.
    lines: Vec<Vec<f64>>,
    cells: Numbering,
    nodes: Numbering,
    /// The facets that face each axis. They are numbered an axis at a time.
    facets: Vec<Numbering>,
    /// The facets that a sheet has cut open, each with the number of the copy that its high cell has.
    cuts: BTreeMap<usize, usize>,
    /// The facet that each of those copies was cut from. The copies are numbered last.
    copies: Vec<usize>,
    /// Each boundary facet, with the index in `parts` of the part of the boundary that it is on.
    pub walls: Vec<(usize, usize)>,
    /// The names that each part of the boundary answers to, most specific first.
    pub parts: Vec<Vec<String>>,
    /// Whether the two ends of each axis are joined.
    pub is_periodic: [bool; 3],
}

/// A site moved along an axis. A step below zero wraps round, and so is off every lattice.
fn moved(mut site: Site, axis: usize, steps: isize) -> Site {
    site[axis] = site[axis].wrapping_add_signed(steps);
    site
}

fn corner(cell: Site, bits: u8) -> Site {
    [0, 1, 2].map(|axis| cell[axis] + usize::from(bits >> axis & 1))
}

impl RectilinearGrid {
    /// The cells between some lines whose centres `contains` accepts. `names_at` names the boundary, given a
    /// facet's centre.
    pub fn new(
        lines: Vec<Vec<f64>>,
        contains: impl Fn(Vector3<f64>) -> bool,
        names_at: impl Fn(Vector3<f64>) -> Vec<String>,
    ) -> Self {
        let dimension = lines.len();
        let shape = [0, 1, 2].map(|axis| lines.get(axis).map_or(1, |line| line.len() - 1));
        let cells = Numbering::of(shape, |site| contains(centre(&lines, site)));
        // A point of another lattice is present if any cell beside it is. `bits` are the axes along which it
        // lies on a line.
        let beside_cells = |bits: u8| {
            let touches = |site: Site| {
                let steps = (0..8).filter(|steps| steps & !bits == 0);
                steps.into_iter().any(|steps| {
                    let back = corner([0; 3], steps);
                    cells
                        .number([0, 1, 2].map(|axis| site[axis].wrapping_sub(back[axis])))
                        .is_some()
                })
            };
            let shape = corner(shape, bits);
            if cells.is_full() { Numbering::full(shape) } else { Numbering::of(shape, touches) }
        };
        let mut grid = Self {
            nodes: beside_cells((1 << dimension) - 1),
            facets: (0..dimension).map(|axis| beside_cells(1 << axis)).collect(),
            lines,
            cells,
            cuts: BTreeMap::new(),
            copies: Vec::new(),
            walls: Vec::new(),
            parts: Vec::new(),
            is_periodic: [false; 3],
        };
        let mut known = BTreeMap::new();
        for facet in grid.boundary_facets() {
            let part =
                *known.entry(names_at(grid.facet_centre(facet))).or_insert_with_key(|names| {
                    grid.parts.push(names.clone());
                    grid.parts.len() - 1
                });
            grid.walls.push((facet, part));
        }
        grid
    }

    fn boundary_facets(&self) -> Vec<usize> {
        if !self.cells.is_full() {
            return (0..self.facet_count()).filter(|&k| self.facet(k).right.is_none()).collect();
        }
        let mut facets = Vec::new();
        for (axis, end) in (0..self.dimension()).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let mut side = self.shape();
            let last = std::mem::replace(&mut side[axis], 1) as isize;
            facets.extend(
                sites(side).filter_map(|site| self.facet_at(axis, moved(site, axis, end * last))),
            );
        }
        facets
    }

    /// Makes a facet a wall on the given part of the boundary. One inside the grid becomes two, one for each
    /// of its cells, which still share their nodes.
    pub fn cut(&mut self, facet: usize, part: usize) {
        if self.facet(facet).right.is_some() {
            let copy = self.facet_count();
            self.cuts.insert(facet, copy);
            self.copies.push(facet);
            self.walls.extend([(facet, part), (copy, part)]);
        } else {
            let copy = self.cuts.get(&facet).copied();
            let walls =
                self.walls.iter_mut().filter(|wall| wall.0 == facet || Some(wall.0) == copy);
            walls.for_each(|wall| wall.1 = part);
        }
    }

    pub fn dimension(&self) -> usize {
        self.lines.len()
    }

    /// The coordinates of the nodes along an axis.
    pub fn line(&self, axis: usize) -> &[f64] {
        &self.lines[axis]
    }

    /// The number of cells along each axis, present or not. It is 1 along an axis that the grid lacks.
    pub fn shape(&self) -> Site {
        [0, 1, 2].map(|axis| self.lines.get(axis).map_or(1, |line| line.len() - 1))
    }

    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        [self.node_position([0; 3]), self.node_position(self.shape())]
    }

    pub fn cell_count(&self) -> usize {
        self.cells.count()
    }

    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    pub fn facet_count(&self) -> usize {
        self.facets.iter().map(Numbering::count).sum::<usize>() + self.copies.len()
    }

    /// Whether every cell between the lines is present.
    pub fn is_full(&self) -> bool {
        self.cells.is_full()
    }

    pub fn cell_at(&self, site: Site) -> Option<usize> {
        self.cells.number(site)
    }

    pub fn node_at(&self, site: Site) -> Option<usize> {
        self.nodes.number(site)
    }

    /// The facet that faces an axis, and has its lowest node at a site.
    pub fn facet_at(&self, axis: usize, site: Site) -> Option<usize> {
        let before: usize = self.facets[..axis].iter().map(Numbering::count).sum();
        Some(before + self.facets[axis].number(site)?)
    }

    pub fn cell_site(&self, cell: usize) -> Site {
        self.cells.site(cell)
    }

    pub fn node_site(&self, node: usize) -> Site {
        self.nodes.site(node)
    }

    /// Visits the cells in order, as pieces of rows along x: each one's first site, and its length.
    pub fn for_each_cell_row(&self, visit: impl FnMut(Site, usize)) {
        self.cells.for_each_row(visit);
    }

    /// Visits the nodes as [`Self::for_each_cell_row`] does the cells.
    pub fn for_each_node_row(&self, visit: impl FnMut(Site, usize)) {
        self.nodes.for_each_row(visit);
    }

    /// A value for each cell, from its site.
    pub fn map_cells<T>(&self, mut value: impl FnMut(Site) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.cell_count());
        self.for_each_cell_row(|[first, j, k], length| {
            values.extend((first..first + length).map(|i| value([i, j, k])));
        });
        values
    }

    /// The mean in each cell of some values at the nodes.
    pub fn corner_means(&self, values: &[f64]) -> Vec<f64> {
        let corners = CORNERS[self.dimension() - 1];
        let mut means = vec![0.0; self.cell_count()];
        let mut done = 0;
        self.for_each_cell_row(|first, length| {
            for node in self.nodes_at(first, corners) {
                let pairs = means[done..][..length].iter_mut().zip(&values[node as usize..]);
                pairs.for_each(|(mean, value)| *mean += value / corners.len() as f64);
            }
            done += length;
        });
        means
    }

    pub fn node_position(&self, site: Site) -> Vector3<f64> {
        Vector3::from(
            [0, 1, 2].map(|axis| self.lines.get(axis).map_or(0.0, |line| line[site[axis]])),
        )
    }

    pub fn centre(&self, cell: Site) -> Vector3<f64> {
        centre(&self.lines, cell)
    }

    /// A cell's length along each axis. It is 1 along an axis that the grid lacks.
    pub fn widths(&self, cell: Site) -> Vector3<f64> {
        let width = |axis: usize| {
            self.lines.get(axis).map_or(1.0, |line| line[cell[axis] + 1] - line[cell[axis]])
        };
        Vector3::from([0, 1, 2].map(width))
    }

    /// A cell's shortest and longest sides.
    pub fn width_range(&self, cell: Site) -> [f64; 2] {
        let widths = self.widths(cell);
        let own = widths.rows(0, self.dimension());
        [own.min(), own.max()]
    }

    fn nodes_at(&self, cell: Site, corners: &[u8]) -> Indices {
        corners.iter().filter_map(|&bits| Some(self.node_at(corner(cell, bits))? as u32)).collect()
    }

    pub fn corners(&self, cell: usize) -> Indices {
        self.nodes_at(self.cell_site(cell), CORNERS[self.dimension() - 1])
    }

    pub fn facets_of(&self, cell: usize) -> Indices {
        let site = self.cell_site(cell);
        let number = |&(axis, end, _): &(usize, usize, &[u8])| {
            let facet = self.facet_at(axis, moved(site, axis, end as isize))?;
            Some(self.cuts.get(&facet).filter(|_| end == 0).map_or(facet, |&copy| copy) as u32)
        };
        SIDES[self.dimension() - 1].iter().filter_map(number).collect()
    }

    pub fn facet(&self, number: usize) -> GridFacet {
        let copied = (number + self.copies.len()).checked_sub(self.facet_count());
        let mut rest = copied.map_or(number, |copy| self.copies[copy]);
        let mut axis = 0;
        while rest >= self.facets[axis].count() {
            rest -= self.facets[axis].count();
            axis += 1;
        }
        let site = self.facets[axis].site(rest);
        let low = self.cell_at(moved(site, axis, -1)).filter(|_| copied.is_none());
        let high = self.cell_at(site).filter(|_| !self.cuts.contains_key(&number));
        let left = low.or(high).expect("a facet has a cell");
        GridFacet { axis, site, end: usize::from(low.is_some()), left, right: low.and(high) }
    }

    /// A facet's nodes, in the order of the other meshes.
    pub fn facet_nodes(&self, GridFacet { axis, site, end, .. }: GridFacet) -> Indices {
        let mut sides = SIDES[self.dimension() - 1].iter();
        let side =
            sides.find(|side| (side.0, side.1) == (axis, end)).expect("a cell has both ends");
        self.nodes_at(moved(site, axis, -(end as isize)), side.2)
    }

    pub fn facet_centre(&self, number: usize) -> Vector3<f64> {
        let GridFacet { axis, site, end, .. } = self.facet(number);
        let mut centre = self.centre(moved(site, axis, -(end as isize)));
        centre[axis] = self.lines[axis][site[axis]];
        centre
    }

    /// A facet's length or area, times its normal from left to right. In 1D it is the normal alone.
    pub fn area_vector(&self, number: usize) -> Vector3<f64> {
        let GridFacet { axis, site, end, .. } = self.facet(number);
        let mut widths = self.widths(moved(site, axis, -(end as isize)));
        widths[axis] = if end == 0 { -1.0 } else { 1.0 };
        Vector3::ith(axis, widths.product())
    }

    /// The facet at the other end of an axis, opposite one at either end. `None` if there is no cell there.
    pub fn opposite_facet(&self, number: usize) -> Option<usize> {
        let GridFacet { axis, mut site, .. } = self.facet(number);
        let last = self.shape()[axis];
        site[axis] = [0, last].contains(&site[axis]).then(|| last - site[axis])?;
        self.facet_at(axis, site)
    }

    pub fn periodic_partner(&self, number: usize) -> Option<usize> {
        self.opposite_facet(number).filter(|_| self.is_periodic[self.facet(number).axis])
    }

    /// The node that stands for a node and its periodic images: the one at the low end of each axis.
    pub fn primary_node(&self, node: usize) -> usize {
        let (site, shape) = (self.node_site(node), self.shape());
        let wrapped = |axis: usize| {
            if self.is_periodic[axis] { site[axis] % shape[axis] } else { site[axis] }
        };
        self.node_at([0, 1, 2].map(wrapped)).unwrap_or(node)
    }

    /// The index along an axis of the cell that holds a coordinate, or else of the nearest.
    pub fn index_along(&self, axis: usize, x: f64) -> usize {
        let Some(line) = self.lines.get(axis) else { return 0 };
        line.partition_point(|&node| node <= x).clamp(1, line.len() - 1) - 1
    }

    /// Every cell that holds a point or has it on its boundary.
    pub fn find_all(&self, p: Vector3<f64>) -> Vec<usize> {
        let mut ends = [[0; 3]; 2];
        for (axis, line) in self.lines.iter().enumerate() {
            let (low, high) = (line[0], line[line.len() - 1]);
            let slack = ON_LINE * (high - low).max(high.abs());
            if !(low - slack..=high + slack).contains(&p[axis]) {
                return Vec::new();
            }
            [ends[0][axis], ends[1][axis]] =
                [-slack, slack].map(|by| self.index_along(axis, p[axis] + by));
        }
        self.cells_between(ends).collect()
    }

    /// The cells whose sites are from one corner to another, both included.
    fn cells_between(&self, [low, high]: [Site; 2]) -> impl Iterator<Item = usize> {
        sites([0, 1, 2].map(|axis| high[axis] + 1 - low[axis]))
            .filter_map(move |step| self.cell_at([0, 1, 2].map(|axis| low[axis] + step[axis])))
    }

    /// The cell that holds a point, or failing that one close by.
    pub fn nearest(&self, p: Vector3<f64>) -> usize {
        let (site, shape) = ([0, 1, 2].map(|axis| self.index_along(axis, p[axis])), self.shape());
        let distance = |&cell: &usize| (self.centre(self.cell_site(cell)) - p).norm_squared();
        let within = |reach: usize| {
            let low = site.map(|index| index.saturating_sub(reach));
            let high = [0, 1, 2].map(|axis| (site[axis] + reach).min(shape[axis] - 1));
            self.cells_between([low, high]).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let reaches = std::iter::once(0).chain((0..26).map(|doublings| 1 << doublings));
        reaches.into_iter().find_map(within).unwrap_or(0)
    }
}

#[inline]
fn centre(lines: &[Vec<f64>], cell: Site) -> Vector3<f64> {
    let middle = |axis: usize| {
        lines.get(axis).map_or(0.0, |line| (line[cell[axis]] + line[cell[axis] + 1]) / 2.0)
    };
    Vector3::new(middle(0), middle(1), middle(2))
}
