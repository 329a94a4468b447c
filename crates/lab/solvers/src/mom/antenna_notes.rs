//! Where the thin-wire model, or the way that a scene uses it, may mislead.

use std::f64::consts::TAU;

use curlscope_mesh::{SegmentEnd, WireDefect, WireDefectKind, WireMesh};
use curlscope_model::Note;
use curlscope_scene::{
    Edit, Fix, IntegralEquation, LoadSpec, SourceEdit, Testing, brief, describe_length, edit,
    rounded,
};
use nalgebra::Vector3;

use super::antenna::{feeds, wires_of};
use super::shared;
use crate::facts::RunFacts;

/// The thin-wire model needs segments of at least this many radii. A fix aims for twice as many.
const MIN_SEGMENT_IN_RADII: f64 = 2.0;
/// A wire is thick from this share of a wavelength in radius, where its circumference is an eighth of one.
const MAX_RADIUS: f64 = 0.02;
/// The most, in radians, by which the phase may be out along one wire.
const MAX_PHASE_ERROR: f64 = 0.4;
/// A gap is wide from this share of all the wires' length.
const MAX_GAP: f64 = 0.15;
/// No antenna's coil or capacitor has this many henries or farads.
const MAX_PLAIN_LOAD: f64 = 0.05;

pub fn notes(run: &RunFacts) -> Vec<Note> {
    let (Some(mesh), Some(signal)) = (wires_of(run.domain), run.problem.signal) else {
        return Vec::new();
    };
    let of_sizes = [
        shared::long_segments(run, signal.wavelength)
            .or_else(|| phase_error(run, mesh, signal.wavelength)),
        wide_gap(run),
        short_segments(run, mesh),
        thick_wire(run, signal.wavelength),
    ];
    let defects = mesh.defects().into_iter().map(|defect| on_defect(run, &defect));
    of_sizes
        .into_iter()
        .flatten()
        .chain(misplaced(run, mesh))
        .chain(defects)
        .chain(doubtful_loads(run))
        .chain(unused_settings(run))
        .collect()
}

fn short_segments(run: &RunFacts, mesh: &WireMesh) -> Option<Note> {
    // The short segment at a free end counts as part of its neighbour.
    let tip = |k: usize| {
        mesh.segments
            .get(k)
            .filter(|segment| segment.is_tip)
            .map(|segment| (segment.wire, run.domain.measures[k]))
    };
    let in_radii = |k: usize| {
        let tips = [k.wrapping_sub(1), k + 1]
            .into_iter()
            .filter_map(tip)
            .filter(|(wire, _)| *wire == mesh.segments[k].wire);
        (run.domain.measures[k] + tips.map(|(_, length)| length).sum::<f64>())
            / mesh.segments[k].radius
    };
    let stubbiest = (0..mesh.segments.len())
        .filter(|&k| !mesh.segments[k].is_tip)
        .min_by(|&a, &b| in_radii(a).total_cmp(&in_radii(b)))?;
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

/// Warns of a wire that is so many wavelengths long that its segments' small errors of phase add up.
fn phase_error(run: &RunFacts, mesh: &WireMesh, wavelength: f64) -> Option<Note> {
    let mut errors = vec![0.0; run.scene.wires.len()];
    for (segment, length) in mesh.segments.iter().zip(&run.domain.measures) {
        // Triangle functions put a wave's phase out by (k h)² / 24 of itself.
        errors[segment.wire] += (TAU * length / wavelength).powi(3) / 24.0;
    }
    let (wire, &error) = errors.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1))?;
    let text = format!(
        "Wire {} is many wavelengths long, and its segments put the current's phase about {:.0}° out from end to end.",
        wire + 1,
        error.to_degrees()
    );
    let fix = run.finer((MAX_PHASE_ERROR / 2.0 / error).sqrt());
    (error > MAX_PHASE_ERROR).then(|| Note::warning(text).about("mesh.h").suggest_all(fix))
}

