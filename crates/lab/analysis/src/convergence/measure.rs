//! The numbers that a study can follow from level to level, besides the error.

use curlscope_model::requirements::Equation;
use curlscope_scene::{Dimension, Result, Scene, Source, refuse};
use curlscope_solvers as solvers;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::report::{Report, Status};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Capacitance,
    Impedance,
    EffectiveEpsilon,
    Inductance,
    OddImpedance,
    EvenImpedance,
    DifferentialImpedance,
    /// The first entry of the capacitance matrix. `MutualCapacitance` is the entry between the
    /// first two conductors.
    Capacitances,
    MutualCapacitance,
    /// The wavenumber of the selected resonance.
    Wavenumber,
    Reflection,
    Transmission,
    /// The real and the imaginary part of an antenna's input impedance.
    InputResistance,
    InputReactance,
    Gain,
    /// The energy at the end time, or the stored energy of a static field.
    Energy,
    /// The first probe's value at the end time.
    Probe,
}

impl Measure {
    pub const ALL: [Self; 17] = [
        Self::Capacitance,
        Self::Impedance,
        Self::EffectiveEpsilon,
        Self::Inductance,
        Self::OddImpedance,
        Self::EvenImpedance,
        Self::DifferentialImpedance,
        Self::Capacitances,
        Self::MutualCapacitance,
        Self::Wavenumber,
        Self::Reflection,
        Self::Transmission,
        Self::InputResistance,
        Self::InputReactance,
        Self::Gain,
        Self::Energy,
        Self::Probe,
    ];

    /// Whether the quantity comes from stored energies, so that its error is the square of the
    /// field's.
    pub(super) fn is_of_conductors(self) -> bool {
        matches!(
            self,
            Self::Capacitance
                | Self::Impedance
                | Self::EffectiveEpsilon
                | Self::Inductance
                | Self::OddImpedance
                | Self::EvenImpedance
                | Self::DifferentialImpedance
                | Self::Capacitances
                | Self::MutualCapacitance
        )
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Capacitance => "capacitance",
            Self::Wavenumber => "wavenumber",
            Self::Reflection => "reflection",
            Self::Transmission => "transmission",
            Self::InputResistance => "input_resistance",
            Self::InputReactance => "input_reactance",
            Self::Gain => "gain",
            Self::Impedance => "impedance",
            Self::EffectiveEpsilon => "effective_epsilon",
            Self::Inductance => "inductance",
            Self::OddImpedance => "odd_impedance",
            Self::EvenImpedance => "even_impedance",
            Self::DifferentialImpedance => "differential_impedance",
            Self::Capacitances => "capacitances",
            Self::MutualCapacitance => "mutual_capacitance",
            Self::Energy => "energy",
            Self::Probe => "probe",
        }
    }

    /// Why a scene cannot have this quantity, if that is plain before any run.
    pub(crate) fn why_unavailable(self, scene: &Scene) -> Option<&'static str> {
        let equation = solvers::equation(scene);
        let ports = scene
            .sources
            .iter()
            .filter(|source| matches!(source, Source::GuideMode { .. }))
            .count();
        match self {
            Self::Impedance if scene.has_wires() => {
                Some("an antenna's is its input_resistance and its input_reactance")
            }
            Self::OddImpedance | Self::EvenImpedance | Self::DifferentialImpedance
                if solvers::capabilities_of(scene).moments =>
            {
                Some("only finite elements give one")
            }
            _ if self.is_of_conductors() && equation != Equation::Potential => {
                Some("only Poisson's equation gives one, by finite elements or by moments")
            }
            Self::Impedance
            | Self::EffectiveEpsilon
            | Self::Inductance
            | Self::OddImpedance
            | Self::EvenImpedance
            | Self::DifferentialImpedance
                if scene.dimension() == Some(Dimension::Three) =>
            {
                Some("that takes a transmission line's cross-section")
            }
            Self::InputResistance | Self::InputReactance | Self::Gain if !scene.has_wires() => {
                Some("that takes wires")
            }
            Self::Energy if scene.has_wires() => Some("wires have only their currents"),
            Self::Wavenumber if equation != Equation::Resonances => {
                Some("only finding resonances gives one")
            }
            Self::Reflection if equation != Equation::Waves || ports == 0 => {
                Some("that takes a wave from a port")
            }
            Self::Transmission if equation != Equation::Waves || ports < 2 => {
                Some("that takes a wave between two ports")
            }
            Self::Energy | Self::Probe if equation == Equation::Resonances => {
                Some("a mode's amplitude is arbitrary")
            }
            Self::Probe if scene.probes.is_empty() => Some("the scene has none"),
            _ => None,
        }
    }

    pub fn offered(scene: &Scene) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|measure| measure.why_unavailable(scene).is_none())
    }

    pub fn check(self, scene: &Scene) -> Result<()> {
        let Some(reason) = self.why_unavailable(scene) else { return Ok(()) };
        let others: Vec<_> =
            ["error"].into_iter().chain(Self::offered(scene).map(Self::name)).collect();
        let name = self.name();
        refuse(
            "",
            format!("there is no {name} to study: {reason}. This scene has: {}", others.join(", ")),
        )
    }

    pub(crate) fn read(self, scene: &Scene, report: &Report) -> Option<f64> {
        let value = match self {
            Self::Capacitance => report.capacitance,
            Self::Wavenumber => report.wavenumbers.as_ref()?.get(scene.view.resonance - 1).copied(),
            Self::Reflection => report.reflection,
            Self::Transmission => report.transmission,
            Self::InputResistance => report.input_impedance.map(|[re, _]| re),
            Self::InputReactance => report.input_impedance.map(|[_, im]| im),
            Self::Gain => report.gain,
            Self::Impedance => report.impedance,
            Self::EffectiveEpsilon => report.effective_epsilon,
            Self::Inductance => report.inductance,
            Self::OddImpedance => report.odd_impedance,
            Self::EvenImpedance => report.even_impedance,
            Self::DifferentialImpedance => report.differential_impedance,
            Self::Capacitances => report.matrix.as_ref().map(|matrix| matrix.rows[0][0].value),
            Self::MutualCapacitance => report.matrix.as_ref().map(|matrix| matrix.rows[0][1].value),
            Self::Energy => report.energy.map(|energy| energy.end),
            Self::Probe => report.probes.first().map(|probe| probe.value),
        };
        value.filter(|value| value.is_finite() && report.status == Status::Ok)
    }
}
