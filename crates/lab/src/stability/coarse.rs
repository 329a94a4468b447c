//! A scene on a mesh that is small enough to analyse.

use std::rc::Rc;

use curlscope_scene::{MeshKind, Result, Scene, WallKind};
use serde_json::json;

use super::Meshed;
use crate::domain::{Domain, kind_of};
use crate::methods::support::replace_walls;

impl Meshed {
    /// On at most so many cells: of its own domain if that allows, else of a plain box.
    pub fn coarsened(&self, most: usize) -> Result<Self> {
        let resources = &self.domain.resources;
        let without_layer =
            self.scene.with(&replace_walls(&self.scene, &[WallKind::Pml], "absorbing"))?;
        let mut scene = Scene {
            sources: Vec::new(),
            probes: Vec::new(),
            mode: None,
            initial: None,
            exact: None,
            ..without_layer
        };
        let mut domain = match self.domain.layer {
            Some(_) => Rc::new(Domain::new(&scene, resources)?),
            None => self.domain.clone(),
        };

        for attempt in 0..8 {
            if domain.cells.count() <= most {
                break;
            }
            let excess = (domain.cells.count() as f64 / most as f64)
                .powf(1.0 / domain.cells.dimension() as f64);
            scene.mesh.h = Some(domain.h * excess * 1.05);
            let coarser = Domain::new(&scene, resources)
                .ok()
                .filter(|_| attempt != 3 && !scene.mesh.is_file());
            domain = Rc::new(match coarser {
                Some(coarser) => coarser,
                None => {
                    scene = in_plain_box(&scene, domain.is_solid())?;
                    Domain::new(&scene, resources)?
                }
            });
        }
        Ok(Self { scene, domain })
    }
}

/// The same method and kind of mesh, in an empty unit square or cube.
fn in_plain_box(scene: &Scene, is_solid: bool) -> Result<Scene> {
    let domain = if is_solid {
        json!({ "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1] })
    } else {
        json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] })
    };
    let mesh = json!({
        "kind": Some(kind_of(scene)).filter(|&kind| kind != MeshKind::File),
        "h": if is_solid { 0.125 } else { 0.04 },
        "distortion": scene.mesh.distortion,
        "amount": scene.mesh.amount,
    });
    scene.with(&json!({
        "domain": domain, "mesh": mesh, "regions": [], "sheets": [], "walls": {}, "end_time": null,
    }))
}
