//! Nodes along the walls and interfaces, joined by the chords that a mesh must contain.

use std::collections::HashMap;

use nalgebra::Vector2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::curve::Curve;
use crate::error::{MeshError, check_count};
use crate::outline::Outline;
use crate::size::{COUNT_NUDGE, MAX_TURN, SizeField};
use crate::tolerance::TOLERANCE;

/// Corners on opposite periodic sides that are this nearly level share a position. It is a margin
/// over the tolerance of points.
const LEVEL_TOLERANCE: f64 = 20.0 * TOLERANCE;
/// A tangled arc shorter than this is not halved again, as its ends would be within a few times
/// [`TOLERANCE`]. The domain is then too thin to mesh.
const MIN_CHORD: f64 = 1e-8;
/// The shortest step along a curve, as a fraction of it, which makes sure that the walk advances.
const MIN_STEP: f64 = 1e-12;

#[derive(Debug, Clone, Copy)]
pub struct Chord {
    pub nodes: [u32; 2],
    pub piece: u32,
    /// The part of the piece's curve that the chord stands for.
    pub curve: Curve,
}

pub struct Boundary {
    pub nodes: Vec<Vector2<f64>>,
    pub chords: Vec<Chord>,
}

impl Boundary {
    pub fn new(outline: &Outline, size: &SizeField, max_cells: usize) -> Result<Self, MeshError> {
        let mut boundary = Self { nodes: Vec::new(), chords: Vec::new() };
        let mut corner_nodes = HashMap::new();
        let shared = [
            periodic_places(outline, 0, size, max_cells)?,
            periodic_places(outline, 1, size, max_cells)?,
        ];
        for (piece, index) in outline.pieces.iter().zip(0..) {
            let [first, last] = piece.ends.map(|corner| {
                *corner_nodes.entry(corner).or_insert_with(|| boundary.add(outline.corners[corner]))
            });
            let stops = match outline.periodic_axis(piece) {
                Some(axis) => stops_at(&piece.curve, 1 - axis, &shared[axis]),
                None => divide(&piece.curve, &|p| size.at(p), max_cells)?,
            };
            let mut from = first;
            for s in stops.windows(2) {
                let to = if s[1] == 1.0 { last } else { boundary.add(piece.curve.at(s[1])) };
                let curve = piece.curve.part(s[0], s[1]);
                boundary.chords.push(Chord { nodes: [from, to], piece: index, curve });
                from = to;
            }
            check_count(boundary.chords.len() as f64, max_cells)?;
        }
        boundary.untangle(outline)?;
        Ok(boundary)
    }

    /// Finds the piece that the chord between two nodes belongs to.
    pub fn piece_finder(&self) -> impl Fn([u32; 2]) -> u32 {
        let pieces: HashMap<_, _> = self.chords.iter().map(|c| (c.nodes, c.piece)).collect();
        move |nodes| pieces.get(&nodes).copied().unwrap_or(0)
    }

    fn add(&mut self, p: Vector2<f64>) -> u32 {
        self.nodes.push(p);
        self.nodes.len() as u32 - 1
    }

    /// Halves arcs until no chord cuts off another part of the boundary.
    pub fn untangle(&mut self, outline: &Outline) -> Result<(), MeshError> {
        let most = 4 * self.chords.len() + 20_000;
        loop {
            let tangled = self.tangled();
            let Some(&first) = tangled.first() else { return Ok(()) };
            if self.chords.len() > most || self.chords[first].curve.length() < MIN_CHORD {
                return Err(MeshError::TooThin(outline.world(self.chords[first].curve.at(0.5))));
            }
            for i in tangled {
                let Chord { nodes: [a, b], piece, curve } = self.chords[i];
                let middle = self.add(curve.at(0.5));
                self.chords[i] = Chord { nodes: [a, middle], piece, curve: curve.part(0.0, 0.5) };
                self.chords.push(Chord { nodes: [middle, b], piece, curve: curve.part(0.5, 1.0) });
            }
        }
    }

