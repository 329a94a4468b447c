//! Whether each port fits its guide, and faces what it is to measure.

use curlscope_model::Note;
use curlscope_model::problem::{Port, PortMismatch};
use curlscope_scene::{Edit, Fix, Scene, SourceEdit, rounded};
use nalgebra::Vector2;

pub fn port_notes(scene: &Scene, ports: &[Port]) -> Vec<Note> {
    let note = |(port, number): (&Port, usize)| {
        let note = misfit(scene, port).or_else(|| facing_away(ports, port, number))?;
        Some(note.about(format!("sources.{}", port.source)))
    };
    ports.iter().zip(1..).filter_map(note).collect()
}

fn with_ends(label: &str, port: &Port, ends: [Vector2<f64>; 2]) -> Fix {
    let [from, to] = ends.map(|end| {
        [end.x, end.y]
            .map(|x| if x.abs() < 1e-12 * port.mode.width() { 0.0 } else { rounded(x, 10) })
    });
    Fix::new(
        label,
        [SourceEdit::From(from), SourceEdit::To(to)].map(|end| Edit::source(port.source, end)),
    )
}

fn misfit(scene: &Scene, port: &Port) -> Option<Note> {
    let misfit = port.misfit?;
    let fix = match misfit {
        PortMismatch::Ends(ends) => with_ends("Fit it to the guide", port, ends),
        _ => Fix::new("Remove the source", [Edit::without_source(scene, port.source)]),
    };
    let text = format!(
        "The port, source {}, {}, so what it launches is not the guide's mode.",
        port.source + 1,
        misfit.predicate()
    );
    Some(Note::warning(text).suggest_all([fix]))
}

/// Warns of a port that has only an open boundary in front, and something to measure behind.
fn facing_away(ports: &[Port], port: &Port, number: usize) -> Option<Note> {
    let mode = port.mode;
    let places =
        ports.iter().map(|other| mode.coordinates((other.mode.from + other.mode.to) / 2.0));
    // Ports for several modes of one guide share a place.
    let is_in_guide = |across: f64| (0.0..1.0).contains(&across);
    let others: Vec<_> = places
        .filter(|&(along, across)| along.abs() > 1e-6 * mode.width() || !is_in_guide(across))
        .collect();
    let has_port_ahead = others.iter().any(|&(along, across)| along > 0.0 && is_in_guide(across));
    if !port.leads_out || has_port_ahead || (others.is_empty() && !port.has_material_behind) {
        return None;
    }
    let text = format!(
        "Port {number} faces away from the rest of the scene, with only an open wall in front of it. So it takes a wave that leaves for one that comes in, and its S-parameters are near zero. A port faces to the right of the line from its first end to its second."
    );
    Some(Note::warning(text).suggest_all([with_ends("Turn it round", port, [mode.to, mode.from])]))
}
