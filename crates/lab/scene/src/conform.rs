//! Checks a value against the scene's JSON Schema, and puts its names in their one spelling.
//!
//! A general validator would say only that no alternative matched. This one follows the
//! alternative that was meant, so it can name the key and what was expected there.

use curlscope_physics::{Formula, names_in};
use serde_json::{Map, Value, json};

use crate::error::{LabError, Result, refuse};
use crate::parameters::Parameters;
use crate::suggestion::{intended, suggestion};
use crate::user_defined::FLUX_NAMES;
use crate::wording::{brief, quoted, rounded};

/// The largest number that a scene may hold, which keeps every square and cube finite.
const LARGEST: f64 = 1e30;

const ALIASES: [(&str, &str); 9] = [
    ("center", "centre"),
    ("polarization", "polarisation"),
    ("centered", "centred"),
    ("disk", "disc"),
    ("circle", "disc"),
    ("geometrical", "geometric"),
    ("silvermuller", "absorbing"),
    ("silvermüller", "absorbing"),
    ("µm", "um"),
];

/// The known name that `word` spells, whatever its case and its hyphens.
fn spelling<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let bare = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
    let word = bare(word.trim());
    let word =
        ALIASES.iter().find(|(alias, _)| *alias == word).map_or(word.as_str(), |(_, name)| name);
    known.iter().copied().find(|name| bare(name) == word)
}

/// Checks a value against a schema, and puts the parameters' values into its formulas.
pub fn conform(value: &mut Value, schema: &Value, parameters: &Parameters) -> Result<()> {
    Checker { root: schema, parameters }.check(value, schema, "")
}

struct Checker<'s> {
    /// The whole schema, into which references point.
    root: &'s Value,
    parameters: &'s Parameters,
}

