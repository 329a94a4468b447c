//! Seeded random guides with obstacles of dielectric and lossy metal, and ports that are often misplaced.

use curlscope_analysis::sweep::{Sweep, band};
use curlscope_scene::Result;
use fastrand::Rng;
use nalgebra::DMatrix;
use num_complex::Complex64;

use super::random::{between, pick};
use super::*;

/// A guide 20 mm wide, which carries one mode from 8 to 12 GHz in TM.
fn any_junction(random: &mut Rng) -> Scene {
    let obstacle = |random: &mut Rng| {
        let [x, y] = [between(random, 35.0, 55.0), pick(random, &[0.0, 5.0])];
        let place = json!({ "shape": "rectangle", "min": [x, y], "max": [x + between(random, 1.0, 8.0), y + pick(random, &[6.0, 20.0])] });
        let (key, value) = pick(
            random,
            &[
                ("epsilon", json!(2.5)),
                ("mu", json!(2)),
                ("sigma", json!("0.3 S/m")),
                ("sigma", json!("58 MS/m")),
            ],
        );
        json!({ "where": place, key: value })
    };
    let regions: Vec<_> = (0..random.usize(..3)).map(|_| obstacle(random)).collect();
    let port = |random: &mut Rng, x: f64, [from, to]: [f64; 2], amplitude: f64| {
        let [from, to] = pick(
            random,
            &[
                [from, to],
                [from, to],
                [from, to],
                [0.995 * from, 0.995 * to],
                [to, from],
                [0.7 * from, 0.7 * to],
            ],
        );
        json!({ "kind": "guide-mode", "from": [x, from], "to": [x, to], "frequency": "10 GHz", "amplitude": amplitude })
    };
    let sources = [port(random, 12.0, [0.0, 20.0], 1.0), port(random, 88.0, [20.0, 0.0], 0.0)];
    let [ends, sides] = [
        pick(random, &["pml", "pml", "absorbing"]),
        pick(random, &["pec", "pec", "pec", "pec", "pec", "periodic"]),
    ];
    Scene::from_value(json!({
        "unit": "mm", "domain": { "shape": "rectangle", "min": [0, 0], "max": [100, 20] }, "mesh": { "h": 3 },
        "method": { "name": pick(random, &["helmholtz", "dg"]), "degree": 3 }, "regions": regions, "sources": sources,
        "walls": { "left": ends, "right": ends, "top": sides, "bottom": sides },
    }))
    .unwrap()
}

fn sweep(scene: &Scene) -> Result<Sweep> {
    Sweep::new(scene, &Resources::default(), &band(["8 GHz", "12 GHz"], 2, scene.unit)?)
}

fn a_random_sweep_is_refused_or_warned_of_or_obeys_the_laws(pass: Pass) {
    let mut checks = Checks::default();
    let [mut refused, mut warned, mut solved] = [0; 3];
    for seed in (0..100).filter(|&seed| !pass.skips(seed < 24)) {
        let scene = any_junction(&mut Rng::with_seed(seed));
        let fixes = match sweep(&scene) {
            Err(error) => {
                refused += 1;
                error.fixes
            }
            Ok(sweep) if sweep.notes.iter().any(|note| note.warning) => {
                warned += 1;
                sweep.notes.into_iter().flat_map(|note| note.fixes).collect()
            }
            Ok(mut sweep) => {
                solved += 1;
                for place in 0..2 {
                    let rows = sweep.point(place).unwrap().s.unwrap();
                    let s =
                        DMatrix::from_fn(2, 2, |i, j| Complex64::new(rows[i][j][0], rows[i][j][1]));
                    checks.within(
                        format!("seed {seed}, asymmetry"),
                        (&s - s.transpose()).norm(),
                        ..5e-3,
                    );
                    let is_lossy = scene.regions.iter().any(|region| region.sigma > 0.0);
                    let least = if is_lossy { 0.0 } else { 0.995 };
                    checks.within(
                        format!("seed {seed}, power"),
                        s.column(0).norm_squared(),
                        least..1.005,
                    );
                }
                Vec::new()
            }
        };
        for fix in fixes {
            let fixed = scene.edited(fix.edits()).and_then(|fixed| sweep(&fixed)?.point(0));
            fixed.unwrap_or_else(|error| panic!("seed {seed}, {}: {error}", fix.label));
        }
    }
    assert!(
        refused > 0 && warned > 0 && solved > 0,
        "{refused} refused, {warned} warned of, {solved} solved"
    );
}
in_two_passes!(a_random_sweep_is_refused_or_warned_of_or_obeys_the_laws);
