//! The Lagrange finite element space: continuous polynomials of one degree on a mesh.

use curlscope_mesh::{TriMesh, on_side};
use curlscope_polynomial::{Basis, Reference, Rule, Samples, Table};
use curlscope_sparse::{Blocks, Matrix, Pencil, PeriodicConstraint};
use nalgebra::{DMatrix, Matrix2, Vector2, Vector3};

use crate::element::assemble;

/// A quadrature point in a cell.
#[derive(Debug, Clone, Copy)]
pub struct QuadraturePoint {
    pub area: f64,
    /// The inverse Jacobian, transposed: it takes a gradient in the reference triangle to the
    /// physical one.
    pub inverse_jacobian: Matrix2<f64>,
}

/// One basis function at one quadrature point.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub value: f64,
    /// The gradient in the reference triangle.
    pub slope: Vector2<f64>,
}

/// The DOFs and quadrature points of a Lagrange space. The nodes are the mesh's own, then those
/// inside each edge, then those inside each cell. On a periodic boundary the cells of both sides
/// use one side's nodes, and the other's are only copies of them.
pub struct Space {
    pub basis: &'static Basis,
    pub places: Vec<Vector2<f64>>,
    /// Each cell's nodes, end to end.
    numbers: Vec<u32>,
    /// Whether these are linear elements on straight cells, whose integrals have formulas and need
    /// one quadrature point.
    pub is_linear: bool,
    pub rule: Rule,
    /// Every basis function at each of the rule's points in turn.
    shapes: Vec<Shape>,
    /// Each cell's quadrature points, end to end.
    pub quadrature_points: Vec<QuadraturePoint>,
    pub constraints: Vec<PeriodicConstraint>,
}

/// Numbers the DOFs. Returns each cell's nodes, end to end, and how many there are in all.
fn number(mesh: &TriMesh, basis: &Basis) -> (Vec<u32>, usize) {
    let in_edge = basis.degree - 1;
    let in_cell = basis.count() - 3 - 3 * in_edge;
    let first_in_cells = mesh.nodes.len() + in_edge * mesh.edges.len();
    let mut numbers = Vec::with_capacity(basis.count() * mesh.cells.len());
    for (cell, corners) in mesh.cells.iter().enumerate() {
        numbers.extend(corners);
        for side in 0..3 {
            let first = mesh.nodes.len() + in_edge * mesh.cell_edges[cell][side] as usize;
            let place =
                |k: usize| if mesh.orientation(cell, side) > 0.0 { k } else { in_edge - 1 - k };
            numbers.extend((0..in_edge).map(|k| (first + place(k)) as u32));
        }
        numbers.extend((0..in_cell).map(|k| (first_in_cells + in_cell * cell + k) as u32));
    }
    (numbers, first_in_cells + in_cell * mesh.cells.len())
}

pub(crate) fn shapes(table: &Table, point: usize) -> impl Iterator<Item = Shape> {
    (0..table.values.ncols()).map(move |i| Shape {
        value: table.values[(point, i)],
        slope: Vector2::new(table.along_u[(point, i)], table.along_v[(point, i)]),
    })
}

impl QuadraturePoint {
    pub(crate) fn new(mesh: &TriMesh, cell: usize, at: Vector2<f64>, weight: f64) -> Self {
        let jacobian = mesh.map(cell).jacobian(at);
        let inverse = jacobian.try_inverse().expect("no cell is flat or folded");
        Self { area: weight * jacobian.determinant() / 2.0, inverse_jacobian: inverse.transpose() }
    }
}

impl Space {
    pub fn new(mesh: &TriMesh, degree: usize) -> Self {
        let basis = Basis::of(degree);
        let (numbers, count) = number(mesh, basis);
        let mut places = mesh.nodes.clone();
        places.resize(count, Vector2::zeros());
        for (cell, nodes) in numbers.chunks(basis.count()).enumerate() {
            for (&node, &at) in nodes.iter().zip(&basis.nodes).skip(3) {
                places[node as usize] = mesh.map(cell).place(at);
            }
        }

        let is_linear = degree == 1 && mesh.bends.is_empty();
        let rule = if is_linear { Rule::centroid() } else { Samples::of(degree).rule.clone() };
        let table =
            if is_linear { &basis.table(&rule.points) } else { &Reference::of(degree).table };
        let mut quadrature_points = Vec::with_capacity(mesh.cells.len() * rule.count());
        for cell in 0..mesh.cells.len() {
            if mesh.curved(cell).is_some() {
                let points = rule.points.iter().zip(&rule.weights);
                quadrature_points.extend(
                    points.map(|(&at, &weight)| QuadraturePoint::new(mesh, cell, at, weight)),
                );
            } else {
                let QuadraturePoint { area, inverse_jacobian } =
                    QuadraturePoint::new(mesh, cell, Vector2::zeros(), 1.0);
                quadrature_points.extend(
                    rule.weights
                        .iter()
                        .map(|weight| QuadraturePoint { area: weight * area, inverse_jacobian }),
                );
            }
        }
        let shapes = (0..rule.count()).flat_map(|point| shapes(table, point)).collect();
        let mut space = Self {
            basis,
            places,
            numbers,
            is_linear,
            rule,
            shapes,
            quadrature_points,
            constraints: Vec::new(),
        };
        if mesh.is_periodic() {
            space.constrain_periodic_nodes(mesh);
        }
        space
    }

