//! Seeded random scenes. Every method is in `METHODS`, and so in both tests.

use curlscope_analysis::report::Status;
use curlscope_mesh::{Shape, Turning};
use curlscope_model::domain::Domain;
use fastrand::Rng;
use nalgebra::Vector2;

use super::*;

/// Each method, and the kinds of mesh that it takes.
const METHODS: [(&str, &[&str]); 8] = [
    ("fdtd", &["staircase"]),
    ("fvtd", &["distmesh", "distmesh", "structured", "jittered"]),
    ("dg", &["distmesh", "distmesh", "crisscross", "jittered"]),
    ("fetd", &["distmesh", "crisscross"]),
    ("mimetic", &["grid", "staircase", "staircase", "distmesh", "jittered"]),
    ("helmholtz", &["distmesh", "structured"]),
    ("poisson", &["distmesh", "structured"]),
    ("modes", &["distmesh", "structured"]),
];

pub fn pick<T: Clone>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())].clone()
}

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// Often a multiple of 0.2, reached by sums, so that shapes touch or all but touch.
fn coordinate(random: &mut Rng) -> f64 {
    if random.bool() {
        (0..random.usize(..6)).map(|_| 0.2).sum()
    } else {
        between(random, -0.1, 1.0)
    }
}

/// Ordinary, thin, or far too thin to mesh.
fn thickness(random: &mut Rng) -> f64 {
    let options = [0.2, 0.4, between(random, 0.1, 0.4), between(random, 0.005, 0.05), 1e-10];
    pick(random, &options)
}

fn any_shape(random: &mut Rng, name: &str) -> Value {
    let (x, y) = (coordinate(random), coordinate(random));
    let (long, short) = (between(random, 0.2, 0.6), thickness(random));
    let mut shape = match random.u8(..5) {
        0 => json!({ "shape": "rectangle", "min": [x, y], "max": [x + long, y + short] }),
        1 => json!({ "shape": "rectangle", "min": [x, y], "max": [x + short, y + 0.4] }),
        2 => json!({ "shape": "disc", "centre": [x, y], "radius": short.max(0.01) }),
        3 => {
            json!({ "shape": "ellipse", "centre": [x, y], "radii": [long, short.max(0.005)], "angle": pick(random, &[0.0, 90.0, 33.0]) })
        }
        _ => {
            json!({ "shape": "polygon", "points": [[x, y], [x + long, y + 0.2], [x + long, y + 0.2 + short.max(1e-3)]] })
        }
    };
    shape["name"] = name.into();
    shape
}

fn any_scene(random: &mut Rng) -> Scene {
    let (method, kinds) = pick(random, &METHODS);
    let unit = json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] });
    let outer = if random.u8(..4) == 0 {
        json!({ "shape": "union", "of": [unit, any_shape(random, "lobe")] })
    } else {
        unit
    };
    let mut parts = vec![outer];
    parts.extend((0..random.usize(..3)).map(|k| any_shape(random, &format!("hole {k}"))));
    let regions: Vec<_> = (0..random.usize(..3))
        .map(|k| json!({ "where": any_shape(random, "region"), "epsilon": 2 + k, "sigma": pick(random, &[0.0, 0.0, 0.0, 5.0, 1e7]) }))
        .collect();
    let sheets: Vec<_> = (0..random.usize(..2))
        .map(|_| {
            let (x, y) = (coordinate(random), coordinate(random));
            json!({ "points": [[x, y], [x + 0.4, y + pick(random, &[0.0, 0.0, 0.3])]], "name": "sheet" })
        })
        .collect();
    let (polarisation, scalar) = pick(random, &[("tm", "ez"), ("te", "hz")]);
    let degree = match method {
        "dg" => Some(random.usize(1..5)),
        "fetd" | "helmholtz" | "poisson" | "modes" => Some(pick(random, &[1, 1, 2, 3])),
        _ => None,
    };
    let source = json!({ "kind": "point", "at": [0.13, 0.07], "wavelength": 2.3 });
    let sources = if method == "helmholtz" { vec![source] } else { Vec::new() };
    let coarser = if degree > Some(1) { 2.0 } else { 1.0 };
    let scene = json!({ "domain": { "shape": "difference", "of": parts }, "regions": regions, "sheets": sheets, "sources": sources,
        "mesh": { "kind": pick(random, kinds), "h": coarser * pick(random, &[0.06, 0.1]) },
        "method": { "name": method, "flux": pick(random, &["muscl", "muscl", "godunov", "truly-upwind", "geometric"]), "count": 1, "degree": degree, "upwinding": pick(random, &[1.0, 1.0, 0.3, 0.0]) },
    "walls": { "default": pick(random, &["pec", "pec", "pmc", "absorbing"]) },
        "polarisation": polarisation, "initial": { scalar: "sin(3x + 1) cos(2y)" },
    });
    let sides = pick(random, &[None, None, None, None, Some("periodic")]);
    Scene::from_value(scene)
        .unwrap()
        .with(&json!({ "walls.left": sides, "walls.right": sides }))
        .unwrap()
}