impl Checker<'_> {
    /// A formula that names parameters, without them. `takes_formula` says whether the key takes
    /// more than a number.
    fn evaluated(&self, text: &str, takes_formula: bool, key: &str) -> Result<Value> {
        if !key.contains("method.custom.") {
            return Ok(if takes_formula {
                json!(self.parameters.expression(text)?)
            } else {
                self.parameters.number(text)?.into()
            });
        }
        let mut names = names_in(text).into_iter().flatten();
        match names
            .find(|name| FLUX_NAMES.contains(&name.as_str()) && self.parameters.get(name).is_ok())
        {
            Some(name) => refuse(
                "",
                format!(
                    "a flux's formulas already use the name {name}, so give the parameter another"
                ),
            ),
            None => Ok(self.parameters.with_values(text).into()),
        }
    }

    /// The plain schemas that a schema allows, each with one type.
    fn options<'a>(&'a self, schema: &'a Value) -> Vec<(&'a str, &'a Value)> {
        if let Some(target) = schema["$ref"].as_str().and_then(|name| self.root.pointer(&name[1..]))
        {
            // A tagged variant can add its tag beside the reference.
            return if schema["properties"].is_object() {
                vec![("object", schema)]
            } else {
                self.options(target)
            };
        }
        if let Some(branches) = schema["oneOf"].as_array().or(schema["anyOf"].as_array()) {
            return branches.iter().flat_map(|branch| self.options(branch)).collect();
        }
        let types =
            schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), Vec::as_slice);
        types
            .iter()
            .filter_map(Value::as_str)
            .filter(|&t| t != "null")
            .map(|t| (t, schema))
            .collect()
    }

    fn check(&self, value: &mut Value, schema: &Value, key: &str) -> Result<()> {
        let options = self.options(schema);
        let of = |kind: &str| {
            options
                .iter()
                .filter(|(option_kind, _)| *option_kind == kind)
                .map(|(_, s)| *s)
                .collect::<Vec<_>>()
        };
        let strings = of("string");
        let objects = of("object");
        let words: Vec<_> = strings.iter().flat_map(|schema| allowed_words(schema)).collect();
        let number = options.iter().find(|(kind, _)| matches!(*kind, "number" | "integer"));
        reshape_single(
            value,
            &of("array"),
            number.is_some() && (key.ends_with(".min") || key.ends_with(".max")),
        );

        if let Some(text) = value.as_str().map(String::from)
            && let Some((kind, _)) = number.filter(|_| self.parameters.are_named_in(&text))
        {
            *value = (self.evaluated(&text, !strings.is_empty(), key))
                .map_err(|error| LabError { key: key.into(), ..error })?;
            // A whole number, such as 0.3 / 0.1, may be out by round-off.
            if let Some(x) = value.as_f64().filter(|_| *kind == "integer") {
                *value = rounded(x, 12).into();
            }
            if value.is_string() {
                return Ok(());
            }
            return self.check(value, schema, key).map_err(|error| LabError {
                message: format!(
                    "{} from {}{}",
                    error.message,
                    quoted(&text),
                    self.parameters.values_in(&text)
                ),
                ..error
            });
        }
        // Where a number is wanted, a constant formula such as "pi / 2" will do.
        if let (Some(text), true, Some(_)) = (value.as_str(), strings.is_empty(), number)
            && let Some(constant) = Formula::parse(text).ok().and_then(|f| f.as_constant())
            && constant.is_finite()
        {
            *value = constant.into();
        }
        match value {
            Value::Bool(_) if !of("boolean").is_empty() => return Ok(()),
            Value::String(_) if !strings.is_empty() && words.is_empty() => return Ok(()),
            Value::String(text) if !words.is_empty() => {
                let Some(word) = spelling(text, &words) else {
                    let hint = intended(text, &words)
                        .map(|near| format!(" Did you mean {}?", quoted(near)))
                        .unwrap_or_default();
                    return refuse(
                        key,
                        format!(
                            "expected one of {}, found {}.{hint}",
                            words.join(", "),
                            quoted(text)
                        ),
                    );
                };
                *text = word.into();
                return Ok(());
            }
            Value::Number(_) => {
                if let Some((kind, schema)) = number {
                    return check_number(value, schema, *kind == "integer", key);
                }
            }
            Value::Array(items) if !of("array").is_empty() => {
                return self.check_list(items, of("array")[0], key);
            }
            Value::Object(entries) if !objects.is_empty() => {
                return self.check_object(entries, &objects, key);
            }
            _ => {}
        }
        let mut expected: Vec<_> = options.iter().map(|(kind, _)| describe(kind, &words)).collect();
        expected.dedup();
        let found = match &*value {
            Value::String(text) if number.is_some() => {
                quoted(text) + &self.parameters.on_unknown_name(text)
            }
            Value::String(text) => quoted(text),
            Value::Array(_) => "a list".into(),
            Value::Object(_) => "an object".into(),
            other => other.to_string(),
        };
        refuse(key, format!("expected {}, found {found}", expected.join(" or ")))
    }

    fn check_list(&self, items: &mut [Value], schema: &Value, key: &str) -> Result<()> {
        let least = schema["minItems"].as_u64().unwrap_or(0);
        let most = schema["maxItems"].as_u64();
        let count = items.len() as u64;
        if count < least || most.is_some_and(|most| count > most) {
            let wanted = match most {
                Some(most) if most == least => format!("{least}"),
                Some(most) if count > most => format!("at most {most}"),
                _ => format!("at least {least}"),
            };
            return refuse(key, format!("expected a list of {wanted} items, found {count}"));
        }
        let mut each = items.iter_mut().enumerate();
        each.try_for_each(|(k, item)| {
            self.check(item, &schema["items"], &join(key, &k.to_string()))
        })
    }

    fn check_object(
        &self,
        entries: &mut Map<String, Value>,
        options: &[&Value],
        key: &str,
    ) -> Result<()> {
        entries.retain(|name, value| !value.is_null() && name != "$schema");
        let variant = choose_variant(entries, options, key)?;
        let shared = variant["$ref"]
            .as_str()
            .and_then(|name| self.root.pointer(&name[1..]))
            .unwrap_or(&Value::Null);
        let properties: Vec<_> = [variant, shared]
            .iter()
            .filter_map(|s| s["properties"].as_object())
            .flatten()
            .collect();
        let names: Vec<_> = properties.iter().map(|(name, _)| name.as_str()).collect();

        for (written, mut value) in std::mem::take(entries) {
            let known =
                spelling(&written, &names).and_then(|name| properties.iter().find(|p| p.0 == name));
            let (name, schema) = match known {
                Some(&(name, schema)) => (name.clone(), schema),
                None if variant["additionalProperties"].is_object() => {
                    (written, &variant["additionalProperties"])
                }
                None => {
                    return refuse(
                        key,
                        format!(
                            "unknown key {}. {}",
                            quoted(&written),
                            suggestion(&written, &names)
                        ),
                    );
                }
            };
            self.check(&mut value, schema, &join(key, &name))?;
            if entries.insert(name.clone(), value).is_some() {
                return refuse(join(key, &name), "this key is given twice, in different spellings");
            }
        }
        let required =
            [variant, shared].into_iter().filter_map(|s| s["required"].as_array()).flatten();
        match required.filter_map(Value::as_str).find(|name| !entries.contains_key(*name)) {
            Some(name) => refuse(join(key, name), "this key is missing"),
            None => Ok(()),
        }
    }
}

