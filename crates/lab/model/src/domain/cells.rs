//! Any of the meshes, seen through what they have in common.

use curlscope_mesh::{Indices, RectilinearGrid};
use std::rc::Rc;

use curlscope_mesh::files::{Curves, Elements, Set};
use curlscope_mesh::{
    CellMap, Group, InnerGroup, Mesh3d, NONE, QuadMesh, Quality, TriMesh, Turning, on_side,
};
use curlscope_scene::Dimension;
use nalgebra::Vector3;

use super::embedded::EmbeddedMesh;

pub enum Cells {
    Triangles(Rc<TriMesh>),
    Quads(Rc<QuadMesh>),
    Polyhedra(Rc<Mesh3d>),
    /// Any mesh in 1D, and FDTD's grid in every dimension.
    Rectilinear(Rc<RectilinearGrid>),
    /// Segments or panels, which fill none of the space that they lie in.
    Embedded(Rc<EmbeddedMesh>),
}

/// Runs the first expression on a 2D mesh of either kind, the second on a 3D one, the third on a
/// rectilinear grid, and the fourth on an embedded mesh. With no fourth, it is a question about a facet.
macro_rules! either {
    ($cells:expr, |$mesh:ident| $plane:expr, $solid:expr, $grid:expr) => {
        either!(
            $cells,
            |$mesh| $plane,
            $solid,
            $grid,
            unreachable!("an embedded mesh has no facets")
        )
    };
    ($cells:expr, |$mesh:ident| $plane:expr, $solid:expr, $grid:expr, $embedded:expr) => {
        match $cells {
            Cells::Triangles($mesh) => $plane,
            Cells::Quads($mesh) => $plane,
            Cells::Polyhedra($mesh) => $solid,
            #[allow(unused_variables, reason = "a grid has no groups, and cells of one quality")]
            Cells::Rectilinear($mesh) => $grid,
            #[allow(unused_variables, reason = "an embedded mesh has no groups or facets")]
            Cells::Embedded($mesh) => $embedded,
        }
    };
}

/// A node in 1D, an edge in 2D, or a face in 3D.
#[derive(Clone, Copy)]
pub struct Facet {
    pub nodes: Indices,
    pub left: usize,
    pub right: Option<usize>,
}

fn listed(indices: &[u32]) -> Indices {
    indices.iter().copied().collect()
}

impl Cells {
    pub fn dimension(&self) -> Dimension {
        match self {
            Self::Triangles(_) | Self::Quads(_) => Dimension::Two,
            Self::Polyhedra(_) => Dimension::Three,
            Self::Embedded(mesh) => mesh.space,
            Self::Rectilinear(grid) => {
                [Dimension::One, Dimension::Two, Dimension::Three][grid.dimension() - 1]
            }
        }
    }

    /// The dimension of each cell, which in an embedded mesh is less than that of space.
    pub fn cell_dimension(&self) -> Dimension {
        if let Self::Embedded(mesh) = self { mesh.cell_dimension() } else { self.dimension() }
    }

    pub fn is_embedded(&self) -> bool {
        matches!(self, Self::Embedded(_))
    }

    pub fn as_triangles(&self) -> Option<&TriMesh> {
        if let Self::Triangles(mesh) = self { Some(mesh) } else { None }
    }

    pub fn as_rectilinear(&self) -> Option<&Rc<RectilinearGrid>> {
        if let Self::Rectilinear(grid) = self { Some(grid) } else { None }
    }

    pub fn count(&self) -> usize {
        either!(self, |mesh| mesh.cells.len(), mesh.count(), mesh.cell_count(), mesh.cells.len())
    }

    pub fn node_count(&self) -> usize {
        either!(
            self,
            |mesh| mesh.nodes.len(),
            mesh.nodes.len(),
            mesh.node_count(),
            mesh.nodes.len()
        )
    }

    pub fn node(&self, node: u32) -> Vector3<f64> {
        either!(
            self,
            |mesh| mesh.nodes[node as usize].push(0.0),
            mesh.nodes[node as usize],
            mesh.node_position(mesh.node_site(node as usize)),
            mesh.nodes[node as usize]
        )
    }

    pub fn nodes(&self) -> Vec<Vector3<f64>> {
        (0..self.node_count() as u32).map(|node| self.node(node)).collect()
    }

    pub fn corners(&self, cell: usize) -> Indices {
        either!(
            self,
            |mesh| listed(&mesh.cells[cell]),
            listed(mesh.cell(cell)),
            mesh.corners(cell),
            mesh.cells[cell]
        )
    }

    pub fn mean(&self, nodes: &[u32]) -> Vector3<f64> {
        nodes.iter().map(|&node| self.node(node)).sum::<Vector3<f64>>() / nodes.len() as f64
    }

    pub fn centre(&self, cell: usize) -> Vector3<f64> {
        either!(
            self,
            |mesh| self.mean(&mesh.cells[cell]),
            self.mean(mesh.cell(cell)),
            mesh.centre(mesh.cell_site(cell)),
            self.mean(&mesh.cells[cell])
        )
    }