/// The scene's regions and walls, measured by counting points, which knows nothing of meshes.
struct Measured {
    /// Of vacuum, then of each region.
    areas: Vec<f64>,
    /// The length of the walls, along x and along y. Steps have the same as what they stand for.
    walls: Vector2<f64>,
}

fn measured(scene: &Scene) -> Measured {
    const SIDE: u32 = 640;
    let whole = scene.domain.as_ref().unwrap().to_2d("").unwrap();
    let region = |region: &curlscope_scene::Region| match &region.place {
        curlscope_scene::Place::Shape(shape) => shape.to_2d("").unwrap(),
        curlscope_scene::Place::Name(_) => unreachable!(),
    };
    let regions: Vec<Shape> = scene.regions.iter().map(region).collect();
    let corner = whole.bounds().min.add_scalar(-0.01234);
    let step = whole.bounds().size().add_scalar(0.03) / f64::from(SIDE);
    let mut found = Measured { areas: vec![0.0; regions.len() + 1], walls: Vector2::zeros() };
    for k in 0..SIDE * SIDE {
        let p =
            corner + step.component_mul(&Vector2::new(f64::from(k % SIDE), f64::from(k / SIDE)));
        let is_inside = whole.contains(p);
        if is_inside {
            found.areas
                [regions.iter().rposition(|region| region.contains(p)).map_or(0, |k| k + 1)] +=
                step.product();
        }
        found.walls.x += step.x * f64::from(is_inside != whole.contains(p + step.y * Vector2::y()));
        found.walls.y += step.y * f64::from(is_inside != whole.contains(p + step.x * Vector2::x()));
    }
    for sheet in &scene.sheets {
        let [a, b] = [0, 1].map(|k| sheet.line()[k]);
        let aside = (b - a).quarter_turn() * 1e-6;
        let is_within = |k: &u32| {
            [aside, -aside]
                .iter()
                .all(|side| whole.contains(a.lerp(&b, (f64::from(*k) + 0.5) / 1e3) + side))
        };
        found.walls += 2.0 * (b - a).abs() * (0..1000).filter(is_within).count() as f64 / 1e3;
    }
    found
}

fn assert_kept(checks: &mut Checks, seed: u64, scene: &Scene, domain: &Domain) {
    let truth = measured(scene);
    let mut areas = vec![0.0; truth.areas.len()];
    for (owner, area) in domain.cell_regions.iter().zip(&domain.measures) {
        areas[owner.map_or(0, |k| usize::from(k) + 1)] += area;
    }
    // Counting is good to about 1e-3 of area, and misses the tips of wedges.
    for (area, exact) in areas.into_iter().zip(truth.areas) {
        checks.within(
            format!("seed {seed}, area {exact:.4}"),
            (area - exact).abs(),
            ..0.15 * exact + 1e-3,
        );
    }
    let walls: Vector2<f64> = domain
        .walls
        .iter()
        .map(|wall| wall.facet)
        .chain(domain.periodic_facets())
        .map(|facet| domain.cells.area_vector(facet).xy().quarter_turn().abs())
        .sum();
    checks.within(format!("seed {seed}, walls"), walls.sum() / truth.walls.sum(), 0.9..1.2);
}

fn a_random_scene_is_refused_or_warned_of_or_kept_whole(pass: Pass) {
    let (mut checks, resources) = (Checks::default(), Resources::default().limited_to(40_000));
    let (mut refused, mut warned, mut solved) = (0, 0, 0);
    let last = std::env::var("CURLSCOPE_SEEDS").map_or(250, |count| count.parse().unwrap());
    for seed in (0..u64::max(last, 250)).filter(|&seed| !pass.skips(seed < 40)) {
        let scene = any_scene(&mut Rng::with_seed(seed));
        let fixes = match CheckedSimulation::new(&scene, &resources) {
            Err(error) => {
                refused += 1;
                error.fixes
            }
            Ok(mut simulation) => {
                if simulation.notes().iter().any(|note| note.warning) {
                    warned += 1;
                } else {
                    solved += 1;
                    assert_kept(&mut checks, seed, &scene, simulation.domain());
                }
                if curlscope_solvers::is_time_domain(&scene) {
                    let kept = march(&mut simulation, 1500);
                    checks.within(format!("seed {seed}, energy"), kept, ..1.0 + 1e-9);
                }
                simulation.notes().iter().flat_map(|note| note.fixes.clone()).collect()
            }
        };
        for fix in fixes {
            let fixed = scene
                .edited(fix.edits())
                .and_then(|fixed| CheckedSimulation::new(&fixed, &resources));
            let mut fixed =
                fixed.unwrap_or_else(|error| panic!("seed {seed}, {}: {error}", fix.label));
            march(&mut fixed, 20);
            assert!(fixed.blow_up().is_none(), "seed {seed}, {}", fix.label);
        }
    }
    println!("{refused} refused, {warned} warned of, {solved} solved");
    let all = refused + warned + solved;
    assert!(100 * refused > 8 * all && 100 * warned > 8 * all && 100 * solved > 20 * all);
}
in_two_passes!(a_random_scene_is_refused_or_warned_of_or_kept_whole);

