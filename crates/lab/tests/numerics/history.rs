//! A run's history, against a cavity mode's cosine.

use std::f64::consts::{PI, SQRT_2};

use curlscope_simulation::history;

use super::*;

/// The names of the columns, and the rows. An empty cell is NaN.
fn history_of(simulation: &mut CheckedSimulation) -> (String, Vec<Vec<f64>>) {
    let text = history::record(simulation, &mut |_| {}).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    (header.into(), rows.lines().map(row).collect())
}

#[test]
fn a_probes_history_is_the_modes_cosine_under_every_method_in_time() {
    let mut checks = Checks::default();
    let (x, y, omega) = (0.3, 0.4, SQRT_2 * PI);
    for (method, h, tolerance) in [
        (json!({ "name": "fvtd" }), 0.04, 1e-2),
        (json!({ "name": "dg" }), 0.2, 5e-4),
        (json!({ "name": "fetd", "degree": 3, "courant": 0.2 }), 0.2, 3e-3),
        (json!({ "name": "mimetic" }), 0.04, 1e-2),
    ] {
        let changes =
            json!({ "method": method, "mesh.h": h, "probes": [[0.5, 0.5], [x, y]], "end_time": 2 });
        let scene = cavity(changes);
        let mut simulation = start(&scene);
        let (header, rows) = history_of(&mut simulation);
        assert_eq!(
            header,
            "t,energy,error,probe1_ez,probe1_hx,probe1_hy,probe2_ez,probe2_hx,probe2_hy"
        );
        let miss = |row: &Vec<f64>| {
            let (sin, cos) = (omega * row[0]).sin_cos();
            let ez = (PI * x).sin() * (PI * y).sin() * cos;
            let hy = (PI * x).cos() * (PI * y).sin() * sin / SQRT_2;
            [row[3] - cos, row[6] - ez, row[8] - hy, row[1] - 0.125].map(f64::abs)
        };
        let worst = rows.iter().flat_map(miss).max_by(f64::total_cmp).unwrap();
        checks.within(&method["name"], worst, ..tolerance);

        // Recording leaves the run as it was, and ends on the report's own numbers.
        let report = run(&scene);
        assert_eq!(rows.len() as u64, report.steps.unwrap() + 1);
        assert_eq!(rows[0][..2], [0.0, report.energy.unwrap().start]);
        let last = &rows[rows.len() - 1];
        assert_eq!(
            last[..4],
            [2.0, report.energy.unwrap().end, report.error.unwrap().l2, report.probes[0].value]
        );
    }
}

#[test]
fn a_history_has_no_error_without_an_exact_solution_and_ends_at_a_blow_up() {
    let changes = json!({ "polarisation": "te", "mesh.h": 0.2, "method.courant": 3, "end_time": 100, "probes": [[0.5, 0.5]] });
    let mut simulation = start(&with_noise(cavity(changes), TE));
    let (header, rows) = history_of(&mut simulation);
    assert_eq!(header, "t,energy,probe1_hz,probe1_ex,probe1_ey");
    assert!(simulation.blow_up().is_some());
    assert_eq!(rows.len() as u64, simulation.steps() + 1);
}
