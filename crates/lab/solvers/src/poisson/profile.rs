//! The controls and formula of Poisson's equation.

use serde_json::json;

use crate::elements::{DEGREES, straight};
use crate::profile::{Account, Condition, Names, Profile, otherwise, settings, when};

pub fn profile() -> Profile {
    let account = |sentence| Account {
        formula: r"KU = F,\quad K_{ij} = \textstyle\int \varepsilon\,\nabla w_i\cdot\nabla w_j",
        sentence,
    };
    Profile {
        label: "Finite elements (Poisson)",
        defaults: settings(json!({ "degree": DEGREES.usual })),
        controls: DEGREES.controls().into(),
        card: vec![vec![
            when(
                [Condition::is("degree", 1)],
                account("The potential converges at second order, and its gradient at first."),
            ),
            otherwise(account(
                "At degree p, a smooth potential converges at order p + 1, and its gradient at order p.",
            )),
        ]],
        names: Names {
            scheme: vec![otherwise("Poisson")],
            remark: vec![straight()],
            ..Names::default()
        },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}
