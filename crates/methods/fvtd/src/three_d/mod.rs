//! Finite volumes in 3D, on tetrahedra, with all six components at the barycentre:
//!
//! ```text
//! epsilon dE/dt = (1/V) sum A n x H*        mu dH/dt = -(1/V) sum A n x E*
//! ```
//!
//! The state holds (E, H) for each cell, then a ghost cell for each boundary face.

mod muscl;
mod nodal;

use curlscope_mesh::{Mesh3d, NONE};
use curlscope_physics::{
    Admittance, BoundaryCondition, Currents, FluxCoefficients, Material, Setup,
};
use curlscope_stepping::{Loss, Operator};
use nalgebra::{Matrix3, Vector3};

use self::muscl::Muscl;
use self::nodal::Nodal;
use crate::scheme::{Flux, Scheme};

/// (Ex, Ey, Ez, Hx, Hy, Hz)
pub type FieldState = [f64; 6];

#[inline(always)]
fn split(&[ex, ey, ez, hx, hy, hz]: &FieldState) -> (Vector3<f64>, Vector3<f64>) {
    (Vector3::new(ex, ey, ez), Vector3::new(hx, hy, hz))
}

#[inline(always)]
fn join(e: Vector3<f64>, h: Vector3<f64>) -> FieldState {
    [e.x, e.y, e.z, h.x, h.y, h.z]
}

/// `sum += weight * q`
#[inline(always)]
fn accumulate(sum: &mut FieldState, weight: f64, q: &FieldState) {
    (0..6).for_each(|c| sum[c] += weight * q[c]);
}

/// The ghost value for a PEC or PMC boundary condition: the mirror image of `q`. An absorbing wall
/// has none.
fn image(kind: BoundaryCondition, n: Vector3<f64>, q: &FieldState) -> Option<FieldState> {
    let (e, h) = split(q);
    match kind {
        BoundaryCondition::Pec => Some(join(-reflected(e, n), reflected(h, n))),
        BoundaryCondition::Pmc => Some(join(reflected(e, n), -reflected(h, n))),
        BoundaryCondition::Absorbing => None,
    }
}

/// The numerical flux (n x H*, -n x E*). With `[u]` the jump from left to right and `[u]t` its
/// tangential part:
///
/// ```text
///  n x H* =  n x (HL + (1 - far) [H]) + on_e [E]t
/// -n x E* = -n x (EL + far [E]) + on_t [H]t
/// ```
///
/// Upwinding between media of admittance Y has weight = YR / (YL + YR), penalty_t = 1 / (YL + YR)
/// and penalty_e = YL weight. The centred flux has weight = 1/2, and no penalties.
#[inline(always)]
fn weighted(
    n: Vector3<f64>,
    left: &FieldState,
    right: &FieldState,
    FluxCoefficients { weight, penalty_t, penalty_e }: FluxCoefficients,
) -> FieldState {
    let (el, hl) = split(left);
    let (er, hr) = split(right);
    let jump_e = er - el;
    let jump_h = hr - hl;
    join(
        n.cross(&(hr - weight * jump_h - penalty_e * n.cross(&jump_e))),
        -n.cross(&(el + weight * jump_e + penalty_t * n.cross(&jump_h))),
    )
}

fn admittance(mesh: &Mesh3d, setup: &Setup, cell: usize) -> Admittance {
    let material = &setup.materials[cell];
    Admittance::new(material, if material.sigma > 0.0 { mesh.inradius(cell) } else { 0.0 })
}

/// A key that is equal for cells between which the field is smooth. The normal components jump with
/// epsilon and mu, and H jumps at the surface current on metal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Zone {
    epsilon_bits: u64,
    mu_bits: u64,
    is_metal: bool,
}

fn zones(mesh: &Mesh3d, setup: &Setup) -> Vec<Zone> {
    let zone = |(cell, m): (usize, &Material)| Zone {
        epsilon_bits: m.epsilon.to_bits(),
        mu_bits: m.mu.to_bits(),
        is_metal: admittance(mesh, setup, cell).is_metal(),
    };
    setup.materials.iter().enumerate().map(zone).collect()
}

struct Face {
    /// `4 cell + side` on the left and on the right.
    slots: [u32; 2],
    normal: Vector3<f64>,
    area: f64,
    coefficients: FluxCoefficients,
    wall: Option<BoundaryCondition>,
}

enum Reconstruction {
    Constant,
    Muscl(Muscl),
    Nodal(Nodal),
}

/// The finite-volume operator on a mesh of tetrahedra.
pub struct Tetrahedra {
    length: usize,
    losses: Vec<Loss>,
    reconstruction: Reconstruction,
    faces: Vec<Face>,
    /// The reconstructed value on each face of each cell; empty without reconstruction.
    face_values: Vec<FieldState>,
    /// Each cell's 1 / (epsilon V) and 1 / (mu V).
    inverse_masses: Vec<[f64; 2]>,
    materials: Vec<Material>,
    currents: Currents,
}

