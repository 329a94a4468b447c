//! Follows one quantity through a study's levels, and extrapolates it to zero mesh size.

use curlscope_diagnostics::has_staircased_sheets;
use curlscope_model::fidelity::{resolves_regions, staircased_boundaries};
use curlscope_model::requirements::Equation;
use curlscope_model::{Note, Reading};
use curlscope_physics::Signal;
use curlscope_scene::{MeshKind, Result, Source, brief, rounded};
use curlscope_solvers as solvers;
use curlscope_solvers::degree_of;
use schemars::JsonSchema;
use serde::Serialize;

use super::expected::Expected;
use super::richardson::{self, Extrapolation, NoLimit, Sample, Theory};
use super::{Findings, Level, Measure, Refine, Study, UNSTABLE};

/// Two levels' values differ only by round-off if they agree to this fraction: about 10⁴ machine
/// epsilons, which allows for sums over a large mesh.
const SAME_VALUE: f64 = 2e-12;
/// Adapting takes small, uneven steps, so its rounds are sampled this many times apart in mean cell
/// size. That is about √2, or twice the unknowns.
const ROUNDS_APART: f64 = 1.4;
/// A reflection's error bar allows for its present drift to go on for this many periods. This is a
/// margin, not a bound.
const PERIODS_TO_SETTLE: f64 = 10.0;
/// No error bar is narrower than this fraction of its value: a margin of five over the round-off
/// between levels.
const MIN_ERROR_BAR: f64 = 5.0 * SAME_VALUE;

/// A PML that is under this share of a wavelength thick has an error of its own that matters.
const THIN_PML: f64 = 0.2;
/// An error bar that rests on the a posteriori estimate alone is this many times the estimated error.
const ESTIMATE_SAFETY_FACTOR: f64 = 2.0;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Tracked {
    pub of: Measure,
    /// The quantity's value on each level.
    pub values: Vec<Option<f64>>,
    /// The order observed from each level and the two before it. A study of the degree has none.
    pub orders: Vec<Option<f64>>,
    pub order: Option<f64>,
    pub expected_order: Option<f64>,
    pub limit: Reading<Extrapolation>,
    /// Notes on the study, which include the reason if there is no extrapolated value.
    pub notes: Vec<Note>,
}

impl NoLimit {
    fn reason(self) -> String {
        match self {
            Self::TooFew => "that takes three levels with a value, on different meshes".into(),
            Self::Swings => {
                "the value rises and falls from level to level, so it does not converge steadily"
                    .into()
            }
            Self::Slow => "the changes from level to level are not shrinking steadily".into(),
            Self::Drifts(from, to) => format!(
                "the convergence is not steady, as its order falls from {from:.2} to {to:.2}"
            ),
            Self::Unconfirmed(order) => format!(
                "an order of {order:.2} is not the expected one, and a fourth level must show that it is steady"
            ),
            Self::TooFast(order) => format!(
                "the convergence is not steady, as an order of {order:.1} is more than this scheme can have, and must come of errors that cancel"
            ),
        }
    }
}

/// The error in `value` by the finest level's own a posteriori estimate. A sharp singularity hides
/// from the changes between levels, but not from the estimate.
fn estimated_error(measure: Measure, finest: &Level, value: f64) -> Option<f64> {
    // The estimate is about one and a half times the error, and an energy is out by its square.
    let of_energy = finest.report.estimate?.powi(2) / 2.0;
    match measure {
        Measure::Capacitance
        | Measure::Energy
        | Measure::Impedance
        | Measure::EffectiveEpsilon
        | Measure::Inductance => Some(of_energy * value),
        Measure::Wavenumber => Some(of_energy * value / 2.0),
        // The estimate is of the field on show, and the matrix comes from others.
        Measure::Capacitances
        | Measure::MutualCapacitance
        | Measure::OddImpedance
        | Measure::EvenImpedance
        | Measure::DifferentialImpedance => None,
        Measure::Reflection
        | Measure::Transmission
        | Measure::InputResistance
        | Measure::InputReactance
        | Measure::Gain
        | Measure::Probe => None,
    }
}

