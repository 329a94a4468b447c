//! What one round of adapting tells the next, when only the lowest resonance is wanted.
//!
//! Once it is known to lie below all its competitors, they need not be found in every round. Refining hardly
//! moves it, so the next round can look for it just where it was.

use curlscope_sparse::{Eigenpairs, Pencil};

/// Refining lowers k², but rounding and new nodes on a curve can raise it by a little.
const HEADROOM: f64 = 1.0001;
/// The competitors are sought again once the unknowns have grown by this factor, as they would if h were halved.
const GROWTH: usize = 4;

#[derive(Debug, Clone, Copy)]
pub struct TrackedEigenpair {
    pub wavenumber: f64,
    pub zeros: usize,
    /// The unknowns when its competitors were last sought.
    pub searched_at: usize,
}

impl TrackedEigenpair {
    /// Finds the tracked eigenpair on a refined mesh. `None` if a whole search is due, or if it is
    /// no longer alone where it was.
    pub fn follow(&self, pencil: &Pencil) -> Option<Eigenpairs> {
        if pencil.mass.rows() >= GROWTH * self.searched_at {
            return None;
        }
        pencil.sole_eigenpair_below(HEADROOM * self.wavenumber.powi(2), self.zeros)
    }
}
