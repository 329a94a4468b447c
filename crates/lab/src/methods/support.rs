//! What a method cannot do, and the nearest thing that it can.

use curlscope_scene::{Edit, Fix, MeshKind, MethodName, Result, Scene, SceneError, WallKind, edit};

use super::degrees::{self, Degrees};
use crate::domain::{Domain, kind_of};

pub struct Support {
    pub cells: Family,
    /// The change that takes a scene to a staircase, which can mesh any solid.
    pub to_staircase: Fix,
    /// Its refusal of three dimensions, if it has one.
    pub no_solids: Option<SceneError>,
    pub no_walls: Vec<RefusedWalls>,
    /// Why it takes no conducting materials, if it takes none.
    pub no_loss: Option<&'static str>,
    /// `None` if it has no use for a degree.
    pub degrees: Option<Degrees>,
    /// Whether it estimates its own error, and so can adapt its mesh.
    pub estimates: bool,
}

pub enum Family {
    /// Triangles and tetrahedra.
    Simplices,
    /// Quadrilaterals and hexahedra. Other meshes need other settings.
    Grid { to_distmesh: Fix, to_imported: Edit },
}

pub struct RefusedWalls {
    pub kinds: &'static [WallKind],
    pub reason: String,
    /// The wall to use in their place, and the words of that offer.
    pub instead: WallKind,
    pub label: &'static str,
}

impl Support {
    /// Every problem, on triangles and tetrahedra.
    pub fn simplices() -> Self {
        Self {
            cells: Family::Simplices,
            to_staircase: Fix::new(
                "Use the mimetic method on a staircase",
                [edit!(mesh.kind = MeshKind::Staircase), edit!(method.name = MethodName::Mimetic)],
            ),
            no_solids: None,
            no_walls: Vec::new(),
            no_loss: None,
            degrees: None,
            estimates: false,
        }
    }

    /// Every problem, on triangles.
    pub fn plane_elements() -> Self {
        let refusal = SceneError::new("method.name", "finite elements run in two dimensions only")
            .offer("Use finite volumes", [edit!(method.name = MethodName::Fvtd)]);
        Self { no_solids: Some(refusal), ..Self::simplices() }
    }

    pub fn of(scene: &Scene) -> Self {
        super::of(&scene.method).support()
    }

    pub fn needs_grid(&self) -> bool {
        matches!(self.cells, Family::Grid { .. })
    }
}

impl RefusedWalls {
    /// Walls that let a wave out.
    pub fn open(why: &str) -> Self {
        Self {
            kinds: &[WallKind::Absorbing, WallKind::Pml],
            reason: format!("{why}, and some walls are open"),
            instead: WallKind::Pec,
            label: "Make them conductors",
        }
    }
}

/// A refusal to adapt the mesh.
pub fn without_adapting(reason: impl ToString) -> SceneError {
    SceneError::new("mesh.adapt", reason)
        .offer("Leave the mesh as it is", [edit!(mesh.adapt = None)])
}

/// The checks that need no mesh, and so come at once.
pub fn check_scene(scene: &Scene) -> Result<()> {
    let support = Support::of(scene);
    check_cells(support.cells, kind_of(scene))?;
    degrees::check(scene)?;
    super::of(&scene.method).check()?;
    if scene.mesh.adapt.is_some() && !support.estimates {
        let reason = "only Poisson's equation and the scalar basis of resonances estimate their error, so only they can adapt the mesh";
        return Err(without_adapting(reason).offer_all(super::with_estimates(scene)));
    }
    let has_any =
        |kinds: &[WallKind]| scene.walls.values().any(|wall| kinds.contains(&wall.kind()));
    if scene.mesh.adapt.is_some() && has_any(&[WallKind::Periodic]) {
        return Err(without_adapting("a mesh with periodic walls cannot be adapted"));
    }
    let refused = support.no_walls.into_iter().find(|refused| has_any(refused.kinds));
    if let Some(RefusedWalls { kinds, reason, instead, label }) = refused {
        return Err(SceneError::new("walls", reason)
            .offer(label, Edit::replace_walls(scene, kinds, instead)));
    }
    if let Some(reason) = support.no_loss
        && scene.regions.iter().any(|region| region.sigma > 0.0)
    {
        let lossless = (0..scene.regions.len()).map(|k| edit!(regions[k].sigma = 0.0));
        return Err(SceneError::new("regions", reason).offer("Set sigma to 0", lossless));
    }
    Ok(())
}

fn check_cells(family: Family, kind: MeshKind) -> Result<()> {
    let is_grid = matches!(kind, MeshKind::Grid | MeshKind::Staircase);
    match family {
        Family::Grid { to_imported, .. } if kind == MeshKind::File => {
            let reason = "the mimetic method needs a grid, and an imported mesh is of triangles or tetrahedra";
            Err(SceneError::new("method.name", reason)
                .offer("Use a method for this mesh", [to_imported]))
        }
        Family::Grid { .. } if !is_grid => {
            let reason = "the mimetic method needs a mesh of kind grid or staircase";
            Err(SceneError::new("mesh.kind", reason)
                .offer("Use a grid", [edit!(mesh.kind = MeshKind::Grid)]))
        }
        Family::Simplices if is_grid => {
            let reason =
                "only the mimetic method runs on a grid; this one needs triangles or tetrahedra";
            Err(SceneError::new("mesh.kind", reason)
                .offer("Use the method's own mesh", [edit!(mesh.kind = None)]))
        }
        _ => Ok(()),
    }
}

pub fn check_domain(scene: &Scene, domain: &Domain) -> Result<()> {
    match Support::of(scene).no_solids {
        Some(refusal) if domain.is_solid() => Err(refusal),
        _ => Ok(()),
    }
}
