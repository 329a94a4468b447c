//! The scheme on straight cells, four at a time.
//!
//! Every straight cell is an affine image of the reference triangle. So all of them share its
//! matrices, and a cell needs only its inverse Jacobian and its normals.

use std::array::from_fn;

use curlscope_mesh::{CellMap, TriMesh, Turning};
use curlscope_physics::{FluxCoefficients, Material};
use curlscope_polynomial::MAX_DEGREE;
use curlscope_stepping::lanes::{Lanes, WIDTH, pack, transpose};
use multiversion::multiversion;
use nalgebra::{DMatrix, Vector2};

use crate::cell::{Cell, MAX_NODES, Reference};
use crate::flux::Flux;
use crate::layout::Layout;

struct Side {
    nx: Lanes,
    ny: Lanes,
    length_over_area: Lanes,
    image_e: Lanes,
    image_t: Lanes,
    coefficients: FluxCoefficients<Lanes>,
}

/// Four cells. A curved one has zeros for its inverse mu and epsilon, and so gains nothing here.
struct Block {
    /// The inverse Jacobian: the derivatives of u and v along x and y.
    u_x: Lanes,
    u_y: Lanes,
    v_x: Lanes,
    v_y: Lanes,
    inverse_mu: Lanes,
    inverse_epsilon: Lanes,
    sides: [Side; 3],
}

pub struct Straight {
    layout: Layout,
    /// The differentiation matrices along u and along v, interleaved, row by row.
    derivatives: Vec<[f64; 2]>,
    /// The lift matrix, row by row, with columns for the nodes of each side in turn. It is for a
    /// side whose length equals the cell's area.
    lift: Vec<f64>,
    /// The nodes of each side in turn.
    side_nodes: Vec<usize>,
    /// For each block and each of `side_nodes`, where the neighbour's matching node lies in the
    /// state.
    facing: Vec<[u32; WIDTH]>,
    blocks: Vec<Block>,
    /// The mass matrix of a cell of unit area.
    pub mass: DMatrix<f64>,
}

fn side(mesh: &TriMesh, cell: usize, side: usize, flux: Flux) -> [f64; 8] {
    let along = mesh.map(cell).tangent(side, 0.5);
    let normal = -along.normalize().quarter_turn();
    let Flux { image, coefficients: FluxCoefficients { weight, penalty_t, penalty_e }, .. } = flux;
    [
        normal.x,
        normal.y,
        along.norm() / mesh.area(cell),
        image.e,
        image.t,
        weight,
        penalty_t,
        penalty_e,
    ]
}

fn blocks(mesh: &TriMesh, media: &[Material], fluxes: &[[Flux; 3]]) -> Vec<Block> {
    let of_cell = |cell: usize| {
        let inverse = mesh.map(cell).jacobian(Vector2::zeros()).try_inverse().unwrap_or_default();
        let share = f64::from(mesh.curved(cell).is_none());
        let Material { mu, epsilon, .. } = media[cell];
        let numbers =
            [inverse.m11, inverse.m12, inverse.m21, inverse.m22, share / mu, share / epsilon];
        (numbers, [0, 1, 2].map(|k| side(mesh, cell, k, fluxes[cell][k])))
    };
    pack(mesh.cells.len(), of_cell, |four| {
        let [u_x, u_y, v_x, v_y, inverse_mu, inverse_epsilon] = transpose(four.map(|cell| cell.0));
        let sides = from_fn(|k| {
            let [nx, ny, length_over_area, image_e, image_t, weight, penalty_t, penalty_e] =
                transpose(four.map(|cell| cell.1[k]));
            Side {
                nx,
                ny,
                length_over_area,
                image_e,
                image_t,
                coefficients: FluxCoefficients { weight, penalty_t, penalty_e },
            }
        });
        Block { u_x, u_y, v_x, v_y, inverse_mu, inverse_epsilon, sides }
    })
}

impl Straight {
    pub fn new(
        mesh: &TriMesh,
        media: &[Material],
        fluxes: &[[Flux; 3]],
        reference: &Reference,
    ) -> Self {
        let layout = Layout { cells: mesh.cells.len(), nodes: reference.basis.count() };
        let map = CellMap::REFERENCE;
        let unit = Cell::new(map, reference);
        let lifts = [0, 1, 2].map(|k| {
            &unit.sides[k].lift * &reference.on_sides[k] * (0.5 / map.tangent(k, 0.5).norm())
        });

        let mut derivatives = Vec::new();
        let mut lift = Vec::new();
        for i in 0..layout.nodes {
            derivatives
                .extend((0..layout.nodes).map(|j| [unit.along_x[(i, j)], unit.along_y[(i, j)]]));
            for (nodes, matrix) in reference.sides.iter().zip(&lifts) {
                lift.extend(nodes.iter().map(|&j| matrix[(i, j)]));
            }
        }

        let mut facing = Vec::new();
        for first in (0..layout.cells).step_by(WIDTH) {
            for side in 0..3 {
                for k in 0..=reference.basis.degree {
                    facing.push(from_fn(|lane| {
                        let cell = (first + lane).min(layout.cells - 1);
                        let (other, node) = reference.facing(cell, side, &fluxes[cell][side], k);
                        layout.index(other, node) as u32
                    }));
                }
            }
        }
        Self {
            layout,
            derivatives,
            lift,
            side_nodes: reference.sides.concat(),
            facing,
            blocks: blocks(mesh, media, fluxes),
            mass: 2.0 * unit.mass,
        }
    }

