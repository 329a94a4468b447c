//! Exercises that mark themselves. One asks for a number, or sets goals for a scene to meet.
//!
//! The format is public, as a lesson's step holds it under `exercise`.

mod goal;
mod number;
mod problem;
mod quantities;

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{Expression, LabError, Parameters, Result, Scene, WrittenScene, refuse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::goal::Goal;
pub use self::goal::GoalResult;
pub use self::number::read as read_number;
use self::number::{Target, Tolerance};
use crate::report::{Status, run_to_end};

const MAX_GOALS: usize = 8;

/// An exercise as its author wrote it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    value: Option<Expression>,
    unit: Option<String>,
    tolerance: Option<Tolerance>,
    goals: Option<Vec<Value>>,
    may_change: Option<Vec<String>>,
    hint: Option<String>,
}

enum Task {
    Number {
        target: Target,
        unit: String,
    },
    /// `may_change` holds the dotted paths at which a student's scene may differ from the one posed.
    Goals {
        goals: Vec<Goal>,
        may_change: Vec<String>,
    },
}

pub struct Exercise {
    task: Task,
    hint: Option<String>,
}

/// What a student is told of an exercise. It does not hold the answer.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Statement {
    /// Null if the exercise sets goals.
    pub number: Option<WantedNumber>,
    /// Each goal in words.
    pub goals: Vec<String>,
    pub hint: Option<String>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct WantedNumber {
    pub unit: String,
    /// The tolerance in words, such as "1%".
    pub tolerance: String,
}

/// What a student hands in: a number as they typed it, or the scene on their screen.
pub enum Attempt<'a> {
    Number(&'a str),
    /// `pane` is the index of the pane to mark. If the posed scene has fewer, its first stands for it.
    Scene {
        posed: &'a WrittenScene,
        own: &'a WrittenScene,
        pane: usize,
    },
}

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Marking {
    pub is_right: bool,
    /// Why the attempt is wrong, where the goals do not show that.
    pub remark: Option<String>,
    /// The result for each goal. Empty if the scene was not run.
    pub goals: Vec<GoalResult>,
}

impl Marking {
    fn wrong(remark: String) -> Self {
        Self { remark: Some(remark), ..Self::default() }
    }
}

impl Exercise {
    /// Reads and checks a step's `exercise`.
    pub fn from_value(json: Value) -> Result<Self> {
        let Written { value, unit, tolerance, goals, may_change, hint } =
            serde_json::from_value(json).map_err(|error| LabError::new("exercise", error))?;
        let task = match (value, goals) {
            (Some(_), None) if may_change.is_some() => {
                return refuse("exercise.may_change", "this key goes with `goals`");
            }
            (None, Some(_)) if unit.is_some() || tolerance.is_some() => {
                return refuse("exercise", "`unit` and `tolerance` go with `value`");
            }
            (Some(value), None) => Task::Number {
                target: Target::new("exercise", &value, tolerance)?,
                unit: unit.unwrap_or_default(),
            },
            (None, Some(goals)) if (1..=MAX_GOALS).contains(&goals.len()) => Task::Goals {
                goals: (goals.into_iter().enumerate())
                    .map(|(k, goal)| Goal::from_value(&format!("exercise.goals.{k}"), goal))
                    .collect::<Result<_>>()?,
                may_change: problem::changeable(may_change)?,
            },
            (None, Some(_)) => {
                return refuse("exercise.goals", format!("expected from 1 to {MAX_GOALS} goals"));
            }
            _ => return refuse("exercise", "expected either a `value` or `goals`"),
        };
        Ok(Self { task, hint })
    }

    pub fn statement(&self) -> Statement {
        let (number, goals) = match &self.task {
            Task::Number { target, unit } => {
                let tolerance = target.tolerance_in_words(unit);
                (Some(WantedNumber { unit: unit.clone(), tolerance }), Vec::new())
            }
            Task::Goals { goals, .. } => (None, goals.iter().map(Goal::in_words).collect()),
        };
        Statement { number, goals, hint: self.hint.clone() }
    }

    /// Marks an attempt. A scene is run afresh to its end, and `on_step` is told the time steps done
    /// and due. An answer that is no number, or a scene that cannot be run, is an error.
    pub fn mark(&self, attempt: Attempt, on_step: &mut dyn FnMut(u64, u64)) -> Result<Marking> {
        match (&self.task, attempt) {
            (Task::Number { target, unit }, Attempt::Number(text)) => {
                Ok(match target.fault_of(number::read(text, unit)?, unit) {
                    Some(fault) => Marking::wrong(fault),
                    None => Marking { is_right: true, ..Marking::default() },
                })
            }
            (Task::Goals { goals, may_change }, Attempt::Scene { posed, own, pane }) => {
                let allowed = problem::with_free_parameters(posed, own, may_change)?;
                let parameters = allowed.parameters()?;
                let posed = allowed.resolve()?.pane(pane);
                let scene = problem::measured_as_posed(
                    &posed,
                    &own.clone().resolve()?.pane(pane),
                    may_change,
                );
                match problem::forbidden_change(&posed, &scene, may_change) {
                    Some(path) => {
                        let cause = problem::moved_parameter(&parameters, &own.parameters()?)
                            .unwrap_or(path);
                        Ok(Marking::wrong(format!(
                            "This is no longer the problem that was set, as `{cause}` has changed."
                        )))
                    }
                    None => mark_goals(goals, &scene, &parameters, on_step),
                }
            }
            (Task::Number { .. }, _) => refuse("", "this exercise asks for a number"),
            (Task::Goals { .. }, _) => refuse("", "this exercise asks for a scene"),
        }
    }
}

fn mark_goals(
    goals: &[Goal],
    scene: &Scene,
    parameters: &Parameters,
    on_step: &mut dyn FnMut(u64, u64),
) -> Result<Marking> {
    let mut simulation = CheckedSimulation::new(scene, &Resources::default())?;
    let total = simulation.total_steps();
    let report = run_to_end(&mut simulation, &mut |done| on_step(done, total));
    if report.status != Status::Ok {
        return Ok(Marking::wrong("The run blows up before its end time.".into()));
    }
    let values = quantities::Values::of(scene, parameters, &report);
    let goals: Vec<_> = goals.iter().map(|goal| goal.result(&values)).collect();
    Ok(Marking { is_right: goals.iter().all(|goal| goal.is_met), remark: None, goals })
}
