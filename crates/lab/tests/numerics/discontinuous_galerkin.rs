//! Discontinuous Galerkin, against exact solutions and finite volumes.

use curlscope_analysis::stability::{CflLimit, analyse};
use curlscope_simulation::measure::far_field;

use super::*;

fn dg(scene: Scene, degree: usize) -> Scene {
    scene.with(&json!({ "method.name": "dg", "method.degree": degree })).unwrap()
}

fn error(scene: &Scene) -> f64 {
    run(scene).error.unwrap().l2
}

#[test]
fn degree_0_is_godunov_s_scheme_whatever_the_scene_holds() {
    let cases = [
        ("square", json!({ "mesh.kind": "jittered" })),
        ("disc", json!({ "polarisation": "te" })),
        ("skin-depth", json!({ "end_time": 2, "polarisation": "te" })),
        ("glass-cylinder", json!({ "end_time": 2, "mesh.h": 0.12 })),
        ("horn", json!({ "end_time": 2, "mesh.h": 0.12 })),
        ("double-slit", json!({ "end_time": 2, "mesh.h": 0.2 })),
    ];
    for (name, changes) in cases {
        for stepper in ["euler", "rk4"] {
            let scene = built_in(name, changes.clone());
            let scene = scene
                .with(&json!({ "method.flux": "godunov", "method.stepper": stepper }))
                .unwrap();
            let [volumes, galerkin] = [scene.clone(), dg(scene, 0)].map(|scene| {
                let mut simulation = start(&scene);
                simulation.run(&mut |_| {});
                simulation.fields()
            });
            assert!(volumes.peak() > 1e-3, "{name}");
            for (a, b) in volumes.parts().iter().zip(galerkin.parts()) {
                let gaps = a.map.values.iter().zip(&b.map.values).map(|(a, b)| (a - b).abs());
                assert!(gaps.fold(0.0, f64::max) < 1e-12, "{name}, {stepper}");
            }
        }
    }
}

/// From an independent prototype: the degree, the cells along a side, and the errors.
const TABLE: [(usize, [f64; 3], [f64; 3]); 6] = [
    (1, [4.0, 8.0, 16.0], [3.4e-2, 7.1e-3, 1.6e-3]),
    (2, [4.0, 8.0, 16.0], [2.9e-3, 3.5e-4, 4.3e-5]),
    (3, [2.0, 4.0, 8.0], [4.1e-3, 2.5e-4, 1.5e-5]),
    (4, [2.0, 4.0, 8.0], [5.7e-4, 1.8e-5, 5.4e-7]),
    (6, [1.0, 2.0, 4.0], [8.8e-4, 6.9e-6, 5.5e-8]),
    (8, [1.0, 2.0, 4.0], [2.8e-5, 5.3e-8, 1.1e-10]),
];

#[test]
fn the_square_s_errors_are_the_prototype_s() {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        for (degree, counts, errors) in TABLE {
            for (count, expected) in counts.into_iter().zip(errors) {
                let mesh = json!({ "kind": "structured", "h": 1.0 / count });
                let scene =
                    dg(cavity(json!({ "polarisation": polarisation, "mesh": mesh })), degree);
                checks.within(
                    format!("{polarisation}, {degree}, {count}"),
                    error(&scene) / expected,
                    1.0 / 1.5..1.5,
                );
            }
        }
    }
}

fn the_order_is_one_more_than_the_degree_on_irregular_meshes(pass: Pass) {
    let mut checks = Checks::default();
    for (kind, polarisation) in
        [("distmesh", "tm"), ("distmesh", "te"), ("jittered", "tm"), ("jittered", "te")]
    {
        for degree in 1..=8 {
            if pass.skips(kind == "distmesh" && (polarisation == "tm") == (degree % 2 == 1)) {
                continue;
            }

            let mesh = json!({ "polarisation": polarisation, "mesh.kind": kind });
            // The top degrees reach round-off on a few cells, too few to be typical. So they get a finer mode.
            // Its error is mostly in the few largest cells, and the meshes are far apart so that their luck counts for little.
            let finer = json!({ "mode": [5, 5], "end_time": 0.03, "method.courant": 0.3 });
            let (scene, sizes): (_, &[f64]) = match degree {
                ..4 => (cavity(mesh), &[0.2, 0.1, 0.05]),
                4..6 => (cavity(mesh), &[0.5, 0.25, 0.125]),
                _ if kind == "jittered" => {
                    (built_in("square", finer).with(&mesh).unwrap(), &[0.1, 0.035])
                }
                _ => (built_in("square", finer).with(&mesh).unwrap(), &[0.1, 0.05]),
            };
            let order = study(&dg(scene, degree), sizes).order.unwrap();
            checks.within(
                format!("{kind}, {polarisation}, {degree}"),
                order,
                degree as f64 + 0.8..,
            );
        }
    }
}
in_two_passes!(the_order_is_one_more_than_the_degree_on_irregular_meshes);

