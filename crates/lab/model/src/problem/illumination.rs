//! Bringing plane waves into a domain.
//!
//! Absorbing walls let a wave in. A PML cannot, so then the solver holds only the
//! scattered field, whose sources are the conductors and the materials. FDTD has a TF/SF boundary instead, and the other
//! methods in 1D a pair of current sheets.

use super::{on_a_line, total_field_box};
use curlscope_physics::exact::{HalfSpace, PlaneWave};
use curlscope_physics::{Component, Field, Formula, Incident, Pml};
use curlscope_scene::{
    BoundaryKind, Dimension, Edit, LabError, Place, Result, Scene, ShapeSpec, Source, SourceEdit,
    refuse,
};
use nalgebra::{Vector2, Vector3};

use super::total_field::TotalFieldRegion;
use super::{Problem, components};
use crate::domain::{BoundaryFacet, Domain};

pub struct Illumination {
    /// The plane waves, as they would be in empty space.
    pub wave: Field,
    /// The total field less the solver's, if they differ.
    pub left_out: Option<Field>,
    /// Whether the solver holds the total field anywhere, so that `left_out` is not the whole wave.
    pub has_total_field_region: bool,
}

/// The wave of a plane-wave source. It starts from the corner of the domain that it meets first.
pub fn plane_wave(scene: &Scene, domain: &Domain, source: &Source) -> Option<PlaneWave> {
    let Source::PlaneWave { angle, .. } = source else { return None };
    let direction = curlscope_mesh::direction(angle.to_radians());
    let [min, max] = domain.bounds.map(|corner| corner.xy());
    let rounding = 1e-9 * domain.size();
    let half_space = match &scene.regions[..] {
        [region] if direction.x > 1e-6 => match region.place {
            Place::Shape(ShapeSpec::Rectangle { min: low, max: high, .. })
                if low[0] > min.x + rounding
                    && low[1] < min.y + rounding
                    && high[0] > max.x - rounding
                    && high[1] > max.y - rounding =>
            {
                Some(HalfSpace { from: low[0], material: region.material() })
            }
            _ => None,
        },
        _ => None,
    };
    let origin =
        Vector2::from_fn(|axis, _| if direction[axis] >= 0.0 { min[axis] } else { max[axis] });
    Some(PlaneWave {
        polarisation: scene.polarisation,
        signal: source.signal()?,
        direction,
        origin,
        half_space,
    })
}

pub fn illuminate(
    scene: &Scene,
    domain: &Domain,
    waves: &[PlaneWave],
    problem: &mut Problem,
) -> Result<()> {
    let is_placed = domain.is_uniform_grid() && total_field_box::is_placed(scene);
    if domain.is_1d() {
        on_a_line::check_angles(scene)?;
        for wave in waves {
            on_a_line::launch(domain, wave, problem)
                .or_else(|error| if is_placed { Ok(()) } else { Err(error) })?;
        }
    } else if !is_placed {
        check_way_in(scene, domain, waves)?;
        check_direction(scene, domain)?;
    }
    let is_empty =
        scene.regions.is_empty() && scene.domain.as_ref().is_some_and(|d| d.parts().is_empty());
    for wave in waves {
        *problem.expected.get_or_insert(0.0) +=
            wave.signal.amplitude.abs() * if is_empty { 1.0 } else { 2.0 };
    }
    let alone = waves.iter().map(|&wave| PlaneWave { half_space: None, ..wave }.field());
    let held_whole =
        Illumination { wave: sum(alone), left_out: None, has_total_field_region: false };
    problem.incident = Some(match domain.pml {
        _ if domain.is_uniform_grid() => {
            total_field_box::place(scene, domain, waves, problem)?;
            held_whole
        }
        _ if domain.is_1d() => held_whole,
        Some(pml) => scatter(scene, domain, pml, waves, problem),
        None => {
            let walls = (0..domain.walls.len())
                .filter(|&k| admits_incident_wave(&domain.walls[k]))
                .collect();
            problem.setup.incident =
                Some(Incident { offset: sum(waves.iter().map(PlaneWave::field)), walls });
            held_whole
        }
    });
    Ok(())
}

/// Whether a plane wave comes in through a facet. It comes from outside, never through a sheet that
/// absorbs.
pub fn admits_incident_wave(wall: &BoundaryFacet) -> bool {
    wall.is_pml_backing || (wall.is_open() && !wall.is_sheet)
}

/// Refuses a plane wave at a slant to periodic boundaries, as it would reach one side before the
/// other.
fn check_direction(scene: &Scene, domain: &Domain) -> Result<()> {
    for (k, source) in scene.sources.iter().enumerate() {
        let Some(wave) = plane_wave(scene, domain, source) else { continue };
        if wave.direction.component_mul(&domain.periods).norm() > 1e-9 * domain.size() {
            let key = format!("sources.{k}.angle");
            let along = if domain.periods.x > 0.0 { 90.0 } else { 0.0 };
            return Err(LabError::new(
                &key,
                "between periodic walls, a plane wave must run along them",
            )
            .suggest(format!("Use {along}°"), [Edit::source(k, SourceEdit::Angle(along))]));
        }
    }
    Ok(())
}

