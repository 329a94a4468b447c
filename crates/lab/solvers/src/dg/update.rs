//! The board of one element: the volume term and the three lifted fluxes at one of its nodes.

use curlscope_dg::Examination;
use curlscope_model::domain::TriangleDomain;
use curlscope_polynomial::Basis;

use crate::stages::TrialStep;
use crate::working::notation::symbol;
use crate::working::{Board, Role, Selection, Sketch, Sum, SumStyle, Term, side_part};

/// `step` is as the chosen node sees it, and `found` has the cell's terms at each of its stages.
pub fn board(
    domain: &TriangleDomain,
    (cell, basis): (usize, &Basis),
    step: &TrialStep,
    found: &[Examination],
    wanted: Selection,
) -> Board {
    let nodes = (1..=basis.count()).map(|node| format!("Node {node}")).collect();
    let (board, k) = step.board(wanted, nodes);
    let Selection { stage, side: node, .. } = board.selection;

    let mut sketch = Sketch::of_cell(domain, cell);
    sketch.normals(domain, cell);
    for (other, &at) in basis.nodes.iter().enumerate() {
        let place = domain.mesh().map(cell).place(at).push(0.0);
        let role = if other == node { Role::Chosen } else { Role::Electric };
        let mark = sketch.dot(role, place).picks(other).part("volume");
        if other == node {
            mark.labelled("E, H");
        }
    }

    let Examination { from_curls, from_sides, values, .. } = &found[stage];
    let lifted = from_sides.iter().enumerate().map(|(side, terms)| {
        Term::new(format!("[lift of edge {}]", side + 1), [terms[node][k]]).of(side_part(side))
    });
    let field = values.iter().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
    let left = format!("{} = [d]{}/[d]t", step.rate_symbol(stage), symbol(step.components[k]));
    let rate = Sum::new(SumStyle::Column, left, "", step.stages[stage].rates[k])
        .with([Term::new("[curl in the cell]", [from_curls[node][k]]).of("volume")])
        .with(lifted)
        .with_remainder("sources, loss", field / domain.spacing(cell));
    let caption = "E and H are kept at each of the cell's own nodes. The curl of their polynomial drives them. Each edge adds its flux less the cell's own value, which the lift matrix shares among the nodes.";
    let title = format!("Node {} of cell {}", node + 1, cell + 1);
    board.showing(
        title,
        caption.into(),
        sketch,
        vec![rate, Sum::given("Δt", step.dt), step.advance(stage, k)],
    )
}
