//! Measures how much of a steady wave the PML sends back.
//!
//! A wave that has fallen by a factor r at the back of the PML returns with r² of its amplitude. That is
//! the ratio of the energy densities at the PML's two faces, whatever kind of wave it is.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_scene::{brief, rounded};

/// A return is warned of from this share of the field.
const MAX_RETURN: f64 = 0.01;

/// The amplitude that returns, over that of the field in the domain. `moments` are the solver's own
/// field at the times over which the energy density is averaged.
pub fn measure(domain: &Domain, moments: &[Fields]) -> Option<f64> {
    let pml = domain.pml?;
    let densities: Vec<_> =
        moments.iter().map(|fields| fields.energy_grid_function(domain).values).collect();
    let places = domain.places(domain.quadrature_location());
    let depth = |point: usize| pml.depth(places[point].xy()).max();
    let count = domain.points_per_cell();
    let at_deepest_point = |cell: usize| {
        let points = cell * count..(cell + 1) * count;
        let point = points.max_by(|&a, &b| depth(a).total_cmp(&depth(b))).unwrap_or(0);
        densities.iter().map(|density| density[point]).sum::<f64>()
    };

    let backing = domain.walls.iter().filter(|wall| wall.is_pml_backing);
    let at_back = backing
        .map(|wall| at_deepest_point(domain.cells.facet(wall.facet).left))
        .fold(0.0, f64::max);
    let is_inside: Vec<_> = domain.cells.centres().into_iter().map(|p| !domain.in_pml(p)).collect();
    let inside = || (0..is_inside.len()).filter(|&cell| is_inside[cell]);
    let beside =
        inside().filter(|&cell| domain.cells.neighbours(cell).any(|other| !is_inside[other]));
    let at_front = beside.map(at_deepest_point).fold(0.0, f64::max);
    let mean = inside().map(at_deepest_point).sum::<f64>() / inside().count() as f64;
    // The wall behind the PML doubles the tangential H, so half of the density there is the returning wave's.
    let share = at_back / 2.0 / (at_front.max(at_back) * at_front.max(mean)).sqrt();
    share.is_finite().then_some(share.min(1.0))
}

pub fn warning(share: f64) -> Option<Note> {
    let text = format!(
        "The PML sends back about {}% of the field, so readings near it are out by as much. The wave is still strong at the back of the layer, as an evanescent or a grazing one is. Move the open walls further away.",
        brief(rounded(100.0 * share, 1))
    );
    (share > MAX_RETURN).then(|| Note::warning(text).about("walls"))
}
