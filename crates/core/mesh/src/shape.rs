//! 2D shapes, combined by constructive solid geometry (CSG).

use nalgebra::Vector2;

use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::ellipse::Ellipse;
use crate::polygon::Polygon;
use crate::tolerance::TOLERANCE;
use crate::turning::Turning;

#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    Polygon(Polygon),
    Disc {
        centre: Vector2<f64>,
        radius: f64,
    },
    Ellipse(Ellipse),
    Union(Vec<Shape>),
    /// The first shape, less all the others.
    Difference(Vec<Shape>),
    Intersection(Vec<Shape>),
}

/// A form, and the name by which a scene refers to its walls.
#[derive(Debug, Clone, PartialEq)]
pub struct Shape {
    pub form: Form,
    pub name: Option<String>,
}

impl From<Form> for Shape {
    fn from(form: Form) -> Self {
        Self { form, name: None }
    }
}

impl Shape {
    pub fn rectangle(min: Vector2<f64>, max: Vector2<f64>) -> Self {
        Form::Polygon(vec![min, Vector2::new(max.x, min.y), max, Vector2::new(min.x, max.y)].into())
            .into()
    }

    pub fn disc(centre: Vector2<f64>, radius: f64) -> Self {
        Form::Disc { centre, radius }.into()
    }

    /// An ellipse whose first radius is turned by `angle` from the x axis, or a disc if the radii
    /// are equal.
    pub fn ellipse(centre: Vector2<f64>, radii: Vector2<f64>, angle: f64) -> Self {
        if (radii.x - radii.y).abs() < TOLERANCE * radii.x {
            return Self::disc(centre, radii.x);
        }
        Form::Ellipse(Ellipse::new(centre, radii, angle)).into()
    }

    /// A polygon. A corner that repeats the one before it to within rounding is made to repeat it
    /// exactly, which leaves a side of no length. The sides then keep their numbers.
    pub fn polygon(mut points: Vec<Vector2<f64>>) -> Self {
        let rounding = TOLERANCE * Bounds::of(points.iter().copied()).size().max();
        for k in 1..points.len() {
            let is_repeat = |earlier: &Vector2<f64>| (earlier - points[k]).norm() < rounding;
            points[k] = [points[0], points[k - 1]].into_iter().find(is_repeat).unwrap_or(points[k]);
        }
        Form::Polygon(points.into()).into()
    }

    pub fn contains(&self, p: Vector2<f64>) -> bool {
        match &self.form {
            Form::Ellipse(ellipse) => ellipse.contains(p),
            Form::Polygon(polygon) => polygon.contains(p),
            Form::Disc { centre, radius } => (p - centre).norm_squared() < radius * radius,
            Form::Union(of) => of.iter().any(|s| s.contains(p)),
            Form::Difference(of) => of.iter().enumerate().all(|(i, s)| s.contains(p) == (i == 0)),
            Form::Intersection(of) => of.iter().all(|s| s.contains(p)),
        }
    }

    /// The signed distance, negative inside. For combined shapes its magnitude is a lower bound.
    pub fn distance(&self, p: Vector2<f64>) -> f64 {
        match &self.form {
            Form::Polygon(polygon) if polygon.contains(p) => -polygon.distance(p),
            Form::Polygon(polygon) => polygon.distance(p),
            Form::Disc { centre, radius } => (p - centre).norm() - radius,
            Form::Ellipse(ellipse) if ellipse.contains(p) => -ellipse.distance(p),
            Form::Ellipse(ellipse) => ellipse.distance(p),
            Form::Union(of) => of.iter().map(|s| s.distance(p)).fold(f64::INFINITY, f64::min),
            Form::Difference(of) => (of.iter().enumerate())
                .map(|(i, s)| if i == 0 { s.distance(p) } else { -s.distance(p) })
                .fold(f64::NEG_INFINITY, f64::max),
            Form::Intersection(of) => {
                of.iter().map(|s| s.distance(p)).fold(f64::NEG_INFINITY, f64::max)
            }
        }
    }

    /// A box around the shape; not always the smallest.
    pub fn bounds(&self) -> Bounds {
        match &self.form {
            Form::Polygon(points) => Bounds::of(points.iter().copied()),
            Form::Disc { centre, radius } => {
                Bounds { min: centre.add_scalar(-radius), max: centre.add_scalar(*radius) }
            }
            Form::Ellipse(ellipse) => Bounds {
                min: ellipse.centre - ellipse.reach(),
                max: ellipse.centre + ellipse.reach(),
            },
            Form::Union(of) => {
                let boxes = of.iter().map(Self::bounds).filter(|b| b.size().min() > 0.0);
                Bounds::of(boxes.flat_map(|b| [b.min, b.max]))
            }
            Form::Difference(of) => of.first().map_or(Bounds::of([]), Self::bounds),
            Form::Intersection(of) => (of.iter().map(Self::bounds))
                .reduce(|a, b| Bounds { min: a.min.sup(&b.min), max: a.max.inf(&b.max) })
                .unwrap_or(Bounds::of([])),
        }
    }

