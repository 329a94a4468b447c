//! The reading that `--of` names.

use curlscope_analysis::convergence::Measure;
use curlscope_analysis::parameter_sweep::{ParameterSweep, Point};
use curlscope_analysis::report::report_keys;
use curlscope_scene::{LabError, Result, is_same_key, quoted, refuse, suggestion};

/// A reading's name in its standard spelling. It must start with a key of the report or a study's measure.
pub fn checked(sweep: &ParameterSweep, name: &str) -> Result<String> {
    let keys = [report_keys(), vec!["gigahertz".into()]].concat();
    let mut known: Vec<_> = Measure::ALL.map(Measure::name).into();
    known.extend(
        keys.iter()
            .map(String::as_str)
            .filter(|key| !Measure::ALL.map(Measure::name).contains(key)),
    );
    known.retain(|key| !["status", "method", "stopped", "notes"].contains(key));
    let (first, rest) = name.split_at(name.find('.').unwrap_or(name.len()));
    let Some(key) = known.iter().find(|key| is_same_key(key, first)) else {
        return refuse(
            "",
            format!("there is no reading {}. {}", quoted(name), suggestion(first, &known)),
        );
    };
    let name = format!("{key}{rest}");
    if name == "input_impedance" {
        return refuse(
            "",
            "input_impedance is two numbers. Follow input_resistance or input_reactance",
        );
    }
    sweep.check_reading(&name).map(|()| name)
}

/// The names of the readings of the point that has the most.
fn offered(points: &[Point]) -> Vec<String> {
    let fullest = points.iter().map(Point::offered).max_by_key(Vec::len);
    fullest.into_iter().flatten().map(|(reading, _)| reading.name).collect()
}

/// The reading to follow if none is asked for.
pub fn default_name(points: &[Point]) -> String {
    offered(points).into_iter().next().unwrap_or("reading".into())
}

/// The error for a sweep in which no point has the reading.
pub fn missing_everywhere(name: &str, points: &[Point]) -> LabError {
    match &offered(points)[..] {
        [] => LabError::new("", "the scene could not be run at any value of the parameter"),
        others => {
            let others = others.join(", ");
            LabError::new(
                "--of",
                format!("no point has one number as its {name}. This scene has: {others}"),
            )
        }
    }
}
