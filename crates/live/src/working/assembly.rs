//! One stage of finite element assembly, as the page draws it.

use curlscope_model::Reading;
use curlscope_simulation::Simulation;
use curlscope_solvers::working::{ElementBlock, Sketch};
use schemars::JsonSchema;
use serde::Serialize;

use super::window::{MatrixWindow, MatrixZoom};

/// Assembly is shown while the element matrices have at most this many entries in all, as each request
/// adds them up afresh.
const MAX_ENTRIES: usize = 300_000;

#[derive(Serialize, JsonSchema)]
pub struct AssemblyVector {
    pub name: &'static str,
    /// A value for each row of squares in the matrix's window.
    pub values: Vec<f64>,
}

#[derive(Serialize, JsonSchema)]
pub struct AssemblyFigure {
    /// The stage, where 0 has no element yet, the last stage that there is, and the number of elements.
    pub stage: usize,
    pub last: usize,
    pub elements: usize,
    pub title: String,
    pub caption: String,
    /// The matrices that can be shown at this stage, and the one that is.
    pub names: Vec<&'static str>,
    pub name: &'static str,
    pub window: MatrixWindow,
    pub vectors: Vec<AssemblyVector>,
    pub element: Option<ElementBlock>,
    /// The rows that Dirichlet conditions have replaced.
    pub fixed: Vec<usize>,
    pub sketch: Sketch,
}

/// The assembly at a stage, with the basis function of the DOF `hat` raised.
pub fn assembly(
    simulation: &mut Simulation,
    stage: usize,
    matrix: Option<&str>,
    hat: Option<usize>,
    zoom: Option<MatrixZoom>,
) -> Reading<AssemblyFigure> {
    let t = simulation.time();
    let Some(system) = simulation.solver_mut().element_system(t) else {
        return Reading::withheld("This method assembles no Lagrange elements.");
    };
    let elements = system.domain.cells.count();
    let most = MAX_ENTRIES / system.shape.count().pow(2);
    if elements > most {
        return Reading::withheld(format!(
            "Assembly is shown for up to {most} elements of this degree, and this mesh has {elements}. Make the mesh coarser."
        ));
    }
    let found = system.stage(stage, matrix);
    let window = MatrixWindow::new(system.domain, &found.matrix, zoom);
    let vector = |(name, values): &(&'static str, Vec<f64>)| AssemblyVector {
        name,
        values: window.beside(values),
    };
    let value = AssemblyFigure {
        vectors: found.vectors.iter().map(vector).collect(),
        sketch: system.sketch(&found, hat),
        stage: found.stage,
        last: found.last,
        elements,
        title: found.title,
        caption: found.caption,
        names: found.names,
        name: found.matrix.name,
        element: found.element,
        fixed: found.fixed,
        window,
    };
    Reading::Ready { value }
}
