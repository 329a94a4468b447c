//! The fluxes through a triangle's edges, and their sum.
//!
//! On an edge of length l with outward normal n, let E = Ez and T = nx Hy - ny Hx. Then
//!
//! ```text
//! mu dHx/dt = -(1/A) sum l ny E*    mu dHy/dt = (1/A) sum l nx E*    epsilon dEz/dt = (1/A) sum l T*
//! ```

use curlscope_physics::{FluxCoefficients, Material};
use multiversion::multiversion;

use super::user_flux::{StarCoefficients, UserFlux};
use super::{Across, Context};
use crate::lanes::{
    Lanes, Links, Slot, State, WIDTH, blocks, blocks_mut, gather, links, load, pack, transpose,
};
use crate::user_defined::UserDefined;

/// The tangential fields (E, T) on one side of an edge, or their jump across it.
type Trace = (Lanes, Lanes);

/// The exact solution of the Riemann problem between media of admittance Y, from the jumps
/// ER - EL and TR - TL:
///
/// ```text
/// E* - EL = (YR (ER - EL) + (TR - TL)) / (YL + YR)        T* - TL = YL (E* - EL)
/// ```
#[inline(always)]
fn upwind((jump_e, jump_t): Trace, yl: Lanes, yr: Lanes) -> Trace {
    let e = (yr * jump_e + jump_t) / (yl + yr);
    (e, yl * e)
}

/// The centred flux, the mean of the two sides: E* - EL = (ER - EL) / 2, and likewise for T.
#[inline(always)]
fn centred((jump_e, jump_t): Trace) -> Trace {
    (jump_e * 0.5, jump_t * 0.5)
}

/// The upwind or centred flux by its [`FluxCoefficients`], for a mesh that has metal cells.
#[inline(always)]
fn weighted(
    (jump_e, jump_t): Trace,
    FluxCoefficients { weight, penalty_t, penalty_e }: FluxCoefficients<Lanes>,
) -> Trace {
    (weight * jump_e + penalty_t * jump_t, jump_t - weight * jump_t + penalty_e * jump_e)
}

/// A user-defined flux. It returns (E*, T*) itself, not (E* - EL, T* - TL) as the others do.
#[inline(always)]
fn user_defined((el, tl): Trace, (er, tr): Trace, [e_star, t_star]: &StarCoefficients) -> Trace {
    (
        e_star.el * el + e_star.er * er + e_star.tl * tl + e_star.tr * tr,
        t_star.el * el + t_star.er * er + t_star.tl * tl + t_star.tr * tr,
    )
}

#[inline(always)]
fn trace([hx, hy, ez]: State, nx: Lanes, ny: Lanes) -> Trace {
    (ez, nx * hy - ny * hx)
}

#[derive(Clone, Copy)]
struct Side {
    nx: Lanes,
    ny: Lanes,
    length_over_area: Lanes,
}

#[derive(Clone, Copy)]
struct Medium {
    inverse_mu: Lanes,
    inverse_epsilon: Lanes,
    admittance: Lanes,
    /// The admittance of the neighbour across each edge.
    neighbour_admittance: [Lanes; 3],
}

impl Medium {
    #[inline(always)]
    fn vacuum() -> Self {
        let one = Lanes::splat(1.0);
        Self {
            inverse_mu: one,
            inverse_epsilon: one,
            admittance: one,
            neighbour_admittance: [one; 3],
        }
    }
}

/// The geometry, media and flux coefficients of every edge, in blocks of four cells.
pub struct Fluxes {
    sides: Vec<[Side; 3]>,
    across: Vec<Links>,
    /// The medium of each block of cells; empty if the whole mesh is vacuum.
    media: Vec<Medium>,
    /// The flux coefficients of each edge; empty unless some cell is metal.
    edge_coefficients: Vec<[FluxCoefficients<Lanes>; 3]>,
    is_centred: bool,
    user_flux: Option<UserFlux>,
}

