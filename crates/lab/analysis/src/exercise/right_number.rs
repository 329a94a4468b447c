//! The right answer to an exercise that asks for a number: a formula in the parameters, or a reading of
//! the posed scene.

use curlscope_physics::with_names_replaced;
use curlscope_scene::{Expression, LabError, Parameters, Result, Scene, WrittenScene, refuse};
use serde_json::{Map, Value};

use super::number::{Target, Tolerance};
use crate::readings::{ReadingName, Readings};

/// The run that a right number is read from.
struct Reference {
    scene: Scene,
    reading: String,
}

pub struct RightNumber {
    /// With a `reference`, this may use the name `reading`. `None` in a students' copy.
    value: Option<Expression>,
    reference: Option<Reference>,
    pub tolerance: Tolerance,
    parameters: Parameters,
}

fn at_key(key: &str) -> impl Fn(LabError) -> LabError {
    move |error| LabError::new(key, error)
}

impl RightNumber {
    /// `run` is the name of a reading, and the changes to the posed scene under which it is taken.
    pub fn new(
        value: Option<Expression>,
        run: Option<(String, Map<String, Value>)>,
        tolerance: Option<Tolerance>,
        posed: &WrittenScene,
    ) -> Result<Self> {
        let reference = |(reading, changes): (String, Map<String, Value>)| -> Result<Reference> {
            ReadingName::known("exercise.reading", &reading)?;
            let scene = posed.with_changes(&changes).and_then(WrittenScene::resolve);
            Ok(Reference { scene: scene.map_err(at_key("exercise.set"))?.pane(0), reading })
        };
        let reference = run.map(reference).transpose()?;
        let value = value.or(reference.as_ref().map(|_| Expression::Text("reading".into())));
        let tolerance = Tolerance::checked("exercise", tolerance)?;
        let right = Self { value, reference, tolerance, parameters: posed.parameters()? };
        match (&right.value, &right.reference) {
            (Some(_), None) => {
                right.target(None)?;
            }
            // Before the run, only the formula's form can be checked.
            (Some(Expression::Text(text)), Some(_)) => {
                right
                    .parameters
                    .formula(&with_reading(text, 1.0))
                    .map_err(at_key("exercise.value"))?;
            }
            _ => {}
        }
        Ok(right)
    }

    pub fn is_known(&self) -> bool {
        self.value.is_some()
    }

    fn target(&self, reading: Option<f64>) -> Result<Target> {
        let value = match (&self.value, reading) {
            (Some(Expression::Text(text)), Some(reading)) => {
                Expression::Text(with_reading(text, reading))
            }
            (Some(value), _) => value.clone(),
            (None, _) => {
                return refuse("exercise", "a students' copy does not have the right number");
            }
        };
        Target::new("exercise", &value, Some(self.tolerance), &self.parameters)
    }

    /// The right number with its tolerance, after any run that it takes.
    pub fn find(&self, on_step: &mut dyn FnMut(u64, u64)) -> Result<Target> {
        let Some(Reference { scene, reading }) = &self.reference else { return self.target(None) };
        let report = super::run(scene, on_step).map_err(at_key("exercise.reading"))?;
        match Readings::of(scene, &report).get(reading) {
            Some(found) => self.target(Some(found)),
            None => refuse("exercise.reading", format!("the step's scene gives no {reading}")),
        }
    }
}

fn with_reading(formula: &str, reading: f64) -> String {
    let replacement = |name: &str| (name == "reading").then(|| format!("({reading:?})"));
    with_names_replaced(formula, &replacement).unwrap_or(formula.into())
}
