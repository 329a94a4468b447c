//! One of a solver's matrices, beside the mesh that its rows and columns belong to.

use curlscope_model::domain::Domain;
use curlscope_simulation::Simulation;
use curlscope_solvers::working::{DualMesh, EigenvalueRange, NamedMatrix, Sketch, numbered_mesh};
use schemars::JsonSchema;
use serde::Serialize;

use super::window::{MatrixWindow, MatrixZoom};

/// The name that asks for the mesh with the DOFs of every matrix numbered.
const MESH: &str = "mesh";
/// At most this many of a row's DOFs are marked on the field.
const MAX_MARKS: usize = 400;
/// Matrices are built for a figure if they would have at most about this many entries.
const MAX_ENTRIES: usize = 12_000_000;
/// A generous count of a row's entries at degree 1, in 2D and in 3D.
const ROW_ENTRIES: [usize; 2] = [25, 150];

#[derive(Serialize, JsonSchema)]
pub struct MatrixChoice {
    pub name: &'static str,
    pub title: &'static str,
}

#[derive(Serialize, JsonSchema)]
pub struct ChosenRow {
    pub index: usize,
    /// The row's DOF in words, such as "Ez at node 12", and its entries that are not zero.
    pub name: String,
    pub entries: usize,
    /// If the matrix is a product, each of the row's entries multiplied out.
    pub products: Vec<String>,
    /// The place of the row's own DOF, and those of the DOFs that it multiplies.
    pub place: [f64; 3],
    pub marks: Vec<[f64; 3]>,
}

#[derive(Serialize, JsonSchema)]
pub struct MatrixFigure {
    pub choices: Vec<MatrixChoice>,
    pub name: &'static str,
    pub title: &'static str,
    pub meaning: &'static str,
    pub window: MatrixWindow,
    pub row: Option<ChosenRow>,
    pub sketch: Sketch,
    pub eigenvalues: Option<EigenvalueRange>,
}

/// A pane's matrices. They are kept between requests, so that a click or a zoom is answered at once.
pub struct Matrices {
    pub pane: usize,
    all: Vec<NamedMatrix>,
    dual: Option<DualMesh>,
    /// The eigenvalues of each matrix, once they have been asked for.
    eigenvalues: Vec<Option<Option<EigenvalueRange>>>,
}

/// The reason that a pane's matrices are too large to build for a figure, if they are.
pub fn too_large(simulation: &Simulation) -> Option<String> {
    let (domain, unknowns) = (simulation.domain(), simulation.unknowns());
    if domain.boundary.is_some() {
        return Some("This method's matrix is dense, and is drawn as a picture.".into());
    }
    let of_a_cell = 3 * unknowns / (2 * domain.cells.count());
    let most = MAX_ENTRIES / ROW_ENTRIES[usize::from(domain.is_3d())].max(of_a_cell);
    (unknowns > most).then(|| {
        format!("Matrices are drawn for up to {most} unknowns of this kind, and there are {unknowns}. Make the mesh coarser.")
    })
}

impl Matrices {
    pub fn of(pane: usize, simulation: &mut Simulation) -> Self {
        let mut all = simulation.solver_mut().matrices();
        let first = all[0].name;
        all.retain(|named| named.name == first || named.matrix.stored() > 0);
        Self {
            pane,
            eigenvalues: vec![None; all.len()],
            all,
            dual: simulation.solver().dual_mesh(),
        }
    }

    /// The figure of the matrix of some name, or of the first if there is none of that name.
    pub fn figure(
        &mut self,
        domain: &Domain,
        name: Option<&str>,
        row: Option<usize>,
        zoom: Option<MatrixZoom>,
    ) -> MatrixFigure {
        let which = self.all.iter().position(|named| Some(named.name) == name).unwrap_or(0);
        let named = &self.all[which];
        let is_mesh = name == Some(MESH);
        let numbered = if is_mesh { &self.all[..] } else { &self.all[which..=which] };
        let row = row.filter(|&row| row < named.matrix.rows() && !is_mesh);
        let choice = |named: &NamedMatrix| MatrixChoice { name: named.name, title: named.title };
        MatrixFigure {
            choices: self.all.iter().map(choice).collect(),
            name: named.name,
            title: named.title,
            meaning: named.meaning,
            window: MatrixWindow::new(domain, named, zoom),
            row: row.map(|row| chosen_row(domain, named, row)),
            sketch: numbered_mesh(domain, numbered, row, self.dual),
            eigenvalues: self.eigenvalues[which].get_or_insert_with(|| named.eigenvalues()).clone(),
        }
    }
}

fn chosen_row(domain: &Domain, named: &NamedMatrix, index: usize) -> ChosenRow {
    let own = named.rows.at(index);
    let product = |(column, sum): (usize, String)| {
        let dof = named.columns.at(column);
        format!("{} {}:  {sum}", dof.name, dof.number + 1)
    };
    let lit = named.entries_of(index).filter(|(_, value)| *value != 0.0 || named.factors.is_some());
    ChosenRow {
        index,
        name: format!("{} {}", own.name, own.number + 1),
        entries: named.matrix.row(index).filter(|(_, value)| *value != 0.0).count(),
        products: named.multiplied_out(index).into_iter().map(product).collect(),
        place: own.entity.centre(domain).into(),
        marks: lit.take(MAX_MARKS).map(|(dof, _)| dof.entity.centre(domain).into()).collect(),
    }
}
