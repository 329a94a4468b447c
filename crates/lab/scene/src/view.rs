//! How the page shows a scene. None of it changes a result.

use curlscope_physics::Component;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::source::Axis;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Quantity {
    Ex,
    Ey,
    Ez,
    Hx,
    Hy,
    Hz,
    U,
    Energy,
    Error,
    Estimate,
    DivB,
    Envelope,
    Intensity,
    Magnitude,
    Phase,
    Current,
    Charge,
}

impl From<Component> for Quantity {
    fn from(component: Component) -> Self {
        match component {
            Component::Ex => Self::Ex,
            Component::Ey => Self::Ey,
            Component::Ez => Self::Ez,
            Component::Hx => Self::Hx,
            Component::Hy => Self::Hy,
            Component::Hz => Self::Hz,
            Component::U => Self::U,
            Component::Current => Self::Current,
            Component::Charge => Self::Charge,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// The quantity to show. By default, and where the method lacks it, the scalar field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub show: Option<Quantity>,
    /// The end of the colour scale.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub range: Option<f64>,
    /// Simulated time per second.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub speed: Option<f64>,
    pub mesh: bool,
    pub arrows: bool,
    pub contours: bool,
    pub height: bool,
    /// Marks where the unknowns live.
    pub unknowns: bool,
    /// Leaves out the incident plane wave.
    pub scattered: bool,
    /// In 1D: shows the field's past as an x-t diagram.
    pub space_time: bool,
    /// The resonance to show, from 1.
    #[schemars(range(min = 1, max = 100))]
    pub resonance: usize,
    /// Shows resonances as k² in place of k. A scene with a unit shows frequencies.
    pub squared: bool,
    /// The ends of the line cut.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<[[f64; 2]; 2]>,
    /// In 3D: the axis that the cutting plane faces, and how far along the domain it stands.
    pub cut_axis: Axis,
    #[schemars(range(min = 0, max = 1))]
    pub cut: f64,
    /// In 3D: shows whole cells up to the plane, in place of the plane itself.
    pub cut_away: bool,
}

impl Default for View {
    fn default() -> Self {
        Self {
            show: None,
            range: None,
            speed: None,
            mesh: true,
            arrows: false,
            contours: false,
            height: false,
            unknowns: false,
            scattered: false,
            space_time: false,
            resonance: 1,
            squared: false,
            line: None,
            cut_axis: Axis::Z,
            cut: 0.5,
            cut_away: false,
        }
    }
}
