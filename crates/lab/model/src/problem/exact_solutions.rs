//! Recognising the problems whose solution is known.

use super::on_a_line;
use std::f64::consts::PI;

use curlscope_mesh::Turning;
use curlscope_physics::exact::{self, Body, Cavity, Cylinder, PlaneWave, Prism};
use curlscope_physics::{BoundaryCondition, Component, Field, Material, Polarisation};
use curlscope_scene::{
    Axis, FieldSpec, LabError, Place, Result, Scene, ShapeSpec, Source, edit, refuse,
};
use nalgebra::{Vector2, Vector3};

use super::illumination::plane_wave;
use super::sources::{arrival, other_polarisation};
use super::{Exact, Problem, components};
use crate::domain::{BoundaryFacet, Domain};
use crate::fidelity::resolves_regions;
use crate::note::Note;
use crate::requirements::Equation;

pub fn add(scene: &Scene, domain: &Domain, problem: &mut Problem) -> Result<()> {
    let formulation = domain.requirements.formulation;
    let written = |key: &str, spec: &Option<FieldSpec>| {
        spec.as_ref().map_or(Ok(None), |spec| written(scene, domain, key, spec))
    };
    let initial =
        written("initial", &scene.initial)?.filter(|_| !formulation.is_frequency_domain());
    let exact = written("exact", &scene.exact)?;
    let everywhere = |field: Field| Exact { field, steady_from: None, holds: None };
    if let Some(field) = exact {
        problem.initial = field.clone();
        problem.exact = Some(everywhere(field));
    } else if let Some(numbers) = scene.mode.as_ref().filter(|_| formulation.is_time_domain) {
        let (field, is_exact) = cavity_mode(scene, domain, numbers)?;
        problem.initial = field.clone();
        if is_exact && scene.sources.is_empty() && initial.is_none() {
            problem.exact = Some(everywhere(field));
        } else if initial.is_none() {
            problem.notes.push(Note::new("The run starts from the empty cavity's mode, which is not this problem's exact solution."));
        }
    } else if formulation.has_waves() && initial.is_none() && domain.is_1d() {
        problem.exact = on_a_line::driven(scene, domain, problem);
    } else if formulation.has_waves() && initial.is_none() && !domain.is_3d() {
        problem.exact = driven(scene, domain, problem);
        problem.unmeasured = problem.exact.as_ref().and_then(|exact| unmeasured(domain, exact));
        problem.exact.take_if(|_| problem.unmeasured.is_some());
    }
    problem.initial = initial.unwrap_or(std::mem::take(&mut problem.initial));
    Ok(())
}

/// Why the error against a recognised solution would be zero, however poor the run.
fn unmeasured(domain: &Domain, exact: &Exact) -> Option<&'static str> {
    let is_measured =
        |p: Vector3<f64>| !domain.in_pml(p) && exact.holds.as_ref().is_none_or(|holds| holds(p));
    if exact.steady_from.is_none() && domain.pml.is_some() && !domain.is_uniform_grid() {
        Some("with a PML only the scattered wave is computed, and nothing here scatters")
    } else if !domain.cells.centres().into_iter().any(is_measured) {
        Some("the exact solution holds only away from the source, and no cell is that far from it")
    } else {
        None
    }
}

/// The field that a scene writes out, if it is one for this kind of method.
fn written(scene: &Scene, domain: &Domain, key: &str, spec: &FieldSpec) -> Result<Option<Field>> {
    let field = spec.compile(key)?;
    let formulation = domain.requirements.formulation;
    let solved_for = match formulation.equation {
        Equation::Potential => vec![Component::U],
        Equation::Waves | Equation::Resonances => components(scene, domain.dimension()),
    };
    let is_stray = |(c, formula): &(Component, curlscope_physics::Formula)| {
        *c != Component::U && !solved_for.contains(c) && formula.as_constant() != Some(0.0)
    };
    if let Some((stray, _)) = field.formulas().find(is_stray).filter(|_| formulation.has_waves()) {
        let names = solved_for.iter().map(|c| c.name()).collect::<Vec<_>>().join(", ");

        if domain.is_1d() {
            return refuse(
                format!("{key}.{}", stray.name()),
                "expected ez or hy, the components in one dimension",
            );
        }
        return Err(LabError::new(
            format!("{key}.{}", stray.name()),
            format!("expected one of {names}, the components of this polarisation"),
        )
        .suggest_all([other_polarisation(scene)]));
    }
    let applies = formulation.equation != Equation::Resonances
        && (spec.0.is_empty() || solved_for.iter().any(|c| spec.0.contains_key(c)));
    Ok(applies.then_some(field))
}

