//! The sources that a sweep drives: an antenna's feeds, the ports, or else the first plane wave.

use curlscope_model::Note;
use curlscope_scene::{Result, Scene, SignalSpec, Source, View, refuse};

pub struct Driven {
    /// The scene with those sources alone, and with nothing else to start a field or to read it.
    pub scene: Scene,
    /// Their indices among the given scene's sources.
    pub indices: Vec<usize>,
    pub has_ports: bool,
    /// The note that other sources are left out, if any are.
    pub note: Option<Note>,
}

impl Driven {
    pub fn of(given: &Scene) -> Result<Self> {
        let all = 0..given.sources.len();
        let mut indices: Vec<_> =
            all.clone().filter(|&k| matches!(given.sources[k], Source::GuideMode { .. })).collect();
        let has_ports = !indices.is_empty();
        indices.extend(all.clone().filter(|&k| matches!(given.sources[k], Source::Voltage { .. })));
        indices.extend(
            all.clone()
                .find(|&k| !has_ports && matches!(given.sources[k], Source::PlaneWave { .. })),
        );
        if indices.is_empty() {
            return refuse(
                "sources",
                if given.has_wires() {
                    "a sweep of wires needs a source of kind \"voltage\""
                } else {
                    "a sweep needs a port, which is a source of kind \"guide-mode\", or a plane wave"
                },
            );
        }
        let text = format!(
            "A sweep drives only {}, and leaves the other sources out.",
            if has_ports { "the ports" } else { "the first plane wave" }
        );
        let scene = Scene {
            sources: indices.iter().map(|&k| given.sources[k].clone()).collect(),
            initial: None,
            exact: None,
            mode: None,
            probes: Vec::new(),
            compare: Vec::new(),
            view: View::default(),
            ..given.clone()
        };
        Ok(Self {
            scene,
            note: (indices.len() < all.len()).then(|| Note::new(text)),
            indices,
            has_ports,
        })
    }

    /// The scene with every source at another wavelength. Feeds keep their own voltages and phases.
    pub fn at_wavelength(&self, wavelength: f64) -> Scene {
        if !self.scene.has_wires() {
            return self.with_signal(0, SignalSpec::continuous(wavelength));
        }
        let mut scene = self.scene.clone();
        scene
            .sources
            .iter_mut()
            .filter_map(Source::signal_mut)
            .for_each(|own| own.wavelength = wavelength);
        scene
    }

    /// The scene with one source given a signal, and any others only listening. Their own signals play no part.
    pub fn with_signal(&self, driven: usize, signal: SignalSpec) -> Scene {
        let mut scene = self.scene.clone();
        for (k, own) in scene.sources.iter_mut().filter_map(Source::signal_mut).enumerate() {
            *own = SignalSpec { amplitude: f64::from(k == driven), ..signal };
        }
        scene
    }
}

pub fn shortest(wavelengths: &[f64]) -> f64 {
    wavelengths.iter().copied().fold(f64::INFINITY, f64::min)
}

/// A signal at which to survey the ports, which is sure not to be at a cut-off that a band ends on.
pub fn surveying(wavelengths: &[f64]) -> SignalSpec {
    SignalSpec::continuous(0.9937 * shortest(wavelengths))
}
