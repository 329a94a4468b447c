//! The numbers that a sheet draws from a student's ID.
//!
//! Hand-ins are marked long after they were written, so no release may change what is drawn.

use curlscope_physics::is_name;
use curlscope_scene::{LabError, Result, WrittenScene, quoted, refuse, rounded};
use serde_json::{Value, json};

use crate::exercise::Posed;

/// The most steps in a range that is drawn from.
const MAX_STEPS: f64 = 1e6;
/// A seed is drawn from 1 up to this.
const MAX_SEED: u64 = 1_000_000;

/// The values that one parameter may be given.
enum Choices {
    Listed(Vec<Value>),
    Range { min: f64, step: f64, count: u64, unit: Option<String> },
}

#[derive(Default)]
pub struct Variants {
    parameters: Vec<(String, Choices)>,
    draws_seed: bool,
}

/// Unicode's default ignorable code points, which are not shown.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0xad | 0x34f | 0x61c | 0x115f | 0x1160 | 0x17b4 | 0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f
            | 0x202a..=0x202e | 0x2060..=0x206f | 0x3164 | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8
            | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}

/// An ID without its case, its spaces and anything invisible, and with full-width letters and digits as
/// ASCII. So IDs that look alike draw the same variant.
pub fn folded_id(id: &str) -> String {
    let narrow = |c: char| match u32::from(c) {
        code @ 0xff01..=0xff5e => char::from((code - 0xfee0) as u8),
        _ => c,
    };
    let shown = id.chars().filter(|&c| !(c.is_whitespace() || c.is_control() || is_invisible(c)));
    shown.map(narrow).collect::<String>().to_lowercase()
}

/// A number that looks random, and depends only on a sheet's ID, a student's, and the name of what is drawn.
/// It is the 64-bit FNV-1a hash of the three, mixed by the finaliser of SplitMix64.
fn hash(sheet: &str, student: &str, name: &str) -> u64 {
    let text = [sheet, &folded_id(student), &name.to_lowercase()].join("\n");
    let add = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let mut z = text.bytes().fold(0xcbf2_9ce4_8422_2325, add);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

fn has_only(object: &Value, keys: &[&str]) -> bool {
    object.as_object().is_some_and(|entries| entries.keys().all(|key| keys.contains(&key.as_str())))
}

impl Choices {
    fn read(written: &Value) -> Option<Self> {
        if let Some(listed) = written.as_array() {
            let is_value = |value: &Value| value.is_number() || value.is_string();
            return (!listed.is_empty() && listed.iter().all(is_value))
                .then(|| Self::Listed(listed.clone()));
        }
        let [min, max, step] = ["min", "max", "step"].map(|key| written[key].as_f64());
        let (min, steps) = (min?, rounded((max? - min?) / step?, 12).floor());
        let unit = written["unit"].as_str().map(String::from);
        let is_sound = has_only(written, &["min", "max", "step", "unit"])
            && step? > 0.0
            && (0.0..=MAX_STEPS).contains(&steps);
        let step = step?;
        is_sound.then(|| Self::Range { min, step, count: steps as u64 + 1, unit })
    }

    fn pick(&self, hash: u64) -> Value {
        match self {
            Self::Listed(values) => values[(hash % values.len() as u64) as usize].clone(),
            Self::Range { min, step, count, unit } => {
                let exact = min + (hash % count) as f64 * step;
                let value = if exact.abs() < 1e-9 * step { 0.0 } else { rounded(exact, 12) };
                unit.as_ref().map_or(value.into(), |unit| format!("{value} {unit}").into())
            }
        }
    }
}

impl Variants {
    pub fn read(written: &Value) -> Result<Self> {
        if written.is_null() {
            return Ok(Self::default());
        }
        let (parameters, seed) = (&written["parameters"], &written["seed"]);
        if !has_only(written, &["parameters", "seed"])
            || !(parameters.is_object() || parameters.is_null())
            || !(seed.is_boolean() || seed.is_null())
        {
            return refuse(
                "variants",
                "expected an object with `parameters`, `\"seed\": true`, or both",
            );
        }
        let parameter = |(name, choices): (&String, &Value)| {
            let choices = Choices::read(choices).filter(|_| is_name(name)).ok_or_else(|| {
                let expected = "expected a parameter's name, with a list of values, or with `min`, a `max` that is no less, a positive `step` and any `unit`";
                LabError::new(format!("variants.parameters.{name}"), expected)
            })?;
            Ok((name.clone(), choices))
        };
        let parameters =
            parameters.as_object().into_iter().flatten().map(parameter).collect::<Result<_>>()?;
        Ok(Self { parameters, draws_seed: seed == true })
    }

    /// Each parameter's name, and its value for one student.
    pub fn values(&self, sheet: &str, student: &str) -> Vec<(String, Value)> {
        let draw = |(name, choices): &(String, Choices)| {
            (name.clone(), choices.pick(hash(sheet, student, name)))
        };
        self.parameters.iter().map(draw).collect()
    }

    /// Gives a step's scene one student's values, for those parameters that it has. They lose their sliders.
    /// A step with no scene gets them all, for its exercise's formula, with lengths in metres.
    pub fn apply(&self, scene: Option<WrittenScene>, sheet: &str, student: &str) -> Result<Posed> {
        let known = scene.as_ref().map(WrittenScene::parameters).transpose()?;
        let mut posed = Posed::from(scene.unwrap_or(json!({ "unit": "m" }).into()));
        for (name, value) in self.values(sheet, student) {
            let name = match &known {
                Some(known) => known.get(&name).ok().map(|parameter| parameter.name.clone()),
                None => Some(name),
            };
            let Some(path) = name.map(|name| format!("parameters.{name}")) else { continue };
            posed.scene.set(&path, json!({ "value": value }))?;
            posed.drawn.push(path);
        }
        if self.draws_seed && known.is_some() {
            let seed = 1 + hash(sheet, student, "mesh.seed") % MAX_SEED;
            let panes = posed.scene.json()["compare"].as_array().into_iter().flatten().enumerate();
            let with_meshes = panes.filter(|(_, pane)| pane["mesh"].is_object());
            let prefixes: Vec<_> = with_meshes.map(|(k, _)| format!("compare.{k}.")).collect();
            for prefix in prefixes.iter().map(String::as_str).chain([""]) {
                posed.scene.set(&format!("{prefix}mesh.seed"), seed.into())?;
            }
            posed.drawn.push("mesh.seed".into());
        }
        Ok(posed)
    }

    /// Refuses a parameter that is drawn but is in no step, as its name is most likely misspelt.
    pub fn check_used(&self, steps: &[Posed]) -> Result<()> {
        let is_used = |name: &str| {
            let path = format!("parameters.{name}");
            steps.iter().flat_map(|step| &step.drawn).any(|drawn| drawn.eq_ignore_ascii_case(&path))
        };
        match self.parameters.iter().find(|(name, _)| !is_used(name)) {
            Some((name, _)) => {
                refuse("variants", format!("no step's scene has a parameter {}", quoted(name)))
            }
            None => Ok(()),
        }
    }
}
