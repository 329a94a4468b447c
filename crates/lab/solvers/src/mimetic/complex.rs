//! The discrete de Rham complex, nodes → edges → faces → cells by GRAD, CURL and DIV, and the matrices
//! that the inner products make of it.
//!
//! A 2D mesh stands for a prism along z. Its nodes are then edges along z too, and its edges upright
//! faces, so CURL falls into two blocks: TM's and TE's.

use std::rc::Rc;

use curlscope_mesh::Mesh;
use curlscope_mimetic::Operators;
use curlscope_mimetic::three_d::{self, Hexahedra};
use curlscope_mimetic::two_d::{Grid, circulation, difference};
use curlscope_model::domain::{Domain3d, DomainOf};
use curlscope_physics::Polarisation;
use curlscope_sparse::{Factor, Matrix};

use crate::working::{Dofs, DualMesh, Entity, NamedMatrix};

/// The adjoint curl is dense unless L is diagonal, and is then formed for at most this many DOFs.
const MAX_DENSE_DOFS: usize = 300;

pub struct DeRhamComplex {
    pub operators: Operators,
    /// The DOFs of the solver's own e and b.
    pub e: Dofs,
    pub b: Dofs,
    pub dual: DualMesh,
    /// The DOFs on nodes, edges, faces and cells, and the GRAD, CURL and DIV between them.
    spaces: [Dofs; 4],
    derivatives: [Matrix; 3],
}

/// A matrix of some size that holds blocks, each with the row and column of its first entry.
fn of_blocks([rows, width]: [usize; 2], blocks: &[([usize; 2], &Matrix)]) -> Matrix {
    let entries = blocks.iter().flat_map(|&([top, left], block)| {
        block.entries().map(move |(i, j, value)| ((top + i) as u32, (left + j) as u32, value))
    });
    Matrix::from_entries(rows, width, entries.collect::<Vec<_>>().into_iter())
}

impl DeRhamComplex {
    pub fn in_2d<const N: usize>(domain: &DomainOf<Mesh<N>>, grid: &Grid<N>) -> Self {
        let mesh = domain.mesh();
        let [nodes, edges, cells] = [mesh.nodes.len(), mesh.edges.len(), mesh.cells.len()];
        let at_nodes = |names| Dofs::named(names, nodes, |node| Entity::Node(node as u32));
        let held = domain.clone();
        let along = move |edge: usize| Entity::Edge(held.mesh().edges[edge].nodes);
        let e_te = Dofs::named(["TE: E along edges", "E along edge"], edges, along);
        let e_tm = at_nodes(["TM: Ez at nodes", "Ez at node"]);
        let b_tm = Dofs::named(["TM: B through edges", "B through edge"], edges, Entity::Facet);
        let b_te = Dofs::named(["TE: Bz in cells", "Bz in cell"], cells, Entity::Cell);

        let (d, c) = (difference(mesh), circulation(mesh));
        let derivatives = [
            of_blocks([edges + nodes, nodes], &[([0, 0], &d)]),
            of_blocks([edges + cells, edges + nodes], &[([0, edges], &d), ([edges, 0], &c)]),
            of_blocks([cells, edges + cells], &[([0, 0], &c)]),
        ];
        let spaces = [
            at_nodes(["Nodes", "node"]),
            e_te.then(&e_tm),
            b_tm.then(&b_te),
            Dofs::named(["Cells", "cell"], cells, Entity::Cell),
        ];
        let (e, b) =
            if grid.setup.polarisation == Polarisation::Tm { (e_tm, b_tm) } else { (e_te, b_te) };
        Self { operators: grid.operators(), e, b, dual: dual_of(grid), spaces, derivatives }
    }

    pub fn in_3d(domain: &Domain3d, grid: &Hexahedra) -> Self {
        let mesh = domain.mesh();
        let edges: Rc<[_]> = grid.edges.clone().into();
        let e = Dofs::named(["E along edges", "E along edge"], edges.len(), move |edge| {
            Entity::Edge(edges[edge])
        });
        let b = Dofs::named(["B through faces", "B through face"], mesh.faces.len(), Entity::Facet);
        let spaces = [
            Dofs::named(["Nodes", "node"], mesh.nodes.len(), |node| Entity::Node(node as u32)),
            e.clone(),
            b.clone(),
            Dofs::named(["Cells", "cell"], mesh.count(), Entity::Cell),
        ];
        let operators = grid.operators.clone();
        let derivatives = [
            three_d::gradient(mesh, &grid.edges),
            operators.curl.clone(),
            three_d::divergence(mesh),
        ];
        Self { operators, e, b, dual: DualMesh::Barycentric, spaces, derivatives }
    }

