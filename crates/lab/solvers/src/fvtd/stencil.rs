//! The board of one edge: the cells that its two values come from, with their weights.

use curlscope_fvtd::two_d::{Contribution, Contributor, EdgeWeights, Triangles};
use curlscope_mesh::TriMesh;
use curlscope_model::domain::Domain;
use curlscope_physics::Polarisation;
use curlscope_stepping::Evaluation;
use nalgebra::Vector3;

use super::update::tangential;
use crate::inspect::title;
use crate::working::notation::{symbol, times};
use crate::working::{Board, BoardPanel, Form, Role, Selection, Sketch, Sum, SumStyle, Term};

/// The gradient's arrow is this share of the cell's size long.
const GRADIENT_LENGTH: f64 = 0.42;
/// A weight under this is round-off: that of a neighbour in line with the edge, on a regular mesh.
const NO_WEIGHT: f64 = 1e-13;
const NODES: [&str; 3] = ["a", "b", "o"];

/// An edge, as one of its cells sees it.
pub struct EdgeOfCell<'a> {
    pub domain: &'a Domain,
    pub mesh: &'a TriMesh,
    pub polarisation: Polarisation,
    pub cell: usize,
    pub side: usize,
}

/// The quantity whose weights the stencil figure shows.
#[derive(Clone, Copy)]
enum View {
    /// Both values of the scalar field (0) or of T (1).
    Values(usize),
    /// The mean at node a, b or o.
    Node(usize),
}

