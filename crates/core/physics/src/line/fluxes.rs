//! The numerical flux at each node of a line, with its boundary conditions and current sheets.

use super::CurrentSheets;
use crate::flux::{Admittance, FluxCoefficients};
use crate::medium::BoundaryCondition;
use crate::setup::Setup;

/// The two sides of a node, and the value that the flux gives to each. Those differ only by a current sheet.
#[derive(Debug, Clone, Copy)]
pub struct NodeFlux {
    /// The field just left and just right of the node. Beyond a wall it is the ghost value.
    pub traces: [[f64; 2]; 2],
    /// [Hy*, Ez*] for the cell on the left, and for that on the right.
    pub stars: [[f64; 2]; 2],
}

pub struct Fluxes {
    coefficients: Vec<FluxCoefficients>,
    /// The left and the right wall. `None` if the line is periodic.
    walls: Option<[BoundaryCondition; 2]>,
    jumps: Vec<[f64; 2]>,
    pub sheets: CurrentSheets,
}

/// The field beyond a wall: a mirror image, or no wave at all.
fn ghost(wall: BoundaryCondition, [h, e]: [f64; 2]) -> [f64; 2] {
    match wall {
        BoundaryCondition::Pec => [h, -e],
        BoundaryCondition::Pmc => [-h, e],
        BoundaryCondition::Absorbing => [0.0; 2],
    }
}

fn shifted(value: [f64; 2], by: [f64; 2], sign: f64) -> [f64; 2] {
    [value[0] + sign * by[0], value[1] + sign * by[1]]
}

impl Fluxes {
    /// `upwinding` is 0 for the centred flux and 1 for the upwind one. An absorbing wall is always upwinded.
    pub fn new(nodes: &[f64], setup: &Setup, upwinding: f64, degree: usize) -> Self {
        let cells = nodes.len() - 1;
        let walls = <[_; 2]>::try_from(&setup.walls[..]).ok();
        let admittance = |cell: usize| {
            Admittance::new(&setup.materials[cell], (nodes[cell + 1] - nodes[cell]) / 2.0)
        };
        let at_node = |node: usize| match walls {
            Some(walls) if node == 0 || node == cells => {
                let own = admittance(node.min(cells - 1));
                let is_absorbing = walls[usize::from(node > 0)] == BoundaryCondition::Absorbing;
                FluxCoefficients::blended(own, own, if is_absorbing { 1.0 } else { upwinding })
            }
            _ => FluxCoefficients::blended(
                admittance((node + cells - 1) % cells),
                admittance(node % cells),
                upwinding,
            ),
        };
        Self {
            coefficients: (0..=cells).map(at_node).collect(),
            walls,
            jumps: vec![[0.0; 2]; nodes.len()],
            sheets: CurrentSheets::new(nodes, setup, degree),
        }
    }

    /// Sets the current sheets to their values at a time.
    pub fn set_time(&mut self, t: f64) {
        self.sheets.write(t, &mut self.jumps);
        if self.walls.is_none() {
            self.jumps[self.coefficients.len() - 1] = self.jumps[0];
        }
    }

    /// The two sides of a node, with any jump of a current sheet taken off the right one. `trace(cell, end)`
    /// is a cell's field at its left end, 0, or its right one, 1.
    #[inline]
    pub fn sides(&self, node: usize, trace: impl Fn(usize, usize) -> [f64; 2]) -> [[f64; 2]; 2] {
        let cells = self.jumps.len() - 1;
        let left = || trace(if node == 0 { cells - 1 } else { node - 1 }, 1);
        let right =
            || shifted(trace(if node == cells { 0 } else { node }, 0), self.jumps[node], -1.0);
        match self.walls {
            Some([wall, _]) if node == 0 => [ghost(wall, right()), right()],
            // The wall is beyond the sheet, so its ghost mirrors the field after the jump.
            Some([_, wall]) if node == cells => {
                let beyond = ghost(wall, shifted(left(), self.jumps[node], 1.0));
                [left(), shifted(beyond, self.jumps[node], -1.0)]
            }
            _ => [left(), right()],
        }
    }

    #[inline]
    pub fn at(&self, node: usize, trace: impl Fn(usize, usize) -> [f64; 2]) -> NodeFlux {
        let [left, right] = self.sides(node, trace);
        let FluxCoefficients { weight, penalty_t, penalty_e } = self.coefficients[node];
        let [jump_h, jump_e] = shifted(right, left, -1.0);
        let star = [
            left[0] + (1.0 - weight) * jump_h + penalty_e * jump_e,
            left[1] + weight * jump_e + penalty_t * jump_h,
        ];
        let sheet = self.jumps[node];
        NodeFlux {
            traces: [left, shifted(right, sheet, 1.0)],
            stars: [star, shifted(star, sheet, 1.0)],
        }
    }
}
