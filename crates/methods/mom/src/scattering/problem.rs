//! What scatters and what drives it, as a TM problem.

use curlscope_mesh::Contour;
use nalgebra::Vector2;
use num_complex::Complex64;

/// A homogeneous medium, relative to vacuum. Loss is a negative imaginary part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Medium {
    pub epsilon: Complex64,
    pub mu: Complex64,
}

impl Medium {
    pub const VACUUM: Self = Self { epsilon: Complex64::ONE, mu: Complex64::ONE };

    /// The complex refractive index.
    pub fn index(&self) -> Complex64 {
        self.epsilon.sqrt() * self.mu.sqrt()
    }
}

/// The condition on a piece of the contour. Media are given by their indices. Ez is zero on a
/// Dirichlet wall or sheet, and its normal derivative is zero on any other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    /// The surface of a closed conductor, which has `medium` on its left.
    Wall {
        medium: usize,
        is_dirichlet: bool,
    },
    Sheet {
        left: usize,
        right: usize,
        is_dirichlet: bool,
    },
    Interface {
        left: usize,
        right: usize,
    },
}

impl Boundary {
    /// The media on the left and on the right. The inside of a conductor has none.
    pub fn media(self) -> [Option<usize>; 2] {
        match self {
            Self::Wall { medium, .. } => [Some(medium), None],
            Self::Sheet { left, right, .. } | Self::Interface { left, right } => {
                [Some(left), Some(right)]
            }
        }
    }

    pub fn is_dirichlet(self) -> bool {
        matches!(
            self,
            Self::Wall { is_dirichlet: true, .. } | Self::Sheet { is_dirichlet: true, .. }
        )
    }

    pub fn is_interface(self) -> bool {
        matches!(self, Self::Interface { .. })
    }

    /// Whether the same medium is on both sides, so that only the jump in the field radiates.
    pub fn is_two_sided(self) -> bool {
        self.media()[0] == self.media()[1]
    }
}

/// The integral equation on closed conductors: electric-field, magnetic-field or combined-field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Equation {
    Efie,
    Mfie,
    Cfie,
}

impl Equation {
    /// The weights of the equation for the field's value, and of that for its normal derivative.
    pub(super) fn weights(self, is_te: bool) -> [f64; 2] {
        match (self, is_te) {
            (Self::Cfie, _) => [1.0, 1.0],
            (Self::Efie, false) | (Self::Mfie, true) => [1.0, 0.0],
            (Self::Mfie, false) | (Self::Efie, true) => [0.0, 1.0],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineCurrent {
    pub at: Vector2<f64>,
    /// The index of the medium that holds the current.
    pub medium: usize,
    /// Jz.
    pub electric: Complex64,
    /// Kx and Ky, where mu dH/dt = -curl E - K.
    pub magnetic: [Complex64; 2],
}

/// A plane wave in the unbounded vacuum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wave {
    /// The unit vector along which the wave travels.
    pub direction: Vector2<f64>,
    /// Ez at the origin.
    pub phasor: Complex64,
}

#[derive(Debug, Clone, Copy)]
pub struct Scatterer<'a> {
    pub contour: &'a Contour,
    /// The condition on each of the contour's pieces.
    pub boundaries: &'a [Boundary],
    /// The media. The first is the unbounded vacuum.
    pub media: &'a [Medium],
}

impl Scatterer<'_> {
    pub(super) fn boundary(&self, segment: usize) -> Boundary {
        self.boundaries[self.contour.segments[segment].piece]
    }

    /// The segments that carry currents: all but interfaces between a medium and itself.
    pub(super) fn active_segments(&self) -> impl Iterator<Item = usize> {
        (0..self.contour.segments.len()).filter(|&segment| {
            let boundary = self.boundary(segment);
            !(boundary.is_interface() && boundary.is_two_sided())
        })
    }
}
