//! MUSCL, with the gradient fitted over neighbours and their neighbours, wall ghosts included.
//!
//! The four neighbours alone are enough on regular meshes, and unstable on Gmsh's.

use curlscope_mesh::{Mesh3d, NONE};
use curlscope_physics::{BoundaryCondition, Setup};
use nalgebra::{Matrix3, Vector3};

use super::{FieldState, accumulate, image, outer, reflected, zones};
use crate::scheme::{Limiter, MIN_RISE};

/// A ghost cell: the mirror image of a cell in its boundary face.
struct Ghost {
    cell: usize,
    kind: BoundaryCondition,
    normal: Vector3<f64>,
}

pub struct Muscl {
    /// Each cell's gradient stencil: an index in the state, and the weight of that cell's
    /// difference in the rise to three of the four faces. The rises add up to zero, which gives the
    /// last.
    stencils: Vec<(u32, [f64; 3])>,
    ends: Vec<u32>,
    ghosts: Vec<Ghost>,
    limiter: Limiter,
}

impl Muscl {
    pub fn new(mesh: &Mesh3d, setup: &Setup, limiter: Limiter) -> Self {
        let count = mesh.count();
        let centres: Vec<_> = (0..count).map(|cell| mesh.centre(cell)).collect();
        let mut ghost_of = vec![NONE; mesh.faces.len()];
        mesh.walls
            .iter()
            .zip(count as u32..)
            .for_each(|(wall, ghost)| ghost_of[wall.face as usize] = ghost);
        let zones = zones(mesh, setup);
        // Where the field jumps, the neighbour is a copy of the cell.
        let around = |cell: usize| {
            mesh.faces_of(cell)
                .iter()
                .zip(mesh.surface(cell))
                .map(|(&face, (middle, area))| {
                    let mirrored = middle + reflected(centres[cell] - middle, area.normalize());
                    match mesh.neighbour(cell, face) {
                        NONE => (ghost_of[face as usize], mirrored),
                        other if zones[other as usize] == zones[cell] => {
                            (other, centres[other as usize])
                        }
                        _ => (cell as u32, mirrored),
                    }
                })
                .collect::<Vec<_>>()
        };

        let mut stencils = Vec::new();
        let mut ends = Vec::new();
        for cell in 0..count {
            let mut points = around(cell);
            let neighbours: Vec<_> =
                points.iter().map(|p| p.0 as usize).filter(|&c| c < count && c != cell).collect();
            for point in neighbours.into_iter().flat_map(around) {
                if !points.contains(&point) && point.1 != centres[cell] {
                    points.push(point);
                }
            }
            let size = (points[0].1 - centres[cell]).norm();
            let offset = |p: Vector3<f64>| (p - centres[cell]) / size;
            let moments: Matrix3<f64> = points.iter().map(|&(_, p)| outer(offset(p))).sum();
            // Points in one plane give no gradient, and the cell is left flat.
            let inverse = moments.try_inverse().unwrap_or_default();
            let faces: Vec<_> =
                mesh.surface(cell).map(|(middle, _)| inverse * offset(middle)).collect();
            stencils.extend(
                points
                    .iter()
                    .map(|&(place, p)| (place, [0, 1, 2].map(|k| faces[k].dot(&offset(p))))),
            );
            ends.push(stencils.len() as u32);
        }
        let ghost = |(wall, &kind): (&curlscope_mesh::WallFace, &BoundaryCondition)| {
            let face = &mesh.faces[wall.face as usize];
            Ghost { cell: face.left as usize, kind, normal: mesh.area_vector(face).normalize() }
        };
        Self {
            stencils,
            ends,
            ghosts: mesh.walls.iter().zip(&setup.walls).map(ghost).collect(),
            limiter,
        }
    }

    pub fn reconstruct(&self, q: &mut [FieldState], face_values: &mut [FieldState]) {
        for (&Ghost { cell, kind, normal }, ghost) in self.ghosts.iter().zip(self.ends.len()..) {
            q[ghost] = image(kind, normal, &q[cell]).unwrap_or(q[cell]);
        }
        let mut start = 0;
        for ((&end, cell_value), faces) in
            self.ends.iter().zip(&*q).zip(face_values.as_chunks_mut::<4>().0)
        {
            let stencil = &self.stencils[start..end as usize];
            start = end as usize;
            let mut rises = [FieldState::default(); 4];
            for (place, weights) in stencil {
                let mut difference = q[*place as usize];
                accumulate(&mut difference, -1.0, cell_value);
                (0..3).for_each(|k| accumulate(&mut rises[k], weights[k], &difference));
            }
            for c in 0..6 {
                rises[3][c] = -(rises[0][c] + rises[1][c] + rises[2][c]);
                let mut share = 1.0;
                if self.limiter == Limiter::BarthJespersen {
                    let differences =
                        || stencil.iter().map(|(place, _)| q[*place as usize][c] - cell_value[c]);
                    let up = differences().fold(0.0, f64::max)
                        / rises.iter().map(|r| r[c]).fold(MIN_RISE, f64::max);
                    let down = differences().fold(0.0, f64::min)
                        / rises.iter().map(|r| r[c]).fold(-MIN_RISE, f64::min);
                    share = up.min(down).min(1.0);
                }
                (0..4).for_each(|k| faces[k][c] = cell_value[c] + share * rises[k][c]);
            }
        }
    }
}
