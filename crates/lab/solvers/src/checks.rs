//! Checks that a method supports a scene, with the nearest thing that it does support as a fix.

use crate::registry::equation;
use curlscope_model::domain::Domain;
use curlscope_model::mesh_kinds::generated_kinds;
use curlscope_model::requirements::Equation;
use curlscope_physics::Polarisation;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Dimension, Edit, LabError, MeshKind, Result, Scene, edit,
    is_same_name,
};

use crate::meshing::kind_of;
use crate::registry::{
    capabilities_of, check_degree, check_wires_and_plates, in_open_space, of, support_of,
    with_estimates,
};
use crate::support::{Family, Support, UnsupportedBoundaries, no_resonances_on_tetrahedra};

/// The error for a mesh that cannot be adapted, with the fix that turns adapting off.
pub fn without_adapting(reason: impl ToString) -> LabError {
    LabError::new("mesh.adapt", reason)
        .suggest("Leave the mesh as it is", [edit!(mesh.adapt = None)])
}

/// The checks that need no mesh, and so come at once.
pub fn check_scene(scene: &Scene) -> Result<()> {
    let support = support_of(scene);
    check_wires_and_plates(scene)?;
    if scene.is_1d() {
        check_line(&support, scene)?;
    }
    check_cells(&support.cells, scene)?;
    check_degree(scene)?;
    of(&scene.method).check()?;
    of(&scene.method).check_problem(scene)?;
    if scene.mesh.adapt.is_some() && !capabilities_of(scene).error_estimate {
        let reason = "only Poisson's equation and the scalar basis of resonances estimate their error, so only they can adapt the mesh";
        return Err(without_adapting(reason).suggest_all(with_estimates(scene)));
    }
    let has_any =
        |kinds: &[BoundaryKind]| scene.walls.values().any(|wall| kinds.contains(&wall.kind()));
    if scene.mesh.adapt.is_some() && has_any(&[BoundaryKind::Periodic]) {
        return Err(without_adapting("a mesh with periodic walls cannot be adapted"));
    }
    let refused = support.unsupported_boundaries.into_iter().find(|refused| has_any(refused.kinds));
    if let Some(UnsupportedBoundaries { kinds, reason, instead, label }) = refused {
        // Grounding a side would short it to a side that is held at a potential.
        let is_side = |key: &str| {
            ["default", "left", "right", "top", "bottom"].iter().any(|side| is_same_name(side, key))
        };
        let is_electrode = |(key, wall): (&String, &BoundarySpec)| {
            is_side(key) && matches!(wall, BoundarySpec::Potential { .. })
        };
        let would_short = capabilities_of(scene).electrostatics
            && instead == BoundaryKind::Pec
            && scene.walls.iter().any(is_electrode);
        let (label, instead) = if would_short {
            ("Make them insulating", BoundaryKind::Pmc)
        } else {
            (label, instead)
        };
        let is_open_and_static =
            capabilities_of(scene).electrostatics && kinds.contains(&BoundaryKind::Pml);
        return Err(LabError::new("walls", reason)
            .suggest(label, Edit::replace_walls(scene, kinds, instead))
            .suggest_all(is_open_and_static.then(in_open_space)));
    }
    if let Some(reason) = support.loss_unsupported
        && scene.regions.iter().any(|region| region.sigma > 0.0)
    {
        let lossless = (0..scene.regions.len()).map(|k| edit!(regions[k].sigma = 0.0));
        return Err(LabError::new("regions", reason).suggest("Set the conductivity to 0", lossless));
    }
    Ok(())
}

/// Refuses what has no meaning in one dimension.
fn check_line(support: &Support, scene: &Scene) -> Result<()> {
    let kinds = generated_kinds(support.cell_family(), Dimension::One);
    if let Some(error) = &support.error_in_1d {
        Err(error.clone())
    } else if scene.polarisation == Polarisation::Te && equation(scene) != Equation::Potential {
        let reason = "in one dimension the fields are Ez and Hy, which is TM. TE would be the same wave, turned about x";
        Err(LabError::new("polarisation", reason)
            .suggest("Use TM", [edit!(polarisation = Polarisation::Tm)]))
    } else if scene.mesh.adapt.is_some() {
        Err(without_adapting("only a mesh of triangles can be adapted"))
    } else if !kinds.contains(&kind_of(scene)) && matches!(support.cells, Family::Simplices) {
        Err(own_mesh("in one dimension, expected a mesh of kind structured or jittered"))
    } else {
        Ok(())
    }
}

fn own_mesh(reason: &str) -> LabError {
    LabError::new("mesh.kind", reason)
        .suggest("Use the method's own mesh", [edit!(mesh.kind = None)])
}

fn check_cells(family: &Family, scene: &Scene) -> Result<()> {
    let kind = kind_of(scene);
    let is_3d = scene.domain.as_ref().is_some_and(|shape| shape.dimension() == Dimension::Three);
    match family {
        Family::GridOrTriangles { .. } if is_3d && !kind.is_grid() && kind != MeshKind::File => {
            let reason =
                "in three dimensions the mimetic method needs a mesh of kind grid or staircase";
            Err(LabError::new("mesh.kind", reason)
                .suggest("Use a grid", [edit!(mesh.kind = MeshKind::Grid)]))
        }
        Family::Simplices if kind.is_grid() => Err(own_mesh(
            "only FDTD and the mimetic method run on a grid; this one needs triangles or tetrahedra",
        )),
        Family::UniformGrid if kind == MeshKind::File => Err(LabError::new(
            "method.name",
            "FDTD lays its own grid over shapes, and cannot use an imported mesh",
        )
        .suggest_all([crate::support::to_finite_volumes()])),
        Family::Boundaries { .. } if kind == MeshKind::File => Err(LabError::new(
            "method.name",
            "the method of moments meshes the boundaries of shapes, and cannot use an imported mesh",
        )
        .suggest_all([crate::support::to_finite_elements(equation(scene) == Equation::Potential)])),
        Family::UniformGrid if !kind.is_grid() => {
            Err(own_mesh("FDTD runs on a uniform grid, and on no other mesh"))
        }
        _ => Ok(()),
    }
}

/// Checks that the method runs in the domain's dimension. An imported mesh's is known only once it is read.
pub fn check_domain(scene: &Scene, domain: &Domain) -> Result<()> {
    let Support { cells, dimensions, dimension_error, .. } = support_of(scene);
    if let Family::GridOrTriangles { on_tetrahedra } = cells
        && domain.is_3d()
        && scene.mesh.is_file()
    {
        return Err(on_tetrahedra);
    }
    if dimensions.contains(&domain.dimension()) {
        return Ok(());
    }
    if scene.mesh.is_file() && capabilities_of(scene).eigenmodes {
        return Err(no_resonances_on_tetrahedra());
    }
    let message = format!("this method does not run in {}D", domain.dimension().axes());
    Err(dimension_error.unwrap_or_else(|| LabError::new("method.name", message)))
}
