//! Walls of no thickness: a scene's `sheets`, and the named curves inside an imported mesh.

use crate::geometry::sheet_condition;
use curlscope_mesh::RectilinearGrid;
use std::rc::Rc;

use curlscope_mesh::{Mesh, NONE, Turning, WallEdge};
use curlscope_physics::Pml;
use curlscope_scene::{
    BoundaryKind, Dimension, Edit, LabError, MAX_SIDES, Result, Scene, Sheet, edit, quoted, refuse,
};
use nalgebra::Vector2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Cells;
use super::meshed::Meshed;
use crate::geometry::wall_entry;
use crate::note::Note;

/// A point is moved by this share of its cell's size, so that it does not lie exactly on a sheet.
const NUDGE: Vector2<f64> = Vector2::new(1.3e-5, 0.7e-5 * std::f64::consts::E);

/// Each sheet's points. A sheet that ends at the PML carries on through it, as walls do.
pub fn lines(scene: &Scene, pml: Option<Pml>) -> Result<Vec<Vec<Vector2<f64>>>> {
    if scene.sheets.iter().map(|sheet| sheet.points.len()).sum::<usize>() > MAX_SIDES {
        return refuse("sheets", format!("they have more than the limit of {MAX_SIDES} points"));
    }
    let beyond = |end: Vector2<f64>, before: Vector2<f64>| {
        let Some(pml) = pml else { return end };
        let rounding = 1e-7 * (pml.max - pml.min).max();
        let side = |p: Vector2<f64>| {
            p.zip_zip_map(&pml.min, &pml.max, |x, min, max| {
                f64::from(x > max - rounding) - f64::from(x < min + rounding)
            })
        };
        // A sheet that runs along a side does not end at it.
        let outwards =
            side(end).zip_map(&side(before), |end, before| if end == before { 0.0 } else { end });
        end + 2.0 * pml.thickness * outwards
    };
    let line = |sheet: &Sheet| {
        let points = sheet.line();
        let last = points.len() - 1;
        let ends = [beyond(points[0], points[1]), beyond(points[last], points[last - 1])];
        [&ends[..1], &points, &ends[1..]].concat()
    };
    Ok(scene.sheets.iter().map(line).collect())
}

/// Cuts the mesh open along the sheets, which become its last parts. Returns the first of those.
pub fn cut(scene: &Scene, meshed: &mut Meshed) -> Result<usize> {
    let first = meshed.cells.parts().len();
    let lines = lines(scene, meshed.pml)?;
    let (named, unnamed): (Vec<_>, Vec<_>) = (meshed.cells.inner_groups().iter())
        .map(|group| group.name.clone())
        .partition(|name| wall_entry(scene, name).is_some());
    let dimension = meshed.cells.dimension();
    match &mut meshed.cells {
        Cells::Rectilinear(_) if scene.sheets.is_empty() => {}
        Cells::Rectilinear(grid) if dimension == Dimension::Two => {
            cut_grid(scene, &lines, Rc::make_mut(grid))?
        }
        Cells::Rectilinear(_) if dimension == Dimension::One => {
            return Err(LabError::new(
                "sheets",
                "sheets are for two dimensions; in one, end the interval at the wall",
            )
            .suggest("Leave them out", [edit!(sheets = Vec::new())]));
        }
        Cells::Triangles(mesh) => cut_2d(scene, &lines, Rc::make_mut(mesh)),
        Cells::Quads(mesh) => cut_2d(scene, &lines, Rc::make_mut(mesh)),
        Cells::Rectilinear(_) | Cells::Embedded(_) => return Err(no_sheets_in_3d()),
        Cells::Polyhedra(_) if !scene.sheets.is_empty() => return Err(no_sheets_in_3d()),
        Cells::Polyhedra(mesh) => {
            let is_wall = |name: &&String| mesh.parts.iter().any(|names| names.contains(name));
            if let Some((key, _)) =
                named.iter().find(|name| !is_wall(name)).and_then(|name| wall_entry(scene, name))
            {
                return Err(LabError::new(
                    format!("walls.{key}"),
                    "this surface is inside the mesh, and sheets are for two dimensions",
                )
                .suggest("Leave it out", [Edit::without_wall(key)]));
            }
            Rc::make_mut(mesh).part_nodes();
        }
    }
    for name in unnamed.iter().take(3) {
        let shown = quoted(name);

        meshed.notes.push(if meshed.cells.dimension() == Dimension::Three {
            Note::new(format!("The surface {shown} is inside the mesh, and is no wall."))
        } else {
            Note::new(format!("The curve {shown} is inside the mesh, and is no wall until it is given a condition."))
                .suggest("Make it a conductor", [Edit::wall(name, BoundaryKind::Pec)])
        });
    }
    Ok(first)
}

fn no_sheets_in_3d() -> LabError {
    LabError::new(
        "sheets",
        "sheets are for two dimensions; in three, cut a thin box out of the domain",
    )
    .suggest("Leave them out", [edit!(sheets = Vec::new())])
}

/// The names that a sheet's segment answers to, given its number from 1.
fn segment_names(sheet: &Sheet, number: usize) -> Vec<String> {
    sheet.name.iter().flat_map(|name| [format!("{name}.{number}"), name.clone()]).collect()
}

/// The names of the segment of a sheet that a point lies on.
pub fn names_at(sheet: &Sheet, p: Vector2<f64>) -> Vec<String> {
    let line = sheet.line();
    let detour = |k: &usize| {
        (p - line[k - 1]).norm() + (line[*k] - p).norm() - (line[*k] - line[k - 1]).norm()
    };
    segment_names(
        sheet,
        (1..line.len()).min_by(|a, b| detour(a).total_cmp(&detour(b))).unwrap_or(1),
    )
}

