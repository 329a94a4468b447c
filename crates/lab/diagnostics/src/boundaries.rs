//! Checks that each boundary condition and each sheet is in the mesh, and that the mesh has no
//! unintended boundary.

use std::collections::HashSet;

use curlscope_model::Note;
use curlscope_model::domain::{BoundaryFacet, Domain};
use curlscope_model::geometry::boundary_condition;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Edit, Fix, Scene, Sheet, describe_length, edit, is_same_name,
    quoted, rounded,
};
use curlscope_solvers::finer;
use nalgebra::Vector2;

use crate::shapes::following_mesh;

/// A sheet is staircased unless this percentage of its points lie on cut edges. The rest allows
/// for its ends.
const MIN_PERCENT_FOLLOWED: usize = 90;
/// A gap between a sheet and a wall is taken for a slip if it is under this fraction of h. A gap
/// that was meant would be given a mesh that can resolve it.
const MAX_UNINTENDED_GAP: f64 = 0.02;
/// A point lies on an edge if it is within this fraction of the domain's size: ten times
/// `SAME_POINT`.
const ON_EDGE: f64 = 1e-6;
/// Points within this fraction of the domain's size are one, as they are when the PML and periodic
/// sides are found.
const SAME_POINT: f64 = 1e-7;
/// Two nodes of an imported mesh are in one place if they are within this fraction of the domain's
/// size.
const SAME_NODE: f64 = 1e-9;
/// About how many points of a sheet are looked for in the mesh.
const SHEET_SAMPLES: usize = 200;
/// Where in its interval each of a sheet's samples lies. The golden section keeps it off a
/// lattice's nodes.
const SAMPLE_OFFSET: f64 = 0.382;

pub fn check(scene: &Scene, domain: &Domain) -> Vec<Note> {
    let sheets = (0..scene.sheets.len()).filter_map(|k| sheet(scene, domain, k));
    let near_misses = (0..scene.sheets.len()).filter_map(|k| near_miss(scene, domain, k));
    sheets
        .chain(near_misses)
        .chain(idle_keys(scene, domain))
        .chain(seam(scene, domain).or_else(|| loose_cells(scene, domain)))
        .collect()
}

fn idle_keys(scene: &Scene, domain: &Domain) -> Vec<Note> {
    let meshed: HashSet<&str> = domain.walls.iter().map(|wall| &*wall.key).collect();
    let pieces =
        domain.geometry.outline.as_ref().map_or(Vec::new(), |outline| outline.wall_pieces());
    let drawn: HashSet<&str> =
        pieces.iter().map(|piece| boundary_condition(scene, &piece.names).0).collect();
    let names = domain.wall_names();
    let note = |(key, wall): (&String, &BoundarySpec)| {
        let is_plain_default =
            is_same_name(key, "default") && matches!(wall, BoundarySpec::Kind(_));
        let is_pml = wall.kind() == BoundaryKind::Pml && drawn.contains(key.as_str());
        let is_seam = wall.kind() == BoundaryKind::Periodic && domain.is_periodic();
        if meshed.contains(key.as_str()) || is_plain_default || is_pml || is_seam {
            return None;
        }
        let name = quoted(key);
        let path = format!("walls.{key}");
        let leave_out = Fix::new("Leave it out", [Edit::without_wall(key)]);
        let note = if drawn.contains(key.as_str()) {
            Note::warning(format!("The wall {name} is too short for this mesh, or lies under a sheet, so its condition is not applied."))
                .suggest_all(following_mesh(scene, domain))
        } else if is_same_name(key, "default") || names.iter().any(|name| is_same_name(name, key)) {
            Note::warning(format!(
                "The condition on {name} is not applied: each of its walls has one under a more specific name."
            ))
        } else {
            Note::warning(format!(
                "The condition on {name} is not applied: it makes no wall in this mesh."
            ))
        };
        Some(note.suggest_all([leave_out]).about(path))
    };
    scene.walls.iter().filter_map(note).collect()
}

/// How points along a sheet lie on the mesh.
struct SheetCoverage {
    /// How many of the points are in the domain. `followed` counts those on edges that were cut.
    inside: usize,
    followed: usize,
    facets: HashSet<usize>,
}

impl SheetCoverage {
    fn is_stepped(&self) -> bool {
        100 * self.followed < MIN_PERCENT_FOLLOWED * self.inside
    }
}

