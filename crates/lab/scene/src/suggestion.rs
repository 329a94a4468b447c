//! Suggests the word that a user may have meant, and never one that means different physics.

use crate::wording::quoted;

/// Terms of the field that look like a word of the format, and name something else.
const OTHER_TERMS: [&str; 10] =
    ["fdfd", "fdm", "fem", "fit", "pstd", "tlm", "line", "plane", "cone", "tem"];
/// With a subscript, each of these is another property: `sigma_m` is the magnetic conductivity.
const PROPERTIES: [&str; 3] = ["epsilon", "mu", "sigma"];
/// The subscripts that leave a property as it is.
const PLAIN_SUBSCRIPTS: [&str; 4] = ["r", "rel", "relative", "e"];

/// The known word that `word` is most likely a misspelling of, if any is near.
pub(crate) fn intended<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = word.trim().to_lowercase();
    let near = curlscope_physics::closest(&word, known.iter().copied())?;
    let subscript = word.strip_prefix(near).and_then(|rest| rest.strip_prefix(['_', '-', ' ']));
    let is_other_property = PROPERTIES.contains(&near)
        && subscript.is_some_and(|subscript| !PLAIN_SUBSCRIPTS.contains(&subscript));
    let is_other_term = OTHER_TERMS.contains(&word.as_str()) && !near.starts_with(&word);
    (!is_other_property && !is_other_term).then_some(near)
}

/// "Did you mean ...?" if one of the known words is near, and otherwise all of them.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    match intended(word, known) {
        Some(near) => format!("Did you mean {}?", quoted(near)),
        None if known.is_empty() => "There are none here.".into(),
        None => format!("Expected one of: {}.", known[..known.len().min(30)].join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_corrected_but_different_physics_is_not_suggested() {
        let known: Vec<_> = "fvtd fetd cylinder plane-wave sigma epsilon mu".split(' ').collect();
        for word in ["FDFD", "line", "sigma_m", "epsilon_inf", "epsilon_xx", "mu-imag"] {
            assert_eq!(intended(word, &known), None, "{word}");
        }
        for (word, meant) in
            [("cylnder", "cylinder"), ("epsilon_r", "epsilon"), ("plane", "plane-wave")]
        {
            assert_eq!(intended(word, &known), Some(meant));
        }
    }
}
