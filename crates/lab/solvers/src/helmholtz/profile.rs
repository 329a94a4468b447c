//! The controls and formula of finite elements at one frequency.

use serde_json::json;

use super::DEGREES;
use crate::elements::straight;
use crate::profile::{Account, Names, Profile, otherwise, settings};

pub fn profile() -> Profile {
    let account = Account {
        formula: r"(G - \omega^2 T + j\omega B)\,P = -j\omega F",
        sentence: "One solve gives the steady wave, with no start to wait for. The field on show is the real part of P, turning.",
    };
    Profile {
        label: "Finite elements (Helmholtz)",
        defaults: settings(json!({ "degree": DEGREES.usual })),
        controls: DEGREES.controls().into(),
        card: vec![vec![otherwise(account)]],
        names: Names {
            scheme: vec![otherwise("Helmholtz")],
            remark: vec![straight()],
            ..Names::default()
        },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}
