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
        for (line, number) in text.split(['\n', '\r']).zip(1..) {
            let fail = |what: String| bad(format!("{name}, line {number}: {what}"));
            let fields = fields(line);
            let row: Vec<_> = fields.iter().map(|field| field.parse::<f64>().ok()).collect();
            // Titles and headers come before the numbers. A row of mostly numbers is no header.
            let is_heading = table.width == 0
                && row.first().is_some_and(Option::is_none)
                && 2 * row.iter().flatten().count() <= row.len();
            if row.is_empty() || is_heading {
                continue;
            }
            if let Some(k) = row.iter().position(|value| !value.is_some_and(f64::is_finite)) {
                return fail(format!(
                    "{:?} is not a finite number",
                    fields[k].chars().take(30).collect::<String>()
                ));
            }
            if table.width != 0 && row.len() != table.width {
                return fail(format!(
                    "expected {} numbers as in the rows above, found {}",
                    table.width,
                    row.len()
                ));
            }
            table.width = row.len();
            table.values.extend(row.into_iter().flatten());
        }
        if table.width == 0 { bad(format!("{name} has no rows of numbers")) } else { Ok(table) }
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
    let line = line
        .split(['#', '%'])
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
            || line.contains(" ,"))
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
            .then(|| (value - base) as u32);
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
