//! Amounts in SI units, such as "10 GHz". They become the scene's own numbers as it is read.

use curlscope_physics::Formula;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::conform::is_same_key;
use crate::edit;
use crate::error::{LabError, Result, refuse};
use crate::unit::{LIGHT, Unit};
use crate::wording::quoted;

/// The impedance of free space, in ohms.
pub const ETA_0: f64 = 376.730_313_412;

const PREFIXES: [(&str, f64); 15] = [
    ("", 1.0),
    ("f", 1e-15),
    ("p", 1e-12),
    ("n", 1e-9),
    ("u", 1e-6),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("m", 1e-3),
    ("c", 1e-2),
    ("k", 1e3),
    ("K", 1e3),
    ("M", 1e6),
    ("G", 1e9),
    ("T", 1e12),
    ("P", 1e15),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Measurand {
    Length,
    Time,
    Frequency,
    Conductivity,
}

impl Measurand {
    fn example(self) -> &'static str {
        match self {
            Self::Length => "a length, such as \"30 mm\"",
            Self::Time => "a time, such as \"2 ns\"",
            Self::Frequency => "a frequency, such as \"10 GHz\"",
            Self::Conductivity => "a conductivity, such as \"5.8e7 S/m\"",
        }
    }

    /// The value of one SI unit of this measurand, in a scene's normalised units.
    fn in_scene(self, unit: Unit) -> f64 {
        match self {
            Self::Length => 1.0 / unit.metres(),
            Self::Time => LIGHT / unit.metres(),
            Self::Frequency => unit.metres() / LIGHT,
            Self::Conductivity => ETA_0 * unit.metres(),
        }
    }
}

fn prefix(written: &str) -> Option<f64> {
    PREFIXES.iter().find(|(symbol, _)| *symbol == written).map(|&(_, factor)| factor)
}

/// What a symbol measures, and how many of the SI unit it is.
fn symbol(written: &str) -> Option<(Measurand, f64)> {
    if let Some((top, bottom)) = written.split_once('/') {
        let siemens = prefix(top.strip_suffix(['S', 's'])?)?;
        Some((Measurand::Conductivity, siemens / prefix(bottom.strip_suffix('m')?)?))
    } else if let Some(before) = written.to_uppercase().strip_suffix("HZ") {
        // Nobody means millihertz by "mhz".
        let factor = if written == "mHz" { 1e-3 } else { prefix(before)? };
        Some((Measurand::Frequency, factor))
    } else if let Some(before) = written.strip_suffix('s') {
        Some((Measurand::Time, prefix(before)?))
    } else {
        Some((Measurand::Length, prefix(written.strip_suffix('m')?)?))
    }
}

fn constant(text: &str) -> Option<f64> {
    Formula::parse(text).ok()?.as_constant().filter(|value| value.is_finite())
}

/// What a text with a symbol measures, and its value in a scene. It is `None` for a plain number.
pub fn amount(
    text: &str,
    allowed: &[Measurand],
    unit: Option<Unit>,
) -> Result<(Option<Measurand>, f64)> {
    if let Some(plain) = constant(text) {
        return Ok((None, plain));
    }
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '/');
    let found = constant(number).zip(symbol(&text[number.len()..]));
    let Some((value, (measurand, factor))) =
        found.filter(|(_, (measurand, _))| allowed.contains(measurand))
    else {
        let examples: Vec<_> = allowed.iter().map(|measurand| measurand.example()).collect();
        return refuse("", format!("expected {}, found {}", examples.join(", or "), quoted(text)));
    };
    let Some(unit) = unit else {
        let message = format!(
            "{} has a unit, so the scene needs one too: set `unit` to its unit of length",
            quoted(text)
        );
        return Err(LabError::new("", message)
            .suggest("Its lengths are in metres", [edit!(unit = Unit::M)])
            .suggest("They are in millimetres", [edit!(unit = Unit::Mm)]));
    };
    Ok((Some(measurand), value * factor * measurand.in_scene(unit)))
}

/// A frequency as a wavelength, or a wavelength as itself.
pub fn wavelength(text: &str, allowed: &[Measurand], unit: Option<Unit>) -> Result<f64> {
    let wavelength = match amount(text, allowed, unit)? {
        (Some(Measurand::Frequency), frequency) => 1.0 / frequency,
        (None, _) if !allowed.contains(&Measurand::Length) => {
            return refuse(
                "",
                format!(
                    "expected {}, with its unit, found {}",
                    Measurand::Frequency.example(),
                    quoted(text)
                ),
            );
        }
        (_, length) => length,
    };
    if (1e-30..1e30).contains(&wavelength) {
        Ok(wavelength)
    } else {
        refuse("", format!("expected more than zero, found {}", quoted(text)))
    }
}

