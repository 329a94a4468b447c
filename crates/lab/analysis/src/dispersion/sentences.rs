//! What becomes of a wave, in plain words.

use curlscope_scene::{brief, rounded};

use super::{Dispersion, Point, Status};

const WAVELENGTHS: f64 = 10.0;
/// An amplitude within this of 1 is reported as undamped, as the eigenvalues are no more accurate.
const AMPLITUDE_ROUND_OFF: f64 = 1e-11;

fn two_figures(value: f64) -> String {
    brief(if value < 10.0 { rounded(value, 2) } else { value.round() })
}

fn arrival(speed: f64) -> String {
    let lead = 360.0 * WAVELENGTHS * (speed - 1.0);
    let degrees = two_figures(lead.abs());
    let unit = if degrees == "1" { "degree" } else { "degrees" };
    match lead {
        0.001.. => format!("is {degrees} {unit} early"),
        ..-0.001 => format!("is {degrees} {unit} late"),
        _ => "is on time to 0.001 degrees".into(),
    }
}

fn describe_amplitude(amplitude: f64) -> String {
    let percent = 100.0 * amplitude.powf(WAVELENGTHS);
    match percent {
        _ if amplitude > 1.0 - AMPLITUDE_ROUND_OFF => "keeps all of its amplitude".into(),
        99.999.. => "keeps over 99.999% of its amplitude".into(),
        99.0.. => format!("loses {}% of its amplitude", two_figures(100.0 - percent)),
        ..0.001 => "has died away".into(),
        _ => format!("keeps {}% of its amplitude", two_figures(percent)),
    }
}

impl Dispersion {
    /// Sentences on how the scene's own run differs from what is analysed.
    pub fn left_out(&self) -> Option<String> {
        let mut sentences = Vec::new();
        sentences.extend(
            self.nonlinear_parts.map(|part| format!("{part} is left out, as it is not linear.")),
        );
        if self.has_loss {
            sentences.push("Conductivity is left out.".into());
        }
        if self.step_ratio < 0.95 {
            let percent = two_figures(100.0 * (1.0 - self.step_ratio));
            sentences.push(format!(
                "On the scene's own mesh the step is {percent}% shorter, so its run will differ."
            ));
        }
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// A sentence on the instability, if some wave grows at this step.
    pub fn instability(&self) -> Option<String> {
        let percent = two_figures(100.0 * self.growth?);
        Some(format!(
            "At Courant number {} this scheme is unstable on the lattice: its worst wave grows by {percent}% a step.",
            rounded(self.courant(), 6)
        ))
    }

    pub fn sentence(&self, point: Point) -> String {
        match (point.speed.zip(point.amplitude), point.status) {
            (Some((speed, amplitude)), _) => {
                format!(
                    "After {WAVELENGTHS} wavelengths this wave {} and {}.",
                    arrival(speed),
                    describe_amplitude(amplitude)
                )
            }
            (None, Status::TooShort) => {
                "This wavelength is too short for the mesh and the time step to resolve.".into()
            }
            (None, Status::Standing) => {
                "This scheme does not carry the wave: it has no travelling wave that is like it."
                    .into()
            }
            (None, _) => "This wave grows, as the scheme is unstable.".into(),
        }
    }
}
