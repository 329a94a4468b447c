//! MATLAB's `p` and `t`: a table of points, and one of triangles, quadrilaterals or tetrahedra.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::elements::{Elements, halves, subdomains};
use super::table::Table;
use super::{bad, decode};
use crate::error::MeshError;

/// Two areas whose relative difference is under this are equal. It is a margin over round-off.
const SAME_AREA: f64 = 1e-9;

/// Reads two named files, in either order. Each may have its items in rows or in columns.
pub fn read_tables(files: [(&str, &[u8]); 2], max_cells: usize) -> Result<Elements, MeshError> {
    let [a, b] = files.map(|(name, bytes)| Table::parse(name, &decode(bytes)));
    let mut p = a?;
    let mut t = b?;
    if p.could_be_triangles() && !t.could_be_triangles() {
        std::mem::swap(&mut p, &mut t);
    }
    // A small table can be read more than one way. The likeliest reading that makes a mesh wins.
    let mut first_error = None;
    for (p, t) in [(&p, &t), (&t, &p)] {
        for (p, t) in p.readings(4).flat_map(|p| t.readings(10).map(move |t| (p.clone(), t))) {
            for base in if t.values.contains(&0.0) { [0.0, 1.0] } else { [1.0, 0.0] } {
                match best_cells(&p, &t, base, max_cells) {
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

/// Reads `t` as simplices or as quadrilaterals. Four columns may be either: they are quadrilaterals
/// if that makes a mesh, and as triangles they would cover less of it.
fn best_cells(p: &Table, t: &Table, base: f64, max_cells: usize) -> Result<Elements, MeshError> {
    let checked = |as_quads: bool| {
        let elements = combine(p, t, base, as_quads)?;
        elements.mesh(0, max_cells).map(|_| elements)
    };
    let area = |elements: &Elements| -> f64 {
        let triangles = elements.cells.as_chunks::<3>().0.iter();
        let corners = triangles.map(|cell| cell.map(|node| elements.nodes[node as usize]));
        corners.map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum()
    };
    let simplices = checked(false);
    let is_solid = simplices.as_ref().is_ok_and(|elements| elements.dimension == 3);
    if is_solid || ![4, 5].contains(&t.width) {
        return simplices;
    }
    match (simplices, checked(true)) {
        (Ok(triangles), Ok(quads)) if area(&triangles) < (1.0 - SAME_AREA) * area(&quads) => {
            Ok(quads)
        }
        (Err(_), Ok(quads)) => Ok(quads),
        (simplices, _) => simplices,
    }
}

fn combine(p: &Table, t: &Table, base: f64, as_quads: bool) -> Result<Elements, MeshError> {
    let has_ids =
        p.width == 4 || (p.width == 3 && p.is_numbered() && p.column(2).any(|z| z != p.values[2]));
    let point = |row: &[f64]| {
        Vector3::from([0, 1, 2].map(|k| row.get(k + usize::from(has_ids)).copied().unwrap_or(0.0)))
    };
    let nodes: Vec<_> = p.rows().map(point).collect();
    let ids: HashMap<u64, u32> =
        p.column(0).filter(|_| has_ids).map(f64::to_bits).zip(0..).collect();

    let dimension =
        if nodes.iter().any(|p| p.z != nodes[0].z) && t.width > 3 && !as_quads { 3 } else { 2 };
    let corners = if as_quads { 4 } else { dimension + 1 };
    let has_extra = t.width == corners + 1 || t.width == 7;
    let skip = usize::from(has_extra && t.rows().len() > 2 && t.is_numbered());
    if t.width < corners {
        return bad(format!(
            "{}: expected {corners} corners for each triangle, found {}",
            t.name, t.width
        ));
    }
    let mut cells = Vec::new();

    for (row, number) in t.rows().zip(0..) {
        for &value in &row[skip..skip + corners] {
            let counted = (value.fract() == 0.0
                && (base..base + nodes.len() as f64).contains(&value))
            .then_some((value - base) as u32);
            let Some(node) = (if has_ids { ids.get(&value.to_bits()).copied() } else { counted })
            else {
                let name = &t.name;
                let count = nodes.len();
                return bad(format!(
                    "{name}: triangle {} uses point {value}, which is not among the {count} in {}",
                    number + 1,
                    p.name
                ));
            };
            cells.push(node);
        }
    }
    if as_quads {
        cells = cells.as_chunks().0.iter().flat_map(|&quad| halves(&nodes, quad)).collect();
    }
    // MATLAB's PDE Toolbox puts a subdomain's number last.
    let marks = t.column(t.width - 1).flat_map(|mark| vec![mark; if as_quads { 2 } else { 1 }]);
    let sets = if has_extra && skip == 0 { subdomains(marks) } else { Vec::new() };
    Ok(Elements {
        dimension,
        corners: dimension + 1,
        nodes,
        cells,
        sets,
        curves: Default::default(),
    })
}
