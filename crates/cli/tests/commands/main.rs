mod folder;
mod links;
mod marking;
mod own_files;
mod parameters;

use std::fs;

use serde_json::Value;

use crate::folder::Folder;

fn assert_numbers(report: &Value, pointers: &str) {
    pointers.split(' ').for_each(|pointer| {
        assert!(report.pointer(pointer).is_some_and(Value::is_number), "{pointer} in {report}")
    });
}

#[test]
fn reports_have_their_public_keys() {
    let folder = Folder::new("keys");
    let run = folder.json("run square --set mesh.h=0.1 --set Method.Flux=GODUNOV");
    assert_eq!((&run["status"], &run["time"]), (&"ok".into(), &1.0.into()));
    assert!((run["steps"].as_f64().unwrap() * run["dt"].as_f64().unwrap() - 1.0).abs() < 1e-14);
    assert_numbers(
        &run,
        "/nodes /cells /unknowns /error/l2 /error/relative /energy/start /energy/end /div_b /seconds/mesh /seconds/setup /seconds/solve",
    );
    assert_numbers(&folder.json("run coaxial-line"), "/error/h1 /capacitance");
    assert_numbers(&folder.json("run l-modes"), "/wavenumbers/7 /zero_modes");
    assert_numbers(
        &folder.json("mesh cube"),
        "/nodes /cells /measure /quality/min /quality/mean /seconds",
    );
    assert_numbers(
        &folder.json("converge square --h 0.1,0.05"),
        "/order /expected_order /levels/1/h /levels/1/error/l2 /levels/1/order",
    );
    assert_numbers(
        &folder.json("converge square --set mesh.h=0.2 --dt"),
        "/order /levels/2/difference",
    );
    assert!(folder.run("converge charge-4").out.contains("Fitted order"));
    assert!(folder.run("run wr90-cavity --set mesh.h=6").out.contains(" ns)"));
}

#[test]
fn exit_codes_tell_bad_input_from_a_blow_up() {
    let folder = Folder::new("codes");
    for (arguments, words) in [
        ("run sqare", "Did you mean \"square\"?"),
        ("run missing.json", "cannot read missing.json"),
        ("run square --set method.flx=1", "Did you mean \"flux\"?"),
        ("run square --set mesh", "expected KEY=VALUE"),
        ("run square --max-cells 100", "limit of 100"),
        ("run square --out field.png", "ending in .csv"),
        ("run square --out nowhere/field.csv", "does not exist"),
        ("run skewed --set method.name=fvtd", "--set mesh.kind=null"),
        ("converge square --h 0.1,-1", "positive"),
        ("converge square --h 0.1", "two different"),
    ] {
        let outcome = folder.run(arguments);
        assert!(
            outcome.code == 2 && outcome.out.is_empty() && outcome.messages.contains(words),
            "{arguments}: {}",
            outcome.messages
        );
    }
    let blown = folder.run("run square --set method.courant=3 --json");
    assert_eq!(
        (blown.code, &serde_json::from_str::<Value>(&blown.out).unwrap()["status"]),
        (3, &"unstable".into())
    );
    assert!(blown.messages.contains("--set method.courant=0.5"));
}

