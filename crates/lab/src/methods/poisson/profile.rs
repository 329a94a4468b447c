//! The formula of Poisson's equation. It has no settings.

use crate::methods::profile::{Account, Names, Profile, otherwise};

pub fn profile() -> Profile {
    let account = Account {
        formula: r"KU = F,\quad K_{ij} = \textstyle\int \varepsilon\,\nabla w_i\cdot\nabla w_j",
        sentence: "The potential converges at second order, and its gradient at first.",
    };
    Profile {
        label: "Poisson (finite elements)",
        controls: Vec::new(),
        card: vec![vec![otherwise(account)]],
        names: Names { scheme: vec![otherwise("Poisson")], ..Names::default() },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
        shows_matrix: true,
    }
}
