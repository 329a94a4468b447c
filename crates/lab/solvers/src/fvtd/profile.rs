//! The controls and formulas of finite volumes.

use curlscope_scene::{Flux, Limiter, Weights};
use curlscope_stepping::Stepper;
use serde_json::json;

use crate::explicit;
use crate::profile::{
    Account, Cases, Choice, Condition, Control, Input, Names, Pairs, Profile, Slot, settings, when,
};

pub fn profile() -> Profile {
    let fluxes = Flux::ALL.map(|flux| Choice {
        written: Some(settings(
            json!({ "flux": Flux::Custom, "custom": super::user_defined::written(flux) }),
        )),
        ..Choice::new("flux", flux, flux.name())
    });
    let custom = when([Condition::is("flux", Flux::Custom)], "Your flux");
    let steppers = explicit::choices();
    let is_muscl = Condition::is("flux", Flux::Muscl);
    let is_nodal = Condition::one_of("flux", &[Flux::TrulyUpwind, Flux::Geometric]);

    let limiter = Input::Toggle {
        setting: "limiter",
        on: json!(Limiter::BarthJespersen),
        off: json!(Limiter::None),
    };
    let weights = Input::select([
        Choice::new("weights", Weights::Linear, "Linear"),
        Choice::new("weights", Weights::Distance, "Distance"),
    ]);
    let controls = vec![
        Control::new(Slot::Flux, "Flux", Input::select(fluxes.clone())),
        Control::new(Slot::Reconstruction, "Barth-Jespersen limiter", limiter)
            .only_if(is_muscl.clone()),
        Control::new(Slot::Reconstruction, "Weights at the nodes", weights)
            .only_if(is_nodal.clone()),
        Control::new(Slot::Stepper, "Time stepper", Input::select(steppers.clone())),
    ];

    let names = Names {
        scheme: fluxes.iter().map(Choice::as_name).chain([custom]).collect(),
        variety: explicit::names(),
        remark: vec![
            when([is_muscl, Condition::is("limiter", Limiter::BarthJespersen)], "limited"),
            when([is_nodal, Condition::is("weights", Weights::Distance)], "distance weights"),
        ],
    };

    Profile {
        label: "Finite volumes (FVTD)",
        defaults: settings(json!({ "stepper": Stepper::default() })),
        controls,
        card: card(),
        names,
        pairs: Some(Pairs { rows: fluxes.into(), columns: steppers.into() }),
        has_long_steps: false,
        keeps_div_b: false,
    }
}

fn card() -> Vec<Cases<Account>> {
    let mut of_flux = Vec::new();
    for flux in Flux::ALL.into_iter().chain([Flux::Custom]) {
        for dimension in [1, 2, 3] {
            let conditions = [Condition::is("flux", flux), Condition::Dimension { is: dimension }];
            of_flux.push(when(conditions, flux_account(flux, dimension)));
        }
    }
    vec![of_flux, explicit::card()]
}

fn flux_account(flux: Flux, dimension: usize) -> Account {
    let is_3d = dimension == 3;
    match flux {
        Flux::Godunov if dimension == 1 => Account {
            formula: r"E^* = \tfrac12(E_L + E_R) + \tfrac Z2(H_R - H_L)",
            sentence: "Upwinding is of first order and damps, but with Euler at Courant number 1 it is exact.",
        },
        Flux::Muscl if dimension == 1 => Account {
            formula: r"q_{i\pm 1/2} = q_i \pm \tfrac14(q_{i+1} - q_{i-1})",
            sentence: "A central slope gives second order, with little damping.",
        },
        Flux::Godunov => Account {
            formula: r"q_{\text{face}} = q",
            sentence: "Upwinding the cell's own value is of first order, and soon damps any wave.",
        },
        Flux::Custom => Account {
            formula: r"\varepsilon A\,\dot E = \textstyle\sum l\,T^*",
            sentence: "Your formulas give each edge its values, and from them its flux.",
        },
        Flux::Muscl => Account {
            formula: r"q_{\text{face}} = q + \nabla q\cdot(\mathbf x_{\text{face}} - \mathbf x_{\text{cell}})",
            sentence: "A fitted gradient gives second order, with little damping.",
        },
        Flux::Centred => Account {
            formula: r"q^* = \tfrac12(q_L + q_R)",
            sentence: "It damps nothing, but converges only on regular meshes.",
        },
        Flux::TrulyUpwind => Account {
            formula: if is_3d {
                r"q_{\text{face}} = q + \tfrac14\big(\tfrac{q_a + q_b + q_c}3 - q_o\big)"
            } else {
                r"q_{\text{face}} = q + \tfrac13\big(\tfrac{q_a + q_b}2 - q_o\big)"
            },
            sentence: "A slope from the nodes' values gives second order.",
        },
        Flux::Geometric => Account {
            formula: if is_3d {
                r"q_{\text{face}} = q + \tfrac13(q - q_o)"
            } else {
                r"q_{\text{face}} = q + \tfrac12(q - q_o)"
            },
            sentence: "Extrapolating from the opposite node is of second order, but needs a shorter step.",
        },
    }
}
