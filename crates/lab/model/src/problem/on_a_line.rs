//! Plane waves and exact solutions in one dimension, where every problem is a stack of layers.

use curlscope_physics::exact::{self, CurrentSheet, End, Layers, PlaneWave};
use curlscope_physics::{
    BoundaryCondition, Component, Field, Material, PointCurrent, Polarisation,
};
use curlscope_scene::{
    BoundaryKind, Edit, LabError, Result, Scene, ShapeSpec, Source, SourceEdit, refuse,
};
use nalgebra::Vector3;

use super::{Exact, Problem};
use crate::domain::Domain;
use crate::geometry::CsgShape;

/// The exact solution is not compared within this many cells of a point source that the mesh has no node for.
const NEAR_SOURCE: f64 = 1.5;

/// The domain as layers along an axis, if it is nothing else: an interval, or a rectangle whose regions all run
/// right across it. The walls at its two ends must each be of one kind.
pub fn layers(scene: &Scene, domain: &Domain, axis: usize) -> Option<Layers> {
    let [min, max] = domain.bounds;
    let spans = |shape: &CsgShape| {
        let (faces, is_oblique) = shape.faces(1 - axis);
        let rounding = 1e-9 * domain.size();
        !is_oblique
            && faces.iter().all(|&x| x < min[1 - axis] + rounding || x > max[1 - axis] - rounding)
    };
    let is_strip = matches!(scene.domain, Some(ShapeSpec::Rectangle { .. }))
        && !scene.mesh.is_file()
        && scene.sheets.is_empty()
        && domain.geometry.regions.iter().flatten().all(spans);
    if !domain.is_1d() && !is_strip {
        return None;
    }
    let end = |sign: f64| {
        let walls = domain
            .walls
            .iter()
            .filter(|wall| sign * domain.cells.area_vector(wall.facet).normalize()[axis] > 0.5);
        let mut ends = walls
            .map(|wall| if wall.is_pml_backing { End::Unbounded } else { End::Wall(wall.kind) });
        ends.next().filter(|first| ends.all(|other| other == *first))
    };
    let middle = (min + max) / 2.0;
    let faces = [
        &[min[axis]],
        &domain.geometry.interfaces_along(axis, middle, [min[axis], max[axis]])[..],
        &[max[axis]],
    ]
    .concat();
    let material = |ends: &[f64]| {
        let p = middle + Vector3::ith(axis, ends[0].midpoint(ends[1]) - middle[axis]);
        let media = &domain.geometry.media;
        media.get(media.of_region(domain.geometry.region_at(p))).material_at(p)
    };
    Some(Layers {
        materials: faces.windows(2).map(material).collect(),
        faces,
        ends: [end(-1.0)?, end(1.0)?],
    })
}

/// Refuses a plane wave that does not run along the line.
pub(super) fn check_angles(scene: &Scene) -> Result<()> {
    for (k, source) in scene.sources.iter().enumerate() {
        if matches!(source, Source::PlaneWave { angle, .. } if angle.rem_euclid(180.0) != 0.0) {
            let message = "in one dimension a plane wave runs along x, so its angle is 0° or 180°";
            return Err(LabError::new(format!("sources.{k}.angle"), message)
                .suggest("Use 0°", [Edit::source(k, SourceEdit::Angle(0.0))]));
        }
    }
    Ok(())
}

/// Launches a plane wave at the end that it comes in by, with a pair of current sheets that send nothing back.
pub(super) fn launch(domain: &Domain, wave: &PlaneWave, problem: &mut Problem) -> Result<()> {
    let end = usize::from(wave.direction.x < 0.0);
    let side = ["left", "right"][end];
    let Some(wall) = domain.walls.get(end).filter(|wall| wall.is_open()) else {
        let ends = if domain.is_periodic() { &["left", "right"][..] } else { &[side] };
        let opened = ends.iter().map(|side| Edit::wall(side, BoundaryKind::Absorbing));
        return Err(LabError::new(
            "walls",
            format!("this plane wave comes in by the {side} end, which must be open"),
        )
        .suggest("Use an absorbing wall there", opened));
    };
    if !domain.is_vacuum(domain.cells.facet(wall.facet).left) {
        return refuse(
            "regions",
            format!(
                "a plane wave comes in through vacuum, but a material reaches the {side} end. A point source can drive a wave in any material"
            ),
        );
    }
    let sheet = CurrentSheet::launching(wave.signal, wave.origin.x, wave.direction.x.signum());
    if !domain.is_uniform_grid() {
        let current = |(component, share): (Component, f64)| PointCurrent {
            component,
            at: wave.origin.push(0.0),
            formula: wave.signal.formula() * share,
        };
        problem.setup.point_currents.extend(
            [(Component::Ez, sheet.electric), (Component::Hy, sheet.magnetic)].map(current),
        );
    }
    problem.sheets.push(sheet);
    Ok(())
}

