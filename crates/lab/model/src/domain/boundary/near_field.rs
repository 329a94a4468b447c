//! The triangles on which the near field of a 2D integral equation is drawn. They carry no unknowns, and do
//! not change with the segments' length.

use curlscope_physics::BoundaryCondition;
use curlscope_scene::{BoundaryKind, Edit, MeshSpec, Scene, Source};

use crate::domain::error::MeshingError;
use crate::domain::meshed::Meshed;
use crate::domain::{BoundaryFacet, Resources, boundary_conditions, generate, sheets};
use crate::geometry::{Geometry, domain_shape};
use crate::requirements::{MeshRequirements, Polynomials};

/// The field is evaluated at each cell's quadrature points, and drawn as the polynomial through them.
pub const DRAWN_POLYNOMIALS: Polynomials = Polynomials {
    degree: 4,
    is_curved: true,
    is_continuous: false,
    dofs_per_edge: 4.0,
    step_divisor: 1.0,
    dofs_per_cell: 15.0,
    dof_ratio: 1.0,
};
/// A polynomial of that degree follows a wave to a fraction of a percent with this many cells a wavelength.
const CELLS_IN_WAVELENGTH: f64 = 2.5;
const MIN_CELLS_ACROSS: f64 = 12.0;
/// Each point costs a sum over every segment, so the cells are made larger until there are about this many.
const MAX_CELLS: usize = 4000;

pub(super) fn mesh(
    scene: &Scene,
    resources: &Resources,
    requirements: &MeshRequirements,
) -> Result<(Meshed, Vec<BoundaryFacet>), MeshingError> {
    let size =
        Geometry::of_shapes(scene)?.outline.map_or(1.0, |outline| outline.bounds().size().max());
    let wave = scene
        .sources
        .iter()
        .find_map(Source::signal)
        .filter(|_| requirements.formulation.has_waves());
    let h = wave
        .map_or(f64::INFINITY, |wave| wave.wavelength / CELLS_IN_WAVELENGTH)
        .min(size / MIN_CELLS_ACROSS);
    let triangles = MeshRequirements {
        formulation: requirements.formulation,
        polynomials: Some(DRAWN_POLYNOMIALS),
        ..MeshRequirements::PLAIN
    };
    // With no walls named, none is a PML, and the mesh ends at the frame.
    let generate = |h: f64, resources: &Resources| {
        let mesh = MeshSpec { h: Some(h), ..MeshSpec::default() };
        generate::generate(
            &Scene { mesh, walls: Default::default(), ..scene.clone() },
            resources,
            &triangles,
        )
    };
    let mut meshed = match generate(h, &resources.limited_to(MAX_CELLS)) {
        Err(MeshingError::TooManyCells { estimate, limit, .. }) => {
            generate(h * (estimate / limit as f64).sqrt(), resources)
        }
        other => other,
    }?;
    meshed.notes.clear();
    meshed.has_chords = false;

    let first_sheet = sheets::cut(scene, &mut meshed)?;
    let opened =
        scene.edited(Edit::replace_walls(scene, &[BoundaryKind::Pml], BoundaryKind::Absorbing))?;
    let (mut walls, _) = boundary_conditions::resolve(&opened, &mut meshed, first_sheet)?;
    // Under a default of PML the bodies are PEC, and only the frame is open.
    let hull = domain_shape(scene)?.hull().to_2d("domain")?;
    for wall in walls.iter_mut().filter(|wall| wall.is_open()) {
        let corner = meshed.cells.node(meshed.cells.facet(wall.facet).nodes[0]);
        if hull.distance(corner.xy()) < -1e-7 * size {
            wall.kind = BoundaryCondition::Pec;
        }
    }
    Ok((meshed, walls))
}
