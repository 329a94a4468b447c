//! One time step as a diagram: E and H at their time levels, and the arrows of each stage.

use curlscope_stepping::{Stepper, Stepping, Tableau};
use schemars::JsonSchema;
use serde::Serialize;

use super::notation::{fraction, level, times};

/// The rows of a time line, from the top.
const FIELDS: [&str; 2] = ["E", "H"];

/// A field at one time.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct TimeLevel {
    /// 0 for E, and 1 for H.
    pub row: usize,
    /// The time, in steps from level n.
    pub at: f64,
    pub label: String,
    /// The stage that makes this value, from 0. Null for one that the step starts with.
    pub stage: Option<usize>,
    /// Whether the value is only a stage's, and is then thrown away.
    pub is_intermediate: bool,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct TimeArrow {
    /// Indices of levels. An arrow from a level to itself is an implicit term.
    pub from: usize,
    pub to: usize,
    pub stage: usize,
    /// The weight of the term. It is empty for the value that the stage adds to.
    pub label: String,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct TimeStage {
    pub name: String,
    pub formula: String,
}

#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct TimeLine {
    pub levels: Vec<TimeLevel>,
    pub arrows: Vec<TimeArrow>,
    pub stages: Vec<TimeStage>,
}

/// Joins terms with plus and minus signs.
fn joined(terms: impl IntoIterator<Item = String>) -> String {
    terms.into_iter().collect::<Vec<_>>().join(" + ").replace("+ −", "− ")
}

impl TimeLine {
    /// Begins a stage. The levels and arrows that follow are its own.
    pub fn stage(&mut self, name: impl Into<String>, formula: impl Into<String>) {
        self.stages.push(TimeStage { name: name.into(), formula: formula.into() });
    }

    /// Adds a level of the field `symbol`, and returns its index.
    pub fn level(&mut self, row: usize, symbol: &str, at: f64) -> usize {
        let label = format!("{symbol}^{{{}}}", level(at));
        let stage = self.stages.len().checked_sub(1);
        self.levels.push(TimeLevel { row, at, label, stage, is_intermediate: false });
        self.levels.len() - 1
    }

    pub fn arrow(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.arrows.push(TimeArrow { from, to, stage: self.stages.len() - 1, label: label.into() });
    }

    /// Adds the arrow of a rate that is evaluated at `from`, unless its weight is zero.
    pub fn rate(&mut self, from: usize, to: usize, weight: f64) {
        if weight != 0.0 {
            self.arrow(from, to, times(weight, "Δt"));
        }
    }

    /// The step of an explicit stepper. Leapfrog holds the row `staggered` at half steps.
    pub fn explicit(stepping: &Stepping, staggered: usize) -> Self {
        match &stepping.tableau {
            Some(tableau) => Self::runge_kutta(stepping.stepper, tableau),
            None => Self::leapfrog(staggered),
        }
    }

