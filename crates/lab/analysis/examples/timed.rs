//! The benchmark's native side. Each line of input is a scene to run, or to sweep. Each line of output has
//! the answer, and the seconds from the scene to it, with every check and reading that a user would get.

use std::error::Error;
use std::time::Instant;

use curlscope_analysis::report::run_to_end;
use curlscope_analysis::sweep::Sweep;
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{Result, Scene};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
struct Work {
    scene: Value,
    wavelengths: Option<Vec<f64>>,
}

fn answer(Work { scene, wavelengths }: Work) -> Result<Value> {
    let scene = Scene::from_value(scene)?;
    let resources = Resources::default();
    let Some(wavelengths) = wavelengths else {
        return Ok(json!(run_to_end(
            &mut CheckedSimulation::new(&scene, &resources)?,
            &mut |_| {}
        )));
    };
    let mut sweep = Sweep::new(&scene, &resources, &wavelengths)?;
    let points: Result<Vec<_>> = (0..wavelengths.len()).map(|place| sweep.point(place)).collect();
    Ok(json!(points?))
}

fn main() -> std::result::Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let work = serde_json::from_str(&line?)?;
        let started = Instant::now();
        let answer = answer(work).ok();
        println!("{}", json!({ "seconds": started.elapsed().as_secs_f64(), "answer": answer }));
    }
    Ok(())
}
