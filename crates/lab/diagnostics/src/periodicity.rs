//! Whether a scene's fields and regions repeat as its domain does.

use curlscope_model::Note;
use curlscope_model::geometry::{CsgShape, low_discrepancy_point, region_name};
use curlscope_physics::Field;
use curlscope_scene::brief;
use curlscope_simulation::Simulation;
use nalgebra::Vector3;

/// A field may differ across a periodic boundary by this fraction of its peak. That passes the tail
/// of a pulse, and is about the error of a typical run.
const SLACK: f64 = 0.02;

/// An exact solution is checked at this many times in the run. A prime number keeps them out of
/// step with its period.
const TIMES: u32 = 17;
/// The points in a region's box at which its overhang is looked for.
const OVERHANG_SAMPLES: usize = 1000;
/// A region's overhang has its copy if no more than this share of it is missing, which allows for
/// a copy whose place was typed to a few figures.
const MAX_MISSING_SHARE: f64 = 0.05;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    if !simulation.domain().is_periodic() {
        return Vec::new();
    }
    let mut notes = cut_regions(simulation);
    if simulation.is_time_domain() {
        notes.extend(start_jumps(simulation).or_else(|| exact_leaves(simulation)));
    }
    notes
}

/// A point at which a field differs across a periodic boundary.
fn jump(simulation: &Simulation, field: &Field, t: f64) -> Option<String> {
    let domain = simulation.domain();
    let cells = &domain.cells;
    let is_smooth = |&(here, there): &(usize, usize)| {
        !domain.is_interface(cells.facet(here).left, cells.facet(there).left)
    };
    let pairs =
        domain.periodic_facets().filter_map(|facet| Some((facet, cells.periodic_partner(facet)?)));
    let formulas: Vec<_> = field.formulas().collect();
    let jumps = |&(here, there): &(usize, usize)| {
        formulas.iter().any(|(_, formula)| {
            let [a, b] = [here, there].map(|facet| formula.at(cells.facet_centre(facet), t));
            (a - b).abs() > SLACK * simulation.start_peak()
        })
    };
    let (facet, _) =
        pairs.filter(is_smooth).find(jumps).filter(|_| simulation.start_peak() > 0.0)?;
    Some(domain.describe_point(cells.facet_centre(facet)))
}

fn start_jumps(simulation: &Simulation) -> Option<Note> {
    let place = jump(simulation, &simulation.problem().initial, 0.0)?;
    let scene = simulation.scene();
    let written = [("initial", scene.initial.is_some()), ("exact", scene.exact.is_some())];
    let key = written.into_iter().find(|(_, is_given)| *is_given).map_or("mode", |(key, _)| key);
    let text = format!(
        "The starting field does not repeat as the domain does: it jumps across the periodic wall at {place}."
    );
    Some(Note::warning(text).about(key))
}

/// Warns of an exact solution that stops being periodic during the run. The computed field wraps
/// round, and a pulse that is written plainly does not.
fn exact_leaves(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let exact = simulation.problem().exact.as_ref().filter(|_| scene.exact.is_some())?;
    let mut times = (1..=TIMES).map(|k| simulation.end_time() * f64::from(k) / f64::from(TIMES));
    let (t, place) = times.find_map(|t| Some((t, jump(simulation, &exact.field, t)?)))?;
    let text = format!(
        "The exact solution does not repeat as the domain does: at time {} it jumps across the periodic wall at {place}. The error is measured against it all the same.",
        brief(t)
    );
    Some(Note::warning(text).about("exact"))
}

/// Notes the regions that reach out through one periodic boundary, and do not come back in through its partner.
fn cut_regions(simulation: &Simulation) -> Vec<Note> {
    let (scene, domain) = (simulation.scene(), simulation.domain());
    let shapes = &domain.geometry.regions;
    let gap = 1e-6 * domain.size();
    let has_material_of = |k: usize, p: Vector3<f64>| {
        let mut alike = (0..shapes.len())
            .filter(|&j| scene.regions[j].material() == scene.regions[k].material());
        alike.any(|j| shapes[j].as_ref().is_some_and(|shape| shape.contains(p)))
    };
    let is_cut = |k: usize, shape: &CsgShape| {
        let [from, to] = shape.bounds();
        let points = (0..OVERHANG_SAMPLES)
            .map(|j| from + (to - from).component_mul(&low_discrepancy_point(j)));
        let overhang =
            points.filter(|&p| shape.contains(p) && (domain.wrapped(p) - p).norm() > gap);
        let images: Vec<_> =
            overhang.map(|p| domain.wrapped(p)).filter(|&p| domain.find(p).is_some()).collect();
        let missing = images.iter().filter(|&&p| !has_material_of(k, p)).count();
        missing as f64 > MAX_MISSING_SHARE * images.len() as f64
    };
    let note = |k: usize| {
        let text = format!(
            "The periodic wall cuts {} off. It does not come back in at the other side: add a copy there if it should.",
            region_name(scene, k)
        );
        Note::new(text).about(format!("regions.{k}"))
    };
    let cut =
        (0..shapes.len()).filter(|&k| shapes[k].as_ref().is_some_and(|shape| is_cut(k, shape)));
    cut.map(note).collect()
}
