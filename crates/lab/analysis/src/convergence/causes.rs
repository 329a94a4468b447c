//! Finds what lowers a study's order. A cause is named on evidence, and never for merely being
//! present.

use curlscope_model::fidelity::staircased_boundaries;
use curlscope_model::problem::Problem;
use curlscope_physics::{BoundaryCondition, Component};
use curlscope_scene::{Edit, Scene, edit};
use curlscope_simulation::{set_up, step_count};
use curlscope_solvers as solvers;
use curlscope_solvers::{Method, StudyFacts, Suspect, user_defined};
use nalgebra::Vector3;

use super::expected::corners;
use super::singular::singularities;
use super::{Refine, StoredLevel, difference};

/// A suspect is a cause if removing it moves the field by this fraction of the error. Removing the
/// whole cause would move it by about 1, and halving a first-order step by about 0.5; the rest is
/// margin.
const MIN_TRIAL_EFFECT: f64 = 0.3;
/// The start-up transient is named if running longer moves the field by this fraction of the
/// error: most of it.
const TRANSIENT_IS_A_CAUSE: f64 = 0.5;
/// From this fraction the transient is nearly all of the error, and absorbing boundaries are not
/// blamed too.
const TRANSIENT_IS_THE_CAUSE: f64 = 0.9;
/// A step in the starting field counts as a jump from this fraction of the field's peak.
const MIN_JUMP: f64 = 0.05;
/// A true jump keeps this much of its height on the finer level. A smooth field's steps shrink
/// with h, to 0.8 or less between suggested levels.
const JUMP_PERSISTS: f64 = 0.9;
/// A skin depth under this many DOF spacings may lower the order. The diagnostics warn only of a
/// thinner one, as a loss can be roughly right well before it converges at the full order.
const MIN_SKIN_DEPTH: f64 = 2.0;

/// The two finest levels of a study that falls short.
pub struct Evidence<'a> {
    /// The problem as it was posed on the finer level.
    pub(super) problem: &'a Problem,
    pub(super) fine: &'a StoredLevel,
    pub(super) coarse: &'a StoredLevel,
    /// The finest error, or the last difference between levels.
    pub(super) error: f64,
    pub by_differences: bool,
    /// Whether the expected order is already that of a singular corner.
    pub(super) allows_for_corner: bool,
}

