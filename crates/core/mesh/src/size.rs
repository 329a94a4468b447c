//! The mesh size function: the edge length wanted at each point.

use std::cell::Cell;

use nalgebra::Vector2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::error::{MeshError, check_count};
use crate::outline::{Outline, Piece};
use crate::tolerance::TOLERANCE;

/// How fast edges may lengthen with distance from a small feature or a finer region. The value is a
/// tuning choice.
const GRADING: f64 = 0.3;
/// An arc is cut into chords that turn through no more than this.
pub(crate) const MAX_TURN: f64 = std::f64::consts::FRAC_PI_4;
/// The area of an equilateral triangle of side 1.
pub(crate) const UNIT_AREA: f64 = 0.433_012_701_892_219_3;
/// Added to or taken from a count before it is rounded, so that round-off does not decide one that
/// falls on a half or a whole.
pub(crate) const COUNT_NUDGE: f64 = 1e-6;
/// A tight curve or a narrow gap makes cells at most this many times smaller than asked, which
/// bounds their number. The value is a tuning choice.
const MAX_REFINEMENT: f64 = 16.0;
/// A feature lowers the size only if it needs under this fraction of what was asked. The value is a
/// tuning choice.
const FEATURE_RATIO: f64 = 0.7;
/// The edge length in a narrow gap, over the gap's width. Equilateral triangles would have 1.15.
const SIZE_PER_GAP: f64 = 1.5;
/// The shortest step along a piece, as a fraction of it, which bounds the length of the walk.
const MIN_STEP: f64 = 1e-6;

/// The requested edge length, its variation, and the limit on the number of cells.
#[derive(Clone, Copy)]
pub struct Sizing<'a> {
    pub h: f64,
    /// Relative edge length. Edges are `h` long where it is least.
    pub relative: Option<&'a dyn Fn(Vector2<f64>) -> f64>,
    /// How many times finer each of the outline's regions is.
    pub refinement: &'a [f64],
    pub max_cells: usize,
}

impl Sizing<'_> {
    pub fn uniform(h: f64) -> Self {
        Self { h, relative: None, refinement: &[], max_cells: 2_000_000 }
    }
}

impl Outline {
    /// The least value that a [`Sizing::relative`] is found to have.
    pub fn least_of(&self, relative: &dyn Fn(Vector2<f64>) -> f64) -> f64 {
        self.rim()
            .chain(self.survey())
            .map(|p| relative(self.world(p)))
            .fold(f64::INFINITY, f64::min)
    }

    /// Points along every piece.
    fn rim(&self) -> impl Iterator<Item = Vector2<f64>> {
        self.pieces.iter().flat_map(|piece| {
            let count = (piece.curve.length() * 100.0).ceil();
            (0..=count as usize).map(move |k| piece.curve.at(k as f64 / count))
        })
    }

    /// Points spread evenly over the domain.
    fn survey(&self) -> Vec<Vector2<f64>> {
        const SIDE: u32 = 64;
        let fraction = |k: u32| Vector2::new(f64::from(k % (SIDE + 1)), f64::from(k / (SIDE + 1)));
        (0..(SIDE + 1).pow(2))
            .map(|k| {
                self.extent.min + self.extent.size().component_mul(&fraction(k)) / f64::from(SIDE)
            })
            .filter(|&p| self.domain.contains(p))
            .collect()
    }
}

/// A [`Sizing`] in the outline's frame, lowered around features too small for it.
pub(crate) struct SizeField<'a> {
    outline: &'a Outline,
    sizing: Sizing<'a>,
    h: f64,
    least_relative: f64,
    features: RTree<GeomWithData<[f64; 2], f64>>,
    /// The least size that any feature needs.
    finest_feature: f64,
    fault: Cell<Option<(Vector2<f64>, f64)>>,
}

impl<'a> SizeField<'a> {
    pub fn new(outline: &'a Outline, sizing: Sizing<'a>) -> Result<Self, MeshError> {
        let mut field = Self {
            outline,
            sizing,
            // Past the domain's own size, h makes no difference.
            h: (sizing.h / outline.scale).min(2.0),
            least_relative: 1.0,
            features: RTree::new(),
            finest_feature: 0.0,
            fault: Cell::new(None),
        };
        let is_uniform = sizing.relative.is_none() && sizing.refinement.is_empty();
        let inside = if is_uniform { Vec::new() } else { outline.survey() };
        if sizing.relative.is_some() {
            let values = outline.rim().chain(inside.iter().copied()).map(|p| field.relative(p));
            field.least_relative = values.fold(f64::INFINITY, f64::min);
            field.check()?;
        }

        let density = |size: f64| 1.0 / (UNIT_AREA * size * size);
        // A point that happens to fall in a narrow dip does not stand for all around it.
        let typical = |p: Vector2<f64>| field.at(p).max(field.at(p.add_scalar(0.004)) / 4.0);
        let mean_density = match inside.len() {
            0 => density(field.h),
            n => inside.iter().map(|&p| density(typical(p))).sum::<f64>() / n as f64,
        };
        let along_walls: f64 = outline.walls().map(|piece| field.divisions(piece)).sum();
        check_count((outline.unit_area() * mean_density).max(along_walls), sizing.max_cells)?;
        field.features = RTree::bulk_load(field.small_features());
        field.finest_feature =
            field.features.iter().map(|feature| feature.data).fold(f64::INFINITY, f64::min);
        Ok(field)
    }

