//! The kinds of mesh that can be generated, and how far their nodes may be displaced. The mesher
//! takes its defaults from here, and the page builds its mesh controls from [`mesh_catalogue`].

use curlscope_scene::{Adapt, Dimension, Distortion, MeshKind};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellFamily {
    /// Triangles and tetrahedra.
    Simplices,
    /// Quadrilaterals and hexahedra by default, and triangles too.
    GridOrTriangles,
    /// A uniform Cartesian grid, on which whatever does not follow its lines is a staircase.
    UniformGrid,
    /// Segments and panels on the boundaries alone, or on wires.
    Boundaries,
}

/// The kinds of mesh that give a family's cells in a dimension. The first is the default.
pub fn generated_kinds(family: CellFamily, dimension: Dimension) -> &'static [MeshKind] {
    use MeshKind::{Crisscross, Distmesh, Grid, Jittered, Staircase, Structured};
    match (family, dimension) {
        (CellFamily::UniformGrid, _) => &[Staircase],
        (CellFamily::Boundaries, _) => &[Structured],
        (_, Dimension::One) => &[Structured, Jittered],
        (CellFamily::GridOrTriangles, Dimension::Three) => &[Grid, Staircase],
        (CellFamily::GridOrTriangles, _) => {
            &[Grid, Staircase, Distmesh, Structured, Crisscross, Jittered]
        }
        (CellFamily::Simplices, Dimension::Three) => &[Structured, Jittered],
        (CellFamily::Simplices, _) => &[Distmesh, Structured, Crisscross, Jittered],
    }
}

/// The values of `mesh.amount` for one kind of distorted mesh.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct DistortionRange {
    pub kind: MeshKind,
    /// The `mesh.distortion` that this range is for. `None` if the kind does not read that setting.
    pub distortion: Option<Distortion>,
    pub dimension: Dimension,
    pub default: f64,
    /// The largest amount that the page offers. It leaves every cell valid on a mesh of eight or
    /// more cells a side. A scene may ask for more, and is refused if a cell then folds.
    pub max: f64,
}

const DISTORTION_RANGES: [DistortionRange; 7] = {
    use Dimension::{One, Three, Two};
    use Distortion::{Random, Sine};
    use MeshKind::{Grid, Jittered};
    const fn range(
        (kind, distortion, dimension): (MeshKind, Option<Distortion>, Dimension),
        default: f64,
        max: f64,
    ) -> DistortionRange {
        DistortionRange { kind, distortion, dimension, default, max }
    }
    [
        range((Jittered, None, One), 0.3, 0.45),
        range((Jittered, None, Two), 0.3, 0.45),
        range((Jittered, None, Three), 0.2, 0.2),
        range((Grid, Some(Sine), Two), 0.1, 0.12),
        range((Grid, Some(Sine), Three), 0.05, 0.1),
        range((Grid, Some(Random), Two), 0.2, 0.25),
        range((Grid, Some(Random), Three), 0.2, 0.2),
    ]
};

/// The `mesh.amount` of a scene that gives none. It is zero for a mesh that is not distorted.
pub fn default_amount(kind: MeshKind, distortion: Distortion, dimension: Dimension) -> f64 {
    let applies = |range: &&DistortionRange| {
        (range.kind, range.dimension) == (kind, dimension)
            && range.distortion.is_none_or(|shape| shape == distortion)
    };
    DISTORTION_RANGES.iter().find(applies).map_or(0.0, |range| range.default)
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct MeshCatalogue {
    pub distortions: &'static [DistortionRange],
    /// The unknowns at which adaptive refinement stops, if the scene sets no target.
    pub adaptive_unknowns: usize,
}

pub fn mesh_catalogue() -> MeshCatalogue {
    MeshCatalogue { distortions: &DISTORTION_RANGES, adaptive_unknowns: Adapt::DEFAULT_UNKNOWNS }
}