/// A cavity's standing wave, and whether it is the exact solution of this very problem.
pub(super) fn standing_wave(scene: &Scene, domain: &Domain, number: u32) -> Option<(Field, bool)> {
    if let Some(field) = layers(scene, domain, 0).and_then(|layers| layers.standing_wave(number)) {
        return Some((field, true));
    }
    // Otherwise it is that of the line with PEC ends, filled evenly. With whole waves, that repeats too.
    let filling = uniform_filling(domain).filter(|material| material.sigma == 0.0);
    let closed = Layers {
        faces: domain.bounds.map(|end| end.x).into(),
        materials: vec![filling.unwrap_or(Material::VACUUM)],
        ends: [End::Wall(BoundaryCondition::Pec); 2],
    };
    Some((
        closed.standing_wave(number)?,
        domain.is_periodic() && filling.is_some() && number.is_multiple_of(2),
    ))
}

fn uniform_filling(domain: &Domain) -> Option<Material> {
    let [min, max] = domain.bounds;
    domain.filling().filter(|_| domain.geometry.interfaces_along(0, min, [min.x, max.x]).is_empty())
}

/// The lowest exact wavenumbers. On a periodic line they are known only for an even filling, and come in pairs.
pub(super) fn wavenumbers(scene: &Scene, domain: &Domain, count: usize) -> Vec<f64> {
    let resonance = |number: u32| match layers(scene, domain, 0) {
        Some(layers) => layers.resonance(number),
        None => Some(
            std::f64::consts::TAU * f64::from(number.div_ceil(2))
                / (domain.size() * uniform_filling(domain)?.index()),
        ),
    };
    (1..=count as u32).map_while(resonance).collect()
}

/// The field of the point sources and plane waves: at all times if its echoes can be summed, or else its steady state.
pub(super) fn driven(scene: &Scene, domain: &Domain, problem: &Problem) -> Option<Exact> {
    let (signal, sheets) = (problem.signal?, &problem.sheets);
    let layers = layers(scene, domain, 0).filter(|_| sheets.len() == scene.sources.len())?;
    // Only a method that holds each side of a node apart can follow the field's jump at a source.
    let blurred: Vec<_> = problem
        .points
        .iter()
        .map(|point| point.at.x)
        .filter(|_| domain.polynomials.is_none())
        .collect();
    let reach = NEAR_SOURCE * domain.fitted_h;
    let holds: Option<Box<dyn Fn(Vector3<f64>) -> bool>> = (!blurred.is_empty()).then(|| {
        Box::new(move |p: Vector3<f64>| blurred.iter().all(|x| (p.x - x).abs() > reach)) as _
    });
    let is_time_domain = domain.requirements.formulation.is_time_domain;
    let transients = sheets.iter().map(|&sheet| layers.transient(sheet).filter(|_| is_time_domain));
    if let Some(fields) = transients.collect::<Option<Vec<_>>>() {
        let field = fields.iter().flat_map(Field::formulas).collect();
        return Some(Exact { field, steady_from: None, holds });
    }
    let settles = !is_time_domain
        || domain.walls.iter().any(|wall| wall.is_open())
        || layers.materials.iter().any(|material| material.sigma > 0.0);
    if !settles
        || !sheets
            .iter()
            .all(|sheet| sheet.signal.is_continuous() && sheet.signal.is_in_tune_with(&signal))
    {
        return None;
    }
    let parts: Vec<_> = sheets.iter().map(|&sheet| layers.steady(sheet)).collect();
    let field = exact::harmonic(Polarisation::Tm, signal.omega(), move |p| {
        exact::sum(parts.iter().map(|part| part(p.x)))
    });
    let crossing: f64 = layers
        .faces
        .windows(2)
        .zip(&layers.materials)
        .map(|(ends, material)| (ends[1] - ends[0]) * material.index())
        .sum();
    let start_up = sheets.iter().map(|sheet| sheet.signal.start_up()).fold(0.0, f64::max);
    let solved: Field =
        field.formulas().filter(|(component, _)| *component != Component::Hx).collect();
    Some(Exact { field: solved, steady_from: Some(start_up + 2.0 * crossing), holds })
}