pub fn has_staircased_sheets(scene: &Scene, domain: &Domain) -> bool {
    scene.sheets.iter().any(|sheet| coverage(sheet, domain).is_stepped())
}

fn coverage(sheet: &Sheet, domain: &Domain) -> SheetCoverage {
    let cells = &domain.cells;
    let cut: HashSet<_> =
        domain.walls.iter().filter(|wall| wall.is_sheet).map(|wall| wall.facet).collect();
    let [min, max] = domain.bounds.map(|corner| corner.xy());
    let mut inside = 0;
    let mut followed = 0;
    let mut facets = HashSet::new();
    for ends in sheet.line().windows(2).map(|ends| [ends[0], ends[1]]).filter(|[a, b]| a != b) {
        let [a, b] = within(ends, min.add_scalar(-domain.h), max.add_scalar(domain.h));
        let count = (SHEET_SAMPLES / sheet.points.len()).max(1);
        for p in (0..count).map(|j| a.lerp(&b, (j as f64 + SAMPLE_OFFSET) / count as f64).push(0.0))
        {
            let holders = domain.find_all(p);
            let is_on = |facet: &usize| {
                let gap =
                    (p - cells.facet_centre(*facet)).dot(&cells.area_vector(*facet).normalize());
                cut.contains(facet) && gap.abs() < ON_EDGE * domain.size()
            };
            let sides =
                holders.iter().flat_map(|&cell| cells.facets_of(cell)).map(|facet| facet as usize);
            let on = sides.filter(is_on).min();
            inside += usize::from(!holders.is_empty());
            followed += usize::from(on.is_some());
            facets.extend(on);
        }
    }
    SheetCoverage { inside, followed, facets }
}

fn sheet(scene: &Scene, domain: &Domain, k: usize) -> Option<Note> {
    let sheet = &scene.sheets[k];
    let coverage = coverage(sheet, domain);

    let name = format!(
        "sheet {}{}",
        k + 1,
        sheet.name.as_ref().map(|name| format!(" ({})", quoted(name))).unwrap_or_default()
    );
    let removal = Fix::new("Remove the sheet", [Edit::without_sheet(scene, k)]);
    let note = if coverage.inside == 0 {
        Note::warning(format!("No part of {name} has any length inside the domain."))
    } else if coverage.is_stepped() {
        Note::warning(format!("This mesh cannot follow {name}, which becomes a staircase along the nearest edges, or is lost if it is short."))
            .suggest_all(following_mesh(scene, domain))
    } else if coverage.facets.len() == 1 {
        Note::warning(format!(
            "Only one edge is left to {name}, so its two sides share their nodes."
        ))
        .suggest_all(following_mesh(scene, domain))
        .suggest_all(finer(
            scene,
            domain,
            domain.cells.facet_size(coverage.facets.into_iter().next()?) / 4.0 / domain.h,
        ))
    } else {
        return None;
    };
    let note = if note.fixes.is_empty() { note.suggest_all([removal]) } else { note };
    Some(note.about(format!("sheets.{k}")))
}

/// Warns of a sheet that stops just short of a wall. However small, such a gap lets a field
/// through.
fn near_miss(scene: &Scene, domain: &Domain, k: usize) -> Option<Note> {
    let points = scene.sheets[k].line();
    let mut closed = scene.sheets[k].points.clone();
    let mut text = None;
    for (end, before) in [(0, 1), (points.len() - 1, points.len() - 2)] {
        let tip = points[end];
        let Some((gap, is_sheet)) = gap_beyond(domain, tip, tip - points[before]) else {
            continue;
        };
        // A wall may curve away from its chord, so the sheet is taken on past it.
        closed[end] = (tip + if is_sheet { gap } else { 4.0 * gap }).map(|x| rounded(x, 10)).into();
        text = Some(format!(
            "Sheet {} stops {} short of a wall, at {}. Even so small a gap lets a field through.",
            k + 1,
            describe_length(rounded(gap.norm(), 2), scene.unit),
            domain.describe_point(tip.push(0.0))
        ));
    }
    let key = format!("sheets.{k}.points");
    Some(
        Note::warning(text?)
            .suggest("Close the gap", [edit!(sheets[k].points = closed)])
            .about(key),
    )
}