impl Study {
    /// Tracks every quantity that this scene has.
    pub fn track_all(&self) -> Vec<Tracked> {
        Measure::offered(&self.scene).map(|measure| self.track(measure)).collect()
    }

    pub fn findings_of(&self, measure: Measure) -> Findings {
        let Tracked { values, orders, order, expected_order, limit, notes, .. } =
            self.track(measure);
        let mut levels = self.levels.clone();
        for (k, level) in levels.iter_mut().enumerate() {
            level.value = values[k];
            level.order = orders[k];
            level.difference = None;
        }
        let limit = limit.value();
        Findings {
            order,
            expected_order,
            extrapolated: limit.map(|limit| limit.value),
            uncertainty: limit.map(|limit| limit.uncertainty),
            notes: notes.iter().map(Note::to_string).collect(),
            remarks: notes,
            ..self.bare_findings(levels, &[])
        }
    }

    fn track(&self, measure: Measure) -> Tracked {
        let values: Vec<_> =
            self.levels.iter().map(|level| measure.read(&self.scene, &level.report)).collect();
        let has_order = self.refine != Refine::Degree;
        let order_at = |last: usize| {
            let samples = self.samples(&values[..=last]);
            let is_settled = self.settled(measure, &samples).is_some();
            richardson::order(*samples.last_chunk()?).filter(|_| has_order && !is_settled)
        };
        let orders: Vec<_> = (0..values.len()).map(order_at).collect();

        let expected = self.expected_of(measure);
        let mut notes = Vec::new();
        let limit = match self.limit(measure, &values, &expected, &mut notes) {
            Ok(value) => Reading::Ready { value },
            Err(reason) => Reading::withheld(format!("No extrapolated value is given: {reason}.")),
        };
        notes.extend(limit.reason().map(String::from));
        notes.extend(expected.reason.filter(|_| has_order));
        if self.refine == Refine::Dt {
            notes.push(
                "This value is extrapolated on one mesh, whose own error is not in the error bar."
                    .into(),
            );
        }
        Tracked {
            of: measure,
            order: orders.last().copied().flatten(),
            expected_order: (has_order && expected.order > 0.0).then_some(expected.order),
            notes: self.with_common_notes(&notes),
            values,
            orders,
            limit,
        }
    }

    /// The samples to extrapolate, from coarse to fine: the last level, and those that lead up to
    /// it without a gap or a repeat.
    fn samples(&self, values: &[Option<f64>]) -> Vec<Sample> {
        let apart = if self.refine == Refine::Adapt { ROUNDS_APART } else { 1.0 + 1e-9 };
        let size = |level: &Level| match self.refine {
            Refine::Degree => 1.0 / (level.size + 1.0),
            _ => level.size,
        };
        let mut samples: Vec<Sample> = Vec::new();
        for (level, value) in self.levels.iter().zip(values).rev() {
            let Some(value) = *value else { break };
            if samples.last().is_none_or(|finer| size(level) > apart * finer.size) {
                samples.push(Sample { size: size(level), value });
            }
        }
        samples.reverse();
        samples
    }

    fn expected_of(&self, measure: Measure) -> Expected {
        let Some(stored) = &self.stored else { return self.expected.clone() };
        if let Some(orders) =
            solvers::of(&stored.scene.method).orders_on_boundary(&stored.scene, &stored.domain)
        {
            return Expected::on_boundary(orders.reading, orders.reason);
        }
        let mut expected = Expected::on(&stored.scene, &stored.domain, self.refine);
        let degree = degree_of(&stored.scene).unwrap_or(1) as f64;
        let is_potential = solvers::equation(&stored.scene) == Equation::Potential;
        // A stored energy is out by the square of the field's error.
        // So is an S-parameter that the elements find at one frequency.
        let is_of_ports = matches!(measure, Measure::Reflection | Measure::Transmission);
        if (is_potential && measure != Measure::Probe)
            || (is_of_ports && solvers::is_frequency_domain(&stored.scene))
        {
            expected = Expected::new(2.0 * degree);
            expected.allow_for_chords(&stored.domain);
        }
        match self.refine {
            Refine::Adapt if stored.domain.has_chords => expected = Expected::new(2.0),
            Refine::Adapt | Refine::Dt => {}
            Refine::H | Refine::Degree => {
                if let Some(corner) = self.singular {
                    let order = 2.0 * corner.exponent;
                    expected.cap_order(order, format!(
                        "The field is singular at a corner or an edge, as at {}. On a uniform mesh that holds the order to {}, whatever the degree.",
                        stored.domain.describe_point(corner.at),
                        brief(rounded(order, 3))
                    ));
                }
            }
        }
        expected
    }

