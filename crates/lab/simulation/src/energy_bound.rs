//! Compares a run's energy with what it started with, plus what its sources can have put in.

use curlscope_model::domain::Domain;
use curlscope_model::problem::Problem;
use curlscope_scene::{Scene, Source};

/// A run has blown up at this multiple of its energy bound: a thousand times the field that it can have.
const BLOWN: f64 = 1e6;
/// The multiple of its bound from which the energy counts as rising.
pub const GAINING: f64 = 1.01;
/// Past this multiple of its bound, the energy is mostly that of the growing mode, which shows
/// where it began.
const GROWING: f64 = 4.0;
/// Once the sources have ended, energy that climbs to this multiple of its lowest is growing. A leapfrog
/// mode's own ripple is under this factor unless it is within 2% of its CFL limit.
const REBOUND: f64 = 100.0;
/// A rebound counts only from this share of the bound, as what lingers after a pulse has left may beat and creep.
const MIN_REBOUND: f64 = 0.01;
/// The steps between checks while nothing is growing.
const STRIDE: u64 = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EnergyState {
    Bounded,
    /// The energy is over its bound by 1%, more than a stable scheme's ripple.
    Gaining,
    Growing,
    BlownUp,
}

/// A bound on the energy that a stable run can have. It works with the root of twice the energy,
/// which adds up like a norm.
#[derive(Clone)]
pub struct EnergyBound {
    allowance: f64,
    /// What a unit of current, and what the incident wave, can add in unit time.
    per_current: f64,
    from_waves: f64,
    next_look: u64,
    last: f64,
    /// The step and the energy at the last look that found it no higher than before.
    calm: (u64, f64),
    /// When the last pulse will have ended, if that is still to come. It is infinite if a source never ends.
    sources_end: Option<f64>,
    /// The highest energy while the sources ran, and the lowest since.
    highest: f64,
    lowest: f64,
    is_tight: bool,
}

/// When nothing drives a scene any more. A plane wave must first cross the domain.
fn sources_end(scene: &Scene, domain: &Domain) -> Option<f64> {
    let crossing = 2.0
        * domain.size()
        * domain.materials.iter().map(|material| material.index()).fold(1.0, f64::max);
    let end = |source: &Source| match source.signal().filter(|signal| !signal.is_continuous()) {
        Some(pulse) if matches!(source, Source::PlaneWave { .. }) => pulse.start_up() + crossing,
        Some(pulse) => pulse.start_up(),
        None => f64::INFINITY,
    };
    scene.active_sources().map(end).reduce(f64::max)
}

impl EnergyBound {
    pub fn new(scene: &Scene, domain: &Domain, problem: &Problem) -> Self {
        let weights =
            || domain.materials.iter().flat_map(|material| [material.epsilon, material.mu]);
        let volume: f64 = domain.measures.iter().sum();
        let wave = problem.incident.as_ref().and(problem.expected).unwrap_or(0.0);
        let filled = wave * (2.0 * volume * weights().fold(1.0, f64::max)).sqrt();
        let per_current = weights().fold(f64::INFINITY, f64::min).sqrt().recip();
        Self {
            allowance: filled,
            per_current,
            from_waves: filled / domain.size(),
            next_look: 0,
            last: 0.0,
            calm: (0, 0.0),
            sources_end: sources_end(scene, domain),
            highest: 0.0,
            lowest: f64::INFINITY,
            is_tight: scene.sources.is_empty(),
        }
    }

    /// Takes the present energy as given, after a start or a dropped pulse.
    pub fn allow(&mut self, energy: f64) {
        self.allowance += (2.0 * energy).sqrt();
        self.lowest = f64::INFINITY;
    }

    /// Allows for a field that is put into the PML, where it may swell for a time.
    pub fn loosen(&mut self) {
        self.is_tight = false;
    }

    /// Whether [`Self::given`] bounds the energy exactly, so that even a slight gain is a fault.
    pub fn is_tight(&self) -> bool {
        self.is_tight
    }

    /// The most energy that the start and any dropped pulses can account for.
    pub fn given(&self) -> f64 {
        self.allowance.powi(2) / 2.0
    }

    /// The logarithm of the factor by which the energy has lately grown in each step.
    pub fn growth(&self, steps: u64) -> f64 {
        (self.last / self.calm.1).ln() / (steps - self.calm.0).max(1) as f64
    }

    pub fn is_due(&self, steps: u64) -> bool {
        steps >= self.next_look
    }

    pub fn look(&mut self, steps: u64, energy: f64, peak_current: f64, t: f64) -> EnergyState {
        self.highest = self.highest.max(energy);
        if self.sources_end.take_if(|end| t > *end).is_some() {
            // An unstable run may be past its bound already, and is then held to that.
            let bound = self.allowance + t * (self.per_current * peak_current + self.from_waves);
            self.allowance = bound.min((2.0 * self.highest).sqrt());
            [self.per_current, self.from_waves] = [0.0; 2];
        }
        if self.sources_end.is_none() {
            self.lowest = self.lowest.min(energy);
        }
        let bound = (self.allowance + t * (self.per_current * peak_current + self.from_waves))
            .powi(2)
            / 2.0;
        let is_rising = steps < STRIDE || energy > 1.5 * self.last;
        if energy <= self.last || self.calm.1 == 0.0 {
            self.calm = (steps, energy);
        }
        self.last = energy;
        self.next_look = steps + if is_rising { 1 } else { STRIDE };
        if !energy.is_finite() || energy > BLOWN * bound {
            EnergyState::BlownUp
        } else if energy > GROWING * bound
            || energy > (REBOUND * self.lowest).max(MIN_REBOUND * bound)
        {
            EnergyState::Growing
        } else if energy > GAINING * bound {
            EnergyState::Gaining
        } else {
            EnergyState::Bounded
        }
    }
}
