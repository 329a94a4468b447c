//! Reads an amount in SI units, such as "10 GHz", as a number in a scene's own units.

use curlscope_physics::Formula;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::edit;
use crate::error::{LabError, Result, refuse};
use crate::unit::{LIGHT, Unit};
use crate::wording::quoted;

/// The impedance of free space, in ohms.
pub const ETA_0: f64 = 376.730_313_412;

/// The permeability of free space, in henries a metre.
pub const MU_0: f64 = ETA_0 / LIGHT;

const PREFIXES: [(&str, f64); 14] = [
    ("", 1.0),
    ("f", 1e-15),
    ("p", 1e-12),
    ("n", 1e-9),
    ("u", 1e-6),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("m", 1e-3),
    ("c", 1e-2),
    ("k", 1e3),
    ("M", 1e6),
    ("G", 1e9),
    ("T", 1e12),
    ("P", 1e15),
];

/// The lengths of circuit boards and waveguides that take no prefix, in metres.
const IMPERIAL: [(&str, f64); 6] = [
    ("mil", 25.4e-6),
    ("mils", 25.4e-6),
    ("thou", 25.4e-6),
    ("in", 25.4e-3),
    ("inch", 25.4e-3),
    ("inches", 25.4e-3),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Measurand {
    Length,
    Time,
    Frequency,
    Conductivity,
    Potential,
    Resistance,
    Inductance,
    Capacitance,
}

impl Measurand {
    pub const ALL: [Self; 8] = [
        Self::Length,
        Self::Time,
        Self::Frequency,
        Self::Conductivity,
        Self::Potential,
        Self::Resistance,
        Self::Inductance,
        Self::Capacitance,
    ];

    /// Whether it is a circuit element's value, which a scene holds in its SI unit.
    pub(crate) fn is_lumped(self) -> bool {
        matches!(self, Self::Resistance | Self::Inductance | Self::Capacitance)
    }

    pub(crate) fn name(self) -> &'static str {
        self.example().split_once(',').map_or("", |(name, _)| name)
    }

    fn example(self) -> &'static str {
        match self {
            Self::Length => "a length, such as \"30 mm\"",
            Self::Time => "a time, such as \"2 ns\"",
            Self::Frequency => "a frequency, such as \"10 GHz\"",
            Self::Conductivity => "a conductivity, such as \"5.8e7 S/m\"",
            Self::Potential => "a potential, such as \"2 V\"",
            Self::Resistance => "a resistance, such as \"50 ohm\"",
            Self::Inductance => "an inductance, such as \"10 nH\"",
            Self::Capacitance => "a capacitance, such as \"2 pF\"",
        }
    }

    /// The value of one SI unit of this measurand, in a scene's normalised units. `None` if that
    /// depends on a unit of length, and the scene has none.
    pub(crate) fn in_scene(self, unit: Option<Unit>) -> Option<f64> {
        let metres = unit.map(Unit::metres);
        Some(match self {
            Self::Length => 1.0 / metres?,
            Self::Time => LIGHT / metres?,
            Self::Frequency => metres? / LIGHT,
            Self::Conductivity => ETA_0 * metres?,
            Self::Potential | Self::Resistance | Self::Inductance | Self::Capacitance => 1.0,
        })
    }
}

/// The size of a prefixed `base` unit, in any case. Case alone tells milli from mega, and pico from
/// peta. So the prefix is taken as written if the base is in its proper case, and otherwise the
/// choice falls on the large prefix or the small one, as `is_large` says.
fn prefixed(written: &str, base: &str, is_large: bool) -> Option<f64> {
    let (prefix, ending) = written.split_at_checked(written.len().checked_sub(base.len())?)?;
    let exact = PREFIXES.iter().find(|(symbol, _)| ending == base && *symbol == prefix);
    let alike =
        PREFIXES.iter().filter(|(symbol, _)| symbol.to_lowercase() == prefix.to_lowercase());
    let usual = alike.max_by_key(|(_, factor)| (*factor > 1.0) == is_large);
    exact.or(usual).filter(|_| ending.eq_ignore_ascii_case(base)).map(|&(_, factor)| factor)
}

