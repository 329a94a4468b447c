//! The exact boundary of a domain, and the regions and sheets within it, cut at every corner.

use std::collections::BTreeMap;

use nalgebra::Vector2;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::bounds::Bounds;
use crate::curve::{self, BoxTree, Curve};
use crate::error::MeshError;
use crate::lines::Lines;
use crate::shape::Shape;
use crate::tolerance::{TIE_BREAK, TOLERANCE};
use crate::turning::Turning;

const MAX_MEETINGS: usize = 200_000;
/// An arc is indexed in parts if its box meets this many pieces', and in no more than `MAX_PARTS`.
const MIN_NESTED: usize = 16;
const MAX_PARTS: usize = 256;
/// A corner is re-entrant if the wall turns into the domain by more than this, in radians (17°). It
/// is a margin: the singularity at a shallower corner is weak.
const MIN_RE_ENTRANT_TURN: f64 = 0.3;
/// A mesh node this close to an arc lies on it. It is a margin for the round-off in going to the
/// domain's coordinates and back.
pub(crate) const ON_ARC_TOLERANCE: f64 = 100.0 * TOLERANCE;

/// The part of the plane on one side of a wall, interface or sheet: a region, the background, or outside the domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zone {
    /// Not in the domain: inside a conductor, or beyond the outer walls.
    Outside,
    /// In the domain, and in no region.
    Background,
    /// In the region with this index, and in no later one.
    Region(usize),
}

/// A smooth stretch of wall, interface or sheet between two corners.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    /// The piece's curve. A wall has the domain on its left.
    pub curve: Curve,
    pub ends: [usize; 2],
    pub is_wall: bool,
    pub left: Zone,
    pub right: Zone,
    /// The sheet that runs along the piece, if one does.
    pub sheet: Option<usize>,
    pub names: Vec<String>,
}

/// A smooth stretch of wall, in the domain's own coordinates.
#[derive(Debug, Clone)]
pub struct WallPiece {
    /// The piece's index among the `parts` of a mesh made from the outline.
    pub index: usize,
    pub names: Vec<String>,
    /// The piece's start, middle and end. The domain is on its left.
    pub points: [Vector2<f64>; 3],
    /// The side of the bounding box that the piece lies along, if any.
    pub side: Option<&'static str>,
}

/// The exact boundary of a domain and its regions. It is held in a frame where the domain is about
/// one unit across, so that a mesh does not depend on the domain's scale or position.
#[derive(Clone)]
pub struct Outline {
    origin: Vector2<f64>,
    pub(crate) scale: f64,
    pub(crate) domain: Shape,
    pub(crate) regions: Vec<Shape>,
    pub(crate) corners: Vec<Vector2<f64>>,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) extent: Bounds,
    tree: BoxTree,
    /// For x and for y, whether meshes must match on the two sides.
    pub periodic: [bool; 2],
}

impl Outline {
    /// The outline of a domain with regions in it. Later regions lie on top of earlier ones.
    pub fn new(domain: &Shape, regions: &[Shape]) -> Result<Self, MeshError> {
        Self::with_sheets(domain, regions, &[])
    }