/// Sheets and regions are along the axes, and sheets are on the lines of FDTD's grids, so that every kind of
/// mesh follows them.
fn any_driven_scene(random: &mut Rng) -> Scene {
    let (x, y) = (between(random, 0.15, 0.5), between(random, 0.55, 0.7));
    let material = pick(random, &[("epsilon", 3.0), ("mu", 2.0), ("sigma", 4.0)]);
    let on_grid = |x: f64| (x / 0.04).round() * 0.04;
    let level = on_grid(between(random, 0.25, 0.4));
    let height = pick(random, &[0.02, 0.12, level - 0.03]);
    let scene = json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [1.2, 1] },
        "regions": [{ "where": { "shape": "rectangle", "min": [x, y], "max": [x + 0.4, y + 0.2] }, material.0: material.1 }],
        "sheets": [{ "points": [[on_grid(between(random, 0.2, 0.4)), level], [on_grid(between(random, 0.7, 0.9)), level]], "name": "sheet" }],
        "walls": { "default": pick(random, &["pec", "pmc"]), "right": pick(random, &["pec", "absorbing"]), "sheet": pick(random, &["pec", "pmc"]) },
        "polarisation": pick(random, &["tm", "te"]),
        "sources": [{ "kind": "point", "at": [between(random, 0.45, 0.65), height], "wavelength": 0.9, "ramp": 1 }],
        "probes": (0..12).map(|_| [between(random, 0.05, 1.15), between(random, 0.47, 0.95)]).collect::<Vec<_>>(),
        "end_time": 1.8,
    });
    Scene::from_value(scene).unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

fn the_methods_agree_within_the_error_that_refining_shows(pass: Pass) {
    let mut checks = Checks::default();
    for seed in (0..8).filter(|&seed| !pass.skips(seed < 2)) {
        let scene = any_driven_scene(&mut Rng::with_seed(seed));
        println!("seed {seed}: {}", json!(scene));
        let mut results = Vec::new();
        for (name, kinds) in METHODS {
            let own = scene.with(&json!({ "method.name": name, "mesh.kind": kinds[0] })).unwrap();
            // The two sides of a sheet share their samples in FDTD, so it refuses a sheet of PMC.
            let is_refused = name == "fdtd" && json!(scene)["walls"]["sheet"] == "pmc";
            if is_refused || !curlscope_solvers::is_time_domain(&own) {
                continue;
            }
            let [coarse, fine] = [0.04, 0.02].map(|h| {
                let h = if name == "dg" { 4.0 * h } else { h };
                let report = run(&own.with(&json!({ "mesh.h": h })).unwrap());
                assert_eq!(report.status, Status::Ok);
                report.probes.iter().map(|probe| probe.value).collect::<Vec<_>>()
            });
            // At first order, as at a sheet's edges, what halving h changes is the error that is left.
            let error = distance(&coarse, &fine);
            checks.within(
                format!("seed {seed}, {name}'s own error"),
                error / distance(&fine, &[0.0; 12]),
                ..0.2,
            );
            results.push((name, fine, error));
        }
        for (k, (a, one, error)) in results.iter().enumerate() {
            for (b, other, more) in &results[..k] {
                // Beside a high degree, a low one's error stands alone. By a sheet's edge its order can be
                // a half, which leaves 2.4 times what halving h changed.
                let most = if [a, b].contains(&&"dg") { 2.4 } else { 1.5 };
                checks.within(
                    format!("seed {seed}, {a} and {b}"),
                    distance(one, other) / (error + more),
                    ..most,
                );
            }
        }
    }
}
in_two_passes!(the_methods_agree_within_the_error_that_refining_shows);

#[test]
fn the_static_methods_agree_too() {
    let mut checks = Checks::default();
    for seed in 0..8 {
        let scene = any_driven_scene(&mut Rng::with_seed(seed));
        let scene = scene.with(&json!({ "sources": [], "walls.right": "pec", "regions.0.sigma": 0, "method": { "name": "modes", "count": 1 } })).unwrap();
        let [scalar, edge, mimetic] = ["scalar", "edge", "mimetic"].map(|basis| {
            [0.04, 0.02].map(|h| {
                run(&scene.with(&json!({ "method.basis": basis, "mesh.h": h })).unwrap())
                    .wavenumbers
                    .unwrap()[0]
            })
        });
        for [coarse, fine] in [edge, mimetic] {
            let errors = (coarse - fine).abs() + (scalar[0] - scalar[1]).abs();
            checks.within(format!("seed {seed}"), (fine - scalar[1]).abs() / errors, ..1.5);
        }
    }
}
