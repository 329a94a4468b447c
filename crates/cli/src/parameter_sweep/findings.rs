//! A parameter's sweep as JSON, as a table and as CSV. The JSON's keys are public.

use curlscope_analysis::csv::text_cell;
use curlscope_analysis::parameter_sweep::{Crossings, Point};
use curlscope_model::Note;
use curlscope_scene::{Parameter, to_figures};
use serde_json::{Value, json};

use crate::print::plain;

/// The most different notes that are passed on from the points. Each point's report has all of its own.
const MAX_REMARKS: usize = 8;

pub struct Findings<'a> {
    pub parameter: &'a Parameter,
    /// The name of the reading that was followed.
    pub reading: &'a str,
    pub points: &'a [Point],
    pub target: Option<(f64, Crossings)>,
    pub seconds: f64,
}

impl Findings<'_> {
    /// The points' notes, each once and with the first value at which it arose. Warnings come first.
    pub fn remarks(&self) -> Vec<Note> {
        let mut found: Vec<(&Note, Vec<f64>)> = Vec::new();
        for point in self.points {
            let Some(report) = point.report() else { continue };
            // Why a reading is left out matters only for the one that is followed, whose row says so.
            for note in
                report.remarks.iter().filter(|note| !report.reasons.contains(&note.to_string()))
            {
                match found.iter_mut().find(|(known, _)| known.text == note.text) {
                    Some((_, values)) => values.push(point.parameter),
                    None => found.push((note, vec![point.parameter])),
                }
            }
        }
        found.sort_by_key(|(note, _)| !note.warning);
        let placed = |(note, values): (&Note, Vec<f64>)| {
            let place = match values.len() {
                count if count == self.points.len() => "every point".into(),
                1 => self.parameter.describe(values[0]),
                count => format!("{count} points, from {}", self.parameter.describe(values[0])),
            };
            Note { text: format!("At {place}: {}", note.text), ..note.clone() }
        };
        found.into_iter().take(MAX_REMARKS).map(placed).collect()
    }

    fn point_json(&self, point: &Point) -> Value {
        let mut entries = json!({ "parameter": point.parameter });
        match point.read(self.reading) {
            Ok(value) => entries["value"] = value.into(),
            Err(reason) => entries["reason"] = reason.into(),
        }
        let report = point.report().map_or(json!({ "status": "failed" }), |report| json!(report));
        for (key, value) in report.as_object().into_iter().flatten() {
            entries[key] = value.clone();
        }
        entries
    }

    pub fn json(&self) -> Value {
        let mut found = json!({ "parameter": self.parameter.name, "of": self.reading });
        if let Some(unit) = &self.parameter.unit {
            found["unit"] = json!(unit);
        }
        found["points"] = self.points.iter().map(|point| self.point_json(point)).collect();
        let mut notes: Vec<_> = self.remarks().iter().map(Note::to_string).collect();
        if let Some((target, Crossings { solution, crossings, text })) = &self.target {
            found["target"] = json!(target);
            if let Some(solution) = solution {
                found["solution"] = json!(solution);
            }
            found["crossings"] = json!(crossings);
            notes.insert(0, text.clone());
        }
        found["notes"] = json!(notes);
        found["seconds"] = json!(self.seconds);
        found
    }

    /// The parameter's name, with its unit if it has one.
    fn heading(&self) -> String {
        let Parameter { name, unit, .. } = self.parameter;
        unit.as_ref().map_or(name.clone(), |unit| format!("{name} ({})", unit.symbol))
    }

    pub fn table(&self) -> String {
        let (heading, of) = (self.heading(), plain(self.reading));
        let [first, second] = [&heading, &of].map(|name| name.chars().count().max(12));
        let mut text = format!("{heading:>first$} {of:>second$} {:>9}\n", "unknowns");
        for point in self.points {
            let parameter = to_figures(self.parameter.in_own_unit(point.parameter), 6);
            let unknowns = point.report().map_or("-".into(), |report| report.unknowns.to_string());
            let (value, remark) = match point.read(self.reading) {
                Ok(value) => (to_figures(value, 6), String::new()),
                Err(reason) => ("-".into(), format!("  {}", plain(&reason))),
            };
            text += &format!("{parameter:>first$} {value:>second$} {unknowns:>9}{remark}\n");
        }
        let outcome =
            self.target.as_ref().map(|(_, crossings)| format!("\n{}\n", plain(&crossings.text)));
        text + &outcome.unwrap_or_default()
    }

    /// The parameter is in the scene's units, as in the JSON. Another column has it in its own unit, if
    /// that is another.
    pub fn csv(&self) -> String {
        let has_other_unit = self.parameter.in_own_unit(1.0) != 1.0;
        let mut header = vec![self.parameter.name.clone(), text_cell(self.reading)];
        header.extend(has_other_unit.then(|| self.heading()));
        header.push("reason".into());
        let row = |point: &Point| {
            let (value, reason) = match point.read(self.reading) {
                Ok(value) => (format!("{value:?}"), String::new()),
                Err(reason) => (String::new(), text_cell(&reason)),
            };
            let mut cells = vec![format!("{:?}", point.parameter), value];
            cells.extend(
                has_other_unit
                    .then(|| format!("{:?}", self.parameter.in_own_unit(point.parameter))),
            );
            cells.push(reason);
            cells
        };
        [header]
            .into_iter()
            .chain(self.points.iter().map(row))
            .map(|cells| cells.join(",") + "\n")
            .collect()
    }
}
