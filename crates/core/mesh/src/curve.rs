//! Straight lines and arcs of circles and ellipses. The methods that compare points (`joined`,
//! `bounds`, `meetings` and `bulges_over`) need a frame where the domain is about one unit across.
//!
//! Trigonometry comes from `libm`, which gives the same bits on every machine. A mesh must:
//! one rounding apart can flip an edge.

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Vector2;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::bounds::Bounds;
use crate::ellipse::Ellipse;
use crate::tolerance::TOLERANCE;
use crate::turning::{Turning, direction};

/// A point this close to an arc or its chord is on it. It is a margin over round-off, and far under
/// [`TOLERANCE`].
const ON_CURVE_TOLERANCE: f64 = 1e-13;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Curve {
    Line(Vector2<f64>, Vector2<f64>),
    /// A circular arc. A negative sweep runs clockwise.
    Arc {
        centre: Vector2<f64>,
        radius: f64,
        start: f64,
        sweep: f64,
    },
    Elliptic {
        ellipse: Ellipse,
        start: f64,
        sweep: f64,
    },
}

pub type BoxTree = RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>;

/// A search tree of the curves' boxes, each holding its place in the list.
pub fn index<'a>(curves: impl Iterator<Item = &'a Curve>) -> BoxTree {
    let boxes = curves.map(|curve| Rectangle::from_aabb(curve.bounds().envelope(TOLERANCE)));
    RTree::bulk_load(boxes.zip(0..).map(|(b, i)| GeomWithData::new(b, i)).collect())
}