/// What a symbol measures, and how many of the SI unit it is.
fn symbol(written: &str) -> Option<(Measurand, f64)> {
    let is_capital = written.starts_with(char::is_uppercase);
    if let Some((top, bottom)) = written.split_once('/') {
        let siemens = prefixed(top, "S", is_capital)?;
        return Some((Measurand::Conductivity, siemens / prefixed(bottom, "m", false)?));
    }
    let imperial = IMPERIAL.iter().find(|(name, _)| name.eq_ignore_ascii_case(written));
    let metric = [
        (Measurand::Frequency, "Hz", true),
        (Measurand::Time, "s", false),
        (Measurand::Length, "m", false),
        (Measurand::Potential, "V", is_capital),
        (Measurand::Resistance, "Ω", is_capital),
        (Measurand::Resistance, "\u{2126}", is_capital),
        (Measurand::Resistance, "ohm", is_capital),
        (Measurand::Resistance, "ohms", is_capital),
    ];
    // No coil or capacitor takes a large prefix, so "PF" is picofarads. Alone and in lower case, these symbols
    // are far likelier to be a height and a frequency.
    let lumped = [(Measurand::Inductance, "H"), (Measurand::Capacitance, "F")];
    for (measurand, base) in lumped.into_iter().filter(|_| !["h", "f"].contains(&written)) {
        if let Some(factor) = prefixed(&written.to_lowercase(), base, false) {
            return Some((measurand, factor));
        }
    }
    imperial.map(|&(_, metres)| (Measurand::Length, metres)).or_else(|| {
        metric.into_iter().find_map(|(measurand, base, is_large)| {
            Some((measurand, prefixed(written, base, is_large)?))
        })
    })
}

/// Refuses a conductivity in capitals that could be in millisiemens or in megasiemens, as both are
/// in use.
fn check_case(symbol: &str) -> Result<()> {
    let Some(length) = symbol.strip_prefix("MS/").filter(|length| length.ends_with('M')) else {
        return Ok(());
    };
    let length = length.to_lowercase();
    refuse("", format!("{symbol} is ambiguous in capitals: write mS/{length} or MS/{length}"))
}

/// Whether some digits are parted into thousands by a mark, as in 1,000,000.
fn is_in_thousands(digits: &str, mark: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(mark);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
}

/// A number whose commas mark the decimals or the thousands. It is an error if they could mark either.
fn with_commas(text: &str) -> Result<Option<f64>> {
    let text = text.trim();
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let read = |digits: String| format!("{digits}{exponent}").parse::<f64>().ok();
    let Some((whole, decimals)) = digits.rsplit_once(',') else { return Ok(None) };
    let as_decimal = (!whole.contains('.') || is_in_thousands(whole, '.'))
        .then(|| read(format!("{}.{decimals}", whole.replace('.', ""))));
    let (before_point, after_point) = digits.split_once('.').unwrap_or((digits, ""));
    let as_thousands = (is_in_thousands(before_point, ',') && !after_point.contains(','))
        .then(|| read(digits.replace(',', "")));
    match (as_decimal.flatten(), as_thousands.flatten()) {
        (Some(small), Some(large)) => refuse(
            "",
            format!("the comma in {} is ambiguous: write {small} or {large}", quoted(text)),
        ),
        (decimal, thousands) => Ok(decimal.or(thousands).filter(|value| value.is_finite())),
    }
}

/// A constant formula, or a number that may have commas. `None` if the text is neither.
pub fn number(text: &str) -> Result<Option<f64>> {
    constant(text).map_or_else(|| with_commas(text), |value| Ok(Some(value)))
}

fn constant(text: &str) -> Option<f64> {
    Formula::parse(text).ok()?.as_constant().filter(|value| value.is_finite())
}

/// A unit's symbol at the end of a text.
#[derive(Clone, Copy)]
pub(crate) struct Ending<'a> {
    /// The text before the symbol.
    pub before: &'a str,
    pub symbol: &'a str,
    pub measurand: Measurand,
    /// The unit's size in SI units.
    pub factor: f64,
}

/// Splits off the unit with which a text ends. `None` if it ends in none, or is nothing else.
pub(crate) fn ending(text: &str) -> Option<Ending<'_>> {
    let text = text.trim();
    let before = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '/');
    let written = &text[before.len()..];
    let (measurand, factor) = symbol(written).filter(|_| !before.is_empty())?;
    Some(Ending { before, symbol: written, measurand, factor })
}

impl Ending<'_> {
    /// The size of the SI unit in a scene's own units. `text` is the whole amount, for messages.
    fn scale(&self, text: &str, unit: Option<Unit>) -> Result<f64> {
        check_case(self.symbol)?;
        self.measurand.in_scene(unit).ok_or_else(|| {
            let message = format!(
                "{} has a unit, so the scene needs one too: set `unit` to its unit of length",
                quoted(text)
            );
            LabError::new("", message)
                .suggest("Its lengths are in metres", [edit!(unit = Unit::M)])
                .suggest("They are in millimetres", [edit!(unit = Unit::Mm)])
        })
    }

    /// The size of the unit as written, in a scene's own units.
    pub fn size(&self, text: &str, unit: Option<Unit>) -> Result<f64> {
        Ok(self.factor * self.scale(text, unit)?)
    }
}

