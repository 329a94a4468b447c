//! The names in a formula's text. Case is ignored, so each is given in lower case.

use super::functions;
use super::tokens::{Token, is_name_character, tokens};

/// Each name, with the position of its first character. `None` if the text cannot be split into tokens.
fn placed_names(text: &[char]) -> Option<Vec<(String, usize)>> {
    let name = |(token, at)| if let Token::Name(name) = token { Some((name, at)) } else { None };
    Some(tokens(text).ok()?.into_iter().filter_map(name).collect())
}

/// The names that a text uses, in order. `None` if it has a character that no formula may have.
pub fn names_in(text: &str) -> Option<Vec<String>> {
    let names = placed_names(&text.chars().collect::<Vec<_>>())?;
    Some(names.into_iter().map(|(name, _)| name).collect())
}

/// A formula's text, with each name for which `replacement` has other text replaced by that.
pub fn with_names_replaced(
    text: &str,
    replacement: &dyn Fn(&str) -> Option<String>,
) -> Option<String> {
    let mut characters: Vec<char> = text.chars().collect();
    for (name, start) in placed_names(&characters)?.into_iter().rev() {
        if let Some(new) = replacement(&name) {
            // The names π and θ are one character long.
            let length = if characters[start].is_ascii() { name.len() } else { 1 };
            characters.splice(start..start + length, new.chars());
        }
    }
    Some(characters.into_iter().collect())
}

/// Whether a formula would read the whole of a text as one name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && text.chars().all(is_name_character)
}

/// Whether a name is that of a coordinate, the time, a constant or a function.
pub fn is_built_in_name(name: &str) -> bool {
    functions::names().any(|known| known.eq_ignore_ascii_case(name))
}
