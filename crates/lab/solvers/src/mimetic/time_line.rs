//! The alpha scheme's step as a diagram.

use curlscope_mimetic::Alphas;

use crate::working::TimeLine;
use crate::working::notation::level;

pub fn of(alphas: Alphas) -> TimeLine {
    let Alphas { a1, a2 } = alphas;
    let lead = alphas.lead();
    let [b_from, b_to, b_used] = [0.0, 1.0, a2].map(|steps| level(lead + steps));
    let faraday = format!("b^{{{b_to}}} = b^{{{b_from}}} − Δt R e^{{{}}}", level(a1));
    let ampere = format!("L e^{{n+1}} = L e^{{n}} + Δt R^{{[T]}}S b^{{{b_used}}}");

    let mut line = TimeLine::default();
    let before = [line.level(0, "e", 0.0), line.level(1, "b", lead)];
    // A field that needs only the other's old value can go first. Otherwise they are found together.
    let stages: Vec<(&str, String, &[usize])> = match (a1 == 0.0, a2 == 0.0) {
        (true, _) => vec![("Update b", faraday, &[1]), ("Update e", ampere, &[0])],
        (_, true) => vec![("Update e", ampere, &[0]), ("Update b", faraday, &[1])],
        _ => vec![("Solve for both", format!("{faraday},   {ampere}"), &[0, 1])],
    };
    let mut after = before;
    for (name, formula, rows) in stages {
        line.stage(name, formula);
        for &row in rows {
            after[row] = line.level(row, ["e", "b"][row], 1.0 + [0.0, lead][row]);
        }
        for &row in rows {
            let alpha = [a2, a1][row];
            line.arrow(before[row], after[row], "");
            line.rate(before[1 - row], after[row], 1.0 - alpha);
            line.rate(after[1 - row], after[row], alpha);
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each weighted arrow, as the labels of its ends and its own.
    fn rates(alphas: Alphas) -> Vec<[String; 3]> {
        let line = of(alphas);
        let weighted = line.arrows.iter().filter(|arrow| !arrow.label.is_empty());
        let label = |level: usize| line.levels[level].label.clone();
        weighted.map(|arrow| [label(arrow.from), label(arrow.to), arrow.label.clone()]).collect()
    }

    #[test]
    fn leapfrog_is_staggered_and_crank_nicolson_is_not() {
        let leapfrog = [["e^{n}", "b^{n+½}", "Δt"], ["b^{n+½}", "e^{n+1}", "Δt"]];
        assert_eq!(rates(Alphas::LEAPFROG), leapfrog);
        let halves = rates(Alphas::CRANK_NICOLSON);
        assert!(halves.len() == 4 && halves.iter().all(|[.., weight]| weight == "½ Δt"));
        assert!(halves.contains(&["b^{n+1}", "e^{n+1}", "½ Δt"].map(String::from)));
    }
}