/// The segments of the sheets, each with the names that it answers to.
fn segments(scene: &Scene, lines: &[Vec<Vector2<f64>>]) -> Vec<([Vector2<f64>; 2], Vec<String>)> {
    let mut segments = Vec::new();
    for (sheet, points) in scene.sheets.iter().zip(lines) {
        for (k, ends) in points.windows(2).enumerate().filter(|(_, ends)| ends[0] != ends[1]) {
            // The two segments in the PML go by the numbers of those that they carry on.
            let number = k.clamp(1, sheet.points.len() - 1);
            segments.push(([ends[0], ends[1]], segment_names(sheet, number)));
        }
    }
    segments
}

/// Cuts each edge of a grid whose two cells' centres a sheet passes between.
fn cut_grid(scene: &Scene, lines: &[Vec<Vector2<f64>>], grid: &mut RectilinearGrid) -> Result<()> {
    let spacing = grid.widths([0; 3]).xy();
    for (ends, names) in segments(scene, lines) {
        let (key, wall) = sheet_condition(scene, &names);
        if !matches!(wall.kind(), BoundaryKind::Pec | BoundaryKind::Floating) {
            let message =
                "on a uniform grid a sheet must be PEC, as its two sides share their samples";
            return Err(LabError::new(format!("walls.{key}"), message)
                .suggest("Make it a conductor", [Edit::wall(key, BoundaryKind::Pec)]));
        }
        grid.parts.push(names);
        let [along_x, along_y] = [0, 1].map(|axis| {
            let [a, b] = ends.map(|end| grid.index_along(axis, end[axis]));
            a.min(b).saturating_sub(1)..=a.max(b) + 1
        });
        let sites = along_y.flat_map(|j| along_x.clone().map(move |i| [i, j, 0]));
        for (site, axis) in sites.flat_map(|site| [(site, 0), (site, 1)]) {
            let Some(facet) = grid.facet_at(axis, site) else { continue };
            let middle = grid.facet_centre(facet).xy() + NUDGE.component_mul(&spacing);
            let reach = if grid.facet(facet).right.is_some() { 0.5 } else { 1e-4 };
            if crosses(
                [-reach, reach].map(|share| middle + Vector2::ith(axis, share * spacing[axis])),
                ends,
            ) {
                grid.cut(facet, grid.parts.len() - 1);
            }
        }
    }
    Ok(())
}

fn cut_2d<const N: usize>(scene: &Scene, lines: &[Vec<Vector2<f64>>], mesh: &mut Mesh<N>) {
    let mut cuts = Vec::new();
    for group in mesh.inner_groups.iter().filter(|group| wall_entry(scene, &group.name).is_some()) {
        let part = mesh.parts.len() as u32;
        mesh.parts.push(vec![group.name.clone()]);
        cuts.extend(group.facets.iter().map(|&edge| WallEdge { edge, part }));
    }

    let mut boxes = Vec::new();
    for (ends, names) in segments(scene, lines) {
        let around = Rectangle::from_corners(ends[0].into(), ends[1].into());
        boxes.push(GeomWithData::new(around, (ends, mesh.parts.len() as u32)));
        mesh.parts.push(names);
    }
    let tree: RTree<GeomWithData<Rectangle<[f64; 2]>, _>> = RTree::bulk_load(boxes);
    for edge in (0..mesh.edges.len()).filter(|_| tree.size() > 0) {
        let path = path_across(mesh, edge);
        let around = AABB::from_points(&path.map(<[f64; 2]>::from));
        let near = tree.locate_in_envelope_intersecting(around).map(|entry| entry.data);
        let crossed = near
            .filter(|&(segment, _)| path.windows(2).any(|leg| crosses([leg[0], leg[1]], segment)));
        // Later sheets lie on top.
        cuts.extend(
            crossed.map(|(_, part)| part).max().map(|part| WallEdge { edge: edge as u32, part }),
        );
    }
    mesh.cut(&cuts);
}

/// From the centre of one cell, by the edge's midpoint, to the centre of the other.
///
/// An edge is cut where a sheet crosses this path. That picks the edges along the sheet if the mesh
/// follows it, and otherwise a staircase with no gaps. On a wall, the path only just crosses the edge.
fn path_across<const N: usize>(mesh: &Mesh<N>, edge: usize) -> [Vector2<f64>; 3] {
    let nudged = |p: Vector2<f64>, size: f64| p + size * NUDGE;
    let [a, b] = mesh.ends(edge);
    let sides = mesh.edges[edge];
    if sides.right == NONE {
        return [-1e-5, 0.0, 1e-5]
            .map(|side| (a + b) / 2.0 + (side + 1e-6) * (b - a).quarter_turn());
    }
    let centre = |cell: u32| nudged(mesh.centre(cell as usize), mesh.inradius(cell as usize));
    [centre(sides.left), nudged((a + b) / 2.0, (a - b).norm()), centre(sides.right)]
}

fn crosses(one: [Vector2<f64>; 2], other: [Vector2<f64>; 2]) -> bool {
    let straddles = |[a, b]: [Vector2<f64>; 2], ends: [Vector2<f64>; 2]| {
        let [c, d] = ends.map(|p| (b - a).perp(&(p - a)) > 0.0);
        c != d
    };
    straddles(one, other) && straddles(other, one)
}
