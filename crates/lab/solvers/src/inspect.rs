//! Inside one cell: the solver's own numbers, laid out as tables and marks on the picture.

use curlscope_model::domain::Domain;
use curlscope_physics::Component;
use curlscope_polynomial::side_length;
use curlscope_scene::brief;
use curlscope_sparse::Matrix;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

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

#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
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

pub(crate) fn table<C: ToString>(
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

/// A component's name as a heading, such as "Ez".
pub(crate) fn title(component: Component) -> String {
    component.name()[..1].to_uppercase() + &component.name()[1..]
}

/// Rows numbered from 1.
pub(crate) fn numbered(rows: impl IntoIterator<Item = Vec<f64>>) -> Vec<(String, Vec<f64>)> {
    rows.into_iter().zip(1..).map(|(values, k): (_, usize)| (k.to_string(), values)).collect()
}

/// Rows numbered from 1, then a row of their sums.
pub(crate) fn summed(rows: impl IntoIterator<Item = Vec<f64>>) -> Vec<(String, Vec<f64>)> {
    let mut rows = numbered(rows);
    let sums = (0..rows[0].1.len()).map(|k| rows.iter().map(|row| row.1[k]).sum()).collect();
    rows.push(("Sum".into(), sums));
    rows
}

/// A curved side is drawn in this many pieces.
const PIECES: usize = 12;

/// A cell of a line is drawn as a bar, which reaches this share of the mesh size each way from the axis.
const BAR_HEIGHT: f64 = 0.18;

/// The two ends of the upright that stands for a node of a line.
pub(crate) fn upright(domain: &Domain, node: u32) -> [Vector3<f64>; 2] {
    [-1.0, 1.0]
        .map(|side| domain.cells.node(node) + side * BAR_HEIGHT * domain.fitted_h * Vector3::y())
}

/// Points round a 2D cell, or round the bar that stands for a 1D one.
pub(crate) fn rim(domain: &Domain, cell: usize) -> Vec<[f64; 3]> {
    if domain.is_1d() {
        let [[a, d], [b, c]] = [0, 1].map(|end| upright(domain, domain.cells.corners(cell)[end]));
        return [a, b, c, d].map(Into::into).into();
    }
    let mut points = Vec::new();
    for edge in domain.cells.facets_of(cell) {
        let mut path = domain.cells.path(edge as usize, PIECES);
        if domain.cells.facet(edge as usize).left != cell {
            path.reverse();
        }
        path.pop();
        points.extend(path.into_iter().map(<[f64; 3]>::from));
    }
    points
}

/// The cell with its sides numbered and their outward normals, and a table of those sides.
pub(crate) fn outlined(domain: &Domain, cell: usize) -> (Inspection, Table) {
    let cells = &domain.cells;
    let dimension = domain.cells.dimension().axes();
    let mut outline = Vec::new();
    let mut marks = Vec::new();
    let mut rows = Vec::new();
    for (&k, number) in cells.facets_of(cell).iter().zip(1..) {
        let facet = cells.facet(k as usize);
        let outwards = cells.area_vector(k as usize) * if facet.left == cell { 1.0 } else { -1.0 };
        let normal = outwards.normalize();
        let path = cells.path(k as usize, PIECES);
        let is_bent = path.len() > facet.nodes.len();
        let middle = if is_bent { path[PIECES / 2] } else { cells.mean(&facet.nodes) };
        let curved = cells.curved(cell).filter(|_| is_bent);
        let size = curved.map_or(outwards.norm(), |map| side_length(map, number - 1));
        let arrow = normal * cells.spacing(domain.measures[cell]) / 3.0;
        // The page closes each outline, so a curve comes back along itself.
        let back = path.iter().rev().filter(|_| is_bent);
        outline.push(path.iter().chain(back).map(|&p| p.into()).collect());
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
    let geometry = if dimension == 1 {
        rows.iter_mut().for_each(|row| row.truncate(2));
        table(
            &format!("Ends. Centre {place}, length {}", brief(domain.measures[cell])),
            ["End", "x", "nx"],
            numbered(rows),
        )
    } else if dimension == 2 {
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
    let inspection =
        Inspection { cell, centre: centre.into(), outline, marks, ..Inspection::default() };
    (inspection, geometry)
}

pub(crate) fn one_page(inspection: Inspection, tables: Vec<Table>) -> Inspection {
    Inspection { pages: vec![Page { name: "Now".into(), tables }], ..inspection }
}

/// An element's part of a matrix: the name, the block, and the assembled whole if it is numbered alike.
pub type Block<'a> = (&'a str, Vec<Vec<f64>>, Option<&'a Matrix>);

/// An element matrix is cut to this many rows and columns, as a wider table could not be read.
const MAX_COLUMNS: usize = 6;

pub fn element(domain: &Domain, cell: usize, unknowns: &[u32], blocks: &[Block]) -> Inspection {
    let (mut inspection, geometry) = outlined(domain, cell);
    let shown = &unknowns[..unknowns.len().min(MAX_COLUMNS)];
    let number = |dof: &u32| (dof + 1).to_string();
    let columns = || ["".into()].into_iter().chain(shown.iter().map(number));
    let labelled = |rows: Vec<Vec<f64>>| {
        shown.iter().map(number).zip(rows.into_iter().map(|row| row[..shown.len()].to_vec()))
    };
    let share = if shown.len() < unknowns.len() {
        format!(": the first {} of {}", shown.len(), unknowns.len())
    } else {
        String::new()
    };
    let mut tables = Vec::new();
    for (name, block, whole) in blocks {
        tables.push(table(
            &format!("This element's part of {name}, by global row and column{share}"),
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
    if unknowns.starts_with(&domain.cells.corners(cell)) && domain.line_element().is_none() {
        let mark = |&node: &u32| Mark {
            label: number(&node),
            at: domain.cells.node(node).into(),
            arrow: None,
        };
        inspection.marks = domain.cells.corners(cell).iter().map(mark).collect();
    }
    inspection.unknowns = if blocks[0].2.is_some() { unknowns.into() } else { Vec::new() };
    one_page(inspection, tables)
}
