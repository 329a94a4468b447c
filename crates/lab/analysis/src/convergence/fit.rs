//! The order that a study's levels show, and whether it can be believed.

use super::expected::Expected;
use super::{Level, Refine};
use crate::report::Status;

/// An order that is this far under the expected one falls short. It is a margin for the scatter
/// that unstructured meshes give to orders.
const SHORTFALL: f64 = 0.2;
/// A level whose error is this fraction of the field is far from the asymptotic range.
const LARGE_ERROR: f64 = 0.3;

/// At a high degree, an error under this fraction of the field is taken for round-off. It is about
/// 2 × 10⁴ machine epsilons, for the many steps and the conditioning of the basis.
const HIGH_ORDER_ROUND_OFF: f64 = 5e-12;
/// An error under this fraction of the field shows that the scheme is exact for the problem.
const EXACT: f64 = 1e-12;
/// The least difference that can be told between meshes. Linear interpolation from one to the
/// other is regularised by 1e-9, and is no more accurate.
const INTERPOLATION_ROUND_OFF: f64 = 1e-8;
/// An order this far over the scheme's own is remarked on, as it is then nearer to the next whole
/// order.
const EXCESS: f64 = 0.5;
/// The least rise from the first slope to the last that is reported, as slopes are printed to
/// 0.01.
const MIN_RISE: f64 = 0.05;
/// The least order p with which a difference is converted to an error. The conversion divides by 1
/// - r^p, which vanishes with p.
const MIN_TRIAL_ORDER: f64 = 0.3;
/// The greatest such order: that of a wavenumber at degree 6.
const MAX_TRIAL_ORDER: f64 = 12.0;
/// The fixed-point iterations for the order. With equal ratios between levels, one is exact.
const ORDER_ITERATIONS: usize = 20;

pub struct Fit<'a> {
    pub(super) levels: &'a [Level],
    refine: Refine,
    /// The levels that count towards the fit.
    pub(super) used: Vec<usize>,
    /// The coarsest levels, which have errors but are left out as they are not in the asymptotic range.
    too_coarse: Vec<usize>,
    pub by_differences: bool,
    /// Whether every error is round-off.
    is_exact: bool,
}

impl<'a> Fit<'a> {
    /// If `may_leave_out`, coarse meshes with large errors do not count, as long as two finer ones remain.
    pub fn new(levels: &'a [Level], refine: Refine, may_leave_out: bool) -> Self {
        // A coarse level may lack an error that the others have, as when it has too few resonances.
        let finest = levels.iter().rfind(|level| level.report.status == Status::Ok);
        let by_differences =
            refine == Refine::Dt || finest.is_some_and(|level| level.report.error.is_none());
        let mut fit = Self {
            levels,
            refine,
            used: Vec::new(),
            too_coarse: Vec::new(),
            by_differences,
            is_exact: false,
        };
        // Two values of h may give one lattice, and then only the second counts.
        let is_repeat = |k: usize| {
            levels.get(k + 1).is_some_and(|next| (next.size / levels[k].size - 1.0).abs() < 1e-9)
        };
        // Interpolating linearly from one mesh to another is itself good only to about 1e-9.
        let is_linear = levels.iter().any(|level| !level.is_high_order);
        let round_off = if by_differences && refine == Refine::H && is_linear {
            INTERPOLATION_ROUND_OFF
        } else {
            EXACT
        };
        let mut finished = (0..levels.len()).filter(|&k| levels[k].report.status == Status::Ok);
        let is_measured =
            |level: &Level| level.difference.is_some() || level.report.error.is_some();
        fit.is_exact = levels.len() > 1
            && levels[..levels.len() - 1].iter().all(is_measured)
            && finished.clone().count() == levels.len()
            && finished.all(|k| fit.error(k) < round_off * levels[k].norm);
        fit.used = (0..levels.len())
            .filter(|&k| !fit.is_exact && !levels[k].facts.has_grown)
            .filter(|&k| {
                levels[k].report.status == Status::Ok
                    && fit.error(k) > 0.0
                    && !is_repeat(k)
                    && !fit.is_round_off(k)
                    && !fit.is_blind(k)
            })
            .collect();
        let large = fit.used.iter().take_while(|&&k| fit.share(k) > LARGE_ERROR).count();
        if may_leave_out && refine == Refine::H && fit.used.len() >= large + 2 {
            fit.too_coarse = fit.used.drain(..large).collect();
        }
        fit
    }

    /// A level's error as a fraction of the field.
    fn share(&self, k: usize) -> f64 {
        let finest = self.levels.iter().rfind(|level| level.report.status == Status::Ok);
        let relative = self.levels[k].report.error.and_then(|error| error.relative);
        relative
            .filter(|_| !self.by_differences)
            .unwrap_or(self.error(k) / finest.map_or(0.0, |level| level.norm))
    }

    pub fn on_coarse_levels(&self) -> Option<String> {
        let levels = match self.too_coarse.len() {
            0 => return None,
            1 => "The coarsest level is".into(),
            count => format!("The {count} coarsest levels are"),
        };
        let percent = 100.0 * LARGE_ERROR;
        Some(format!(
            "{levels} left out of the fit: an error over {percent}% of the field is outside the asymptotic range."
        ))
    }

    /// Whether a level's error is round-off. At a high degree the finer levels alone can get there.
    fn is_round_off(&self, k: usize) -> bool {
        let level = &self.levels[k];
        level.is_high_order
            && self.error(k) > 0.0
            && self.error(k) < HIGH_ORDER_ROUND_OFF * level.norm
    }

