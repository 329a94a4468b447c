//! Results as files.

use std::fmt::Write;

use curlscope_mesh::files::Elements;
use curlscope_mesh::{TriMesh, even_points};
use curlscope_model::domain::{Domain, Location};
use curlscope_model::fields::Fields;
use curlscope_physics::Material;
use curlscope_scene::Scene;
use curlscope_solvers::capabilities_of;
use curlscope_solvers::working::NamedMatrix;
use curlscope_sparse::Matrix;
use schemars::JsonSchema;
use serde::Serialize;

use crate::Simulation;
use crate::moments::place_on_segment;

/// A row for each place where the scalar field lives, which for a polynomial is each quadrature point.
/// Other components are averaged to there.
pub fn csv(domain: &Domain, fields: &Fields) -> String {
    let location = fields.scalar().map.location;
    let dimension = domain.cells.dimension().axes();
    let columns: Vec<_> =
        fields.parts().iter().map(|part| part.map.moved_to(domain, location)).collect();
    let names = ["x", "y", "z"][..dimension]
        .iter()
        .copied()
        .chain(["weight"])
        .chain(fields.parts().iter().map(|f| f.component.name()));
    let mut text = names.collect::<Vec<_>>().join(",") + "\n";
    for (k, (place, weight)) in
        domain.places(location).into_iter().zip(domain.weights(location, |_| 1.0)).enumerate()
    {
        place.as_slice()[..dimension].iter().for_each(|x| _ = write!(text, "{x:?},"));
        let _ = write!(text, "{weight:?}");
        columns.iter().for_each(|column| _ = write!(text, ",{:?}", column[k]));
        text.push('\n');
    }
    text
}

/// Cells that hold polynomials, each with nodes of its own so that the jumps between them are kept.
fn lagrange_cells(mesh: &TriMesh, degree: usize) -> Elements {
    let points = even_points(degree);
    let in_cell = |cell| points.iter().map(move |&at| mesh.map(cell).place(at).push(0.0));
    let nodes: Vec<_> = (0..mesh.cells.len()).flat_map(in_cell).collect();
    Elements {
        dimension: 2,
        corners: points.len(),
        cells: (0..nodes.len() as u32).collect(),
        nodes,
        sets: Vec::new(),
        curves: Default::default(),
    }
}

/// The same on a line. VTK lists a cell's two ends first, and then its inner nodes.
fn lagrange_segments(domain: &Domain, degree: usize) -> (Elements, Vec<f64>) {
    let shares: Vec<_> =
        [0, degree].into_iter().chain(1..degree).map(|k| k as f64 / degree as f64).collect();
    let in_cell = |cell: u32| {
        shares
            .iter()
            .map(move |&share| domain.cells.node(cell).lerp(&domain.cells.node(cell + 1), share))
    };
    let nodes: Vec<_> = (0..domain.cells.count() as u32).flat_map(in_cell).collect();
    let cells = (0..nodes.len() as u32).collect();
    (
        Elements {
            dimension: 1,
            corners: shares.len(),
            cells,
            nodes,
            sets: Vec::new(),
            curves: Default::default(),
        },
        shares,
    )
}

/// VTK's XML for unstructured grids, with each component where the method holds it.
pub fn vtu(domain: &Domain, fields: Option<(&Fields, f64)>) -> String {
    fn array<T: std::fmt::Debug>(
        kind: &str,
        attributes: &str,
        values: impl IntoIterator<Item = T>,
    ) -> String {
        let mut text = format!("<DataArray type=\"{kind}\" {attributes} format=\"ascii\">\n");
        values.into_iter().for_each(|value| _ = write!(text, "{value:?} "));
        text + "\n</DataArray>\n"
    }
    fn floats<'a>(attributes: &str, values: impl IntoIterator<Item = &'a f64>) -> String {
        // Some readers reject a subnormal number, which is all that is left ahead of a wavefront.
        let flushed =
            values.into_iter().map(|&value| if value.is_subnormal() { 0.0 } else { value });
        array("Float64", attributes, flushed)
    }
    // For polynomials, the weights that take a cell's values at its quadrature points to those at its nodes.
    let is_boundary_alone = fields.is_none() && domain.boundary.is_some();
    let (elements, to_nodes) = match (domain.high_order(), domain.line_element()) {
        _ if is_boundary_alone => (domain.elements().elements(), None),
        (Some((polynomials, mesh)), _) => (
            lagrange_cells(mesh, polynomials.degree),
            Some(polynomials.samples().to(&even_points(polynomials.degree))),
        ),
        (_, Some(element)) => {
            let (elements, shares) = lagrange_segments(domain, element.count() - 1);
            (elements, Some(element.points.table(&shares)))
        }
        _ => (domain.cells.elements(), None),
    };
    let count = elements.cells.len() / elements.corners;
    let cell_type = match (elements.dimension, elements.corners) {
        (1, 2) => 3,
        (1, _) => 68,
        (2, 3) => 5,
        _ if to_nodes.is_some() => 69,
        (2, _) => 9,
        (_, 4) => 10,
        _ => 12,
    };
    let data = |location: Location| -> String {
        let held = fields
            .iter()
            .flat_map(|(fields, _)| fields.parts())
            .filter(|field| field.map.location == location);
        held.map(|field| {
            let name = format!("Name=\"{}\"", field.component.name());
            match &to_nodes {
                Some(weights) => floats(&name, &field.map.combined(weights)),
                None => floats(&name, &field.map.values),
            }
        })
        .collect()
    };
    let material = |name: &str, property: fn(&Material) -> f64| {
        let values =
            array("Float64", &format!("Name=\"{name}\""), domain.materials.iter().map(property));
        if is_boundary_alone { String::new() } else { values }
    };
    [
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n<FieldData>\n",
        &array("Float64", "Name=\"TimeValue\" NumberOfTuples=\"1\"", [fields.map_or(0.0, |(_, time)| time)]),
        &format!("</FieldData>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{count}\">\n<Points>\n", elements.nodes.len()),
        &array("Float64", "NumberOfComponents=\"3\"", elements.nodes.iter().flatten()),
        "</Points>\n<Cells>\n",
        &array("Int32", "Name=\"connectivity\"", &elements.cells),
        &array("Int32", "Name=\"offsets\"", (1..=count).map(|k| k * elements.corners)),
        &array("UInt8", "Name=\"types\"", vec![cell_type; count]),
        "</Cells>\n<PointData>\n",
        &data(Location::Nodes),
        &data(Location::Points),
        "</PointData>\n<CellData>\n",
        &data(Location::Cells),
        &[material("epsilon", |m| m.epsilon), material("mu", |m| m.mu), material("sigma", |m| m.sigma)].concat(),
        "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
    ]
    .concat()
}

