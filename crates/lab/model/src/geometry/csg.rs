//! Constructive solid geometry (CSG): a scene's shape as a set of points, in 1D, 2D or 3D.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::{Body, Shape};
use curlscope_scene::{Dimension, Result, ShapeSpec, check_corners, refuse};
use nalgebra::{Vector2, Vector3};

pub struct CsgShape {
    /// The shape's dotted path in the scene.
    pub key: String,
    pub name: Option<String>,
    form: Form,
}

enum Form {
    Interval([f64; 2]),
    Primitive2d(Shape),
    Primitive3d(Body),
    Union(Vec<CsgShape>),
    Difference(Vec<CsgShape>),
    Intersection(Vec<CsgShape>),
}

/// A shape that is not a combination of others.
pub struct Primitive<'a> {
    pub csg: &'a CsgShape,
    /// The primitive's own name, then those of the combinations around it.
    pub names: Vec<String>,
    /// Whether the primitive is subtracted from the whole.
    pub is_hole: bool,
}

/// A small piece of a primitive's boundary.
pub struct BoundaryElement {
    pub at: Vector3<f64>,
    pub outwards: Vector3<f64>,
    /// The element's length or area.
    pub measure: f64,
}

/// Point `k` of a sequence that fills the unit square or cube evenly, and never repeats.
pub fn low_discrepancy_point(k: usize) -> Vector3<f64> {
    const STEPS: Vector3<f64> =
        Vector3::new(0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970);
    STEPS.map(|step| (0.5 + step * k as f64).fract())
}

impl CsgShape {
    pub fn new(spec: &ShapeSpec, key: &str, dimension: Dimension) -> Result<Self> {
        let parts = || -> Result<Vec<Self>> {
            let part = |(k, part)| Self::new(part, &format!("{key}.of.{k}"), dimension);
            spec.parts().iter().enumerate().map(part).collect()
        };
        let form = match spec {
            ShapeSpec::Union(_) => Form::Union(parts()?),
            ShapeSpec::Difference(_) => Form::Difference(parts()?),
            ShapeSpec::Intersection(_) => Form::Intersection(parts()?),
            &ShapeSpec::Interval { min, max, .. } if dimension == Dimension::One => {
                if min >= max {
                    return refuse(
                        format!("{key}.max"),
                        format!("expected more than min, {min}; the interval is empty"),
                    );
                }
                Form::Interval([min, max])
            }
            _ if dimension == Dimension::One => {
                return refuse(key, "expected an interval, as the scene is in 1D");
            }
            _ if dimension == Dimension::Two => Form::Primitive2d(spec.to_2d(key)?),
            ShapeSpec::Box { min, max, .. } => {
                check_corners(key, min, max)?;
                Form::Primitive3d(Body::Box { min: (*min).into(), max: (*max).into() })
            }
            &ShapeSpec::Ball { centre, radius, .. } => {
                Form::Primitive3d(Body::Ball { centre: centre.into(), radius })
            }
            &ShapeSpec::Cylinder { ref centre, radius, height, .. } => {
                Form::Primitive3d(Body::Cylinder { base: centre.position(), radius, height })
            }
            _ => return refuse(key, "expected a box, ball or cylinder, as the scene is in 3D"),
        };
        Ok(Self { key: key.into(), name: spec.name().cloned(), form })
    }

    pub fn contains(&self, p: Vector3<f64>) -> bool {
        self.contains_given(p, &|_| None)
    }

    /// Whether the shape holds a point, where `given` may override the answer for any primitive.
    pub fn contains_given(&self, p: Vector3<f64>, given: &dyn Fn(&Self) -> Option<bool>) -> bool {
        let holds = |part: &Self| part.contains_given(p, given);
        match &self.form {
            &Form::Interval([min, max]) => given(self).unwrap_or((min..=max).contains(&p.x)),
            Form::Primitive2d(shape) => given(self).unwrap_or_else(|| shape.contains(p.xy())),
            Form::Primitive3d(body) => given(self).unwrap_or_else(|| body.contains(p)),
            Form::Union(parts) => parts.iter().any(holds),
            Form::Difference(parts) => holds(&parts[0]) && !parts[1..].iter().any(holds),
            Form::Intersection(parts) => parts.iter().all(holds),
        }
    }

