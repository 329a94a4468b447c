//! The control and formulas of FDTD.

use serde_json::json;

use crate::profile::{Account, Condition, Control, Input, Names, Profile, Slot, otherwise, when};

const ON_A_LINE: &str = r"\begin{aligned}H_{i+1/2}^{n+1/2} &= H_{i+1/2}^{n-1/2} + \tfrac{\Delta t}{\mu\Delta x}(E_{i+1}^n - E_i^n)\\ E_i^{n+1} &= E_i^n + \tfrac{\Delta t}{\varepsilon\Delta x}(H_{i+1/2}^{n+1/2} - H_{i-1/2}^{n+1/2})\end{aligned}";
const WITH_CURLS: &str = r"\begin{aligned}H^{n+1/2} &= H^{n-1/2} - \tfrac{\Delta t}\mu\nabla\times E^n\\ E^{n+1} &= E^n + \tfrac{\Delta t}\varepsilon\nabla\times H^{n+1/2}\end{aligned}";

pub fn profile() -> Profile {
    let in_dimension = |is: usize, formula, sentence| {
        when([Condition::Dimension { is }], Account { formula, sentence })
    };
    let update = vec![
        in_dimension(
            1,
            ON_A_LINE,
            "Second order, and stable up to Courant number 1, where it is exact.",
        ),
        in_dimension(
            2,
            WITH_CURLS,
            "Central differences on a staggered grid: second order, and stable up to Courant number 1/√2.",
        ),
        in_dimension(
            3,
            WITH_CURLS,
            "Central differences on a staggered grid: second order, and stable up to Courant number 1/√3.",
        ),
    ];
    let averaging = Input::Toggle { setting: "averaging", on: json!(true), off: json!(false) };
    Profile {
        label: "Finite differences (FDTD)",
        defaults: Default::default(),
        controls: vec![Control::new(Slot::Averaging, "Average materials", averaging)],
        card: vec![update],
        names: Names {
            scheme: vec![otherwise("FDTD")],
            remark: vec![when([Condition::is("averaging", false)], "staircased")],
            ..Names::default()
        },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: true,
    }
}
