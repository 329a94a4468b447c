//! Whether each shape is in the mesh at about its true size.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fidelity::{ROUNDING, ShapeDefect, Survey};
use curlscope_model::geometry::{CsgShape, Primitive, boundary_condition, region_name};
use curlscope_scene::Dimension;
use curlscope_scene::{Edit, Fix, MeshKind, Scene, ShapeSpec, Sheet, brief, edit, quoted, rounded};
use curlscope_solvers::{finer, kind_of};
use nalgebra::{Vector2, Vector3};

/// A hole is a plate that a sheet can stand for if its rim is within this fraction of its length
/// of its axis.
const MAX_PLATE_HALF_WIDTH: f64 = 0.02;

pub fn check(scene: &Scene, domain: &Domain) -> Vec<Note> {
    let survey = Survey::new(domain);
    let mut notes = Vec::new();
    // With a PML, a rounded domain is filled out on purpose, and a note says so.
    let is_kept = |primitive: &Primitive| primitive.is_hole || !domain.is_filled_out;
    for primitive in survey.whole.iter().flat_map(CsgShape::primitives).filter(is_kept) {
        let name = match (primitive.names.first(), primitive.is_hole) {
            (Some(name), _) => format!("the shape {}", quoted(name)),
            (None, true) => format!("the hole at {}", domain.describe_point(middle(primitive.csg))),
            (None, false) => {
                format!("the shape at {}", domain.describe_point(middle(primitive.csg)))
            }
        };
        let removal = Edit::without_shape(scene, &primitive.csg.key)
            .map(|edit| Fix::new("Remove the shape", [edit]));
        let note = match survey.defect(&primitive) {
            None => continue,
            Some(ShapeDefect::NoEffect)
                if !primitive.is_hole || survey.bounds_a_wall(&primitive) =>
            {
                continue;
            }
            Some(ShapeDefect::NoEffect) => Note::warning(format!(
                "Nothing is cut out by {name}: it lies outside the domain, or inside another hole."
            ))
            .suggest_all(removal),
            Some(defect) => {
                let sheet = as_sheet(scene, domain, &primitive);
                let note = Note::warning(describe_defect(&defect, &name, domain))
                    .suggest_all(sheet)
                    .suggest_all(fixes_for_defect(&defect, scene, domain));
                if note.fixes.is_empty() { note.suggest_all(removal) } else { note }
            }
        };
        notes.push(note.about(&primitive.csg.key));
    }

    // A method that averages the materials over a cell misses no region, however thin.
    let is_averaged = domain.requirements.averages_materials;
    let mut has_cell = vec![false; scene.regions.len()];
    domain.cell_regions.iter().flatten().for_each(|&k| has_cell[usize::from(k)] = true);
    for (k, csg) in survey.regions.iter().enumerate() {
        let name = region_name(scene, k);
        let removal = Fix::new("Remove the region", [Edit::without_region(scene, k)]);
        let mut defects = csg
            .iter()
            .flat_map(CsgShape::primitives)
            .filter(|_| !is_averaged)
            .filter_map(|primitive| survey.defect(&primitive));
        let note = match defects.find(|defect| !matches!(defect, ShapeDefect::NoEffect)) {
            Some(defect) => Note::warning(describe_defect(&defect, &name, domain))
                .suggest_all(fixes_for_defect(&defect, scene, domain)),
            None if has_cell[k]
                || (is_averaged
                    && csg
                        .iter()
                        .flat_map(CsgShape::primitives)
                        .any(|primitive| survey.has_effect(&primitive))) =>
            {
                continue;
            }
            None => Note::warning(format!(
                "No cell is left to {name}: it lies outside the domain, or under later regions."
            )),
        };
        let note = if note.fixes.is_empty() { note.suggest_all([removal]) } else { note };
        notes.push(note.about(format!("regions.{k}")));
    }
    notes
}

fn middle(csg: &CsgShape) -> Vector3<f64> {
    (csg.bounds()[0] + csg.bounds()[1]) / 2.0
}

