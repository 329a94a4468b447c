//! The interface that Yee's loops and the matrix form of the alpha scheme share.

/// A scheme is centred if a1 + a2 is this close to 1. It is a margin over round-off.
const CENTRED_TOLERANCE: f64 = 1e-12;

/// How far into the step each curl is taken: R e at `a1`, and R' S b at `a2`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Alphas {
    pub a1: f64,
    pub a2: f64,
}

impl Alphas {
    pub const LEAPFROG: Self = Self { a1: 0.0, a2: 1.0 };
    pub const CRANK_NICOLSON: Self = Self { a1: 0.5, a2: 0.5 };

    /// How many steps ahead of e the scheme holds b: -1/2 for leapfrog.
    pub fn lead(self) -> f64 {
        (self.a1 - self.a2) / 2.0
    }

    /// Whether the scheme is of second order, and conserves an energy.
    pub fn is_centred(self) -> bool {
        (self.a1 + self.a2 - 1.0).abs() < CENTRED_TOLERANCE
    }
}

/// The sources for one step, as lists of a DOF and a value.
#[derive(Default)]
pub struct Load {
    pub electric: Vec<(u32, f64)>,
    pub magnetic: Vec<(u32, f64)>,
    /// The Dirichlet values of e, at the end of the step.
    pub prescribed: Vec<(u32, f64)>,
}

impl Load {
    pub fn clear(&mut self) {
        self.electric.clear();
        self.magnetic.clear();
        self.prescribed.clear();
    }
}

/// A time stepper for e and b, which holds their state.
pub trait Engine {
    fn step(&mut self, load: &Load);

    /// Returns what [`Self::synchronised`] would after a step, and leaves the state as it is.
    fn trial_step(&mut self, load: &Load) -> [Vec<f64>; 2];

    /// Returns e and b, both at the current time, although the scheme may hold b staggered.
    fn synchronised(&self) -> [Vec<f64>; 2];

    /// As [`Self::synchronised`], but with mu H in place of b. They differ only in a PML, whose stretched
    /// mu lets b keep a static flux where there is no field.
    fn physical(&self) -> [Vec<f64>; 2] {
        self.synchronised()
    }

    /// Adds to e and b, given at the current time. Constrained DOFs are left alone.
    fn add(&mut self, e: &[f64], b: &[f64]);

    /// Replaces e and b.
    fn set(&mut self, mut state: [Vec<f64>; 2]) {
        state
            .iter_mut()
            .flatten()
            .zip(self.synchronised().concat())
            .for_each(|(new, old)| *new -= old);
        self.add(&state[0], &state[1]);
    }

    /// (e'Le + b'Sb) / 2, with b staggered as it is held. Unlike [`Self::energy`] it is always
    /// positive, so it shows any growth.
    fn half_norm_squared(&self) -> f64;

    /// The energy that a centred scheme conserves. For leapfrog its magnetic part is the
    /// product of b half a step before and half a step after. Both this and the norm leave out any PML,
    /// where a stretched material holds no true energy.
    fn energy(&self) -> f64;
}
