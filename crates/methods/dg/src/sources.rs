//! Source terms: currents in cells, and incident waves that enter through the boundary.

use std::collections::BTreeSet;

use curlscope_mesh::TriMesh;
use curlscope_physics::{Currents, Polarisation, SampledField, Setup};

use crate::cell::{Cell, MAX_NODES, Nodal, Reference, Side, add_column};
use crate::flux::{Flux, Trace};
use crate::sampling::Sampling;

/// Two times are the same if their relative difference is under this. One time that is reached by
/// different sums differs by a few roundings.
const SAME_TIME: f64 = 4.0 * f64::EPSILON;

/// The currents' terms in the three equations, at the nodes of each cell that has any.
pub struct Loads {
    polarisation: Polarisation,
    pub currents: Currents,
    /// The cells that have a current, in ascending order.
    cells: Vec<usize>,
    terms: Vec<[Nodal; 3]>,
    /// The time at which `terms` were computed. A step asks for the same time more than once.
    time: f64,
}

impl Loads {
    pub fn new(setup: &Setup, sampling: &Sampling) -> Self {
        let cells: BTreeSet<_> =
            setup.currents.points().map(|point| point / sampling.rule.count()).collect();
        Self {
            polarisation: setup.polarisation,
            currents: setup.currents.clone(),
            terms: vec![[[0.0; MAX_NODES]; 3]; cells.len()],
            cells: cells.into_iter().collect(),
            time: f64::NAN,
        }
    }

    pub fn at(
        &mut self,
        t: f64,
        sampling: &Sampling,
    ) -> impl Iterator<Item = (usize, &[Nodal; 3])> {
        let is_known = (t - self.time).abs() <= SAME_TIME * t.abs();
        if !is_known {
            self.work_out(t, sampling);
        }
        self.cells.iter().copied().zip(&self.terms)
    }

    fn work_out(&mut self, t: f64, sampling: &Sampling) {
        self.time = t;
        self.terms.fill([[0.0; MAX_NODES]; 3]);
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        let points = sampling.rule.count();
        // A cell's points come one after another, so it is looked up only when it changes.
        let mut current = (usize::MAX, 0, sampling.fit(0));
        self.currents.for_each(t, |point, component, density| {
            let cell = point / points;
            if cell != current.0 {
                current =
                    (cell, self.cells.partition_point(|&other| other < cell), sampling.fit(cell));
            }
            let (_, place, fit) = current;
            if let Some(k) = components.iter().position(|&known| known == component) {
                add_column(&mut self.terms[place][k], fit, point % points, -signs[k] * density);
            }
        });
    }
}

/// A boundary side whose condition holds for the field less a known incident wave.
struct DrivenSide {
    cell: usize,
    side: Side,
    flux: Flux,
}

pub struct DrivenSides {
    signs: [f64; 3],
    driven_sides: Vec<DrivenSide>,
    wave: Option<SampledField<3>>,
}

impl DrivenSides {
    pub fn new(mesh: &TriMesh, setup: &Setup, fluxes: &[[Flux; 3]], reference: &Reference) -> Self {
        let driven_side = |&wall: &usize| {
            let edge = mesh.walls[wall].edge as usize;
            let cell = mesh.edges[edge].left as usize;
            let k = mesh.side_of(cell, edge);
            DrivenSide {
                cell,
                side: Cell::new(mesh.map(cell), reference).sides[k].clone(),
                flux: fluxes[cell][k],
            }
        };
        let driven_sides: Vec<_> =
            setup.incident.iter().flat_map(|wave| &wave.walls).map(driven_side).collect();
        let places: Vec<_> = driven_sides
            .iter()
            .flat_map(|driven_side| &driven_side.side.places)
            .map(|p| p.push(0.0))
            .collect();
        let components = setup.polarisation.components();
        let wave = setup.incident.as_ref().map(|wave| wave.offset.sample(components, &places));
        Self { signs: setup.polarisation.signs(), driven_sides, wave }
    }

    /// Calls `visit(cell, terms)` for each driven side. The flux is linear, so the wave's part in
    /// it is minus the flux of the wave alone.
    pub fn for_each(&mut self, t: f64, mut visit: impl FnMut(usize, &[Nodal; 3])) {
        let Some(wave) = &mut self.wave else { return };
        let mut values = wave.at(t).iter();
        for DrivenSide { cell, side, flux } in &self.driven_sides {
            let mut sums = [[0.0; MAX_NODES]; 3];
            for (point, (&normal, value)) in side.normals.iter().zip(&mut values).enumerate() {
                let negated = Trace::of([0, 1, 2].map(|k| -self.signs[k] * value[k]), normal);
                side.add(point, flux.corrections(negated, negated), &mut sums);
            }
            visit(*cell, &sums);
        }
    }
}