    /// The distance from a point to the nearest boundary of any primitive.
    pub fn clearance(&self, p: Vector3<f64>) -> f64 {
        match &self.form {
            Form::Interval([min, max]) => (p.x - min).abs().min((p.x - max).abs()),
            Form::Primitive2d(shape) => shape.distance(p.xy()).abs(),
            Form::Primitive3d(body) => body.distance(p).abs(),
            Form::Union(parts) | Form::Difference(parts) | Form::Intersection(parts) => {
                parts.iter().map(|part| part.clearance(p)).fold(f64::INFINITY, f64::min)
            }
        }
    }

    /// The coordinates along an axis of every flat side that faces it, ascending, and whether any primitive
    /// has a side that faces no axis.
    pub fn faces(&self, axis: usize) -> (Vec<f64>, bool) {
        let (mut places, mut is_oblique) = (Vec::new(), false);
        for Primitive { csg, .. } in self.primitives() {
            match &csg.form {
                Form::Primitive2d(Shape {
                    form: curlscope_mesh::Form::Polygon(points), ..
                }) => {
                    for (a, b) in points.iter().zip(points.iter().cycle().skip(1)) {
                        places.extend((axis < 2 && a[axis] == b[axis]).then(|| a[axis]));
                        is_oblique |= a.x != b.x && a.y != b.y;
                    }
                }
                form => {
                    places.extend(csg.bounds().map(|corner| corner[axis]));
                    is_oblique |=
                        !matches!(form, Form::Interval(_) | Form::Primitive3d(Body::Box { .. }));
                }
            }
        }
        places.sort_by(f64::total_cmp);
        places.dedup();
        (places, is_oblique)
    }

    /// The names of the primitive whose boundary is nearest to a point.
    pub fn names_near(&self, p: Vector3<f64>) -> Vec<String> {
        let nearest = self
            .primitives()
            .into_iter()
            .min_by(|a, b| a.csg.clearance(p).total_cmp(&b.csg.clearance(p)));
        nearest.map_or(Vec::new(), |primitive| primitive.names)
    }

    pub fn body(&self) -> Option<Body> {
        if let Form::Primitive3d(body) = self.form { Some(body) } else { None }
    }

