//! Builds a scene's mesh to the requirements of its method.

use curlscope_mesh::Observer;
use curlscope_model::domain::source_places;
use curlscope_model::domain::{Domain, MeshingError, Resources, distmesh_frames};
use curlscope_model::requirements::{Formulation, MeshRequirements, TimeStep};
use curlscope_scene::PmlSpec;
use curlscope_scene::{
    BoundaryKind, Dimension, Fix, LabError, MeshKind, MethodSpec, Result, Scene, Source, brief,
    edit, rounded,
};

use crate::registry::{
    capabilities_of, check_degree, check_wires_and_plates, degree_of, of, support_of,
};
use crate::support::{Family, to_finite_elements};

/// The PML is made thick enough for at least this Courant number, the default. Lowering the Courant number
/// then leaves the mesh as it is.
const MIN_PML_COURANT: f64 = 0.5;

pub fn mesh_requirements(scene: &Scene) -> MeshRequirements {
    let method = of(&scene.method);
    let capabilities = method.capabilities();
    let has_pml = scene.walls.values().any(|wall| wall.kind() == BoundaryKind::Pml);
    let is_explicit =
        method.time_scheme().is_some_and(|time_scheme| time_scheme.has_explicit_pml());
    let support = method.support();
    let is_1d = scene.is_1d();
    let by_courant = TimeStep::Courant(scene.method.courant.max(MIN_PML_COURANT));
    MeshRequirements {
        formulation: Formulation {
            equation: method.equation(),
            is_time_domain: capabilities.time_stepping,
        },
        family: support.cell_family(),
        polynomials: method
            .polynomials()
            .map(|polynomials| if is_1d { polynomials.on_a_line() } else { polynomials }),
        is_adaptable: capabilities.error_estimate,
        explicit_pml_step: (has_pml && is_explicit && !is_1d)
            .then(|| scene.method.dt.map_or(by_courant, TimeStep::Fixed)),
        pml: PmlSpec { measure: false, ..scene.method.pml.filter(|_| has_pml).unwrap_or_default() },
        pml_margin: 0.0,
        is_courant_by_spacing: scene
            .dimension()
            .is_some_and(|dimension| support.courant_by_spacing.contains(&dimension)),
        averages_materials: support.averages_materials,
        grades_boundaries: matches!(support.cells, Family::Boundaries { is_graded: true }),
    }
}

/// The kind of mesh that a scene names, or else its method's default.
pub fn kind_of(scene: &Scene) -> MeshKind {
    mesh_requirements(scene).mesh_kind(scene)
}

/// Meshes a scene for its method.
pub fn build_domain(scene: &Scene, resources: &Resources) -> Result<Domain> {
    build_thickened_domain(scene, resources, 0.0)
}

/// The same mesh, with its PML thicker by a length.
pub fn build_thickened_domain(
    scene: &Scene,
    resources: &Resources,
    pml_margin: f64,
) -> Result<Domain> {
    check_degree(scene)?;
    check_wires_and_plates(scene)?;
    let requirements = MeshRequirements { pml_margin, ..mesh_requirements(scene) };
    Domain::new(scene, resources, requirements)
        .map_err(|failure| with_method_fixes(scene, resources.max_cells, failure))
}

/// Shows the observer every iteration of DistMesh on the scene's domain.
pub fn replay_distmesh(scene: &Scene, max_cells: usize, observer: Observer) -> Result<()> {
    distmesh_frames(scene, max_cells, &mesh_requirements(scene), observer)
        .map_err(|failure| with_method_fixes(scene, max_cells, failure))
}

/// Whether two scenes start from the same mesh, which then need not be made again.
pub fn share_domain(a: &Scene, b: &Scene) -> bool {
    // The triangles on which an integral equation's near field is drawn follow the wavelength.
    let drawn_wavelength = |scene: &Scene| {
        let first = scene.sources.iter().find_map(Source::signal).map(|signal| signal.wavelength);
        first.filter(|_| capabilities_of(scene).moments && !scene.has_wires())
    };
    (&a.domain, &a.regions, &a.sheets) == (&b.domain, &b.regions, &b.sheets)
        && (&a.wires, a.ground, drawn_wavelength(a)) == (&b.wires, b.ground, drawn_wavelength(b))
        && (&a.mesh, &a.walls) == (&b.mesh, &b.walls)
        && mesh_requirements(a) == mesh_requirements(b)
        && (!a.is_1d()
            || source_places(a, &mesh_requirements(a)) == source_places(b, &mesh_requirements(b)))
}

/// Adds the fixes that depend on the method: a lower degree, or another method.
fn with_method_fixes(scene: &Scene, max_cells: usize, failure: MeshingError) -> LabError {
    match (failure, degree_of(scene)) {
        (MeshingError::TooManyCells { estimate, limit, error }, Some(degree))
            if limit < max_cells =>
        {
            let message = format!(
                "at degree {degree}, about {} cells would have too many unknowns; the limit is {limit} cells, or {max_cells} at degree 1",
                brief(rounded(estimate, 2)),
            );
            let fits = |&lower: &i64| {
                let method = of(&MethodSpec { degree: Some(lower), ..scene.method.clone() });
                estimate * method.polynomials().map_or(1.0, |polynomials| polynomials.dof_ratio)
                    < max_cells as f64
            };
            let lower = (1..degree as i64).rfind(fits);
            LabError { message, ..*error }.suggest_all(lower.map(|lower| {
                Fix::new(format!("Use degree {lower}"), [edit!(method.degree = lower)])
            }))
        }
        (MeshingError::NeedsStaircase(error), _) => {
            error.suggest_all([support_of(scene).to_staircase])
        }
        // Finite elements take the bodies that go on for ever, which moments cannot.
        (MeshingError::Other(error), _)
            if capabilities_of(scene).moments && scene.dimension() == Some(Dimension::Two) =>
        {
            error.suggest_all([to_finite_elements(capabilities_of(scene).electrostatics)])
        }
        (failure, _) => failure.into(),
    }
}
