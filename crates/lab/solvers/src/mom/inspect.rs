//! One segment or panel, with its current or charge.

use curlscope_model::domain::Domain;
use curlscope_scene::Dimension;

use crate::inspect::{Inspection, one_page, table};
use crate::solver::MomentSolution;

/// The element that is a cell, or in 2D the segment nearest to it. `density` names what it carries.
pub fn element(
    domain: &Domain,
    cell: usize,
    solution: &dyn MomentSolution,
    density: &str,
) -> Inspection {
    let cells = domain.elements();
    let distance = |element: &usize| (cells.centre(*element) - domain.cells.centre(cell)).norm();
    let nearest = || (0..cells.count()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let Some(element) = (if domain.cells.is_embedded() { Some(cell) } else { nearest() }) else {
        return one_page(Inspection { cell, ..Inspection::default() }, Vec::new());
    };
    let (name, measure) = match cells.cell_dimension() {
        Dimension::One => ("Segment", "Length"),
        _ => ("Panel", "Area"),
    };
    let axes = domain.dimension().axes();
    let centre = cells.centre(element);
    let number = (element + 1).to_string();
    let geometry = table(
        &format!("{name} {number} of {}: its centre and size", cells.count()),
        [&[name], &["x", "y", "z"][..axes], &[measure]].concat(),
        [(number.clone(), [&centre.as_slice()[..axes], &[cells.measure(element)]].concat())],
    );
    let value = solution.density(element, 0.5);
    let carried = if domain.requirements.formulation.has_waves() {
        let row = vec![value.re, value.im, value.norm(), value.arg().to_degrees()];
        table(density, [name, "Real", "Imaginary", "Magnitude", "Degrees"], [(number, row)])
    } else {
        table(
            density,
            [name, "Density", "Charge"],
            [(number, vec![value.re, value.re * cells.measure(element)])],
        )
    };
    let outline = cells.corners(element).iter().map(|&node| cells.node(node).into()).collect();
    let inspection =
        Inspection { cell, centre: centre.into(), outline: vec![outline], ..Inspection::default() };
    one_page(inspection, vec![carried, geometry])
}
