//! Finds the values of a written scene that may have a unit, and converts them to plain numbers.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::conform::is_same_key;
use crate::error::{LabError, Result, refuse};
use crate::parameters::Parameters;
use crate::si::Measurand;

/// The keys that take an amount, wherever they stand. Each has what it measures, and how many lists
/// deep its numbers lie.
const KEYS: [(&str, Measurand, usize); 19] = [
    ("end_time", Measurand::Time, 0),
    ("dt", Measurand::Time, 0),
    ("sigma", Measurand::Conductivity, 0),
    ("potential", Measurand::Potential, 0),
    ("wavelength", Measurand::Length, 0),
    ("h", Measurand::Length, 0),
    ("radius", Measurand::Length, 0),
    ("height", Measurand::Length, 0),
    ("min", Measurand::Length, 1),
    ("max", Measurand::Length, 1),
    ("centre", Measurand::Length, 1),
    ("radii", Measurand::Length, 1),
    ("at", Measurand::Length, 1),
    ("from", Measurand::Length, 1),
    ("to", Measurand::Length, 1),
    ("points", Measurand::Length, 2),
    ("probes", Measurand::Length, 2),
    ("line", Measurand::Length, 2),
    ("gap", Measurand::Length, 0),
];

/// The keys that take an amount in a load alone. Elsewhere, as in a tableau, they mean something else.
const LOAD_KEYS: [(&str, Measurand, usize); 3] = [
    ("r", Measurand::Resistance, 0),
    ("l", Measurand::Inductance, 0),
    ("c", Measurand::Capacitance, 0),
];

/// The dotted paths of the values that were written with a unit. They say how a scene was written,
/// and not what it means, so any two sets of them are equal.
#[derive(Debug, Clone, Default)]
pub struct PathsWithUnits(pub(crate) BTreeSet<String>);

impl PartialEq for PathsWithUnits {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

struct Converter<'a> {
    parameters: &'a Parameters,
    converted: PathsWithUnits,
}

/// The key under which an object has a value, in whatever spelling.
pub(crate) fn spelt(object: &Value, name: &str) -> Option<String> {
    let mut entries = object.as_object()?.iter();
    entries
        .find(|(key, value)| is_same_key(key, name) && !value.is_null())
        .map(|(key, _)| key.clone())
}

