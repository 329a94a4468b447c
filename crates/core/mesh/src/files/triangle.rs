//! Triangle's `.node` and `.ele`. Each has a line of counts, and then a numbered row for each item.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::elements::{Elements, subdomains};
use super::table::Table;
use super::{bad, decode};
use crate::error::MeshError;

/// Reads the `.node` file and the `.ele` file. A triangle's first attribute becomes its group.
pub fn read_triangle(node: (&str, &[u8]), ele: (&str, &[u8])) -> Result<Elements, MeshError> {
    let (dimension, points) = counted(node)?;
    let (listed, rows) = counted(ele)?;
    if !(2..=3).contains(&dimension) || points.width <= dimension {
        return bad(format!("{}: expected a number and 2 or 3 coordinates in each row", node.0));
    }
    // Elements of second order list their corners first.
    let corners = dimension + 1;
    if listed < corners || rows.width <= listed {
        return bad(format!("{}: expected a number and {corners} corners in each row", ele.0));
    }

    let place =
        |row: &[f64]| Vector3::new(row[1], row[2], if dimension == 3 { row[3] } else { 0.0 });
    let numbers: HashMap<u64, u32> = points.column(0).map(f64::to_bits).zip(0..).collect();
    let mut cells = Vec::new();
    for row in rows.rows() {
        for point in &row[1..=corners] {
            let Some(&number) = numbers.get(&point.to_bits()) else {
                return bad(format!(
                    "{}: element {} uses point {point}, which {} does not list",
                    ele.0, row[0], node.0
                ));
            };
            cells.push(number);
        }
    }
    let sets =
        if rows.width > listed + 1 { subdomains(rows.column(listed + 1)) } else { Vec::new() };
    Ok(Elements {
        dimension,
        corners,
        nodes: points.rows().map(place).collect(),
        cells,
        sets,
        curves: Default::default(),
    })
}

/// The second number of the line of counts, and the table under it.
fn counted((name, bytes): (&str, &[u8])) -> Result<(usize, Table), MeshError> {
    let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let mut lines: Vec<_> = text.lines().collect();
    let words = |line: &str| -> Vec<Option<usize>> {
        line.split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .map(|word| word.parse().ok())
            .collect()
    };
    let first = lines.iter().position(|line| !words(line).is_empty()).unwrap_or(0);
    let [Some(count), Some(second), ..] =
        lines.get(first).map_or(Vec::new(), |line| words(line))[..]
    else {
        return bad(format!("{name}, line {}: expected Triangle's line of counts", first + 1));
    };
    // The line is blanked and not removed, so that the others keep their numbers.
    lines[first] = "";
    let table = Table::parse(name, &lines.join("\n"))?;
    if table.rows().len() != count {
        return bad(format!(
            "{name}, line {}: the count is {count}, but {} rows follow",
            first + 1,
            table.rows().len()
        ));
    }
    Ok((second, table))
}