    /// As [`Self::new`], with sheets too. A sheet is a polyline; meshes will have edges along it,
    /// ready to be cut.
    pub fn with_sheets(
        domain: &Shape,
        regions: &[Shape],
        sheets: &[Vec<Vector2<f64>>],
    ) -> Result<Self, MeshError> {
        let bounds = domain.bounds();
        if !(bounds.size().iter().all(|x| x.is_finite()) && bounds.size().min() > 0.0) {
            return Err(MeshError::Empty);
        }
        let origin = bounds.centre();
        let scale = bounds.size().max();
        let domain = domain.rescaled(origin, scale);
        let regions: Vec<_> = regions.iter().map(|r| r.rescaled(origin, scale)).collect();

        let rims = [&domain].into_iter().chain(&regions).flat_map(Shape::curves);
        let mut curves: Vec<_> =
            rims.map(|(curve, names)| (curve, Source { names, sheet: None })).collect();
        for (sheet, points) in sheets.iter().enumerate() {
            let segments = points
                .windows(2)
                .map(|p| Curve::Line((p[0] - origin) / scale, (p[1] - origin) / scale));
            let source = Source { names: Vec::new(), sheet: Some(sheet) };
            curves.extend(
                segments
                    .filter(|line| line.length() > TOLERANCE)
                    .map(|line| (line, source.clone())),
            );
        }
        let zone = |p| {
            if !domain.contains(p) {
                return Zone::Outside;
            }
            regions.iter().rposition(|r| r.contains(p)).map_or(Zone::Background, Zone::Region)
        };
        let mut corners = Corners::default();
        let mut pieces: BTreeMap<[usize; 3], Piece> = BTreeMap::new();
        for (mut curve, Source { names, sheet }) in cut(&curves)? {
            let middle = curve.at(0.5);
            let aside = curve.tangent(0.5).quarter_turn() * 10.0 * TOLERANCE;
            let left = zone(middle + aside);
            let right = zone(middle - aside);
            if left == right && (left == Zone::Outside || sheet.is_none()) {
                continue;
            }
            // Turn coincident pieces the same way, so that they are recognised as one.
            let is_backwards =
                curve.tangent(0.5).dot(&Vector2::new(1.0, std::f64::consts::E)) < 0.0;
            if left < right || (left == right && is_backwards) {
                curve = curve.part(1.0, 0.0);
            }
            let ends = [corners.find(curve.at(0.0)), corners.find(curve.at(1.0))];
            if ends[0] != ends[1] || curve.turn() > 1.0 {
                let (left, right) = (left.max(right), left.min(right));
                let is_wall = right == Zone::Outside;
                let names = names.clone();
                let piece = Piece { curve, ends, is_wall, left, right, sheet: None, names };
                let piece = pieces.entry([ends[0], ends[1], corners.find(middle)]).or_insert(piece);
                piece.sheet = piece.sheet.max(*sheet);
            }
        }

        let mut pieces = join_smooth(pieces.into_values().collect());
        let boxes = pieces.iter().filter(|p| p.is_wall).map(|p| p.curve.bounds());
        let extent = Bounds::of(boxes.flat_map(|b| [b.min, b.max]));
        for piece in &mut pieces {
            piece.names.splice(0..0, side_name(&piece.curve, &extent).map(String::from));
        }
        let tree = index_in_parts(&pieces);
        let corners = corners.points;
        let outline = Self {
            origin,
            scale,
            domain,
            regions,
            corners,
            pieces,
            extent,
            tree,
            periodic: [false; 2],
        };
        if outline.unit_area() > TOLERANCE { Ok(outline) } else { Err(MeshError::Empty) }
    }

    pub fn area(&self) -> f64 {
        self.unit_area() * self.scale * self.scale
    }