    /// GRAD, CURL, DIV and their two products.
    fn topology(&self) -> Vec<NamedMatrix> {
        let Self { spaces, derivatives, .. } = self;
        let of_curl = if spaces[1].blocks.len() == 2 {
            "The sum round each face. Its two blocks share no row or column, which is why TM and TE never mix."
        } else {
            "The sum round each face: +1 for an edge that runs with it, and −1 for one against."
        };
        let about = [
            ("GRAD", "The difference along each edge: +1 at its head, and −1 at its tail."),
            ("CURL", of_curl),
            (
                "DIV",
                "The flux out of each cell: +1 for a face that points out, and −1 for one that points in.",
            ),
        ];
        let single = about.into_iter().enumerate().map(|(k, (name, meaning))| {
            NamedMatrix::between(
                name,
                meaning,
                derivatives[k].clone(),
                [&spaces[k + 1], &spaces[k]],
            )
        });
        let of_products = [
            (
                "CURL-GRAD",
                "CURL GRAD",
                "Each corner of a face is reached once and left once, so a gradient has no curl.",
            ),
            (
                "DIV-CURL",
                "DIV CURL",
                "Each edge of a cell is in two of its faces, which run along it opposite ways, so a curl has no divergence.",
            ),
        ];
        let products = of_products.into_iter().enumerate().map(|(k, (name, title, meaning))| {
            let factors = [derivatives[k + 1].clone(), derivatives[k].clone()];
            let product = factors[0].times(&factors[1]);
            let named = NamedMatrix::between(name, meaning, product, [&spaces[k + 2], &spaces[k]]);
            NamedMatrix { factors: Some(factors.into()), ..named.titled(title) }
        });
        single.chain(products).collect()
    }

    /// L⁻¹R'S on the free DOFs of e, given R'S. `None` if it would be dense and large.
    fn adjoint_curl(&self, weak: &Matrix) -> Option<Matrix> {
        let Operators { electric, constrained, .. } = &self.operators;
        let mass = electric.eliminated(constrained, 1.0);
        let of_free = |i: usize| weak.row(i).filter(move |_| !constrained[i]);
        if mass.stored() == mass.rows() {
            return Some(Matrix::from_rows(weak.rows(), weak.width(), |i, row| {
                row.extend(of_free(i).map(|(j, value)| (j as u32, value / mass.get(i, i))))
            }));
        }
        let mut factor = (mass.rows() <= MAX_DENSE_DOFS).then(|| Factor::new(&mass).ok())??;
        let columns = weak.transposed();
        let transposed = Matrix::from_rows(weak.width(), weak.rows(), |j, row| {
            let mut column = vec![0.0; weak.rows()];
            columns
                .row(j)
                .filter(|(i, _)| !constrained[*i])
                .for_each(|(i, value)| column[i] = value);
            factor.solve(&mut column);
            row.extend((0..).zip(column).filter(|(_, value)| *value != 0.0));
        });
        Some(transposed.transposed())
    }

    /// The matrices that every mimetic solver has: the topology, the inner products and the adjoint curl.
    pub fn matrices(&self) -> Vec<NamedMatrix> {
        let Self { e, b, .. } = self;
        let Operators { curl, electric, magnetic, .. } = &self.operators;
        let weak = curl.transposed().times(magnetic);
        let adjoint = self.adjoint_curl(&weak).map(|adjoint| {
            let meaning = "The adjoint curl L⁻¹RᵀS, which takes b to de/dt. It is sparse only if L is diagonal.";
            NamedMatrix::between("CURLstar", meaning, adjoint, [e, b]).titled("Adjoint curl")
        });
        let of_l = "The inner product of E, weighted by ε. It and S hold all the lengths, angles and materials.";
        let of_weak =
            "L times the adjoint curl. It takes b to the circulation of H round each dual face.";
        let mut all = self.topology();
        all.extend([
            NamedMatrix::between(
                "R",
                "The part of CURL that this problem uses.",
                curl.clone(),
                [b, e],
            ),
            NamedMatrix::square("L", of_l, electric.clone(), e),
            NamedMatrix::square(
                "S",
                "The inner product of B, weighted by 1/μ.",
                magnetic.clone(),
                b,
            ),
            NamedMatrix::between("RtS", of_weak, weak, [e, b]).titled("RᵀS"),
        ]);
        all.extend(adjoint);
        all
    }

    /// The matrices of a solver in time, given the one that each step solves with.
    pub fn matrices_in_time(&self, step: &Matrix) -> Vec<NamedMatrix> {
        let Operators { curl, magnetic, loss, constrained, .. } = &self.operators;
        let curl_curl = magnetic.within(curl);
        let of_step = "L + α₁α₂Δt² RᵀSR, with any loss, on the free DOFs. Each step solves with it, which its positive eigenvalues make safe.";
        let free = Matrix::free_basis(constrained);
        let step = NamedMatrix::square("step", of_step, step.within(&free), &self.e.free(&free));

        let of_curl_curl = "The curl of the curl, in weak form.";
        let mut all = self.matrices();
        all.push(NamedMatrix::square("RtSR", of_curl_curl, curl_curl, &self.e).titled("RᵀSR"));
        all.push(NamedMatrix { shows_eigenvalues: true, ..step.titled("Step") });
        let of_loss = "The damping by conductors and absorbing walls.";
        all.push(NamedMatrix::square("loss", of_loss, loss.clone(), &self.e).titled("Loss"));
        all
    }
}

pub fn dual_of<const N: usize>(grid: &Grid<N>) -> DualMesh {
    if grid.has_circumcentric_dual() { DualMesh::Circumcentric } else { DualMesh::Barycentric }
}
