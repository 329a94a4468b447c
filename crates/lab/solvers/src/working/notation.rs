//! Symbols and coefficients as a textbook writes them.

use curlscope_physics::Component;
use curlscope_scene::to_figures;

/// A coefficient within this of a simple fraction is written as that fraction. It is a margin over
/// round-off.
const FRACTION_TOLERANCE: f64 = 1e-12;

const FRACTIONS: [(f64, &str); 9] = [
    (1.0 / 2.0, "½"),
    (1.0 / 3.0, "⅓"),
    (2.0 / 3.0, "⅔"),
    (1.0 / 4.0, "¼"),
    (3.0 / 4.0, "¾"),
    (1.0 / 6.0, "⅙"),
    (5.0 / 6.0, "⅚"),
    (1.0 / 8.0, "⅛"),
    (3.0 / 8.0, "⅜"),
];

/// A number as a simple fraction if it is one, and otherwise to three figures.
pub fn fraction(value: f64) -> String {
    let is_it = |(exact, _): &&(f64, &str)| (value.abs() - exact).abs() < FRACTION_TOLERANCE;
    let magnitude =
        FRACTIONS.iter().find(is_it).map_or_else(|| to_figures(value.abs(), 3), |f| f.1.into());
    format!("{}{magnitude}", if value < 0.0 { "−" } else { "" })
}

/// A symbol times its coefficient, such as "−⅓ q". A coefficient of 1 is left out.
pub fn times(coefficient: f64, symbol: &str) -> String {
    match fraction(coefficient).as_str() {
        "1" => symbol.into(),
        "−1" => format!("−{symbol}"),
        written => format!("{written} {symbol}"),
    }
}

/// The time level so many steps after n, such as "n+½".
pub fn level(steps: f64) -> String {
    if steps.abs() < FRACTION_TOLERANCE {
        return "n".into();
    }
    format!("n{}{}", if steps > 0.0 { "+" } else { "" }, fraction(steps))
}

/// A component's symbol, such as `E_{z}`.
pub fn symbol(component: Component) -> String {
    match component.name().split_at(1) {
        (field, "") => field.into(),
        (field, axis) => format!("{}_{{{axis}}}", field.to_uppercase()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_and_levels_read_as_in_a_book() {
        assert_eq!(
            [1.0, -1.0, -1.0 / 3.0, 1.5].map(|c| times(c, "q")),
            ["q", "−q", "−⅓ q", "1.5 q"]
        );
        assert_eq!([0.0, -0.5, 1.0, 0.35].map(level), ["n", "n−½", "n+1", "n+0.35"]);
    }
}
