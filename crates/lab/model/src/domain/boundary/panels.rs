//! The conductors of a 3D scene, covered with panels: the solids that are cut out of the domain, and the plates
//! that its sheets outline. The domain's own outer shape plays no part.

use curlscope_mesh::{Body, Conductor3d, PanelError, PanelMesh};
use curlscope_scene::{
    BoundaryKind, Dimension, Edit, LabError, Result, Scene, ShapeSpec, quoted, refuse,
};
use nalgebra::Vector3;

use super::request::Request;
use super::{BoundaryElements, BoundaryMesh, BoundaryPart, Sharpness};
use crate::domain::embedded::EmbeddedMesh;
use crate::domain::{Cells, boundary_conditions};
use crate::geometry::{
    CsgShape, boundary_condition, domain_shape, hole_condition, sheet_condition,
};

/// By default this many panels span the longest side of the largest conductor.
const DEFAULT_PANELS: f64 = 10.0;
/// The names of the sides of the domain's box.
const SIDES: [&str; 6] = ["left", "right", "bottom", "top", "front", "back"];

/// A conductor, with its dotted path in the scene and the longest side of its box.
struct Found {
    shape: Conductor3d,
    part: BoundaryPart,
    path: String,
    size: f64,
}

/// Whether a shape is a primitive, or a union of such.
fn is_plain_union(shape: &ShapeSpec) -> bool {
    !shape
        .family()
        .iter()
        .any(|part| matches!(part, ShapeSpec::Difference(_) | ShapeSpec::Intersection(_)))
}

/// Refuses a domain that is not open space less some whole solids.
fn check_frame(scene: &Scene, whole: &CsgShape) -> Result<()> {
    let mut shape = domain_shape(scene)?;
    while let ShapeSpec::Difference(_) = shape
        && shape.parts()[1..].iter().all(is_plain_union)
    {
        shape = &shape.parts()[0];
    }
    if !shape.parts().is_empty() {
        return refuse(
            "domain",
            "for the method of moments in 3D, expected one box, ball or cylinder, less whole boxes, balls and cylinders",
        );
    }
    let names = whole.primitives().swap_remove(0).names;
    let of_side =
        |side: &str| boundary_condition(scene, &[vec![side.into()], names.clone()].concat());
    let is_open = |kind: BoundaryKind| matches!(kind, BoundaryKind::Pml | BoundaryKind::Absorbing);
    let mut closed: Vec<_> = SIDES
        .map(of_side)
        .into_iter()
        .filter(|(_, wall)| !is_open(wall.kind()))
        .map(|(key, _)| key)
        .collect();
    closed.dedup();
    if closed.is_empty() {
        return Ok(());
    }
    Err(LabError::new(
        "walls",
        "the method of moments works in open space, and the outer walls are closed",
    )
    .suggest(
        "Open the outer walls",
        closed.into_iter().map(|key| Edit::wall(key, BoundaryKind::Pml)),
    ))
}

fn solids(scene: &Scene, whole: &CsgShape) -> Vec<Found> {
    let holes = whole.primitives().into_iter().filter(|primitive| primitive.is_hole);
    holes
        .filter_map(|hole| {
            let shape = match hole.csg.body()? {
                Body::Box { min, max } => Conductor3d::Box { min, max },
                Body::Ball { centre, radius } => Conductor3d::Ball { centre, radius },
                Body::Cylinder { base, radius, height } => {
                    Conductor3d::Cylinder { centre: base, radius, height }
                }
            };
            let key = boundary_condition(scene, &hole.names).0.into();
            let condition = Some(hole_condition(scene, &hole.names).clone());
            let [min, max] = hole.csg.bounds();
            Some(Found {
                shape,
                part: BoundaryPart { names: hole.names, key, condition },
                path: hole.csg.key.clone(),
                size: (max - min).max(),
            })
        })
        .collect()
}

