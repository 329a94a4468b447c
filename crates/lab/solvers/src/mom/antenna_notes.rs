//! Where the thin-wire model, or the way that a scene uses it, may mislead.

use curlscope_mesh::{SegmentEnd, WireDefect, WireDefectKind, WireMesh};
use curlscope_model::Note;
use curlscope_scene::{Fix, brief, describe_length, rounded};
use nalgebra::Vector3;

use super::antenna::{feeds, wires_of};
use super::shared;
use crate::facts::RunFacts;

/// The thin-wire model needs segments of at least this many radii. A fix aims for twice as many.
const MIN_SEGMENT_IN_RADII: f64 = 2.0;
/// A wire is thick from this share of a wavelength in radius, where its circumference is an eighth of one.
const MAX_RADIUS: f64 = 0.02;

pub fn notes(run: &RunFacts) -> Vec<Note> {
    let (Some(mesh), Some(signal)) = (wires_of(run.domain), run.problem.signal) else {
        return Vec::new();
    };
    let of_sizes = [
        shared::long_segments(run, signal.wavelength),
        short_segments(run, mesh),
        thick_wire(run, signal.wavelength),
    ];
    let defects = mesh.defects().into_iter().map(|defect| on_defect(run, &defect));
    of_sizes.into_iter().flatten().chain(misplaced(run, mesh)).chain(defects).collect()
}

fn short_segments(run: &RunFacts, mesh: &WireMesh) -> Option<Note> {
    let in_radii = |k: usize| run.domain.measures[k] / mesh.segments[k].radius;
    let stubbiest =
        (0..mesh.segments.len()).min_by(|&a, &b| in_radii(a).total_cmp(&in_radii(b)))?;
    let segment = &mesh.segments[stubbiest];
    let text = format!(
        "The segments of wire {} are too short for its radius: only {} radii long, and the thin-wire model needs {MIN_SEGMENT_IN_RADII} or more.",
        segment.wire + 1,
        brief(rounded(in_radii(stubbiest), 2).min(1.9))
    );
    let h = rounded(2.0 * MIN_SEGMENT_IN_RADII * segment.radius, 2);
    let fix = (h > run.domain.h).then(|| Fix::mesh_size(run.scene, h));
    (in_radii(stubbiest) < MIN_SEGMENT_IN_RADII * (1.0 - 1e-9))
        .then(|| Note::warning(text).about("mesh.h").suggest_all(fix))
}

fn thick_wire(run: &RunFacts, wavelength: f64) -> Option<Note> {
    let k = run.scene.wires.iter().position(|wire| wire.radius > MAX_RADIUS * wavelength)?;
    let text = format!(
        "Wire {} is not thin: its radius is {} of a wavelength. The model has no current round a wire, or on its ends.",
        k + 1,
        brief(rounded(run.scene.wires[k].radius / wavelength, 2))
    );
    Some(Note::warning(text).about(format!("wires.{k}.radius")))
}

/// Warns of each source and load that is far from any wire, or is at a wire's free end.
fn misplaced(run: &RunFacts, mesh: &WireMesh) -> Vec<Note> {
    let feeds = feeds(run.scene);
    let reach = feeds.iter().map(|feed| feed.gap).fold(f64::INFINITY, f64::min) / 2.0;
    let check = |what: &str, list: &str, k: usize, at: Vector3<f64>| {
        let place = mesh.nearest(at);
        let segment = &mesh.segments[place.segment];
        let [from, to] = segment.nodes.map(|node| mesh.nodes[node as usize]);
        let nearest = from.lerp(&to, place.fraction);
        let is_at = |end: usize| (place.fraction - end as f64).abs() < 1e-9;
        let is_free = |end: usize| {
            let end = SegmentEnd { segment: place.segment, end };
            !mesh.is_grounded(end) && mesh.joints.iter().any(|joint| joint[..] == [end])
        };
        let text = if place.distance > reach.max(2.0 * segment.radius) {
            format!(
                "{what} {} is {} from any wire. It is put at the nearest place, {}.",
                k + 1,
                describe_length(rounded(place.distance, 2), run.scene.unit),
                run.domain.describe_point(nearest)
            )
        } else if (0..2).any(|end| is_at(end) && is_free(end)) {
            format!(
                "{what} {} is at the free end of wire {}, where the current is zero.",
                k + 1,
                segment.wire + 1
            )
        } else {
            return None;
        };
        Some(Note::warning(text).about(format!("{list}.{k}.at")))
    };
    let of_feeds =
        feeds.iter().enumerate().filter_map(|(k, feed)| check("Source", "sources", k, feed.at));
    let of_loads = run
        .scene
        .loads
        .iter()
        .enumerate()
        .filter_map(|(k, load)| check("Load", "loads", k, load.at.into()));
    of_feeds.chain(of_loads).collect()
}

fn on_defect(run: &RunFacts, defect: &WireDefect) -> Note {
    let [first, second] = defect.wires.map(|k| k + 1);
    let both = if first == second {
        format!("Two parts of wire {first}")
    } else {
        format!("Wires {first} and {second}")
    };
    let place = run.domain.describe_point(defect.at.map(|x| rounded(x, 4)));
    let distance = describe_length(rounded(defect.distance, 2), run.scene.unit);
    let text = match defect.kind {
        WireDefectKind::NearlyTouch => format!(
            "{both} nearly touch at {place}: their axes are {distance} apart. The thin-wire model fails so close."
        ),
        WireDefectKind::EndsMiss => format!(
            "{both} nearly touch at {place}, but miss by {distance} and are not joined. To join them, give both the same point."
        ),
        WireDefectKind::Cross => format!(
            "{both} cross at {place} without a joint. To join them, give both a point there."
        ),
        WireDefectKind::NearGround => format!(
            "Wire {first} nearly touches the ground at {place}, and is not joined to it. To join it, give it a point with z = 0."
        ),
    };
    Note::warning(text).about(format!("wires.{}.points", defect.wires[1]))
}
