//! The coefficients of a user-defined flux on every edge.

use std::collections::HashMap;

use curlscope_physics::{Mixing, Wall};

use super::{Across, Site};
use crate::lanes::{Lanes, WIDTH, pack, transpose};
use crate::typed::{Star, Typed};

/// The coefficients of E* and of T* on one edge, in four cells.
pub type Pair = [Star<Lanes>; 2];

/// Nearly all blocks of cells have the same coefficients, so each different set is kept once.
pub struct Stars {
    sets: Vec<[Pair; 3]>,
    of_block: Vec<u32>,
}

fn of_mixing(Mixing { far, on_t, on_e }: Mixing) -> [Star; 2] {
    [
        Star { el: 1.0 - far, er: far, tl: -on_t, tr: on_t },
        Star { el: -on_e, er: on_e, tl: far, tr: 1.0 - far },
    ]
}

impl Stars {
    /// An absorbing wall keeps the upwind flux, and so does the surface of metal.
    pub fn new(site: &Site, typed: &Typed) -> Self {
        let mut known = HashMap::new();
        let mut on_side = |cell: usize, k: usize| {
            let (other, is_open) = match site.across(cell, k) {
                Across::Cell(other) => (other.cell, false),
                Across::Wall(wall) => (cell, site.setup.walls[wall] == Wall::Absorbing),
            };
            if is_open || site.is_metal(cell) || site.is_metal(other) {
                return of_mixing(site.mixing(Mixing::upwind, cell, other));
            }
            let [yl, yr] = [cell, other].map(|own| site.materials[own].admittance());
            *known.entry([yl, yr].map(f64::to_bits)).or_insert_with(|| typed.stars(yl, yr))
        };
        let in_cells: Vec<_> =
            (0..site.cells()).map(|cell| [0, 1, 2].map(|k| on_side(cell, k))).collect();

        let in_lanes = |four: [[[Star; 2]; 3]; WIDTH]| {
            [0, 1, 2].map(|k| {
                [0, 1].map(|which| {
                    let parts = four
                        .map(|sides| sides[k][which])
                        .map(|Star { el, er, tl, tr }| [el, er, tl, tr]);
                    let [el, er, tl, tr] = transpose(parts);
                    Star { el, er, tl, tr }
                })
            })
        };
        let mut stars = Self { sets: Vec::new(), of_block: Vec::new() };
        let mut places = HashMap::new();
        for set in pack(site.cells(), |cell| in_cells[cell], in_lanes) {
            let bits = set.map(|pair| {
                pair.map(|Star { el, er, tl, tr }| {
                    [el, er, tl, tr].map(|part| part.0.map(f64::to_bits))
                })
            });
            let place = *places.entry(bits).or_insert_with(|| {
                stars.sets.push(set);
                stars.sets.len() as u32 - 1
            });
            stars.of_block.push(place);
        }
        stars
    }

    #[inline(always)]
    pub fn on(&self, block: usize) -> &[Pair; 3] {
        &self.sets[self.of_block[block] as usize]
    }
}
