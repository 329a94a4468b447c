//! What should be known of a band before it is swept.

use std::f64::consts::TAU;

use curlscope_diagnostics::{looks_like_hertz, mesh_notes, unresolved_skin};
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::problem::Port;
use curlscope_scene::{Result, Scene, brief, quoted, refuse, rounded, si};
use curlscope_solvers::finer;

/// A warning is due under this many DOFs a wavelength, the usual rule of thumb. Its fix aims for
/// `ENOUGH`.
const FEW: f64 = 10.0;
const ENOUGH: f64 = 14.0;

fn coarse_mesh(scene: &Scene, domain: &Domain, shortest: f64) -> Option<Note> {
    let count = shortest / domain.max_transit_time();
    let text = format!(
        "At {} there are only {} {} a wavelength where the mesh is coarsest; waves need {FEW} or more.",
        scene.describe_wavelength(shortest),
        brief(rounded(count, 2).min(9.9)),
        domain.resolution_unit()
    );
    (count < FEW - 0.05).then(|| {
        Note::warning(text).about("mesh.h").suggest_all(finer(scene, domain, count / ENOUGH))
    })
}

/// A note if some guide carries a mode that no port reads.
pub fn other_mode(scene: &Scene, ports: &[Port], shortest: f64) -> Option<Note> {
    let unread = |(port, number): (&Port, usize)| {
        let mode = port.mode;
        let middle = |port: &Port| (port.mode.from + port.mode.to) / 2.0;
        let is_read = |half_waves: &u32| {
            ports.iter().any(|other| {
                other.mode.number == *half_waves
                    && (middle(other) - middle(port)).norm() < 1e-6 * mode.width()
            })
        };
        let next = (u32::from(mode.is_dirichlet)..).find(|half_waves| !is_read(half_waves))?;
        let longest = 2.0 * mode.filling.index() * mode.width() / f64::from(next);
        let from = if next == 0 {
            "At every frequency".into()
        } else {
            format!("From {} on", scene.describe_wavelength(longest))
        };
        let text = format!(
            "{from}, the guide at port {number} carries its mode {next} too. Any power in that is left out of S."
        );
        (shortest < longest).then(|| Note::new(text))
    };
    ports.iter().zip(1..).find_map(unread)
}

/// The notes on how well a mesh suits the scene's shapes, and its shortest wavelength.
pub fn on_mesh(scene: &Scene, domain: &Domain, shortest: f64) -> Vec<Note> {
    let of_band =
        [coarse_mesh(scene, domain, shortest), unresolved_skin(scene, domain, TAU / shortest)];
    mesh_notes(scene, domain).into_iter().chain(of_band.into_iter().flatten()).collect()
}

/// Warns of the wavelengths at which the ports cannot be read. `cut_off` gives the reason at each.
pub fn below_cut_off(
    scene: &Scene,
    wavelengths: &[f64],
    cut_off: impl Fn(f64) -> Option<String>,
) -> Option<Note> {
    let unread =
        wavelengths.iter().filter_map(|&wavelength| Some((wavelength, cut_off(wavelength)?)));
    let (last, reason) = unread.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Note::warning(format!(
        "At {} and lower frequencies there are no S-parameters: {reason}.",
        scene.describe_wavelength(last)
    )))
}

/// Warns that a grating's higher orders meet an absorbing wall, from the wavelength `below` down.
pub fn oblique_orders(scene: &Scene, below: Option<f64>, shortest: f64) -> Option<Note> {
    let text = format!(
        "From {} on, waves can leave at a slant, and the absorbing walls reflect those. A PML would not.",
        scene.describe_wavelength(below.filter(|&below| shortest < below)?)
    );
    Some(Note::warning(text).about("walls"))
}

/// Refuses an end of the band that has no unit, and so is a wavelength, but looks like a frequency.
/// `size` is the domain's.
pub fn check_ends(scene: &Scene, size: f64, ends: [&str; 2]) -> Result<()> {
    for (key, text) in ["from", "to"].into_iter().zip(ends) {
        if let Ok((None, value)) = si::amount(text, &[], scene.unit)
            && looks_like_hertz(value, size)
        {
            let unit =
                if scene.unit.is_some() { "" } else { ", and give the scene a `unit` of length" };
            let message = format!(
                "{} looks like a frequency in hertz, but a plain number is a wavelength. Write \"{} GHz\"{unit}",
                quoted(text),
                brief(value / 1e9)
            );
            return refuse(key, message);
        }
    }
    Ok(())
}

/// The notes of the solves at a band's two ends, each given with its wavelength. Those that differ say where they hold.
pub fn at_ends(scene: &Scene, [first, second]: [(f64, Vec<Note>); 2]) -> Vec<Note> {
    let is_in = |note: &Note, others: &[Note]| others.iter().any(|other| other.text == note.text);
    let placed = |wavelength: f64, note: &Note| Note {
        text: format!("At {}: {}", scene.describe_wavelength(wavelength), note.text),
        ..note.clone()
    };
    let of_first = first
        .1
        .iter()
        .map(|note| if is_in(note, &second.1) { note.clone() } else { placed(first.0, note) });
    let of_second =
        second.1.iter().filter(|note| !is_in(note, &first.1)).map(|note| placed(second.0, note));
    of_first.chain(of_second).collect()
}