#[test]
fn the_disc_needs_curved_cells() {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        let scene =
            dg(built_in("disc", json!({ "polarisation": polarisation, "mesh.h": 0.15 })), 5);
        checks.within(format!("{polarisation}, curved"), error(&scene), ..1e-7);
        let straight =
            study(&scene.with(&json!({ "method.curved": false })).unwrap(), &[0.4, 0.28, 0.2]);
        checks.within(format!("{polarisation}, straight"), straight.order.unwrap(), 1.4..2.2);
        assert_eq!(straight.expected_order, Some(2.0));
    }
}

#[test]
fn no_curved_mesh_has_a_growing_mode() {
    let ellipse = json!({ "shape": "ellipse", "centre": [0, 0], "radii": [1, 0.7], "angle": 20 });
    let ring = json!({ "shape": "difference", "of": [
        { "shape": "disc", "centre": [0, 0], "radius": 1 }, { "shape": "disc", "centre": [0, 0], "radius": 0.55 },
    ] });
    let disc = json!({ "shape": "disc", "centre": [0, 0], "radius": 1 });
    let core =
        json!([{ "where": { "shape": "disc", "centre": [0, 0], "radius": 0.55 }, "epsilon": 1.5 }]);
    for (domain, regions, degree) in
        [(&disc, json!([]), 4), (&ellipse, json!([]), 2), (&ring, json!([]), 2), (&disc, core, 2)]
    {
        for (polarisation, upwinding) in [("tm", 0.0), ("te", 1.0)] {
            let scene = json!({
                "domain": domain, "regions": regions, "mesh": { "h": 0.9 }, "polarisation": polarisation,
                "method": { "upwinding": upwinding },
            });
            let mut simulation = start(&dg(Scene::from_value(scene).unwrap(), degree));
            assert!(simulation.domain().has_curves() && !simulation.domain().has_chords);
            let l = simulation.solver_mut().matrices().remove(0).matrix;
            let values = curlscope_sparse::eigenvalues(l.rows(), |x| l.apply(x)).unwrap();
            let radius = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
            assert!(values.iter().all(|value| value.re < 1e-12 * radius), "{domain}");
            assert!(upwinding > 0.0 || values.iter().all(|value| value.re > -1e-12 * radius));
        }
    }
}

fn a_dielectric_cylinder_matches_the_mie_series_at_four_cells_a_wavelength(pass: Pass) {
    let mut checks = Checks::default();
    for (polarisation, degree, h, most) in
        [("te", 2, 0.22, 2e-2), ("tm", 4, 0.25, 1e-3), ("te", 4, 0.25, 1e-3)]
    {
        if pass.skips(degree == 2) {
            continue;
        }
        let changes = json!({ "polarisation": polarisation, "mesh.h": h, "end_time": 20 });
        let mut simulation = start(&dg(built_in("glass-cylinder", changes), degree));
        let report = run_to_end(&mut simulation, &mut |_| {});
        assert_eq!(report.notes, Vec::<String>::new());
        checks.within(
            format!("{polarisation}, field"),
            report.error.unwrap().relative.unwrap(),
            ..most,
        );

        let far = far_field(&simulation).unwrap().value().unwrap();
        let amplitudes =
            |decibels: &[f64]| decibels.iter().map(|d| 10f64.powf(d / 20.0)).collect::<Vec<_>>();
        let (found, exact) = (amplitudes(&far.decibels), amplitudes(&far.exact.unwrap()));
        let worst = found.iter().zip(&exact).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        checks.within(format!("{polarisation}, far field"), worst / exact[0], ..most);
    }
}
in_two_passes!(a_dielectric_cylinder_matches_the_mie_series_at_four_cells_a_wavelength);