    pub fn centres(&self) -> Vec<Vector3<f64>> {
        match self {
            Self::Rectilinear(grid) => grid.map_cells(|site| grid.centre(site)),
            _ => (0..self.count()).map(|cell| self.centre(cell)).collect(),
        }
    }

    /// A cell's length, area or volume, taking its edges as straight.
    pub fn measure(&self, cell: usize) -> f64 {
        either!(
            self,
            |mesh| mesh.area(cell),
            mesh.volume(cell),
            mesh.widths(mesh.cell_site(cell)).product(),
            mesh.measures[cell]
        )
    }

    pub fn curved(&self, cell: usize) -> Option<CellMap<'_>> {
        match self {
            Self::Triangles(mesh) => mesh.curved(cell),
            _ => None,
        }
    }

    /// The radius of a cell's inscribed circle or sphere. A curved cell has that of its narrowest
    /// part.
    pub fn inradius(&self, cell: usize) -> f64 {
        match self.curved(cell) {
            Some(map) => map.least_inradius(),
            None => either!(
                self,
                |mesh| mesh.inradius(cell),
                mesh.inradius(cell),
                mesh.width_range(mesh.cell_site(cell))[0] / 2.0,
                self.spacing(mesh.measures[cell]) / 2.0
            ),
        }
    }

    /// Points along an edge of a 2D mesh, from its first node to its second. A straight one has just those.
    pub fn path(&self, edge: usize, pieces: usize) -> Vec<Vector3<f64>> {
        let Facet { nodes, left, .. } = self.facet(edge);
        let side =
            self.facets_of(left).iter().position(|&facet| facet as usize == edge).unwrap_or(0);
        match self.curved(left).filter(|map| map.is_bent(side)) {
            Some(map) => {
                let inner = (1..pieces)
                    .map(|k| map.place(on_side(side, k as f64 / pieces as f64)).push(0.0));
                [self.node(nodes[0])]
                    .into_iter()
                    .chain(inner)
                    .chain([self.node(nodes[1])])
                    .collect()
            }
            None => nodes.iter().map(|&node| self.node(node)).collect(),
        }
    }

    /// The h of a regular mesh whose cells have this measure.
    pub fn spacing(&self, measure: f64) -> f64 {
        match self {
            Self::Triangles(_) => (measure * 4.0 / 3f64.sqrt()).sqrt(),
            Self::Quads(_) => measure.sqrt(),
            Self::Embedded(mesh) if mesh.cell_dimension() == Dimension::One => measure,
            Self::Embedded(_) => measure.sqrt(),
            Self::Rectilinear(grid) => {
                [|length| length, f64::sqrt, f64::cbrt][grid.dimension() - 1](measure)
            }
            Self::Polyhedra(mesh) => (measure * if mesh.corners == 4 { 6.0 } else { 1.0 }).cbrt(),
        }
    }

    pub fn quality(&self) -> Quality {
        either!(
            self,
            |mesh| mesh.quality(),
            mesh.quality(),
            Quality { min: 1.0, mean: 1.0 },
            mesh.quality()
        )
    }

    pub fn groups(&self) -> &[Group] {
        either!(self, |mesh| &mesh.groups, &mesh.groups, &[], &[])
    }

    pub fn inner_groups(&self) -> &[InnerGroup] {
        either!(self, |mesh| &mesh.inner_groups, &mesh.inner_groups, &[], &[])
    }

    pub fn parts(&self) -> &[Vec<String>] {
        either!(self, |mesh| &mesh.parts, &mesh.parts, &mesh.parts, &[])
    }

    pub fn facet_count(&self) -> usize {
        either!(self, |mesh| mesh.edges.len(), mesh.faces.len(), mesh.facet_count(), 0)
    }

    pub fn facet(&self, k: usize) -> Facet {
        let nodes = either!(
            self,
            |mesh| listed(&mesh.edges[k].nodes),
            listed(mesh.faces[k].nodes()),
            mesh.facet_nodes(mesh.facet(k))
        );
        let (left, right) = self.facet_cells(k);
        Facet { nodes, left, right }
    }

    /// The cell on a facet's left, and any on its right.
    pub fn facet_cells(&self, k: usize) -> (usize, Option<usize>) {
        let stored =
            |left: u32, right: u32| (left as usize, (right != NONE).then_some(right as usize));
        either!(
            self,
            |mesh| stored(mesh.edges[k].left, mesh.edges[k].right),
            stored(mesh.faces[k].left, mesh.faces[k].right),
            {
                let facet = mesh.facet(k);
                (facet.left, facet.right)
            }
        )
    }

    /// A facet's length or area, times its normal from left to right.
    pub fn area_vector(&self, k: usize) -> Vector3<f64> {
        either!(
            self,
            |mesh| (mesh.ends(k)[0] - mesh.ends(k)[1]).quarter_turn().push(0.0),
            mesh.area_vector(&mesh.faces[k]),
            mesh.area_vector(k)
        )
    }

    pub fn facet_centre(&self, k: usize) -> Vector3<f64> {
        self.mean(&self.facet(k).nodes)
    }

    /// A facet's length, or the side of a square of its area. In 1D it is the length of the facet's left cell.
    pub fn facet_size(&self, k: usize) -> f64 {
        if self.dimension() == Dimension::One {
            return self.measure(self.facet_cells(k).0);
        }
        self.area_vector(k).norm().powf(1.0 / (self.dimension().axes() - 1) as f64)
    }

    pub fn facets_of(&self, cell: usize) -> Indices {
        either!(
            self,
            |mesh| listed(&mesh.cell_edges[cell]),
            listed(mesh.faces_of(cell)),
            mesh.facets_of(cell),
            Indices::new()
        )
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> {
        let sides = self.facets_of(cell).into_iter().map(|k| self.facet_cells(k as usize));
        sides.filter_map(move |(left, right)| if left == cell { right } else { Some(left) })
    }

    /// The facet that a periodic boundary identifies with this one.
    pub fn periodic_partner(&self, facet: usize) -> Option<usize> {
        match self {
            Self::Triangles(mesh) => mesh.periodic_partner(facet),
            Self::Quads(mesh) => mesh.periodic_partner(facet),
            Self::Polyhedra(_) | Self::Embedded(_) => None,
            Self::Rectilinear(grid) => grid.periodic_partner(facet),
        }
    }

    /// The primary node of a periodic pair, which stands for both. Any other node is its own.
    pub fn primary_node(&self, node: u32) -> u32 {
        match self {
            Self::Triangles(mesh) => mesh.primary_node(node),
            Self::Quads(mesh) => mesh.primary_node(node),
            Self::Polyhedra(_) | Self::Embedded(_) => node,
            Self::Rectilinear(grid) => grid.primary_node(node as usize) as u32,
        }
    }

    /// A cell's neighbours, with those across a periodic boundary.
    pub fn all_neighbours(&self, cell: usize) -> impl Iterator<Item = usize> {
        let periodic_partners = self
            .facets_of(cell)
            .into_iter()
            .filter_map(|facet| self.periodic_partner(facet as usize));
        self.neighbours(cell).chain(periodic_partners.map(|partner| self.facet(partner).left))
    }

    /// Each boundary facet, with the index of the named part of the boundary that it is on.
    pub fn walls(&self) -> Vec<(usize, usize)> {
        either!(
            self,
            |mesh| mesh.walls.iter().map(|wall| (wall.edge as usize, wall.part as usize)).collect(),
            mesh.walls.iter().map(|wall| (wall.face as usize, wall.part as usize)).collect(),
            mesh.walls.clone(),
            Vec::new()
        )
    }

    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        either!(
            self,
            |mesh| [mesh.bounds().min, mesh.bounds().max].map(|p| p.push(0.0)),
            mesh.bounds(),
            mesh.bounds(),
            mesh.bounds()
        )
    }

    /// Points along each curved edge, at the highest order that Gmsh's files are read in.
    fn curves(&self) -> Curves {
        let mut curves = Curves::default();
        for edge in (0..self.facet_count()).filter(|&k| self.curved(self.facet(k).left).is_some()) {
            let nodes = self.facet(edge).nodes;
            curves.add([nodes[0], nodes[1]], self.path(edge, 6));
        }
        curves
    }

    /// Plain lists for writing to a file, with corners in the order of Gmsh and VTK.
    pub fn elements(&self) -> Elements {
        if let Self::Embedded(mesh) = self {
            return mesh.elements();
        }
        let corners = self.corners(0).len();
        let order = if corners == 8 { [0, 1, 3, 2, 4, 5, 7, 6] } else { [0, 1, 2, 3, 4, 5, 6, 7] };
        let cells = (0..self.count())
            .flat_map(|cell| order[..corners].iter().map(move |&k| self.corners(cell)[k]));
        let mut walls = std::collections::BTreeMap::<&String, Vec<u32>>::new();
        for (facet, part) in self.walls() {
            self.parts()[part]
                .iter()
                .for_each(|name| walls.entry(name).or_default().extend(self.facet(facet).nodes));
        }
        for group in self.inner_groups() {
            // Those that were cut open are among the walls already.
            let facets = group.facets.iter().map(|&k| self.facet(k as usize));
            let whole = facets.filter(|facet| facet.right.is_some()).flat_map(|facet| facet.nodes);
            walls.entry(&group.name).or_default().extend(whole);
        }
        let walls = walls.into_iter().map(|(name, facets)| Set {
            name: name.clone(),
            cells: Vec::new(),
            facets,
        });
        let groups = self.groups().iter().map(|g| Set {
            name: g.name.clone(),
            cells: g.cells.clone(),
            facets: Vec::new(),
        });
        let sets = walls.chain(groups).collect();
        Elements {
            curves: self.curves(),
            dimension: self.dimension().axes(),
            corners,
            nodes: self.nodes(),
            cells: cells.collect(),
            sets,
        }
    }
}
