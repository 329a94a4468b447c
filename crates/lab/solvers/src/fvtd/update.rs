//! The board of one triangle or tetrahedron: the fluxes through its sides, and the stage that they drive.

use curlscope_fvtd::three_d::Tetrahedra;
use curlscope_fvtd::two_d::Stage;
use curlscope_mesh::Mesh3d;
use curlscope_model::domain::Domain;
use curlscope_physics::{Component, Polarisation};
use curlscope_stepping::Evaluation;

use crate::stages::{StageValues, TrialStep};
use crate::working::notation::symbol;
use crate::working::{Board, Role, Selection, Sketch, Sum, SumStyle, Term, side_part};

/// One stage in one cell. For each component it has the flux sum's formula, and a term for each side.
pub struct CellStage {
    pub values: StageValues,
    pub fluxes: Vec<(String, Vec<Term>)>,
}

impl CellStage {
    pub fn of_triangle(stage: &Stage, polarisation: Polarisation) -> Self {
        let scalar = symbol(polarisation.scalar());
        let of_component = |component: usize| {
            let sign = [-1.0, 1.0, 1.0][component] * polarisation.signs()[component];
            let minus = if sign < 0.0 { "−" } else { "" };
            let written = |side: &str| match component {
                2 => format!("l_{{{side}}} T*_{{{side}}}"),
                _ => format!("{minus}(l n_{{{}}})_{{{side}}} {scalar}*", ["y", "x"][component]),
            };
            let terms = stage.edges.iter().enumerate().map(|(side, edge)| {
                let normal = [edge.normal.y, edge.normal.x, 1.0][component];
                let factors = [sign * edge.length * normal, edge.flux[component / 2]];
                Term::new(written(&(side + 1).to_string()), factors).of(side_part(side))
            });
            let formula = match component {
                2 => "Σ l T*".into(),
                _ => format!("{minus}Σ l n_{{{}}} {scalar}*", ["y", "x"][component]),
            };
            (formula, terms.collect())
        };
        let values = StageValues {
            factor: stage.factor,
            values: stage.value.into(),
            rates: stage.rate.into(),
        };
        Self { values, fluxes: (0..3).map(of_component).collect() }
    }

    /// A tetrahedron's part in the evaluation that the operator has just made.
    pub fn of_tetrahedron(
        operator: &Tetrahedra,
        (domain, mesh): (&Domain, &Mesh3d),
        evaluation: &Evaluation,
        cell: usize,
    ) -> Self {
        let faces = operator.face_fluxes(mesh, evaluation.state, cell);
        let of_component = |(k, component): (usize, Component)| {
            let (minus, field) = if component.is_electric() { ("", "H") } else { ("−", "E") };
            let axis = &component.name()[1..];
            let mass = component.weight(&domain.materials[cell]) * domain.measures[cell];
            let terms =
                mesh.faces_of(cell).iter().zip(&faces).zip(0..).map(|((&face, found), side)| {
                    let area = domain.cells.area_vector(face as usize).norm();
                    let n = side + 1;
                    let written = format!("{minus}A_{{{n}}} (n_{{{n}}}×{field}*)_{{{axis}}}");
                    Term::new(written, [area, found[2][k] * mass / area]).of(side_part(side))
                });
            (format!("{minus}Σ A (n×{field}*)_{{{axis}}}"), terms.collect())
        };
        let [values, rates] =
            [evaluation.state, evaluation.rate].map(|all| all[6 * cell..][..6].to_vec());
        Self {
            values: StageValues { factor: evaluation.factor, values, rates },
            fluxes: Component::MAXWELL.into_iter().enumerate().map(of_component).collect(),
        }
    }
}

/// The formula for T, the in-plane field along an edge, as plain text.
pub fn tangential(polarisation: Polarisation) -> &'static str {
    if polarisation == Polarisation::Tm { "nx Hy − ny Hx" } else { "ny Ex − nx Ey" }
}

/// `fluxes` are those of each of the step's stages.
pub fn board(
    domain: &Domain,
    cell: usize,
    step: &TrialStep,
    mut fluxes: Vec<Vec<(String, Vec<Term>)>>,
    (polarisation, wanted): (Polarisation, Selection),
) -> Board {
    let (board, k) = step.board(wanted, Vec::new());
    let stage = board.selection.stage;
    let component = step.components[k];
    let (formula, terms) = fluxes.swap_remove(stage).swap_remove(k);

    let mut sketch = Sketch::of_cell(domain, cell);
    sketch.normals(domain, cell);
    sketch.dot(Role::Electric, domain.cells.centre(cell)).labelled("E, H").part("cell");

    let measure = if domain.is_3d() { "V" } else { "A" };
    let mass_symbol = format!("{}{measure}", if component.is_electric() { "ε" } else { "μ" });
    let mass = component.weight(&domain.materials[cell]) * domain.measures[cell];
    let rate = step.stages[stage].rates[k];
    let derivative = format!("[d]{}/[d]t", symbol(component));
    // The fluxes may cancel, and leave the round-off of the field itself.
    let field = step.stages[stage].values.iter().fold(0.0, |most: f64, v| most.max(v.abs()));
    let scale = field * domain.measures[cell] / domain.spacing(cell);
    let sums = vec![
        Sum::new(SumStyle::Column, format!("{mass_symbol} {derivative}"), &formula, mass * rate)
            .with(terms)
            .with_remainder("sources, loss", scale),
        Sum::given(&mass_symbol, mass),
        Sum::given("Δt", step.dt),
        Sum::new(SumStyle::Total, step.rate_symbol(stage), &derivative, rate),
        step.advance(stage, k),
    ];
    let sides = if domain.is_3d() { "faces" } else { "edges" };
    let mut caption = format!(
        "E and H are kept at the barycentre, and change only by the fluxes through the {sides}. A star marks a value that the flux gives"
    );
    if !domain.is_3d() {
        caption += &format!(", and T = {}", tangential(polarisation));
    }
    board.showing(format!("Cell {}", cell + 1), caption + ".", sketch, sums)
}
