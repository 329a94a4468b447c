//! What the methods that use the explicit steppers have in common.

use curlscope_stepping::{Marcher, Operator, Stepper};

use super::profile::{Account, Cases, Choice, Condition, when};

pub fn choices() -> [Choice; 5] {
    Stepper::ALL.map(|stepper| Choice {
        short_label: short_name(stepper).into(),
        ..Choice::new("stepper", stepper, stepper.name())
    })
}

/// The stepper's paragraph of the formula card.
pub fn card() -> Cases<Account> {
    Stepper::ALL
        .map(|stepper| when([Condition::is("stepper", stepper)], stepper_account(stepper)))
        .into()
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

/// See [`crate::solver::FirstOrder`].
pub fn gain_from_stepping(
    operator: &mut dyn Operator,
    marcher: &Marcher,
    t: f64,
    parts: usize,
) -> f64 {
    let dt = marcher.dt();
    let start = marcher.clone().level(operator, t).to_vec();
    let mut whole = marcher.clone();
    whole.step(operator, t);

    let part = dt / parts as f64;
    let mut fine = Marcher::new(operator, Stepper::Rk4, part, start);
    for k in 0..parts {
        fine.step(operator, t + k as f64 * part);
    }

    let [whole, fine] = [whole, fine].map(|mut marcher| {
        let q = marcher.level(operator, t + dt);
        operator.product(q, q)
    });
    (whole / fine).ln()
}
