//! 3D meshes, of tetrahedra or of hexahedra.

mod build;

use nalgebra::{Matrix3, Vector3};

pub(crate) use self::build::without_unused;
pub use self::build::{Body, Filling, Surroundings, mesh_3d};
use crate::error::MeshError;
use crate::mesh::{Group, InnerGroup, NONE};
use crate::quality::Quality;

/// A cell of lower quality than this is flat. It is a margin over round-off.
const MIN_QUALITY: f64 = 1e-9;
/// A point this close to a plane, relative to the size of the face or mesh, lies in it. It is a
/// margin over round-off.
const ON_FACE_TOLERANCE: f64 = 1e-9;

/// Face k of a tetrahedron is opposite corner k. Corners run anticlockwise seen from outside.
const TETRAHEDRON: [[u8; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
/// The bits of a hexahedron's corner number are its steps along the cell's three axes.
const HEXAHEDRON: [[u8; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Face {
    /// The face's nodes, anticlockwise seen from the right cell. A triangle's fourth is [`NONE`].
    corners: [u32; 4],
    pub left: u32,
    pub right: u32,
}

impl Face {
    pub fn nodes(&self) -> &[u32] {
        &self.corners[..if self.corners[3] == NONE { 3 } else { 4 }]
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallFace {
    pub face: u32,
    pub part: u32,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh3d {
    pub nodes: Vec<Vector3<f64>>,
    /// The number of corners of each cell: 4 or 8.
    pub corners: usize,
    cells: Vec<u32>,
    cell_faces: Vec<u32>,
    pub faces: Vec<Face>,
    pub walls: Vec<WallFace>,
    pub parts: Vec<Vec<String>>,
    pub groups: Vec<Group>,
    pub inner_groups: Vec<InnerGroup>,
}

impl Mesh3d {
    /// Finds the faces. A wall answers to the side of the bounding box that it lies in, if any,
    /// and to the names that `names_of` gives its nodes.
    pub fn new(
        nodes: Vec<Vector3<f64>>,
        corners: usize,
        cells: Vec<u32>,
        names_of: impl Fn(&[u32]) -> Vec<String>,
    ) -> Result<Self, MeshError> {
        let mut mesh = Self {
            nodes,
            corners,
            cells,
            cell_faces: Vec::new(),
            faces: Vec::new(),
            walls: Vec::new(),
            parts: Vec::new(),
            groups: Vec::new(),
            inner_groups: Vec::new(),
        };
        let sides = mesh.sides();
        let of_slot = |slot: usize| {
            let cell = mesh.cell(slot / sides);
            let local: &[u8] =
                if corners == 4 { &TETRAHEDRON[slot % 4] } else { &HEXAHEDRON[slot % 6] };
            [0, 1, 2, 3].map(|k| local.get(k).map_or(NONE, |&corner| cell[usize::from(corner)]))
        };
        let mut slots: Vec<_> =
            (0..mesh.count() * sides).map(|slot| (key(&of_slot(slot)), slot)).collect();
        slots.sort_unstable();
        let mut faces = Vec::new();
        let mut cell_faces = vec![NONE; slots.len()];
        for same in slots.chunk_by(|a, b| a.0 == b.0) {
            let cell = |k: usize| same.get(k).map_or(NONE, |(_, slot)| (slot / sides) as u32);
            let face = Face { corners: of_slot(same[0].1), left: cell(0), right: cell(1) };
            // The two cells on a face must go round it in opposite ways.
            let is_folded = |&(_, slot): &([u32; 4], usize)| {
                let other = Face { corners: of_slot(slot), ..face };
                mesh.area_vector(&face).dot(&mesh.area_vector(&other)) > 0.0
            };
            if same.len() > 2 || same.get(1).is_some_and(is_folded) {
                return Err(MeshError::Overlap3d(mesh.face_centre(&face)));
            }
            same.iter().for_each(|(_, slot)| cell_faces[*slot] = faces.len() as u32);
            faces.push(face);
        }
        mesh.faces = faces;
        mesh.cell_faces = cell_faces;
        if let Some(cell) = (0..mesh.count()).find(|&cell| mesh.cell_quality(cell) < MIN_QUALITY) {
            return Err(MeshError::Flat3d(mesh.centre(cell)));
        }

        let [min, max] = mesh.bounds();
        let mut numbers = std::collections::HashMap::new();
        for (face, number) in mesh.faces.iter().zip(0..).filter(|(face, _)| face.right == NONE) {
            let is_in = |k: usize| {
                let gap =
                    |&node: &u32| (mesh.nodes[node as usize] - [min, max][k % 2])[k / 2].abs();
                face.nodes().iter().all(|node| gap(node) < ON_FACE_TOLERANCE * (max - min).max())
            };
            let side = (0..6)
                .find(|&k| is_in(k))
                .map(|k| ["left", "right", "front", "back", "bottom", "top"][k]);
            let names: Vec<_> =
                side.map(String::from).into_iter().chain(names_of(face.nodes())).collect();
            let part = *numbers.entry(names.clone()).or_insert_with(|| {
                mesh.parts.push(names);
                mesh.parts.len() as u32 - 1
            });
            mesh.walls.push(WallFace { face: number, part });
        }
        Ok(mesh)
    }

    /// Gives parts that touch only at a point, or along an edge, nodes of their own there.
    pub fn part_nodes(&mut self) {
        let before = self.cells.clone();
        let sides = self.faces.iter().map(|face| (face.nodes(), [face.left, face.right]));
        let originals =
            crate::cutting::part(&mut self.cells, self.corners, self.nodes.len(), sides);
        if originals.is_empty() {
            return;
        }
        for original in originals {
            self.nodes.push(self.nodes[original as usize]);
        }
        for face in &mut self.faces {
            let first = face.left as usize * self.corners;
            for node in &mut face.corners {
                let corner = (first..first + self.corners).find(|&corner| before[corner] == *node);
                *node = corner.map_or(NONE, |corner| self.cells[corner]);
            }
        }
    }

    pub fn count(&self) -> usize {
        self.cells.len() / self.corners
    }

    fn sides(&self) -> usize {
        if self.corners == 4 { 4 } else { 6 }
    }

    pub fn cell(&self, cell: usize) -> &[u32] {
        &self.cells[cell * self.corners..][..self.corners]
    }

    /// A cell's faces. A hexahedron's come in pairs, low then high, for each of its axes.
    pub fn faces_of(&self, cell: usize) -> &[u32] {
        &self.cell_faces[cell * self.sides()..][..self.sides()]
    }

    /// +1 if the face's area vector points out of the cell, else -1.
    pub fn orientation(&self, cell: usize, face: u32) -> f64 {
        if self.faces[face as usize].left as usize == cell { 1.0 } else { -1.0 }
    }

    /// The cell across a face, or [`NONE`].
    pub fn neighbour(&self, cell: usize, face: u32) -> u32 {
        let face = &self.faces[face as usize];
        if face.left as usize == cell { face.right } else { face.left }
    }

    fn mean(&self, nodes: &[u32]) -> Vector3<f64> {
        nodes.iter().map(|&node| self.nodes[node as usize]).sum::<Vector3<f64>>()
            / nodes.len() as f64
    }

    pub fn centre(&self, cell: usize) -> Vector3<f64> {
        self.mean(self.cell(cell))
    }

    pub fn face_centre(&self, face: &Face) -> Vector3<f64> {
        self.mean(face.nodes())
    }

    /// A face's area times its normal, from left to right: half the cross product of the diagonals.
    pub fn area_vector(&self, face: &Face) -> Vector3<f64> {
        let at = |k: usize| self.nodes[face.nodes()[k % face.nodes().len()] as usize];
        (at(2) - at(0)).cross(&(at(3) - at(1))) / 2.0
    }

    /// Each face's centre and outward area vector.
    pub fn surface(&self, cell: usize) -> impl Iterator<Item = (Vector3<f64>, Vector3<f64>)> {
        self.faces_of(cell).iter().map(move |&number| {
            let face = &self.faces[number as usize];
            (self.face_centre(face), self.orientation(cell, number) * self.area_vector(face))
        })
    }

    pub fn volume(&self, cell: usize) -> f64 {
        let centre = self.centre(cell);
        self.surface(cell).map(|(middle, area)| (middle - centre).dot(&area)).sum::<f64>() / 3.0
    }

    /// 3 volume / surface, the length that sets a cell's CFL limit.
    pub fn inradius(&self, cell: usize) -> f64 {
        3.0 * self.volume(cell) / self.surface(cell).map(|(_, area)| area.norm()).sum::<f64>()
    }

    pub fn contains(&self, cell: usize, p: Vector3<f64>) -> bool {
        self.surface(cell).all(|(middle, area)| {
            (p - middle).dot(&area) <= ON_FACE_TOLERANCE * area.norm().powf(1.5)
        })
    }

    /// The three edge vectors at a hexahedron's corner, as columns, each along its axis.
    pub fn corner_edges(&self, cell: usize, corner: usize) -> Matrix3<f64> {
        let at = |corner: usize| self.nodes[self.cell(cell)[corner] as usize];
        let [a, b, c] = [1, 2, 4].map(|bit| at(corner | bit) - at(corner & !bit));
        Matrix3::from_columns(&[a, b, c])
    }

    /// For a tetrahedron 3 inradius / circumradius; for a hexahedron, its most skewed corner.
    fn cell_quality(&self, cell: usize) -> f64 {
        if self.corners == 8 {
            let skew = |m: Matrix3<f64>| {
                m.determinant() / (m.column(0).norm() * m.column(1).norm() * m.column(2).norm())
            };
            return (0..8).map(|corner| skew(self.corner_edges(cell, corner))).fold(1.0, f64::min);
        }
        let at = |k: usize| self.nodes[self.cell(cell)[k] as usize];
        let [a, b, c] = [1, 2, 3].map(|k| at(k) - at(0));
        let to_centre = a.norm_squared() * b.cross(&c)
            + b.norm_squared() * c.cross(&a)
            + c.norm_squared() * a.cross(&b);
        (3.0 * self.inradius(cell) * 12.0 * self.volume(cell).abs() / to_centre.norm()).max(0.0)
    }

    pub fn quality(&self) -> Quality {
        Quality::of((0..self.count()).map(|cell| self.cell_quality(cell)))
    }

    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        self.nodes.iter().fold(
            [Vector3::repeat(f64::INFINITY), Vector3::repeat(f64::NEG_INFINITY)],
            |[a, b], &p| [a.inf(&p), b.sup(&p)],
        )
    }
}

/// Up to four corners, in a form that does not depend on their order.
pub(crate) fn key(corners: &[u32]) -> [u32; 4] {
    let mut key = [0, 1, 2, 3].map(|k| corners.get(k).copied().unwrap_or(NONE));
    key.sort_unstable();
    key
}

/// The corners in the order that gives a positive volume.
pub(crate) fn upright(nodes: &[Vector3<f64>], [a, b, c, d]: [u32; 4]) -> [u32; 4] {
    let edge = |node: u32| nodes[node as usize] - nodes[a as usize];
    if edge(b).cross(&edge(c)).dot(&edge(d)) < 0.0 { [a, c, b, d] } else { [a, b, c, d] }
}