    pub fn primitives(&self) -> Vec<Primitive<'_>> {
        let mut primitives = Vec::new();
        match &self.form {
            Form::Interval(_) | Form::Primitive2d(_) | Form::Primitive3d(_) => {
                primitives.push(Primitive { csg: self, names: Vec::new(), is_hole: false });
            }
            Form::Union(parts) | Form::Intersection(parts) => {
                primitives.extend(parts.iter().flat_map(Self::primitives));
            }
            Form::Difference(parts) => {
                primitives.extend(parts[0].primitives());
                let taken = parts[1..].iter().flat_map(Self::primitives);
                primitives.extend(
                    taken.map(|primitive| Primitive { is_hole: !primitive.is_hole, ..primitive }),
                );
            }
        }
        for primitive in &mut primitives {
            primitive.names.extend(self.name.clone());
        }
        primitives
    }

    /// A box around the shape; not always the smallest.
    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        match &self.form {
            Form::Primitive2d(shape) => {
                [shape.bounds().min, shape.bounds().max].map(|p| p.push(0.0))
            }
            Form::Interval(ends) => ends.map(|x| x * Vector3::x()),
            Form::Primitive3d(body) => body.bounds(),
            Form::Difference(parts) => parts[0].bounds(),
            Form::Union(parts) | Form::Intersection(parts) => {
                let around =
                    |[a, b]: [Vector3<f64>; 2], [c, d]: [Vector3<f64>; 2]| [a.inf(&c), b.sup(&d)];
                parts.iter().map(Self::bounds).reduce(around).unwrap_or_default()
            }
        }
    }

    /// The same as [`Self::boundary`], but a rectangle or a box is first trimmed to the given corners,
    /// so that one which runs far past the domain still has its patches inside it.
    pub fn boundary_within(
        &self,
        count: usize,
        [low, high]: [Vector3<f64>; 2],
    ) -> Vec<BoundaryElement> {
        let [min, max] = self.bounds();
        let from = min.sup(&low);
        let to = max.inf(&high);
        let trimmed = match &self.form {
            Form::Primitive3d(Body::Box { .. }) if (to - from).min() > 0.0 => {
                Form::Primitive3d(Body::Box { min: from, max: to })
            }
            Form::Primitive2d(shape)
                if shape.form == Shape::rectangle(min.xy(), max.xy()).form
                    && (to - from).xy().min() > 0.0 =>
            {
                Form::Primitive2d(Shape::rectangle(from.xy(), to.xy()))
            }
            _ => return self.boundary(count),
        };
        Self { key: String::new(), name: None, form: trimmed }.boundary(count)
    }

    /// About `count` elements that cover a primitive's boundary.
    pub fn boundary(&self, count: usize) -> Vec<BoundaryElement> {
        match &self.form {
            Form::Interval(ends) => {
                let end = |(&x, sign): (&f64, f64)| BoundaryElement {
                    at: x * Vector3::x(),
                    outwards: sign * Vector3::x(),
                    measure: 1.0,
                };
                ends.iter().zip([-1.0, 1.0]).map(end).collect()
            }
            Form::Primitive2d(shape) => {
                let element = |(at, across): (Vector2<f64>, Vector2<f64>)| BoundaryElement {
                    at: at.push(0.0),
                    outwards: across.normalize().push(0.0),
                    measure: across.norm(),
                };
                shape.rim(count).into_iter().map(element).collect()
            }
            Form::Primitive3d(body) => {
                let each = count.div_ceil(6);
                let element = |k: usize| {
                    surface_element(body, k / each, low_discrepancy_point(k), each as f64)
                };
                (0..6 * each).map(element).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// One element of a body's surface. The surface is in six parts, one for each face of its box, each
/// of `elements` elements.
fn surface_element(
    body: &Body,
    part: usize,
    spread: Vector3<f64>,
    elements: f64,
) -> BoundaryElement {
    let [min, max] = body.bounds();
    let axis = part / 2;
    let sign = if part.is_multiple_of(2) { -1.0 } else { 1.0 };
    let middle = (min + max) / 2.0;
    let size = max - min;
    let around = curlscope_mesh::direction(TAU * spread.x);
    let (offset, outwards, area) = match *body {
        Body::Box { .. } => {
            let mut offset = size.component_mul(&spread.add_scalar(-0.5));
            offset[axis] = sign * size[axis] / 2.0;
            (offset, Vector3::ith(axis, sign), size.product() / size[axis])
        }
        Body::Cylinder { radius, height, .. } if axis == 2 => {
            let offset = (around * radius * spread.y.sqrt()).push(sign * height / 2.0);
            (offset, sign * Vector3::z(), PI * radius * radius)
        }
        Body::Cylinder { radius, height, .. } => (
            (around * radius).push(height * (spread.y - 0.5)),
            around.push(0.0),
            TAU * radius * height / 4.0,
        ),
        Body::Ball { radius, .. } => {
            let z = 2.0 * spread.y - 1.0;
            let outwards = (around * (1.0 - z * z).sqrt()).push(z);
            (outwards * radius, outwards, 4.0 * PI * radius * radius / 6.0)
        }
    };
    BoundaryElement { at: middle + offset, outwards, measure: area / elements }
}
