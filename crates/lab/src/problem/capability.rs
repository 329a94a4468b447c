//! What a method cannot do, and the nearest thing that it can.

use curlscope_scene::{Basis, MeshKind, MethodName, Result, Scene, SceneError, WallKind};
use serde_json::{Map, Value, json};

use crate::domain::{Domain, kind_of};

/// Sets every wall of the given kinds to another.
pub fn replace_walls(scene: &Scene, kinds: &[WallKind], new: &str) -> Value {
    let walls = scene.walls.iter().filter(|(_, wall)| kinds.contains(&wall.kind()));
    walls.map(|(key, _)| (format!("walls.{key}"), new.into())).collect::<Map<_, _>>().into()
}

/// The checks that need no mesh, and so come at once.
pub fn check_scene(scene: &Scene) -> Result<()> {
    let (name, kind) = (scene.method.name, kind_of(scene));
    let is_grid = matches!(kind, MeshKind::Grid | MeshKind::Staircase);
    if scene.method.needs_grid() && kind == MeshKind::File {
        let other = if name == MethodName::Modes {
            json!({ "method.basis": "edge" })
        } else {
            json!({ "method.name": "fvtd" })
        };
        return Err(SceneError::new(
            "method.name",
            "the mimetic method needs a grid, and an imported mesh is of triangles or tetrahedra",
        )
        .offer("Use a method for this mesh", other));
    }
    if scene.method.needs_grid() && !is_grid {
        return Err(SceneError::new(
            "mesh.kind",
            "the mimetic method needs a mesh of kind grid or staircase",
        )
        .offer("Use a grid", json!({ "mesh.kind": "grid" })));
    }
    if !scene.method.needs_grid() && is_grid {
        return Err(SceneError::new(
            "mesh.kind",
            "only the mimetic method runs on a grid; this one needs triangles or tetrahedra",
        )
        .offer("Use the method's own mesh", json!({ "mesh.kind": null })));
    }

    let open = [WallKind::Absorbing, WallKind::Pml];
    let has = |kinds: &[WallKind]| scene.walls.values().any(|wall| kinds.contains(&wall.kind()));
    match name {
        MethodName::Fetd if has(&[WallKind::Pml]) => {
            Err(SceneError::new("walls", "finite elements have no matched layer here")
                .offer("Use absorbing walls", replace_walls(scene, &[WallKind::Pml], "absorbing")))
        }
        MethodName::Poisson | MethodName::Modes if has(&open) => {
            let what = if name == MethodName::Modes {
                "resonances need a closed cavity"
            } else {
                "a static field has no wave to absorb"
            };
            Err(SceneError::new("walls", format!("{what}, and some walls are open"))
                .offer("Make them conductors", replace_walls(scene, &open, "pec")))
        }
        MethodName::Modes if scene.regions.iter().any(|region| region.sigma > 0.0) => {
            let lossless: Map<_, _> = (0..scene.regions.len())
                .map(|k| (format!("regions.{k}.sigma"), 0.into()))
                .collect();
            Err(SceneError::new("regions", "resonances are found only for lossless materials")
                .offer("Set sigma to 0", lossless.into()))
        }
        _ => Ok(()),
    }
}

pub fn check_domain(scene: &Scene, domain: &Domain) -> Result<()> {
    match scene.method.name {
        MethodName::Fetd | MethodName::Poisson if domain.is_solid() => {
            Err(SceneError::new("method.name", "finite elements run in two dimensions only")
                .offer("Use finite volumes", json!({ "method.name": "fvtd" })))
        }
        MethodName::Modes if domain.is_solid() && scene.method.basis != Basis::Mimetic => {
            Err(SceneError::new(
                "method.basis",
                "in three dimensions, resonances need the mimetic basis",
            )
            .offer(
                "Use the mimetic basis",
                json!({ "method.basis": "mimetic", "mesh.kind": "grid" }),
            ))
        }
        _ => Ok(()),
    }
}
