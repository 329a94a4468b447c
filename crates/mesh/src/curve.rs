//! Straight lines and circular arcs, in a frame where the domain is about one unit across.
//!
//! Trigonometry comes from `libm`, which gives the same bits on every machine. A mesh must:
//! one rounding apart can flip an edge.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::shape::Bounds;

/// Points closer than this are one point.
pub const TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Curve {
    Line(DVec2, DVec2),
    /// A negative sweep runs clockwise.
    Arc {
        centre: DVec2,
        radius: f64,
        start: f64,
        sweep: f64,
    },
}

pub fn direction(angle: f64) -> DVec2 {
    DVec2::new(libm::cos(angle), libm::sin(angle))
}

pub type BoxTree = RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>;

/// A search tree of the curves' boxes, each holding its place in the list.
pub fn index<'a>(curves: impl Iterator<Item = &'a Curve>) -> BoxTree {
    let boxes = curves.map(|curve| Rectangle::from_aabb(curve.bounds().envelope(TOLERANCE)));
    RTree::bulk_load(boxes.zip(0..).map(|(b, i)| GeomWithData::new(b, i)).collect())
}

impl Curve {
    pub fn circle(centre: DVec2, radius: f64) -> Self {
        Self::Arc { centre, radius, start: 0.0, sweep: TAU }
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(..))
    }

    /// The point a fraction `s` of the way along.
    pub fn at(&self, s: f64) -> DVec2 {
        match *self {
            Self::Line(a, b) => a + (b - a) * s,
            Self::Arc { centre, radius, start, sweep } => {
                centre + radius * direction(start + s * sweep)
            }
        }
    }

    pub fn tangent(&self, s: f64) -> DVec2 {
        match *self {
            Self::Line(a, b) => (b - a).normalize(),
            Self::Arc { start, sweep, .. } => direction(start + s * sweep).perp() * sweep.signum(),
        }
    }

    pub fn length(&self) -> f64 {
        match *self {
            Self::Line(a, b) => a.distance(b),
            Self::Arc { radius, sweep, .. } => radius * sweep.abs(),
        }
    }

    /// The angle through which the curve turns.
    pub fn turn(&self) -> f64 {
        match *self {
            Self::Line(..) => 0.0,
            Self::Arc { sweep, .. } => sweep.abs(),
        }
    }

    /// The stretch between two fractions. It runs backwards if `to < from`.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match *self {
            Self::Line(..) => Self::Line(self.at(from), self.at(to)),
            Self::Arc { centre, radius, start, sweep } => Self::Arc {
                centre,
                radius,
                start: start + from * sweep,
                sweep: (to - from) * sweep,
            },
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
            ) => (centre.distance(other) < TOLERANCE && sweep * more > 0.0).then_some(Self::Arc {
                centre,
                radius,
                start,
                sweep: sweep + more,
            }),
            _ => None,
        }
    }

    /// How far along the point nearest to `p` lies.
    pub fn nearest(&self, p: DVec2) -> f64 {
        match *self {
            Self::Line(a, b) if a == b => 0.0,
            Self::Line(a, b) => ((p - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0),
            Self::Arc { centre, start, sweep, .. } => {
                let angle = libm::atan2(p.y - centre.y, p.x - centre.x);
                let along = ((angle - start) * sweep.signum()).rem_euclid(TAU);
                if along <= sweep.abs() {
                    along / sweep.abs()
                } else {
                    f64::from(along - sweep.abs() < TAU - along)
                }
            }
        }
    }

    pub fn distance(&self, p: DVec2) -> f64 {
        match *self {
            Self::Arc { centre, radius, sweep, .. } if sweep.abs() >= TAU => {
                (p.distance(centre) - radius).abs()
            }
            _ => self.at(self.nearest(p)).distance(p),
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
        }
    }

    /// This curve's share of the area that a closed loop encloses: half the integral of p x dp.
    pub fn swept_area(&self) -> f64 {
        let chord = self.at(0.0).perp_dot(self.at(1.0)) / 2.0;
        match *self {
            Self::Line(..) => chord,
            Self::Arc { radius, sweep, .. } => {
                chord + radius * radius * (sweep - libm::sin(sweep)) / 2.0
            }
        }
    }

    /// The points that two curves share. Where lines overlap, the ends of the overlap.
    pub fn meetings(&self, other: &Self) -> Vec<DVec2> {
        let mut points = match (*self, *other) {
            (Self::Line(a, b), Self::Line(c, d)) => {
                let cross = (b - a).perp_dot(d - c);
                let parallel = cross.abs() < TOLERANCE * self.length() * other.length();
                let s = (c - a).perp_dot(d - c) / cross;
                if parallel { vec![] } else { vec![self.at(s)] }
            }
            (Self::Line(a, b), Self::Arc { centre, radius, .. })
            | (Self::Arc { centre, radius, .. }, Self::Line(a, b)) => {
                let along = (b - a).normalize();
                chord_ends(a + along * (centre - a).dot(along), along, centre, radius)
            }
            (Self::Arc { centre, radius, .. }, Self::Arc { centre: c, radius: r, .. }) => {
                let apart = centre.distance(c);
                if apart < TOLERANCE {
                    return vec![];
                }
                let towards = (c - centre) / apart;
                let reach = (apart * apart + radius * radius - r * r) / (2.0 * apart);
                chord_ends(centre + towards * reach, towards.perp(), centre, radius)
            }
        };
        for line in [self, other].into_iter().filter(|curve| curve.is_line()) {
            points.extend([line.at(0.0), line.at(1.0)]);
        }
        points.retain(|&p| self.distance(p) < TOLERANCE && other.distance(p) < TOLERANCE);
        points
    }
}

/// Where the line through `middle`, its point nearest the centre, meets a circle.
fn chord_ends(middle: DVec2, along: DVec2, centre: DVec2, radius: f64) -> Vec<DVec2> {
    let depth = radius - middle.distance(centre);
    if depth < TOLERANCE / 2.0 {
        return vec![middle];
    }
    let half = (depth * (2.0 * radius - depth)).sqrt();
    vec![middle - along * half, middle + along * half]
}