    pub fn at(&self, p: Vector2<f64>) -> f64 {
        self.graded(p, 0.0).0
    }

    /// The size, if it is the same throughout a disc.
    pub fn plateau(&self, centre: Vector2<f64>, radius: f64) -> Option<f64> {
        let (size, is_flat) = self.graded(centre, radius);
        (is_flat && self.sizing.relative.is_none()).then_some(size)
    }

    pub fn is_uniform(&self) -> bool {
        self.plateau(self.outline.extent.centre(), 1.0).is_some()
    }

    /// Reports a size formula that was not positive somewhere it was asked.
    pub fn check(&self) -> Result<(), MeshError> {
        self.fault.get().map_or(Ok(()), |(at, value)| Err(MeshError::BadSize { at, value }))
    }

    /// The least size within `radius` of `p`, and whether it holds throughout. What is near one side of
    /// a periodic domain is near the other too.
    fn graded(&self, p: Vector2<f64>, radius: f64) -> (f64, bool) {
        let base = self.h * self.relative(p) / self.least_relative;
        let sizes = self.outline.images(p).map(|image| self.lowered(base, image, radius));
        sizes.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((base, true))
    }

    fn lowered(&self, base: f64, p: Vector2<f64>, radius: f64) -> (f64, bool) {
        let mut size = base;
        let mut is_flat = true;
        for (region, &finer) in self.outline.regions.iter().zip(self.sizing.refinement) {
            if finer > 1.0 {
                let distance = region.distance(p);
                let graded_size = base / finer + GRADING * (distance - radius).max(0.0);
                if graded_size < size {
                    size = graded_size;
                    is_flat = distance + radius <= 0.0;
                }
            }
        }
        for (feature, squared) in self.features.nearest_neighbor_iter_with_distance_2(p.into()) {
            let growth = GRADING * (squared.sqrt() - radius).max(0.0);
            if self.finest_feature + growth >= size {
                break;
            }
            if feature.data + growth < size {
                size = feature.data + growth;
                is_flat = false;
                // Features further off could lower it only a little more.
                if growth > feature.data {
                    break;
                }
            }
        }
        (size, is_flat)
    }

    fn relative(&self, p: Vector2<f64>) -> f64 {
        let Some(relative) = self.sizing.relative else { return 1.0 };
        let at = self.outline.world(p);
        let value = relative(at);
        if value > 0.0 && value.is_finite() {
            return value;
        }
        if self.fault.get().is_none() && self.outline.distance(p) < TOLERANCE {
            self.fault.set(Some((at, value)));
        }
        self.least_relative
    }

    /// Roughly how many edges a piece takes.
    fn divisions(&self, piece: &Piece) -> f64 {
        let per_length: f64 =
            (0..8).map(|k| 1.0 / self.at(piece.curve.at(f64::from(k) / 7.0))).sum();
        piece.curve.length() * per_length / 8.0
    }

    /// Short sides, tight arcs and narrow gaps, each with the size it needs.
    fn small_features(&self) -> Vec<GeomWithData<[f64; 2], f64>> {
        let mut features = Vec::new();
        for piece in &self.outline.pieces {
            let length = piece.curve.length();
            // A sheet needs nodes between its ends, or its two sides would share them all.
            let fewest = if piece.sheet.is_some() { 4.0 } else { 1.0 };
            let chords = (piece.curve.turn() / MAX_TURN - COUNT_NUDGE).ceil().max(fewest);
            let mut s = 0.0;
            loop {
                let p = piece.curve.at(s);
                let asked = self.at(p);
                // The tip of a slender ellipse would take endless cells to round off.
                let bend =
                    (MAX_TURN * piece.curve.radius_of_curvature(s)).max(asked / MAX_REFINEMENT);
                let size = (length / chords).min(bend).min(self.gap_size(piece, p, asked));
                if size < FEATURE_RATIO * asked {
                    features.push(GeomWithData::new(p.into(), size));
                }
                if s >= 1.0 || features.len() > self.sizing.max_cells / 8 {
                    break;
                }
                s = (s + (size.min(asked) / piece.curve.speed(s)).max(MIN_STEP)).min(1.0);
            }
        }
        features
    }

    /// The size that fits the gap between `p` and the nearest piece that does not touch its own.
    fn gap_size(&self, piece: &Piece, p: Vector2<f64>, asked: f64) -> f64 {
        let apart = |_, other: &Piece| !other.ends.iter().any(|end| piece.ends.contains(end));
        let Some((other, gap)) = self.outline.nearest(p, apart) else { return f64::INFINITY };
        let across = &self.outline.pieces[other].curve;
        let is_open = self.outline.domain.contains((p + across.at(across.nearest(p))) / 2.0);
        // A long hairline gap would take endless cells, so it gets thin ones instead.
        if is_open { (SIZE_PER_GAP * gap).max(asked / MAX_REFINEMENT) } else { f64::INFINITY }
    }
}