/// What a text with a symbol measures, and its value in a scene. It is `None` for a plain number.
pub fn amount(
    text: &str,
    allowed: &[Measurand],
    unit: Option<Unit>,
) -> Result<(Option<Measurand>, f64)> {
    if let Some(plain) = number(text)? {
        return Ok((None, plain));
    }
    let text = text.trim();
    if let Some(ending) = ending(text).filter(|ending| allowed.contains(&ending.measurand))
        && let Some(value) = number(ending.before)?
    {
        return Ok((Some(ending.measurand), value * ending.factor * ending.scale(text, unit)?));
    }
    let examples = allowed.iter().map(|measurand| measurand.example());
    let expected: Vec<_> = match allowed {
        // A frequency alone must have its unit.
        [Measurand::Frequency] => examples.collect(),
        _ if allowed == Measurand::ALL => vec!["a number", "an amount such as \"30 mm\""],
        _ => ["a number"].into_iter().chain(examples).collect(),
    };
    refuse("", format!("expected {}, found {}", expected.join(", or "), quoted(text)))
}

/// A frequency as a wavelength, or a wavelength as itself.
pub fn wavelength(text: &str, allowed: &[Measurand], unit: Option<Unit>) -> Result<f64> {
    wavelength_of(amount(text, allowed, unit)?, text, allowed)
}

/// As [`wavelength`], for an amount that has been read from `text`.
pub(crate) fn wavelength_of(
    amount: (Option<Measurand>, f64),
    text: &str,
    allowed: &[Measurand],
) -> Result<f64> {
    let wavelength = match amount {
        (Some(Measurand::Frequency), frequency) => 1.0 / frequency,
        (None, _) if !allowed.contains(&Measurand::Length) => {
            return refuse(
                "",
                format!(
                    "expected {}, with its unit, found {}",
                    Measurand::Frequency.example(),
                    quoted(text)
                ),
            );
        }
        (_, length) => length,
    };
    if (1e-30..1e30).contains(&wavelength) {
        Ok(wavelength)
    } else {
        refuse("", format!("expected more than zero, found {}", quoted(text)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Measurand::*;

    #[test]
    fn amounts_become_the_scenes_own_numbers() {
        for (text, measurand, in_millimetres) in [
            ("3 cm", Length, 30.0),
            ("2*5µm", Length, 0.01),
            ("3000 ps", Time, 899.377_374),
            ("9500MHz", Frequency, 9.5 / 299.792_458),
            ("100 mhz", Frequency, 0.1 / 299.792_458),
            ("1 S/cm", Conductivity, 37.673_031_341),
            ("2,45 GHz", Frequency, 2.45 / 299.792_458),
            ("1,000,000 kHz", Frequency, 1.0 / 299.792_458),
            ("0,125 mm", Length, 0.125),
            ("1,234.5 mm", Length, 1234.5),
            ("1.234,5 mm", Length, 1234.5),
            ("5,8e7 S/m", Conductivity, 5.8e7 * 0.376_730_313_412),
            ("3 CM", Length, 30.0),
            ("3 MM", Length, 3.0),
            ("2 NS", Time, 599.584_916),
            ("2 PS", Time, 0.599_584_916),
            ("1 KHz", Frequency, 1e-6 / 299.792_458),
            ("1 mHz", Frequency, 1e-12 / 299.792_458),
            ("58 MS/m", Conductivity, 5.8e7 * 0.376_730_313_412),
            ("62 mil", Length, 1.5748),
            ("0.9 in", Length, 22.86),
            ("500 mV", Potential, 0.5),
            ("2 KV", Potential, 2000.0),
            ("1.5 kΩ", Resistance, 1500.0),
            ("2 Mohms", Resistance, 2e6),
            ("10 nH", Inductance, 1e-8),
            ("2 PF", Capacitance, 2e-12),
        ] {
            let (found, value) = amount(text, &[measurand], Some(Unit::Mm)).unwrap();
            assert_eq!(found, Some(measurand));
            assert!((value / in_millimetres - 1.0).abs() < 1e-9, "{text}: {value}");
        }
    }

    #[test]
    fn an_ambiguous_amount_is_refused_with_both_meanings() {
        for (text, measurand, words) in
            [("1,000 Hz", Frequency, "1 or 1000"), ("58 MS/M", Conductivity, "mS/m or MS/m")]
        {
            let error = amount(text, &[measurand], Some(Unit::Mm)).unwrap_err();
            assert!(error.message.contains(words), "{error}");
        }
    }

    #[test]
    fn a_frequency_must_be_positive_and_have_its_unit() {
        for (text, words) in
            [("9 ns", "expected a frequency"), ("9", "with its unit"), ("0 Hz", "more than zero")]
        {
            let error = wavelength(text, &[Frequency], Some(Unit::Mm)).unwrap_err();
            assert!(error.message.contains(words), "{error}");
        }
    }

    #[test]
    fn an_amount_in_a_scene_with_no_unit_suggests_one() {
        let error = amount("2 ns", &[Time], None).unwrap_err();
        let units: Vec<_> = error.fixes.iter().map(|fix| &fix.values()["unit"]).collect();
        assert_eq!(units, ["m", "mm"]);
    }
}