/// Warns of a gap that covers much of an electrically small antenna, as the default one does.
fn wide_gap(run: &RunFacts) -> Option<Note> {
    let images = if run.scene.ground { 2.0 } else { 1.0 };
    let length = images * run.domain.measures.iter().sum::<f64>();
    let (k, feed) =
        feeds(run.scene).into_iter().enumerate().find(|(_, feed)| feed.gap > MAX_GAP * length)?;
    let text = format!(
        "The gap of source {}, {}, covers much of the wire, and so shapes the current and the impedance.",
        k + 1,
        describe_length(rounded(feed.gap, 3), run.scene.unit)
    );
    let gap = rounded(length / 25.0, 2);
    let label = format!("Use a gap of {}", describe_length(gap, run.scene.unit));
    Some(
        Note::warning(text)
            .about(format!("sources.{k}.gap"))
            .suggest(label, [Edit::source(k, SourceEdit::Gap(gap))]),
    )
}

/// Warns of a load that has no element, or a plain number that looks like nanohenries or picofarads.
fn doubtful_loads(run: &RunFacts) -> Vec<Note> {
    let scene = run.scene;
    let check = |(k, load): (usize, &LoadSpec)| {
        let is_huge = |key: &str, value: Option<f64>| {
            value.filter(|&value| {
                value > MAX_PLAIN_LOAD && !scene.has_unit_at(&format!("loads.{k}.{key}"))
            })
        };
        let text = match (is_huge("l", load.l), is_huge("c", load.c)) {
            (Some(l), _) => format!(
                "is {} henries. Write its unit, as in \"10 nH\", if that is not meant",
                brief(l)
            ),
            (_, Some(c)) => format!(
                "is {} farads. Write its unit, as in \"2 pF\", if that is not meant",
                brief(c)
            ),
            _ if load.r.or(load.l).or(load.c).is_none() => {
                "has no resistance, inductance or capacitance, and does nothing".into()
            }
            _ => return None,
        };
        Some(Note::warning(format!("Load {} {text}.", k + 1)).about(format!("loads.{k}")))
    };
    scene.loads.iter().enumerate().filter_map(check).collect()
}

fn unused_settings(run: &RunFacts) -> Option<Note> {
    let method = &run.scene.method;
    let is_other =
        method.testing == Some(Testing::Point) || method.equation == Some(IntegralEquation::Mfie);
    let text =
        "Wires always take the EFIE, by Galerkin's method, so `equation` and `testing` are unused.";
    is_other.then(|| {
        Note::new(text).about("method").suggest(
            "Leave them out",
            [edit!(method.equation = None), edit!(method.testing = None)],
        )
    })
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

/// Warns of each source and load that is far from any wire, or is at a wire's free end, and notes one at a junction.
fn misplaced(run: &RunFacts, mesh: &WireMesh) -> Vec<Note> {
    let feeds = feeds(run.scene);
    let reach = feeds.iter().map(|feed| feed.gap).fold(f64::INFINITY, f64::min) / 2.0;
    let check = |what: &str, list: &str, k: usize, at: Vector3<f64>| {
        let place = mesh.nearest(at);
        let segment = &mesh.segments[place.segment];
        let [from, to] = segment.nodes.map(|node| mesh.nodes[node as usize]);
        let nearest = from.lerp(&to, place.fraction);
        let is_at = |end: usize| (place.fraction - end as f64).abs() < 1e-9;
        // How many segments meet at the place, if it is at the end of one, and not on the ground.
        let end =
            (0..2).find(|&end| is_at(end)).map(|end| SegmentEnd { segment: place.segment, end });
        let joint = end
            .filter(|&end| !mesh.is_grounded(end))
            .and_then(|end| mesh.joints.iter().find(|joint| joint.contains(&end)));
        let meeting = joint.map_or(2, Vec::len);
        let text = if place.distance > reach.max(2.0 * segment.radius) {
            format!(
                "{what} {} is {} from any wire. It is put at the nearest place, {}.",
                k + 1,
                describe_length(rounded(place.distance, 2), run.scene.unit),
                run.domain.describe_point(nearest)
            )
        } else if meeting > 2 {
            let text = format!(
                "{what} {} is at a junction, and is put in wire {}, which is listed first there. To choose another, move it a little along that one.",
                k + 1,
                segment.wire + 1
            );
            return Some(Note::new(text).about(format!("{list}.{k}.at")));
        } else if meeting == 1 {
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
