//! `curlscope sweep --parameter`: a reading against a parameter, and the value that meets a target.

mod findings;
mod reading;

use std::time::Instant;

use curlscope_analysis::exercise::read_number;
use curlscope_analysis::parameter_sweep::{ParameterSweep, Point, Range, Sample};
use curlscope_analysis::readings::ReadingName;
use curlscope_analysis::report::Status;
use curlscope_scene::{LabError, Result};

use self::findings::Findings;
use crate::arguments::{Input, SweepOptions};
use crate::progress::while_doing;
use crate::{input, output, print, threads};

fn at_flag(flag: &str) -> impl Fn(LabError) -> LabError {
    move |error| LabError { key: flag.into(), ..error }
}

pub fn run(input: &Input, name: &str, options: &SweepOptions) -> Result<Status> {
    let (written, scene, resources) = input::read_as_written(input)?;
    let sweep =
        ParameterSweep::new(&written, name, 0, resources).map_err(at_flag("--parameter"))?;
    let SweepOptions { from, to, points, log, .. } = options;
    let range = Range { from: from.clone(), to: to.clone(), points: *points, log: *log };
    let values =
        sweep.values(&range).map_err(|error| at_flag(&format!("--{}", error.key))(error))?;
    let asked = options.of.as_deref().map(|name| reading::checked(&sweep, name));
    let asked = asked.transpose().map_err(at_flag("--of"))?;
    let unit = asked.as_deref().map_or("", |name| ReadingName::any(name).unit);
    let target = options.target.as_deref().map(|text| read_number(text, unit));
    let target = target.transpose().map_err(at_flag("--target"))?;
    let files =
        output::destinations("--out", &options.out, &["csv"], &input::paths(input, &scene))?;

    let started = Instant::now();
    let count = options.threads.count_up_to(values.len());
    let points = threads::share_out(&values, count, "points", &|&value| sweep.point(value));
    let of = asked.unwrap_or_else(|| reading::default_name(&points));
    let sample = |point: &Point| Sample { parameter: point.parameter, value: point.read(&of).ok() };
    let samples: Vec<_> = points.iter().map(sample).collect();
    let crossings = target.map(|target| {
        while_doing("finding the target", || sweep.find_target(&of, target, &samples))
    });
    let findings = Findings {
        parameter: sweep.parameter(),
        reading: &of,
        points: &points,
        target: target.zip(crossings),
        seconds: started.elapsed().as_secs_f64(),
    };

    findings.remarks().iter().for_each(print::note);
    let printed =
        print::out(&if input.json { print::json(&findings.json()) } else { findings.table() });
    let is_empty = samples.iter().all(|sample| sample.value.is_none());
    for file in files {
        if !(is_empty && file.keeps_earlier_file("no point has the reading")) {
            file.write("", &findings.csv())?;
        }
    }
    printed?;
    if points.iter().filter_map(Point::report).any(|report| report.status == Status::Unstable) {
        Ok(Status::Unstable)
    } else if is_empty {
        Err(reading::missing_everywhere(&of, &points))
    } else {
        Ok(Status::Ok)
    }
}
