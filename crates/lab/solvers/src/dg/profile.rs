//! The controls and formulas of discontinuous Galerkin.

use serde_json::json;

use super::{DEGREES, USUAL_STEPPER};
use crate::explicit;
use crate::profile::{
    Account, Condition, Control, Input, Names, Profile, Slot, otherwise, settings, when,
};

const IN_A_CELL: &str =
    r"\textstyle\int \varepsilon\dot E\,w = \int (\nabla\times H)\,w + \oint (T^* - T)\,w";
const FLUX: &str = r"T^* - T = \tfrac12\big([T] + a\,[E]\big)";

pub fn profile() -> Profile {
    let upwinding = Input::Slider { setting: "upwinding", min: 0.0, max: 1.0, step: 0.05 };
    let mut controls = Vec::from(DEGREES.controls());
    controls.push(Control::new(Slot::Upwinding, "Upwinding", upwinding));
    controls.push(Control::new(Slot::Stepper, "Time stepper", Input::select(explicit::choices())));

    let in_a_cell = |sentence| Account { formula: IN_A_CELL, sentence };
    let flux = |sentence| Account { formula: FLUX, sentence };
    let card = vec![
        vec![
            when(
                [Condition::is("degree", 0)],
                in_a_cell(
                    "At degree 0 there is no curl inside a cell, which leaves finite volumes.",
                ),
            ),
            otherwise(in_a_cell(
                "Each cell holds a polynomial, and meets its neighbours only through the flux.",
            )),
        ],
        vec![
            when(
                [Condition::is("upwinding", 0)],
                flux("With a = 0 the energy is kept exactly, and the order is the degree."),
            ),
            otherwise(flux(
                "Upwinding a damps the jumps between cells, and the order is one more than the degree.",
            )),
        ],
        explicit::card(),
    ];

    let is_straight = Condition::is("curved", false);
    let is_upwind = Condition::is("upwinding", 1);
    let names = Names {
        scheme: vec![otherwise("DG")],
        variety: explicit::names(),
        remark: vec![
            when([is_upwind.clone(), is_straight.clone()], "straight"),
            when([is_upwind], ""),
            when([is_straight], "upwinding {upwinding}, straight"),
            otherwise("upwinding {upwinding}"),
        ],
    };

    Profile {
        label: "Discontinuous Galerkin (DGTD)",
        defaults: settings(json!({ "degree": DEGREES.usual, "stepper": USUAL_STEPPER })),
        controls,
        card,
        names,
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}
