//! User-defined fluxes: parsing them, finding their defects, and writing the built-in ones in their
//! form.

use curlscope_fvtd::user_defined::{ADMITTANCES, TRACES, UserDefined, VALUES};
use curlscope_physics::{LinearFormula, Setup};
use curlscope_scene::{
    Expression, Flux, FluxSpec, LARGEST_WEIGHT, LabError, MethodSpec, Result, brief, refuse,
};
use serde_json::{Value, json};

use crate::user_defined::{SchemeDefects, unlike};

const UPWIND_E: &str = "(yl*el + yr*er + tr - tl) / (yl + yr)";
const UPWIND_T: &str = "(tl/yl + tr/yr + er - el) / (1/yl + 1/yr)";
const ROUNDING: f64 = 1e-9;
/// The pairs of admittances at which a flux is tested: a vacuum, and two materials that are in no
/// special ratio.
const TRIALS: [[f64; 2]; 2] = [[1.0, 1.0], [0.83, 2.9]];

fn linear<const N: usize>(
    name: &str,
    given: &Option<Expression>,
    usual: &str,
    fields: [&str; N],
    parameters: &[&str],
) -> Result<LinearFormula<N>> {
    let key = format!("method.custom.{name}");
    let text = match given {
        None => usual.into(),
        Some(Expression::Number(value)) => value.to_string(),
        Some(Expression::Text(text)) => text.clone(),
    };
    let formula = LinearFormula::parse(&text, fields, parameters).map_err(|error| LabError {
        position: Some(error.position),
        ..LabError::new(&key, error)
    })?;
    let coefficients = formula.coefficients(&vec![1.0; parameters.len()]);
    if !coefficients.iter().all(|coefficient| coefficient.abs() < LARGEST_WEIGHT) {
        let place = if parameters.is_empty() { "" } else { " where yl and yr are 1" };
        return refuse(
            key,
            format!(
                "the formula has a coefficient that is not finite{place}, or is over a million"
            ),
        );
    }
    Ok(formula)
}

fn compile(formulas: &FluxSpec) -> Result<UserDefined> {
    Ok(UserDefined::new(
        &linear("value", &formulas.value, "q", VALUES, &[])?,
        linear("e_star", &formulas.e_star, UPWIND_E, TRACES, &ADMITTANCES)?,
        linear("t_star", &formulas.t_star, UPWIND_T, TRACES, &ADMITTANCES)?,
    ))
}

/// The user-defined flux, parsed. `None` if the flux is a built-in one.
pub fn compiled(spec: &MethodSpec) -> Result<Option<UserDefined>> {
    let formulas = (spec.flux == Flux::Custom).then(|| spec.custom.clone().unwrap_or_default());
    formulas.map(|formulas| compile(&formulas)).transpose()
}

pub fn written(flux: Flux) -> Value {
    let value = match flux {
        Flux::Godunov | Flux::Centred | Flux::Custom => "q",
        Flux::Muscl => "q + slope",
        Flux::TrulyUpwind => "q + ((qa + qb)/2 - qo)/3",
        Flux::Geometric => "q + (q - qo)/2",
    };
    let [e_star, t_star] = match flux {
        Flux::Centred => ["(el + er)/2", "(tl + tr)/2"],
        Flux::Godunov | Flux::Muscl | Flux::TrulyUpwind | Flux::Geometric | Flux::Custom => {
            [UPWIND_E, UPWIND_T]
        }
    };
    json!({ "value": value, "e_star": e_star, "t_star": t_star })
}

/// Refuses a flux that has no value between some two of a scene's materials.
pub fn check_materials(flux: &UserDefined, setup: &Setup) -> Result<()> {
    let mut admittances: Vec<_> = setup
        .materials
        .iter()
        .map(|material| setup.polarisation.material_as_tm(material).admittance())
        .collect();
    admittances.sort_by(f64::total_cmp);
    admittances.dedup();
    for (&yl, &yr) in admittances.iter().flat_map(|yl| admittances.iter().map(move |yr| (yl, yr))) {
        let stars = ["e_star", "t_star"].into_iter().zip(flux.flux_coefficients(yl, yr));
        if let Some((name, _)) = stars.into_iter().find(|(_, star)| !star.is_finite()) {
            let message = format!(
                "the formula is not finite where yl is {} and yr is {}",
                brief(yl),
                brief(yr)
            );
            return refuse(format!("method.custom.{name}"), message);
        }
    }
    Ok(())
}

fn place([yl, yr]: [f64; 2]) -> &'static str {
    if yl == yr { "" } else { " between two materials" }
}

fn inconsistency(flux: &UserDefined, trial: [f64; 2]) -> Option<String> {
    let [e, t] = flux.flux_coefficients(trial[0], trial[1]).map(|star| star.of_constants());
    let cases = [
        ("every value is 1, the edge's value", flux.value.of_constant(), 1.0),
        ("E is 1 and T is 0 on both sides, E*", e[0], 1.0),
        ("T is 1 and E is 0 on both sides, T*", t[1], 1.0),
        ("T is 1 and E is 0 on both sides, E*", e[1], 0.0),
        ("E is 1 and T is 0 on both sides, T*", t[0], 0.0),
    ];
    let (what, found, due) =
        cases.into_iter().find(|(_, found, due)| (found - due).abs() > ROUNDING)?;
    let found = if trial[0] == trial[1] { unlike(found, due) } else { format!("not {due}") };
    Some(format!(
        "The flux is not consistent{}: it changes a constant field. Where {what} is {found}.",
        place(trial)
    ))
}

fn non_conservation(flux: &UserDefined, trial: [f64; 2]) -> Option<String> {
    let which = match flux.agreement(trial[0], trial[1]) {
        [true, true] => return None,
        [false, true] => "E*",
        [true, false] => "T*",
        [false, false] => "E* and T*",
    };
    Some(format!(
        "The flux is not conservative{}: the two sides of an edge disagree on {which}, so what leaves one cell is not what enters the next.",
        place(trial)
    ))
}

pub fn defects(flux: &UserDefined) -> SchemeDefects {
    SchemeDefects {
        inconsistent: TRIALS.into_iter().find_map(|trial| inconsistency(flux, trial)),
        unconserved: TRIALS.into_iter().find_map(|trial| non_conservation(flux, trial)),
    }
}

/// A user-defined flux's order on a regular mesh in a vacuum. It is 0 if nothing says that the
/// scheme converges.
pub fn order(flux: &UserDefined) -> f64 {
    if inconsistency(flux, TRIALS[0]).or(non_conservation(flux, TRIALS[0])).is_some() {
        0.0
    } else if flux.value.is_second_order() {
        2.0
    } else {
        1.0
    }
}
