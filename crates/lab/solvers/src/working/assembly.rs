//! Finite element assembly, an element at a time: then the Dirichlet conditions, and the solution.

use curlscope_mesh::CellMap;
use curlscope_mesh::TriMesh;
use curlscope_model::domain::Domain;
use curlscope_polynomial::Basis;
use curlscope_polynomial::LineElement;
use curlscope_sparse::{Assembly, Matrix};
use nalgebra::{DMatrix, Vector2, Vector3};
use schemars::JsonSchema;
use serde::Serialize;

use super::numbered_mesh::cells_near;
use super::{Dofs, Form, NamedMatrix, Role, Sketch};

/// A hat function is raised to this multiple of its cells' size.
const HAT_HEIGHT: f64 = 1.1;
/// A basis function of a higher degree is drawn on this many pieces along each side of a cell.
const HAT_PIECES: usize = 6;
/// Up to this many nodes are all numbered. Past it, only the present element's are.
const MAX_NUMBERS: usize = 64;

/// The equation that the assembled matrices belong to.
#[derive(Debug, Clone, Copy)]
pub enum ElementProblem {
    /// K U = F.
    Static,
    /// K U = k² M U, with the wavenumber of the resonance on show.
    Resonance { wavenumber: f64 },
    /// T P'' + B P' + G P + F = 0. The last matrix is the one that each step solves with, if it `has_update`.
    Newmark { has_update: bool },
}

/// The kind of element, with its basis.
#[derive(Clone, Copy)]
pub enum ElementShape<'a> {
    Segments(&'static LineElement),
    Triangles(&'a TriMesh, &'static Basis),
}

impl ElementShape<'_> {
    /// The number of basis functions in a cell.
    pub fn count(self) -> usize {
        match self {
            Self::Segments(element) => element.count(),
            Self::Triangles(_, basis) => basis.count(),
        }
    }
}

/// A problem in Lagrange elements, as its elements' matrices and loads.
pub struct ElementSystem<'a> {
    pub domain: &'a Domain,
    pub shape: ElementShape<'a>,
    /// The DOF of each basis function of each cell, end to end.
    pub numbers: Vec<u32>,
    pub dofs: Dofs,
    pub problem: ElementProblem,
    /// The matrices' names, the stiffness matrix's first.
    pub names: Vec<&'static str>,
    /// One element's part of each matrix.
    pub element_matrices: Box<dyn Fn(usize) -> Vec<DMatrix<f64>> + 'a>,
    /// Each element's part of F, end to end. It is empty if there is no F.
    pub loads: Vec<f64>,
    /// The value of each DOF that a Dirichlet condition fixes.
    pub dirichlet: Vec<Option<f64>>,
    /// The fixed DOFs that are on floating conductors, whose values are solved for beforehand.
    pub floating: Vec<u32>,
    /// The solver's own solution.
    pub solution: Vec<f64>,
}

/// The element that has just been added.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct ElementBlock {
    /// The rows and columns that the element lands in.
    pub dofs: Vec<u32>,
    pub rows: Vec<Vec<f64>>,
    /// The element's part of the load vector F. It is empty if there is no F.
    pub load: Vec<f64>,
}

pub struct AssemblyStage {
    /// The stage, where 0 has no element yet, and the last stage that there is.
    pub stage: usize,
    pub last: usize,
    pub title: String,
    pub caption: String,
    /// The matrices that can be shown at this stage, and the one that is.
    pub names: Vec<&'static str>,
    pub matrix: NamedMatrix,
    /// The vectors to draw beside the matrix, by name.
    pub vectors: Vec<(&'static str, Vec<f64>)>,
    pub element: Option<ElementBlock>,
    /// The rows that Dirichlet conditions have replaced.
    pub fixed: Vec<usize>,
}

impl ElementSystem<'_> {
    pub(super) fn dofs_of(&self, cell: usize) -> &[u32] {
        &self.numbers[cell * self.shape.count()..][..self.shape.count()]
    }

    pub(super) fn load_of(&self, cell: usize) -> &[f64] {
        let count = self.shape.count();
        self.loads.get(cell * count..(cell + 1) * count).unwrap_or_default()
    }