impl Evidence<'_> {
    pub(super) fn causes(&self, refine: Refine) -> Vec<String> {
        let method = solvers::of(&self.scene().method);
        let facts = self.facts();
        let mut suspects = Vec::new();
        let mut causes = Vec::new();
        match refine {
            Refine::Dt => {
                suspects.extend(
                    method
                        .time_scheme()
                        .into_iter()
                        .flat_map(|time_scheme| time_scheme.suspects_in_time()),
                );
                suspects.push(self.stiff_conductor());
                suspects.push(user_defined::loss_in_conductors(self.scene()));
            }
            Refine::Adapt => {}
            Refine::Degree => {
                causes = singularities(self.coarse, self.fine);
                suspects.extend(self.of_a_high_degree(causes.is_empty()));
                if solvers::is_frequency_domain(self.scene()) {
                    suspects.extend(method.suspects(&facts));
                }
                suspects.extend(self.of_the_mesh(&facts));
                suspects.extend(self.of_the_problem());
            }
            Refine::H => {
                causes = if self.allows_for_corner {
                    vec!["Most of the error is in the few cells at that corner, so it jumps about with their shapes.".into()]
                } else {
                    singularities(self.coarse, self.fine)
                };
                suspects.extend(self.of_the_step(&*method));
                suspects.extend(method.suspects(&facts));
                suspects.extend(self.of_the_mesh(&facts));
                suspects.extend(self.of_the_problem());
            }
        }
        let is_cause = |suspect: &Suspect| {
            suspect.applies
                && suspect.trial.clone().is_none_or(|edit| self.has_significant_effect([edit]))
        };
        causes.extend(suspects.into_iter().filter(is_cause).map(|suspect| suspect.text.to_owned()));
        causes
    }

    fn facts(&self) -> StudyFacts<'_> {
        let domain = &self.fine.domain;
        StudyFacts {
            scene: self.scene(),
            mesh_kind: domain.mesh_kind,
            by_differences: self.by_differences,
            relative_error: self.error / self.fine.norm(),
            has_pml: domain.pml.is_some(),
            has_met_interface: self.has_met_interface(),
            has_staircased_interface: staircased_boundaries(domain).interfaces,
            has_thin_skin: self.has_thin_skin(),
        }
    }

    fn scene(&self) -> &Scene {
        &self.coarse.scene
    }

    /// Reruns a level with some edits, and returns how far its field moves as a fraction of the
    /// error.
    fn moved_by(&self, level: &StoredLevel, edits: impl IntoIterator<Item = Edit>) -> f64 {
        let trial =
            level.scene.edited(edits).and_then(|scene| set_up(&scene, level.domain.clone()));
        let Ok(mut trial) = trial else { return 0.0 };
        trial.run(&mut |_| {});
        let moved = trial
            .blow_up()
            .is_none()
            .then(|| difference(level, &StoredLevel::of(&mut trial)))
            .flatten();
        moved.unwrap_or(f64::INFINITY) / self.error
    }

    /// Whether some edits move the coarser level's field by enough to show that they remove a cause
    /// of the error.
    fn has_significant_effect(&self, edits: impl IntoIterator<Item = Edit>) -> bool {
        self.moved_by(self.coarse, edits) > MIN_TRIAL_EFFECT
    }

    /// Whether there is any field to speak of where the material changes.
    fn has_met_interface(&self) -> bool {
        let domain = &self.fine.domain;
        self.fine.has_field_in(|cell| {
            domain.cells.neighbours(cell).any(|other| domain.is_interface(cell, other))
        })
    }

    fn has_thin_skin(&self) -> bool {
        let Some(signal) = self.problem.signal else { return false };
        let domain = &self.fine.domain;
        (0..domain.cells.count()).any(|cell| {
            domain.skin_depth(cell, signal.omega()) < MIN_SKIN_DEPTH * domain.dof_spacing(cell)
        })
    }

    fn stiff_conductor(&self) -> Suspect {
        Suspect::new(
            self.coarse.domain.materials.iter().any(|m| m.sigma * self.coarse.dt > m.epsilon),
            "A conductor relaxes faster than a step. It is taken implicitly, which is stable, but the full order shows only once the step is under the relaxation time ε / σ.",
        )
    }

    fn of_the_step(&self, method: &dyn Method) -> Vec<Suspect> {
        let Some(time_scheme) = method.time_scheme() else { return Vec::new() };
        let is_fixed = self.scene().method.dt.is_some();
        let is_first_order = time_scheme.order_in_time() == 1.0 && method.order_in_space() > 1.0;
        let step_tells = || self.has_significant_effect([edit!(method.dt = self.coarse.dt / 2.0)]);
        let [coarse_end, fine_end] =
            [self.coarse, self.fine].map(|level| step_count(&level.scene, &level.domain).0);
        vec![
            Suspect::new(
                self.by_differences && (coarse_end / fine_end - 1.0).abs() > 1e-9,
                "At Courant number 1 each level ends at its own nearest whole step, so the levels are compared at different times. Make the end time a whole number of every level's steps, or lower the Courant number.",
            ),
            Suspect::new(
                is_first_order && !is_fixed && step_tells(),
                "The time stepper is of first order, and the time step shrinks only in proportion to h.",
            ),
            Suspect::new(
                is_fixed && !self.by_differences && step_tells(),
                "The time step is fixed, so its error stays as h shrinks.",
            ),
        ]
    }

    /// The errors that remain as the degree rises on one mesh.
    fn of_a_high_degree(&self, is_bounded: bool) -> Vec<Suspect> {
        let StoredLevel { scene, domain, .. } = self.fine;
        let has_corners = domain.polynomials.is_some() && !corners(scene, domain).is_empty();
        let step_tells = solvers::is_time_domain(scene)
            && self.moved_by(self.fine, [edit!(method.dt = self.fine.dt / 2.0)]) > MIN_TRIAL_EFFECT;
        vec![
            Suspect::new(
                domain.has_chords,
                "Straight cells miss a curve by the same amount at any degree.",
            ),
            Suspect::new(
                step_tells,
                "The error in time is now the larger, and it shrinks only with the step.",
            ),
            Suspect::new(
                has_corners && is_bounded && !domain.has_chords && !step_tells,
                "The field may not be smooth at a corner, and then its error falls only as a power of the degree.",
            ),
        ]
    }

    fn of_the_mesh(&self, facts: &StudyFacts) -> Vec<Suspect> {
        let stepped = staircased_boundaries(&self.fine.domain);
        let has_met_interface = facts.has_met_interface;
        vec![
            Suspect::new(
                stepped.walls,
                "A staircase misplaces a curved or slanted wall by a share of h, which is a first-order error.",
            ),
            Suspect::new(
                stepped.interfaces && has_met_interface,
                "The mesh does not follow a curved or slanted interface, and misplaces it by a share of h, which is a first-order error.",
            ),
            Suspect::new(
                has_met_interface && facts.has_thin_skin,
                "A conductor's skin is no thicker than a cell or two, so the field in it is not resolved.",
            ),
        ]
    }

    fn of_the_problem(&self) -> Vec<Suspect> {
        let problem = self.problem;
        let StoredLevel { scene, domain, .. } = self.fine;
        let end_time = scene.end_time.unwrap_or(domain.size());
        let is_steady = !self.by_differences
            && problem.exact.as_ref().is_some_and(|exact| exact.steady_from.is_some());
        // Running on for whole periods leaves the steady state as it is.
        let left_of_start = problem
            .signal
            .filter(|_| is_steady && solvers::is_time_domain(scene))
            .map_or(0.0, |signal| {
                let periods = (end_time / signal.wavelength).ceil();
                self.moved_by(
                    self.coarse,
                    [edit!(end_time = end_time + periods * signal.wavelength)],
                )
            });
        // An absorbing wall is exact for the wave that it lets in, and for no other.
        let is_all_incident = problem.incident.is_some() && problem.cylinder.is_none();
        let absorbs = !is_all_incident
            && domain.walls.iter().any(|wall| wall.kind == BoundaryCondition::Absorbing);
        let [coarse_jump, fine_jump] =
            [self.coarse, self.fine].map(|stored| self.start_jump(stored));
        vec![
            Suspect::new(
                left_of_start > TRANSIENT_IS_A_CAUSE,
                "The exact solution is the steady state, and what is left of the start does not shrink with h. Run for longer.",
            ),
            Suspect::new(
                is_steady && absorbs && left_of_start < TRANSIENT_IS_THE_CAUSE,
                "Absorbing walls reflect waves that meet them at a slant, on any mesh and however long the run.",
            ),
            Suspect::new(
                fine_jump > MIN_JUMP
                    && fine_jump > JUMP_PERSISTS * coarse_jump
                    && domain.h < self.coarse.domain.h,
                "The starting field has a jump, or does not meet the walls' conditions, and no scheme keeps its order across that.",
            ),
        ]
    }

    /// The largest step in the starting field from a cell to the next of its material, or to a wall
    /// that forbids it, as a share of its peak. It shrinks with the mesh unless the field jumps.
    fn start_jump(&self, stored: &StoredLevel) -> f64 {
        let domain = &stored.domain;
        let cells = &stored.domain.cells;
        let initial = &self.problem.initial;
        if !solvers::is_time_domain(&stored.scene)
            || stored.scene.mode.is_some() && stored.scene.initial.is_none()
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
        let mut peak = 0f64;
        let mut jump = 0f64;
        for (first, forbidding) in [(0, BoundaryCondition::Pec), (3, BoundaryCondition::Pmc)] {
            let field = vectors(first, &cells.centres());
            for cell in 0..cells.count() {
                peak = peak.max(field[cell].norm());
                let alike =
                    cells.neighbours(cell).filter(|&other| !domain.is_interface(other, cell));
                jump = alike.map(|other| (field[other] - field[cell]).norm()).fold(jump, f64::max);
            }
            for (wall, value) in domain
                .walls
                .iter()
                .zip(vectors(first, &on_walls))
                .filter(|(wall, _)| wall.kind == forbidding && !wall.is_pml_backing)
            {
                jump = jump.max(value.cross(&cells.area_vector(wall.facet).normalize()).norm());
            }
        }
        jump / peak
    }
}
