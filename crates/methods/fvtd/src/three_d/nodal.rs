//! The two schemes that reconstruct from values at the nodes. With o the node opposite a face:
//!
//! ```text
//! truly upwind   q + (mean of the face's nodes - qo) / 4
//! geometrical    q + (q - qo) / 3
//! ```

use curlscope_mesh::Mesh3d;
use curlscope_physics::{BoundaryCondition, Setup};
use nalgebra::{Matrix3, Vector3};

use super::{FieldState, accumulate, join, outer, split, zones};
use crate::scheme::{Flux, Scheme, Weights};

/// A unit direction is independent of those before it if more than this is left of it: sin 30°. It
/// is a margin, so that the facets of a curved wall count as one direction.
const MIN_INDEPENDENCE: f64 = 0.5;
/// Wall faces whose normals differ by less than this are one smooth wall, as in 2D.
const CORNER_ANGLE: f64 = 40f64.to_radians();
/// Linear weights that add up to less than this cannot be normalised. Each is about 1 in a regular
/// mesh, so it is a margin over round-off.
const MIN_WEIGHT_SUM: f64 = 1e-6;
/// Linear weights are used only while the sum of their magnitudes is under this many times their
/// sum. The ratio is 1 if none is negative; the limit is a margin.
const MAX_AMPLIFICATION: f64 = 3.0;

pub struct Nodal {
    is_geometric: bool,
    stencils: Vec<(u32, f64)>,
    ends: Vec<u32>,
    corners: Vec<[u32; 4]>,
    /// For each node on a PEC or PMC wall, the projections of E and of H that impose the boundary
    /// condition.
    projections: Vec<(usize, [Matrix3<f64>; 2])>,
    values: Vec<FieldState>,
}

/// The orthogonal projection that removes the given directions. A direction that nearly lies in the
/// span of those before it adds nothing.
fn without(directions: impl IntoIterator<Item = Vector3<f64>>) -> Matrix3<f64> {
    directions.into_iter().fold(Matrix3::identity(), |keep, direction| {
        let new = keep * direction;
        if new.norm() > MIN_INDEPENDENCE { keep - outer(new.normalize()) } else { keep }
    })
}

impl Nodal {
    pub fn new(mesh: &Mesh3d, setup: &Setup, scheme: &Scheme) -> Self {
        // The wall normals at each node. Faces that meet at less than `CORNER_ANGLE` share one.
        let mut walls: Vec<Vec<(BoundaryCondition, Vector3<f64>)>> =
            vec![Vec::new(); mesh.nodes.len()];
        for (wall, &kind) in mesh.walls.iter().zip(&setup.walls) {
            let face = &mesh.faces[wall.face as usize];
            let normal = mesh.area_vector(face).normalize();
            for &node in face.nodes() {
                let known = &mut walls[node as usize];
                match known.iter_mut().find(|(condition, sum)| {
                    *condition == kind && sum.angle(&normal) < CORNER_ANGLE
                }) {
                    Some((_, sum)) => *sum += normal,
                    None => known.push((kind, normal)),
                }
            }
        }
        walls.iter_mut().flatten().for_each(|(_, sum)| *sum = sum.normalize());

        // A node has one value for each zone around it.
        let zones = zones(mesh, setup);
        let mut incidences: Vec<_> = (0..4 * mesh.count())
            .map(|slot| (mesh.cell(slot / 4)[slot % 4], zones[slot / 4], slot))
            .collect();
        incidences.sort_unstable();
        let mut stencils = Vec::new();
        let mut ends = Vec::new();
        let mut projections = Vec::new();
        let mut corners = vec![[0; 4]; mesh.count()];
        for patch in incidences.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let p = mesh.nodes[patch[0].0 as usize];
            let walls = &walls[patch[0].0 as usize];
            let offsets: Vec<_> = patch.iter().map(|i| mesh.centre(i.2 / 4) - p).collect();
            let tangent = without(walls.iter().map(|wall| wall.1));
            for (&(_, _, slot), weight) in
                patch.iter().zip(weights(&offsets, tangent, scheme.weights))
            {
                corners[slot / 4][slot % 4] = ends.len() as u32;
                stencils.push((slot as u32 / 4, weight));
            }
            let forbidden = |tangential_on: BoundaryCondition| {
                without(walls.iter().flat_map(|&(kind, n)| match kind {
                    BoundaryCondition::Absorbing => vec![],
                    _ if kind == tangential_on => curlscope_mesh::tangents(&n).into(),
                    _ => vec![n],
                }))
            };
            if walls.iter().any(|wall| wall.0 != BoundaryCondition::Absorbing) {
                projections.push((
                    ends.len(),
                    [BoundaryCondition::Pec, BoundaryCondition::Pmc].map(forbidden),
                ));
            }
            ends.push(stencils.len() as u32);
        }
        let values = vec![FieldState::default(); ends.len()];
        Self {
            is_geometric: scheme.flux == Flux::Geometric,
            stencils,
            ends,
            corners,
            projections,
            values,
        }
    }

    pub fn reconstruct(&mut self, q: &[FieldState], face_values: &mut [FieldState]) {
        let mut start = 0;
        for (value, &end) in self.values.iter_mut().zip(&self.ends) {
            *value = FieldState::default();
            self.stencils[start..end as usize]
                .iter()
                .for_each(|&(cell, w)| accumulate(value, w, &q[cell as usize]));
            start = end as usize;
        }
        for &(node, [for_e, for_h]) in &self.projections {
            let (e, h) = split(&self.values[node]);
            self.values[node] = join(for_e * e, for_h * h);
        }
        for ((corners, cell_value), faces) in
            self.corners.iter().zip(q).zip(face_values.as_chunks_mut::<4>().0)
        {
            let at = corners.map(|node| &self.values[node as usize]);
            for c in 0..6 {
                let q = cell_value[c];
                let sum = at[0][c] + at[1][c] + at[2][c] + at[3][c];
                for k in 0..4 {
                    let qo = at[k][c];
                    faces[k][c] = q + if self.is_geometric {
                        (q - qo) / 3.0
                    } else {
                        ((sum - qo) / 3.0 - qo) / 4.0
                    };
                }
            }
        }
    }
}

/// The weights of cells whose barycentres lie at `offsets` from a node, as in 2D. Here linear
/// weights balance only the part of each offset that `tangent` keeps, as extrapolating towards a
/// wall is unstable.
fn weights(offsets: &[Vector3<f64>], tangent: Matrix3<f64>, kind: Weights) -> Vec<f64> {
    let size = offsets[0].norm();
    let d = || offsets.iter().map(|&d| tangent * d / size);
    let moments = d().map(outer).sum::<Matrix3<f64>>() + Matrix3::identity() - tangent;
    let tilt = moments.try_inverse().map(|inverse| inverse * d().sum::<Vector3<f64>>());
    let mut weights: Vec<f64> =
        tilt.map_or(Vec::new(), |tilt| d().map(|d| 1.0 - d.dot(&tilt)).collect());
    let total: f64 = weights.iter().sum();
    let spread: f64 = weights.iter().map(|w| w.abs()).sum();
    let is_sound = total > MIN_WEIGHT_SUM && spread < MAX_AMPLIFICATION * total;
    if kind == Weights::Distance || !is_sound {
        weights = offsets.iter().map(|d| size / d.norm()).collect();
    }
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|w| w / total).collect()
}
