//! User-defined Butcher tableaux, and the defects that a user-defined scheme can have.

use curlscope_model::Note;
use curlscope_scene::{
    Expression, LabError, MethodSpec, Result, Scene, TableauSpec, edit, rounded,
};
use curlscope_stepping::{Order, Stepper, Stepping, Tableau};
use schemars::JsonSchema;
use serde::Serialize;

use crate::facts::Suspect;

/// A sentence for each defect that a user-defined scheme has.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct SchemeDefects {
    pub inconsistent: Option<String>,
    pub unconserved: Option<String>,
}

/// The user-defined tableau, parsed. `None` if the stepper is a built-in one.
pub fn tableau(spec: &MethodSpec) -> Result<Option<Tableau>> {
    match (spec.stepper, &spec.tableau) {
        (Some(Stepper::Custom), Some(tableau)) => tableau.compile().map(Some),
        (Some(Stepper::Custom), None) => {
            let error =
                LabError::new("method.tableau", "this key is missing; the custom stepper needs it");
            Err(error.suggest("Start from RK4", [edit!(method.tableau = written(Stepper::Rk4))]))
        }
        _ => Ok(None),
    }
}

/// A number, written with enough figures to tell it from `other`.
pub fn unlike(value: f64, other: f64) -> String {
    let figures = (3..16).find(|&figures| rounded(value, figures) != rounded(other, figures));
    let value = rounded(value, figures.unwrap_or(3));
    if value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

fn condition(Order { sum, found, density, .. }: &Order) -> String {
    let due = if *density == 1 { "1".into() } else { format!("1/{density}") };
    format!("{sum} is {}, and should be {due}", unlike(*found, 1.0 / *density as f64))
}

pub fn failure(tableau: &Tableau) -> String {
    let order = tableau.order();
    let mut text = format!("It fails at order {}: {}.", order.order + 1, condition(&order));
    let linear = tableau.linear_order();
    if linear > order.order {
        text +=
            &format!(" Without sources the problem does not feel that, and shows order {linear}.");
    }
    text
}

pub fn loss_in_conductors(scene: &Scene) -> Suspect {
    let order = tableau(&scene.method).ok().flatten().map_or(0, |tableau| tableau.order().order);
    Suspect::new(
        order > 3 && scene.regions.iter().any(|region| region.sigma > 0.0),
        "A conductor's loss is taken exponentially, which holds most tableaux to third order.",
    )
}

impl SchemeDefects {
    pub fn of_stepper(spec: &MethodSpec) -> Self {
        let order = tableau(spec).ok().flatten().map(|tableau| tableau.order());
        let sentence = |order: Order| {
            format!(
                "The stepper is not consistent, so time runs at the wrong rate: {}.",
                condition(&order)
            )
        };
        Self {
            inconsistent: order.filter(|order| order.order == 0).map(sentence),
            unconserved: None,
        }
    }

    pub fn notes(self) -> impl Iterator<Item = Note> {
        [self.inconsistent, self.unconserved]
            .into_iter()
            .flatten()
            .map(|text| Note::warning(text).about("method"))
    }
}

/// A built-in stepper's tableau, in fractions.
pub fn written(stepper: Stepper) -> Option<TableauSpec> {
    let tableau = Stepping::from(stepper).tableau?;
    let fraction = |&weight: &f64| {
        let is_whole = |parts: &f64| ((weight * parts).round() - weight * parts).abs() < 1e-12;
        match (1..=12).map(f64::from).find(is_whole) {
            Some(1.0) | None => weight.to_string(),
            Some(parts) => format!("{}/{parts}", (weight * parts).round()),
        }
    };
    let row =
        |weights: &[f64]| weights.iter().map(fraction).map(Expression::Text).collect::<Vec<_>>();
    let a: Vec<_> = (0..tableau.stages).map(|stage| row(&tableau.a[stage][..stage])).collect();
    Some(TableauSpec { a, b: row(&tableau.b[..tableau.stages]) })
}