fn describe_defect(defect: &ShapeDefect, name: &str, domain: &Domain) -> String {
    match defect {
        ShapeDefect::WrongMeasure(share) => {
            let measure = domain.dimension().measure_name();
            format!(
                "On this mesh, {name} has about {}% of its true {measure}.",
                brief(rounded(100.0 * share, 2))
            )
        }
        _ => format!("The mesh misses all or part of {name}, which is too thin for its cells."),
    }
}

fn fixes_for_defect(defect: &ShapeDefect, scene: &Scene, domain: &Domain) -> Vec<Fix> {
    let finer = match *defect {
        ShapeDefect::Unresolved(thickness) if thickness < ROUNDING * domain.size() * 4.0 => {
            return Vec::new();
        }
        // Four cells across hold a shape, and eight keep its area wherever it lies on them.
        ShapeDefect::Unresolved(thickness) => [8.0, 4.0]
            .into_iter()
            .find_map(|cells| finer(scene, domain, (thickness / cells / domain.h).min(0.25))),
        _ => finer(scene, domain, 0.25),
    };
    following_mesh(scene, domain).into_iter().chain(finer).collect()
}

/// The fix that changes to DistMesh, which conforms to every shape, if the scene is not on it and
/// can be.
pub fn following_mesh(scene: &Scene, domain: &Domain) -> Option<Fix> {
    if domain.dimension() != Dimension::Two
        || domain.is_uniform_grid()
        || matches!(kind_of(scene), MeshKind::Distmesh | MeshKind::File)
    {
        return None;
    }
    Some(Fix::new("Use DistMesh", [edit!(mesh.kind = MeshKind::Distmesh)]))
}

/// The fix that puts a sheet in place of a hole that is a slender plate.
pub fn as_sheet(scene: &Scene, domain: &Domain, primitive: &Primitive) -> Option<Fix> {
    let rim: Vec<_> = primitive.csg.boundary(400).into_iter().map(|patch| patch.at.xy()).collect();
    let furthest = |from: Vector2<f64>, among: &[Vector2<f64>]| {
        among.iter().copied().max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()))
    };
    let ends = match scene.shape_at(&primitive.csg.key)?.clone() {
        ShapeSpec::Rectangle { min, max, .. } => {
            let min = Vector2::from(min);
            let max = Vector2::from(max);
            let size = max - min;
            let middle = (min + max) / 2.0;
            [min, max].map(|corner| {
                Vector2::from_fn(
                    |axis, _| if size[axis] == size.max() { corner[axis] } else { middle[axis] },
                )
            })
        }
        ShapeSpec::Polygon { points, .. } => {
            let points: Vec<_> = points.into_iter().map(Vector2::from).collect();
            let one = furthest(points[0], &points)?;
            [one, furthest(one, &points)?]
        }
        ShapeSpec::Ellipse { .. } => {
            let one = furthest(middle(primitive.csg).xy(), &rim)?;
            [one, furthest(one, &rim)?]
        }
        _ => return None,
    };
    let along = ends[1] - ends[0];
    let is_slender = rim
        .iter()
        .all(|p| along.perp(&(p - ends[0])).abs() < MAX_PLATE_HALF_WIDTH * along.norm_squared());
    if !primitive.is_hole || !is_slender {
        return None;
    }

    let name =
        primitive.csg.name.clone().unwrap_or_else(|| format!("sheet {}", scene.sheets.len() + 1));
    let mut sheets = scene.sheets.clone();
    sheets.push(Sheet { points: ends.map(Into::into).into(), name: Some(name.clone()) });
    let mut edits = vec![Edit::without_shape(scene, &primitive.csg.key)?, edit!(sheets = sheets)];
    let (key, wall) = boundary_condition(scene, &primitive.names);
    // Under a default of `pml` a hole is PEC, as a sheet is.
    if key != name && (domain.pml.is_none() || wall.kind() != curlscope_scene::BoundaryKind::Pml) {
        edits.push(Edit::wall(&name, wall.clone()));
    }
    Some(Fix::new("Make it a sheet", edits))
}
