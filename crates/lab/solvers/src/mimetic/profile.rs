//! The controls and formulas of mimetic differences.

use curlscope_mimetic::Alphas;
use serde_json::{Map, json};

use crate::profile::{
    Account, Cases, Choice, Condition, Control, Input, Names, Profile, Slot, otherwise, when,
};

const FORMULA: &str = r"\begin{aligned}b^+ &= b - \Delta t\,R\,e^{n+\alpha_1}\\ Le^+ &= Le + \Delta t\,R^{\mathsf T}S\,b^{n+\alpha_2}\end{aligned}";

/// A pair of alphas that has a name.
struct Stop {
    name: &'static str,
    alphas: Alphas,
    sentence: &'static str,
}

const STOPS: [Stop; 4] = [
    Stop {
        name: "Forward Euler",
        alphas: Alphas { a1: 0.0, a2: 0.0 },
        sentence: "Explicit, and unstable for every time step.",
    },
    Stop {
        name: "Leapfrog",
        alphas: Alphas::LEAPFROG,
        sentence: "Second order, and stable up to the CFL limit. On a Cartesian grid it is Yee's FDTD.",
    },
    Stop {
        name: "Crank-Nicolson",
        alphas: Alphas::CRANK_NICOLSON,
        sentence: "Second order, stable for any step, and it conserves energy exactly.",
    },
    Stop {
        name: "Backward Euler",
        alphas: Alphas { a1: 1.0, a2: 1.0 },
        sentence: "Stable for any step, but of first order and damped.",
    },
];

impl Stop {
    fn choice(&self) -> Choice {
        let Alphas { a1, a2 } = self.alphas;
        let set = Map::from_iter([("alpha1".into(), json!(a1)), ("alpha2".into(), json!(a2))]);
        Choice {
            written: None,
            id: self.name.into(),
            label: self.name.into(),
            short_label: self.name.into(),
            set,
        }
    }
}

pub fn profile() -> Profile {
    let stops = Input::Select {
        choices: STOPS.iter().map(Stop::choice).collect(),
        other: Some("Between the stops"),
    };
    let alpha = |setting| Input::Slider { setting, min: 0.0, max: 1.0, step: 0.05 };

    let account = |sentence| Account { formula: FORMULA, sentence };
    let mut accounts = Vec::new();
    let mut varieties = Vec::new();
    for stop in STOPS {
        accounts.push(when(stop.choice().conditions(), account(stop.sentence)));
        varieties.push(stop.choice().as_name());
    }
    accounts.push(otherwise(account(
        "Second order if the alphas add up to 1; damped above that, and unstable below.",
    )));
    varieties.push(otherwise("α = {alpha1}, {alpha2}"));

    let mut controls = vec![
        Control::new(Slot::Stepper, "Time stepper", stops),
        Control::new(Slot::Alphas, "Alpha 1", alpha("alpha1")),
        Control::new(Slot::Alphas, "Alpha 2", alpha("alpha2")),
    ];
    controls.extend(diagonal_controls());
    Profile {
        label: "Mimetic differences",
        controls,
        card: vec![accounts, inner_products(&[])],
        names: Names {
            scheme: vec![otherwise("Mimetic")],
            variety: varieties,
            remark: vec![when([Condition::is("diagonal", true)], "diagonal only")],
        },
        pairs: None,
        defaults: Default::default(),
        has_long_steps: true,
        keeps_div_b: true,
    }
}

/// The toggle of `diagonal`, which means one thing on a grid and another on triangles.
pub fn diagonal_controls() -> [Control; 2] {
    [("Drop off-diagonal terms", false), ("Diagonal inner products", true)].map(|(label, is)| {
        let toggle = Input::Toggle { setting: "diagonal", on: json!(true), off: json!(false) };
        Control::new(Slot::Diagonal, label, toggle).only_if(Condition::Triangles { is })
    })
}

/// The card's paragraph on the inner products of triangles. Each case needs `conditions` too.
pub fn inner_products(conditions: &[Condition]) -> Cases<Account> {
    let case = |is_diagonal: bool, account: Account| {
        let own = [Condition::Triangles { is: true }, Condition::is("diagonal", is_diagonal)];
        when([conditions, &own].concat(), account)
    };
    let whitney = Account {
        formula: r"L_{ij} = \textstyle\int \varepsilon\,w_i\cdot w_j",
        sentence: "Whitney's inner products work on any triangles, and are not diagonal.",
    };
    let dual = Account {
        formula: r"L_{ii} = \varepsilon\,\frac{|\text{dual}_i|}{|\text{primal}_i|}",
        sentence: "The dual mesh joins the circumcentres, so the mesh must be Delaunay.",
    };
    vec![case(false, whitney), case(true, dual)]
}
