//! Shapes as a scene writes them.

use curlscope_mesh::{Form, Shape};
use nalgebra::{Vector2, Vector3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::dimension::Dimension;
use crate::error::{Result, refuse};
use crate::wording::brief;

pub const MAX_SIDES: usize = 10_000;

/// A point's coordinates: x in 1D, x and y in 2D, and z too in 3D.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Point(#[schemars(length(min = 1, max = 3))] pub Vec<f64>);

impl Default for Point {
    fn default() -> Self {
        Self(vec![0.0; 2])
    }
}

impl Point {
    pub fn position(&self) -> Vector3<f64> {
        Vector3::from([0, 1, 2].map(|axis| self.0.get(axis).copied().unwrap_or(0.0)))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "shape", rename_all = "lowercase", deny_unknown_fields)]
pub enum ShapeSpec {
    /// A stretch of the x axis, in one dimension.
    Interval {
        min: f64,
        max: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Rectangle {
        min: [f64; 2],
        max: [f64; 2],
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Disc {
        #[serde(default)]
        centre: [f64; 2],
        #[schemars(extend("exclusiveMinimum" = 0))]
        radius: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Ellipse {
        #[serde(default)]
        centre: [f64; 2],
        #[schemars(extend("items" = { "type": "number", "exclusiveMinimum": 0 }))]
        radii: [f64; 2],
        /// The angle from the x axis to the first radius, in degrees.
        #[serde(default)]
        angle: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Polygon {
        #[schemars(length(min = 3, max = 10_000))]
        points: Vec<[f64; 2]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Union(Combination),
    /// The first shape, less all the others.
    Difference(Combination),
    Intersection(Combination),
    Box {
        min: [f64; 3],
        max: [f64; 3],
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    Ball {
        #[serde(default)]
        centre: [f64; 3],
        #[schemars(extend("exclusiveMinimum" = 0))]
        radius: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    /// A cylinder that rises along z from `centre`, the middle of its base.
    Cylinder {
        #[serde(default)]
        centre: Point,
        #[schemars(extend("exclusiveMinimum" = 0))]
        radius: f64,
        #[schemars(extend("exclusiveMinimum" = 0))]
        height: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Combination {
    #[schemars(length(min = 1, max = 1000))]
    pub of: Vec<ShapeSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

/// A wall of no thickness: in 2D a line of segments, and in 3D a flat plate that its points outline. It is
/// PEC unless `walls` names it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sheet {
    #[schemars(length(min = 2, max = 10_000))]
    pub points: Vec<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

impl Sheet {
    /// The points of a sheet in 2D.
    pub fn line(&self) -> Vec<Vector2<f64>> {
        self.points.iter().map(|point| point.position().xy()).collect()
    }
}

impl From<Vector2<f64>> for Point {
    fn from(p: Vector2<f64>) -> Self {
        Self(vec![p.x, p.y])
    }
}

impl ShapeSpec {
    pub fn name(&self) -> Option<&String> {
        match self {
            Self::Interval { name, .. }
            | Self::Rectangle { name, .. }
            | Self::Disc { name, .. }
            | Self::Ellipse { name, .. }
            | Self::Polygon { name, .. }
            | Self::Box { name, .. }
            | Self::Ball { name, .. }
            | Self::Cylinder { name, .. } => name.as_ref(),
            Self::Union(all) | Self::Difference(all) | Self::Intersection(all) => all.name.as_ref(),
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Union(all) | Self::Difference(all) | Self::Intersection(all) => &all.of,
            _ => &[],
        }
    }

    /// This shape and every one within it.
    pub fn family(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().iter().flat_map(Self::family)).collect()
    }

    /// The shape with its holes filled in.
    pub fn hull(&self) -> &Self {
        if let Self::Difference(all) = self { all.of[0].hull() } else { self }
    }

    pub fn dimension(&self) -> Dimension {
        let is_3d = |shape: &&Self| {
            matches!(shape, Self::Box { .. } | Self::Ball { .. } | Self::Cylinder { .. })
        };
        let family = self.family();
        if family.iter().any(is_3d) {
            Dimension::Three
        } else if family.iter().any(|shape| matches!(shape, Self::Interval { .. })) {
            Dimension::One
        } else {
            Dimension::Two
        }
    }

    /// Checks a 2D shape, and converts it for the mesher.
    pub fn to_2d(&self, key: &str) -> Result<Shape> {
        let sides =
            |shape: &&Self| if let Self::Polygon { points, .. } = shape { points.len() } else { 4 };
        if self.family().iter().map(sides).sum::<usize>() > MAX_SIDES {
            return refuse(
                key,
                format!("the shapes have more than the limit of {MAX_SIDES} sides"),
            );
        }
        let parts = || -> Result<Vec<Shape>> {
            self.parts()
                .iter()
                .enumerate()
                .map(|(k, part)| part.to_2d(&format!("{key}.of.{k}")))
                .collect()
        };
        let form = match self {
            Self::Rectangle { min, max, .. } => {
                check_corners(key, min, max)?;
                Shape::rectangle((*min).into(), (*max).into()).form
            }
            Self::Disc { centre, radius, .. } => {
                Form::Disc { centre: (*centre).into(), radius: *radius }
            }
            Self::Polygon { points, .. } => {
                let form = Shape::polygon(points.iter().map(|&p| p.into()).collect()).form;
                if let Form::Polygon(points) = &form
                    && let Some(at) = Shape::self_crossing(points)
                {
                    let message =
                        format!("the polygon crosses itself at ({}, {})", brief(at.x), brief(at.y));
                    return refuse(format!("{key}.points"), message);
                }
                form
            }
            Self::Ellipse { centre, radii, angle, .. } => {
                Shape::ellipse((*centre).into(), (*radii).into(), angle.to_radians()).form
            }
            Self::Interval { .. } => {
                return refuse(key, "expected a 2D shape here, not an interval");
            }
            Self::Union(_) => Form::Union(parts()?),
            Self::Difference(_) => Form::Difference(parts()?),
            Self::Intersection(_) => Form::Intersection(parts()?),
            Self::Box { .. } | Self::Ball { .. } | Self::Cylinder { .. } => {
                return refuse(key, "expected a 2D shape here, not a box, ball or cylinder");
            }
        };
        Ok(Shape { form, name: self.name().cloned() })
    }
}

pub fn check_corners(key: &str, min: &[f64], max: &[f64]) -> Result<()> {
    if min.iter().zip(max).all(|(low, high)| low < high) {
        return Ok(());
    }
    refuse(
        format!("{key}.max"),
        format!("expected each coordinate to exceed that of min, {min:?}; the shape is empty"),
    )
}
