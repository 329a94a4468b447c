//! A table of numbers, however a person or a spreadsheet saved it.

use super::bad;
use super::foreign::shown;
use crate::error::MeshError;

/// Numbers in rows of equal length.
#[derive(Clone)]
pub struct Table {
    pub name: String,
    pub width: usize,
    pub values: Vec<f64>,
}

impl Table {
    pub fn parse(name: &str, text: &str) -> Result<Self, MeshError> {
        let text = text.replace("\r\n", "\n");
        let lines = || {
            let numbered = text.split(['\n', '\r']).map(fields).zip(1..);
            numbered.filter(|(fields, _): &(Vec<String>, usize)| !fields.is_empty())
        };
        let is_heading = |(fields, _): &(Vec<String>, usize)| !is_number(&fields[0]);
        let rows = || lines().skip_while(is_heading);
        let Some(width) = usual_width(rows().map(|(fields, _)| numeric_width(&fields))) else {
            return bad(format!("{name} has no rows of numbers"));
        };

        // A header that is as wide as the table and holds numbers is a damaged first row.
        let heading = lines().take_while(is_heading).last().unwrap_or_default();
        let is_damaged = heading.0.len() == width && heading.0.iter().any(|field| is_number(field));
        let mut table = Self { name: name.into(), width, values: Vec::new() };
        for (mut fields, number) in is_damaged.then(|| heading.clone()).into_iter().chain(rows()) {
            // Remarks may follow the numbers.
            fields.truncate(numeric_width(&fields).max(width).max(2));
            let fail = |what: String| bad(format!("{name}, line {number}: {what}"));
            if let Some(field) =
                fields.iter().find(|field| !field.parse().is_ok_and(f64::is_finite))
            {
                return fail(format!("{} is not a finite number", shown(field.as_bytes())));
            }
            if fields.len() != width {
                let hint = if fields.len() < width { "; is a cell empty?" } else { "" };
                return fail(format!(
                    "the other rows have {width} numbers, and this has {}{hint}",
                    fields.len()
                ));
            }
            if width == 1 {
                return fail("there is only one column; is one missing?".into());
            }
            table.values.extend(fields.iter().filter_map(|field| field.parse::<f64>().ok()));
        }
        let column =
            |axis: &str| heading.0.iter().position(|title| title.eq_ignore_ascii_case(axis));
        if let (Some(x), Some(y)) = (column("x"), column("y"))
            && y < x
            && x < table.width
        {
            table.values.chunks_mut(table.width).for_each(|row| row.swap(x, y));
        }
        Ok(table)
    }

    pub fn rows(&self) -> std::slice::Chunks<'_, f64> {
        self.values.chunks(self.width)
    }

    pub fn column(&self, k: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows().map(move |row| row[k])
    }

    pub fn could_be_triangles(&self) -> bool {
        self.values.iter().all(|value| *value >= 0.0 && value.fract() == 0.0)
    }

    /// The table as it stands and transposed, narrower first, leaving out any that is wider than
    /// `most`.
    pub fn readings(&self, most: usize) -> impl Iterator<Item = Self> {
        let values = (0..self.width).flat_map(|k| self.column(k)).collect();
        let mut both =
            [self.clone(), Self { name: self.name.clone(), width: self.rows().len(), values }];
        both.sort_by_key(|table| table.width);
        both.into_iter().filter(move |table| (2..=most).contains(&table.width))
    }

    /// Whether the first column numbers the rows, perhaps with gaps.
    pub fn is_numbered(&self) -> bool {
        self.column(0).all(|id| id.fract() == 0.0) && self.column(0).is_sorted_by(|a, b| a < b)
    }
}

fn is_number(field: &str) -> bool {
    field.parse::<f64>().is_ok()
}

/// How many fields there are up to the last number.
fn numeric_width(fields: &[String]) -> usize {
    fields.iter().rposition(|field| is_number(field)).map_or(0, |last| last + 1)
}

/// The width that most rows have; of two as common, the wider. The first row may be the odd one.
fn usual_width(widths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = std::collections::BTreeMap::<usize, usize>::new();
    widths.filter(|&width| width > 0).for_each(|width| *counts.entry(width).or_default() += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).map(|(width, _)| width)
}

/// Splits a line into fields. Semicolons and tabs leave the comma free to be a decimal mark, as
/// does quoting.
fn fields(line: &str) -> Vec<String> {
    // A spreadsheet's error values start with # too, and are no comments.
    let is_error = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"]
        .iter()
        .any(|error| line.contains(error));
    let line = line
        .split(if is_error { &['%'][..] } else { &['#', '%'] })
        .next()
        .unwrap_or_default()
        .replace(['[', ']'], " ")
        .replace('−', "-");
    let line = line.trim().trim_end_matches(';');
    let parts: Vec<&str> = if line.contains(';') {
        line.split(';').collect()
    } else if line.contains('"') {
        let outside_quotes = |(part, k): (_, usize)| {
            if k % 2 == 1 { vec![part] } else { str::split(part, ',').collect() }
        };
        line.split('"').zip(0..).flat_map(outside_quotes).collect()
    } else if line.contains(',')
        && (!line.contains(char::is_whitespace)
            || line.contains(", ")
            || line.contains(",\t")
            || line.contains(" ,")
            || (!line.contains('\t') && line.split(' ').any(|word| word.matches(',').count() > 1)))
    {
        line.split(',').collect()
    } else {
        line.split_whitespace().collect()
    };
    parts
        .iter()
        .map(|part| part.trim().trim_matches('"').trim().replace(',', "."))
        .filter(|part| !part.is_empty())
        .collect()
}
