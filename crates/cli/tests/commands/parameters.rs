//! Parameters on the command line: `--set`, `sweep --parameter`, and `run --history`.

use std::f64::consts::TAU;
use std::fs;

use serde_json::{Value, json};

use crate::folder::Folder;

/// A folder with a coaxial line in metres, whose core's radius is a parameter in millimetres.
fn with_coax(name: &str) -> Folder {
    let folder = Folder::new(name);
    let disc =
        |radius: &str, name: &str| json!({ "shape": "disc", "radius": radius, "name": name });
    let scene = json!({
        "unit": "m",
        "parameters": { "a": { "value": "1 mm", "min": "0.5 mm", "max": "1.5 mm" }, "b": "2 mm", "spare": 1 },
        "domain": { "shape": "difference", "of": [disc("b", "jacket"), disc("a", "core")] },
        "walls": { "core": { "potential": 1 } },
        "mesh": { "h": "b / 4" },
        "method": { "name": "poisson", "degree": 3 },
    });
    fs::write(folder.0.join("coax.json"), scene.to_string()).unwrap();
    folder
}

fn impedance(radius: f64) -> f64 {
    376.730_313 / TAU * (0.002 / radius).ln()
}

fn assert_near(found: &Value, exact: f64) {
    assert!((found.as_f64().unwrap() / exact - 1.0).abs() < 1e-4, "{found}, and exactly {exact}");
}

#[test]
fn a_sweep_has_a_report_for_each_value_and_a_solution_that_can_be_set() {
    let folder = with_coax("parameter-sweep");
    let found = folder
        .json("sweep coax.json --parameter A --points 3 --of impedance --target 50 --out z.csv");
    for (point, radius) in found["points"].as_array().unwrap().iter().zip([0.0005, 0.001, 0.0015]) {
        assert_eq!([&point["parameter"], &point["status"]], [&json!(radius), &json!("ok")]);
        assert_near(&point["impedance"], impedance(radius));
        assert_near(&point["inductance"], impedance(radius) / 299_792_458.0);
    }
    assert_near(&found["solution"], 0.002 * (-50.0 * TAU / 376.730_313).exp());
    let set = format!("--set parameters.a={}", found["solution"]);
    assert_near(&folder.json(&format!("run coax.json {set}"))["impedance"], 50.0);

    // A new value keeps the range, and the number of threads changes nothing.
    let again = folder.json(&format!("sweep coax.json --parameter a --points 3 --threads 1 {set}"));
    assert_eq!(again["points"][2]["value"], found["points"][2]["impedance"]);
    let csv = fs::read_to_string(folder.0.join("z.csv")).unwrap();
    let lines: Vec<_> = csv.lines().collect();
    assert_eq!(lines[0], "a,impedance,a (mm),reason");
    assert_eq!(lines[3], format!("0.0015,{},1.5,", found["points"][2]["value"]));
}

#[test]
fn a_point_that_fails_gives_its_reason_and_the_rest_go_on() {
    let folder = with_coax("failed-point");
    let arguments = "sweep coax.json --parameter a --from -1mm --to 1mm --points 3 --target 500";
    let found = folder.json(arguments);
    assert_eq!(found["points"][0]["status"], "failed");
    assert!(found["points"][1]["reason"].as_str().unwrap().contains("expected a positive number"));
    assert_near(&found["points"][2]["impedance"], impedance(0.001));
    assert!(
        found["solution"].is_null() && found["notes"][0].as_str().unwrap().contains("no crossing")
    );
    let table = folder.run(arguments);
    assert!(
        table.code == 0 && table.out.contains("found -0.001") && table.out.contains("no crossing")
    );
}

#[test]
fn any_number_of_a_report_can_be_followed() {
    let folder = Folder::new("any-reading");
    let sweep = "sweep l-modes --set parameters.n=1 --set method.degree=n --set mesh.h=0.5 --parameter n --from 1 --to 2 --points 2";
    for (name, pointer) in [
        ("wavenumbers.2", "/wavenumbers/2"),
        ("Wavenumber", "/wavenumbers/0"),
        ("seconds.solve", "/seconds/solve"),
    ] {
        let point = &folder.json(&format!("{sweep} --of {name}"))["points"][1];
        assert_eq!(point.pointer(pointer), Some(&point["value"]), "{name}");
    }
}

#[test]
fn each_mistake_is_named() {
    let folder = with_coax("parameter-mistakes");
    for (arguments, words) in [
        ("run coax.json --set parameters.spar=2", "Did you mean \"spare\"?"),
        ("run coax.json --set parameters.a=0.7", "Write \"0.7 mm\""),
        ("run coax.json --set parameters.b=3", "Write \"3 mm\""),
        ("run coax.json --set b=3", "write parameters.b"),
        ("sweep coax.json --parameter c", "no parameter \"c\""),
        ("sweep coax.json --parameter spare", "nothing in the scene uses"),
        ("sweep coax.json --parameter b", "--from: b has no range"),
        ("sweep coax.json --parameter a --from 0.5", "Write \"0.5 mm\""),
        ("sweep coax.json --parameter a --from 1GHz", "--from: expected a number, or a length"),
        ("sweep coax.json --parameter a --from 0 --log", "--log"),
        ("sweep coax.json --parameter a --points 5000", "from 1 to 1001"),
        ("sweep coax.json --parameter a --of impedence", "Did you mean \"impedance\"?"),
        ("sweep coax.json --parameter a --of reflection", "that takes a wave from a port"),
        ("sweep coax.json --parameter a --points 2 --of steps", "This scene has: impedance"),
        ("sweep coax.json --parameter a --target fifty", "--target: expected a number"),
        ("sweep coax.json --from 1 --to 2 --target 50", "--parameter"),
        ("run coax.json --history h.csv", "takes no time steps"),
        ("run square --history h.txt", "--history: cannot write"),
        ("run square --history h.csv --out inner/../h.csv", "--out names it too"),
    ] {
        let outcome = folder.run(arguments);
        assert!(
            outcome.code == 2 && outcome.messages.contains(words),
            "{arguments}: {}",
            outcome.messages
        );
    }
}

#[test]
fn a_history_ends_on_the_reports_numbers() {
    let folder = Folder::new("history");
    let report =
        folder.json("run cube --set mesh.h=0.5 --set probes=[[0.3,0.4,0.5]] --history h.csv");
    let text = fs::read_to_string(folder.0.join("h.csv")).unwrap();
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(
        lines[0],
        "t,energy,error,probe1_ex,probe1_ey,probe1_ez,probe1_hx,probe1_hy,probe1_hz"
    );
    assert_eq!(lines.len() as u64, report["steps"].as_u64().unwrap() + 2);
    let last: Vec<f64> =
        lines[lines.len() - 1].split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(
        json!(last[..3]),
        json!([report["time"], report["energy"]["end"], report["error"]["l2"]])
    );
}