    pub fn add_rate(&self, q: &[f64], factor: f64, out: &mut [f64]) {
        add_rate(self, q, factor, out);
    }
}

/// E* - E and T* - T at a node of a side, times the side's length over the cell's area.
#[inline(always)]
fn corrections(side: &Side, interior: [Lanes; 3], exterior: [Lanes; 3]) -> [Lanes; 2] {
    let tangential = |[hx, hy, _]: [Lanes; 3]| side.nx * hy - side.ny * hx;
    let jump_e = (side.image_e * exterior[2] - interior[2]) * side.length_over_area;
    let jump_t =
        (side.image_t * tangential(exterior) - tangential(interior)) * side.length_over_area;
    let FluxCoefficients { weight, penalty_t, penalty_e } = side.coefficients;
    [weight * jump_e + penalty_t * jump_t, jump_t - weight * jump_t + penalty_e * jump_e]
}

#[inline(always)]
fn gather(q: &[f64], places: &[u32; WIDTH], offset: usize) -> Lanes {
    let read = |lane: usize| q[places[lane] as usize + offset];
    Lanes([read(0), read(1), read(2), read(3)])
}

#[multiversion(targets("x86_64+avx2"))]
fn add_rate(cells: &Straight, q: &[f64], factor: f64, out: &mut [f64]) {
    let Layout { nodes, .. } = cells.layout;
    let stride = cells.layout.stride();
    let on_a_side = cells.side_nodes.len() / 3;
    // At each node: Ez, and the two fields whose derivatives along u and v add up to curl H.
    let mut inside = [[Lanes::default(); 3]; MAX_NODES];
    let mut on_sides = [[Lanes::default(); 2]; 3 * (MAX_DEGREE + 1)];

    for (b, block) in cells.blocks.iter().enumerate() {
        let interior = &q.as_chunks::<WIDTH>().0[b * 3 * nodes..][..3 * nodes];
        let at = |node: usize| {
            [
                Lanes(interior[node]),
                Lanes(interior[nodes + node]),
                Lanes(interior[2 * nodes + node]),
            ]
        };
        for node in 0..nodes {
            let [hx, hy, ez] = at(node);
            inside[node] = [ez, block.u_x * hy - block.u_y * hx, block.v_x * hy - block.v_y * hx];
        }
        for (s, side) in block.sides.iter().enumerate() {
            for k in s * on_a_side..(s + 1) * on_a_side {
                let places = &cells.facing[b * 3 * on_a_side + k];
                let exterior = [
                    gather(q, places, 0),
                    gather(q, places, stride),
                    gather(q, places, 2 * stride),
                ];
                on_sides[k] = corrections(side, at(cells.side_nodes[k]), exterior);
            }
        }

        let out = &mut out.as_chunks_mut::<WIDTH>().0[b * 3 * nodes..][..3 * nodes];
        for node in 0..nodes {
            let [mut e_u, mut e_v, mut curl_u, mut curl_v] = [Lanes::default(); 4];
            let row = &cells.derivatives[node * nodes..][..nodes];
            for (&[along_u, along_v], &[ez, for_u, for_v]) in row.iter().zip(&inside) {
                e_u += ez * along_u;
                e_v += ez * along_v;
                curl_u += for_u * along_u;
                curl_v += for_v * along_v;
            }
            let mut e_x = block.u_x * e_u + block.v_x * e_v;
            let mut e_y = block.u_y * e_u + block.v_y * e_v;
            let mut curl = curl_u + curl_v;

            for (s, side) in block.sides.iter().enumerate() {
                let row = &cells.lift[(3 * node + s) * on_a_side..][..on_a_side];
                let [mut lifted_e, mut lifted_t] = [Lanes::default(); 2];
                for (&entry, &[e, t]) in row.iter().zip(&on_sides[s * on_a_side..]) {
                    lifted_e += e * entry;
                    lifted_t += t * entry;
                }
                e_x += side.nx * lifted_e;
                e_y += side.ny * lifted_e;
                curl += lifted_t;
            }

            let rates =
                [-e_y * block.inverse_mu, e_x * block.inverse_mu, curl * block.inverse_epsilon];
            for (component, rate) in rates.into_iter().enumerate() {
                let sum = &mut out[component * nodes + node];
                *sum = (Lanes(*sum) + rate * factor).0;
            }
        }
    }
}
