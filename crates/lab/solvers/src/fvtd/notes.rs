//! What finite volumes make a poor job of.

use std::collections::HashSet;

use curlscope_fvtd::two_d::first_order_fallback;
use curlscope_model::Note;
use curlscope_model::geometry::region_name;
use curlscope_scene::{MethodName, edit};

use crate::facts::RunFacts;

/// The first-order fallback is noted once it covers this fraction of the domain, which is more
/// than a row of cells along the boundary of a fine mesh.
const MAX_FALLBACK_SHARE: f64 = 0.1;
/// A cell is resistive if sigma times its inradius, over its admittance, is in this range. Below
/// it the cell is nearly transparent, and above it nearly PEC.
const RESISTIVE: std::ops::Range<f64> = 0.05..5.0;

pub fn check(run: &RunFacts) -> Vec<Note> {
    if run.domain.is_3d() {
        return Vec::new();
    }
    [first_order_cells(run), resistive_film(run)].into_iter().flatten().collect()
}

fn first_order_cells(run: &RunFacts) -> Option<Note> {
    let method = &run.scene.method;
    let domain = run.domain;
    let mesh = domain.cells.as_triangles()?;
    let parts = super::scheme(method).reconstructions().into_iter();
    let parts: Vec<_> =
        parts.map(|flux| first_order_fallback(mesh, &domain.materials, flux)).collect();
    let cells =
        (0..mesh.cells.len()).map(|cell| parts.iter().any(|part| part[cell])).zip(&domain.measures);
    let share = cells.filter(|(is, _)| *is).map(|(_, area)| area).sum::<f64>()
        / domain.measures.iter().sum::<f64>();
    let text = format!(
        "In {:.0}% of the domain the cells are too thin or too hemmed in to reconstruct, and fall back to Godunov's first order.",
        100.0 * share
    );
    (share > MAX_FALLBACK_SHARE).then(|| Note::new(text).about("method.flux"))
}

/// Warns of a thin lossy film. H jumps across it, and an upwind flux damps that jump on top of the
/// film's own loss.
fn resistive_film(run: &RunFacts) -> Option<Note> {
    let scene = run.scene;
    let domain = run.domain;
    let cells = &domain.cells;
    if scene.regions.iter().all(|region| region.sigma == 0.0) {
        return None;
    }
    let clear = (0..cells.count()).filter(|&cell| domain.materials[cell].sigma == 0.0);
    let surface: HashSet<u32> = clear.flat_map(|cell| cells.corners(cell)).collect();
    let is_in_film = |&cell: &usize| {
        let material = &domain.materials[cell];
        RESISTIVE.contains(&(material.sigma * cells.inradius(cell) / material.admittance()))
            && cells.corners(cell).iter().any(|node| surface.contains(node))
    };
    let is_film = |&k: &usize| {
        let in_region =
            (0..cells.count()).filter(|&cell| domain.cell_regions[cell] == Some(k as u8));
        10 * in_region.clone().filter(is_in_film).count() > 9 * in_region.count()
    };
    let k = (0..scene.regions.len()).find(is_film)?;
    let text = format!(
        "Finite volumes may misjudge the loss in {}, a resistive film only a cell or two thick, by 10% or more.",
        region_name(scene, k)
    );
    let mimetic = [edit!(method.name = MethodName::Mimetic), edit!(mesh.kind = None)];
    let note = Note::warning(text).about(format!("regions.{k}.sigma"));
    Some(if domain.is_1d() {
        note.suggest("Use FDTD", [edit!(method.name = MethodName::Fdtd), edit!(mesh.kind = None)])
    } else if scene.mesh.is_file() {
        note.suggest("Use finite elements", [edit!(method.name = MethodName::Fetd)])
    } else {
        note.suggest("Use mimetic differences", mimetic)
    })
}
