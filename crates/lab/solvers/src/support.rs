//! What a method cannot do, and the nearest thing that it can.

use curlscope_scene::{Dimension, Edit, Fix, MeshKind, MethodName, SceneError, WallKind, edit};

use crate::degrees::Degrees;

pub struct Support {
    pub cells: Family,
    /// The change that takes a scene to a staircase, which can mesh any solid.
    pub to_staircase: Fix,
    pub dimensions: &'static [Dimension],
    /// The error for a problem in any other dimension, if the method has a fix to suggest.
    pub dimension_error: Option<SceneError>,
    pub no_walls: Vec<RefusedWalls>,
    /// Why it takes no conducting materials, if it takes none.
    pub no_loss: Option<&'static str>,
    /// `None` if it has no use for a degree.
    pub degrees: Option<Degrees>,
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
            dimensions: &[Dimension::Two, Dimension::Three],
            dimension_error: None,
            no_walls: Vec::new(),
            no_loss: None,
            degrees: None,
        }
    }

    /// Every problem, on triangles.
    pub fn plane_elements() -> Self {
        let refusal = SceneError::new("method.name", "finite elements run in two dimensions only")
            .offer("Use finite volumes", [edit!(method.name = MethodName::Fvtd)]);
        Self::simplices().only_in_2d(refusal)
    }

    /// The same support in 2D alone, with the error to give in 3D.
    pub fn only_in_2d(self, error: SceneError) -> Self {
        Self { dimensions: &[Dimension::Two], dimension_error: Some(error), ..self }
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