pub fn gmsh(domain: &Domain) -> String {
    curlscope_mesh::files::write_gmsh(&domain.elements().elements().with_every_cell_in_a_set())
}

fn matrix_market(matrix: &Matrix) -> String {
    let header = "%%MatrixMarket matrix coordinate real general";
    let mut text = format!("{header}\n{} {} {}\n", matrix.rows(), matrix.width(), matrix.stored());
    matrix.entries().for_each(|(i, j, value)| _ = writeln!(text, "{} {} {value:?}", i + 1, j + 1));
    text
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Exported {
    /// The text to add to the file's name.
    pub suffix: String,
    pub text: String,
}

/// A matrix's file, unless it is empty, and that of its eigenvalues if it has them to show.
fn matrix_files(named: &NamedMatrix) -> Vec<Exported> {
    let eigenvalues = named
        .all_eigenvalues()
        .map(|values| Matrix::from_rows(values.len(), 1, |i, row| row.push((0, values[i]))));
    let files = [("", Some(&named.matrix)), ("-eigenvalues", eigenvalues.as_ref())];
    let file = |(ending, matrix): (&str, Option<&Matrix>)| {
        let text = matrix_market(matrix.filter(|matrix| matrix.stored() > 0)?);
        Some(Exported { suffix: format!("-{}{ending}", named.name), text })
    };
    files.into_iter().filter_map(file).collect()
}

/// The phasor of the current, or the charge, at the middle of each segment of a contour or a wire.
fn density_csv(simulation: &Simulation) -> Option<Exported> {
    let cells = simulation.domain.elements();
    let solution = simulation.solver.as_moments().filter(|_| cells.cell_dimension().axes() == 1)?;
    let axes = cells.dimension().axes();
    let (suffix, columns) = if simulation.is_frequency_domain() {
        ("-current", "re,im")
    } else {
        ("-charge", "charge")
    };
    let mut text = format!("{},length,{columns}\n", ["x", "y", "z"][..axes].join(","));
    for segment in 0..cells.count() {
        let place = place_on_segment(simulation, segment, 0.5);
        let value = solution.density(segment, 0.5);
        let row =
            [&place.as_slice()[..axes], &[cells.measure(segment), value.re, value.im]].concat();
        let written: Vec<_> =
            row[..axes + 1 + columns.split(',').count()].iter().map(|x| format!("{x:?}")).collect();
        text += &(written.join(",") + "\n");
    }
    Some(Exported { suffix: suffix.into(), text })
}

/// The endings of the files that a scene's run can be written to.
pub fn endings(scene: &Scene) -> Vec<&'static str> {
    let own = if scene.has_wires() {
        Some("nec")
    } else {
        (!capabilities_of(scene).moments).then_some("mtx")
    };
    ["csv", "vtu", "msh"].into_iter().chain(own).collect()
}

/// The files for a format, by its ending.
pub fn files(simulation: &mut Simulation, ending: &str) -> Option<Vec<Exported>> {
    let fields = simulation.fields();
    let text = match ending {
        "csv" => csv(simulation.domain(), &fields),
        "vtu" => vtu(simulation.domain(), Some((&fields, simulation.time()))),
        "msh" => gmsh(simulation.domain()),
        "nec" => simulation.solver.as_moments()?.as_antenna()?.nec_deck(),
        "mtx" => return Some(simulation.solver.matrices().iter().flat_map(matrix_files).collect()),
        _ => return None,
    };
    let on_segments = (ending == "csv").then(|| density_csv(simulation)).flatten();
    Some([Exported { suffix: String::new(), text }].into_iter().chain(on_segments).collect())
}