impl Tetrahedra {
    pub fn new(mesh: &Mesh3d, setup: &Setup, scheme: &Scheme) -> Self {
        let mut walls = vec![None; mesh.faces.len()];
        for (wall, &kind) in mesh.walls.iter().zip(&setup.walls) {
            walls[wall.face as usize] = Some(kind);
        }
        let face = |(face, number): (&curlscope_mesh::Face, u32)| {
            let cells = [face.left, if face.right == NONE { face.left } else { face.right }];
            let slot = |cell: u32| {
                4 * cell
                    + mesh.faces_of(cell as usize).iter().position(|&f| f == number).unwrap_or(0)
                        as u32
            };
            let area_vector = mesh.area_vector(face);
            let area = area_vector.norm();
            let normal = area_vector / area;
            let [left, right] = cells.map(|cell| admittance(mesh, setup, cell as usize));
            let wall = walls[number as usize];
            let is_centred =
                scheme.flux == Flux::Centred && wall != Some(BoundaryCondition::Absorbing);
            let mix = if is_centred { FluxCoefficients::centred } else { FluxCoefficients::upwind };
            Face { slots: cells.map(slot), normal, area, coefficients: mix(left, right), wall }
        };
        let faces: Vec<_> = mesh.faces.iter().zip(0..).map(face).collect();
        let conductors = setup.materials.iter().enumerate().filter(|(_, m)| m.sigma > 0.0);
        let losses = conductors.flat_map(|(cell, m)| {
            (0..3).map(move |c| Loss { index: 6 * cell + c, rate: m.sigma / m.epsilon })
        });
        let reconstruction = match scheme.flux {
            Flux::Godunov | Flux::Centred | Flux::Custom => Reconstruction::Constant,
            Flux::Muscl => Reconstruction::Muscl(Muscl::new(mesh, setup, scheme.limiter)),
            Flux::TrulyUpwind | Flux::Geometric => {
                Reconstruction::Nodal(Nodal::new(mesh, setup, scheme))
            }
        };
        let values =
            if matches!(reconstruction, Reconstruction::Constant) { 0 } else { 4 * mesh.count() };
        let inverse = |(cell, m): (usize, &Material)| {
            [m.epsilon, m.mu].map(|k| 1.0 / (k * mesh.volume(cell)))
        };
        Self {
            length: 6 * (mesh.count() + mesh.walls.len()),
            losses: losses.collect(),
            reconstruction,
            faces,
            face_values: vec![FieldState::default(); values],
            inverse_masses: setup.materials.iter().enumerate().map(inverse).collect(),
            materials: setup.materials.clone(),
            currents: setup.currents.clone(),
        }
    }

    pub fn state(&self, values: &[FieldState]) -> Vec<f64> {
        let mut q = values.concat();
        q.resize(self.length, 0.0);
        q
    }

    pub fn currents(&self) -> &Currents {
        &self.currents
    }

    /// The values on the left and right of a face, and the flux along its normal.
    #[inline(always)]
    fn flux(&self, q: &[FieldState], face: &Face) -> [FieldState; 3] {
        let value =
            |slot: u32| self.face_values.get(slot as usize).unwrap_or(&q[slot as usize / 4]);
        let n = face.normal;
        let left = value(face.slots[0]);
        let right = face
            .wall
            .map_or(*value(face.slots[1]), |kind| image(kind, n, left).unwrap_or_default());
        [*left, right, weighted(n, left, &right, face.coefficients)]
    }

    /// For each of a cell's faces, as of the last rate worked out from `q`: the interior value, the
    /// exterior value, and what the flux adds to the cell's rate.
    pub fn face_fluxes(&self, mesh: &Mesh3d, q: &[f64], cell: usize) -> Vec<[FieldState; 3]> {
        let of_face = |&number: &u32| {
            let face = &self.faces[number as usize];
            let sign = mesh.orientation(cell, number);
            let [left, right, flux] = self.flux(q.as_chunks().0, face);
            let rate = std::array::from_fn(|c| {
                sign * face.area * flux[c] * self.inverse_masses[cell][c / 3]
            });
            if sign > 0.0 { [left, right, rate] } else { [right, left, rate] }
        };
        mesh.faces_of(cell).iter().map(of_face).collect()
    }
}

impl Operator for Tetrahedra {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        let q: &mut [FieldState] = q.as_chunks_mut().0;
        let out: &mut [FieldState] = out.as_chunks_mut().0;
        match &mut self.reconstruction {
            Reconstruction::Constant => {}
            Reconstruction::Muscl(muscl) => muscl.reconstruct(q, &mut self.face_values),
            Reconstruction::Nodal(nodal) => nodal.reconstruct(q, &mut self.face_values),
        }
        for face in &self.faces {
            let [_, _, flux] = self.flux(q, face);
            let mut add = |slot: u32, amount: f64| {
                let out = &mut out[slot as usize / 4];
                let inverse = self.inverse_masses[slot as usize / 4];
                (0..6).for_each(|c| out[c] += amount * inverse[c / 3] * flux[c]);
            };
            add(face.slots[0], factor * face.area);
            if face.wall.is_none() {
                add(face.slots[1], -factor * face.area);
            }
        }
        let q = q.as_flattened();
        let out = out.as_flattened_mut();
        for &Loss { index, rate } in &self.losses {
            out[index] -= factor * rate * q[index];
        }
        self.add_currents(t, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        self.currents.for_each(t, |cell, component, density| {
            out[6 * cell + component as usize] -=
                factor * density / component.weight(&self.materials[cell]);
        });
    }

    fn losses(&self) -> Vec<Loss> {
        self.losses.clone()
    }

    fn staggered(&self) -> Vec<bool> {
        (0..self.length).map(|index| index % 6 >= 3).collect()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let cells = self.inverse_masses.iter().zip(a.as_chunks().0).zip(b.as_chunks().0);
        let each = cells.map(|((inverse, a), b)| {
            let (ea, ha) = split(a);
            let (eb, hb) = split(b);
            ea.dot(&eb) / inverse[0] + ha.dot(&hb) / inverse[1]
        });
        each.sum()
    }
}

/// The outer product d d'.
fn outer(d: Vector3<f64>) -> Matrix3<f64> {
    d * d.transpose()
}

/// The mirror image of `v` in a plane with unit normal `n`.
fn reflected(v: Vector3<f64>, n: Vector3<f64>) -> Vector3<f64> {
    v - 2.0 * v.dot(&n) * n
}
