//! Exercises. One asks for a number, sets goals for a scene to meet, or asks for a written answer.
//!
//! The format is public, as a lesson's step holds it under `exercise`.

mod goal;
mod number;
mod problem;
mod quantities;
mod right_number;

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{Expression, LabError, Parameters, Result, Scene, WrittenScene, refuse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use self::goal::Goal;
pub use self::goal::GoalResult;
use self::number::Tolerance;
pub use self::number::read as read_number;
pub(crate) use self::problem::first_difference;
use self::right_number::RightNumber;
use crate::report::{Report, Status, run_to_end};

const MAX_GOALS: usize = 8;
const MAX_MARKS: f64 = 1000.0;

/// An exercise as its author wrote it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    value: Option<Expression>,
    reading: Option<String>,
    set: Option<Map<String, Value>>,
    /// A students' copy has this in place of the three keys above.
    #[serde(default)]
    number: bool,
    unit: Option<String>,
    tolerance: Option<Tolerance>,
    goals: Option<Vec<Value>>,
    may_change: Option<Vec<String>>,
    #[serde(default)]
    written: bool,
    hint: Option<String>,
    marks: Option<f64>,
}

/// The problem that an exercise is set on.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct Posed {
    /// The step's scene. For a step with none, it has only the parameters that were drawn for the student.
    pub scene: WrittenScene,
    /// The dotted paths of the values that were drawn for the student. They may never be changed.
    pub drawn: Vec<String>,
}

impl From<WrittenScene> for Posed {
    fn from(scene: WrittenScene) -> Self {
        Self { scene, drawn: Vec::new() }
    }
}

enum Task {
    Number {
        right: Box<RightNumber>,
        unit: String,
    },
    /// `may_change` holds the dotted paths at which a student's scene may differ from the one posed.
    Goals {
        goals: Vec<Goal>,
        may_change: Vec<String>,
    },
    /// An answer in words, which a person marks.
    Written,
}

pub struct Exercise {
    task: Task,
    posed: Posed,
    hint: Option<String>,
    marks: Option<f64>,
}

/// What a student is told of an exercise. It does not hold the answer.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Statement {
    /// Null unless the exercise asks for a number.
    pub number: Option<WantedNumber>,
    /// Each goal in words.
    pub goals: Vec<String>,
    pub is_written: bool,
    pub hint: Option<String>,
    pub marks: Option<f64>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct WantedNumber {
    pub unit: String,
    /// The tolerance in words, such as "1%".
    pub tolerance: String,
    /// False in a students' copy, which lacks the right number.
    pub can_be_checked: bool,
}