fn cavity_2d(shape: &ShapeSpec) -> Option<Cavity> {
    match (shape, shape.parts()) {
        (ShapeSpec::Rectangle { min, max, .. }, _) => {
            Some(Cavity::Rectangle { min: (*min).into(), max: (*max).into() })
        }
        (ShapeSpec::Disc { centre, radius, .. }, _) => {
            Some(Cavity::Ring { centre: (*centre).into(), inner: 0.0, outer: *radius })
        }
        (ShapeSpec::Difference(_), [only]) => cavity_2d(only),
        (
            ShapeSpec::Difference(_),
            [
                ShapeSpec::Disc { centre, radius, .. },
                ShapeSpec::Disc { centre: same, radius: hole, .. },
            ],
        ) => ((Vector2::from(*centre) - Vector2::from(*same)).norm() < 1e-9 * radius)
            .then_some(Cavity::Ring { centre: (*centre).into(), inner: *hole, outer: *radius }),
        _ => None,
    }
}

fn prism(shape: &ShapeSpec) -> Option<Prism> {
    match shape {
        ShapeSpec::Box { min, max, .. } => {
            let section = Cavity::Rectangle {
                min: Vector2::from_column_slice(min),
                max: Vector2::from_column_slice(max),
            };
            Some(Prism { section, base: min[2], height: max[2] - min[2] })
        }
        ShapeSpec::Cylinder { centre, radius, height, .. } => {
            let section =
                Cavity::Ring { centre: centre.position().xy(), inner: 0.0, outer: *radius };
            Some(Prism { section, base: centre.position().z, height: *height })
        }
        _ => None,
    }
}

/// The one material that fills the scene, and not only its mesh, which may have missed a region.
fn filling(domain: &Domain) -> Option<Material> {
    domain.filling().filter(|_| resolves_regions(domain))
}

/// The boundary condition of a cavity whose walls are all PEC or all PMC. With only periodic walls,
/// either would do.
fn closed_by(domain: &Domain) -> Option<BoundaryCondition> {
    let kind = domain.walls.first().map_or(BoundaryCondition::Pec, |wall| wall.kind);
    (kind != BoundaryCondition::Absorbing
        && domain.pml.is_none()
        && !domain.has_sheets()
        && domain.walls.iter().all(|wall| wall.kind == kind))
    .then_some(kind)
}

/// A cavity mode's field, and whether it is the exact solution of this very problem.
fn cavity_mode(scene: &Scene, domain: &Domain, numbers: &[u32]) -> Result<(Field, bool)> {
    let shape = scene.domain.as_ref().filter(|_| !scene.mesh.is_file());
    let no_cavity = || {
        LabError::new(
            "mode",
            "modes are known for rectangles, discs, annuli, boxes and cylinders only",
        )
        .suggest("Start from no field", [edit!(mode = None)])
    };
    let missing = |first: &[u32]| {
        LabError::new(
            "mode",
            format!("this cavity has no mode {numbers:?} with these walls and this polarisation"),
        )
        .suggest(format!("Use {first:?}"), [edit!(mode = first.to_vec())])
    };
    let filling = filling(domain).filter(|material| material.sigma == 0.0);
    match *numbers {
        [number] if domain.is_1d() => {
            on_a_line::standing_wave(scene, domain, number).ok_or_else(|| missing(&[1]))
        }
        _ if domain.is_1d() => refuse("mode", "expected one number"),
        [m, n, p] if domain.is_3d() => {
            let prism = shape.and_then(prism).ok_or_else(no_cavity)?;
            let field = [scene.polarisation, Polarisation::Te, Polarisation::Tm]
                .into_iter()
                .find_map(|kind| prism.mode([m, n, p], kind));
            Ok((
                field.ok_or_else(|| missing(&[1, 1, 1]))?,
                closed_by(domain) == Some(BoundaryCondition::Pec)
                    && filling == Some(Material::VACUUM),
            ))
        }
        [m, n] if !domain.is_3d() => {
            let whole = shape.and_then(cavity_2d);
            let cavity = whole.or_else(|| cavity_2d(shape?.hull())).ok_or_else(no_cavity)?;
            let is_dirichlet =
                scene.polarisation.wall_as_tm(closed_by(domain).unwrap_or(BoundaryCondition::Pec))
                    == BoundaryCondition::Pec;
            // With no wall at all, cosines serve where sines would be zero.
            let is_dirichlet = is_dirichlet && !(domain.walls.is_empty() && m * n == 0);
            let mode = cavity.mode([m, n], is_dirichlet).ok_or_else(|| missing(&[1, 1]))?;
            let repeats = [m, n]
                .iter()
                .zip(&domain.periods)
                .all(|(count, &period)| period == 0.0 || count % 2 == 0);
            let field = mode.field(scene.polarisation, &filling.unwrap_or(Material::VACUUM));
            Ok((
                field,
                whole.is_some() && repeats && closed_by(domain).is_some() && filling.is_some(),
            ))
        }
        _ => refuse("mode", format!("expected {} numbers", domain.cells.dimension().axes())),
    }
}