/// Lets a place in 1D be a number or a list of one. A lone value becomes a list where one of `lists` takes a
/// single number, and a list of one becomes its item for the end of an interval.
fn reshape_single(value: &mut Value, lists: &[&Value], is_end: bool) {
    let takes_one_number =
        |list: &&Value| list["minItems"] == 1 && list["items"]["type"].is_string();
    match value {
        Value::Number(_) | Value::String(_) if lists.iter().any(takes_one_number) => {
            *value = json!([value.take()])
        }
        Value::Array(items) if is_end && items.len() == 1 => *value = items.remove(0),
        _ => {}
    }
}

/// Of several kinds of object, the one that the tag (`shape` or `kind`) names.
fn choose_variant<'a>(
    entries: &Map<String, Value>,
    options: &[&'a Value],
    key: &str,
) -> Result<&'a Value> {
    let tag_of = |schema: &'a Value| {
        let mut properties = schema["properties"].as_object()?.iter();
        properties.find_map(|(name, property)| Some((name.as_str(), property["const"].as_str()?)))
    };
    let Some((tag, _)) = tag_of(options[0]) else { return Ok(options[0]) };
    let words: Vec<_> = options.iter().filter_map(|option| Some(tag_of(option)?.1)).collect();
    let written = entries.iter().find(|(name, _)| name.eq_ignore_ascii_case(tag));
    let Some(written) = written.and_then(|(_, value)| value.as_str()) else {
        return refuse(join(key, tag), format!("expected one of {}", words.join(", ")));
    };
    match spelling(written, &words).and_then(|word| words.iter().position(|&w| w == word)) {
        Some(k) => Ok(options[k]),
        None => refuse(
            join(key, tag),
            format!("unknown {tag} {}. {}", quoted(written), suggestion(written, &words)),
        ),
    }
}

fn check_number(value: &mut Value, schema: &Value, is_integer: bool, key: &str) -> Result<()> {
    let x = value.as_f64().unwrap_or(f64::NAN);
    let least = schema["minimum"].as_f64().unwrap_or(-LARGEST);
    let most =
        schema["maximum"].as_f64().unwrap_or(if is_integer { u32::MAX.into() } else { LARGEST });
    let is_positive = schema["exclusiveMinimum"].is_number();
    let wanted = if is_integer && x.fract() != 0.0 {
        "a whole number".into()
    } else if is_positive && x <= 0.0 {
        "a positive number".into()
    } else if is_positive && x < 1.0 / LARGEST {
        "a number above the limit of 1e-30".into()
    } else if x < least {
        format!("a number of at least {}", brief(least))
    } else if x > most {
        format!("a number of at most {}", brief(most))
    } else {
        if is_integer {
            *value = (x as i64).into();
        }
        return Ok(());
    };
    refuse(key, format!("expected {wanted}, found {value}"))
}

fn allowed_words(schema: &Value) -> Vec<&str> {
    let listed = schema["enum"].as_array().into_iter().flatten();
    listed.chain([&schema["const"]]).filter_map(Value::as_str).collect()
}

fn describe(kind: &str, words: &[&str]) -> String {
    match kind {
        "string" if !words.is_empty() => format!("one of {}", words.join(", ")),
        "string" => "text".into(),
        "number" => "a number".into(),
        "integer" => "a whole number".into(),
        "boolean" => "true or false".into(),
        "array" => "a list".into(),
        _ => "an object".into(),
    }
}

fn join(key: &str, name: &str) -> String {
    if key.is_empty() { name.into() } else { format!("{key}.{name}") }
}

/// Whether two keys are spellings of the same one.
pub fn is_same_key(a: &str, b: &str) -> bool {
    spelling(a, &[b]).or(spelling(b, &[a])).is_some()
}