/// What a student hands in: a number as they typed it, or the scene on their screen.
pub enum Attempt<'a> {
    Number(&'a str),
    /// `pane` is the index of the pane to mark. If the posed scene has fewer, its first stands for it.
    Scene {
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
    /// Whether the student's scene has changed the problem where it may not.
    #[serde(skip)]
    pub has_changed_problem: bool,
    /// The right number, which only a marker is told.
    #[serde(skip)]
    pub right_number: Option<String>,
}

impl Task {
    fn read(written: Written, posed: &Posed) -> Result<Self> {
        let Written {
            value,
            reading,
            set,
            number,
            unit,
            tolerance,
            goals,
            may_change,
            written,
            ..
        } = written;
        let is_number = value.is_some() || reading.is_some() || number;
        if [is_number, goals.is_some(), written].into_iter().filter(|&is_given| is_given).count()
            != 1
        {
            return refuse(
                "exercise",
                "expected either a `value` or `goals`, or else a `reading` or `written`",
            );
        } else if may_change.is_some() && goals.is_none() {
            return refuse("exercise.may_change", "this key goes with `goals`");
        } else if set.is_some() && reading.is_none() {
            return refuse("exercise.set", "this key goes with `reading`");
        } else if !is_number && (unit.is_some() || tolerance.is_some()) {
            return refuse("exercise", "`unit` and `tolerance` go with `value`");
        }
        let parameters = posed.scene.parameters()?;
        match goals {
            None if written => Ok(Self::Written),
            None => {
                let run = reading.map(|name| (name, set.unwrap_or_default()));
                let right = RightNumber::new(value, run, tolerance, &posed.scene)?;
                Ok(Self::Number { right: Box::new(right), unit: unit.unwrap_or_default() })
            }
            Some(goals) if (1..=MAX_GOALS).contains(&goals.len()) => {
                let goal =
                    |(k, goal)| Goal::from_value(&format!("exercise.goals.{k}"), goal, &parameters);
                let goals: Vec<_> =
                    goals.into_iter().enumerate().map(goal).collect::<Result<_>>()?;
                let mut may_change = problem::changeable(may_change)?;
                // A goal that names the method asks for it to be chosen, from any equation.
                let is_chosen = goals.iter().any(|goal| goal.path() == "method.name")
                    && may_change.iter().any(|path| path == "method");
                may_change.extend(is_chosen.then(|| "method.name".into()));
                Ok(Self::Goals { goals, may_change })
            }
            Some(_) => refuse("exercise.goals", format!("expected from 1 to {MAX_GOALS} goals")),
        }
    }
}

impl Exercise {
    /// Reads and checks a step's `exercise`. Its formulas may use the posed scene's parameters.
    pub fn new(json: Value, posed: Posed) -> Result<Self> {
        let written: Written =
            serde_json::from_value(json).map_err(|error| LabError::new("exercise", error))?;
        let (hint, marks) = (written.hint.clone(), written.marks);
        if marks.is_some_and(|marks| !(0.0..=MAX_MARKS).contains(&marks)) {
            return refuse("exercise.marks", format!("expected from 0 to {MAX_MARKS}"));
        }
        Ok(Self { task: Task::read(written, &posed)?, posed, hint, marks })
    }

    pub fn statement(&self) -> Statement {
        let (number, goals) = match &self.task {
            Task::Number { right, unit } => {
                let tolerance = right.tolerance.in_words(unit);
                let wanted = WantedNumber {
                    unit: unit.clone(),
                    tolerance,
                    can_be_checked: right.is_known(),
                };
                (Some(wanted), Vec::new())
            }
            Task::Goals { goals, .. } => (None, goals.iter().map(Goal::in_words).collect()),
            Task::Written => (None, Vec::new()),
        };
        let is_written = matches!(self.task, Task::Written);
        Statement { number, goals, is_written, hint: self.hint.clone(), marks: self.marks }
    }

    /// Marks an attempt. A scene is run afresh to its end, and `on_step` is told the time steps done
    /// and due. An answer that is no number, or a scene that cannot be run, is an error. So is a right
    /// number that cannot be found, and that error's key starts with `exercise`.
    pub fn mark(&self, attempt: Attempt, on_step: &mut dyn FnMut(u64, u64)) -> Result<Marking> {
        match (&self.task, attempt) {
            (Task::Number { right, unit }, Attempt::Number(text)) => {
                let answer = number::read(text, unit)?;
                // A students' copy can tell only that the answer is a number.
                if !right.is_known() {
                    return Ok(Marking::default());
                }
                let target = right.find(on_step)?;
                let remark = target.fault_of(answer, unit);
                let right_number =
                    Some(number::with_unit(target.value, target.significant_figures(), unit));
                Ok(Marking {
                    is_right: remark.is_none(),
                    remark,
                    right_number,
                    ..Marking::default()
                })
            }
            (Task::Goals { goals, may_change }, Attempt::Scene { own, pane }) => {
                match problem::to_be_marked(&self.posed, own, pane, may_change)? {
                    Ok((scene, parameters)) => mark_goals(goals, &scene, &parameters, on_step),
                    Err(cause) => Ok(Marking {
                        remark: Some(format!(
                            "This is no longer the problem that was set, as `{cause}` has changed."
                        )),
                        has_changed_problem: true,
                        ..Marking::default()
                    }),
                }
            }
            (Task::Number { .. }, _) => refuse("", "this exercise asks for a number"),
            (Task::Goals { .. }, _) => refuse("", "this exercise asks for a scene"),
            (Task::Written, _) => refuse("", "a written answer is marked by a person"),
        }
    }
}

fn run(scene: &Scene, on_step: &mut dyn FnMut(u64, u64)) -> Result<Report> {
    let mut simulation = CheckedSimulation::new(scene, &Resources::default())?;
    let total = simulation.total_steps();
    Ok(run_to_end(&mut simulation, &mut |done| on_step(done, total)))
}

fn mark_goals(
    goals: &[Goal],
    scene: &Scene,
    parameters: &Parameters,
    on_step: &mut dyn FnMut(u64, u64),
) -> Result<Marking> {
    let report = run(scene, on_step)?;
    if report.status != Status::Ok {
        let remark = Some("The run blows up before its end time.".into());
        return Ok(Marking { remark, ..Marking::default() });
    }
    let values = quantities::Values::of(scene, parameters, &report);
    let goals: Vec<_> = goals.iter().map(|goal| goal.result(&values)).collect();
    Ok(Marking { is_right: goals.iter().all(|goal| goal.is_met), goals, ..Marking::default() })
}
