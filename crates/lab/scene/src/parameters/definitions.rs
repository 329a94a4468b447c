//! Reads a scene's `parameters`, and evaluates them in the order of their dependencies.

use curlscope_physics::{is_built_in_name, is_name};
use schemars::JsonSchema;
use serde_json::{Map, Value};

use super::{Parameter, ParameterUnit, Parameters};
use crate::error::{LabError, Result, refuse};
use crate::expression::Expression;
use crate::si::{self, Measurand};
use crate::unit::Unit;
use crate::wording::{brief, quoted};

pub(crate) const MAX_PARAMETERS: usize = 64;
const MAX_NAME_LENGTH: usize = 40;

/// A number, an amount with a unit, or a formula in other parameters. With `min` and `max` it has a slider.
#[derive(JsonSchema)]
#[schemars(untagged, deny_unknown_fields)]
#[expect(dead_code, reason = "the type defines the schema, and is never built")]
pub(crate) enum ParameterSpec {
    Value(Expression),
    WithRange {
        value: Expression,
        min: Option<Expression>,
        max: Option<Expression>,
        /// The slider's step. If it is a whole number, a sweep keeps to it too.
        step: Option<Expression>,
    },
}

fn value_of(spec: &Value) -> &Value {
    if spec.is_object() { &spec["value"] } else { spec }
}

fn at_key(key: String) -> impl Fn(LabError) -> LabError {
    move |error| LabError { key: key.clone(), ..error }
}

impl Parameters {
    /// Reads the definitions, which have been checked against the schema.
    pub(crate) fn read(specs: &Map<String, Value>, unit: Option<Unit>) -> Result<Self> {
        if specs.len() > MAX_PARAMETERS {
            let message = format!("expected at most {MAX_PARAMETERS}, found {}", specs.len());
            return refuse("parameters", message);
        }
        let mut parameters = Self { list: Vec::new(), unit };
        specs.keys().try_for_each(|name| parameters.declare(name))?;
        let specs: Vec<_> = specs.values().collect();
        let mut is_done = vec![false; specs.len()];
        for k in 0..specs.len() {
            parameters.evaluate(k, &specs, &mut is_done, &mut Vec::new())?;
        }
        // A range may name any parameter, even one that depends on its own.
        (0..specs.len()).try_for_each(|k| parameters.read_range(k, specs[k]))?;
        Ok(parameters)
    }

    fn key_of(&self, k: usize) -> String {
        format!("parameters.{}", self.list[k].name)
    }

    fn declare(&mut self, name: &str) -> Result<()> {
        let fault = if !is_name(name) || name.len() > MAX_NAME_LENGTH {
            format!(
                "a name starts with a letter from a to z, and has up to {MAX_NAME_LENGTH} such letters, digits and underscores"
            )
        } else if is_built_in_name(name) {
            format!("formulas already use that name. Choose another, such as \"{name}0\"")
        } else if let Some(other) = self.index_of(name) {
            format!("names ignore case, so it is {} again", quoted(&self.list[other].name))
        } else {
            self.list.push(Parameter {
                name: name.into(),
                value: 1.0,
                min: None,
                max: None,
                step: None,
                unit: None,
                is_used: false,
                inputs: Vec::new(),
            });
            return Ok(());
        };
        refuse("parameters", format!("{} cannot name a parameter: {fault}", quoted(name)))
    }

