//! The stages of an explicit step, as the boards of finite volumes and discontinuous Galerkin show them.

use curlscope_physics::Component;
use curlscope_stepping::Stepping;

use crate::inspect::title;
use crate::working::notation::{level, symbol, times};
use crate::working::{Board, Selection, Sum, SumStyle, Term, stage_names};

/// The field's components and their rates at one cell or node, in one stage of a time step.
pub struct StageValues {
    /// The multiple of the rate that the stepper adds.
    pub factor: f64,
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
}

/// A step that has been tried, as one cell or node sees it.
pub struct TrialStep<'a> {
    pub stepping: &'a Stepping,
    pub dt: f64,
    pub components: &'a [Component],
    pub stages: Vec<StageValues>,
    pub after: Vec<f64>,
}

/// Whether leapfrog holds a component at half steps: the in-plane ones in 1D and 2D, and H in 3D.
fn is_staggered(components: &[Component], component: usize) -> bool {
    if components.len() <= 3 {
        component + 1 < components.len()
    } else {
        !components[component].is_electric()
    }
}

/// The names of a stepper's stages.
pub fn names(stepping: &Stepping, components: &[Component]) -> Vec<String> {
    if let Some(tableau) = &stepping.tableau {
        return stage_names(stepping.stepper, tableau.stages);
    }
    let field = |staggered: bool| {
        let first = (0..components.len()).find(|&k| is_staggered(components, k) == staggered);
        if components[first.unwrap_or(0)].is_electric() { "E" } else { "H" }
    };
    [true, false].map(|staggered| format!("Update {}", field(staggered))).into()
}

impl TrialStep<'_> {
    /// An empty board whose views are the components that the chosen stage changes, the scalar field
    /// first. Returns the index of the chosen component too.
    pub fn board(&self, wanted: Selection, sides: Vec<String>) -> (Board, usize) {
        let stage = wanted.stage.min(self.stages.len() - 1);
        let mut changed: Vec<_> = (0..self.components.len()).collect();
        if changed.len() <= 3 {
            changed.rotate_right(1);
        }
        if self.stepping.tableau.is_none() {
            changed.retain(|&k| is_staggered(self.components, k) == (stage == 0));
        }
        let views = changed.iter().map(|&k| title(self.components[k])).collect();
        let board = Board::choosing(wanted, names(self.stepping, self.components), views, sides);
        let component = changed[board.selection.view];
        (board, component)
    }

    /// The symbol of a stage's rate.
    pub fn rate_symbol(&self, stage: usize) -> String {
        if self.stepping.tableau.is_some() { format!("k_{{{}}}", stage + 1) } else { "k".into() }
    }

    /// The sum by which a stage's rate, and those before it, give a component's next value.
    pub fn advance(&self, stage: usize, component: usize) -> Sum {
        let name = symbol(self.components[component]);
        let at = |time: &str| format!("{name}^{{{time}}}");
        let rate = |k: usize, weight: f64| {
            let written = times(weight, &format!("Δt {}", self.rate_symbol(k)));
            Term::new(written, [weight * self.dt, self.stages[k].rates[component]])
        };
        let before = self.stages[0].values[component];
        let (from, to, total, rates): (_, _, _, Vec<_>) = match &self.stepping.tableau {
            Some(tableau) => {
                let next = self.stages.get(stage + 1);
                let weights = if next.is_some() { &tableau.a[stage + 1] } else { &tableau.b };
                let used = (0..=stage).filter(|&k| weights[k] != 0.0);
                (
                    level(0.0),
                    next.map_or(level(1.0), |_| format!("({})", stage + 2)),
                    next.map_or(&self.after, |next| &next.values)[component],
                    used.map(|k| rate(k, weights[k])).collect(),
                )
            }
            // Leapfrog's first step takes its staggered field on by only half a step.
            None => {
                let steps = self.stages[stage].factor / self.dt;
                let end = if stage == 0 { 0.5 } else { 1.0 };
                (level(end - steps), level(end), self.after[component], vec![rate(stage, steps)])
            }
        };
        let sum =
            Sum::new(SumStyle::Row, at(&to), "", total).with([Term::new(at(&from), [before])]);
        // In a conductor the stepper integrates the loss exactly, which the tableau alone does not.
        sum.with(rates).with_remainder("exact decay", 0.0)
    }
}
