//! What the methods that use the explicit steppers have in common.

use curlscope_physics::Polarisation;
use curlscope_scene::MethodSpec;
use curlscope_stepping::{Operator, Stepper, Stepping, TimeIntegrator};
use serde_json::json;

use super::profile::{Account, Case, Cases, Choice, Condition, settings, when};
use super::user_defined;
use crate::user_defined::written;
use crate::working::TimeLine;

/// The settings' stepper, or else `usual`. `Method::check` has rejected a tableau that does not
/// parse.
pub fn stepping(spec: &MethodSpec, usual: Stepper) -> Stepping {
    let built_in = Stepping::from(spec.stepper.unwrap_or(usual));
    Stepping {
        tableau: user_defined::tableau(spec).ok().flatten().or(built_in.tableau),
        ..built_in
    }
}

/// The keys of a scene's `method` that set the time stepping.
pub fn settings_used(spec: &MethodSpec) -> &'static [&'static str] {
    match spec.stepper {
        Some(Stepper::Custom) => &["courant", "dt", "stepper", "tableau"],
        _ => &["courant", "dt", "stepper"],
    }
}

/// A step as a diagram. Leapfrog staggers the in-plane field, which in TE is E.
pub fn time_line(stepping: &Stepping, polarisation: Polarisation) -> TimeLine {
    TimeLine::explicit(stepping, usize::from(polarisation == Polarisation::Tm))
}

/// The built-in steppers, as choices of a control.
pub fn choices() -> [Choice; 5] {
    Stepper::ALL.map(|stepper| Choice {
        short_label: short_name(stepper).into(),
        written: written(stepper)
            .map(|tableau| settings(json!({ "stepper": Stepper::Custom, "tableau": tableau }))),
        ..Choice::new("stepper", stepper, stepper.name())
    })
}

/// What panes call each stepper.
pub fn names() -> Cases<String> {
    let custom: Case<String> =
        when([Condition::is("stepper", Stepper::Custom)], Stepper::Custom.name());
    choices().iter().map(Choice::as_name).chain([custom]).collect()
}

/// The stepper's paragraph of the formula card.
pub fn card() -> Cases<Account> {
    let all = Stepper::ALL.into_iter().chain([Stepper::Custom]);
    all.map(|stepper| when([Condition::is("stepper", stepper)], stepper_account(stepper))).collect()
}

fn stepper_account(stepper: Stepper) -> Account {
    match stepper {
        Stepper::Euler => Account {
            formula: r"q^+ = q + \Delta t\,Lq",
            sentence: "First order; only Godunov damps enough to keep it stable.",
        },
        Stepper::LaxWendroff => Account {
            formula: r"q^+ = q + \Delta t\,L\big(q + \tfrac{\Delta t}2 Lq\big)",
            sentence: "Predict half a step, then correct: the two-stage midpoint rule, not the one-step scheme of this name.",
        },
        Stepper::Leapfrog => Account {
            formula: r"\begin{aligned}H^{n+1/2} &= H^{n-1/2} + \Delta t\,L_H\\ E^{n+1} &= E^n + \Delta t\,L_E\end{aligned}",
            sentence: "E and H take turns. With the centred flux, energy is exact.",
        },
        Stepper::SspRk3 => Account {
            formula: r"\begin{aligned}v &= \tfrac34 q + \tfrac14 (1 + \Delta t L)^2 q\\ q^+ &= \tfrac13 q + \tfrac23(1 + \Delta t L)v\end{aligned}",
            sentence: "Third order, from three Euler steps, and stable with every flux.",
        },
        Stepper::Custom => Account {
            formula: r"\begin{aligned}k_i &= L\big(q + \Delta t \textstyle\sum_j a_{ij} k_j\big)\\ q^+ &= q + \Delta t \textstyle\sum_i b_i k_i\end{aligned}",
            sentence: "Your tableau gives a and b.",
        },
        Stepper::Rk4 => Account {
            formula: r"q^+ = q + \tfrac{\Delta t}6(k_1 + 2k_2 + 2k_3 + k_4)",
            sentence: "Fourth order, and stable with every flux.",
        },
    }
}

fn short_name(stepper: Stepper) -> &'static str {
    match stepper {
        Stepper::LaxWendroff => "L-W",
        Stepper::Leapfrog => "Leap",
        Stepper::SspRk3 => "RK3",
        _ => stepper.name(),
    }
}

/// The logarithm of the energy after one step, over that after the same time in `parts` steps of
/// RK4.
pub fn gain_from_stepping(
    operator: &mut dyn Operator,
    integrator: &TimeIntegrator,
    t: f64,
    parts: usize,
) -> f64 {
    let dt = integrator.dt();
    let start = integrator.clone().synchronised(operator, t).to_vec();
    let mut whole = integrator.clone();
    whole.step(operator, t);

    let part = dt / parts as f64;
    let mut fine = TimeIntegrator::new(operator, Stepper::Rk4, part, start);
    for k in 0..parts {
        fine.step(operator, t + k as f64 * part);
    }

    let [whole, fine] = [whole, fine].map(|mut integrator| {
        let q = integrator.synchronised(operator, t + dt);
        operator.inner_product(q, q)
    });
    (whole / fine).ln()
}
