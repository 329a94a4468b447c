//! The board of one cell: Faraday's law on a face, Ampère's on a dual face, and the sum that is div B.

use curlscope_mimetic::Alphas;
use curlscope_model::domain::Domain;
use curlscope_sparse::add_scaled;

use super::complex::DeRhamComplex;
use crate::working::notation::level;
use crate::working::{Board, Dofs, Entity, Form, Role, Selection, Sketch, Sum, SumStyle, Term};

/// The DOFs e and b.
pub type State = [Vec<f64>; 2];

/// Faraday's law or Ampère's, as `after = before + factor * (a sum of ± driving values)`.
struct Update {
    after: (String, Vec<f64>),
    /// The value that the step starts from. A resonance has none.
    before: Option<(String, Vec<f64>)>,
    factor: (&'static str, f64),
    /// The superscript of the driving field, and its values.
    driving: (String, Vec<f64>),
}

/// Faraday's law and Ampère's, for every DOF.
pub struct Laws {
    faraday: Update,
    ampere: Update,
    /// The fluxes whose sum out of a cell is its div B.
    b: Vec<f64>,
}

fn blend(from: &[f64], to: &[f64], alpha: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + alpha * (to - from)).collect()
}

impl Laws {
    /// The laws of one time step, from the synchronised states before and after it.
    pub fn of_step(complex: &DeRhamComplex, alphas: Alphas, dt: f64, states: [State; 2]) -> Self {
        let operators = &complex.operators;
        let b = states[0][1].clone();
        let lead = alphas.lead();
        let [[e0, b0], [e1, b1]] = states.map(|[e, mut b]| {
            add_scaled(&mut b, -lead * dt, &operators.curl.apply(&e));
            [e, b]
        });
        let at = |steps: f64| format!("^{{{}}}", level(steps));
        let h = operators.magnetic.apply(&blend(&b0, &b1, alphas.a2));
        Self {
            ampere: Update {
                after: (at(1.0), operators.electric.apply(&e1)),
                before: Some((at(0.0), operators.electric.apply(&e0))),
                factor: ("Δt", dt),
                driving: (at(lead + alphas.a2), h),
            },
            faraday: Update {
                after: (at(lead + 1.0), b1),
                before: Some((at(lead), b0)),
                factor: ("−Δt", -dt),
                driving: (at(alphas.a1), blend(&e0, &e1, alphas.a1)),
            },
            b,
        }
    }

    /// The laws of a resonance, from its e at its peak and its b a quarter of a period later.
    pub fn of_resonance(complex: &DeRhamComplex, wavenumber: f64, [e, b]: State) -> Self {
        let update = |after: Vec<f64>, driving: Vec<f64>| Update {
            after: (String::new(), after),
            before: None,
            factor: ("−(1/k)", -1.0 / wavenumber),
            driving: (String::new(), driving),
        };
        let operators = &complex.operators;
        Self {
            ampere: update(operators.electric.apply(&e), operators.magnetic.apply(&b)),
            faraday: update(b.clone(), e),
            b,
        }
    }
}

/// The indices of the DOFs that lie on a cell.
fn on_cell(domain: &Domain, cell: usize, dofs: &Dofs) -> Vec<usize> {
    let corners = domain.cells.corners(cell);
    let is_on_it = |&dof: &usize| match dofs.at(dof).entity {
        Entity::Node(node) => corners.contains(&node),
        Entity::Edge(nodes) => nodes.iter().all(|node| corners.contains(node)),
        Entity::Facet(facet) => domain.cells.facets_of(cell).contains(&(facet as u32)),
        entity => entity == Entity::Cell(cell),
    };
    (0..dofs.count()).filter(is_on_it).collect()
}

fn signed(sign: f64, symbol: String) -> String {
    if sign < 0.0 { format!("−{symbol}") } else { symbol }
}