#[test]
fn files_are_written_and_read_back() {
    let folder = Folder::new("files");
    let first = folder
        .json("run coaxial-line --out u.csv --out u.vtu --out inner/coax.msh --out system.mtx");
    assert_eq!(
        fs::read_to_string(folder.0.join("u.csv")).unwrap().lines().count() as u64,
        first["nodes"].as_u64().unwrap() + 1
    );
    assert!(
        fs::read_to_string(folder.0.join("system-K.mtx")).unwrap().starts_with("%%MatrixMarket")
    );
    assert_eq!(folder.json("mesh inner/coax.msh")["cells"], first["cells"]);

    assert_eq!(folder.json("run coaxial-line inner/coax.msh")["notes"], Value::Array(Vec::new()));

    // The mesh's path is relative to the scene, which here is saved as Notepad's "Unicode".
    let scene = r#"{"mesh": {"kind": "file", "path": "coax.msh"}, "method": {"name": "poisson"}, "walls": {"inner": {"potential": 1}}}"#;
    let bytes: Vec<_> =
        [0xfeff].into_iter().chain(scene.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    fs::write(folder.0.join("inner/scene.json"), bytes).unwrap();
    let again = folder.json("run inner/scene.json");
    assert!(
        (again["capacitance"].as_f64().unwrap() - first["capacitance"].as_f64().unwrap()).abs()
            < 1e-10
    );

    fs::write(folder.0.join("p.csv"), "x,y\n0,0\n2,0\n0,1\n2,1\n").unwrap();
    fs::write(folder.0.join("t.csv"), "1,2,3\n2,4,3\n").unwrap();
    assert_eq!(folder.json("mesh t.csv p.csv")["measure"], 2.0);
    assert_eq!(folder.run("run p.csv t.csv --out p.csv").code, 2);
}

#[test]
fn notes_are_in_the_json_and_on_standard_error() {
    let folder = Folder::new("notes");
    for (arguments, words) in [
        (
            "run square --set walls.lid=pmc --set domain.name=lid --set walls.left=pec --set walls.right=pec --set walls.top=pec --set walls.bottom=pec",
            "\"lid\"",
        ),
        ("run guide --set end_time=100", "reflection"),
        ("converge square --set method.flux=godunov", "left out of the fit"),
        ("converge square --set method.flux=godunov --h 0.1,0.05,0.025", "too coarse"),
    ] {
        let outcome = folder.run(&format!("{arguments} --json"));
        let report: Value = serde_json::from_str(&outcome.out).unwrap();
        let notes: Vec<_> =
            report["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap()).collect();
        assert!(notes.iter().any(|note| note.contains(words)), "{arguments}: {notes:?}");
        for note in notes {
            assert!(outcome.messages.contains(note), "{note} is not in {}", outcome.messages);
        }
    }
    assert!(folder.json("run guide --set end_time=100").get("reflection").is_none());
    assert_eq!(folder.json("run square")["notes"], Value::Array(Vec::new()));
}

#[test]
fn a_study_follows_any_number_and_adapts() {
    let folder = Folder::new("limits");
    let study = folder.json("converge coaxial-line --of capacitance");
    assert_numbers(&study, "/levels/0/value /levels/2/order /order /extrapolated /uncertainty");
    let table = folder.run("converge coaxial-line --of capacitance --h 0.2,0.1,0.05").out;
    assert!(table.contains("Extrapolated, the capacitance tends to 6.85"), "{table}");

    let refusal = folder.run("converge coaxial-line --of wavenumber");
    assert!(refusal.code == 2 && refusal.messages.contains("has: error, capacitance, impedance"));
    assert_eq!(folder.run("converge square --adapt").code, 2);

    let rounds = folder.json("converge microstrip --adapt");
    assert_numbers(&rounds, "/slope /levels/3/round /levels/3/estimate /levels/3/capacitance");
    let last = rounds["levels"].as_array().unwrap().last().unwrap();
    assert_eq!(last["stopped"], "unknowns");
    for command in ["run microstrip", "mesh microstrip --out adapted.msh", "mesh adapted.msh"] {
        assert_eq!(folder.json(command)["cells"], last["cells"], "{command}");
    }
}

#[test]
fn dispersion_gives_a_point_for_each_wavelength_and_direction() {
    let folder = Folder::new("dispersion");
    let found = folder.json("dispersion ring --cells 10,1 --angle 0,45 --set method.courant=1e-4");
    assert_eq!(found["lattice"], "right-triangles");
    let points = found["points"].as_array().unwrap();
    assert_eq!([&points[1]["cells"], &points[1]["angle"]], [10.0, 45.0]);
    assert!((points[1]["speed"].as_f64().unwrap() - 1.01012).abs() < 1e-5);
    assert!((points[1]["amplitude"].as_f64().unwrap() - 0.9298).abs() < 1e-4);
    assert!(points[3]["status"] == "too-short" && points[3]["speed"].is_null());

    assert!(folder.run("dispersion ring --set method.courant=2").out.contains("unstable"));
    for refused in ["cube", "l-modes", "ring --cells 0", "ring --angle north"] {
        assert_eq!(folder.run(&format!("dispersion {refused}")).code, 2, "{refused}");
    }
}

#[test]
fn a_sweep_has_its_keys_and_its_files() {
    let folder = Folder::new("sweep");
    let found = folder.json("sweep iris --from 6GHz --to 12GHz --points 4 --out a.csv --out a.s2p");
    assert_numbers(&found, "/points/1/wavelength /points/3/s/1/0/1");
    assert_eq!(
        (&found["points"][0]["s"], &found["points"][2]["frequency"]),
        (&Value::Null, &1e10.into())
    );
    let lines = |name: &str| fs::read_to_string(folder.0.join(name)).unwrap().lines().count();
    assert_eq!((lines("a.csv"), lines("a.s2p")), (1 + 4, 2 + 3));
    assert_numbers(&folder.json("run iris"), "/reflection /transmission");
    assert_numbers(&folder.json("run coaxial-line"), "/impedance /effective_epsilon");
    assert_numbers(&folder.json("run coupled-strips"), "/capacitances/driven/quiet");

    for (arguments, words) in [
        ("sweep square --from 1 --to 2", "needs a port"),
        ("sweep bend --from 8GHz --to 9GHz", "the scene needs one too"),
        ("sweep bend --from 1.2 --to 1.4 --out a.s1p", "in hertz"),
        ("sweep iris --from 8GHz --to 9GHz --out a.s3p", "s2p"),
        ("sweep iris --from 8GHz --to 9GHz --points 0", "--points"),
    ] {
        let outcome = folder.run(arguments);
        assert!(outcome.code == 2 && outcome.messages.contains(words), "{}", outcome.messages);
    }
}

#[test]
fn a_plane_wave_has_the_same_keys_in_time_and_in_frequency() {
    let folder = Folder::new("pulse");
    for way in [" --in-time", ""] {
        let found = folder
            .json(&format!("sweep slab-pulse --from 2 --to 0.6 --points 15 --out a.csv{way}"));
        assert_numbers(
            &found,
            "/points/14/wavelength /points/0/frequency /points/3/reflectance /points/3/transmittance",
        );
        assert_eq!(found["method"], if way.is_empty() { "helmholtz" } else { "fdtd" });
        let file = fs::read_to_string(folder.0.join("a.csv")).unwrap();
        assert!(
            file.starts_with("wavelength,frequency,reflectance,transmittance")
                && file.lines().count() == 16
        );
    }
    let swept = folder
        .json("sweep pml-echo --parameter cells --from 4 --to 8 --points 2 --of pml_reflection");
    assert_numbers(&swept, "/points/1/pml_reflection");

    for (arguments, words) in [
        ("sweep iris --in-time --from 8GHz --to 9GHz", "steps through time"),
        ("sweep slab-pulse --in-time --from 2 --to 1 --out a.s1p", "csv"),
        ("sweep slab-pulse --in-time --parameter d", "--in-time"),
    ] {
        let outcome = folder.run(arguments);
        assert!(outcome.code == 2 && outcome.messages.contains(words), "{}", outcome.messages);
    }
}

#[test]
fn threads_change_no_number() {
    let folder = Folder::new("threads");
    for command in [
        "converge square --h 0.2,0.1,0.05",
        "converge l-modes --of wavenumber --h 0.3,0.2,0.1,0.05",
        "sweep iris --from 6GHz --to 12GHz --points 90",
        "sweep horn --set mesh.h=0.2 --from 1.2 --to 0.9 --points 7",
    ] {
        let found_by = |threads: u32| {
            let outcome = folder.run(&format!("{command} --json --threads {threads}"));
            assert_eq!(outcome.code, 0, "{}", outcome.messages);
            let mut found: Value = serde_json::from_str(&outcome.out).unwrap();
            found["seconds"] = Value::Null;
            for level in found["levels"].as_array_mut().into_iter().flatten() {
                level["seconds"] = Value::Null;
            }
            found
        };
        assert_eq!(found_by(1), found_by(3), "{command}");
    }
    assert_eq!(folder.run("converge square --threads 0").code, 2);
}
