//! Inside one cell: the solver's own numbers, laid out as tables and marks on the picture.

use curlscope_fvtd::Stepper;
use curlscope_fvtd::plane::Stage;
use curlscope_fvtd::solid::Six;
use curlscope_physics::{Component, Polarisation};
use curlscope_scene::brief;
use curlscope_sparse::Matrix;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::Domain;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Row {
    pub label: String,
    pub values: Vec<f64>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Table {
    pub caption: String,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

/// One stage of a step.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Page {
    pub name: String,
    pub tables: Vec<Table>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Mark {
    pub label: String,
    pub at: [f64; 3],
    /// A normal or a direction, about a third of the cell long.
    pub arrow: Option<[f64; 3]>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Inspection {
    pub cell: usize,
    pub centre: [f64; 3],
    /// The corners of each of the cell's edges or faces.
    pub outline: Vec<Vec<[f64; 3]>>,
    /// The corners of each cell that this one's update reads.
    pub stencil: Vec<Vec<[f64; 3]>>,
    pub marks: Vec<Mark>,
    /// The rows and columns of the global matrix that the element lands in.
    pub unknowns: Vec<u32>,
    pub pages: Vec<Page>,
}

fn table<C: ToString>(
    caption: &str,
    columns: impl IntoIterator<Item = C>,
    rows: impl IntoIterator<Item = (String, Vec<f64>)>,
) -> Table {
    Table {
        caption: caption.into(),
        columns: columns.into_iter().map(|column| column.to_string()).collect(),
        rows: rows.into_iter().map(|(label, values)| Row { label, values }).collect(),
    }
}

fn title(component: Component) -> String {
    component.name()[..1].to_uppercase() + &component.name()[1..]
}

/// Rows numbered from 1.
fn numbered(rows: impl IntoIterator<Item = Vec<f64>>) -> Vec<(String, Vec<f64>)> {
    rows.into_iter().zip(1..).map(|(values, k): (_, usize)| (k.to_string(), values)).collect()
}

/// The same, then a row of their sums.
fn summed(rows: impl IntoIterator<Item = Vec<f64>>) -> Vec<(String, Vec<f64>)> {
    let mut rows = numbered(rows);
    let sums = (0..rows[0].1.len()).map(|k| rows.iter().map(|row| row.1[k]).sum()).collect();
    rows.push(("Sum".into(), sums));
    rows
}

/// The cell with its sides numbered and their outward normals, and a table of the same.
fn outlined(domain: &Domain, cell: usize) -> (Inspection, Table) {
    let (cells, dimension) = (&domain.cells, domain.cells.dimension());
    let (mut outline, mut marks, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for (&k, number) in cells.facets_of(cell).iter().zip(1..) {
        let facet = cells.facet(k as usize);
        let outwards = cells.area_vector(k as usize) * if facet.left == cell { 1.0 } else { -1.0 };
        let size = outwards.norm();
        let normal = outwards / size;
        let (middle, arrow) =
            (cells.mean(facet.nodes), normal * cells.spacing(domain.measures[cell]) / 3.0);
        outline.push(facet.nodes.iter().map(|&node| cells.node(node).into()).collect());
        marks.push(Mark {
            label: format!("{number}"),
            at: middle.into(),
            arrow: Some(arrow.into()),
        });
        rows.push(
            [&middle.as_slice()[..dimension], &normal.as_slice()[..dimension], &[size]].concat(),
        );
    }
    let centre = cells.centre(cell);
    let place =
        centre.as_slice()[..dimension].iter().map(|&x| brief(x)).collect::<Vec<_>>().join(", ");
    let geometry = if dimension == 2 {
        table(
            &format!("Edges. Barycentre ({place}), area {}", brief(domain.measures[cell])),
            ["Edge", "x", "y", "nx", "ny", "Length"],
            numbered(rows),
        )
    } else {
        let columns = ["Face", "x", "y", "z", "nx", "ny", "nz", "Area"];
        table(
            &format!("Faces. Barycentre ({place}), volume {}", brief(domain.measures[cell])),
            columns,
            numbered(rows),
        )
    };
    let (stencil, unknowns, pages) = Default::default();
    (Inspection { cell, centre: centre.into(), outline, stencil, marks, unknowns, pages }, geometry)
}

fn one_page(inspection: Inspection, tables: Vec<Table>) -> Inspection {
    Inspection { pages: vec![Page { name: "Now".into(), tables }], ..inspection }
}

pub fn triangle(
    domain: &Domain,
    cell: usize,
    polarisation: Polarisation,
    stepper: Stepper,
    stages: &[Stage],
    [before, after]: [[f64; 3]; 2],
    stencil: Vec<usize>,
) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let (names, scalar) = (polarisation.components().map(title), title(polarisation.scalar()));
    let with_names =
        |first: &str| [first.to_owned()].into_iter().chain(names.clone()).collect::<Vec<_>>();
    let page = |(k, stage): (usize, &Stage)| {
        let name = match stepper {
            Stepper::LaxWendroff => ["Predictor", "Corrector"][k].into(),
            Stepper::Leapfrog => {
                format!("Update {}", if k == 0 { &names[0][..1] } else { &scalar })
            }
            _ => format!("Stage {}", k + 1),
        };
        let traces = stage
            .edges
            .iter()
            .map(|e| vec![e.left[0], e.right[0], e.flux[0], e.left[1], e.right[1], e.flux[1]]);
        let columns = [
            "Edge".into(),
            format!("{scalar} left"),
            format!("{scalar} right"),
            format!("{scalar}*"),
            "T left".into(),
            "T right".into(),
            "T*".into(),
        ];
        let tangential =
            if polarisation == Polarisation::Tm { "nx Hy − ny Hx" } else { "ny Ex − nx Ey" };
        let mut rates = summed(stage.edges.iter().map(|edge| edge.rate.to_vec()));
        let other: Vec<_> = (0..3).map(|c| stage.rate[c] - rates[3].1[c]).collect();
        let scale =
            rates.iter().flat_map(|row| &row.1).fold(0.0, |most: f64, rate| most.max(rate.abs()));
        if other.iter().any(|rate| rate.abs() > 1e-9 * scale) {
            rates.extend([("Sources, loss".into(), other), ("Total".into(), stage.rate.into())]);
        }
        let values = [
            ("Before the step", before),
            ("At this stage", stage.value),
            ("After the step", after),
        ];
        let tables = vec![
            table(
                &format!("Values and fluxes at t = {}, with T = {tangential}", brief(stage.time)),
                columns,
                numbered(traces),
            ),
            table(
                &format!(
                    "What each edge adds to the rate, which this stage multiplies by {}",
                    brief(stage.factor)
                ),
                with_names("Edge"),
                rates,
            ),
            table(
                "The cell's values",
                with_names("When"),
                values.map(|(label, values)| (label.into(), values.into())),
            ),
            geometry.clone(),
        ];
        Page { name, tables }
    };
    let corners = |cell: usize| {
        domain.cells.corners(cell).iter().map(|&node| domain.cells.node(node).into()).collect()
    };
    Inspection {
        stencil: stencil.into_iter().map(corners).collect(),
        pages: stages.iter().enumerate().map(page).collect(),
        ..inspection
    }
}

pub fn tetrahedron(domain: &Domain, cell: usize, faces: &[[Six; 3]], rate: &[f64]) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let columns = || ["Face".into()].into_iter().chain(Component::MAXWELL.map(title));
    let part = |k: usize| faces.iter().map(move |face| face[k].to_vec());
    let mut rates = summed(part(2));
    rates.push(("With sources".into(), rate.into()));
    one_page(
        inspection,
        vec![
            table("What each face's flux adds to the rate", columns(), rates),
            table("Values on this side", columns(), numbered(part(0))),
            table("Values beyond", columns(), numbered(part(1))),
            geometry,
        ],
    )
}

/// An element's part of a matrix: the name, the block, and the assembled whole if it is numbered alike.
pub type Block<'a> = (&'a str, Vec<Vec<f64>>, Option<&'a Matrix>);

pub fn element(domain: &Domain, cell: usize, unknowns: &[u32], blocks: &[Block]) -> Inspection {
    let (mut inspection, geometry) = outlined(domain, cell);
    let columns = || ["".into()].into_iter().chain(unknowns.iter().map(u32::to_string));
    let labelled = |rows: Vec<Vec<f64>>| unknowns.iter().map(u32::to_string).zip(rows);
    let mut tables = Vec::new();
    for (name, block, whole) in blocks {
        tables.push(table(
            &format!("This element's part of {name}, by global row and column"),
            columns(),
            labelled(block.clone()),
        ));
        if let Some(whole) = whole {
            let row =
                |&i: &u32| unknowns.iter().map(|&j| whole.get(i as usize, j as usize)).collect();
            let caption = format!("{name} at the same places, once every element is added");
            tables.push(table(&caption, columns(), labelled(unknowns.iter().map(row).collect())));
        }
    }
    tables.push(geometry);
    if unknowns == domain.cells.corners(cell) {
        let mark = |&node: &u32| Mark {
            label: node.to_string(),
            at: domain.cells.node(node).into(),
            arrow: None,
        };
        inspection.marks = unknowns.iter().map(mark).collect();
    }
    inspection.unknowns = if blocks[0].2.is_some() { unknowns.into() } else { Vec::new() };
    one_page(inspection, tables)
}

pub fn quadrilateral(
    domain: &Domain,
    cell: usize,
    polarisation: Polarisation,
    [e, b]: &[Vec<f64>; 2],
) -> Inspection {
    let ((mut inspection, geometry), mesh) = (outlined(domain, cell), domain.quads());
    let outwards = |values: &[f64], k: usize| {
        mesh.orientation(cell, k) * values[mesh.cell_edges[cell][k] as usize]
    };
    let at = |k: usize| e[mesh.cells[cell][k % 4] as usize];
    let sums = if polarisation == Polarisation::Tm {
        let rows = summed((0..4).map(|k| vec![outwards(b, k), at(k + 1) - at(k)]));
        let caption = "Ez's rise along an edge is its circulation round that edge's face, and is minus the flux's rate. Both sums are zero, so div B is and stays zero";
        table(caption, ["Edge", "Flux of B out", "Rise in Ez"], rows)
    } else {
        let turned = |arrow: [f64; 3]| Vector3::z().cross(&Vector3::from(arrow)).into();
        inspection.marks.iter_mut().for_each(|mark| mark.arrow = mark.arrow.map(turned));
        let caption = format!(
            "The sum is minus the rate of change of the cell's flux of B, which is now {}",
            brief(b[cell])
        );
        table(&caption, ["Edge", "Circulation of E"], summed((0..4).map(|k| vec![outwards(e, k)])))
    };
    one_page(inspection, vec![sums, geometry])
}

pub fn hexahedron(
    domain: &Domain,
    cell: usize,
    curl: &Matrix,
    [e, b]: &[Vec<f64>; 2],
) -> Inspection {
    let ((inspection, geometry), mesh) = (outlined(domain, cell), domain.solid());
    let face = |&face: &u32| {
        let circulation: f64 = curl.row(face as usize).map(|(edge, sign)| sign * e[edge]).sum();
        [b[face as usize], circulation].map(|value| value * mesh.orientation(cell, face)).to_vec()
    };
    let caption = "E's circulation round a face is minus the rate of its flux. Both sums are zero, so div B is and stays zero";
    let sums = table(
        caption,
        ["Face", "Flux of B out", "Circulation of E"],
        summed(mesh.faces_of(cell).iter().map(face)),
    );
    one_page(inspection, vec![sums, geometry])
}
