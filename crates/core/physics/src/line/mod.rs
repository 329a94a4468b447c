//! What finite volumes and discontinuous Galerkin share in one dimension, where
//!
//! ```text
//! epsilon dEz/dt = dHy/dx - sigma Ez - Jz        mu dHy/dt = dEz/dx - Ky
//! ```
//!
//! A field at a point is the pair [Hy, Ez]. Cell k lies between nodes k and k + 1.

mod damping;
mod fluxes;
mod sheets;

pub use self::damping::Damping;
pub use self::fluxes::{Fluxes, NodeFlux};
pub use self::sheets::CurrentSheets;
use crate::field::Component;

/// The components of a field in 1D, in the order in which they are stored.
pub const COMPONENTS: [Component; 2] = [Component::Hy, Component::Ez];
