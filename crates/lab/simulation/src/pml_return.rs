//! Measures how much of a steady wave the PML sends back.
//!
//! A wave that has fallen by a factor r at the back of the PML returns with r² of its amplitude. That is
//! the ratio of the energy densities at the PML's two faces, whatever kind of wave it is.

use curlscope_model::Note;
use curlscope_model::domain::{BoundaryFacet, Domain};
use curlscope_model::fields::Fields;
use curlscope_physics::{BoundaryCondition, Component, Incident, Pml};
use curlscope_scene::{PmlSpec, Scene, edit};
use curlscope_scene::{brief, rounded};
use nalgebra::Vector3;

/// A return is warned of from this share of the field.
const MAX_RETURN: f64 = 0.01;

/// A wall is lit if the incident field along it is over this fraction of the whole incident field.
const MIN_LIT_SHARE: f64 = 1e-6;
/// A wall runs through the PML if it lies deeper than this share of the thickness.
const THROUGH_DEPTH: f64 = 0.5;

/// The solver's own field at one time. Two, a quarter of a period apart, give the mean energy density.
pub struct Moment {
    pub time: f64,
    pub fields: Fields,
}

impl Moment {
    /// A PML in the time domain holds the component along its depth multiplied by the stretch factor.
    /// That is no physical field, so it is left out.
    pub fn in_time_domain(domain: &Domain, time: f64, mut fields: Fields) -> Self {
        for part in fields.parts_mut() {
            let axis = match part.component {
                Component::Ex | Component::Hx => 0,
                Component::Ey | Component::Hy => 1,
                _ => continue,
            };
            for (value, place) in
                part.map.values.iter_mut().zip(domain.places(part.map.location).iter())
            {
                if domain.pml.is_some_and(|pml| pml.depth(place.xy())[axis] > 0.0) {
                    *value = 0.0;
                }
            }
        }
        Self { time, fields }
    }
}

/// Which of the PML's sides (left, right, bottom, top) a facet lies deep in.
fn sides_of(domain: &Domain, pml: Pml, wall: &BoundaryFacet) -> [bool; 4] {
    let p = domain.cells.facet_centre(wall.facet).xy();
    std::array::from_fn(|side| {
        let axis = side / 2;
        pml.depth(p)[axis] > THROUGH_DEPTH && (p[axis] > pml.max[axis]) == (side % 2 == 1)
    })
}

/// Whether an incident wave drives a current on a wall, which it does by its tangential field.
fn is_lit(domain: &Domain, wall: &BoundaryFacet, incident: &Incident, time: f64) -> bool {
    let centre = domain.cells.facet_centre(wall.facet);
    let along = (domain.cells.node(domain.cells.facet(wall.facet).nodes[0]) - centre).normalize();
    let first = if wall.kind == BoundaryCondition::Pec { 0 } else { 3 };
    let field =
        Vector3::from_fn(|k, _| incident.offset.at(Component::MAXWELL[first + k], centre, time));
    field.dot(&along).hypot(field.z) > MIN_LIT_SHARE * field.norm()
}

/// The sides of the PML that a lit wall runs through. The wall radiates all the way to the back of the
/// PML, so the field there says nothing of what returns.
fn driven_sides(
    domain: &Domain,
    pml: Pml,
    incident: Option<&Incident>,
    moments: &[Moment; 2],
) -> [bool; 4] {
    let mut driven = [false; 4];
    let Some(incident) = incident else { return driven };
    for wall in incident.walls.iter().map(|&k| &domain.walls[k]) {
        let sides = sides_of(domain, pml, wall);
        if sides.contains(&true)
            && moments.iter().any(|moment| is_lit(domain, wall, incident, moment.time))
        {
            driven = std::array::from_fn(|side| driven[side] || sides[side]);
        }
    }
    driven
}

/// The amplitude that returns, over that of the field in the domain. `incident` is any wave that
/// drives the walls.
pub fn measure(domain: &Domain, incident: Option<&Incident>, moments: &[Moment; 2]) -> Option<f64> {
    // In 1D every wave meets the PML head on, and none is evanescent.
    let pml = domain.pml.filter(|_| !domain.is_1d())?;
    let densities =
        moments.each_ref().map(|moment| moment.fields.energy_grid_function(domain).values);
    let places = domain.places(domain.quadrature_location());
    let depth = |point: usize| pml.depth(places[point].xy()).max();
    let count = domain.points_per_cell();
    let at_deepest_point = |cell: usize| {
        let points = cell * count..(cell + 1) * count;
        let point = points.max_by(|&a, &b| depth(a).total_cmp(&depth(b))).unwrap_or(0);
        densities.iter().map(|density| density[point]).sum::<f64>()
    };

    let driven = driven_sides(domain, pml, incident, moments);
    let is_driven = |wall| sides_of(domain, pml, wall).into_iter().zip(driven).any(|(a, b)| a && b);
    let backing = domain.walls.iter().filter(|wall| wall.is_pml_backing && !is_driven(wall));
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

pub fn warning(share: f64, scene: &Scene) -> Option<Note> {
    if scene
        .method
        .pml
        .is_some_and(|design| PmlSpec { measure: false, ..design } != PmlSpec::default())
    {
        let text = format!(
            "The wave is still strong at the back of this PML, which sends back about {}% of the field.",
            brief(rounded(100.0 * share, 1))
        );
        return (share > MAX_RETURN).then(|| {
            Note::warning(text)
                .about("method.pml")
                .suggest("Use the default PML", [edit!(method.pml = None)])
        });
    }
    let text = format!(
        "The PML sends back about {}% of the field, so readings near it are out by as much. The wave is still strong at the back of the PML, as an evanescent or a grazing one is. Move the open walls further away.",
        brief(rounded(100.0 * share, 1))
    );
    (share > MAX_RETURN).then(|| Note::warning(text).about("walls"))
}
