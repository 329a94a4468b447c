//! The numerical flux on each side of a cell, with the boundary conditions. A PEC wall, which is
//! Dirichlet for Ez, is imposed weakly, through the flux.

use curlscope_mesh::TriMesh;
use curlscope_physics::{Admittance, BoundaryCondition, FluxCoefficients, Polarisation, Setup};
use nalgebra::Vector2;

use crate::scheme::Scheme;

/// E and T at a point of a side, or the amounts by which they change.
#[derive(Debug, Clone, Copy, Default)]
pub struct Trace {
    pub e: f64,
    pub t: f64,
}

impl Trace {
    pub fn of([hx, hy, ez]: [f64; 3], normal: Vector2<f64>) -> Self {
        Self { e: ez, t: normal.x * hy - normal.y * hx }
    }

    /// What E* - E and T* - T add to the three equations.
    pub fn terms(self, normal: Vector2<f64>) -> [f64; 3] {
        [-normal.y * self.e, normal.x * self.e, self.t]
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Flux {
    /// The neighbouring cell, and which of its sides this is. At a wall there is none, and the cell
    /// meets its own mirror image.
    pub neighbour: Option<(usize, usize)>,
    /// The factors on the exterior E and T, which impose the boundary condition. Both are 1 except
    /// at a wall.
    pub image: Trace,
    pub coefficients: FluxCoefficients,
}

impl Flux {
    /// The flux corrections E* - E and T* - T, from the interior and exterior traces.
    pub fn corrections(&self, interior: Trace, exterior: Trace) -> Trace {
        let jump_e = self.image.e * exterior.e - interior.e;
        let jump_t = self.image.t * exterior.t - interior.t;
        let FluxCoefficients { weight, penalty_t, penalty_e } = self.coefficients;
        Trace {
            e: weight * jump_e + penalty_t * jump_t,
            t: (1.0 - weight) * jump_t + penalty_e * jump_e,
        }
    }
}

fn image(wall: BoundaryCondition) -> Trace {
    match wall {
        BoundaryCondition::Pec => Trace { e: -1.0, t: 1.0 },
        BoundaryCondition::Pmc => Trace { e: 1.0, t: -1.0 },
        // With the upwind flux, an exterior trace of zero absorbs.
        BoundaryCondition::Absorbing => Trace { e: 0.0, t: 0.0 },
    }
}

/// The flux on each side of each cell.
///
/// The PML is always upwinded. It would amplify the centred flux's spurious waves, whose group
/// velocity opposes their phase velocity.
pub fn fluxes(mesh: &TriMesh, setup: &Setup, scheme: Scheme) -> Vec<[Flux; 3]> {
    let polarisation = setup.polarisation;
    let mut walls = vec![None; mesh.edges.len()];
    for (wall, &kind) in mesh.walls.iter().zip(&setup.walls) {
        walls[wall.edge as usize] = Some(polarisation.wall_as_tm(kind));
    }
    let admittance = |cell: usize| {
        Admittance::new(&setup.materials[cell], mesh.inradius(cell) / scheme.step_divisor())
    };
    let in_pml = |cell: usize| setup.pml.is_some_and(|pml| pml.contains(mesh.centre(cell)));

    let flux = |cell: usize, side: usize| {
        let edge = mesh.cell_edges[cell][side] as usize;
        let neighbour = mesh.across(cell, side);
        let other = neighbour.map_or(cell, |other| other.cell);
        let must_upwind =
            walls[edge] == Some(BoundaryCondition::Absorbing) || in_pml(cell) || in_pml(other);
        let upwinding = if must_upwind { 1.0 } else { scheme.upwinding };
        let coefficients =
            FluxCoefficients::blended(admittance(cell), admittance(other), upwinding);
        Flux {
            neighbour: neighbour.map(|other| (other.cell, other.side)),
            image: walls[edge].map_or(Trace { e: 1.0, t: 1.0 }, image),
            coefficients: if polarisation == Polarisation::Tm {
                coefficients
            } else {
                coefficients.dual()
            },
        }
    };
    (0..mesh.cells.len()).map(|cell| [0, 1, 2].map(|side| flux(cell, side))).collect()
}
