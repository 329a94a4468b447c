//! What a study's levels show, and what is said of them.

use curlscope_model::Note;
use curlscope_model::requirements::Equation;
use curlscope_scene::{Dimension, brief};
use curlscope_solvers as solvers;
use schemars::JsonSchema;
use serde::Serialize;

use super::fit::Fit;
use super::{Level, Refine, Study, UNSTABLE};

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Findings {
    pub levels: Vec<Level>,
    /// The observed order: the least-squares slope of log error against log size. A study of the
    /// degree has none.
    pub order: Option<f64>,
    pub expected_order: Option<f64>,
    /// In a study of the degree, the factor by which each degree divides the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<f64>,
    /// While adapting, the slope of the log of the error estimate against the log of the unknowns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slope: Option<f64>,
    /// The value extrapolated to zero mesh size, if the levels converge steadily.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extrapolated: Option<f64>,
    /// The half-width of the error bar on `extrapolated`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uncertainty: Option<f64>,
    /// How the errors were measured, what holds the order down, and the levels' own notes.
    pub notes: Vec<String>,
    /// The `notes` as values, which say whether each is a warning.
    #[serde(skip)]
    pub remarks: Vec<Note>,
}

impl Study {
    /// The findings of a study of the error.
    pub fn findings(&self) -> Findings {
        if self.refine == Refine::Adapt {
            return self.findings_of_rounds();
        }
        let fit = Fit::new(&self.levels, self.refine, self.has_own_levels);
        let is_of_degree = self.refine == Refine::Degree;
        let mut notes: Vec<String> = Vec::new();
        if fit.by_differences {
            notes.push(match (self.refine, solvers::equation(&self.scene)) {
                (Refine::Dt, _) => "Each point is the difference from the next time step on the same mesh, so the error in space cancels.",
                (Refine::Degree, _) => "No exact solution is known, so each point is the difference from the next degree.",
                (_, Equation::Resonances) => "No exact value is known, so each point is the difference from the next finer mesh.",
                _ if self.scene.has_wires() => "No exact solution is known, so each point is the difference of the current from that on the next finer segments.",
                (_, Equation::Potential) if self.scene.dimension() == Some(Dimension::Three) => "No exact solution is known, so each point is the difference of the stored energy from that on the next finer panels.",
                _ if solvers::capabilities_of(&self.scene).moments => "No exact solution is known, so each point is the difference of the near field from that of the next finer segments.",
                _ if self.levels.iter().all(|level| level.is_high_order) => "No exact solution is known, so each point is the difference from the next finer mesh, taken between the whole polynomials.",
                _ => "No exact solution is known, so each point is the difference from the next finer mesh, interpolated to second order.",
            }.into());
        }
        if self.is_unstable_throughout() {
            return self
                .bare_findings(self.levels.clone(), &[format!("No order is given: {UNSTABLE}.")]);
        } else if self.levels.iter().any(|level| level.facts.has_grown) {
            notes.push("Levels that blew up, or whose energy grew, are left out.".into());
        }
        notes.extend(fit.on_round_off());
        notes.extend(fit.on_blind_levels());
        notes.extend(fit.on_coarse_levels());
        notes.extend(self.expected.reason.clone());
        notes.extend(if !self.expected.converges() {
            Vec::new()
        } else if is_of_degree {
            fit.verdict_on_degrees(&self.causes)
        } else {
            fit.verdict(&self.expected, self.refine, &self.causes)
        });

        Findings {
            order: fit.order().filter(|_| !is_of_degree),
            expected_order: (!is_of_degree && self.expected.converges())
                .then_some(self.expected.order),
            factor: fit.factor().filter(|_| is_of_degree),
            ..self.bare_findings(fit.levels_with_orders(), &notes)
        }
    }

    /// Findings with no orders yet, whose notes are `own_notes` and then those that any study of
    /// this scene has.
    pub(super) fn bare_findings(&self, levels: Vec<Level>, own_notes: &[String]) -> Findings {
        let mut remarks = self.with_common_notes(own_notes);
        remarks.retain(|note| {
            self.levels.iter().all(|level| level.facts.aside.as_ref() != Some(&note.text))
        });
        Findings {
            levels,
            order: None,
            expected_order: None,
            factor: None,
            slope: None,
            extrapolated: None,
            uncertainty: None,
            notes: remarks.iter().map(Note::to_string).collect(),
            remarks,
        }
    }

    pub(super) fn with_common_notes(&self, own_notes: &[String]) -> Vec<Note> {
        let mut notes: Vec<_> = own_notes.iter().map(Note::new).collect();
        if self.adapts && self.refine != Refine::Adapt {
            notes.push(Note::new("The scene adapts its mesh, but this study does not."));
        }
        notes.extend(self.unrefined_corner.iter().map(Note::new));
        notes.extend(self.level_notes());
        notes
    }

    /// Each of the levels' own notes once, from the finest level that has it.
    fn level_notes(&self) -> Vec<Note> {
        // The early rounds are only a way to the last.
        if self.refine == Refine::Adapt {
            return self.levels.last().map_or(Vec::new(), |last| last.report.remarks.clone());
        }
        let gist =
            |note: &Note| note.to_string().replace(|c: char| !c.is_alphabetic() || c == 'e', "");
        let mut notes: Vec<(String, Note)> = Vec::new();
        for level in self.levels.iter().rev() {
            for note in &level.report.remarks {
                if notes.iter().any(|(known, _)| *known == gist(note)) {
                    continue;
                }
                let is_everywhere = self.levels.iter().all(|other| {
                    other.report.remarks.iter().any(|remark| remark.text == note.text)
                });
                let size = match self.refine {
                    Refine::H | Refine::Adapt => format!("h = {}", brief(level.h)),
                    Refine::Dt => format!("Δt = {}", brief(level.size)),
                    Refine::Degree => format!("degree {}", level.size),
                };
                let text = if is_everywhere {
                    note.text.clone()
                } else {
                    format!("At {size}: {}", note.text)
                };
                // The coarser levels are meant to be coarse, and a fix would be for one level alone.
                let warning = note.warning
                    && self.levels.last().is_some_and(|finest| std::ptr::eq(finest, level));
                notes.push((
                    gist(note),
                    Note { text, warning, key: note.key.clone(), fixes: Vec::new() },
                ));
            }
        }
        notes.into_iter().map(|(_, note)| note).collect()
    }
}
