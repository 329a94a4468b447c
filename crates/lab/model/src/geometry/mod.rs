//! A scene's shapes, regions and boundaries, with no mesh.

mod boundaries;
mod csg;
mod regions;

use curlscope_mesh::Outline;
use curlscope_scene::{Dimension, LabError, Result, Scene, ShapeSpec, refuse};
use nalgebra::Vector3;

pub use self::boundaries::{boundary_condition, hole_condition, sheet_condition};
pub(crate) use self::boundaries::{is_default_for_sides, wall_entry};
pub use self::csg::{BoundaryElement, CsgShape, Primitive, low_discrepancy_point};
use self::regions::region_csg_shapes;
pub use self::regions::{region_name, shape_of};
pub(crate) use self::regions::{region_shapes, unknown_region};
use crate::medium::Media;

/// A domain is refused if its size is under this share of its distance from the origin. Its coordinates would
/// then keep only 7 of their 16 digits, and meshing compares points to about 1e-7 of the size.
const MIN_RELATIVE_SIZE: f64 = 1e-9;

pub struct Geometry {
    pub dimension: Dimension,
    /// The domain's shape. `None` for an imported mesh.
    pub shape: Option<CsgShape>,
    /// Each region's shape. `None` for a region that is a group of an imported mesh.
    pub regions: Vec<Option<CsgShape>>,
    pub media: Media,
    /// The curves that bound a 2D `shape`, without any PML or sheets.
    pub outline: Option<Outline>,
}

impl Geometry {
    /// The geometry of a scene whose domain is given by shapes.
    pub fn of_shapes(scene: &Scene) -> Result<Self> {
        let spec = domain_shape(scene)?;
        let dimension = spec.dimension();
        let outline = (dimension == Dimension::Two).then(|| outline_of(spec)).transpose()?;
        let shape = Some(CsgShape::new(spec, "domain", dimension)?);
        match *spec {
            ShapeSpec::Interval { min, max, .. } => {
                check_precision(max - min, min.midpoint(max).abs())?
            }
            _ if dimension == Dimension::One => {
                return refuse(
                    "domain",
                    "in one dimension the domain is one interval. A conductor in it would part it into separate problems",
                );
            }
            _ => {}
        }
        Ok(Self { shape, outline, ..Self::of_imported_mesh(scene, dimension)? })
    }

    /// The topmost region that holds a point, among those that are shapes.
    pub fn region_at(&self, p: Vector3<f64>) -> Option<usize> {
        self.regions.iter().rposition(|shape| shape.as_ref().is_some_and(|shape| shape.contains(p)))
    }

    /// The places from one to another along an axis at which the medium changes, on the line through a point.
    pub fn interfaces_along(
        &self,
        axis: usize,
        through: Vector3<f64>,
        [from, to]: [f64; 2],
    ) -> Vec<f64> {
        let rounding = MIN_RELATIVE_SIZE * (to - from);
        let medium = |x: f64| {
            let mut p = through;
            p[axis] = x;
            self.media.of_region(self.region_at(p))
        };
        let mut places: Vec<_> =
            self.regions.iter().flatten().flat_map(|shape| shape.faces(axis).0).collect();
        places.retain(|&x| {
            x > from + rounding && x < to - rounding && medium(x - rounding) != medium(x + rounding)
        });
        places.sort_by(f64::total_cmp);
        places.dedup_by(|b, a| *b - *a < rounding);
        places
    }

    /// The geometry of a scene whose domain is whatever its mesh file covers.
    pub fn of_imported_mesh(scene: &Scene, dimension: Dimension) -> Result<Self> {
        let regions = region_csg_shapes(scene, dimension)?;
        Ok(Self {
            dimension,
            shape: None,
            regions,
            media: Media::new(&scene.regions),
            outline: None,
        })
    }
}

/// The scene's `domain`, which only an imported mesh can do without.
pub(crate) fn domain_shape(scene: &Scene) -> Result<&ShapeSpec> {
    let message = "this key is missing; a scene needs a domain, or a mesh of kind \"file\"";
    scene.domain.as_ref().ok_or_else(|| LabError::new("domain", message))
}

fn outline_of(spec: &ShapeSpec) -> Result<Outline> {
    let outline = Outline::new(&spec.to_2d("domain")?, &[])
        .map_err(|error| LabError::new("domain", error))?;
    let bounds = outline.bounds();
    check_precision(bounds.size().max(), bounds.centre().abs().max())?;
    Ok(outline)
}

fn check_precision(size: f64, distance: f64) -> Result<()> {
    if size < MIN_RELATIVE_SIZE * distance {
        return refuse(
            "domain",
            "it is under 1e-9 of its distance from the origin, which is past the limit of precision",
        );
    }
    Ok(())
}
