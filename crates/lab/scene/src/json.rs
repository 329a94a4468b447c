//! Parses JSON as people write it.

use curlscope_physics::MAX_NESTING;
use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde_json::{Map, Value};

use crate::error::{LabError, Result, refuse};
use crate::wording::quoted;

/// JSON as people write it: with comments and trailing commas.
pub fn parse_json(text: &str) -> Result<Value> {
    let text = text.trim_start_matches('\u{feff}');
    check_depth(text)?;
    let options = jsonc_parser::ParseOptions {
        allow_missing_commas: false,
        allow_hexadecimal_numbers: false,
        ..Default::default()
    };
    let parsed =
        jsonc_parser::parse_to_ast(text, &Default::default(), &options).map_err(|error| {
            let line = error.line_display();
            let column = error.column_display();
            LabError::new(
                "",
                format!("not valid JSON at line {line}, column {column}: {}", error.kind()),
            )
        })?;
    parsed.value.map_or(refuse("", "the file is empty"), |value| convert(value, text))
}

/// Refuses JSON that nests too deeply. This comes before parsing, which would otherwise run out of
/// stack.
fn check_depth(text: &str) -> Result<()> {
    use jsonc_parser::tokens::Token::{CloseBrace, CloseBracket, OpenBrace, OpenBracket};
    let mut scanner = jsonc_parser::Scanner::new(text, &Default::default());
    let mut depth = 0usize;
    while let Ok(Some(token)) = scanner.scan() {
        match token {
            OpenBrace | OpenBracket => depth += 1,
            CloseBrace | CloseBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            return refuse("", format!("the file nests deeper than the limit of {MAX_NESTING}"));
        }
    }
    Ok(())
}

fn convert(value: ast::Value, text: &str) -> Result<Value> {
    let line = |start: usize| text[..start].matches('\n').count() + 1;
    Ok(match value {
        ast::Value::NullKeyword(_) => Value::Null,
        ast::Value::BooleanLit(flag) => flag.value.into(),
        ast::Value::StringLit(string) => string.value.as_ref().into(),
        ast::Value::NumberLit(number) => {
            match (number.value.parse::<i64>(), number.value.parse::<f64>()) {
                // The page's numbers hold no longer whole number than this.
                (Ok(whole), _) if whole.unsigned_abs() < 1 << 53 => whole.into(),
                (_, Ok(real)) if real.is_finite() => real.into(),
                _ => {
                    return refuse(
                        "",
                        format!(
                            "line {}: {} is not a finite number",
                            line(number.start()),
                            quoted(number.value)
                        ),
                    );
                }
            }
        }
        ast::Value::Array(list) => {
            list.elements.into_iter().map(|item| convert(item, text)).collect::<Result<_>>()?
        }
        ast::Value::Object(object) => {
            let mut entries = Map::new();
            for property in object.properties {
                let start = property.start();
                let name = property.name.into_string();
                if entries.insert(name.clone(), convert(property.value, text)?).is_some() {
                    return refuse(
                        "",
                        format!("line {}: the key {} is given twice", line(start), quoted(&name)),
                    );
                }
            }
            entries.into()
        }
    })
}