    /// The arcs with another node between them and their chord, or another chord on their own.
    fn tangled(&self) -> Vec<usize> {
        if self.chords.iter().all(|chord| chord.curve.is_line()) {
            return Vec::new();
        }
        let entries = self.nodes.iter().zip(0u32..).map(|(p, i)| GeomWithData::new([p.x, p.y], i));
        let tree = RTree::bulk_load(entries.collect());
        let sorted = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
        let mut uses: HashMap<[u32; 2], u32> = HashMap::new();
        self.chords.iter().for_each(|chord| *uses.entry(sorted(chord.nodes)).or_default() += 1);

        let is_tangled = |chord: &Chord| {
            if chord.curve.is_line() {
                return false;
            }
            let ends = chord.nodes.map(|node| self.nodes[node as usize]);
            let in_lens = |p: Vector2<f64>| chord.curve.bulges_over(p, ends);
            uses[&sorted(chord.nodes)] > 1
                || (tree.locate_in_envelope(chord.curve.bounds().envelope(TOLERANCE)))
                    .any(|node| !chord.nodes.contains(&node.data) && in_lens((*node.geom()).into()))
        };
        (0..self.chords.len()).filter(|&i| is_tangled(&self.chords[i])).collect()
    }
}

/// The positions of the nodes on both sides of a periodic axis: at the corners of either, and
/// evenly between.
fn periodic_places(
    outline: &Outline,
    axis: usize,
    size: &SizeField,
    max_cells: usize,
) -> Result<Vec<f64>, MeshError> {
    let along = 1 - axis;
    let pieces = outline.pieces.iter().filter(|piece| outline.periodic_axis(piece) == Some(axis));
    let mut corners: Vec<_> =
        pieces.flat_map(|piece| piece.ends).map(|end| outline.corners[end][along]).collect();
    corners.sort_by(f64::total_cmp);
    corners.dedup_by(|b, a| *b - *a < LEVEL_TOLERANCE);

    let on_low_side =
        |place: f64| Vector2::ith(axis, outline.extent.min[axis]) + Vector2::ith(along, place);
    let period = Vector2::ith(axis, outline.extent.size()[axis]);
    let least_size = |p: Vector2<f64>| size.at(p).min(size.at(p + period));
    let mut places = Vec::new();
    for pair in corners.windows(2) {
        let line = Curve::Line(on_low_side(pair[0]), on_low_side(pair[1]));
        let stops = divide(&line, &least_size, max_cells)?;
        places.extend(stops[1..].iter().map(|&s| line.at(s)[along]));
    }
    Ok(places)
}

/// The fractions, from 0 to 1, at which a line passes some places along an axis.
fn stops_at(line: &Curve, along: usize, places: &[f64]) -> Vec<f64> {
    let [from, to] = [0.0, 1.0].map(|s| line.at(s)[along]);
    let inside = from.min(to) + LEVEL_TOLERANCE..from.max(to) - LEVEL_TOLERANCE;
    let inner = places.iter().filter(|place| inside.contains(place));
    let mut stops: Vec<_> =
        inner.map(|place| (place - from) / (to - from)).chain([0.0, 1.0]).collect();
    stops.sort_by(f64::total_cmp);
    stops
}

/// The fractions, from 0 to 1, at which a curve is cut so that each chord is about one size long.
fn divide(
    curve: &Curve,
    size: &dyn Fn(Vector2<f64>) -> f64,
    max_cells: usize,
) -> Result<Vec<f64>, MeshError> {
    // Pairs of a fraction and the integral of 1 / size up to it.
    let mut table = vec![(0.0, 0.0)];
    let mut s = 0.0;
    let mut total = 0.0;
    while s < 1.0 {
        let step = (0.25 * size(curve.at(s)) / curve.speed(s)).max(MIN_STEP).min(1.0 - s);
        total += step * curve.speed(s + step / 2.0) / size(curve.at(s + step / 2.0));
        s += step;
        table.push((s, total));
        check_count(table.len() as f64 / 4.0, max_cells)?;
    }
    // The nudges keep round-off from deciding a count that falls on a half or a whole.
    let count =
        (total + COUNT_NUDGE).round().max((curve.turn() / MAX_TURN - COUNT_NUDGE).ceil()).max(1.0);
    let inner = (1..count as usize).map(|k| {
        let wanted = total * k as f64 / count;
        let above = table.partition_point(|entry| entry.1 < wanted);
        let (s0, t0) = table[above - 1];
        let (s1, t1) = table[above];
        s0 + (s1 - s0) * (wanted - t0) / (t1 - t0)
    });
    Ok([0.0].into_iter().chain(inner).chain([1.0]).collect())
}