impl Fluxes {
    pub fn new(context: &Context, is_centred: bool, user_defined: Option<&UserDefined>) -> Self {
        let mesh = context.mesh;
        let sides = |cell: usize| {
            let p = mesh.corners(cell);
            let area = mesh.area(cell);
            [0, 1, 2].map(|k| {
                let along = p[(k + 1) % 3] - p[k];
                let length = along.norm();
                [along.y / length, -along.x / length, length / area]
            })
        };
        let slot = |cell: usize, k: usize| match context.across(cell, k) {
            Across::Cell(other) => context.edge_slot(other.cell, other.side),
            Across::Boundary(wall) => context.outer_slot(wall),
        };
        let medium = |cell: usize| {
            let material = context.materials[cell];
            let [a, b, c] = [0, 1, 2].map(|k| match context.across(cell, k) {
                Across::Cell(other) => context.materials[other.cell].admittance(),
                Across::Boundary(_) => material.admittance(),
            });
            Some([1.0 / material.mu, 1.0 / material.epsilon, material.admittance(), a, b, c])
        };
        let edge_coefficients = |cell: usize| {
            [0, 1, 2].map(|k| {
                let other = if let Across::Cell(other) = context.across(cell, k) {
                    other.cell
                } else {
                    cell
                };
                context.coefficients(
                    if is_centred { FluxCoefficients::centred } else { FluxCoefficients::upwind },
                    cell,
                    other,
                )
            })
        };
        let in_lanes = |four: [[FluxCoefficients; 3]; WIDTH]| {
            [0, 1, 2].map(|k| {
                let [weight, penalty_t, penalty_e] =
                    transpose(four.map(|m| [m[k].weight, m[k].penalty_t, m[k].penalty_e]));
                FluxCoefficients { weight, penalty_t, penalty_e }
            })
        };
        let sides_in_lanes = |four: [[[f64; 3]; 3]; WIDTH]| {
            [0, 1, 2].map(|k| {
                let [nx, ny, length_over_area] = transpose(four.map(|sides| sides[k]));
                Side { nx, ny, length_over_area }
            })
        };
        let media_in_lanes = |four: [Option<[f64; 6]>; WIDTH]| {
            let [inverse_mu, inverse_epsilon, admittance, neighbour_admittance @ ..] =
                transpose(four.map(|medium| medium.unwrap_or([1.0; 6])));
            Medium { inverse_mu, inverse_epsilon, admittance, neighbour_admittance }
        };

        let has_metal = (0..context.cells()).any(|cell| context.is_metal(cell));
        let is_vacuum = |m: &Material| m.epsilon == 1.0 && m.mu == 1.0;
        let filled =
            if !has_metal && context.materials.iter().all(is_vacuum) { 0 } else { context.cells() };
        Self {
            sides: pack(context.cells(), sides, sides_in_lanes),
            across: links(context.cells(), slot),
            media: pack(filled, medium, media_in_lanes),
            edge_coefficients: pack(
                if has_metal { context.cells() } else { 0 },
                edge_coefficients,
                in_lanes,
            ),
            is_centred,
            user_flux: user_defined.map(|user_defined| UserFlux::new(context, user_defined)),
        }
    }

    /// A cell's 1 / mu and 1 / epsilon.
    pub fn inverse_medium(&self, cell: usize) -> [f64; 2] {
        let medium = self.media.get(cell / WIDTH).copied().unwrap_or(Medium::vacuum());
        [medium.inverse_mu, medium.inverse_epsilon].map(|lanes| lanes.0[cell % WIDTH])
    }

    /// (E, T) on the left and on the right of one edge of one cell.
    pub fn traces(&self, buffers: &[u32], values: &[f64], cell: usize, k: usize) -> [[f64; 2]; 2] {
        let block = cell / WIDTH;
        let Side { nx, ny, .. } = self.sides[block][k];
        let left_block = buffers.get(block).map_or(block, |&buffer| 3 * buffer as usize + k);
        [load(&blocks(values)[left_block]), gather(values, &self.across[block][k])]
            .map(|q| trace(q, nx, ny))
            .map(|(e, t)| [e, t].map(|lanes| lanes.0[cell % WIDTH]))
    }

    /// Where the value on the right of one edge of one cell lies.
    pub fn right_slot(&self, cell: usize, k: usize) -> Slot {
        self.across[cell / WIDTH][k][cell % WIDTH]
    }

    /// (E*, T*) on one edge of one cell, for any (E, T) on its left and right.
    pub fn star(&self, cell: usize, k: usize, left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
        let block = cell / WIDTH;
        let medium = self.media.get(block).copied().unwrap_or(Medium::vacuum());
        let [left, right] = [left, right].map(|[e, t]| (Lanes::splat(e), Lanes::splat(t)));
        let jump = (right.0 - left.0, right.1 - left.1);
        let (e, t) = match self.edge_coefficients.get(block) {
            Some(edge_coefficients) => weighted(jump, edge_coefficients[k]),
            None if self.is_centred => centred(jump),
            None => upwind(jump, medium.admittance, medium.neighbour_admittance[k]),
        };
        let user_flux = self.user_flux.as_ref().map(|user_flux| &user_flux.on(block)[k]);
        let (e, t) =
            user_flux.map_or((left.0 + e, left.1 + t), |pair| user_defined(left, right, pair));
        [e, t].map(|lanes| lanes.0[cell % WIDTH])
    }

