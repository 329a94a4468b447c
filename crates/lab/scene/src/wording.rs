//! Numbers and names as they are written in messages.

/// The significant figures of [`brief`].
pub const BRIEF_FIGURES: usize = 4;

/// A user's text in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("{short:?}{}", if short.len() < text.len() { "…" } else { "" })
}

pub fn rounded(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// A number to four significant figures, for a sentence.
pub fn brief(value: f64) -> String {
    to_figures(value, BRIEF_FIGURES)
}

/// A number to so many significant figures, for a sentence.
pub fn to_figures(value: f64, figures: usize) -> String {
    let rounded = rounded(value, figures);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
