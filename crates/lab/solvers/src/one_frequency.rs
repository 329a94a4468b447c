//! What every method that solves at one frequency needs: that frequency, and its phasors as fields in time.

use std::f64::consts::TAU;

use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_scene::{
    Axis, Edit, LabError, Point, Result, Scene, SignalSpec, Source, SourceEdit, edit, rounded,
};

/// The one wavelength of a scene's sources.
pub fn wavelength(scene: &Scene, domain: &Domain) -> Result<f64> {
    if let Some(k) =
        scene.sources.iter().position(|source| matches!(source, Source::Current { .. }))
    {
        let message = "a current that is given by formulas has no one frequency to solve at";
        return Err(LabError::new(format!("sources.{k}"), message)
            .suggest("Remove the source", [Edit::without_source(scene, k)]));
    }
    let signals = || scene.active_sources().filter_map(Source::signal);
    let Some(first) = signals().chain(scene.sources.iter().filter_map(Source::signal)).next()
    else {
        let [low, high] = domain.bounds;
        let inside = domain.cells.centre(domain.nearest(low.lerp(&high, 0.38)));
        let source = Source::Point {
            at: Point(
                inside.iter().take(domain.dimension().axes()).map(|&x| rounded(x, 4)).collect(),
            ),
            axis: Axis::Z,
            signal: SignalSpec::continuous(rounded(0.43 * domain.size(), 2)),
        };
        let message =
            "at one frequency, a field needs a source to drive it: a point, a plane wave or a port";
        return Err(LabError::new("sources", message).suggest(
            "Add a point source",
            [
                edit!(sources = vec![source]),
                edit!(mode = None),
                edit!(initial = None),
                edit!(exact = None),
            ],
        ));
    };
    if let Some(other) = signals().find(|signal| !signal.is_in_tune_with(&first)) {
        let [first_tone, other_tone] =
            [first, other].map(|signal| scene.describe_wavelength(signal.wavelength));
        let message = format!(
            "this method solves at one frequency, but one source has {first_tone} and another has {other_tone}"
        );
        let alike = (0..scene.sources.len())
            .map(|k| Edit::source(k, SourceEdit::Wavelength(first.wavelength)));
        return Err(
            LabError::new("sources", message).suggest(format!("Give them all {first_tone}"), alike)
        );
    }
    Ok(first.wavelength)
}

/// The field after some periods, given those at time 0 and a quarter of a period on.
pub fn turned(parts: &[Fields; 2], periods: f64) -> Fields {
    let (sine, cosine) = (TAU * periods).sin_cos();
    let mut fields = parts[0].clone();
    for (part, later) in fields.parts_mut().iter_mut().zip(parts[1].parts()) {
        for (value, later) in part.map.values.iter_mut().zip(&later.map.values) {
            *value = cosine * *value + sine * later;
        }
    }
    fields
}
