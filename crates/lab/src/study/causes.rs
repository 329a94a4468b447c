//! What holds a study's order down. A cause is named on evidence, and never for merely being there.

use curlscope_fvtd::{Flux, Limiter, Stepper, Weights};
use curlscope_physics::{Component, Wall};
use curlscope_scene::{Basis, Distortion, MeshKind, MethodName, MethodSpec, Scene};
use nalgebra::Vector3;
use serde_json::{Value, json};

use super::singular::singularities;
use super::{Kept, Refine, difference};
use crate::Simulation;
use crate::domain::kind_of;

/// A suspect is a cause if taking it away moves the field by this share of the error.
const TELLING: f64 = 0.3;

pub fn expected_order(method: &MethodSpec, refine: Refine) -> f64 {
    match (method.name, refine) {
        (MethodName::Fvtd, Refine::H) if matches!(method.flux, Flux::Godunov | Flux::Centred) => {
            1.0
        }
        (MethodName::Fvtd, Refine::Dt) => method.stepper.degree().unwrap_or(2).into(),
        (MethodName::Mimetic, Refine::Dt)
            if !crate::methods::mimetic::plane::alphas(method).is_centred() =>
        {
            1.0
        }
        _ => 2.0,
    }
}

/// The two finest levels of a study that falls short.
pub struct Evidence<'a> {
    pub finest: &'a Simulation,
    pub fine: &'a Kept,
    pub coarse: &'a Kept,
    /// The last error or difference.
    pub error: f64,
    pub by_differences: bool,
}

