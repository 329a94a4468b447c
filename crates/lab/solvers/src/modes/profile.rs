//! The controls and formulas of resonances.

use curlscope_scene::Basis;
use serde_json::json;

use crate::elements::{DEGREES, straight};
use crate::mimetic::{diagonal_controls, inner_products};
use crate::profile::{
    Account, Choice, Condition, Control, Input, Names, Profile, Slot, otherwise, settings, when,
};

pub fn profile() -> Profile {
    let bases = Basis::ALL.map(|basis| Choice::new("basis", basis, label(basis)));
    let count = Input::Number { setting: "count", min: 1.0, max: Some(100.0), is_whole: true };
    let is_mimetic = Condition::is("basis", Basis::Mimetic);
    let [degree, curved] =
        DEGREES.controls().map(|control| control.only_if(Condition::is("basis", Basis::Scalar)));
    let [on_grids, on_triangles] =
        diagonal_controls().map(|control| control.only_if(is_mimetic.clone()));
    Profile {
        label: "Finite elements (modes)",
        defaults: settings(json!({ "degree": DEGREES.usual })),
        controls: vec![
            degree,
            curved,
            on_grids,
            on_triangles,
            Control::new(Slot::Basis, "Basis", Input::select(bases.clone()))
                .only_if(Condition::Dimension { is: 2 }),
            Control::new(Slot::Basis, "Resonances to find", count),
        ],
        card: vec![
            Basis::ALL.map(|basis| when([Condition::is("basis", basis)], account(basis))).into(),
            inner_products(std::slice::from_ref(&is_mimetic)),
        ],
        names: Names {
            scheme: bases.iter().map(Choice::as_name).collect(),
            variety: vec![otherwise("mode {resonance}")],
            remark: vec![
                when([is_mimetic, Condition::is("diagonal", true)], "diagonal only"),
                straight(),
            ],
        },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}

fn label(basis: Basis) -> &'static str {
    match basis {
        Basis::Scalar => "Scalar nodal",
        Basis::Edge => "Edge (Nédélec)",
        Basis::VectorNodal => "Vector nodal",
        Basis::Mimetic => "Mimetic",
    }
}

fn account(basis: Basis) -> Account {
    match basis {
        Basis::Scalar => Account {
            formula: r"-\nabla^2 u = k^2 u",
            sentence: "Elements of degree p approach each smooth resonance from above, at order 2p.",
        },
        Basis::Edge => Account {
            formula: r"\mathbf N_{ij} = w_i\nabla w_j - w_j\nabla w_i",
            sentence: "Only the tangential field is continuous, so gradients get exactly zero frequency and no mode is spurious.",
        },
        Basis::VectorNodal => Account {
            formula: r"\nabla\times\nabla\times\mathbf E = k^2\mathbf E,\quad \mathbf E = \textstyle\sum \mathbf E_i w_i",
            sentence: "Making both components continuous lets gradients pose as resonances, which are spurious modes.",
        },
        Basis::Mimetic => Account {
            formula: r"R^{\mathsf T} S R\,e = k^2 L\,e",
            sentence: "The discrete curl of a gradient is exactly zero, so no mode is spurious.",
        },
    }
}