impl Converter<'_> {
    /// Converts every amount within an object or a list. `path` is empty, or ends in a dot.
    fn within(&mut self, parent: &mut Value, path: &str) -> Result<()> {
        match parent {
            Value::Array(items) => (items.iter_mut().enumerate())
                .filter(|(_, item)| item.is_object())
                .try_for_each(|(k, item)| self.within(item, &format!("{path}{k}."))),
            Value::Object(entries) => entries.iter_mut().try_for_each(|(key, value)| {
                // The keys of `walls` are the user's own names, and `view.height` is a switch.
                let is_other = path.to_lowercase().ends_with("walls.")
                    || (path.eq_ignore_ascii_case("view.") && is_same_key(key, "height"));
                let of_loads =
                    LOAD_KEYS.iter().filter(|_| path.to_lowercase().starts_with("loads."));
                match KEYS
                    .iter()
                    .chain(of_loads)
                    .find(|(name, ..)| !is_other && is_same_key(key, name))
                {
                    Some(&(name, measurand, depth)) => {
                        self.convert(value, &format!("{path}{name}"), measurand, depth)
                    }
                    None => self.within(value, &format!("{path}{key}.")),
                }
            }),
            _ => Ok(()),
        }
    }

    fn convert(
        &mut self,
        value: &mut Value,
        path: &str,
        measurand: Measurand,
        depth: usize,
    ) -> Result<()> {
        match (&mut *value, depth) {
            (Value::Array(items), 1..) => {
                (items.iter_mut().enumerate()).filter(|(_, item)| !item.is_number()).try_for_each(
                    |(k, item)| self.convert(item, &format!("{path}.{k}"), measurand, depth - 1),
                )
            }
            (Value::String(text), ..=1)
                if measurand != Measurand::Potential || self.is_in_volts(text) =>
            {
                let (found, number) = self
                    .parameters
                    .amount(text, &[measurand])
                    .map_err(|error| LabError { key: path.into(), ..error })?;
                self.converted.0.extend(found.map(|_| path.to_lowercase()));
                *value = number.into();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Whether a potential is an amount. Any other text is a formula in x and y, which is left as it is.
    fn is_in_volts(&self, text: &str) -> bool {
        if self.parameters.are_named_in(text) {
            self.parameters.ending_of(text, &[Measurand::Potential]).is_some()
        } else {
            text.trim_end().ends_with(['V', 'v'])
        }
    }

    /// Converts the amplitude of a voltage source, which alone among sources has one in volts.
    fn convert_voltage(&mut self, source: &mut Value, path: &str) -> Result<()> {
        let kind = spelt(source, "kind").and_then(|key| source[key].as_str());
        let is_voltage = kind.is_some_and(|kind| is_same_key(kind, "voltage"));
        let Some(key) = spelt(source, "amplitude").filter(|_| is_voltage) else { return Ok(()) };
        self.convert(&mut source[key], &format!("{path}amplitude"), Measurand::Potential, 0)
    }

    /// Replaces a source's frequency by its wavelength.
    fn convert_frequency(&mut self, source: &mut Value, path: &str) -> Result<()> {
        let Some(written) = spelt(source, "frequency") else { return Ok(()) };
        let key = format!("{path}frequency");
        if spelt(source, "wavelength").is_some() {
            return refuse(key, "a source has a frequency or a wavelength, not both");
        }
        let frequency = source[&written].take();
        let text = frequency.as_str().map_or(frequency.to_string(), String::from);
        let found = self.parameters.wavelength(&text).map_err(|error| LabError { key, ..error })?;
        source["wavelength"] = found.into();
        self.converted.0.insert(format!("{path}wavelength"));
        Ok(())
    }
}

/// Replaces every amount in a scene that has not yet been checked, and says where they were.
pub(crate) fn normalise(scene: &mut Value, parameters: &Parameters) -> Result<PathsWithUnits> {
    let mut converter = Converter { parameters, converted: PathsWithUnits::default() };
    converter.within(scene, "")?;
    let sources = spelt(scene, "sources").and_then(|key| scene[key].as_array_mut());
    for (k, source) in sources.into_iter().flatten().enumerate() {
        converter.convert_frequency(source, &format!("sources.{k}."))?;
        converter.convert_voltage(source, &format!("sources.{k}."))?;
    }
    Ok(converter.converted)
}

/// Widens the scene's JSON Schema to what may be written: any number may be a formula or an amount.
pub(crate) fn allow_in(schema: &mut Value) {
    let is_numeric = |kind: &Value| kind == "number" || kind == "integer";
    let kind = if schema["type"].is_array() { &schema["type"][0] } else { &schema["type"] };
    if is_numeric(kind) {
        schema["type"] = json!([kind, "string", "null"]);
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
    use crate::scene::Scene;
    use crate::written::WrittenScene;

    /// A scene with a value at every key that takes a length, each written by `length` from millimetres.
    fn with_every_length(length: fn(f64) -> Value) -> Value {
        let [a, b, c] = [250.0, 500.0, 1000.0].map(length);
        json!({
            "unit": "m",
            "domain": { "shape": "union", "of": [
                { "shape": "rectangle", "min": [a, a], "max": [b, c] },
                { "shape": "ellipse", "Center": [a, b], "radii": [b, c] },
                { "shape": "polygon", "points": [[a, a], [b, a], [c, c]] },
                { "shape": "cylinder", "centre": [a, b, c], "radius": a, "height": b }] },
            "regions": [{ "where": { "shape": "disc", "radius": a } }],
            "sheets": [{ "points": [[a, a], [b, c]] }],
            "mesh": { "h": a },
            "compare": [{ "mesh": { "h": b } }],
            "sources": [
                { "kind": "point", "at": [a, b], "wavelength": c },
                { "kind": "guide-mode", "from": [a, a], "to": [a, b], "wavelength": c }],
            "probes": [[a, b]],
            "view": { "line": [[a, a], [b, c]], "height": true },
        })
    }

    #[test]
    fn every_length_takes_a_unit_and_keeps_it_in_the_canonical_form() {
        let plain = Scene::from_value(with_every_length(|mm| json!(mm / 1e3))).unwrap();
        let written = WrittenScene::from(with_every_length(|mm| json!(format!("{mm} mm"))));
        assert_eq!(written.clone().resolve().unwrap(), plain);
        assert_eq!(
            written.canonical(&plain).unwrap().0.json()["probes"],
            json!([["250 mm", "500 mm"]])
        );
    }

    #[test]
    fn a_potential_takes_volts_with_no_unit_of_length_and_a_wall_may_have_any_name() {
        let walls = |a: Value| json!({ "walls": { "h": "pmc", "radius": { "potential": a }, "b": { "potential": "2 x" } } });
        assert_eq!(
            Scene::from_value(walls(json!("2 kV"))).unwrap(),
            Scene::from_value(walls(json!(2000))).unwrap()
        );
    }

    #[test]
    fn wires_take_units_and_a_parameter_named_like_one_stays_a_parameter() {
        let antenna = |[radius, volts, henries]: [Value; 3]| {
            Scene::from_value(json!({
                "unit": "m", "parameters": { "H": 0.25, "length": "2 H", "coil": "2 uH" },
                "wires": [{ "points": [[0, 0, 0], [0, 0, "length"]], "radius": radius }],
                "sources": [{ "kind": "voltage", "at": [0, 0, 0], "wavelength": 1, "amplitude": volts }],
                "loads": [{ "at": [0, 0, "H"], "l": henries }],
            }))
            .unwrap()
        };
        let plain = antenna([json!(0.002), json!(2000), json!(2e-6)]);
        assert_eq!(antenna([json!("2 mm"), json!("2 kV"), json!("coil")]), plain);
        assert_eq!(plain.wires[0].points[1][2], 0.5);
    }

    #[test]
    fn a_value_has_a_unit_until_it_is_changed() {
        let source = json!({ "kind": "point", "at": [0, 0], "frequency": "50 Hz" });
        let scene = Scene::from_value(json!({ "unit": "mm", "sources": [source] })).unwrap();
        let has_unit = |changes| scene.with(&changes).unwrap().has_unit_at("sources.0.wavelength");
        assert!(
            has_unit(json!({ "mesh.h": 1 })) && !has_unit(json!({ "sources.0.wavelength": 1 }))
        );
    }
}