    /// The smallest box around the domain.
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.world(self.extent.min), max: self.world(self.extent.max) }
    }

    /// Whether every wall runs along x or y.
    pub fn is_rectilinear(&self) -> bool {
        self.walls().all(|piece| piece.is_axial())
    }

    /// The longest side of any cell in a lattice asked to have sides of `h`.
    pub fn lattice_step(&self, h: f64) -> f64 {
        let [x, y] = self.lines().map(|lines| lines.longest_step(h / self.scale));
        x.max(y) * self.scale
    }

    /// The grid lines in x and in y, which follow every wall, interface and sheet that runs along
    /// an axis.
    pub(crate) fn lines(&self) -> [Lines; 2] {
        [0, 1].map(|axis| {
            let axial = self.pieces.iter().filter(|piece| piece.is_axial());
            let places = axial.flat_map(|piece| piece.ends.map(|end| self.corners[end][axis]));
            Lines::new(self.extent.min[axis], self.extent.max[axis], places, 1.0)
        })
    }

    pub fn wall_pieces(&self) -> Vec<WallPiece> {
        let public = |(piece, index): (&Piece, usize)| WallPiece {
            index,
            names: piece.names.clone(),
            points: [0.0, 0.5, 1.0].map(|s| self.world(piece.curve.at(s))),
            side: side_name(&piece.curve, &self.extent),
        };
        self.pieces.iter().zip(0..).filter(|(piece, _)| piece.is_wall).map(public).collect()
    }

    /// The [`WallPiece::index`] of the nearest wall among those that `admit` accepts.
    pub fn nearest_wall_of(&self, p: Vector2<f64>, admit: impl Fn(usize) -> bool) -> Option<usize> {
        let p = self.local(p);
        self.nearest(p, |index, piece| piece.is_wall && admit(index)).map(|(index, _)| index)
    }

    /// The names of the nearest wall, if it is within `reach`.
    pub fn wall_within(&self, p: Vector2<f64>, reach: f64) -> Option<&[String]> {
        let (index, distance) = self.nearest(self.local(p), |_, piece| piece.is_wall)?;
        (distance * self.scale < reach).then(|| self.pieces[index].names.as_slice())
    }

    /// Corners where the domain's inner angle exceeds a straight one: fields are singular there.
    pub fn re_entrant_corners(&self) -> Vec<Vector2<f64>> {
        let leaving: BTreeMap<_, _> =
            self.walls().map(|p| (p.ends[0], p.curve.tangent(0.0))).collect();
        let turns_right = |p: &&Piece| {
            let arriving = p.curve.tangent(1.0);
            leaving
                .get(&p.ends[1])
                .is_some_and(|&next| arriving.angle_to(&next) < -MIN_RE_ENTRANT_TURN)
        };
        self.walls().filter(turns_right).map(|p| self.world(p.curve.at(1.0))).collect()
    }

    pub(crate) fn walls(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| piece.is_wall)
    }

    /// The periodic axis whose side a piece lies along, if there is one.
    pub(crate) fn periodic_axis(&self, piece: &Piece) -> Option<usize> {
        let axis = match side_name(&piece.curve, &self.extent).filter(|_| piece.is_wall)? {
            "left" | "right" => 0,
            _ => 1,
        };
        self.periodic[axis].then_some(axis)
    }

    /// A point, and its nearest images along the periodic axes.
    pub(crate) fn images(&self, p: Vector2<f64>) -> impl Iterator<Item = Vector2<f64>> {
        let across = move |axis: usize| {
            let towards = (self.extent.centre()[axis] - p[axis]).signum();
            p + Vector2::ith(axis, towards * self.extent.size()[axis])
        };
        [p].into_iter().chain((0..2).filter(|&axis| self.periodic[axis]).map(across))
    }

    pub(crate) fn unit_area(&self) -> f64 {
        self.walls().map(|piece| piece.curve.swept_area()).sum()
    }

    pub(crate) fn world(&self, p: Vector2<f64>) -> Vector2<f64> {
        self.origin + p * self.scale
    }

    pub(crate) fn local(&self, p: Vector2<f64>) -> Vector2<f64> {
        (p - self.origin) / self.scale
    }

    /// The pieces whose boxes hold a point, or nearly.
    pub(crate) fn pieces_around(&self, p: Vector2<f64>) -> impl Iterator<Item = usize> {
        let around = Bounds::of([p]).envelope(ON_ARC_TOLERANCE);
        let mut pieces: Vec<_> =
            self.tree.locate_in_envelope_intersecting(around).map(|entry| entry.data).collect();
        pieces.sort_unstable();
        pieces.dedup();
        pieces.into_iter()
    }

    pub(crate) fn names(&self) -> Vec<Vec<String>> {
        self.pieces.iter().map(|piece| piece.names.clone()).collect()
    }

    /// The nearest piece that `admit` accepts, and its distance.
    pub(crate) fn nearest(
        &self,
        p: Vector2<f64>,
        admit: impl Fn(usize, &Piece) -> bool,
    ) -> Option<(usize, f64)> {
        let mut best: Option<(usize, f64)> = None;
        for (entry, squared) in self.tree.nearest_neighbor_iter_with_distance_2(p.into()) {
            if best.is_some_and(|(_, least)| squared > least * least) {
                break;
            }
            let piece = &self.pieces[entry.data];
            if admit(entry.data, piece) {
                let distance = piece.curve.distance(p);
                if best.is_none_or(|(_, least)| distance < least) {
                    best = Some((entry.data, distance));
                }
            }
        }
        best
    }

    pub(crate) fn nearest_wall(&self, p: Vector2<f64>) -> u32 {
        self.nearest(p, |_, piece| piece.is_wall).map_or(0, |(piece, _)| piece as u32)
    }

    /// The signed distance function: to the nearest wall or interface, negative in the domain.
    pub(crate) fn distance(&self, p: Vector2<f64>) -> f64 {
        let distance = self.nearest(p, |_, _| true).map_or(f64::INFINITY, |(_, d)| d);
        // A point on the seam between two parts of a union may be in neither.
        if self.domain.contains(p + TIE_BREAK.xy()) { -distance } else { distance }
    }
}

impl Piece {
    pub fn is_axial(&self) -> bool {
        self.curve.is_line() && self.curve.bounds().size().min() < TOLERANCE
    }
}