    /// Adds `factor` times the rates of change of the `ready` blocks to `out`. `values` are the
    /// edge values, which `buffers` locates. With no reconstruction `buffers` is empty, and
    /// `values` is the state.
    pub fn add(
        &self,
        ready: &[u32],
        buffers: &[u32],
        values: &[f64],
        factor: f64,
        out: &mut [f64],
    ) {
        let kernel = match (self.is_centred, !buffers.is_empty(), self.media.is_empty()) {
            (_, false, false) if self.user_flux.is_some() => {
                sum_fluxes::<USER_DEFINED, false, false>
            }
            (_, false, true) if self.user_flux.is_some() => sum_fluxes::<USER_DEFINED, false, true>,
            (_, true, false) if self.user_flux.is_some() => sum_fluxes::<USER_DEFINED, true, false>,
            (_, true, true) if self.user_flux.is_some() => sum_fluxes::<USER_DEFINED, true, true>,
            (_, false, _) if !self.edge_coefficients.is_empty() => {
                sum_fluxes::<WEIGHTED, false, false>
            }
            (_, true, _) if !self.edge_coefficients.is_empty() => {
                sum_fluxes::<WEIGHTED, true, false>
            }
            (true, _, false) => sum_fluxes::<CENTRED, false, false>,
            (true, _, true) => sum_fluxes::<CENTRED, false, true>,
            (false, false, false) => sum_fluxes::<UPWIND, false, false>,
            (false, false, true) => sum_fluxes::<UPWIND, false, true>,
            (false, true, false) => sum_fluxes::<UPWIND, true, false>,
            (false, true, true) => sum_fluxes::<UPWIND, true, true>,
        };
        kernel(self, ready, buffers, values, factor, out);
    }
}

// The kernel is compiled once for each formula. A constant parameter cannot be an enum.
const UPWIND: u8 = 0;
const CENTRED: u8 = 1;
const WEIGHTED: u8 = 2;
const USER_DEFINED: u8 = 3;

#[multiversion(targets("x86_64+avx2"))]
fn sum_fluxes<const FORMULA: u8, const RECONSTRUCTED: bool, const VACUUM: bool>(
    fluxes: &Fluxes,
    ready: &[u32],
    buffers: &[u32],
    values: &[f64],
    factor: f64,
    out: &mut [f64],
) {
    let left_values = blocks(values);
    let out = blocks_mut(out);
    for block in ready.iter().map(|&block| block as usize) {
        let sides = &fluxes.sides[block];
        let across = &fluxes.across[block];
        let medium = if VACUUM { Medium::vacuum() } else { fluxes.media[block] };
        let user_flux = fluxes
            .user_flux
            .as_ref()
            .filter(|_| FORMULA == USER_DEFINED)
            .map(|user_flux| user_flux.on(block));
        let [mut hx, mut hy, mut ez] = [Lanes::default(); 3];
        for k in 0..3 {
            let Side { nx, ny, length_over_area } = sides[k];
            let left = load(
                &left_values[if RECONSTRUCTED { 3 * buffers[block] as usize + k } else { block }],
            );
            let right = gather(values, &across[k]);
            let jump = trace([right[0] - left[0], right[1] - left[1], right[2] - left[2]], nx, ny);
            let (mut e, mut t) = match (FORMULA, user_flux) {
                (UPWIND, _) => upwind(jump, medium.admittance, medium.neighbour_admittance[k]),
                (CENTRED, _) => centred(jump),
                (USER_DEFINED, Some(user_flux)) => {
                    user_defined(trace(left, nx, ny), trace(right, nx, ny), &user_flux[k])
                }
                _ => weighted(jump, fluxes.edge_coefficients[block][k]),
            };
            // Where all three edges have the same left value, its part of the sum is zero.
            if RECONSTRUCTED && FORMULA != USER_DEFINED {
                let (left_e, left_t) = trace(left, nx, ny);
                e += left_e;
                t += left_t;
            }
            hx = hx - ny * (length_over_area * e);
            hy += nx * (length_over_area * e);
            ez += length_over_area * t;
        }
        let magnetic = medium.inverse_mu * factor;
        let electric = medium.inverse_epsilon * factor;
        let before = load(&out[block]);
        out[block] = [
            (before[0] + magnetic * hx).0,
            (before[1] + magnetic * hy).0,
            (before[2] + electric * ez).0,
        ];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// E* and T* for the states (E, T) on the left and the right of an edge.
    fn upwind_state([el, tl]: [f64; 2], [er, tr]: [f64; 2], yl: f64, yr: f64) -> [f64; 2] {
        let jumps = (Lanes::splat(er - el), Lanes::splat(tr - tl));
        let (e, t) = upwind(jumps, Lanes::splat(yl), Lanes::splat(yr));
        [el + e.0[0], tl + t.0[0]]
    }

    /// A wave that travels along the normal has T = -Y E, and one against it T = Y E.
    #[test]
    fn the_upwind_flux_takes_each_wave_from_the_side_that_it_leaves() {
        assert_eq!(upwind_state([1.0, -2.0], [0.0, 0.0], 2.0, 2.0), [1.0, -2.0]);
        assert_eq!(upwind_state([0.0, 0.0], [1.0, 2.0], 2.0, 2.0), [1.0, 2.0]);
        assert_eq!(upwind_state([1.0, 2.0], [5.0, -10.0], 2.0, 2.0), [0.0, 0.0]);
    }

    #[test]
    fn the_upwind_flux_has_fresnels_transmission_coefficient() {
        let transmitted = 2.0 / (1.0 + 3.0);
        assert_eq!(
            upwind_state([1.0, -1.0], [0.0, 0.0], 1.0, 3.0),
            [transmitted, -3.0 * transmitted]
        );
    }
}