fn sources_loss_and_open_walls_keep_a_high_degree_s_accuracy(pass: Pass) {
    let mut checks = Checks::default();
    for (name, h, most) in [
        ("point-source", 0.2, 2e-3),
        ("guide", 6.0, 5e-3),
        ("skin-depth", 0.12, 1e-3),
        ("metal-cylinder", 0.2, 1e-3),
        ("brewster", 0.2, 1e-3),
    ] {
        if pass.skips(matches!(name, "point-source" | "guide" | "skin-depth")) {
            continue;
        }

        let report = run(&dg(built_in(name, json!({ "mesh.h": h })), 3));
        checks.within(name, report.error.unwrap().relative.unwrap(), ..most);
    }
    // By images, 0.0419 for a source just off a conductor. Nothing passes a sheet, or a skin of copper.
    let probes = |name: &str, h: f64| run(&dg(fault(name, json!({ "mesh.h": h })), 3)).probes;
    checks.within("behind a wall", probes("source-through-wall", 0.15)[1].value.abs(), ..1e-12);
    if pass == Pass::Quick {
        return;
    }
    checks.within("by a wall", probes("source-near-pec", 0.125)[0].value, 0.0415..0.0423);
    checks.within("in copper", probes("copper-under-pml", 0.2)[0].value.abs(), ..1e-3);
    // Silver and Müller's wall at 45 degrees reflects (1 - cos) / (1 + cos).
    let open = run(&dg(built_in("open-ends", json!({ "mesh.h": 0.2, "end_time": 60 })), 3));
    checks.within("at a slant", open.reflection.unwrap(), 0.169..0.175);
}
in_two_passes!(sources_loss_and_open_walls_keep_a_high_degree_s_accuracy);

#[test]
fn rk4_s_limit_is_the_prototype_s_and_is_where_runs_blow_up() {
    let mut checks = Checks::default();
    for (degree, upwinding, range) in [
        (0, 1, 1.33..1.45),
        (1, 1, 1.7..1.97),
        (4, 1, 1.7..1.97),
        (8, 1, 1.7..1.97),
        (3, 0, 2.9..3.5),
    ] {
        let mesh = json!({ "kind": "structured", "h": 0.2 });
        let scene = dg(
            with_noise(
                cavity(json!({ "mesh": mesh, "method.upwinding": upwinding, "end_time": 100 })),
                TM,
            ),
            degree,
        );
        let limit = analyse(&scene, &Resources::default()).unwrap().cfl_limit().unwrap();
        let CflLimit::UpTo { courant } = limit else { panic!("{limit:?}") };
        checks.within(format!("degree {degree}"), courant, range);
        for (share, blows_up) in [(0.97, false), (1.03, true)] {
            let mut simulation =
                start(&scene.with(&json!({ "method.courant": share * courant })).unwrap());
            march(&mut simulation, 600);
            assert_eq!(simulation.blow_up().is_some(), blows_up, "degree {degree}");
        }
    }
}

#[test]
fn warnings_count_unknowns_and_the_pml_suits_the_degree() {
    let at = |degree| start(&dg(built_in("point-source", json!({ "mesh.h": 0.3 })), degree));
    assert!(at(1).notes()[0].text.contains("unknowns a wavelength"));
    assert!(at(4).notes().is_empty());
    let depth = |degree| (at(degree).domain().pml.unwrap().thickness / 0.3).round();
    assert_eq!([0, 1, 3, 8].map(depth), [10.0, 5.0, 3.0, 2.0]);
}

#[test]
fn it_takes_degree_3_and_rk4_unless_told_otherwise() {
    let scene = cavity(json!({ "method.name": "dg", "mesh.h": 0.3 }));
    let with = |changes: Value| error(&scene.with(&changes).unwrap());
    assert_eq!(error(&scene), with(json!({ "method.degree": 3, "method.stepper": "rk4" })));
    assert!(with(json!({ "method.stepper": "lax-wendroff" })) != error(&scene));
}