    /// Names any error that these levels do not show, so that the extrapolated value would not be
    /// the true one.
    fn lasting_error(&self) -> Option<&'static str> {
        let stored = self.stored.as_ref().filter(|_| self.refine != Refine::Dt)?;
        let (scene, domain) = (&stored.scene, &*stored.domain);
        if let Some(orders) = solvers::of(&scene.method).orders_on_boundary(scene, domain) {
            return orders.too_coarse;
        }
        let stepped = staircased_boundaries(domain);
        let keeps_chords = match self.refine {
            Refine::H => scene.mesh.is_file(),
            Refine::Adapt => domain.has_node_off_curve(),
            _ => true,
        };
        if solvers::is_time_domain(scene) && scene.method.dt.is_some() {
            Some("the time step is fixed, so its error stays")
        } else if domain.has_chords && keeps_chords {
            Some("straight cells miss a curve by the same amount on every level")
        } else if scene.mesh.is_file() && domain.has_curves() {
            Some(
                "the file's curved edges are polynomials, such as parabolas, that only approximate the true curve. They are the same on every level, so their error stays",
            )
        } else if stepped.walls || stepped.interfaces || has_staircased_sheets(scene, domain) {
            Some(
                "the mesh makes steps of a curved or slanted boundary, whose error jumps about from level to level",
            )
        } else if !resolves_regions(domain) {
            Some("the finest mesh has lost part of the problem")
        } else {
            None
        }
    }

    /// Whether a point source is still driven when a level ends.
    fn has_live_point_source(&self, level: &Level) -> bool {
        let points =
            self.scene.sources.iter().filter(|source| matches!(source, Source::Point { .. }));
        let is_live = |signal: Signal| {
            signal.is_continuous() || level.report.time.is_none_or(|end| end < signal.start_up())
        };
        solvers::has_waves(&self.scene) && points.filter_map(Source::signal).any(is_live)
    }

    /// Whether the last refinement made an already thin PML thinner, as it does while the PML is a fixed number of cells.
    fn has_thinned_pml(&self) -> bool {
        let Some([coarse, fine]) = self.levels.last_chunk() else { return false };
        let [before, after] = [coarse, fine].map(|level| level.facts.pml_thickness);
        let mut signals = self.scene.active_sources().filter_map(Source::signal);
        solvers::is_frequency_domain(&self.scene)
            && after < before
            && signals.any(|signal| after < THIN_PML * signal.wavelength)
    }

    /// The finest value with a bar from its a posteriori estimate, which needs no steady order.
    fn bound_by_estimate(
        &self,
        samples: &[Sample],
        estimate: Option<f64>,
    ) -> Option<Extrapolation> {
        let [_, _, coarse, fine] = *samples.last_chunk()?;
        let uncertainty =
            (ESTIMATE_SAFETY_FACTOR * estimate?).max((fine.value - coarse.value).abs());
        // With a charge, the estimate is not of the field that the capacitance comes from.
        (self.refine == Refine::H && self.scene.charge.is_none())
            .then_some(Extrapolation { value: fine.value, uncertainty })
    }

    /// The last sample, if the one before differs from it only by round-off.
    fn settled(&self, measure: Measure, samples: &[Sample]) -> Option<Extrapolation> {
        let [coarse, fine] = *samples.last_chunk()?;
        let last = self.levels.last()?;
        let scale = if measure == Measure::Probe { last.facts.peak } else { fine.value.abs() };
        let noise = SAME_VALUE * scale;
        ((fine.value - coarse.value).abs() <= noise)
            .then_some(Extrapolation { value: fine.value, uncertainty: MIN_ERROR_BAR * scale })
    }

    fn limit(
        &self,
        measure: Measure,
        values: &[Option<f64>],
        expected: &Expected,
        notes: &mut Vec<String>,
    ) -> Result<Extrapolation, String> {
        let (Some(last), Some(&Some(finest))) = (self.levels.last(), values.last()) else {
            return Err(format!("the finest level has no {} to read", measure.name()));
        };
        if !expected.converges() {
            return Err("the scheme is not both consistent and conservative, so its values need not lead to the true one".into());
        }
        if self.is_unstable_throughout() {
            return Err(UNSTABLE.into());
        }
        if measure == Measure::Energy
            && self.refine != Refine::Dt
            && self.has_live_point_source(last)
        {
            return Err(
                "the energy round a point source is infinite, so it grows with every level".into(),
            );
        }
        if let Some(reason) = self.lasting_error() {
            return Err(reason.into());
        }
        if matches!(measure, Measure::Probe | Measure::Energy)
            && self.refine == Refine::H
            && self.has_thinned_pml()
        {
            return Err("the PML grows thinner with the cells, so its own error stays. That takes finer levels".into());
        }
        let samples = self.samples(values);
        if let Some(limit) = self.settled(measure, &samples) {
            return Ok(limit);
        }
        if samples.len() < 3 && self.refine == Refine::Adapt {
            return Err(
                "the mesh has not yet grown enough to show a trend. That takes more unknowns"
                    .into(),
            );
        }
        // A port at one frequency reads the field along lines, whose error depends on the irregular cells that they cross.
        let is_sampled = measure == Measure::Probe
            || (matches!(measure, Measure::Reflection | Measure::Transmission)
                && solvers::is_frequency_domain(&self.scene)
                && !matches!(
                    solvers::kind_of(&self.scene),
                    MeshKind::Structured | MeshKind::Crisscross
                ));
        // An integral equation gives a probe's value as an integral, which no cell's shape disturbs.
        let is_noisy = is_sampled
            && self.refine != Refine::Dt
            && !solvers::capabilities_of(&self.scene).moments;
        if measure == Measure::Probe && self.refine == Refine::Adapt {
            return Err("adapting need not refine the mesh at the probe, so its value does not converge steadily".into());
        }
        if self.refine == Refine::Adapt
            && matches!(measure, Measure::Capacitances | Measure::MutualCapacitance)
        {
            return Err(
                "the mesh adapts to the field on show, and not to those that the matrix comes from"
                    .into(),
            );
        }
        // Raising the degree can gain more than any power, and so can closing in on a corner.
        let best = match self.refine {
            Refine::Degree | Refine::Adapt => f64::INFINITY,
            Refine::H | Refine::Dt => expected.at_best,
        };
        let estimate = estimated_error(measure, last, finest);
        let theory = Theory { expected: expected.order, best, is_noisy, estimate };
        let Extrapolation { value, uncertainty } =
            richardson::extrapolate(&samples, theory).or_else(|unsteady| {
                let reason = unsteady.reason();
                let bound = self.bound_by_estimate(&samples, estimate).ok_or(&reason)?;
                notes.push(format!("Nothing is extrapolated, as {reason}. The value is the finest level's, and the error bar comes from that level's own error estimate."));
                Ok::<_, String>(bound)
            })?;
        let unsettled = if matches!(measure, Measure::Reflection | Measure::Transmission) {
            PERIODS_TO_SETTLE * last.facts.drift
        } else {
            0.0
        };
        let from_pml = last.facts.pml_return
            * match measure {
                Measure::Probe => last.facts.peak,
                Measure::Energy => 2.0 * value,
                // A port tells the waves in its guide apart, however well the guide is matched.
                _ => 0.0,
            };
        let uncertainty = (uncertainty + from_pml)
            .max(unsettled)
            .max(last.facts.crossing)
            .max(MIN_ERROR_BAR * value.abs());
        let least = if matches!(
            measure,
            Measure::Probe
                | Measure::MutualCapacitance
                | Measure::InputResistance
                | Measure::InputReactance
                | Measure::Gain
        ) {
            f64::MIN
        } else {
            0.0
        };
        Ok(Extrapolation { value: value.max(least), uncertainty })
    }
}
