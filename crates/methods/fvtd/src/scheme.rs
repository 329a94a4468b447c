//! The choices that make up a finite-volume scheme in space.

use crate::user_defined::{Trace, UserDefined};

/// The reconstruction and numerical flux. All but `Centred` upwind the reconstructed values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Flux {
    Godunov,
    #[default]
    Muscl,
    Centred,
    TrulyUpwind,
    Geometric,
    /// A user-defined scheme, given in [`Scheme::user_defined`]. It is for triangles only.
    Custom,
}

impl Flux {
    /// The built-in fluxes.
    pub const ALL: [Self; 5] =
        [Self::Godunov, Self::Muscl, Self::Centred, Self::TrulyUpwind, Self::Geometric];
}

/// The least magnitude of a rise that the limiter divides by. It only prevents 0 / 0 in a uniform
/// field, and is far below any rise that matters.
pub(crate) const MIN_RISE: f64 = 1e-200;

/// The slope limiter of MUSCL. The other fluxes ignore it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Limiter {
    #[default]
    None,
    BarthJespersen,
}

/// How cells are averaged to a node, for the truly upwind and geometrical schemes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Weights {
    #[default]
    Linear,
    Distance,
}

#[derive(Clone, Default)]
pub struct Scheme {
    pub flux: Flux,
    /// The definition of [`Flux::Custom`]. Without one, that flux is Godunov's.
    pub user_defined: Option<UserDefined>,
    pub limiter: Limiter,
    pub weights: Weights,
}

impl Scheme {
    /// The first-order scheme on triangles with a linear numerical flux, which takes the left and
    /// right traces to `[E*, T*]`. Absorbing walls and the surface of metal keep the upwind flux.
    pub fn with_flux(flux: impl Fn(Trace, Trace) -> [f64; 2] + 'static) -> Self {
        Self { user_defined: Some(UserDefined::from_flux(flux)), ..Flux::Custom.into() }
    }

    /// Whether the flux is the centred one, built in or user-defined.
    pub fn is_centred(&self) -> bool {
        self.flux == Flux::Centred
            || self
                .user_defined
                .as_ref()
                .is_some_and(|user| user.value.is_cell_value() && user.is_centred())
    }

    /// The built-in fluxes whose reconstructions this scheme uses.
    pub fn reconstructions(&self) -> Vec<Flux> {
        let Some(UserDefined { value, .. }) = &self.user_defined else { return vec![self.flux] };
        let parts =
            [(value.reads_neighbours(), Flux::Muscl), (value.reads_nodes(), Flux::TrulyUpwind)];
        parts.into_iter().filter_map(|(is_used, flux)| is_used.then_some(flux)).collect()
    }
}

impl From<Flux> for Scheme {
    fn from(flux: Flux) -> Self {
        Self { flux, ..Self::default() }
    }
}