    /// Whether every sample of a level falls on a zero of the field, so that its error is measured
    /// as nothing.
    fn is_blind(&self, k: usize) -> bool {
        let finest = self.levels.iter().rfind(|level| level.report.status == Status::Ok);
        let nothing = HIGH_ORDER_ROUND_OFF * finest.map_or(0.0, |level| level.norm);
        let level = &self.levels[k];
        level.norm < nothing && level.report.error.is_some_and(|error| error.l2 < nothing)
    }

    pub fn on_blind_levels(&self) -> Option<String> {
        let text = "A mesh whose samples all fall on zeros of the field cannot measure its error, and is left out.";
        (0..self.levels.len()).any(|k| self.is_blind(k)).then(|| text.into())
    }

    pub fn on_round_off(&self) -> Option<String> {
        let text = if self.is_exact {
            "Every error is round-off: the scheme is exact for this problem, so there is no order to find."
        } else if (0..self.levels.len()).any(|k| self.is_round_off(k)) {
            "Errors that are down to round-off are left out of the fit."
        } else {
            return None;
        };
        Some(text.into())
    }

    pub(super) fn error(&self, k: usize) -> f64 {
        let level = &self.levels[k];
        if self.by_differences {
            level.difference
        } else {
            level.report.error.map(|error| error.l2)
        }
        .unwrap_or(0.0)
    }

    pub fn last_error(&self) -> Option<f64> {
        self.used.last().map(|&k| self.error(k))
    }

    pub fn order(&self) -> Option<f64> {
        self.order_of(&self.used)
    }

    fn order_of(&self, used: &[usize]) -> Option<f64> {
        // A difference is the error times 1 - r^p, for the ratio r to the next level.
        let point = |k: usize, order: f64| {
            let share = || {
                1.0 - (self.levels[k + 1].size / self.levels[k].size)
                    .powf(order.clamp(MIN_TRIAL_ORDER, MAX_TRIAL_ORDER))
            };
            let whole = self.error(k) / if self.by_differences { share().abs() } else { 1.0 };
            [self.levels[k].size.ln(), whole.ln()]
        };
        (0..ORDER_ITERATIONS).try_fold(2.0, |order, _| {
            slope(&used.iter().map(|&k| point(k, order)).collect::<Vec<_>>())
        })
    }

    /// The order from each point to the next.
    fn slopes(&self) -> Vec<f64> {
        self.used.windows(2).filter_map(|pair| self.order_of(pair)).collect()
    }

    pub fn levels_with_orders(&self) -> Vec<Level> {
        let mut levels = self.levels.to_vec();
        for k in (0..levels.len()).filter(|&k| self.is_blind(k)) {
            levels[k].report.error = None;
        }
        self.too_coarse.iter().for_each(|&k| levels[k].left_out = true);
        for pair in [&self.too_coarse[..], &self.used].concat().windows(2) {
            match self.refine {
                Refine::Degree => levels[pair[1]].factor = self.factor_at(pair[1]),
                _ => levels[pair[1]].order = self.order_of(pair),
            }
        }
        levels
    }

    pub fn last_slope(&self) -> Option<f64> {
        self.slopes().pop()
    }

    /// Whether the order falls short. A slow term can hide on coarse meshes, so the last slope
    /// counts as well as the fit.
    pub fn is_short_of(&self, expected: f64) -> bool {
        self.order().into_iter().chain(self.last_slope()).any(|order| order < expected - SHORTFALL)
    }

    /// Why the order is not the expected one, if it is not.
    pub fn verdict(&self, expected: &Expected, refine: Refine, causes: &[String]) -> Vec<String> {
        let Expected { order: expected, at_best, .. } = *expected;

        let (Some(order), Some(&first), Some(&last)) =
            (self.order(), self.used.first(), self.used.last())
        else {
            return Vec::new();
        };
        let share = |k: usize| self.share(k);
        let (what, remedy) = if refine == Refine::H {
            ("meshes are too coarse", "finer")
        } else {
            ("time steps are too long", "shorter")
        };
        let slopes = self.slopes();
        let earliest = slopes.first().copied().unwrap_or(order);
        let latest = slopes.last().copied().unwrap_or(order);
        let is_short = self.is_short_of(expected);
        if !is_short && order < at_best + EXCESS {
            return Vec::new();
        } else if share(last) < EXACT {
            return vec!["The errors are down to round-off.".into()];
        } else if !is_short {
            return vec![format!(
                "The order is above the scheme's own. Either errors cancel here, or these {what} to show it yet: try {remedy} ones."
            )];
        }

        let is_large = share(first) > LARGE_ERROR
            && (causes.is_empty() || share(last) > LARGE_ERROR && latest > earliest + MIN_RISE);
        let is_rising =
            causes.is_empty() && (latest > earliest + MIN_RISE || latest > expected - SHORTFALL);
        let mut notes = causes.to_vec();
        if is_large {
            let percent = (100.0 * share(first)).round();
            notes.push(format!("These {what} to show the order: the first is out by {percent}% of the field. Try {remedy} ones."));
        } else if is_rising {
            notes.push(format!("These {what} to show the order: the slope is still rising, from {earliest:.2} to {latest:.2}. Try {remedy} ones."));
        } else if causes.is_empty() && order < expected - SHORTFALL {
            notes.push("The order falls short, and none of the causes that Curlscope tests for accounts for it.".into());
        }
        notes
    }
}

pub fn slope(points: &[[f64; 2]]) -> Option<f64> {
    let [x, y] = [0, 1].map(|k| points.iter().map(|p| p[k]).sum::<f64>() / points.len() as f64);
    let spread: f64 = points.iter().map(|p| (p[0] - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p[0] - x) * (p[1] - y)).sum::<f64>() / spread;
    (spread > 1e-12 && slope.is_finite()).then_some(slope)
}