    /// The shape as seen from `origin`, in units of `scale`.
    pub(crate) fn rescaled(&self, origin: Vector2<f64>, scale: f64) -> Self {
        let each = |of: &[Shape]| of.iter().map(|s| s.rescaled(origin, scale)).collect();
        let form = match &self.form {
            Form::Polygon(points) => Form::Polygon(
                points.iter().map(|p| (p - origin) / scale).collect::<Vec<_>>().into(),
            ),
            Form::Disc { centre, radius } => {
                Form::Disc { centre: (centre - origin) / scale, radius: radius / scale }
            }
            &Form::Ellipse(Ellipse { centre, radii, axis }) => Form::Ellipse(Ellipse {
                centre: (centre - origin) / scale,
                radii: radii / scale,
                axis,
            }),
            Form::Union(of) => Form::Union(each(of)),
            Form::Difference(of) => Form::Difference(each(of)),
            Form::Intersection(of) => Form::Intersection(each(of)),
        };
        Self { form, name: self.name.clone() }
    }

    /// Every side and rim, with the names it answers to, most specific first.
    /// The sides of a polygon named `a` are also `a.1`, `a.2` and so on.
    pub(crate) fn curves(&self) -> Vec<(Curve, Vec<String>)> {
        let mut curves: Vec<_> = match &self.form {
            Form::Polygon(points) => (sides(points).zip(1..))
                .filter(|((a, b), _)| a != b)
                .map(|((a, b), k)| {
                    let names = self.name.iter().map(|name| format!("{name}.{k}"));
                    (Curve::Line(a, b), names.collect())
                })
                .collect(),
            Form::Disc { centre, radius } => vec![(Curve::circle(*centre, *radius), Vec::new())],
            &Form::Ellipse(ellipse) => {
                vec![(
                    Curve::Elliptic { ellipse, start: 0.0, sweep: std::f64::consts::TAU },
                    Vec::new(),
                )]
            }
            Form::Union(of) | Form::Difference(of) | Form::Intersection(of) => {
                of.iter().flat_map(Self::curves).collect()
            }
        };
        for (_, names) in &mut curves {
            names.extend(self.name.clone());
        }
        curves
    }

    /// About `count` points round a shape that is not a combination. Each comes with the outward
    /// normal, times the length that it stands for.
    pub fn rim(&self, count: usize) -> Vec<(Vector2<f64>, Vector2<f64>)> {
        let origin = self.bounds().centre();
        let curves: Vec<_> =
            self.rescaled(origin, 1.0).curves().into_iter().map(|(curve, _)| curve).collect();
        let perimeter: f64 = curves.iter().map(Curve::length).sum();
        let sense = curves.iter().map(Curve::swept_area).sum::<f64>().signum();
        let mut rim = Vec::new();
        // The points are evenly spaced all round, so a side that is short enough has none.
        let mut next = 0.5;
        for curve in curves {
            let points = count as f64 * curve.length() / perimeter;
            while next < points {
                let s = next / points;
                let outwards = -sense * curve.tangent(s).quarter_turn();
                rim.push((origin + curve.at(s), outwards * curve.speed(s) / points));
                next += 1.0;
            }
            next -= points;
        }
        rim
    }

    /// Where a polygon's sides cross or touch each other, if they do.
    pub fn self_crossing(points: &[Vector2<f64>]) -> Option<Vector2<f64>> {
        let bounds = Bounds::of(points.iter().copied());
        let origin = bounds.centre();
        let scale = bounds.size().max();
        let unit = |p: Vector2<f64>| (p - origin) / scale;
        let lines: Vec<_> = (sides(points).filter(|(a, b)| a != b))
            .map(|(a, b)| Curve::Line(unit(a), unit(b)))
            .collect();
        let tree = crate::curve::index(lines.iter());
        for (i, line) in lines.iter().enumerate() {
            let near = tree.locate_in_envelope_intersecting(line.bounds().envelope(0.0));
            for j in near.map(|entry| entry.data).filter(|&j| j > i) {
                let is_joint = |p: &Vector2<f64>| {
                    (j == i + 1 && (p - line.at(1.0)).norm() < TOLERANCE)
                        || (i == 0 && j == lines.len() - 1 && (p - line.at(0.0)).norm() < TOLERANCE)
                };
                if let Some(p) = line.meetings(&lines[j]).into_iter().find(|p| !is_joint(p)) {
                    return Some(origin + p * scale);
                }
            }
        }
        None
    }
}

fn sides(points: &[Vector2<f64>]) -> impl Iterator<Item = (Vector2<f64>, Vector2<f64>)> + '_ {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}