/// A cell's sketch, which its DOFs are marked on as the terms are written.
struct Drawing<'a> {
    domain: &'a Domain,
    complex: &'a DeRhamComplex,
    sketch: Sketch,
}

impl Drawing<'_> {
    /// Marks a DOF of e or b, and lets its whole edge or face light up. Returns its part and its symbol.
    fn mark(&mut self, is_e: bool, dof: usize, letter: &str) -> (String, String) {
        let (dofs, role) = if is_e {
            (&self.complex.e, Role::Electric)
        } else {
            (&self.complex.b, Role::Magnetic)
        };
        let entity = dofs.at(dof).entity;
        let (part, symbol) = (format!("{letter} {dof}"), format!("{letter}_{{{}}}", dof + 1));
        let first = self.sketch.items.len();
        if !matches!(entity, Entity::Node(_) | Entity::Cell(_)) {
            entity.outline(self.domain, &mut self.sketch, Role::Side).part(&part);
        }
        entity.mark(self.domain, &mut self.sketch, role).labelled(&symbol).part(&part);
        self.sketch.frame_from(first);
        (part, symbol)
    }

    /// The sum round a face or a dual face, and the update that it drives.
    fn law(
        &mut self,
        update: &Update,
        (is_e, dof): (bool, usize),
        around: &[(usize, f64)],
    ) -> Vec<Sum> {
        let [own, other, integral] =
            if is_e { ["d", "h", "∮H·[d]l"] } else { ["b", "e", "∮E·[d]l"] };
        let (time, driving) = &update.driving;
        let mut terms = Vec::new();
        for &(k, sign) in around {
            let (part, symbol) = self.mark(!is_e, k, other);
            terms.push(Term::new(signed(sign, symbol + time), [sign, driving[k]]).of(part));
        }
        let circulation = terms.iter().map(Term::value).sum();
        let (part, symbol) = self.mark(is_e, dof, own);
        let before = update
            .before
            .iter()
            .map(|(time, values)| Term::new(format!("{symbol}{time}"), [values[dof]]).of(&part));
        let (factor_symbol, factor) = update.factor;
        let change = Term::new(format!("{factor_symbol} {integral}"), [factor, circulation]);
        let (time, after) = &update.after;
        // A solve leaves each value the round-off of the largest.
        let scale = after.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let next = Sum::new(SumStyle::Row, format!("{symbol}{time}"), "", after[dof]);
        let next = next.with(before).with([change]);
        let round = Sum::new(SumStyle::Column, integral, "", circulation).with(terms);
        if update.before.is_none() {
            return vec![round, next];
        }
        vec![round, Sum::given("Δt", factor.abs()), next.with_remainder("sources, loss", scale)]
    }
}