fn plate(scene: &Scene, k: usize) -> Result<Found> {
    let (sheet, path) = (&scene.sheets[k], format!("sheets.{k}.points"));
    if sheet.points.len() < 3 || sheet.points.iter().any(|point| point.0.len() < 3) {
        return refuse(
            path,
            "in three dimensions a sheet is a flat plate, so expected three or more points, each with x, y and z",
        );
    }
    let points: Vec<_> = sheet.points.iter().map(|point| point.position()).collect();
    let [min, max] = points
        .iter()
        .fold([points[0]; 2], |[min, max]: [Vector3<f64>; 2], p| [min.inf(p), max.sup(p)]);
    let names: Vec<_> = sheet.name.iter().cloned().collect();
    let (key, condition) = sheet_condition(scene, &names);
    let part = BoundaryPart { key: key.into(), condition: Some(condition.clone()), names };
    Ok(Found { shape: Conductor3d::Plate { points }, part, path, size: (max - min).max() })
}

fn explain(fault: &PanelError, found: &[Found]) -> LabError {
    let at = |k: usize, message: &str| LabError::new(&found[k].path, message);
    match *fault {
        PanelError::BadSize { conductor } => at(conductor, "the conductor has no size"),
        PanelError::NotFlat { conductor } => {
            at(conductor, "the plate's points are not in one plane")
        }
        PanelError::NoArea { conductor } => at(conductor, "the plate has no area"),
        PanelError::CrossesItself { conductor } => {
            at(conductor, "the plate's outline crosses itself")
        }
        PanelError::Contact { conductors: [first, second] } => {
            let other = found[first]
                .part
                .names
                .first()
                .map_or(format!("that at {}", found[first].path), |name| quoted(name));
            at(
                second,
                &format!(
                    "this conductor and {other} touch, overlap or lie one in the other. In 3D each must stand apart"
                ),
            )
        }
    }
}

pub(super) fn mesh(request: &Request) -> Result<BoundaryMesh> {
    let scene = request.scene;
    let whole = CsgShape::new(domain_shape(scene)?, "domain", Dimension::Three)?;
    boundary_conditions::check_names(scene, vec![&SIDES.map(String::from).into()])?;
    check_frame(scene, &whole)?;
    let mut found = solids(scene, &whole);
    for k in 0..scene.sheets.len() {
        found.push(plate(scene, k)?);
    }
    let Some(size) = found.iter().map(|conductor| conductor.size).reduce(f64::max) else {
        return refuse(
            "domain",
            "there is no conductor to carry a charge. Cut a solid out of the domain, or add a sheet",
        );
    };
    found.iter().try_for_each(|conductor| conductor.part.check_closed())?;
    let h = scene.mesh.h.unwrap_or(size / DEFAULT_PANELS);
    let shapes: Vec<_> = found.iter().map(|conductor| conductor.shape.clone()).collect();
    if size > 0.0 {
        request.check_count(h, PanelMesh::panel_count(&shapes, h), Dimension::Two)?;
    }
    let mesh = PanelMesh::new(&shapes, h, request.requirements.grades_boundaries)
        .map_err(|fault| explain(&fault, &found))?;
    request.check_count(h, mesh.panels.len() as f64, Dimension::Two)?;
    let panels = mesh.panels.iter().map(|panel| panel.corners.iter().copied().collect()).collect();
    let cells = EmbeddedMesh::new(Dimension::Three, mesh.nodes.clone(), panels);
    let sharpness = |shape: &Conductor3d| match shape {
        Conductor3d::Ball { .. } => Sharpness::Smooth,
        Conductor3d::Box { .. } | Conductor3d::Cylinder { .. } => Sharpness::Corner,
        Conductor3d::Plate { .. } => Sharpness::Edge,
    };
    Ok(BoundaryMesh {
        sharpness: shapes.iter().map(sharpness).fold(Sharpness::Smooth, Ord::max),
        elements: BoundaryElements::Panels(mesh),
        cells: Cells::Embedded(cells.into()),
        parts: found.into_iter().map(|conductor| conductor.part).collect(),
        h,
    })
}
