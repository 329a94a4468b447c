//! Checks that each point of a scene has the coordinates that its dimension needs.

use crate::dimension::Dimension;
use crate::error::{Result, refuse};
use crate::region::Place;
use crate::scene::Scene;
use crate::shape::{Point, ShapeSpec};
use crate::source::Source;

fn check_point(key: String, point: &Point) -> Result<()> {
    if point.0.len() > 1 {
        return Ok(());
    }
    refuse(
        key,
        "expected a list of at least 2 coordinates, found 1. One alone is a place only on an interval",
    )
}

/// Refuses a sheet's point that has one coordinate, or three in a scene that is not in 3D.
fn check_sheets(scene: &Scene) -> Result<()> {
    let most = if scene.dimension() == Some(Dimension::Three) { 3 } else { 2 };
    for (k, sheet) in scene.sheets.iter().enumerate() {
        if let Some(j) = sheet.points.iter().position(|p| !(2..=most).contains(&p.0.len())) {
            let found = sheet.points[j].0.len();
            let hint =
                if found == 3 { ". A plate in 3D needs a domain in 3D, such as a box" } else { "" };
            return refuse(
                format!("sheets.{k}.points.{j}"),
                format!("expected a list of {most} coordinates, found {found}{hint}"),
            );
        }
    }
    Ok(())
}

/// Refuses a point with one coordinate in a scene that is not in 1D.
pub(crate) fn check(scene: &Scene) -> Result<()> {
    check_sheets(scene)?;
    if scene.is_1d() {
        return Ok(());
    }
    for (k, source) in scene.sources.iter().enumerate() {
        if let Source::Point { at, .. } = source {
            check_point(format!("sources.{k}.at"), at)?;
        }
    }
    let regions = scene.regions.iter().filter_map(|region| match &region.place {
        Place::Shape(shape) => Some(("regions", shape)),
        Place::Name(_) => None,
    });
    for (key, whole) in scene.domain.iter().map(|shape| ("domain", shape)).chain(regions) {
        for shape in whole.family() {
            if let ShapeSpec::Cylinder { centre, .. } = shape {
                check_point(key.into(), centre)?;
            }
        }
    }
    scene
        .probes
        .iter()
        .enumerate()
        .try_for_each(|(k, probe)| check_point(format!("probes.{k}"), probe))
}