impl EdgeOfCell<'_> {
    fn edge(&self) -> usize {
        self.mesh.cell_edges[self.cell][self.side] as usize
    }

    fn midpoint(&self) -> Vector3<f64> {
        self.domain.cells.facet_centre(self.edge())
    }

    /// The board for the evaluation that the operator has just made. With a limiter, each component
    /// has weights of its own, so T, which mixes two, has none.
    pub fn board(
        &self,
        operator: &mut Triangles,
        evaluation: &Evaluation,
        (stages, wanted): (Vec<String>, Selection),
        is_limited: bool,
    ) -> Board {
        let Self { mesh, cell, side, polarisation, .. } = *self;
        let found = operator.stage(mesh, evaluation, cell).edges[side];
        let directions = [Vector3::z(), Vector3::new(-found.normal.y, found.normal.x, 0.0)];
        let weights =
            |of, k: usize| operator.edge_weights(mesh, evaluation.state, of, directions[k]);
        let inside = weights((cell, side), 0);

        let mut views = vec![(title(polarisation.scalar()), View::Values(0))];
        views.extend((!is_limited).then(|| ("T".into(), View::Values(1))));
        let read_nodes = (0..inside.nodes.len()).filter(|&k| node_coefficients(&inside)[k] != 0.0);
        views.extend(read_nodes.map(|k| (format!("Node {}", NODES[k]), View::Node(k))));
        let names = views.iter().map(|view| view.0.clone()).collect();
        let sides = (1..=3).map(|side| format!("Edge {side}")).collect();
        let mut board = Board::choosing(wanted, stages, names, sides);
        board.title = format!("Edge {} of cell {}", side + 1, cell + 1);

        let fields = [symbol(polarisation.scalar())[..1].to_owned(), "T".into()];
        match views[board.selection.view].1 {
            View::Node(k) => {
                board.panels = vec![self.node_panel(&inside, k)];
                board.caption = "A node has no value of its own, so it takes a weighted mean of the cells round it. On a wall, that mean is then made to meet the boundary condition.".into();
            }
            View::Values(k) => {
                let [left, right] = ["L", "R"].map(|side| format!("{}_{{{side}}}", fields[k]));
                let inner =
                    self.value_panel(&weights((cell, side), k), (cell, side), left, found.left[k]);
                let outer = match mesh.across(cell, side) {
                    Some(other) => {
                        let of = (other.cell, other.side);
                        self.value_panel(&weights(of, k), of, right, found.right[k])
                    }
                    None => {
                        let terms = operator.ghost_weights(
                            mesh,
                            evaluation.state,
                            (cell, side),
                            directions[k],
                        );
                        self.wall_panel(&terms, right, found.right[k])
                    }
                };
                board.panels = vec![
                    BoardPanel { heading: "L: from inside the cell".into(), ..inner },
                    BoardPanel { heading: "R: from beyond the edge".into(), ..outer },
                ];

                let traces = [found.left[0], found.right[0], found.left[1], found.right[1]];
                let coefficients = operator.flux_coefficients(cell, side)[k];
                let terms = (0..4).filter(|&n| coefficients[n] != 0.0).map(|n| {
                    let trace = format!("{}_{{{}}}", fields[n / 2], ["L", "R"][n % 2]);
                    Term::new(times(coefficients[n], &trace), [coefficients[n], traces[n]])
                });
                let star = Sum::new(SumStyle::Row, format!("{}*", fields[k]), "", found.flux[k]);
                board.conclusions = vec![star.with(terms)];
                board.caption = format!(
                    "Each shaded cell has its weight w in that side's value. The flux then makes one value of the two. T = {}.",
                    tangential(polarisation)
                );
                let mut items = board.panels.iter().flat_map(|panel| &panel.sketch.items);
                if items.any(|item| item.role == Role::Ghost) {
                    board.caption += " A dashed cell is a ghost, beyond the wall.";
                }
                if is_limited {
                    board.caption += " The limiter's weights change with the field.";
                }
            }
        }
        board
    }

    /// The cells round the edge, for a stencil to be drawn over. The view takes in the cell beyond it.
    fn surroundings(&self) -> Sketch {
        let cells = &self.domain.cells;
        let mut sketch = Sketch::around(self.domain, self.midpoint());
        let mut near = vec![self.cell];
        for _ in 0..4 {
            near.extend(near.clone().into_iter().flat_map(|cell| cells.all_neighbours(cell)));
            near.sort_unstable();
            near.dedup();
        }
        near.into_iter().for_each(|cell| sketch.cell(self.domain, Role::Context, cell));
        if let Some(other) = self.mesh.across(self.cell, self.side) {
            sketch.polygon(self.domain, Role::Context, other.cell);
            sketch.frame_from(sketch.items.len() - 1);
        }
        sketch
    }

    /// Draws the edge, and the cell's other two, a click on which chooses them.
    fn draw_edges(&self, sketch: &mut Sketch) {
        let first = sketch.items.len();
        for (side, &edge) in self.mesh.cell_edges[self.cell].iter().enumerate() {
            let role = if side == self.side { Role::Chosen } else { Role::Side };
            sketch.facet(self.domain, role, edge as usize).picks(side);
        }
        sketch.frame_from(first);
    }

    /// Shades each contributor by its weight, and returns its term. `groups` gives any further parts
    /// that a contributor lights up with.
    fn draw_weights(
        &self,
        sketch: &mut Sketch,
        contributions: &[Contribution],
        groups: impl Fn(Contributor) -> Vec<String>,
    ) -> Vec<Term> {
        let first = sketch.items.len();
        let domain = self.domain;
        let mut terms = Vec::new();
        for &Contribution { of, weight, value } in contributions {
            let (part, written) = match of {
                Contributor::Cell(cell) => (format!("cell {cell}"), format!("q_{{{}}}", cell + 1)),
                Contributor::Ghost { edge } => (format!("ghost {edge}"), "[ghost]".into()),
                Contributor::IncidentOnEdge { edge } => {
                    (format!("ghost {edge}"), "[incident]".into())
                }
                Contributor::WallNode { node } => (format!("wall {node}"), "[wall]".into()),
                Contributor::IncidentAtNode { node } => {
                    (format!("wall {node}"), "[incident]".into())
                }
            };
            terms.push(Term::new(format!("w {written}"), [weight, value]).of(&part));
            let mark = match of {
                _ if weight.abs() < NO_WEIGHT => continue,
                Contributor::Cell(cell) => sketch.polygon(domain, Role::Weighted, cell),
                Contributor::Ghost { edge } => sketch.ghost(domain, Role::Ghost, edge),
                Contributor::WallNode { node } => {
                    sketch.dot(Role::Weighted, domain.cells.node(node)).labelled("[wall]")
                }
                _ => continue,
            };
            mark.weighted(weight).valued(weight).part(part).parts.extend(groups(of));
        }
        sketch.frame_from(first);
        terms
    }

    /// The panel of the value that a cell, on either side, gives the edge.
    fn value_panel(
        &self,
        weights: &EdgeWeights,
        (cell, side): (usize, usize),
        name: String,
        value: f64,
    ) -> BoardPanel {
        let cells = &self.domain.cells;
        let mut sketch = self.surroundings();
        let groups = |of: Contributor| {
            let feeds =
                |k: &usize| weights.nodes[*k].contributions.iter().any(|term| term.of == of);
            let nodes =
                (0..weights.nodes.len()).filter(feeds).map(|k| format!("{name} {}", NODES[k]));
            nodes.chain(weights.gradient.map(|_| format!("{name} slope"))).collect()
        };
        let expanded = self.draw_weights(&mut sketch, &weights.contributions, groups);
        self.draw_edges(&mut sketch);

        let formula = weights.formula;
        let centre = cells.centre(cell);
        let midpoint = cells.facet_centre(self.mesh.cell_edges[cell][side] as usize);
        let mut terms = vec![
            (formula.q, "q".to_owned(), weights.own, format!("cell {cell}")),
            (formula.qn, "q_{n}".into(), weights.neighbour, format!("{name} neighbour")),
            (formula.slope, "∇q·d".into(), weights.rise, format!("{name} slope")),
        ];
        if let Some(gradient) = weights.gradient.filter(|_| formula.slope != 0.0) {
            let part = format!("{name} slope");
            sketch
                .add(Form::Line, Role::Construction, [centre, midpoint])
                .labelled("d")
                .part(&part);
            if let Some(uphill) = gradient.push(0.0).try_normalize(0.0) {
                let tip = centre + GRADIENT_LENGTH * self.domain.spacing(cell) * uphill;
                sketch.add(Form::Arrow, Role::Gradient, [centre, tip]).labelled("∇q").part(part);
            }
        }
        let coefficients = node_coefficients(weights);
        for (k, node) in weights.nodes.iter().enumerate().filter(|(k, _)| coefficients[*k] != 0.0) {
            let part = format!("{name} {}", NODES[k]);
            sketch.dot(Role::Construction, cells.node(node.node)).labelled(NODES[k]).part(&part);
            terms.push((coefficients[k], format!("q_{{{}}}", NODES[k]), node.value, part));
        }
        // The barycentre cuts the median from the opposite node in the ratio 2 to 1.
        if coefficients[2] != 0.0 && coefficients[..2] == [0.0; 2] {
            let opposite = cells.node(weights.nodes[2].node);
            sketch.add(Form::Line, Role::Construction, [opposite, centre]).labelled("2r");
            sketch.add(Form::Line, Role::Construction, [centre, midpoint]).labelled("r");
        }
        if weights.gradient.is_some() || !weights.nodes.is_empty() {
            sketch.dot(Role::Construction, centre);
        }
        sketch.dot(Role::Chosen, self.midpoint());

        let terms =
            terms.into_iter().filter(|term| term.0 != 0.0).map(|(factor, written, value, part)| {
                Term::new(times(factor, &written), [factor, value]).of(part)
            });
        let sums = vec![
            Sum::new(SumStyle::Row, &name, "", value).with(terms),
            Sum::new(SumStyle::Total, name, "Σ w q", value).with(expanded),
        ];
        BoardPanel { heading: String::new(), sketch, sums }
    }

    /// The panel of the value beyond a wall.
    fn wall_panel(&self, contributions: &[Contribution], name: String, value: f64) -> BoardPanel {
        let mut sketch = self.surroundings();
        let mut terms = self.draw_weights(&mut sketch, contributions, |_| Vec::new());
        terms.iter_mut().for_each(|term| term.symbol = term.symbol.replace("w ", ""));
        self.draw_edges(&mut sketch);
        sketch.dot(Role::Chosen, self.midpoint());
        let sums = vec![Sum::new(SumStyle::Row, name, "", value).with(terms)];
        BoardPanel { heading: String::new(), sketch, sums }
    }

    /// The panel of the mean at one of the cell's nodes.
    fn node_panel(&self, weights: &EdgeWeights, k: usize) -> BoardPanel {
        let node = &weights.nodes[k];
        let mut sketch = self.surroundings();
        let terms = self.draw_weights(&mut sketch, &node.contributions, |_| Vec::new());
        self.draw_edges(&mut sketch);
        sketch.dot(Role::Construction, self.domain.cells.node(node.node)).labelled(NODES[k]);
        let mean = Sum::new(SumStyle::Column, format!("q_{{{}}}", NODES[k]), "Σ w q", node.value);
        BoardPanel { heading: String::new(), sketch, sums: vec![mean.with(terms)] }
    }
}

fn node_coefficients(weights: &EdgeWeights) -> [f64; 3] {
    [weights.formula.qa, weights.formula.qb, weights.formula.qo]
}
