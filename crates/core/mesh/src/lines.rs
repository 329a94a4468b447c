//! Where a lattice has its lines along one axis.

use crate::tolerance::TOLERANCE;

/// Added to a count before it is rounded, so that round-off does not decide one that falls on a
/// half.
const COUNT_NUDGE: f64 = 1e-9;

/// The grid lines along one axis. The breaks part the axis into blocks, and each block is divided
/// evenly.
#[derive(Debug, Clone, PartialEq)]
pub struct Lines {
    breaks: Vec<f64>,
}

impl Lines {
    /// Lines from `low` to `high`, with a break at each of the places between them. Places that
    /// differ only by rounding share a line; `size` is that of the whole domain.
    pub fn new(low: f64, high: f64, places: impl IntoIterator<Item = f64>, size: f64) -> Self {
        let rounding = 10.0 * TOLERANCE * size;
        let is_between = |place: &f64| (low + rounding..high - rounding).contains(place);
        let mut between: Vec<_> = places.into_iter().filter(is_between).collect();
        between.sort_unstable_by(f64::total_cmp);
        between.dedup_by(|b, a| *b - *a < rounding);
        Self { breaks: [&[low], &between[..], &[high]].concat() }
    }

    /// How many cells there are in all.
    pub fn count(&self, h: f64) -> f64 {
        self.breaks.windows(2).map(|block| cells_in(block[1] - block[0], h)).sum()
    }

    /// The longest cell, which is h itself only if h fits every block.
    pub fn longest_step(&self, h: f64) -> f64 {
        let lengths = self.breaks.windows(2).map(|block| block[1] - block[0]);
        lengths.map(|length| length / cells_in(length, h)).fold(0.0, f64::max)
    }

    pub fn places(&self, h: f64) -> Vec<f64> {
        let lines = self.breaks.windows(2).flat_map(|block| {
            let start = block[0];
            let length = block[1] - block[0];
            let count = cells_in(length, h);
            (0..count as usize).map(move |k| start + length * k as f64 / count)
        });
        lines.chain(self.breaks.last().copied()).collect()
    }

    /// The start and the length of the block that holds a place.
    pub fn block_at(&self, place: f64) -> (f64, f64) {
        let above = self.breaks.partition_point(|&line| line <= place);
        let above = above.clamp(1, self.breaks.len() - 1);
        (self.breaks[above - 1], self.breaks[above] - self.breaks[above - 1])
    }
}

pub(crate) fn cells_in(length: f64, h: f64) -> f64 {
    (length / h + COUNT_NUDGE).round().max(1.0)
}
