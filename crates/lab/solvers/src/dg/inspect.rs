//! Inside one cell: its nodes' values, the fluxes on its sides, and what makes up its rate.

use curlscope_dg::Examination;
use curlscope_model::domain::Domain;
use curlscope_physics::Polarisation;

use crate::inspect::{Inspection, numbered, one_page, outlined, rim, table, title};

/// The tables for one cell. `rates` is the whole time derivative at each node.
pub fn cell(
    domain: &Domain,
    cell: usize,
    polarisation: Polarisation,
    found: &Examination,
    rates: &[[f64; 3]],
) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let names = polarisation.components().map(title);
    let scalar = &names[2];

    let tangential =
        if polarisation == Polarisation::Tm { "nx Hy − ny Hx" } else { "ny Ex − nx Ey" };
    let sides = found.sides.map(|side| {
        vec![
            side.interior[0],
            side.exterior[0],
            side.flux[0],
            side.interior[1],
            side.exterior[1],
            side.flux[1],
        ]
    });
    let columns = [
        "Edge".into(),
        format!("{scalar} left"),
        format!("{scalar} right"),
        format!("{scalar}*"),
        "T left".into(),
        "T right".into(),
        "T*".into(),
    ];
    let mut tables = vec![
        table(
            &format!("At the middle of each edge, with T = {tangential}"),
            columns,
            numbered(sides),
        ),
        table(
            "The values at the nodes",
            ["Node", &names[0], &names[1], scalar],
            numbered(found.values.iter().map(Vec::from)),
        ),
    ];
    for k in (0..3).rev() {
        let row = |node: usize| {
            let sides = found.from_sides.iter().map(|side| side[node][k]).sum();
            vec![found.from_curls[node][k], sides, rates[node][k]]
        };
        let caption = format!("The rate of {}; the total has any sources and loss", names[k]);
        tables.push(table(
            &caption,
            ["Node", "Curl", "Edges", "Total"],
            numbered((0..rates.len()).map(row)),
        ));
    }
    tables.push(geometry);

    let read = [cell].into_iter().chain(domain.cells.all_neighbours(cell));
    let inspection =
        Inspection { stencil: read.map(|cell| rim(domain, cell)).collect(), ..inspection };
    one_page(inspection, tables)
}