/// The lowest exact wavenumbers, or as many as are known.
pub fn exact_wavenumbers(scene: &Scene, domain: &Domain, count: usize) -> Vec<f64> {
    if domain.is_1d() {
        return on_a_line::wavenumbers(scene, domain, count);
    }
    let shape = scene.domain.as_ref().filter(|_| !scene.mesh.is_file());
    let (Some(shape), Some(wall), Some(filling)) = (shape, closed_by(domain), filling(domain))
    else {
        return Vec::new();
    };
    let is_dirichlet = scene.polarisation.wall_as_tm(wall) == BoundaryCondition::Pec;
    let in_vacuum = match (prism(shape), cavity_2d(shape)) {
        (_, Some(Cavity::Rectangle { min, max })) if domain.is_periodic() => {
            periodic_spectrum(max - min, domain.periods, is_dirichlet, count)
        }
        _ if domain.is_periodic() => Vec::new(),
        (Some(prism), _) => prism.spectrum(count),
        (_, Some(cavity)) => {
            cavity.spectrum(count, is_dirichlet).iter().map(|mode| mode.wavenumber).collect()
        }
        _ => l_shape(shape, domain, is_dirichlet).unwrap_or_default(),
    };
    in_vacuum.into_iter().take(count).map(|k| k / filling.index()).collect()
}

/// A rectangle holds whole waves, going either way, along an axis that repeats, and half-waves along another.
fn periodic_spectrum(
    size: Vector2<f64>,
    periods: Vector2<f64>,
    is_dirichlet: bool,
    count: usize,
) -> Vec<f64> {
    let most = count as i32;
    let along = |axis: usize| -> Vec<f64> {
        let half_waves: Vec<_> = if periods[axis] > 0.0 {
            (-most..=most).map(|waves| 2 * waves).collect()
        } else {
            (i32::from(is_dirichlet)..=most).collect()
        };
        half_waves.into_iter().map(|half_waves| PI * f64::from(half_waves) / size[axis]).collect()
    };
    let [xs, ys] = [0, 1].map(along);
    let mut all: Vec<_> = xs.iter().flat_map(|kx| ys.iter().map(|ky| kx.hypot(*ky))).collect();
    all.retain(|&k| k > 0.0);
    all.sort_by(f64::total_cmp);
    all
}

/// The published wavenumbers of the L of three unit squares, with Dirichlet or Neumann walls.
/// Adapting at degree 6 bears them out, and gives the last two digits of the Neumann ones.
fn l_shape(shape: &ShapeSpec, domain: &Domain, is_dirichlet: bool) -> Option<Vec<f64>> {
    let outline = curlscope_mesh::Outline::new(&shape.to_2d("domain").ok()?, &[]).ok()?;
    let side = domain.size() / 2.0;
    let bounds = outline.bounds();
    let is_l = outline.is_rectilinear()
        && (bounds.size().min() / side - 2.0).abs() < 1e-9
        && (outline.area() / (side * side) - 3.0).abs() < 1e-9
        && matches!(domain.re_entrant_corners[..], [corner] if (corner - bounds.centre()).norm() < 1e-9 * side);
    let squares: &[f64] = if is_dirichlet {
        &[9.639_723_844_021_94, 15.197_251_926_454_3, 2.0 * PI * PI]
    } else {
        &[1.475_621_823_972_7, 3.534_031_366_788_3, PI * PI, PI * PI]
    };
    is_l.then(|| squares.iter().map(|square| square.sqrt() / side).collect())
}