impl Curve {
    pub fn circle(centre: Vector2<f64>, radius: f64) -> Self {
        Self::Arc { centre, radius, start: 0.0, sweep: TAU }
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(..))
    }

    /// The point a fraction `s` of the way along; on an ellipse, a fraction of the angle.
    pub fn at(&self, s: f64) -> Vector2<f64> {
        match *self {
            Self::Line(a, b) => a + (b - a) * s,
            Self::Arc { centre, radius, start, sweep } => {
                centre + radius * direction(start + s * sweep)
            }
            Self::Elliptic { ellipse, start, sweep } => ellipse.at(start + s * sweep),
        }
    }

    pub fn tangent(&self, s: f64) -> Vector2<f64> {
        match *self {
            Self::Line(a, b) => (b - a).normalize(),
            Self::Arc { start, sweep, .. } => {
                direction(start + s * sweep).quarter_turn() * sweep.signum()
            }
            Self::Elliptic { ellipse, start, sweep } => {
                ellipse.velocity(start + s * sweep).normalize() * sweep.signum()
            }
        }
    }

    /// The length gained for each unit of `s`.
    pub fn speed(&self, s: f64) -> f64 {
        match *self {
            Self::Elliptic { ellipse, start, sweep } => {
                ellipse.velocity(start + s * sweep).norm() * sweep.abs()
            }
            _ => self.length(),
        }
    }

    pub fn radius_of_curvature(&self, s: f64) -> f64 {
        match *self {
            Self::Line(..) => f64::INFINITY,
            Self::Arc { radius, .. } => radius,
            Self::Elliptic { ellipse, start, sweep } => {
                ellipse.radius_of_curvature(start + s * sweep)
            }
        }
    }

    pub fn length(&self) -> f64 {
        match *self {
            Self::Line(a, b) => (a - b).norm(),
            Self::Arc { radius, sweep, .. } => radius * sweep.abs(),
            Self::Elliptic { .. } => {
                (0..16).map(|k| self.speed((f64::from(k) + 0.5) / 16.0)).sum::<f64>() / 16.0
            }
        }
    }

    /// The angle through which the curve turns.
    pub fn turn(&self) -> f64 {
        match *self {
            Self::Line(..) => 0.0,
            Self::Arc { sweep, .. } => sweep.abs(),
            Self::Elliptic { ellipse, start, sweep } => {
                (ellipse.heading(start + sweep) - ellipse.heading(start)).abs()
            }
        }
    }

    /// The part of the curve between two fractions. It runs backwards if `to < from`.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match *self {
            Self::Line(..) => Self::Line(self.at(from), self.at(to)),
            Self::Arc { centre, radius, start, sweep } => Self::Arc {
                centre,
                radius,
                start: start + from * sweep,
                sweep: (to - from) * sweep,
            },
            Self::Elliptic { ellipse, start, sweep } => {
                Self::Elliptic { ellipse, start: start + from * sweep, sweep: (to - from) * sweep }
            }
        }
    }

    /// The curve's image under the map from p to `origin + scale p`.
    pub(crate) fn placed(&self, origin: Vector2<f64>, scale: f64) -> Self {
        let place = |p: Vector2<f64>| origin + p * scale;
        match *self {
            Self::Line(a, b) => Self::Line(place(a), place(b)),
            Self::Arc { centre, radius, start, sweep } => {
                Self::Arc { centre: place(centre), radius: radius * scale, start, sweep }
            }
            Self::Elliptic { ellipse, start, sweep } => {
                let (centre, radii) = (place(ellipse.centre), ellipse.radii * scale);
                Self::Elliptic { ellipse: Ellipse { centre, radii, ..ellipse }, start, sweep }
            }
        }
    }

    /// This curve and the one that starts at its end as one curve, if the joint is smooth.
    pub fn joined(&self, next: &Self) -> Option<Self> {
        match (*self, *next) {
            (Self::Line(a, b), Self::Line(_, c)) => {
                let whole = Self::Line(a, c);
                (a != c && whole.distance(b) < TOLERANCE).then_some(whole)
            }
            (
                Self::Arc { centre, radius, start, sweep },
                Self::Arc { centre: other, sweep: more, .. },
            ) => ((centre - other).norm() < TOLERANCE && sweep * more > 0.0).then_some(Self::Arc {
                centre,
                radius,
                start,
                sweep: sweep + more,
            }),
            (
                Self::Elliptic { ellipse, start, sweep },
                Self::Elliptic { ellipse: other, sweep: more, .. },
            ) => (ellipse.is_same(&other) && sweep * more > 0.0).then_some(Self::Elliptic {
                ellipse,
                start,
                sweep: sweep + more,
            }),
            _ => None,
        }
    }

    /// How far along the point nearest to `p` lies.
    pub fn nearest(&self, p: Vector2<f64>) -> f64 {
        match *self {
            Self::Line(a, b) if a == b => 0.0,
            Self::Line(a, b) => ((p - a).dot(&(b - a)) / (a - b).norm_squared()).clamp(0.0, 1.0),
            Self::Arc { centre, start, sweep, .. } => {
                share_of_sweep(libm::atan2(p.y - centre.y, p.x - centre.x), start, sweep)
            }
            Self::Elliptic { ellipse, start, sweep } => {
                // An arc that lacks the nearest point may have the one across the long axis.
                let angle = ellipse.nearest(p);
                let [near, across] = [angle, -angle].map(|a| share_of_sweep(a, start, sweep));
                let distance = |s: &f64| (self.at(*s) - p).norm();
                let candidates = [near, across, 0.0, 1.0].into_iter();
                candidates.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(near)
            }
        }
    }

    pub fn distance(&self, p: Vector2<f64>) -> f64 {
        match *self {
            Self::Arc { centre, radius, sweep, .. } if sweep.abs() >= TAU => {
                ((p - centre).norm() - radius).abs()
            }
            _ => (self.at(self.nearest(p)) - p).norm(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        let ends = [self.at(0.0), self.at(1.0)];
        match *self {
            Self::Line(..) => Bounds::of(ends),
            Self::Arc { centre, radius, .. } => {
                let poles = (0..4).map(|k| centre + radius * direction(f64::from(k) * FRAC_PI_2));
                Bounds::of(poles.filter(|&p| self.distance(p) < TOLERANCE).chain(ends))
            }
            Self::Elliptic { ellipse, start, sweep } => {
                let poles = ellipse.poles().map(|a| self.at(share_of_sweep(a, start, sweep)));
                Bounds::of(poles.into_iter().chain(ends))
            }
        }
    }

    /// This curve's share of the area that a closed loop encloses: half the integral of p x dp.
    pub fn swept_area(&self) -> f64 {
        let chord = self.at(0.0).perp(&self.at(1.0)) / 2.0;
        match *self {
            Self::Line(..) => chord,
            Self::Arc { radius, sweep, .. } => {
                chord + radius * radius * (sweep - libm::sin(sweep)) / 2.0
            }
            Self::Elliptic { ellipse, sweep, .. } => {
                chord + ellipse.radii.product() * (sweep - libm::sin(sweep)) / 2.0
            }
        }
    }

    /// The points that two curves share. Where lines overlap, the ends of the overlap.
    pub fn meetings(&self, other: &Self) -> Vec<Vector2<f64>> {
        let mut points = match (*self, *other) {
            (Self::Line(a, b), Self::Line(c, d)) => {
                let cross = (b - a).perp(&(d - c));
                let parallel = cross.abs() < TOLERANCE * self.length() * other.length();
                let s = (c - a).perp(&(d - c)) / cross;
                if parallel { vec![] } else { vec![self.at(s)] }
            }
            (Self::Line(a, b), Self::Arc { centre, radius, .. })
            | (Self::Arc { centre, radius, .. }, Self::Line(a, b)) => {
                let along = (b - a).normalize();
                chord_ends(a + along * (centre - a).dot(&along), along, centre, radius)
            }
            (Self::Arc { centre, radius, .. }, Self::Arc { centre: c, radius: r, .. }) => {
                let apart = (centre - c).norm();
                if apart < TOLERANCE {
                    return vec![];
                }
                let towards = (c - centre) / apart;
                let reach = (apart * apart + radius * radius - r * r) / (2.0 * apart);
                chord_ends(centre + towards * reach, towards.quarter_turn(), centre, radius)
            }
            (Self::Line(a, b), Self::Elliptic { ellipse, .. })
            | (Self::Elliptic { ellipse, .. }, Self::Line(a, b)) => ellipse.on_line(a, b),
            (Self::Arc { centre, radius, .. }, Self::Elliptic { ellipse, .. })
            | (Self::Elliptic { ellipse, .. }, Self::Arc { centre, radius, .. }) => {
                ellipse.on_ellipse(&Ellipse::new(centre, Vector2::repeat(radius), 0.0))
            }
            (Self::Elliptic { ellipse, .. }, Self::Elliptic { ellipse: other, .. }) => {
                ellipse.on_ellipse(&other)
            }
        };
        for line in [self, other].into_iter().filter(|curve| curve.is_line()) {
            points.extend([line.at(0.0), line.at(1.0)]);
        }
        points.retain(|&p| self.distance(p) < TOLERANCE && other.distance(p) < TOLERANCE);
        points
    }

    /// Whether `p` lies between the curve and its chord, or on either.
    pub fn bulges_over(&self, p: Vector2<f64>, [a, b]: [Vector2<f64>; 2]) -> bool {
        let (is_within, sweep) = match *self {
            Self::Line(..) => return false,
            Self::Arc { centre, radius, sweep, .. } => {
                ((p - centre).norm() < radius + ON_CURVE_TOLERANCE, sweep)
            }
            Self::Elliptic { ellipse, sweep, .. } => {
                (ellipse.contains(p) || ellipse.distance(p) < ON_CURVE_TOLERANCE, sweep)
            }
        };
        let outwards = -(b - a).normalize().quarter_turn() * sweep.signum();
        is_within && (p - a).dot(&outwards) > -ON_CURVE_TOLERANCE
    }
}

/// How far along a sweep an angle lies. One outside it goes to the nearer end.
fn share_of_sweep(angle: f64, start: f64, sweep: f64) -> f64 {
    let along = ((angle - start) * sweep.signum()).rem_euclid(TAU);
    if along <= sweep.abs() {
        along / sweep.abs()
    } else {
        f64::from(along - sweep.abs() < TAU - along)
    }
}

/// Where the line through `middle`, its point nearest the centre, meets a circle.
fn chord_ends(
    middle: Vector2<f64>,
    along: Vector2<f64>,
    centre: Vector2<f64>,
    radius: f64,
) -> Vec<Vector2<f64>> {
    let depth = radius - (middle - centre).norm();
    if depth < TOLERANCE / 2.0 {
        return vec![middle];
    }
    let half = (depth * (2.0 * radius - depth)).sqrt();
    vec![middle - along * half, middle + along * half]
}