/// The way from a sheet's free end to a wall that is very near it, and whether that is a sheet too.
fn gap_beyond(
    domain: &Domain,
    tip: Vector2<f64>,
    onwards: Vector2<f64>,
) -> Option<(Vector2<f64>, bool)> {
    let cells = &domain.cells;
    let rounding = SAME_POINT * domain.size();
    let ends_of =
        |wall: &BoundaryFacet| [0, 1].map(|j| cells.node(cells.facet(wall.facet).nodes[j]).xy());
    let touches = |wall: &&BoundaryFacet| ends_of(wall).iter().any(|p| (p - tip).norm() < rounding);
    // At a free end there are only the sheet's own two sides.
    let touching: Vec<_> = domain.walls.iter().filter(touches).collect();
    if touching.len() != 2 || touching.iter().any(|wall| !wall.is_sheet) {
        return None;
    }
    let way_to = |wall: &BoundaryFacet| {
        let [a, b] = ends_of(wall);
        let nearest =
            a.lerp(&b, ((tip - a).dot(&(b - a)) / (a - b).norm_squared()).clamp(0.0, 1.0));
        (nearest - tip, wall.is_sheet)
    };
    let onwards = onwards.try_normalize(0.0)?;
    (domain.walls.iter().map(way_to))
        .filter(|(gap, _)| {
            gap.dot(&onwards) > rounding && gap.norm() < MAX_UNINTENDED_GAP * domain.h
        })
        .min_by(|a, b| a.0.norm().total_cmp(&b.0.norm()))
}

/// The part of a segment whose points are not beyond a box along the segment's own direction.
fn within([a, b]: [Vector2<f64>; 2], min: Vector2<f64>, max: Vector2<f64>) -> [Vector2<f64>; 2] {
    let along = |p: Vector2<f64>| ((p - a).dot(&(b - a)) / (a - b).norm_squared()).clamp(0.0, 1.0);
    let shares = [min, max, Vector2::new(max.x, min.y), Vector2::new(min.x, max.y)].map(along);
    [f64::min, f64::max].map(|pick| a.lerp(&b, shares.into_iter().reduce(pick).unwrap_or(0.0)))
}

/// Warns of an imported mesh in which no two cells share a facet.
fn loose_cells(scene: &Scene, domain: &Domain) -> Option<Note> {
    let cells = &domain.cells;
    let is_loose = cells.count() > 1 && domain.walls.len() == cells.facet_count();
    (scene.mesh.is_file() && is_loose && !domain.has_sheets()).then(|| {
        Note::warning("No two cells of the mesh share a side. If they were quadrilaterals, their table has lost a column, or does not list the corners in turn round each.").about("mesh")
    })
}

/// Warns where two parts of an imported mesh touch without sharing nodes, and no key asks for a
/// wall.
fn seam(scene: &Scene, domain: &Domain) -> Option<Note> {
    let cells = &domain.cells;
    let is_unasked = |wall: &&BoundaryFacet| {
        scene.mesh.is_file() && !wall.is_sheet && is_same_name(&wall.key, "default")
    };
    let beyond = |wall: &BoundaryFacet| {
        let step = cells.area_vector(wall.facet).normalize() * 1e-5 * cells.facet_size(wall.facet);
        // A curved wall bulges past its chord.
        let middle = match cells.path(wall.facet, 2)[..] {
            [_, middle, _] if !domain.is_3d() => middle,
            _ => cells.facet_centre(wall.facet),
        };
        let other =
            domain.find(middle + step).filter(|&cell| cell != cells.facet(wall.facet).left)?;
        Some((wall.facet, other))
    };
    let seam: Vec<_> = domain.walls.iter().filter(is_unasked).filter_map(beyond).collect();
    let place = domain.describe_point(cells.facet_centre(seam.first()?.0));
    let is_matched = |&(facet, other): &(usize, usize)| {
        let is_shared = |node: &u32| {
            cells.corners(other).iter().any(|&corner| {
                (cells.node(corner) - cells.node(*node)).norm() < SAME_NODE * domain.size()
            })
        };
        cells.facet(facet).nodes.iter().all(is_shared)
    };
    let text = format!(
        "Two parts of the mesh touch near {place} without sharing their nodes, so the seam between them is a wall."
    );
    Some(if seam.iter().all(is_matched) {
        Note::warning(text).suggest("Merge the nodes", [edit!(mesh.merge = true)]).about("mesh")
    } else {
        Note::warning(text + " Their nodes do not match: in Gmsh, join the parts with Coherence or BooleanFragments.").about("mesh")
    })
}