fn check_way_in(scene: &Scene, domain: &Domain, waves: &[PlaneWave]) -> Result<()> {
    if !domain.walls.iter().any(admits_incident_wave) {
        return Err(LabError::new("walls", "a plane wave needs an open wall to come in by")
            .suggest("Use absorbing walls", [Edit::wall("default", BoundaryKind::Absorbing)]));
    }
    let mut beside = domain
        .walls
        .iter()
        .filter(|wall| admits_incident_wave(wall))
        .map(|wall| domain.cells.facet(wall.facet).left);
    if beside.all(|cell| domain.is_vacuum(cell)) {
        Ok(())
    } else if waves.iter().any(|wave| wave.half_space.is_none()) {
        refuse(
            "regions",
            "under a plane wave, a material may reach an open wall only as a bare half-space: the scene's one region, a rectangle that fills the right-hand side, with the wave heading into it. A half-space with other regions, such as a grating on a substrate, cannot be lit yet; a substrate of finite thickness can",
        )
    } else if domain.pml.is_some() && !domain.is_uniform_grid() {
        Err(LabError::new(
            "walls",
            "a plane wave on a half-space comes in through absorbing walls, not a PML",
        )
        .suggest(
            "Use absorbing walls",
            Edit::replace_walls(scene, &[BoundaryKind::Pml], BoundaryKind::Absorbing),
        ))
    } else {
        Ok(())
    }
}

/// The solver holds the total field less f times the wave (E, H), where f is 1 except in a total-field region.
/// Closed walls then have an offset of -f (E, H), and there are currents
///
/// ```text
/// J = f ((epsilon - 1) dE/dt + sigma E) - grad f x H        K = f (mu - 1) dH/dt + grad f x E
/// ```
fn scatter(
    scene: &Scene,
    domain: &Domain,
    pml: Pml,
    waves: &[PlaneWave],
    problem: &mut Problem,
) -> Illumination {
    let total_field_region = TotalFieldRegion::find(domain, pml, waves);
    let fade_at = move |p: Vector3<f64>| {
        total_field_region
            .map_or((1.0, Vector2::zeros()), |total_field_region| total_field_region.fade(p.xy()))
    };
    let incident = sum(waves.iter().map(PlaneWave::field));
    let walls =
        (0..domain.walls.len()).filter(|&k| !admits_incident_wave(&domain.walls[k])).collect();
    problem.setup.incident =
        Some(Incident { offset: times(&incident, move |p| -fade_at(p).0), walls });

    let places = domain.places(domain.quadrature_location());
    let areas = domain.weights(domain.quadrature_location(), |_| 1.0);
    let material = |quadrature_point: usize| &domain.materials[domain.cell_of(quadrature_point)];
    let (shares, gradients): (Vec<f64>, Vec<Vector2<f64>>) =
        places.iter().map(|&p| fade_at(p)).unzip();
    let quadrature_points = (&places[..], &areas[..]);
    let currents = &mut problem.setup.currents;
    for (component, formula) in incident.formulas() {
        let rate = formula.rate(1e-4 * waves[0].signal.wavelength);
        currents.add(component, &rate, quadrature_points, |k| {
            shares[k] * (component.weight(material(k)) - 1.0)
        });
        if component.is_electric() {
            currents.add(component, &formula, quadrature_points, |k| shares[k] * material(k).sigma);
        }
        for driven in components(scene, Dimension::Two) {
            if driven.is_electric() != component.is_electric() {
                let sign = if driven.is_electric() { -1.0 } else { 1.0 };
                let cross = |k: usize| gradients[k].push(0.0).cross(&axis(component));
                currents.add(driven, &formula, quadrature_points, |k| {
                    sign * cross(k).dot(&axis(driven))
                });
            }
        }
    }

    // In the PML the wave dies away as the scattered one does, so that their sum is one field.
    let wave = sum(waves.iter().map(|wave| {
        let direction = wave.direction;
        times(&wave.field(), move |p| pml.attenuation(p.xy(), direction))
    }));
    let left_out = times(&wave, move |p| fade_at(p).0);
    Illumination {
        wave,
        left_out: Some(left_out),
        has_total_field_region: total_field_region.is_some(),
    }
}

fn axis(component: Component) -> Vector3<f64> {
    match component {
        Component::Ex | Component::Hx => Vector3::x(),
        Component::Ey | Component::Hy => Vector3::y(),
        _ => Vector3::z(),
    }
}

fn sum(fields: impl Iterator<Item = Field>) -> Field {
    fields.flat_map(|field| field.formulas().collect::<Vec<_>>()).collect()
}

fn times(field: &Field, factor: impl Fn(Vector3<f64>) -> f64 + 'static) -> Field {
    let factor = Formula::of_place(factor);
    field.formulas().map(|(component, formula)| (component, formula * factor.clone())).collect()
}
