//! The method of moments on thin wires, against NEC-2 and the laws of circuits.

use std::f64::consts::TAU;

use curlscope_analysis::convergence::Measure;
use curlscope_analysis::sweep::{self, Kind, Sweep};
use curlscope_simulation::export;
use num_complex::Complex64;

use super::*;

fn upright(x: f64, length: f64, radius: f64) -> Value {
    json!({ "points": [[x, 0, -length / 2.0], [x, 0, length / 2.0]], "radius": radius })
}

fn dipole(changes: Value) -> Scene {
    let scene = json!({
        "wires": [upright(0.0, 0.5, 0.001)], "mesh": { "h": 0.5 / 41.0 }, "method": { "name": "mom" },
        "sources": [{ "kind": "voltage", "at": [0, 0, 0], "wavelength": 1 }],
    });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

fn impedance(report: &Report) -> Complex64 {
    let [re, im] = report.input_impedance.unwrap();
    Complex64::new(re, im)
}

#[test]
fn antennas_agree_with_nec2c_and_radiate_the_power_that_goes_in() {
    let radius = 1.1 / TAU;
    let round: Vec<_> = (0..=82)
        .map(|k| TAU * f64::from(k % 82) / 82.0)
        .map(|angle| [radius * angle.cos(), radius * angle.sin(), 0.0])
        .collect();
    let yagi = [upright(-0.2, 0.5, 0.002), upright(0.0, 0.47, 0.002), upright(0.2, 0.43, 0.002)];
    let mut checks = Checks::default();
    // The reference values are those of nec2c, with the same segments.
    for (name, changes, [re, im], gain) in [
        ("dipole of 21", json!({ "mesh.h": 0.5 / 21.0 }), [84.8, 48.0], 2.18),
        ("dipole of 41", json!({}), [85.7, 48.7], 2.18),
        ("Yagi", json!({ "wires": yagi }), [32.2, 16.8], 8.45),
        (
            "loop",
            json!({ "wires.0.points": round, "mesh.h": 0.02, "sources.0.at": [radius, 0, 0] }),
            [161.3, 59.9],
            3.80,
        ),
    ] {
        let (report, reference) = (run(&dipole(changes)), Complex64::new(re, im));
        checks.within(
            name,
            (impedance(&report) - reference).norm(),
            ..0.05 * reference.norm() + 4.0,
        );
        checks.within(name, report.gain.unwrap() - gain, -0.2..0.2);
        checks.within(
            name,
            report.radiated_power.unwrap() / report.input_power.unwrap(),
            0.99..1.01,
        );
        assert!(report.notes.is_empty(), "{name}: {:?}", report.notes);
    }
}

#[test]
fn a_monopole_has_half_a_dipoles_impedance_and_twice_its_gain() {
    let whole = run(&dipole(json!({ "mesh.h": 0.0125 })));
    let half =
        run(&dipole(json!({ "mesh.h": 0.0125, "ground": true, "wires.0.points.0": [0, 0, 0] })));
    assert!((2.0 * impedance(&half) / impedance(&whole) - 1.0).norm() < 1e-4);
    assert!((half.gain.unwrap() - whole.gain.unwrap() - 3.0103).abs() < 1e-3);
    // Each cut runs from its first axis towards its second, and nothing goes below the ground.
    let pattern = half.pattern.unwrap();
    assert_eq!(pattern.xz.len(), 180);
    assert!(pattern.xy.iter().all(|gain| (gain - half.gain.unwrap()).abs() < 1e-6));
    assert!(pattern.xz[15] > 0.0 && pattern.xz[45] < -100.0 && pattern.yz[165] < -100.0);
}

#[test]
fn a_load_at_the_feed_adds_its_own_impedance_in_si_units() {
    let at_300_megahertz = json!({ "unit": "m", "sources.0": { "kind": "voltage", "at": [0, 0, 0], "frequency": "300 MHz", "gap": "15 mm" } });
    let plain = dipole(at_300_megahertz);
    let loaded = plain
        .with(&json!({ "loads": [{ "at": [0, 0, 0], "r": "50 ohm", "l": "10 nH", "c": "2 pF" }] }))
        .unwrap();
    let [plain, loaded] = [plain, loaded].map(|scene| run(&scene));
    let omega = TAU * 3e8;
    let added = Complex64::new(50.0, omega * 1e-8 - 1.0 / (omega * 2e-12));
    assert!((impedance(&loaded) - impedance(&plain) - added).norm() < 1e-6);
    let efficiency = impedance(&plain).re / impedance(&loaded).re;
    assert!((loaded.gain.unwrap() - plain.gain.unwrap() - 10.0 * efficiency.log10()).abs() < 1e-6);
}

#[test]
fn two_feeds_in_quadrature_beam_towards_the_one_that_lags() {
    let feed = |x: f64, phase: f64| json!({ "kind": "voltage", "at": [x, 0, 0], "wavelength": 1, "phase": phase });
    let pair = json!({ "wires": [upright(0.0, 0.05, 1e-4), upright(0.25, 0.05, 1e-4)], "mesh.h": 0.005, "sources": [feed(0.0, 0.0), feed(0.25, -90.0)] });
    let report = run(&dipole(pair));
    // Short dipoles hardly couple, so the array factor gives a cardioid with twice one's gain of 1.5.
    let xy = report.pattern.unwrap().xy;
    assert!((xy[0] - 10.0 * 3f64.log10()).abs() < 0.05 && xy[90] < -40.0, "{} {}", xy[0], xy[90]);
    assert_eq!(report.input_impedances.unwrap().len(), 2);
}

#[test]
fn a_sweep_gives_each_runs_impedance_with_its_s11_and_files() {
    let scene = dipole(json!({ "unit": "m" }));
    let wavelengths = sweep::band(["250 MHz", "350 MHz"], 3, scene.unit).unwrap();
    let mut sweep = Sweep::new(&scene, &Resources::default(), &wavelengths).unwrap();
    assert_eq!(sweep.kind(), Kind::Feeds { count: 1 });
    let points: Vec<_> = (0..3).map(|place| sweep.point(place).unwrap()).collect();
    for point in &points {
        let alone = impedance(&run(&scene
            .with(&json!({ "sources.0.wavelength": point.wavelength }))
            .unwrap()));
        let [z, s] = [point.input_impedance.unwrap(), point.s.as_ref().unwrap()[0][0]]
            .map(|[re, im]| Complex64::new(re, im));
        assert!((z - alone).norm() < 1e-9 && (s - (z - 50.0) / (z + 50.0)).norm() < 1e-9);
    }
    let touchstone = sweep::file(&points, sweep.kind(), true, false);
    assert!(touchstone.contains("# Hz S RI R 50\n250000000 ") && !touchstone.contains("nominal"));
    assert!(
        sweep::csv(&points, sweep.kind())
            .starts_with("wavelength,frequency,s11_re,s11_im,resistance,reactance\n")
    );
}

#[test]
fn a_study_brackets_the_impedance_of_far_shorter_segments() {
    let scene = dipole(json!({ "wires.0.radius": 1e-4, "mesh.h": 0.02 }));
    let study = extrapolation::suggested(&scene, Refine::H);
    let fine = impedance(&run(&scene.with(&json!({ "mesh.h": 0.0005 })).unwrap()));
    for (measure, value) in
        [(Measure::InputResistance, fine.re), (Measure::InputReactance, fine.im)]
    {
        let findings = study.findings_of(measure);
        let (limit, bar) = findings
            .extrapolated
            .zip(findings.uncertainty)
            .unwrap_or_else(|| panic!("{:?}", findings.notes));
        assert!((limit - value).abs() < bar && bar < 2.0, "{limit} ± {bar} for {value}");
    }
}

#[test]
fn nothing_is_extrapolated_from_segments_that_do_not_resolve_the_gap() {
    let full_wave = dipole(json!({ "wires": [upright(0.0, 1.0, 0.001)] }));
    let of_levels = |sizes: &[f64]| {
        let mut study = Study::new(&full_wave, &Resources::default(), Refine::H).unwrap();
        sizes.iter().for_each(|&h| study.run(h, &mut |_, _| {}).unwrap());
        study.findings_of(Measure::InputResistance)
    };
    let coarse = of_levels(&[0.05, 0.025, 0.0125]);
    assert!(coarse.extrapolated.is_none());
    saying(&coarse.remarks, "once the gap is resolved");
}

#[test]
fn a_sweep_warns_of_the_gap_at_its_lowest_frequency_and_a_junction_names_its_fed_wire() {
    let sweep = Sweep::new(&dipole(json!({})), &Resources::default(), &[15.0, 1.0]).unwrap();
    assert!(saying(&sweep.notes, "covers much of the wire").text.starts_with("At wavelength 15"));
    let arm = |x: f64, z: f64| json!({ "points": [[0, 0, 0], [x, 0, z]], "radius": 0.001 });
    saying(
        start(&dipole(json!({ "wires": [arm(0.0, 0.25), arm(0.25, 0.0), arm(-0.25, 0.0)] })))
            .notes(),
        "is put in wire 1",
    );
}

#[test]
fn a_message_gives_a_radio_frequency_in_megahertz() {
    let scene = dipole(json!({ "unit": "m" }));
    assert_eq!(scene.describe_wavelength(2.997_924_58), "100 MHz");
    assert_eq!(scene.describe_wavelength(0.029_979_245_8), "10 GHz");
}

#[test]
fn a_doubtful_model_is_warned_of() {
    let across = json!({ "points": [[-0.1, 0, 0.1], [0.1, 0, 0.1]], "radius": 0.001 });
    let beyond = json!({ "points": [[0, 0, 0.2505], [0.1, 0, 0.2505]], "radius": 0.001 });
    for (changes, words) in [
        (json!({ "mesh.h": 0.2 }), "segments a wavelength"),
        (json!({ "wires.0.radius": 0.01 }), "too short for its radius"),
        (json!({ "wires.0.radius": 0.022, "mesh.h": 0.05 }), "not thin"),
        (json!({ "wires.1": across }), "without a joint"),
        (json!({ "wires.1": upright(0.003, 0.4, 0.001) }), "nearly touch"),
        (json!({ "wires.1": beyond }), "not joined"),
        (json!({ "sources.0.at": [0.3, 0, 0] }), "from any wire"),
        (json!({ "sources.0.at": [0, 0, 0.25] }), "free end"),
        (json!({ "unit": "m", "loads": [{ "at": [0, 0, 0.1], "l": 10 }] }), "10 henries"),
    ] {
        assert!(saying(start(&dipole(changes)).notes(), words).warning);
    }
}

#[test]
fn what_cannot_be_solved_is_refused_with_a_fix() {
    for (changes, words) in [
        (json!({ "method.name": "fvtd" }), "only the method of moments"),
        (json!({ "method.name": "mom-static" }), "only the method of moments"),
        (json!({ "ground": true }), "below the ground"),
        (json!({ "sources": [] }), "voltage"),
        (json!({ "loads": [{ "at": [0, 0, 0.1], "l": "1 nH" }] }), "`unit`"),
        (json!({ "domain": { "shape": "ball", "radius": 1 } }), "a domain"),
        (json!({ "mesh.h": 1e-7 }), "the limit is 20000"),
        (
            json!({ "wires": null, "domain": { "shape": "disc", "radius": 1 }, "method.name": "dg" }),
            "no `wires`",
        ),
    ] {
        let error = CheckedSimulation::new(&dipole(changes), &Resources::default()).err().unwrap();
        assert!(error.message.contains(words) && !error.fixes.is_empty(), "{error}");
    }
}

#[test]
fn a_nec_deck_is_in_metres_and_megahertz() {
    let in_millimetres = json!({ "unit": "mm", "title": "A\nEN", "wires": [upright(0.0, 500.0, 1.0)], "mesh.h": 25, "sources.0.wavelength": 1000 });
    let deck = export::files(&mut start(&dipole(in_millimetres)), "nec").unwrap().remove(0).text;
    let card = |name: &str| -> Vec<Vec<f64>> {
        let lines = deck.lines().filter_map(|line| line.strip_prefix(name));
        lines
            .map(|line| line.split_whitespace().map(|field| field.parse().unwrap()).collect())
            .collect()
    };
    let length: f64 = card("GW").iter().map(|wire| (wire[7] - wire[4]).abs()).sum();
    assert!((length - 0.5).abs() < 1e-6 && card("GW")[0][8] == 0.001, "{deck}");
    assert!((card("FR")[0][4] - 299.792).abs() < 1e-3, "{deck}");
    assert_eq!((card("EX").len(), card("EN").len()), (1, 1), "{deck}");
}
