//! The endless lattices on which dispersion is worked out. Their h is 1.

use std::rc::Rc;

use curlscope_mesh::files::Elements;
use curlscope_model::domain::Resources;
use curlscope_physics::Polarisation;
use curlscope_scene::{BoundaryKind, MeshKind, MeshSpec, MethodSpec, Result, Scene, ShapeSpec};
use curlscope_solvers::{build_domain, kind_of};
use nalgebra::{Matrix2, Vector2};
use schemars::JsonSchema;
use serde::Serialize;

use crate::stability::Meshed;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Lattice {
    RightTriangles,
    Crisscross,
    Squares,
    Equilateral,
    Line,
}

impl Lattice {
    /// The lattice that is most like a scene's mesh.
    pub fn of(scene: &Scene) -> Self {
        match kind_of(scene) {
            _ if scene.is_1d() => Self::Line,
            MeshKind::Grid | MeshKind::Staircase => Self::Squares,
            MeshKind::Structured => Self::RightTriangles,
            MeshKind::Crisscross => Self::Crisscross,
            _ => Self::Equilateral,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::RightTriangles => "right triangles, two to a square",
            Self::Crisscross => "triangles, four to a square",
            Self::Squares => "squares",
            Self::Line => "a line of equal cells",
            Self::Equilateral => "equilateral triangles",
        }
    }

    /// The primitive lattice vectors, as columns.
    pub(super) fn steps(self) -> Matrix2<f64> {
        match self {
            Self::Equilateral => Matrix2::new(1.0, 0.5, 0.0, 0.75f64.sqrt()),
            _ => Matrix2::identity(),
        }
    }

    /// The reciprocal lattice vectors, as columns: the wavevectors that alias to zero.
    pub(super) fn aliases(self) -> Matrix2<f64> {
        let inverse = self.steps().try_inverse().expect("the steps are not parallel");
        std::f64::consts::TAU * inverse.transpose()
    }

    /// The edge of the first Brillouin zone in some direction. Past this wavenumber a wave aliases
    /// to a longer one.
    pub(super) fn zone(self, direction: Vector2<f64>) -> f64 {
        let reach = |[i, j]: [f64; 2]| {
            let alias = self.aliases() * Vector2::new(i, j);
            alias.norm_squared() / 2.0 / alias.dot(&direction).abs()
        };
        [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(reach).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// A patch of `units` unit cells each way, in a vacuum, with Neumann walls so that no DOF is
    /// constrained.
    pub(super) fn patch(
        self,
        scene: &Scene,
        polarisation: Polarisation,
        units: u32,
    ) -> Result<Meshed> {
        let kind = match self {
            Self::RightTriangles => MeshKind::Structured,
            Self::Crisscross => MeshKind::Crisscross,
            Self::Squares => MeshKind::Grid,
            Self::Equilateral => MeshKind::File,
            Self::Line if kind_of(scene).is_grid() => MeshKind::Grid,
            Self::Line => MeshKind::Structured,
        };
        let is_imported = kind == MeshKind::File;
        let shape = match self {
            Self::Line => ShapeSpec::Interval { min: 0.0, max: units.into(), name: None },
            _ => ShapeSpec::Rectangle { min: [0.0; 2], max: [units.into(); 2], name: None },
        };
        let scene = Scene {
            domain: (!is_imported).then_some(shape),
            mesh: MeshSpec { kind: Some(kind), h: Some(1.0), ..MeshSpec::default() },
            polarisation,
            walls: [("default".into(), BoundaryKind::Pmc.into())].into(),
            method: MethodSpec { courant: 0.5, dt: None, carrier: 0.0, ..scene.method.clone() },
            ..Scene::default()
        };
        let imported = is_imported.then(|| self.triangles(units).into());
        let domain =
            Rc::new(build_domain(&scene, &Resources { imported, ..Resources::default() })?);
        Ok(Meshed { scene, domain })
    }

    /// A mesh of the patch in which each unit cell is cut along its falling diagonal.
    fn triangles(self, units: u32) -> Elements {
        let row = units + 1;
        let node = |k: u32| self.steps() * Vector2::new(f64::from(k % row), f64::from(k / row));
        let firsts = (0..units * row).filter(|k| k % row < units);
        Elements {
            dimension: 2,
            corners: 3,
            nodes: (0..row * row).map(|k| node(k).push(0.0)).collect(),
            cells: firsts.flat_map(|k| [k, k + 1, k + row, k + 1, k + row + 1, k + row]).collect(),
            sets: Vec::new(),
            curves: Default::default(),
        }
    }
}
