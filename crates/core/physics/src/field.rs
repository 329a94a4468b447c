//! The components of a field, and fields given by formulas.

use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::formula::{Formula, Sampled};
use crate::medium::{BoundaryCondition, Material};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Component {
    Ex,
    Ey,
    Ez,
    Hx,
    Hy,
    Hz,
    /// The electrostatic potential.
    U,
    /// The current along a wire, in amperes.
    Current,
    /// The surface charge density on a conductor, over epsilon 0.
    Charge,
}

use Component::{Charge, Current, Ex, Ey, Ez, Hx, Hy, Hz, U};

impl Component {
    pub const MAXWELL: [Self; 6] = [Ex, Ey, Ez, Hx, Hy, Hz];

    pub fn name(self) -> &'static str {
        match self {
            Ex => "ex",
            Ey => "ey",
            Ez => "ez",
            Hx => "hx",
            Hy => "hy",
            Hz => "hz",
            U => "u",
            Current => "current",
            Charge => "charge",
        }
    }

    pub fn is_electric(self) -> bool {
        matches!(self, Ex | Ey | Ez)
    }

    /// The component's weight in the energy norm.
    pub fn weight(self, material: &Material) -> f64 {
        match self {
            Ex | Ey | Ez => material.epsilon,
            Hx | Hy | Hz => material.mu,
            U | Current | Charge => 1.0,
        }
    }
}

/// In two dimensions Maxwell's equations fall into two systems of three components.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Polarisation {
    #[default]
    Tm,
    Te,
}

/// TE is the TM system in (-Ex, -Ey, Hz), with the dual materials and walls.
impl Polarisation {
    /// The in-plane pair, then the scalar.
    pub fn components(self) -> [Component; 3] {
        match self {
            Self::Tm => [Hx, Hy, Ez],
            Self::Te => [Ex, Ey, Hz],
        }
    }

    pub fn scalar(self) -> Component {
        self.components()[2]
    }

    /// The factors that take [`Self::components`] to TM's (Hx, Hy, Ez), and back.
    pub fn signs(self) -> [f64; 3] {
        match self {
            Self::Tm => [1.0, 1.0, 1.0],
            Self::Te => [-1.0, -1.0, 1.0],
        }
    }

    pub fn material_as_tm(self, material: &Material) -> Material {
        if self == Self::Tm { *material } else { material.dual() }
    }

    pub fn wall_as_tm(self, wall: BoundaryCondition) -> BoundaryCondition {
        if self == Self::Tm { wall } else { wall.dual() }
    }
}

/// A formula for each component. Missing components are zero.
#[derive(Clone, Default)]
pub struct Field([Option<Formula>; 9]);

impl FromIterator<(Component, Formula)> for Field {
    /// Formulas for the same component add up.
    fn from_iter<I: IntoIterator<Item = (Component, Formula)>>(formulas: I) -> Self {
        let mut field = Self::default();
        for (component, formula) in formulas {
            let slot = &mut field.0[component as usize];
            *slot = Some(match slot.take() {
                Some(sum) => sum + formula,
                None => formula,
            });
        }
        field
    }
}

impl Field {
    pub fn get(&self, component: Component) -> Option<&Formula> {
        self.0[component as usize].as_ref()
    }

    pub fn formulas(&self) -> impl Iterator<Item = (Component, Formula)> + '_ {
        let all = Component::MAXWELL.into_iter().chain([U]);
        all.filter_map(|component| Some((component, self.get(component)?.clone())))
    }

    pub fn at(&self, component: Component, p: Vector3<f64>, t: f64) -> f64 {
        self.get(component).map_or(0.0, |formula| formula.at(p, t))
    }

    pub fn sample_one(&self, component: Component, points: &[Vector3<f64>]) -> Sampled {
        self.get(component).unwrap_or(&Formula::constant(0.0)).sample(points)
    }

    pub fn sample<const N: usize>(
        &self,
        components: [Component; N],
        points: &[Vector3<f64>],
    ) -> SampledField<N> {
        SampledField {
            components: components.map(|component| self.sample_one(component, points)),
            values: vec![[0.0; N]; points.len()],
        }
    }
}

/// Some components of a field, at fixed points.
pub struct SampledField<const N: usize> {
    components: [Sampled; N],
    values: Vec<[f64; N]>,
}

impl<const N: usize> SampledField<N> {
    /// The components at each point. Allocates nothing.
    pub fn at(&mut self, t: f64) -> &[[f64; N]] {
        for (k, component) in self.components.iter_mut().enumerate() {
            component.for_each(t, |point, value| self.values[point][k] = value);
        }
        &self.values
    }
}
