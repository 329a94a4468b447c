//! Inside one triangle or tetrahedron: the values on its sides, and what each flux adds.

use curlscope_fvtd::three_d::FieldState;
use curlscope_fvtd::two_d::Stage;
use curlscope_model::domain::Domain;
use curlscope_physics::{Component, Polarisation};
use curlscope_scene::brief;

use super::update::tangential;
use crate::inspect::{Inspection, Page, numbered, one_page, outlined, rim, summed, table, title};

pub fn triangle(
    domain: &Domain,
    cell: usize,
    polarisation: Polarisation,
    stage_names: Vec<String>,
    stages: &[Stage],
    [before, after]: [[f64; 3]; 2],
    stencil: Vec<usize>,
) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let names = polarisation.components().map(title);
    let scalar = title(polarisation.scalar());
    let with_names =
        |first: &str| [first.to_owned()].into_iter().chain(names.clone()).collect::<Vec<_>>();
    let page = |(name, stage): (String, &Stage)| {
        let traces = stage
            .edges
            .iter()
            .map(|e| vec![e.left[0], e.right[0], e.flux[0], e.left[1], e.right[1], e.flux[1]]);
        let columns = [
            "Edge".into(),
            format!("{scalar} left"),
            format!("{scalar} right"),
            format!("{scalar}*"),
            "T left".into(),
            "T right".into(),
            "T*".into(),
        ];
        let tangential = tangential(polarisation);
        let mut rates = summed(stage.edges.iter().map(|edge| edge.rate.to_vec()));
        let other: Vec<_> = (0..3).map(|c| stage.rate[c] - rates[3].1[c]).collect();
        let scale =
            rates.iter().flat_map(|row| &row.1).fold(0.0, |most: f64, rate| most.max(rate.abs()));
        if other.iter().any(|rate| rate.abs() > 1e-9 * scale) {
            rates.extend([("Sources, loss".into(), other), ("Total".into(), stage.rate.into())]);
        }
        let values = [
            ("Before the step", before),
            ("At this stage", stage.value),
            ("After the step", after),
        ];
        let tables = vec![
            table(
                &format!("Values and fluxes at t = {}, with T = {tangential}", brief(stage.time)),
                columns,
                numbered(traces),
            ),
            table(
                &format!(
                    "What each edge adds to the rate, which this stage multiplies by {}",
                    brief(stage.factor)
                ),
                with_names("Edge"),
                rates,
            ),
            table(
                "The cell's values",
                with_names("When"),
                values.map(|(label, values)| (label.into(), values.into())),
            ),
            geometry.clone(),
        ];
        Page { name, tables }
    };

    Inspection {
        stencil: stencil.into_iter().map(|cell| rim(domain, cell)).collect(),
        pages: stage_names.into_iter().zip(stages).map(page).collect(),
        ..inspection
    }
}

pub fn tetrahedron(
    domain: &Domain,
    cell: usize,
    faces: &[[FieldState; 3]],
    rate: &[f64],
) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let columns = || ["Face".into()].into_iter().chain(Component::MAXWELL.map(title));
    let part = |k: usize| faces.iter().map(move |face| face[k].to_vec());
    let mut rates = summed(part(2));
    rates.push(("With sources".into(), rate.into()));
    one_page(
        inspection,
        vec![
            table("What each face's flux adds to the rate", columns(), rates),
            table("Values on this side", columns(), numbered(part(0))),
            table("Values beyond", columns(), numbered(part(1))),
            geometry,
        ],
    )
}