    /// Where a cell's basis function k has its node.
    pub(super) fn place(&self, cell: usize, k: usize) -> Vector3<f64> {
        match self.shape {
            ElementShape::Segments(element) => self.along(cell, element.basis.nodes[k]),
            ElementShape::Triangles(mesh, basis) => mesh.map(cell).place(basis.nodes[k]).push(0.0),
        }
    }

    /// The point that is a share of the way along a cell of a line.
    fn along(&self, cell: usize, share: f64) -> Vector3<f64> {
        self.domain.cells.node(cell as u32) + share * self.domain.measures[cell] * Vector3::x()
    }

    pub(super) fn symbol(&self) -> &'static str {
        if matches!(self.problem, ElementProblem::Newmark { .. }) { "P" } else { "U" }
    }

    /// Whether each DOF belongs to any element. The copy of a node on a periodic boundary does not.
    fn is_used(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.dofs.count()];
        self.numbers.iter().for_each(|&dof| is_used[dof as usize] = true);
        is_used
    }

    /// The matrices that the Dirichlet conditions go into.
    fn system_names(&self) -> &[&'static str] {
        match self.problem {
            ElementProblem::Newmark { has_update: true } => &self.names[self.names.len() - 1..],
            ElementProblem::Newmark { has_update: false } => &[],
            _ => &self.names,
        }
    }

    /// One matrix and F, with the first so many elements in them.
    fn partial_sums(&self, which: usize, elements: usize) -> (Matrix, Vec<f64>) {
        let size = self.dofs.count();
        let mut matrix = Assembly::default();
        let mut load = vec![0.0; size];
        for cell in 0..elements {
            let (dofs, block) = (self.dofs_of(cell), &(self.element_matrices)(cell)[which]);
            for (i, &row) in dofs.iter().enumerate() {
                dofs.iter()
                    .zip(&block.row(i))
                    .for_each(|(&j, &v)| matrix.add(row as usize, j as usize, v));
            }
            dofs.iter().zip(self.load_of(cell)).for_each(|(&row, part)| load[row as usize] += part);
        }
        (matrix.finish(size, size), load)
    }

    /// Moves the Dirichlet values to the right-hand side, and leaves their rows saying just U = value.
    /// An eigenproblem drops those rows, so they are left empty.
    fn impose_dirichlet(&self, matrix: &Matrix, load: &mut [f64]) -> Matrix {
        let known: Vec<_> = self.dirichlet.iter().map(|value| value.unwrap_or(0.0)).collect();
        matrix.add_product(-1.0, &known, load);
        load.iter_mut()
            .zip(&self.dirichlet)
            .for_each(|(load, value)| *load = value.unwrap_or(*load));
        let is_fixed: Vec<_> = self.dirichlet.iter().map(Option::is_some).collect();
        let is_dropped = matches!(self.problem, ElementProblem::Resonance { .. });
        matrix.eliminated(&is_fixed, if is_dropped { 0.0 } else { 1.0 })
    }

    /// The assembly after `stage` steps: one for each element, one for the Dirichlet conditions and one
    /// for the solution. It shows the matrix that is `wanted`, if the stage has that.
    pub fn stage(&self, stage: usize, wanted: Option<&str>) -> AssemblyStage {
        let cells = self.domain.cells.count();
        let last = if self.system_names().is_empty() { cells } else { cells + 2 };
        let stage = stage.min(last);
        let names = if stage > cells { self.system_names() } else { &self.names };
        let name = names.iter().find(|&&name| Some(name) == wanted).unwrap_or(&names[0]);
        let which = self.names.iter().position(|known| known == name).unwrap_or(0);

        let (mut matrix, mut load) = self.partial_sums(which, stage.min(cells));
        let mut fixed = Vec::new();
        if stage > cells {
            matrix = self.impose_dirichlet(&matrix, &mut load);
            let is_used = self.is_used();
            fixed.extend(
                (0..load.len()).filter(|&row| is_used[row] && self.dirichlet[row].is_some()),
            );
        }
        let mut vectors = Vec::new();
        if stage > cells + 1 {
            vectors.push((self.symbol(), self.solution.clone()));
        }
        if !self.loads.is_empty() {
            vectors.push(("F", load));
        }
        let element = (1..=cells).contains(&stage).then(|| {
            let block = &(self.element_matrices)(stage - 1)[which];
            ElementBlock {
                dofs: self.dofs_of(stage - 1).into(),
                rows: block.row_iter().map(|row| row.iter().copied().collect()).collect(),
                load: self.load_of(stage - 1).into(),
            }
        });
        let (title, caption) = self.words(stage, name, fixed.len());
        let matrix = NamedMatrix::square(name, "", matrix, &self.dofs);
        AssemblyStage {
            stage,
            last,
            title,
            caption,
            names: names.into(),
            matrix,
            vectors,
            element,
            fixed,
        }
    }

    fn words(&self, stage: usize, name: &str, fixed: usize) -> (String, String) {
        let cells = self.domain.cells.count();
        let meaning = match name {
            "K" | "G" => "the stiffness matrix",
            "M" | "T" => "the mass matrix",
            "B" => "the damping by conductors and absorbing walls",
            _ => "the update matrix, T/Δt² + B/(2Δt) + βG",
        };
        if stage == 0 {
            let size = self.dofs.count();
            let caption = format!(
                "{name} is {meaning}. It has a row and a column for each of the {size} nodes, and starts empty."
            );
            return (format!("No element yet, of {cells}"), caption);
        }
        if stage <= cells {
            let mut caption = format!(
                "{name} is {meaning}. The element's numbers are added at its nodes' rows and columns."
            );
            if stage == cells && self.system_names().is_empty() {
                caption += " With a carrier, or a conductor in TE, a step is no plain sum of T, B and G, so the assembly ends here.";
            }
            return (format!("Element {stage} of {cells}"), caption);
        }
        let (title, mut caption): (_, String) = match (self.problem, stage == cells + 1) {
            (_, true) if fixed == 0 => ("Dirichlet conditions", "No wall has a Dirichlet condition, so no node is fixed.".into()),
            (ElementProblem::Resonance { .. }, true) => ("Dirichlet conditions", format!("The field is zero at {fixed} nodes, so their rows and columns are struck out.")),
            (ElementProblem::Static, true) => ("Dirichlet conditions", format!("The potential is known at {fixed} nodes. Their columns move into F, and their rows now just say so.")),
            (ElementProblem::Newmark { .. }, true) => ("Dirichlet conditions", format!("A is {meaning}. The field is zero at {fixed} nodes, and their rows now just say so.")),
            (ElementProblem::Static, false) => ("K U = F, solved", "U is the potential at each node, and so the height of each hat function in the solution.".into()),
            (ElementProblem::Resonance { wavenumber }, false) => ("K U = k² M U, solved", format!("U is the resonance on show, with k = {}.", curlscope_scene::brief(wavenumber))),
            (ElementProblem::Newmark { .. }, false) => ("Each step solves with A", "A P⁺ = (2T/Δt² − (1 − 2β)G) P − (T/Δt² − B/(2Δt) + βG) P⁻ − F. P and F are those of the present time.".into()),
        };
        if stage == cells + 1 && !self.floating.is_empty() {
            caption +=
                " A floating conductor's potential has first been solved for, from its charge.";
        }
        if self.is_used().contains(&false) {
            caption += " Both sides of a periodic boundary share one side's rows, and the other's are unused.";
        }
        (title.into(), caption)
    }

    /// The mesh at a stage, with its nodes numbered. If a `hat` is given, that DOF's basis function is
    /// raised over it. A click on a node picks its DOF.
    pub fn sketch(&self, stage: &AssemblyStage, hat: Option<usize>) -> Sketch {
        let domain = self.domain;
        let count = self.domain.cells.count();
        let hat = hat.filter(|&dof| dof < self.dofs.count());
        let present = stage.element.as_ref().map(|_| stage.stage - 1);
        let place = match hat {
            Some(dof) => self.dofs.at(dof).entity.centre(domain),
            None => domain.cells.centre(stage.stage.clamp(1, count) - 1),
        };
        let cells = cells_near(domain, place, &[]);

        let mut sketch = Sketch::of(domain);
        sketch.is_3d = hat.is_some() && !domain.is_1d();
        for &cell in cells.iter().filter(|&&cell| Some(cell) != present) {
            sketch.cell(domain, if cell < stage.stage { Role::Done } else { Role::Context }, cell);
        }
        if let Some(cell) = present.filter(|cell| cells.contains(cell)) {
            sketch.cell(domain, Role::Chosen, cell);
        }
        let mut nodes: Vec<(u32, Vector3<f64>)> = Vec::new();
        for &cell in &cells {
            for (k, &dof) in self.dofs_of(cell).iter().enumerate() {
                let place = self.place(cell, k);
                let is_same = |known: &(u32, Vector3<f64>)| {
                    known.0 == dof && (known.1 - place).norm() < 1e-6 * domain.spacing(cell)
                };
                if !nodes.iter().any(is_same) {
                    nodes.push((dof, place));
                }
                if hat == Some(dof as usize) {
                    self.raise(
                        &mut sketch,
                        cell,
                        k,
                        HAT_HEIGHT * domain.spacing(domain.nearest(place)),
                    );
                }
            }
        }
        for &(dof, place) in &nodes {
            let role = if stage.fixed.binary_search(&(dof as usize)).is_ok() {
                Role::Dirichlet
            } else {
                Role::Node
            };
            let node = sketch.dot(role, place).part(format!("dof {dof}")).picks(dof as usize);
            let is_present = present.is_some_and(|cell| self.dofs_of(cell).contains(&dof));
            if nodes.len() <= MAX_NUMBERS || is_present || hat == Some(dof as usize) {
                node.labelled((dof + 1).to_string());
            }
        }
        sketch
    }

    /// Draws a triangle's basis function k as a surface, whose value 1 is at `height`.
    fn raise_surface(sketch: &mut Sketch, map: CellMap, (basis, k): (&Basis, usize), height: f64) {
        let pieces = if basis.degree == 1 { 1 } else { HAT_PIECES };
        for (i, j) in (0..pieces).flat_map(|i| (0..pieces - i).map(move |j| (i, j))) {
            let upright = [(i, j), (i + 1, j), (i, j + 1)];
            let inverted = (i + j + 1 < pieces).then_some([(i + 1, j), (i + 1, j + 1), (i, j + 1)]);
            for corners in [upright].into_iter().chain(inverted) {
                let points = corners.map(|(i, j)| Vector2::new(i as f64, j as f64) / pieces as f64);
                let values = basis.table(&points).values.column(k).clone_owned();
                let raised = [0, 1, 2].map(|n| map.place(points[n]).push(height * values[n]));
                sketch.add(Form::Polygon, Role::Weighted, raised).weighted(values.mean());
            }
        }
    }

    /// Draws a cell's basis function k over it, with its value 1 at `height`.
    fn raise(&self, sketch: &mut Sketch, cell: usize, k: usize, height: f64) {
        let up = match self.shape {
            ElementShape::Triangles(mesh, basis) => {
                Self::raise_surface(sketch, mesh.map(cell), (basis, k), height);
                Vector3::z()
            }
            ElementShape::Segments(element) => {
                let shares =
                    (0..=4 * HAT_PIECES).map(|piece| piece as f64 / (4 * HAT_PIECES) as f64);
                let curve = shares.map(|share| {
                    self.along(cell, share) + height * element.basis.values(share)[k] * Vector3::y()
                });
                sketch
                    .add(
                        Form::Polygon,
                        Role::Weighted,
                        curve.chain([1.0, 0.0].map(|share| self.along(cell, share))),
                    )
                    .weighted(0.5);
                Vector3::y()
            }
        };
        let node = self.place(cell, k);
        let top = node + height * up;
        if !sketch.items.iter().any(|item| item.role == Role::Construction) {
            let number = self.dofs_of(cell)[k] + 1;
            sketch.add(Form::Line, Role::Construction, [node, top]);
            sketch.dot(Role::Construction, top).labelled(format!("w_{{{number}}} = 1"));
        }
    }
}