/// A tree of boxes round the pieces. The box of an arc holds any that lie within the arc, so a search
/// among nested ones would visit them all. Such an arc has a box for each of several parts.
fn index_in_parts(pieces: &[Piece]) -> BoxTree {
    let whole = curve::index(pieces.iter().map(|piece| &piece.curve));
    let parts_of = |(index, Piece { curve, .. }): (usize, &Piece)| {
        let nested = whole
            .locate_in_envelope_intersecting(curve.bounds().envelope(0.0))
            .take(MAX_PARTS)
            .count();
        let (curve, count) =
            (*curve, if curve.is_line() || nested < MIN_NESTED { 1 } else { nested });
        (0..count).map(move |k| {
            let part = if count == 1 {
                curve
            } else {
                curve.part(k as f64 / count as f64, (k + 1) as f64 / count as f64)
            };
            GeomWithData::new(Rectangle::from_aabb(part.bounds().envelope(0.0)), index)
        })
    };
    RTree::bulk_load(pieces.iter().enumerate().flat_map(parts_of).collect())
}

/// Numbers points, giving those that coincide the same number.
#[derive(Default)]
pub(crate) struct Corners {
    points: Vec<Vector2<f64>>,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
}

impl Corners {
    pub fn find(&mut self, p: Vector2<f64>) -> usize {
        let reach = (4.0 * TOLERANCE).powi(2);
        if let Some(known) = self.tree.locate_within_distance(p.into(), reach).next() {
            return known.data;
        }
        self.tree.insert(GeomWithData::new(p.into(), self.points.len()));
        self.points.push(p);
        self.points.len() - 1
    }
}

/// The shape or sheet that a curve comes from.
#[derive(Clone)]
struct Source {
    names: Vec<String>,
    sheet: Option<usize>,
}

/// Cuts each curve wherever another meets it.
fn cut(curves: &[(Curve, Source)]) -> Result<Vec<(Curve, &Source)>, MeshError> {
    let tree = curve::index(curves.iter().map(|(curve, _)| curve));
    let mut parts = Vec::new();
    for (i, (curve, source)) in curves.iter().enumerate() {
        let near = tree.locate_in_envelope_intersecting(curve.bounds().envelope(TOLERANCE));
        let mut cuts: Vec<f64> = (near.filter(|entry| entry.data != i))
            .flat_map(|entry| curve.meetings(&curves[entry.data].0))
            .map(|p| curve.nearest(p))
            .collect();
        if curve.is_line() || cuts.is_empty() {
            cuts.push(0.0);
        }
        cuts.sort_unstable_by(f64::total_cmp);
        // A circle's last part runs on round to its first cut.
        cuts.push(if curve.is_line() { 1.0 } else { cuts[0] + 1.0 });
        cuts.dedup_by(|b, a| (*b - *a) * curve.length() < TOLERANCE);
        parts.extend(cuts.windows(2).map(|s| (curve.part(s[0], s[1]), source)));
        if parts.len() > MAX_MEETINGS {
            return Err(MeshError::TooIntricate { limit: MAX_MEETINGS });
        }
    }
    Ok(parts)
}

/// Joins pieces that meet smoothly, removing the false corners left where a hidden curve met a
/// visible one.
fn join_smooth(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut meeting: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (i, piece) in pieces.iter().enumerate() {
        for end in piece.ends {
            meeting.entry(end).or_default().push(i);
        }
    }
    let mut pieces: Vec<_> = pieces.into_iter().map(Some).collect();
    for i in 0..pieces.len() {
        let Some(mut piece) = pieces[i].take() else { continue };
        while let [a, b] = meeting[&piece.ends[1]][..] {
            let j = if a == i { b } else { a };
            let Some(next) = &pieces[j] else { break };
            let alike = next.ends[0] == piece.ends[1]
                && next.names == piece.names
                && next.sheet == piece.sheet;
            let Some(curve) = piece.curve.joined(&next.curve).filter(|_| alike) else { break };
            piece.curve = curve;
            piece.ends[1] = next.ends[1];
            pieces[j] = None;
            for other in meeting.entry(piece.ends[1]).or_default().iter_mut().filter(|k| **k == j) {
                *other = i;
            }
        }
        pieces[i] = Some(piece);
    }
    pieces.into_iter().flatten().collect()
}

/// Which side of the bounding box a curve lies along, if any.
pub(crate) fn side_name(curve: &Curve, extent: &Bounds) -> Option<&'static str> {
    let bounds = curve.bounds();
    let gaps = [
        ("left", bounds.max.x - extent.min.x),
        ("right", extent.max.x - bounds.min.x),
        ("bottom", bounds.max.y - extent.min.y),
        ("top", extent.max.y - bounds.min.y),
    ];
    let tolerance = TOLERANCE * extent.size().max();
    gaps.into_iter().find(|(_, gap)| *gap < tolerance).map(|(name, _)| name)
}
