//! Writes an antenna as a deck of NEC-2 cards.

mod geometry;

use curlscope_mesh::WireMesh;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::antenna::Feed;
use geometry::{Geometry, StraightWire};

/// The speed of light, in metres times megahertz.
const LIGHT_SPEED: f64 = 299.792_458;
/// The characters of a comment that fit on a card of 80 columns.
const COMMENT_WIDTH: usize = 77;
/// An antenna more than this many times its size from the origin is moved there, since the cards
/// hold only nine figures.
const MAX_OFFSET: f64 = 100.0;
/// NEC's extended thin-wire kernel is asked for if a segment is shorter than this many radii.
const THIN_SEGMENT: f64 = 4.0;
/// Frequencies are evenly spaced, and share an FR card, if they are so to this fraction.
const SPACING_TOLERANCE: f64 = 1e-9;

/// A resistor, an inductor and a capacitor in series, in ohms, henries and farads.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeriesLoad {
    pub at: Vector3<f64>,
    pub resistance: f64,
    pub inductance: f64,
    pub capacitance: Option<f64>,
}

/// A deck that solves an antenna at some wavelengths, which are in the mesh's units. NEC's gap is one
/// segment, whatever the feed's is.
pub fn nec_deck(
    mesh: &WireMesh,
    metres_per_unit: f64,
    wavelengths: &[f64],
    feeds: &[Feed],
    loads: &[SeriesLoad],
    comment: &str,
) -> String {
    // NEC would take a source of 0 V to be of 1 V.
    let feeds: Vec<_> = feeds.iter().filter(|feed| feed.voltage != Complex64::ZERO).collect();
    let points: Vec<_> =
        feeds.iter().map(|feed| feed.at).chain(loads.iter().map(|load| load.at)).collect();
    let Geometry { wires, addresses } = Geometry::new(mesh, &points);

    let mut deck = comment_cards(comment);
    let origin = origin(mesh);
    if origin != Vector3::zeros() {
        deck += "CM The antenna has been moved to the origin.\n";
    }
    deck += "CE\n";
    for (k, StraightWire { line, segments, radius }) in wires.iter().enumerate() {
        let (a, b) = (line.start - origin, line.end - origin);
        let lengths =
            [a.x, a.y, a.z, b.x, b.y, b.z, *radius].map(|length| length * metres_per_unit);
        deck += &card("GW", &[k + 1, *segments], &lengths);
    }
    deck += if mesh.has_ground { "GE 1\nGN 1\n" } else { "GE 0\n" };
    if wires
        .iter()
        .any(|wire| wire.line.length() < THIN_SEGMENT * wire.radius * wire.segments as f64)
    {
        deck += "EK\n";
    }
    for (load, &(tag, segment)) in loads.iter().zip(&addresses[feeds.len()..]) {
        let values = [load.resistance, load.inductance, load.capacitance.unwrap_or(0.0)];
        deck += &card("LD", &[0, tag, segment, segment], &values);
    }
    for (feed, &(tag, segment)) in feeds.iter().zip(&addresses) {
        deck += &card("EX", &[0, tag, segment, 0], &[feed.voltage.re, feed.voltage.im]);
    }
    let megahertz: Vec<_> =
        wavelengths.iter().map(|w| LIGHT_SPEED / (w * metres_per_unit)).collect();
    deck + &frequency_cards(&megahertz, mesh.has_ground) + "EN\n"
}

/// A card with its fields parted by spaces. The longest is within nec2c's 132 characters.
fn card(name: &str, integers: &[usize], reals: &[f64]) -> String {
    let mut card = name.to_owned();
    integers.iter().for_each(|integer| card += &format!(" {integer}"));
    for real in reals {
        // Adding zero turns -0 into 0.
        let text = format!("{:.8e}", real + 0.0);
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        card += &format!(" {}", digits.trim_end_matches('0').trim_end_matches('.'));
        if exponent != "0" {
            card += &format!("E{exponent}");
        }
    }
    card + "\n"
}

/// CM cards for any text. Only printable ASCII is kept, and no line is long enough to spill into a card.
fn comment_cards(comment: &str) -> String {
    let mut cards = String::new();
    for line in comment.lines() {
        let printable = |c: char| if c == ' ' || c.is_ascii_graphic() { c } else { '?' };
        let line: String = line.chars().map(printable).collect();
        for start in (0..line.len()).step_by(COMMENT_WIDTH) {
            cards += &format!("CM {}\n", &line[start..line.len().min(start + COMMENT_WIDTH)]);
        }
    }
    cards
}

/// The point that becomes the deck's origin.
fn origin(mesh: &WireMesh) -> Vector3<f64> {
    let first = mesh.nodes.first().copied().unwrap_or_default();
    let size = mesh.nodes.iter().map(|p| (p - first).norm()).fold(0.0, f64::max);
    let shift = Vector3::new(first.x, first.y, if mesh.has_ground { 0.0 } else { first.z });
    if shift.norm() > MAX_OFFSET * size { shift } else { Vector3::zeros() }
}

/// FR cards, each with an RP card that runs it and asks for the gain at every 5 degrees.
fn frequency_cards(megahertz: &[f64], has_ground: bool) -> String {
    let pattern = format!("RP 0 {} 73 1000 0 0 5 5\n", if has_ground { 19 } else { 37 });
    let sweep = |first: f64, count, step| card("FR", &[0, count, 0, 0], &[first, step]) + &pattern;
    if let [first, second, ..] = *megahertz {
        let step = second - first;
        let is_even = |pair: &[f64]| (pair[1] - pair[0] - step).abs() < SPACING_TOLERANCE * first;
        if megahertz.windows(2).all(is_even) {
            return sweep(first, megahertz.len(), step);
        }
    }
    megahertz.iter().map(|&frequency| sweep(frequency, 1, 0.0)).collect()
}
