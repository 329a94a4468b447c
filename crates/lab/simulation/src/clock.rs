//! A run's time.

/// The time is worked out from the step count, so that rounding does not build up over a long run.
pub struct Clock {
    pub dt: f64,
    /// The Courant number of `dt` itself, which is shortened so that whole steps land on the end time.
    pub courant: f64,
    pub end_time: f64,
    pub steps: u64,
    /// The time and the step count at which `dt` took effect.
    epoch: (f64, u64),
}

impl Clock {
    /// `unit_courant_step` is the time step at Courant number 1.
    pub fn new(dt: f64, unit_courant_step: f64, end_time: f64) -> Self {
        Self { dt, courant: dt / unit_courant_step, end_time, steps: 0, epoch: (0.0, 0) }
    }

    /// A time within rounding of the end time is exactly that.
    pub fn time(&self) -> f64 {
        let (epoch_time, epoch_steps) = self.epoch;
        let time = epoch_time + (self.steps - epoch_steps) as f64 * self.dt;
        if (time - self.end_time).abs() < 1e-9 * self.dt { self.end_time } else { time }
    }

    /// Sets the time and the step count, and goes on from there with this clock's own step.
    pub fn set(&mut self, time: f64, steps: u64) {
        self.steps = steps;
        self.epoch = (time, steps);
    }
}