    fn constrain_periodic_nodes(&mut self, mesh: &TriMesh) {
        let mut primaries: Vec<_> =
            (0..self.count() as u32).map(|node| mesh.primary_node(node)).collect();
        for edge in 0..mesh.edges.len() {
            let (primary, _) = mesh.primary_edge(edge);
            let facing = self
                .nodes_on(mesh, edge)
                .into_iter()
                .zip(self.nodes_on(mesh, primary).into_iter().rev());
            for (copy, node) in
                facing.filter(|&(copy, _)| primary != edge && copy as usize >= mesh.nodes.len())
            {
                primaries[copy as usize] = node;
            }
        }
        self.numbers.iter_mut().for_each(|node| *node = primaries[*node as usize]);
        let constraint =
            |copy: usize| PeriodicConstraint { copy, primary: primaries[copy] as usize, sign: 1.0 };
        self.constraints = (0..self.count())
            .map(constraint)
            .filter(|constraint| constraint.copy != constraint.primary)
            .collect();
    }

    /// A field with the values at its periodic copies filled in.
    pub fn with_periodic_copies(&self, field: &[f64]) -> Vec<f64> {
        let mut field = field.to_vec();
        self.constraints
            .iter()
            .for_each(|constraint| field[constraint.copy] = field[constraint.primary]);
        field
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        &self.numbers[cell * self.basis.count()..][..self.basis.count()]
    }

    /// The nodes on an edge, from its first end to its second.
    pub fn nodes_on(&self, mesh: &TriMesh, edge: usize) -> Vec<u32> {
        let cell = mesh.edges[edge].left as usize;
        let side = self.basis.side(mesh.side_of(cell, edge));
        side.into_iter().map(|k| self.nodes_of(cell)[k]).collect()
    }

    /// The basis functions of [`Self::nodes_on`], a fraction `s` of the way along an edge.
    pub fn along_edge(&self, s: f64) -> Vec<f64> {
        let values = self.basis.table(&[on_side(0, s)]).values;
        self.basis.side(0).into_iter().map(|k| values[k]).collect()
    }

    pub fn cell_of(&self, point: usize) -> usize {
        point / self.rule.count()
    }

    pub fn point_places(&self, mesh: &TriMesh) -> Vec<Vector3<f64>> {
        let in_cell =
            |cell| self.rule.points.iter().map(move |&at| mesh.map(cell).place(at).push(0.0));
        (0..mesh.cells.len()).flat_map(in_cell).collect()
    }

    /// The nodes of a quadrature point's cell, each with its basis function at that point.
    pub fn at_point(&self, point: usize) -> impl Iterator<Item = (usize, &Shape)> {
        let cell = self.cell_of(point);
        let shapes = &self.shapes[(point - cell * self.rule.count()) * self.basis.count()..];
        self.nodes_of(cell).iter().map(|&node| node as usize).zip(shapes)
    }

    /// The value at a quadrature point of a field given at the nodes.
    pub fn value(&self, field: &[f64], point: usize) -> f64 {
        self.at_point(point).map(|(node, shape)| shape.value * field[node]).sum()
    }

    pub fn gradient(&self, field: &[f64], point: usize) -> Vector2<f64> {
        let slope: Vector2<f64> =
            self.at_point(point).map(|(node, shape)| shape.slope * field[node]).sum();
        self.quadrature_points[point].inverse_jacobian * slope
    }

    /// Calls `visit(point, cell, gradient)` for every quadrature point. It is quicker than asking
    /// for each.
    pub fn for_each_gradient(
        &self,
        field: &[f64],
        mut visit: impl FnMut(usize, usize, Vector2<f64>),
    ) {
        let count = self.basis.count();
        let mut point = 0;
        for (cell, nodes) in self.numbers.chunks(count).enumerate() {
            for shapes in self.shapes.chunks(count) {
                let terms = nodes
                    .iter()
                    .zip(shapes)
                    .map(|(&node, shape)| shape.slope * field[node as usize]);
                visit(
                    point,
                    cell,
                    self.quadrature_points[point].inverse_jacobian * terms.sum::<Vector2<f64>>(),
                );
                point += 1;
            }
        }
    }

