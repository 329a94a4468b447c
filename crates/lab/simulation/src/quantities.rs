//! The quantities that a run can show over its mesh.

use curlscope_model::fields::{Fields, GridFunction};
use curlscope_scene::Quantity;

use crate::estimate::{estimated, estimator};
use crate::phasors::{magnitude, phase};
use crate::time_loop::Simulation;

/// The quantities that a run can show, given its present field. The default comes first.
pub fn quantities(simulation: &Simulation, fields: &Fields) -> Vec<Quantity> {
    let scalar = fields.scalar().component;
    let others =
        fields.parts().iter().map(|part| part.component).filter(|&component| component != scalar);
    let mut quantities: Vec<_> = [scalar].into_iter().chain(others).map(Quantity::from).collect();
    if simulation.domain.cells.is_embedded() {
        let of_phasor = [Quantity::Magnitude, Quantity::Phase];
        quantities.extend(of_phasor.into_iter().filter(|_| simulation.is_frequency_domain()));
        return quantities;
    }
    quantities.push(Quantity::Energy);
    if simulation.problem.exact.is_some() {
        quantities.push(Quantity::Error);
    }
    if estimator(simulation.solver()).is_some() {
        quantities.push(Quantity::Estimate);
    }
    quantities.extend(simulation.solver.extra_quantities());
    if simulation.is_time_domain() && !simulation.domain.is_3d() {
        quantities.push(Quantity::Intensity);
    }
    if simulation.is_frequency_domain() {
        quantities.extend([Quantity::Magnitude, Quantity::Phase, Quantity::Intensity]);
    }
    quantities
}

/// One of the [`quantities`] over the mesh, or zeros until it has a value. `shown` is the total
/// field or the scattered one.
pub fn quantity_grid_function(
    simulation: &mut Simulation,
    quantity: Quantity,
    whole: &Fields,
    shown: &Fields,
) -> GridFunction {
    let t = simulation.time();
    let map = match quantity {
        Quantity::Energy => Some(shown.energy_grid_function(&simulation.domain)),
        Quantity::Error => {
            simulation.reference(whole).and_then(|exact| exact.difference(whole.scalar(), t))
        }
        Quantity::Estimate => estimated(simulation.solver())
            .map(|estimate| GridFunction::in_cells(estimate.in_cells.clone())),
        Quantity::Intensity => simulation
            .monitor
            .means()
            .map(|means| GridFunction::at_quadrature_points(&simulation.domain, means.intensity())),
        Quantity::Magnitude => Some(magnitude(simulation)),
        Quantity::Phase => Some(phase(simulation)),
        Quantity::DivB | Quantity::Envelope => simulation.solver.extra_quantity(quantity, t),
        _ => Some(shown.shown(Some(quantity)).map.clone()),
    };
    map.unwrap_or_else(|| {
        GridFunction::at_quadrature_points(
            &simulation.domain,
            vec![0.0; simulation.domain.quadrature_point_count()],
        )
    })
}

/// A picture of each resonance, if that is what was solved for.
pub fn mode_shapes(simulation: &Simulation) -> Vec<GridFunction> {
    let Some(solver) = simulation.solver.as_eigenmodes() else { return Vec::new() };
    (0..solver.spectrum().resonances.len()).map(|k| solver.picture(k)).collect()
}