    fn leapfrog(staggered: usize) -> Self {
        let mut line = Self::default();
        let rows = [staggered, 1 - staggered];
        let starts = [-0.5, 0.0];
        let before = [0, 1].map(|k| line.level(rows[k], FIELDS[rows[k]], starts[k]));
        let mut latest = before[1];
        for k in 0..2 {
            let [own, other] = [rows[k], rows[1 - k]].map(|row| FIELDS[row]);
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|steps| level(starts[k] + steps));
            let curl = if own == "E" { "+ (Δt/ε)" } else { "− (Δt/μ)" };
            line.stage(
                format!("Update {own}"),
                format!("{own}^{{{to}}} = {own}^{{{from}}} {curl} [curl] {other}^{{{middle}}}"),
            );
            let after = line.level(rows[k], own, starts[k] + 1.0);
            line.arrow(before[k], after, "");
            line.rate(latest, after, 1.0);
            latest = after;
        }
        line
    }

    fn runge_kutta(stepper: Stepper, tableau: &Tableau) -> Self {
        let mut line = Self::default();
        let mut states = vec![[0, 1].map(|row| line.level(row, FIELDS[row], 0.0))];
        for (stage, name) in stage_names(stepper, tableau.stages).into_iter().enumerate() {
            let is_last = stage + 1 == tableau.stages;
            let weights = &(if is_last { &tableau.b } else { &tableau.a[stage + 1] })[..=stage];
            let state = |k: usize| if k == 0 { "n".into() } else { format!("({})", k + 1) };
            let made = if is_last { level(1.0) } else { state(stage + 1) };
            let used = weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
            let terms = used.map(|(k, &weight)| times(weight, &format!("Δt k_{{{}}}", k + 1)));
            let sum = joined(["q^{n}".into()].into_iter().chain(terms));
            let rate = format!("k_{{{}}} = L q^{{{}}}", stage + 1, state(stage));
            line.stage(name, format!("{rate},   q^{{{made}}} = {sum}"));

            let at = if is_last { 1.0 } else { weights.iter().sum() };
            let targets = [0, 1].map(|row| line.level(row, FIELDS[row], at));
            for (row, &target) in targets.iter().enumerate() {
                line.levels[target].label = format!("{}^{{{made}}}", FIELDS[row]);
                line.levels[target].is_intermediate = !is_last;
                line.arrow(states[0][row], target, "");
                for (source, &weight) in states.iter().zip(weights) {
                    line.rate(source[1 - row], target, weight);
                }
            }
            states.push(targets);
        }
        line
    }

    /// Newmark's step for the field in the row `scalar`, and the trapezoidal rule for the other.
    pub fn newmark(beta: f64, scalar: usize) -> Self {
        let mut line = Self::default();
        let [own, other] = [FIELDS[scalar], FIELDS[1 - scalar]];
        let known = [-1.0, 0.0].map(|at| line.level(scalar, own, at));
        let other_before = line.level(1 - scalar, other, 0.0);

        let weights = [beta, 1.0 - 2.0 * beta, beta];
        let levels = [-1.0, 0.0, 1.0].map(|at| format!("{own}^{{{}}}", level(at)));
        let weighted = weights.iter().zip(&levels).rev().filter(|(weight, _)| **weight != 0.0);
        let mean = joined(weighted.map(|(&weight, level)| times(weight, level)));
        let [oldest, now, next] = &levels;
        line.stage(
            "Three levels",
            format!("T ({next} − 2{now} + {oldest}) = −Δt^{{2}} G ({mean})"),
        );
        let new = line.level(scalar, own, 1.0);
        line.arrow(known[0], new, format!("β = {}", fraction(beta)));
        line.arrow(known[1], new, format!("1 − 2β = {}", fraction(weights[1])));
        if beta != 0.0 {
            line.arrow(new, new, format!("β = {}", fraction(beta)));
        }

        let curl = if other == "E" { "+ (Δt/ε)" } else { "− (Δt/μ)" };
        line.stage(
            format!("{other} follows"),
            format!("{other}^{{n+1}} = {other}^{{n}} {curl} [curl] (½ {now} + ½ {next})"),
        );
        let other_after = line.level(1 - scalar, other, 1.0);
        line.arrow(other_before, other_after, "");
        line.rate(known[1], other_after, 0.5);
        line.rate(new, other_after, 0.5);
        line
    }
}

/// What the stages of a Runge-Kutta step are called.
pub(crate) fn stage_names(stepper: Stepper, stages: usize) -> Vec<String> {
    match stepper {
        Stepper::LaxWendroff => vec!["Predictor".into(), "Corrector".into()],
        _ => (1..=stages).map(|stage| format!("Stage {stage}")).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels of the arrows of rates into E, with the time that each starts from.
    fn rates_into_e(line: &TimeLine, stage: usize) -> Vec<(f64, &str)> {
        let arrows = line.arrows.iter().filter(|arrow| {
            arrow.stage == stage && line.levels[arrow.to].row == 0 && !arrow.label.is_empty()
        });
        arrows.map(|arrow| (line.levels[arrow.from].at, arrow.label.as_str())).collect()
    }

    #[test]
    fn the_arrows_of_rk4_have_simpsons_weights() {
        let line = TimeLine::explicit(&Stepper::Rk4.into(), 1);
        assert_eq!(rates_into_e(&line, 0), [(0.0, "½ Δt")]);
        assert_eq!(rates_into_e(&line, 2), [(0.5, "Δt")]);
        let last = [(0.0, "⅙ Δt"), (0.5, "⅓ Δt"), (0.5, "⅓ Δt"), (1.0, "⅙ Δt")];
        assert_eq!(rates_into_e(&line, 3), last);
    }

    #[test]
    fn leapfrog_takes_each_rate_at_the_middle_of_its_step() {
        let line = TimeLine::explicit(&Stepper::Leapfrog.into(), 1);
        assert_eq!(rates_into_e(&line, 1), [(0.5, "Δt")]);
        assert_eq!(line.stages[0].formula, "H^{n+½} = H^{n−½} − (Δt/μ) [curl] E^{n}");
    }

    #[test]
    fn newmarks_weights_are_on_three_levels() {
        let weights = [(-1.0, "β = ¼"), (0.0, "1 − 2β = ½"), (1.0, "β = ¼")];
        assert_eq!(rates_into_e(&TimeLine::newmark(0.25, 0), 0), weights);
    }
}