    /// Adds the integral of f . grad wi to each `sums[i]`, given f at each quadrature point.
    pub fn add_against_gradients(&self, sums: &mut [f64], f: impl Fn(usize) -> Vector2<f64>) {
        let count = self.basis.count();
        let mut point = 0;
        for nodes in self.numbers.chunks(count) {
            for shapes in self.shapes.chunks(count) {
                let QuadraturePoint { area, inverse_jacobian } = self.quadrature_points[point];
                let in_reference = inverse_jacobian.tr_mul(&f(point)) * area;
                for (&node, shape) in nodes.iter().zip(shapes) {
                    sums[node as usize] += shape.slope.dot(&in_reference);
                }
                point += 1;
            }
        }
    }

    /// The element stiffness matrix: one cell's integral of grad wi . grad wj.
    pub fn cell_stiffness(&self, mesh: &TriMesh, cell: usize) -> DMatrix<f64> {
        Reference::of(self.basis.degree).stiffness(mesh.map(cell))
    }

    /// The element mass matrix: one cell's integral of wi wj.
    pub fn cell_mass(&self, mesh: &TriMesh, cell: usize) -> DMatrix<f64> {
        Reference::of(self.basis.degree).mass(mesh.map(cell))
    }

    /// The global stiffness matrix: the integral of k grad wi . grad wj, given k in each cell.
    pub fn stiffness(&self, mesh: &TriMesh, k: impl Fn(usize) -> f64) -> Matrix {
        if self.is_linear && self.constraints.is_empty() {
            return assemble(mesh, |cell, element| element.stiffness(k(cell)));
        }
        self.sum(0..mesh.cells.len(), |cell| k(cell) * self.cell_stiffness(mesh, cell))
    }

    /// The global mass matrix: the integral of k wi wj, given k in each cell.
    pub fn mass(&self, mesh: &TriMesh, k: impl Fn(usize) -> f64) -> Matrix {
        if self.is_linear && self.constraints.is_empty() {
            return assemble(mesh, |cell, element| element.mass(k(cell)));
        }
        self.sum(0..mesh.cells.len(), |cell| k(cell) * self.cell_mass(mesh, cell))
    }

    /// Assembles the element matrices of some cells into a global one.
    pub fn sum(
        &self,
        cells: impl Iterator<Item = usize>,
        block: impl Fn(usize) -> DMatrix<f64>,
    ) -> Matrix {
        let cells: Vec<_> = cells.collect();
        let nodes = cells.iter().flat_map(|&cell| self.nodes_of(cell));
        let unknowns: Vec<_> = nodes.copied().map(Some).collect();
        let blocks = Blocks::new(self.count(), self.basis.count(), &unknowns);
        blocks.sum(cells.into_iter().map(|cell| block(cell).data.into()))
    }

    /// The stiffness and mass matrices, each with its own k, restricted to the DOFs that `free`
    /// keeps.
    pub fn pencil(
        &self,
        mesh: &TriMesh,
        free: &Matrix,
        stiffness_k: impl Fn(usize) -> f64,
        mass_k: impl Fn(usize) -> f64,
    ) -> Pencil {
        let unknown = |&node: &u32| free.row(node as usize).next().map(|(dof, _)| dof as u32);
        let unknowns: Vec<_> = self.numbers.iter().map(unknown).collect();
        let blocks = Blocks::new(free.width(), self.basis.count(), &unknowns);
        let stiffness = |cell| (stiffness_k(cell) * self.cell_stiffness(mesh, cell)).data.into();
        let mass = |cell| (mass_k(cell) * self.cell_mass(mesh, cell)).data.into();
        Pencil {
            stiffness: blocks.sum((0..mesh.cells.len()).map(stiffness)),
            mass: blocks.sum((0..mesh.cells.len()).map(mass)),
        }
    }
}

#[cfg(test)]
mod tests {
    use curlscope_mesh::{Outline, Shape, Sizing, jittered};

    use super::*;

    /// On the unit square, u = x^p has the integrals 1 / (2p + 1) of u² and p² / (2p - 1) of |grad u|².
    #[test]
    fn the_mass_and_stiffness_matrices_are_exact_for_polynomials_of_the_degree() {
        let square = Shape::rectangle(Vector2::zeros(), Vector2::repeat(1.0));
        let outline = Outline::new(&square, &[]).unwrap();
        let mesh = jittered(&outline, Sizing::uniform(0.3), 0.2, 1).unwrap();
        for degree in 1..=6 {
            let space = Space::new(&mesh, degree);
            let u: Vec<_> = space.places.iter().map(|at| at.x.powi(degree as i32)).collect();
            let p = degree as f64;
            let mass = space.mass(&mesh, |_| 1.0).quadratic(&u);
            let stiffness = space.stiffness(&mesh, |_| 1.0).quadratic(&u);
            assert!((mass - 1.0 / (2.0 * p + 1.0)).abs() < 1e-12, "{degree}");
            assert!((stiffness - p * p / (2.0 * p - 1.0)).abs() < 1e-10, "{degree}");
        }
    }
}
