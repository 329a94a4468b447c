//! A scene on a mesh that is small enough to analyse.

use std::rc::Rc;

use curlscope_model::mesh_kinds::{CellFamily, generated_kinds};
use curlscope_scene::{
    BoundaryKind, Dimension, Edit, MeshSpec, Result, Scene, ShapeSpec, Walls, edit,
};
use curlscope_simulation::set_up;
use curlscope_solvers::{build_domain, kind_of};

use super::Meshed;

impl Meshed {
    /// The scene on at most `most` cells: of its own domain if that can be so coarse, and otherwise
    /// of a plain box.
    pub fn coarsened(&self, most: usize) -> Result<Self> {
        let resources = &self.domain.resources;
        let without_pml = self.scene.edited(Edit::replace_walls(
            &self.scene,
            &[BoundaryKind::Pml],
            BoundaryKind::Absorbing,
        ))?;
        let mut scene = Scene {
            sources: Vec::new(),
            probes: Vec::new(),
            mode: None,
            initial: None,
            exact: None,
            ..without_pml
        };
        let mut domain = match self.domain.pml {
            Some(_) => Rc::new(build_domain(&scene, resources)?),
            None => self.domain.clone(),
        };

        for attempt in 0..8 {
            if domain.cells.count() <= most {
                break;
            }
            let excess = (domain.cells.count() as f64 / most as f64)
                .powf(1.0 / domain.cells.dimension().axes() as f64);
            scene.mesh.h = Some(domain.h * excess * 1.05);
            // A method may refuse a coarse mesh, although it takes the scene's own.
            let coarser = build_domain(&scene, resources)
                .ok()
                .filter(|_| attempt != 3 && !scene.mesh.is_file())
                .map(Rc::new)
                .filter(|coarser| {
                    coarser.cells.count() > most || set_up(&scene, coarser.clone()).is_ok()
                });
            domain = match coarser {
                Some(coarser) => coarser,
                None => {
                    scene = in_plain_box(&scene, domain.dimension())?;
                    Rc::new(build_domain(&scene, resources)?)
                }
            };
        }
        Ok(Self { scene, domain })
    }
}

/// The same method and kind of mesh, in an empty unit interval, square or cube.
fn in_plain_box(scene: &Scene, dimension: Dimension) -> Result<Scene> {
    let is_3d = dimension == Dimension::Three;
    let domain = match dimension {
        Dimension::One => ShapeSpec::Interval { min: 0.0, max: 1.0, name: None },
        Dimension::Two => ShapeSpec::Rectangle { min: [0.0; 2], max: [1.0; 2], name: None },
        Dimension::Three => ShapeSpec::Box { min: [0.0; 3], max: [1.0; 3], name: None },
    };
    let like_imported = generated_kinds(CellFamily::Simplices, dimension)[0];
    let mesh = MeshSpec {
        kind: Some(if scene.mesh.is_file() { like_imported } else { kind_of(scene) }),
        h: Some(if is_3d { 0.125 } else { 0.04 }),
        distortion: scene.mesh.distortion,
        amount: scene.mesh.amount,
        ..MeshSpec::default()
    };
    scene.edited([
        edit!(domain = domain),
        edit!(mesh = mesh),
        edit!(regions = Vec::new()),
        edit!(sheets = Vec::new()),
        edit!(walls = Walls::new()),
        edit!(end_time = None),
    ])
}