    /// Finds a parameter's value and unit, by a depth-first search. `waiting` holds the parameters that
    /// led to it, so meeting one of those again is a cycle.
    fn evaluate(
        &mut self,
        k: usize,
        specs: &[&Value],
        is_done: &mut [bool],
        waiting: &mut Vec<usize>,
    ) -> Result<()> {
        if is_done[k] {
            return Ok(());
        }
        let at_key = at_key(self.key_of(k));
        if let Some(start) = waiting.iter().position(|&other| other == k) {
            let cycle = waiting[start..].iter().chain([&k]).map(|&j| self.list[j].name.as_str());
            let cycle = cycle.collect::<Vec<_>>().join(" → ");
            return refuse(self.key_of(k), format!("it depends on itself, in the cycle {cycle}"));
        }
        let written = value_of(specs[k]);
        let inputs = written.as_str().map_or(Ok(Vec::new()), |text| self.inputs_of(text));
        let inputs = inputs.map_err(&at_key)?;
        waiting.push(k);
        inputs.iter().try_for_each(|&input| self.evaluate(input, specs, is_done, waiting))?;
        waiting.pop();

        let (measurand, value) = self.quantity(written, &Measurand::ALL).map_err(&at_key)?;
        // A plain value, as `--set` leaves, has the unit of its range.
        let written_units =
            [written, &specs[k]["min"], &specs[k]["max"]].map(|text| self.unit_ending(text));
        let inherited = inputs.iter().map(|&input| self.list[input].unit.clone());
        let unit = (written_units.into_iter().chain(inherited).flatten())
            .find(|unit| measurand.map_or(inputs.is_empty(), |found| found == unit.measurand));
        if let Some((found, ending)) = measurand.zip(self.unit_ending(&specs[k]["min"]))
            && found != ending.measurand
        {
            let message =
                format!("its range is in {}, but {written} is {}", ending.symbol, found.name());
            return refuse(self.key_of(k), message);
        }
        self.list[k] = Parameter { value, unit, inputs, ..self.list[k].clone() };
        is_done[k] = true;
        Ok(())
    }

    /// The unit with which an amount ends.
    fn unit_ending(&self, written: &Value) -> Option<ParameterUnit> {
        let si::Ending { symbol, measurand, factor, .. } =
            self.ending_of(written.as_str()?, &Measurand::ALL)?;
        let size = factor * measurand.in_scene(self.unit)?;
        Some(ParameterUnit { symbol: symbol.into(), size, measurand })
    }

    fn quantity(&self, written: &Value, allowed: &[Measurand]) -> Result<(Option<Measurand>, f64)> {
        match written.as_str() {
            Some(text) => self.amount(text, allowed),
            None => Ok((None, written.as_f64().unwrap_or_default())),
        }
    }

    fn read_range(&mut self, k: usize, spec: &Value) -> Result<()> {
        let key = self.key_of(k);
        let allowed =
            self.list[k].unit.as_ref().map_or(Measurand::ALL.into(), |unit| vec![unit.measurand]);
        let read = |part: &str| match &spec[part] {
            Value::Null => Ok(None),
            written => (self.quantity(written, &allowed).map(|(_, number)| Some(number)))
                .map_err(at_key(format!("{key}.{part}"))),
        };
        let [mut min, mut max, step] = [read("min")?, read("max")?, read("step")?];
        if step.is_some_and(|step| step <= 0.0) {
            return refuse(
                format!("{key}.step"),
                format!("expected a positive number, found {}", spec["step"]),
            );
        }
        if let Some((low, high)) = min.zip(max).filter(|(low, high)| low >= high) {
            // A range that follows other parameters may close up as they move, which is no mistake.
            let follows_others =
                |part| spec[part].as_str().is_some_and(|text| self.are_named_in(text));
            if !["min", "max"].into_iter().any(follows_others) {
                let [low, high] = [low, high].map(|end| brief(self.list[k].in_own_unit(end)));
                let suffix = self.list[k].suffix();
                let message =
                    format!("expected more than its min of {low}{suffix}, found {high}{suffix}");
                return refuse(format!("{key}.max"), message);
            }
            [min, max] = [None, None];
        }
        let parameter = &mut self.list[k];
        [parameter.min, parameter.max, parameter.step] = [min, max, step];
        match min.zip(max).filter(|_| value_of(spec).is_number()) {
            Some(range) => {
                parameter.check_plain(parameter.value, range.into()).map_err(at_key(key))
            }
            None => Ok(()),
        }
    }
}
