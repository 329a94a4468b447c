//! MATLAB's `p` and `t`: a table of points, and one of triangles.

use std::collections::HashMap;

use curlscope_short::sort_short;
use glam::DVec3;

use super::elements::{Elements, Set};
use super::{bad, decode};
use crate::error::MeshError;

/// Numbers in rows of equal length.
#[derive(Clone)]
struct Table {
    name: String,
    width: usize,
    values: Vec<f64>,
}

/// Reads two named files, in either order. Each may have its items in rows or in columns.
pub fn read_tables(files: [(&str, &[u8]); 2], max_cells: usize) -> Result<Elements, MeshError> {
    let [a, b] = files.map(|(name, bytes)| Table::parse(name, &decode(bytes)));
    let (mut p, mut t) = (a?, b?);
    if p.could_be_triangles() && !t.could_be_triangles() {
        std::mem::swap(&mut p, &mut t);
    }
    // A small table can be read more than one way. The likeliest reading that makes a mesh wins.
    let mut first_error = None;
    for (p, t) in [(&p, &t), (&t, &p)] {
        for (p, t) in p.readings(4).flat_map(|p| t.readings(10).map(move |t| (p.clone(), t))) {
            for base in if t.values.contains(&0.0) { [0.0, 1.0] } else { [1.0, 0.0] } {
                match combine(&p, &t, base).and_then(|e| e.mesh(0, max_cells).map(|_| e)) {
                    Ok(elements) => return Ok(elements),
                    Err(error) => _ = first_error.get_or_insert(error),
                }
            }
        }
    }
    first_error.map_or(
        bad("expected a table of points with 2 or 3 columns, and one of triangles with 3"),
        Err,
    )
}

impl Table {
    fn parse(name: &str, text: &str) -> Result<Self, MeshError> {
        let mut table = Self { name: name.into(), width: 0, values: Vec::new() };
        let text = text.replace("\r\n", "\n");
        let mut heading: (usize, Vec<String>) = Default::default();
        let is_number = |field: &String| field.parse::<f64>().is_ok();
        for (line, number) in text.split(['\n', '\r']).zip(1..) {
            let mut fields = fields(line);
            if fields.is_empty() {
                continue;
            } else if table.width == 0 && !is_number(&fields[0]) {
                heading = (number, fields);
                continue;
            }
            // Remarks may follow the numbers.
            fields.truncate(
                fields
                    .iter()
                    .rposition(is_number)
                    .map_or(0, |last| last + 1)
                    .max(table.width)
                    .max(2),
            );
            // A header that is as wide as the table and holds numbers is a damaged first row.
            let is_damaged = table.width == 0
                && heading.1.len() == fields.len()
                && heading.1.iter().any(is_number);
            let (number, fields) =
                if is_damaged { (heading.0, &heading.1) } else { (number, &fields) };
            let fail = |what: String| bad(format!("{name}, line {number}: {what}"));
            if let Some(field) =
                fields.iter().find(|field| !field.parse().is_ok_and(f64::is_finite))
            {
                return fail(format!(
                    "{:?} is not a finite number",
                    field.chars().take(30).collect::<String>()
                ));
            }
            if table.width != 0 && fields.len() != table.width {
                return fail(format!(
                    "the rows above have {} numbers, and this has {}",
                    table.width,
                    fields.len()
                ));
            }
            table.width = fields.len();
            table.values.extend(fields.iter().filter_map(|field| field.parse::<f64>().ok()));
        }
        if table.width == 0 {
            return bad(format!("{name} has no rows of numbers"));
        }
        let column =
            |axis: &str| heading.1.iter().position(|title| title.eq_ignore_ascii_case(axis));
        if let (Some(x), Some(y)) = (column("x"), column("y"))
            && y < x
            && x < table.width
        {
            table.values.chunks_mut(table.width).for_each(|row| row.swap(x, y));
        }
        Ok(table)
    }

    fn rows(&self) -> std::slice::Chunks<'_, f64> {
        self.values.chunks(self.width)
    }

    fn column(&self, k: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows().map(move |row| row[k])
    }

    fn could_be_triangles(&self) -> bool {
        self.values.iter().all(|value| *value >= 0.0 && value.fract() == 0.0)
    }

    /// As it stands and transposed, narrower first, where no wider than `most`.
    fn readings(&self, most: usize) -> impl Iterator<Item = Self> {
        let values = (0..self.width).flat_map(|k| self.column(k)).collect();
        let mut both =
            [self.clone(), Self { name: self.name.clone(), width: self.rows().len(), values }];
        sort_short(&mut both, |table| table.width as f64);
        both.into_iter().filter(move |table| (2..=most).contains(&table.width))
    }

    /// Whether the first column numbers the rows, perhaps with gaps.
    fn is_numbered(&self) -> bool {
        self.column(0).all(|id| id.fract() == 0.0) && self.column(0).is_sorted_by(|a, b| a < b)
    }
}

/// Semicolons and tabs leave the comma free to be a decimal mark, as does quoting.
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

fn combine(p: &Table, t: &Table, base: f64) -> Result<Elements, MeshError> {
    let has_ids =
        p.width == 4 || (p.width == 3 && p.is_numbered() && p.column(2).any(|z| z != p.values[2]));
    let point = |row: &[f64]| {
        DVec3::from([0, 1, 2].map(|k| row.get(k + usize::from(has_ids)).copied().unwrap_or(0.0)))
    };
    let nodes: Vec<_> = p.rows().map(point).collect();
    let ids: HashMap<u64, u32> =
        p.column(0).filter(|_| has_ids).map(f64::to_bits).zip(0..).collect();

    let dimension = if nodes.iter().any(|p| p.z != nodes[0].z) && t.width > 3 { 3 } else { 2 };
    let corners = dimension + 1;
    let has_extra = t.width == corners + 1 || t.width == 7;
    let skip = usize::from(has_extra && t.rows().len() > 2 && t.is_numbered());
    if t.width < corners {
        return bad(format!(
            "{}: expected {corners} corners for each triangle, found {}",
            t.name, t.width
        ));
    }
    let mut cells = Vec::new();
    let mut subdomains = std::collections::BTreeMap::<i64, Vec<u32>>::new();
    for (row, number) in t.rows().zip(0..) {
        for &value in &row[skip..skip + corners] {
            let counted = (value.fract() == 0.0
                && (base..base + nodes.len() as f64).contains(&value))
            .then_some((value - base) as u32);
            let Some(node) = (if has_ids { ids.get(&value.to_bits()).copied() } else { counted })
            else {
                let (name, count) = (&t.name, nodes.len());
                return bad(format!(
                    "{name}: triangle {} uses point {value}, which is not among the {count} in {}",
                    number + 1,
                    p.name
                ));
            };
            cells.push(node);
        }
        // MATLAB's PDE Toolbox puts a subdomain's number last.
        if has_extra && skip == 0 {
            subdomains.entry(row[t.width - 1] as i64).or_default().push(number);
        }
    }
    let sets = subdomains.into_iter().map(|(k, cells)| Set {
        name: k.to_string(),
        cells,
        facets: Vec::new(),
    });
    Ok(Elements { dimension, corners, nodes, cells, sets: sets.collect() })
}
