use curlscope_analysis::stability::{CflLimit, Stability};

use super::*;

const FLUXES: [&str; 5] = ["godunov", "muscl", "centred", "truly-upwind", "geometric"];
const STEPPERS: [&str; 5] = ["euler", "lax-wendroff", "leapfrog", "ssp-rk3", "rk4"];

/// On the structured mesh, from an independent implementation. Zero marks an unstable pair.
const LIMITS: [[f64; 5]; 5] = [
    [1.00, 1.00, 0.95, 1.26, 1.39],
    [0.0, 0.99, 0.85, 1.25, 1.38],
    [0.0, 0.0, 2.41, 2.09, 3.41],
    [0.0, 1.00, 0.96, 1.26, 1.39],
    [0.0, 0.67, 0.64, 0.84, 0.93],
];

fn stable_pairs() -> impl Iterator<Item = (&'static str, &'static str, f64)> {
    (0..25)
        .map(|k| (FLUXES[k / 5], STEPPERS[k % 5], LIMITS[k / 5][k % 5]))
        .filter(|pair| pair.2 > 0.0)
}

fn noisy(kind: &str, method: Value) -> Scene {
    with_noise(
        cavity(json!({ "mesh": { "kind": kind, "h": 0.1 }, "method": method, "end_time": 1000 })),
        TM,
    )
}

fn at(scene: &Scene, courant: f64) -> CheckedSimulation {
    start(&scene.with(&json!({ "method.courant": courant })).unwrap())
}

fn analyse(scene: &Scene) -> Box<dyn Stability> {
    curlscope_analysis::stability::analyse(scene, &Resources::default()).unwrap()
}

#[test]
fn each_stable_pair_has_its_limit() {
    for (flux, stepper, limit) in stable_pairs() {
        let scene = noisy("structured", json!({ "flux": flux, "stepper": stepper }));
        let (mut below, mut above) = (at(&scene, 0.9 * limit), at(&scene, 1.2 * limit));
        assert!(march(&mut below, 3000) < 1.001 && below.origin().is_none(), "{flux} {stepper}");
        march(&mut above, 3000);
        assert!(above.blow_up().is_some(), "{flux} {stepper}");
    }
}

#[test]
fn no_operator_has_a_growing_mode() {
    let mut checks = Checks::default();
    let shapes = [
        ("disc", json!({ "h": 0.3 })),
        ("l-room", json!({ "h": 0.34 })),
        ("square", json!({ "kind": "jittered", "h": 0.15 })),
    ];
    let mixed = json!({ "default": "pec", "left": "pmc", "top": "absorbing" });
    for (name, mesh) in shapes {
        for walls in [
            json!({ "default": "pec" }),
            json!({ "default": "pmc" }),
            json!({ "default": "absorbing" }),
            mixed.clone(),
        ] {
            if name == "disc" && walls == mixed {
                continue;
            }
            for (flux, weights) in FLUXES
                .map(|flux| (flux, "linear"))
                .into_iter()
                .chain([("truly-upwind", "distance"), ("geometric", "distance")])
            {
                let scene = built_in(
                    name,
                    json!({ "mesh": mesh, "walls": walls, "method.flux": flux, "method.weights": weights }),
                );
                let picture = analyse(&scene).picture(1.0).unwrap();
                assert_eq!(picture.cells, start(&scene).domain().cells.count());
                let growth = picture.points.iter().map(|point| point.re).fold(f64::MIN, f64::max)
                    / start(&scene).domain().unit_courant_step();
                checks.within(format!("{name} {walls} {flux} {weights}"), growth, ..1e-8);
            }
        }
    }
}

#[test]
fn the_estimated_limit_is_the_one_found_by_marching() {
    let mut checks = Checks::default();
    let pairs = stable_pairs()
        .map(|(flux, stepper, _)| ("distmesh", json!({ "flux": flux, "stepper": stepper })));
    let others = [
        ("jittered", json!({})),
        ("distmesh", json!({ "name": "fetd", "beta": 0.1 })),
        ("grid", json!({ "name": "mimetic" })),
    ];
    for (kind, method) in pairs.chain(others) {
        let scene = noisy(kind, method.clone());
        let CflLimit::UpTo { courant: estimate } = analyse(&scene).cfl_limit().unwrap() else {
            panic!("{method} has no limit")
        };
        let (mut low, mut high) = (0.3, 5.0);
        for _ in 0..10 {
            let mut simulation = at(&scene, f64::midpoint(low, high));
            march(&mut simulation, 1500);
            *(if simulation.blow_up().is_some() { &mut high } else { &mut low }) =
                simulation.courant();
        }
        checks.within(format!("{method} {estimate:.3}"), estimate / low, 0.95..1.05);
    }
}

#[test]
fn the_computed_table_is_the_known_one() {
    let table = analyse(&noisy("structured", json!({}))).table().unwrap().unwrap();
    for (row, column) in (0..25).map(|k| (k / 5, k % 5)) {
        match table.limits[row][column] {
            CflLimit::UpTo { courant } => assert!(
                (courant / LIMITS[row][column] - 1.0).abs() < 0.03,
                "{row} {column}: {courant}"
            ),
            CflLimit::NeverStable => {
                assert_eq!((FLUXES[row], STEPPERS[column]), ("centred", "euler"))
            }
            other => assert_eq!((other, LIMITS[row][column]), (CflLimit::GrowsSlowly, 0.0)),
        }
    }
}

#[test]
fn the_points_cross_the_edge_at_the_limit() {
    for method in [
        json!({ "stepper": "rk4" }),
        json!({ "stepper": "leapfrog" }),
        json!({ "name": "fetd", "beta": 0 }),
        json!({ "name": "mimetic" }),
    ] {
        let stability = analyse(&cavity(json!({ "mesh.h": 0.2, "method": method })));
        let CflLimit::UpTo { courant } = stability.cfl_limit().unwrap() else {
            panic!("{method} has no limit")
        };
        let growth = |share: f64| {
            stability
                .picture(share * courant)
                .unwrap()
                .points
                .iter()
                .map(|point| point.growth)
                .fold(0.0, f64::max)
        };
        assert!(growth(0.97) < 1.0 + 1e-6 && growth(1.03) > 1.01, "{method}");
    }
    let limit = |method: Value| analyse(&cavity(json!({ "method": method }))).cfl_limit().unwrap();
    assert_eq!(limit(json!({ "name": "fetd" })), CflLimit::AlwaysStable);
    assert_eq!(limit(json!({ "name": "mimetic", "alpha2": 0 })), CflLimit::NeverStable);
}
