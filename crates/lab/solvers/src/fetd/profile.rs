//! The controls and formulas of finite elements in time.

use serde_json::json;

use crate::elements::{DEGREES, straight};
use crate::profile::{
    Account, Condition, Control, Input, Names, Profile, Slot, otherwise, settings, when,
};

const IN_SPACE: &str = r"T\ddot P + B\dot P + GP + F = 0";
const IN_TIME: &str = r"GP \to G\big(\beta P^+ + (1 - 2\beta)P + \beta P^-\big)";

pub fn profile() -> Profile {
    let beta = Input::Slider { setting: "beta", min: 0.0, max: 0.5, step: 0.01 };
    let carrier = Input::Number { setting: "carrier", min: 0.0, max: None, is_whole: false };
    let has_no_carrier = Condition::is("carrier", 0);

    let in_space = |sentence| Account { formula: IN_SPACE, sentence };
    let in_time = |sentence| Account { formula: IN_TIME, sentence };
    let card = vec![
        vec![
            when([has_no_carrier.clone()], in_space("P is the scalar field at the nodes.")),
            otherwise(in_space(
                "P is the envelope of the carrier, so the step need only follow that.",
            )),
        ],
        vec![
            when(
                [Condition::below("beta", 0.25)],
                in_time("With β under 1/4, the time step has a CFL limit."),
            ),
            otherwise(in_time(
                "Second order, and stable for any time step; the matrix is factored once.",
            )),
        ],
    ];

    let mut controls = Vec::from(DEGREES.controls());
    controls.push(Control::new(Slot::Beta, "Newmark beta", beta));
    controls.push(
        Control::new(Slot::Carrier, "Carrier (angular frequency)", carrier)
            .only_if(Condition::Multidimensional),
    );
    Profile {
        label: "Finite elements (FETD)",
        defaults: settings(json!({ "degree": DEGREES.usual })),
        controls,
        card,
        names: Names {
            scheme: vec![otherwise("Finite elements")],
            variety: vec![otherwise("β = {beta}")],
            remark: vec![straight(), when([has_no_carrier], ""), otherwise("envelope")],
        },
        pairs: None,
        has_long_steps: true,
        keeps_div_b: false,
    }
}
