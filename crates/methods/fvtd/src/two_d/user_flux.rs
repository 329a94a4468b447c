//! The coefficients of a user-defined flux on every edge.

use std::collections::HashMap;

use curlscope_physics::{BoundaryCondition, FluxCoefficients};

use super::{Across, Context};
use crate::lanes::{Lanes, WIDTH, pack, transpose};
use crate::user_defined::{TraceCoefficients, UserDefined};

/// The coefficients of E* and of T* on one edge, in four cells.
pub type StarCoefficients = [TraceCoefficients<Lanes>; 2];

/// Nearly all blocks of cells have the same coefficients, so each different set is kept once.
pub struct UserFlux {
    sets: Vec<[StarCoefficients; 3]>,
    of_block: Vec<u32>,
}

fn trace_coefficients(
    FluxCoefficients { weight, penalty_t, penalty_e }: FluxCoefficients,
) -> [TraceCoefficients; 2] {
    [
        TraceCoefficients { el: 1.0 - weight, er: weight, tl: -penalty_t, tr: penalty_t },
        TraceCoefficients { el: -penalty_e, er: penalty_e, tl: weight, tr: 1.0 - weight },
    ]
}

impl UserFlux {
    /// An absorbing wall keeps the upwind flux, and so does the surface of metal.
    pub fn new(context: &Context, user_defined: &UserDefined) -> Self {
        let mut known = HashMap::new();
        let mut on_side = |cell: usize, k: usize| {
            let (other, is_open) = match context.across(cell, k) {
                Across::Cell(other) => (other.cell, false),
                Across::Boundary(wall) => {
                    (cell, context.setup.walls[wall] == BoundaryCondition::Absorbing)
                }
            };
            if is_open || context.is_metal(cell) || context.is_metal(other) {
                return trace_coefficients(context.coefficients(
                    FluxCoefficients::upwind,
                    cell,
                    other,
                ));
            }
            let [yl, yr] = [cell, other].map(|side| context.materials[side].admittance());
            *known
                .entry([yl, yr].map(f64::to_bits))
                .or_insert_with(|| user_defined.flux_coefficients(yl, yr))
        };
        let in_cells: Vec<_> =
            (0..context.cells()).map(|cell| [0, 1, 2].map(|k| on_side(cell, k))).collect();

        let in_lanes = |four: [[[TraceCoefficients; 2]; 3]; WIDTH]| {
            [0, 1, 2].map(|k| {
                [0, 1].map(|which| {
                    let parts = four
                        .map(|sides| sides[k][which])
                        .map(|TraceCoefficients { el, er, tl, tr }| [el, er, tl, tr]);
                    let [el, er, tl, tr] = transpose(parts);
                    TraceCoefficients { el, er, tl, tr }
                })
            })
        };
        let mut flux = Self { sets: Vec::new(), of_block: Vec::new() };
        let mut places = HashMap::new();
        for set in pack(context.cells(), |cell| in_cells[cell], in_lanes) {
            let bits = set.map(|pair| {
                pair.map(|TraceCoefficients { el, er, tl, tr }| {
                    [el, er, tl, tr].map(|part| part.0.map(f64::to_bits))
                })
            });
            let place = *places.entry(bits).or_insert_with(|| {
                flux.sets.push(set);
                flux.sets.len() as u32 - 1
            });
            flux.of_block.push(place);
        }
        flux
    }

    #[inline(always)]
    pub fn on(&self, block: usize) -> &[StarCoefficients; 3] {
        &self.sets[self.of_block[block] as usize]
    }
}
