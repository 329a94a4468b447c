//! Materials and boundary conditions.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Material {
    pub epsilon: f64,
    pub mu: f64,
    pub sigma: f64,
}

impl Material {
    pub const VACUUM: Self = Self { epsilon: 1.0, mu: 1.0, sigma: 0.0 };

    /// The refractive index: 1 / wave speed.
    pub fn index(&self) -> f64 {
        (self.epsilon * self.mu).sqrt()
    }

    /// Whether conduction outweighs the displacement current, by a factor of over thirty, in every wave
    /// that a mesh of this spacing can carry through vacuum. Such waves diffuse in, and do not travel.
    pub fn is_metal_at(&self, spacing: f64) -> bool {
        self.sigma * spacing > 100.0 * self.epsilon
    }

    /// The wave admittance, Y = sqrt(epsilon / mu) = 1 / Z.
    pub fn admittance(&self) -> f64 {
        (self.epsilon / self.mu).sqrt()
    }

    /// The medium of the dual problem, in which E and H change places.
    pub fn dual(&self) -> Self {
        Self { epsilon: self.mu, mu: self.epsilon, sigma: self.sigma }
    }
}

/// The boundary condition on a wall.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BoundaryCondition {
    /// Perfect electric conductor: tangential E is zero. It is Dirichlet for Ez, and Neumann for
    /// Hz.
    Pec,
    /// Perfect magnetic conductor: tangential H is zero. It is Neumann for Ez, and Dirichlet for
    /// Hz.
    Pmc,
    /// The first-order Silver-Müller condition: no wave comes in along the normal.
    Absorbing,
}

impl BoundaryCondition {
    pub fn dual(self) -> Self {
        match self {
            Self::Pec => Self::Pmc,
            Self::Pmc => Self::Pec,
            Self::Absorbing => Self::Absorbing,
        }
    }
}