/// The field of point currents in free space, of a port in a straight guide, or of a plane wave.
fn driven(scene: &Scene, domain: &Domain, problem: &mut Problem) -> Option<Exact> {
    let signal = problem.signal?;
    let shape = scene.domain.as_ref().filter(|_| !scene.mesh.is_file() && !domain.has_sheets())?;
    let is_open = BoundaryFacet::is_open;
    let closed: Vec<_> = domain.walls.iter().filter(|wall| !is_open(wall)).collect();
    let all_along = |direction: Vector2<f64>, kind: BoundaryCondition| {
        let normal = |wall: &BoundaryFacet| domain.cells.area_vector(wall.facet).normalize().xy();
        closed.iter().all(|wall| {
            scene.polarisation.wall_as_tm(wall.kind) == kind
                && normal(wall).dot(&direction).abs() < 1e-9
        })
    };
    let steady = |amplitudes: Box<dyn Fn(Vector2<f64>) -> exact::Phasors>, holds| {
        let is_steady = scene
            .active_sources()
            .all(|s| s.signal().is_some_and(|s| s.is_continuous() && s.is_in_tune_with(&signal)));
        is_steady.then(|| Exact {
            field: exact::harmonic(scene.polarisation, signal.omega(), amplitudes),
            steady_from: domain
                .corners()
                .into_iter()
                .map(|p| arrival(scene, domain, p))
                .reduce(f64::max),
            holds,
        })
    };
    let is_plain = shape.parts().is_empty();
    let is_vacuum = filling(domain) == Some(Material::VACUUM);

    if let [source] = &scene.sources[..]
        && let Some(wave) = plane_wave(scene, domain, source)
    {
        if let Some(cylinder) = cylinder(scene, shape, &closed, wave).filter(|_| {
            !domain.is_periodic() && closed.iter().all(|w| is_on_body(domain, shape, w))
        }) {
            problem.cylinder = Some(cylinder.clone());
            return steady(Box::new(cylinder.steady()), None);
        }
        let is_undisturbed = is_plain && all_along(wave.direction, BoundaryCondition::Pmc);
        return match wave.half_space {
            Some(_) if is_undisturbed && (closed.is_empty() || wave.direction.y.abs() < 1e-9) => {
                steady(Box::new(wave.steady()), None)
            }
            None if is_undisturbed && is_vacuum => {
                Some(Exact { field: wave.field(), steady_from: None, holds: None })
            }
            _ => None,
        };
    }
    // Any other source has an image in every period.
    if domain.is_periodic() {
        return None;
    }
    let driven_port = problem.ports.iter().find(|port| port.mode.signal.amplitude != 0.0);
    if let (Some(&port), 1) = (driven_port, scene.active_sources().count()) {
        let mode = port.mode;
        let size = domain.bounds[1] - domain.bounds[0];
        let spans = (size.xy().dot(&mode.forwards().quarter_turn()).abs() / mode.width() - 1.0)
            .abs()
            < 1e-9;
        let on_plate = |wall: &BoundaryFacet| {
            domain.cells.area_vector(wall.facet).normalize().xy().dot(&mode.forwards()).abs() < 0.5
        };
        let is_straight = matches!(shape, ShapeSpec::Rectangle { .. })
            && spans
            && port.misfit.is_none()
            && all_along(
                mode.forwards(),
                if mode.is_dirichlet { BoundaryCondition::Pec } else { BoundaryCondition::Pmc },
            )
            && !domain.walls.iter().any(|wall| is_open(wall) && on_plate(wall));
        let beyond = Box::new(move |p: Vector3<f64>| mode.coordinates(p.xy()).0.abs() > port.reach);
        return steady(Box::new(move |p| mode.steady(p)), Some(beyond))
            .filter(|_| is_straight && is_vacuum);
    }
    let current = |source: &Source| match source {
        Source::Point { at, axis: Axis::Z, .. } => Some((at.position().xy(), source.signal()?)),
        _ => None,
    };
    let currents: Vec<_> = scene.sources.iter().map(current).collect::<Option<_>>()?;
    let places: Vec<_> = currents.iter().map(|(at, _)| *at).collect();
    let beyond = Box::new(move |p: Vector3<f64>| {
        places.iter().all(|at| (at - p.xy()).norm() > signal.wavelength / 2.0)
    });
    let field = move |p: Vector2<f64>| {
        exact::sum(currents.iter().map(|(at, signal)| exact::line_current(signal, p - at)))
    };
    steady(Box::new(field), Some(beyond)).filter(|_| is_plain && is_vacuum && closed.is_empty())
}

/// Whether a wall belongs to a hole, not to the outside of the domain.
fn is_on_body(domain: &Domain, shape: &ShapeSpec, wall: &BoundaryFacet) -> bool {
    let middle = domain.cells.facet_centre(wall.facet).xy();
    matches!(shape.parts(), [_, ShapeSpec::Disc { centre, radius, .. }] if (middle - Vector2::from(*centre)).norm() < radius + domain.h)
}

/// The Mie problem of a lone disc, as a hole or as a region, wholly inside the domain.
fn cylinder(
    scene: &Scene,
    shape: &ShapeSpec,
    closed: &[&BoundaryFacet],
    wave: PlaneWave,
) -> Option<Cylinder> {
    let (disc, body) = match (shape, shape.parts(), &scene.regions[..]) {
        (ShapeSpec::Difference(_), [outer, hole], []) if outer.parts().is_empty() => {
            (hole, Body::Conductor(closed.first()?.kind))
        }
        (_, [], [region]) => {
            let Place::Shape(disc) = &region.place else { return None };
            (disc, Body::Dielectric(region.material()))
        }
        _ => return None,
    };
    let ShapeSpec::Disc { centre, radius, .. } = disc else { return None };
    let is_inside = shape.hull().to_2d("domain").ok()?.distance((*centre).into()) < -radius;
    (is_inside && wave.signal.omega() * radius < 200.0)
        .then(|| Cylinder::new(wave, (*centre).into(), *radius, body))
}
