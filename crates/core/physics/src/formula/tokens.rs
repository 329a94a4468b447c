//! Splitting a formula into tokens, in the spellings of paper, Python and MATLAB alike.

use super::FormulaError;

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    /// One of `+ - * / ^ ( ) ,`.
    Sign(char),
    End,
}

/// Whether a character may follow a name's first letter.
pub fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The tokens, each with its position.
pub fn tokens(text: &[char]) -> Result<Vec<(Token, usize)>, FormulaError> {
    let mut tokens = Vec::new();
    let mut i = 0;
    while i < text.len() {
        let start = i;
        let at = |k: usize| text.get(k).copied().unwrap_or(' ');
        let skip = |k: usize, test: fn(char) -> bool| (k..).find(|&k| !test(at(k))).unwrap_or(k);
        let fail = |message: String| Err(FormulaError { message, position: start });
        i += 1;
        let token = match (at(start), at(i)) {
            (c, _) if c.is_whitespace() || c == '\u{feff}' => continue,
            ('.', '*' | '/' | '^') => continue,
            ('*', '*') => {
                i += 1;
                Token::Sign('^')
            }
            (c @ ('+' | '-' | '*' | '/' | '^' | '(' | ')' | ','), _) => Token::Sign(c),
            ('−' | '–', _) => Token::Sign('-'),
            ('×' | '·' | '⋅', _) => Token::Sign('*'),
            ('÷', _) => Token::Sign('/'),
            ('π', _) => Token::Name("pi".into()),
            ('θ', _) => Token::Name("theta".into()),
            (c @ ('²' | '³'), _) => {
                tokens.push((Token::Sign('^'), start));
                Token::Number(if c == '²' { 2.0 } else { 3.0 })
            }
            ('0'..='9' | '.', _) => {
                i = skip(start, |c| c.is_ascii_digit() || c == '.');
                let digits = i + 1 + usize::from(matches!(at(i + 1), '+' | '-' | '−'));
                if matches!(at(i), 'e' | 'E') && at(digits).is_ascii_digit() {
                    i = skip(digits, |c| c.is_ascii_digit());
                }
                let word = text[start..i].iter().collect::<String>().replace('−', "-");
                match word.parse::<f64>() {
                    Ok(value) if value.is_finite() => Token::Number(value),
                    _ => return fail(format!("\"{word}\" is not a usable number")),
                }
            }
            (c, _) if c.is_ascii_alphabetic() => {
                i = skip(start, is_name_character);
                Token::Name(text[start..i].iter().collect::<String>().to_lowercase())
            }
            (c, _) => return fail(format!("unexpected {c:?}")),
        };
        tokens.push((token, start));
    }
    tokens.push((Token::End, text.len()));
    Ok(tokens)
}