pub fn board(
    domain: &Domain,
    complex: &DeRhamComplex,
    laws: &Laws,
    cell: usize,
    wanted: Selection,
) -> Board {
    let curl = &complex.operators.curl;
    let [own_e, own_b] = [&complex.e, &complex.b].map(|dofs| on_cell(domain, cell, dofs));
    let has_div_b = own_b.len() > 1;
    let views = ["Faraday", "Ampère", "div B"][..2 + usize::from(has_div_b)].iter();
    let views: Vec<_> = views.map(|&view| view.to_owned()).collect();
    let view = wanted.view.min(views.len() - 1);
    let (choices, letter): (&[usize], _) = [(&own_b[..], "b"), (&own_e[..], "e"), (&[], "")][view];
    let sides = choices.iter().map(|dof| format!("{letter} {}", dof + 1)).collect();
    let board = Board::choosing(wanted, Vec::new(), views, sides);

    let mut drawing = Drawing { domain, complex, sketch: Sketch::of_cell(domain, cell) };
    drawing.sketch.dot(Role::Side, domain.cells.centre(cell));
    // A flux's own arrow marks its face's centre and normal. In TE no edge has one.
    if !has_div_b && view == 0 {
        drawing.sketch.normals(domain, cell);
    }
    for (dofs, own, role, is_choice) in [
        (&complex.e, &own_e, Role::Electric, view == 1),
        (&complex.b, &own_b, Role::Magnetic, view == 0),
    ] {
        for (side, &dof) in own.iter().enumerate() {
            let mark = dofs.at(dof).entity.mark(domain, &mut drawing.sketch, role);
            mark.picks(is_choice.then_some(side));
        }
    }
    let chosen = choices.get(board.selection.side).copied().unwrap_or(0);
    let (sums, caption) = match view {
        0 => {
            let around: Vec<_> = curl.row(chosen).collect();
            let caption = match complex.b.at(chosen).entity {
                Entity::Facet(_) if !domain.is_3d() => {
                    "An edge is a face that stands up along z, and e is Ez at its two ends. The circulation of E round it changes the flux b through it."
                }
                _ => {
                    "Each e is the integral of E along an edge. Their sum round a face changes the flux b through it, and needs no length or angle."
                }
            };
            (drawing.law(&laws.faraday, (false, chosen), &around), caption)
        }
        1 => {
            let copy = complex.operators.constraints.iter().find(|pair| pair.copy == chosen);
            let dof = copy.map_or(chosen, |pair| pair.primary);
            if complex.operators.constrained[dof] {
                let (_, symbol) = drawing.mark(true, dof, "e");
                let (time, e) = &laws.faraday.driving;
                let sum = Sum::new(SumStyle::Total, symbol + time, "", e[dof]);
                (
                    vec![sum],
                    "This e is on a conducting wall, where the boundary condition sets it. Choose another.",
                )
            } else {
                let around: Vec<_> = curl
                    .entries()
                    .filter(|entry| entry.1 == dof)
                    .map(|(k, _, sign)| (k, sign))
                    .collect();
                drawing.sketch.frame.clear();
                draw_dual_face(&mut drawing, dof, &around);
                let caption = "The electric flux d = L e passes through a dual face, whose rim is dashed. The circulation of H round that rim changes it, with h = S b.";
                (drawing.law(&laws.ampere, (true, dof), &around), caption)
            }
        }
        _ => {
            let term = |&facet: &usize| {
                let sign = if domain.cells.facet(facet).left == cell { 1.0 } else { -1.0 };
                let (part, symbol) = drawing.mark(false, facet, "b");
                Term::new(signed(sign, symbol), [sign, laws.b[facet]]).of(part)
            };
            let terms: Vec<_> = own_b.iter().map(term).collect();
            let outflow = terms.iter().map(Term::value).sum();
            let caption = "Faraday's law adds each e to one of these fluxes and takes it from another, so it never changes their sum.";
            (vec![Sum::new(SumStyle::Column, "∮B·[d]S", "", outflow).with(terms)], caption)
        }
    };
    board.showing(format!("Cell {}", cell + 1), caption.into(), drawing.sketch, sums)
}

/// Draws the rim of the dual face that a DOF of e passes through, and the cells that it crosses.
fn draw_dual_face(drawing: &mut Drawing, dof: usize, around: &[(usize, f64)]) {
    let Drawing { domain, complex, sketch } = drawing;
    let mut facets = Vec::new();
    for &(k, _) in around {
        match complex.b.at(k).entity {
            Entity::Facet(facet) => facets.push((facet, format!("h {k}"))),
            // In TE the dual face stands up along z, on the dual edge that crosses the DOF's own.
            _ => facets = vec![(dof, format!("d {dof}"))],
        }
    }
    for (facet, part) in facets {
        if !domain.is_3d() {
            let sides = domain.cells.facet(facet);
            for cell in [sides.left].into_iter().chain(sides.right) {
                sketch.cell(domain, Role::Context, cell);
                sketch.items.rotate_right(1);
            }
        }
        let first = sketch.items.len();
        sketch.add(Form::Line, Role::Dual, complex.dual.edge(domain, facet)).part(part);
        sketch.frame_from(first);
    }
}