impl Evidence<'_> {
    pub fn causes(&self, refine: Refine) -> Vec<String> {
        let known = match refine {
            Refine::Dt => self.in_time(),
            Refine::H => [self.of_the_scheme(), self.of_the_mesh(), self.of_the_problem()].concat(),
        };
        let named =
            known.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.to_owned());
        let singular =
            if refine == Refine::H { singularities(self.coarse, self.fine) } else { Vec::new() };
        singular.into_iter().chain(named).collect()
    }

    fn scene(&self) -> &Scene {
        &self.coarse.scene
    }

    /// How far the coarser level's field moves when its scene is changed, as a share of the error.
    fn moved_by(&self, changes: Value) -> f64 {
        let trial = self
            .scene()
            .with(&changes)
            .and_then(|scene| Simulation::set_up(&scene, self.coarse.domain.clone()));
        let Ok(mut trial) = trial else { return 0.0 };
        trial.run(&mut |_| {});
        let moved = trial
            .blow_up()
            .is_none()
            .then(|| difference(self.coarse, &Kept::of(&mut trial)))
            .flatten();
        moved.unwrap_or(f64::INFINITY) / self.error
    }

    fn limiter(&self) -> (bool, &'static str) {
        let method = self.scene().method;
        let is_on = method.name == MethodName::Fvtd
            && method.flux == Flux::Muscl
            && method.limiter != Limiter::None;
        (
            is_on && self.moved_by(json!({ "method.limiter": "none" })) > TELLING,
            "The limiter flattens the field at every peak, where it falls to first order.",
        )
    }

    fn is_damped_leapfrog(&self) -> bool {
        let method = self.scene().method;
        method.name == MethodName::Fvtd
            && method.stepper == Stepper::Leapfrog
            && method.flux != Flux::Centred
    }

    fn in_time(&self) -> Vec<(bool, &'static str)> {
        let is_stiff =
            self.coarse.domain.materials.iter().any(|m| m.sigma * self.coarse.dt > m.epsilon);
        vec![
            self.limiter(),
            (
                self.is_damped_leapfrog(),
                "Leapfrog takes an upwind flux's damping at the old time, which is of first order.",
            ),
            (
                is_stiff,
                "A conductor relaxes faster than a step. It is taken implicitly, which is stable, but the full order shows only once the step is under epsilon / sigma.",
            ),
        ]
    }

    fn of_the_scheme(&self) -> Vec<(bool, &'static str)> {
        let (method, kind) = (self.scene().method, kind_of(self.scene()));
        let is_fvtd = method.name == MethodName::Fvtd;
        let is_regular = matches!(kind, MeshKind::Structured | MeshKind::Crisscross);
        let is_nodal = is_fvtd && matches!(method.flux, Flux::TrulyUpwind | Flux::Geometric);
        let is_first_order = match method.name {
            MethodName::Fvtd => {
                method.stepper == Stepper::Euler && expected_order(&method, Refine::H) > 1.0
            }
            MethodName::Mimetic => !crate::methods::mimetic::plane::alphas(&method).is_centred(),
            _ => false,
        };
        let step_tells = || self.moved_by(json!({ "method.dt": self.coarse.dt / 2.0 })) > TELLING;
        vec![
            (
                is_fvtd && method.flux == Flux::Centred && !is_regular,
                "The centred flux takes the mean of two cells as the edge's value, which is true only if the edge lies midway between them. On a rough mesh it does not converge.",
            ),
            (
                is_first_order && method.dt.is_none() && step_tells(),
                "The time stepper is of first order, and the time step shrinks only in proportion to h.",
            ),
            (
                method.is_timed() && method.dt.is_some() && !self.by_differences && step_tells(),
                "The time step is fixed, so its error stays as h shrinks.",
            ),
            self.limiter(),
            (
                is_nodal
                    && method.weights == Weights::Distance
                    && self.moved_by(json!({ "method.weights": "linear" })) > TELLING,
                "Distance weights do not reproduce a linear field at the nodes of an irregular mesh.",
            ),
            (
                method.needs_grid()
                    && method.diagonal
                    && !self.by_differences
                    && self.moved_by(json!({ "method.diagonal": false })) > TELLING,
                "Without the off-diagonal terms, the differences solve the wrong equation on a skewed grid, however fine.",
            ),
            (
                method.name == MethodName::Modes && method.basis == Basis::VectorNodal,
                "Vector nodal elements have false modes, so the resonance in this place of the list need not be the same one on each mesh.",
            ),
        ]
    }

    fn of_the_mesh(&self) -> Vec<(bool, &'static str)> {
        let (scene, domain) = (self.scene(), &self.fine.domain);
        let (method, kind) = (scene.method, kind_of(scene));
        let is_rough = kind == MeshKind::Grid && scene.mesh.distortion == Some(Distortion::Random);
        let stepped = crate::audit::stepped_borders(&self.fine.scene, domain);
        let is_at_interface = |cell: usize| {
            domain
                .cells
                .neighbours(cell)
                .any(|other| domain.materials[other] != domain.materials[cell])
        };
        let has_met_interface = self.fine.has_field_in(is_at_interface);
        let omega = self.finest.problem().signal.map(|signal| signal.omega());
        let has_thin_skin = omega.is_some_and(|omega| {
            let cells = 0..domain.cells.count();
            cells.into_iter().any(|cell| {
                crate::problem::barriers::skin_depth(&domain.materials[cell], omega)
                    < 2.0 * domain.spacing(cell)
            })
        });
        vec![
            (
                stepped.walls,
                "A staircase misplaces a curved or slanted wall by a share of h, which is a first-order error.",
            ),
            (
                stepped.interfaces && has_met_interface,
                "The mesh does not follow a curved or slanted interface, and misplaces it by a share of h, which is a first-order error.",
            ),
            (
                method.name == MethodName::Fvtd
                    && expected_order(&method, Refine::H) > 1.0
                    && has_met_interface
                    && !stepped.interfaces
                    && !has_thin_skin,
                "The field has a kink or a jump where the material changes, which a reconstruction cannot follow.",
            ),
            (
                has_thin_skin && has_met_interface,
                "A conductor's skin is no thicker than a cell or two, so the field in it is not resolved.",
            ),
            (
                method.name == MethodName::Mimetic && is_rough,
                "On a grid that stays rough as it is refined, the field along the edges is of first order.",
            ),
        ]
    }

    fn of_the_problem(&self) -> Vec<(bool, &'static str)> {
        let (problem, domain) = (&self.finest.problem(), &self.finest.domain());
        let is_steady = !self.by_differences
            && problem.exact.as_ref().is_some_and(|exact| exact.steady_from.is_some());
        // Running on for whole periods leaves the steady state as it is.
        let left_of_start = problem.signal.filter(|_| is_steady).map_or(0.0, |signal| {
            let periods = (self.finest.end_time() / signal.wavelength).ceil();
            self.moved_by(
                json!({ "end_time": self.finest.end_time() + periods * signal.wavelength }),
            )
        });
        // An absorbing wall is exact for the wave that it lets in, and for no other.
        let is_all_incident = problem.incident.is_some() && problem.cylinder.is_none();
        let absorbs =
            !is_all_incident && domain.walls.iter().any(|wall| wall.kind == Wall::Absorbing);
        let [coarse_jump, fine_jump] = [self.coarse, self.fine].map(|kept| self.start_jump(kept));
        vec![
            (
                left_of_start > 0.5,
                "The exact solution is the steady state, and what is left of the start does not shrink with h. Run for longer.",
            ),
            (
                is_steady && absorbs && left_of_start < 0.9,
                "Absorbing walls reflect waves that meet them at a slant, on any mesh and however long the run.",
            ),
            (
                fine_jump > 0.05 && fine_jump > 0.9 * coarse_jump,
                "The starting field has a jump, or does not meet the walls' conditions, and no scheme keeps its order across that.",
            ),
        ]
    }

    /// The largest step in the starting field from a cell to the next of its material, or to a wall
    /// that forbids it, as a share of its peak. It shrinks with the mesh unless the field jumps.
    fn start_jump(&self, kept: &Kept) -> f64 {
        let (domain, cells) = (&kept.domain, &kept.domain.cells);
        let initial = &self.finest.problem().initial;
        if !kept.scene.method.is_timed()
            || kept.scene.mode.is_some() && kept.scene.initial.is_none()
        {
            return 0.0;
        }
        let vectors = |first: usize, places: &[Vector3<f64>]| {
            let [x, y, z] = [0, 1, 2]
                .map(|k| initial.sample_one(Component::MAXWELL[first + k], places).values(0.0));
            (0..places.len()).map(|k| Vector3::new(x[k], y[k], z[k])).collect::<Vec<_>>()
        };
        let on_walls: Vec<_> =
            domain.walls.iter().map(|wall| cells.facet_centre(wall.facet)).collect();
        let (mut peak, mut jump) = (0f64, 0f64);
        for (first, forbidding) in [(0, Wall::Pec), (3, Wall::Pmc)] {
            let field = vectors(first, &cells.centres());
            for cell in 0..cells.count() {
                peak = peak.max(field[cell].norm());
                let alike = cells
                    .neighbours(cell)
                    .filter(|&other| domain.materials[other] == domain.materials[cell]);
                jump = alike.map(|other| (field[other] - field[cell]).norm()).fold(jump, f64::max);
            }
            for (wall, value) in domain
                .walls
                .iter()
                .zip(vectors(first, &on_walls))
                .filter(|(wall, _)| wall.kind == forbidding && !wall.is_backing)
            {
                jump = jump.max(value.cross(&cells.area_vector(wall.facet).normalize()).norm());
            }
        }
        jump / peak
    }
}
