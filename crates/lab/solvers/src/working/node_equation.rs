//! The board of one element: the equation of one of its nodes, which is a row of the stiffness matrix.

use nalgebra::Vector3;

use super::{Board, ElementProblem, ElementSystem, Role, Selection, Sketch, Sum, SumStyle, Term};

/// A row of more entries than this is too long to list, and shows only the term that is pointed at.
const MAX_LISTED_TERMS: usize = 10;

/// One entry of the row.
struct Neighbour {
    dof: usize,
    place: Vector3<f64>,
    stiffness: f64,
}

impl ElementSystem<'_> {
    /// The equation of one of a cell's nodes, which the selection's `side` chooses.
    pub fn board(&self, cell: usize, wanted: Selection) -> Board {
        let domain = self.domain;
        let own = self.dofs_of(cell);
        let sides = own.iter().map(|dof| format!("Node {}", dof + 1)).collect();
        let board = Board::choosing(wanted, Vec::new(), Vec::new(), sides);
        let node = own[board.selection.side];
        let number = node + 1;

        let mut sketch = Sketch::around(domain, self.place(cell, board.selection.side));
        let mut row: Vec<Neighbour> = Vec::new();
        let (mut load, mut inertia) = (0.0, 0.0);
        for other in 0..self.domain.cells.count() {
            let dofs = self.dofs_of(other);
            for i in (0..dofs.len()).filter(|&i| dofs[i] == node) {
                sketch.cell(
                    domain,
                    if other == cell { Role::Chosen } else { Role::Context },
                    other,
                );
                let matrices = (self.element_matrices)(other);
                load += self.load_of(other).get(i).unwrap_or(&0.0);
                for (j, dof) in dofs.iter().map(|&dof| dof as usize).enumerate() {
                    let stiffness = matrices[0][(i, j)];
                    inertia +=
                        matrices.get(1).map_or(0.0, |mass| mass[(i, j)] * self.solution[dof]);
                    match row.iter_mut().find(|known| known.dof == dof) {
                        Some(known) => known.stiffness += stiffness,
                        None => row.push(Neighbour { dof, place: self.place(other, j), stiffness }),
                    }
                }
            }
        }
        row.sort_by_key(|neighbour| neighbour.dof);
        let largest = row.iter().fold(0.0, |most: f64, entry| most.max(entry.stiffness.abs()));

        let (matrix, symbol) = (self.names[0], self.symbol());
        let is_listed = row.len() <= MAX_LISTED_TERMS;
        let mut terms = Vec::new();
        for &Neighbour { dof, place, stiffness } in &row {
            // The two elements at a right triangle's hypotenuse leave only round-off there.
            let stiffness = if stiffness.abs() < 1e-13 * largest { 0.0 } else { stiffness };
            let (part, value) = (format!("dof {dof}"), format!("{symbol}_{{{}}}", dof + 1));
            let mark = sketch.dot(Role::Weighted, place).weighted(stiffness / largest).part(&part);
            mark.picks(own.iter().position(|&own| own as usize == dof));
            if is_listed || dof == node as usize {
                mark.labelled(&value);
            }
            let written = format!("{matrix}_{{{number},{}}} {value}", dof + 1);
            terms.push(Term::new(written, [stiffness, self.solution[dof]]).of(part));
        }

        let style = if is_listed { SumStyle::Column } else { SumStyle::Total };
        let formula = format!("Σ {matrix}_{{{number},j}} {symbol}_{{j}}");
        let product = terms.iter().map(Term::value).sum();
        let of_row = format!("({matrix}{symbol})_{{{number}}}");
        let (left, total, caption) = match self.problem {
            _ if self.floating.contains(&node) => (
                of_row,
                product,
                "This node is on a floating conductor. Its nodes share one potential, and only the sum of their rows is solved.",
            ),
            _ if self.dirichlet[node as usize].is_some() => (
                of_row,
                product,
                "A Dirichlet condition fixes this node, so its row is not solved. Choose another node.",
            ),
            ElementProblem::Static => (
                format!("F_{{{number}}}"),
                load,
                "The node's row of K, times the potentials round it, balances its share of the charge.",
            ),
            ElementProblem::Resonance { wavenumber } => (
                format!("k^{{2}} (MU)_{{{number}}}"),
                wavenumber * wavenumber * inertia,
                "At a resonance, the node's row of K times the field is k² times its row of M.",
            ),
            ElementProblem::Newmark { .. } => (
                of_row,
                product,
                "P is the field along z. The node's row of G, times P round it, is what accelerates P there.",
            ),
        };
        let mut sums = vec![Sum::new(style, &left, &formula, total).with(terms)];
        let is_stepped = matches!(self.problem, ElementProblem::Newmark { .. });
        if is_stepped && self.dirichlet[node as usize].is_none() {
            let drives = [
                Term::new(format!("−{left}"), [-product]),
                Term::new(format!("−F_{{{number}}}"), [-load]),
            ];
            let inertia = format!("(T [d]^{{2}}P/[d]t^{{2}} + B [d]P/[d]t)_{{{number}}}");
            sums.push(Sum::new(SumStyle::Row, inertia, "", -product - load).with(drives));
        }
        let hint =
            if is_listed { "" } else { " The row is long, so point at a node to see its term." };
        board.showing(
            format!("Node {number}, of cell {}", cell + 1),
            format!("{caption}{hint}"),
            sketch,
            sums,
        )
    }
}
