//! The choices that make up a finite-volume scheme in space.

use crate::typed::Typed;

/// How the value on a face is taken from the cells. All but the centred flux then upwind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Flux {
    Godunov,
    #[default]
    Muscl,
    Centred,
    TrulyUpwind,
    Geometric,
    /// By formulas, on triangles.
    Custom,
}

impl Flux {
    /// Those that are built in.
    pub const ALL: [Self; 5] =
        [Self::Godunov, Self::Muscl, Self::Centred, Self::TrulyUpwind, Self::Geometric];
}

/// Applies to MUSCL.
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
    /// The custom flux's formulas. Without them it is Godunov's.
    pub typed: Option<Typed>,
    pub limiter: Limiter,
    pub weights: Weights,
}

impl Scheme {
    /// Whether it is the centred flux, or has been typed to be.
    pub fn is_centred(&self) -> bool {
        self.flux == Flux::Centred
            || self.typed.as_ref().is_some_and(|own| own.value.is_own() && own.is_centred())
    }

    /// The built-in fluxes whose reconstructions it uses.
    pub fn reconstructions(&self) -> Vec<Flux> {
        let Some(Typed { value, .. }) = &self.typed else { return vec![self.flux] };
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
