//! MATLAB's `p` and `t`: a table of points, and one of triangles.

use std::collections::HashMap;

use glam::DVec3;

use super::elements::{Elements, Set};
use super::table::Table;
use super::{bad, decode};
use crate::error::MeshError;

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