fn spelt(object: &Value, name: &str) -> Option<String> {
    object
        .as_object()?
        .iter()
        .find(|(key, value)| is_same_key(key, name) && !value.is_null())
        .map(|(key, _)| key.clone())
}

fn entry<'a>(object: &'a mut Value, name: &str) -> Option<&'a mut Value> {
    let key = spelt(object, name)?;
    object.get_mut(key)
}

fn items<'a>(object: &'a mut Value, name: &str) -> impl Iterator<Item = (usize, &'a mut Value)> {
    entry(object, name).and_then(Value::as_array_mut).into_iter().flatten().enumerate()
}

fn convert(
    object: &mut Value,
    path: &str,
    name: &str,
    measurand: Measurand,
    unit: Option<Unit>,
) -> Result<()> {
    let Some(value) = entry(object, name) else { return Ok(()) };
    let Some(text) = value.as_str() else { return Ok(()) };
    let (_, number) = amount(text, &[measurand], unit)
        .map_err(|error| LabError { key: format!("{path}{name}"), ..error })?;
    *value = number.into();
    Ok(())
}

fn convert_source(source: &mut Value, path: &str, unit: Option<Unit>) -> Result<()> {
    convert(source, path, "wavelength", Measurand::Length, unit)?;
    let Some(written) = spelt(source, "frequency") else { return Ok(()) };
    let key = format!("{path}frequency");
    if spelt(source, "wavelength").is_some() {
        return refuse(key, "a source has a frequency or a wavelength, not both");
    }
    let frequency = source[&written].take();
    let text = frequency.as_str().map_or(frequency.to_string(), String::from);
    let found = wavelength(&text, &[Measurand::Frequency], unit)
        .map_err(|error| LabError { key, ..error })?;
    source["wavelength"] = found.into();
    Ok(())
}

/// Replaces every amount in a scene that has not yet been checked.
pub(crate) fn normalise(scene: &mut Value, unit: Option<Unit>) -> Result<()> {
    convert(scene, "", "end_time", Measurand::Time, unit)?;
    if let Some(method) = entry(scene, "method") {
        convert(method, "method.", "dt", Measurand::Time, unit)?;
    }
    for (k, pane) in items(scene, "compare") {
        if let Some(method) = entry(pane, "method") {
            convert(method, &format!("compare.{k}.method."), "dt", Measurand::Time, unit)?;
        }
    }
    for (k, region) in items(scene, "regions") {
        convert(region, &format!("regions.{k}."), "sigma", Measurand::Conductivity, unit)?;
    }
    items(scene, "sources")
        .try_for_each(|(k, source)| convert_source(source, &format!("sources.{k}."), unit))
}

/// Widens the scene's JSON Schema to what may be written.
pub(crate) fn allow_in(schema: &mut Value) {
    for name in ["end_time", "dt", "sigma", "wavelength"] {
        if let Some(property) =
            schema.get_mut("properties").and_then(|properties| properties.get_mut(name))
        {
            property["type"] = json!(["number", "string", "null"]);
        }
    }
    if schema["properties"]["wavelength"].is_object() {
        schema["properties"]["frequency"] = json!({ "type": "string", "description": "In place of the wavelength, such as \"10 GHz\"." });
        schema["required"]
            .as_array_mut()
            .into_iter()
            .for_each(|names| names.retain(|name| name != "wavelength"));
    }
    match schema {
        Value::Object(entries) => entries.values_mut().for_each(allow_in),
        Value::Array(items) => items.iter_mut().for_each(allow_in),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Measurand::*;

    #[test]
    fn amounts_become_the_scenes_own_numbers() {
        for (text, measurand, in_millimetres) in [
            ("3 cm", Length, 30.0),
            ("2*5µm", Length, 0.01),
            ("3000 ps", Time, 899.377_374),
            ("9500MHz", Frequency, 9.5 / 299.792_458),
            ("100 mhz", Frequency, 0.1 / 299.792_458),
            ("1 S/cm", Conductivity, 37.673_031_341),
        ] {
            let (found, value) = amount(text, &[measurand], Some(Unit::Mm)).unwrap();
            assert_eq!(found, Some(measurand));
            assert!((value / in_millimetres - 1.0).abs() < 1e-9, "{text}: {value}");
        }
    }

    #[test]
    fn a_frequency_must_be_positive_and_have_its_unit() {
        for (text, words) in
            [("9 ns", "expected a frequency"), ("9", "with its unit"), ("0 Hz", "more than zero")]
        {
            let error = wavelength(text, &[Frequency], Some(Unit::Mm)).unwrap_err();
            assert!(error.message.contains(words), "{error}");
        }
    }

    #[test]
    fn an_amount_in_a_scene_with_no_unit_suggests_one() {
        let error = amount("2 ns", &[Time], None).unwrap_err();
        let units: Vec<_> = error.fixes.iter().map(|fix| &fix.values()["unit"]).collect();
        assert_eq!(units, ["m", "mm"]);
    }
}
