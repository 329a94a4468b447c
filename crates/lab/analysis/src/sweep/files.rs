//! A sweep's points as files: CSV and Touchstone.

use std::fmt::Write;

use curlscope_scene::{Result, Unit, refuse};

use super::point::{Kind, Point};

/// The name of an entry, such as S21, from a row and a column that count from 0.
pub fn name(row: usize, column: usize, ports: usize) -> String {
    format!("S{}{}{}", row + 1, if ports > 9 { "_" } else { "" }, column + 1)
}

/// The points as CSV. A point with no result has empty cells.
pub fn csv(points: &[Point], kind: Kind) -> String {
    let mut text = String::from("wavelength,frequency");
    let Some(ports) = kind.ports() else {
        kind.keys().iter().for_each(|key| _ = write!(text, ",{key}"));
        for point in points {
            let _ = write!(text, "\n{:?},{:?}", point.wavelength, point.frequency);
            let json = point.to_json(kind);
            kind.keys().iter().for_each(|key| {
                text += &json[key].as_f64().map_or(",".into(), |value| format!(",{value:?}"))
            });
        }
        return text + "\n";
    };
    for k in 0..ports * ports {
        let name = name(k / ports, k % ports, ports).to_lowercase();
        let _ = write!(text, ",{name}_re,{name}_im");
    }
    let has_impedance = matches!(kind, Kind::Feeds { .. });
    text += if has_impedance { ",resistance,reactance" } else { "" };
    for Point { wavelength, frequency, s, input_impedance, .. } in points {
        let _ = write!(text, "\n{wavelength:?},{frequency:?}");
        match s {
            Some(rows) => {
                rows.iter().flatten().for_each(|[re, im]| _ = write!(text, ",{re:?},{im:?}"))
            }
            None => text += &",".repeat(2 * ports * ports),
        }
        if has_impedance {
            text += &input_impedance.map_or(",,".into(), |[re, im]| format!(",{re:?},{im:?}"));
        }
    }
    text + "\n"
}

/// Checks that the scene has a unit, as Touchstone's frequencies are in hertz.
pub fn check_touchstone(unit: Option<Unit>) -> Result<()> {
    match unit {
        Some(_) => Ok(()),
        None => refuse(
            "unit",
            "a Touchstone file has its frequencies in hertz, so the scene needs a unit of length",
        ),
    }
}

/// The points as a Touchstone version 1 file, in rising frequency. Points with no S-matrix are left
/// out.
pub fn touchstone(points: &[Point], ports: usize, is_in_time: bool) -> String {
    let way = if is_in_time {
        "from a pulse in the time domain"
    } else {
        "by finite elements in the frequency domain"
    };
    let comment = if points.iter().any(|point| point.input_impedance.is_some()) {
        "by the method of moments. Each port is a voltage source's gap".into()
    } else {
        format!(
            "{way}. Each port is normalised to its own guide's mode, so the 50 ohms are only nominal"
        )
    };
    let mut text = format!("! Curlscope, {comment}.\n# Hz S RI R 50\n");
    let mut rising: Vec<_> =
        points.iter().filter_map(|point| Some((point.frequency, point.s.as_ref()?))).collect();
    rising.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (frequency, s) in rising {
        // Two ports go on one line, by columns. More go by rows, with at most four entries to a line.
        let lines = match ports {
            2 => vec![vec![s[0][0], s[1][0], s[0][1], s[1][1]]],
            _ => s.iter().flat_map(|row| row.chunks(4).map(<[_]>::to_vec)).collect(),
        };
        let _ = write!(text, "{frequency}");
        for line in lines {
            line.iter().for_each(|[re, im]| _ = write!(text, " {re:e} {im:e}"));
            text.push('\n');
        }
    }
    text
}

/// A sweep's points as CSV, or in Touchstone's format, which only S-parameters have.
pub fn file(points: &[Point], kind: Kind, is_touchstone: bool, is_in_time: bool) -> String {
    match kind.ports() {
        Some(count) if is_touchstone => touchstone(points, count, is_in_time),
        _ => csv(points, kind),
    }
}
