//! The figures of a method's working show the solver's own numbers.

use curlscope_solvers::working::{Board, NamedMatrix, Role, Selection, Sum};
use curlscope_sparse::Matrix;

use super::*;

/// A small, rough problem with a wall of each kind and a block of another material.
fn rough(polarisation: &str, changes: Value) -> Scene {
    let block = json!({ "shape": "rectangle", "min": [0.5, 0], "max": [1, 0.5] });
    let scene = cavity(json!({
        "polarisation": polarisation,
        "mesh.h": 0.3,
        "walls": { "left": "pmc", "top": "absorbing" },
        "regions": [{ "where": block, "epsilon": 2, "mu": 1.5 }],
    }));
    with_noise(scene, if polarisation == "tm" { TM } else { TE }).with(&changes).unwrap()
}

fn after_steps(scene: &Scene, steps: usize) -> CheckedSimulation {
    let mut simulation = start(scene);
    (0..steps).for_each(|_| simulation.step());
    simulation
}

fn sums(board: &Board) -> impl Iterator<Item = &Sum> {
    board.panels.iter().flat_map(|panel| &panel.sums).chain(&board.conclusions)
}

/// The terms of every sum make up the solver's own total, with none that is merely what was left over.
#[track_caller]
fn assert_adds_up(board: &Board, what: &Value) {
    for sum in sums(board).filter(|sum| !sum.terms.is_empty()) {
        let size = sum.terms.iter().fold(1.0, |most: f64, term| most.max(term.value().abs()));
        let is_left_over = |symbol: &str| symbol.contains("sources") || symbol.contains("decay");
        assert!(sum.remainder().abs() < 1e-12 * size, "{what} {}: {sum:?}", board.title);
        assert!(!sum.terms.iter().any(|term| is_left_over(&term.symbol)), "{what}: {sum:?}");
    }
}

/// The board of every choice that one of a cell's figures offers.
fn every_board(mut board: impl FnMut(Selection) -> Board) -> Vec<Board> {
    let mut all = Vec::new();
    for stage in 0..board(Selection::default()).stages.len().max(1) {
        for view in 0..board(Selection { stage, view: 0, side: 0 }).views.len().max(1) {
            let sides = board(Selection { stage, view, side: 0 }).sides.len().max(1);
            all.extend((0..sides).map(|side| board(Selection { stage, view, side })));
        }
    }
    all
}

#[test]
fn the_weights_times_their_cells_values_give_the_solvers_edge_values() {
    let typed = json!({
        "value": "0.6 q + 0.1 qn + 0.5 slope + 0.2 qa + 0.25 qb - 0.15 qo",
        "e_star": "(el + er)/2 + 0.3 (tr - tl)", "t_star": "(tl + tr)/2 + 0.2 (er - el)",
    });
    let methods = [
        json!({ "flux": "godunov" }),
        json!({ "flux": "centred" }),
        json!({ "flux": "muscl" }),
        json!({ "flux": "muscl", "limiter": "barth-jespersen" }),
        json!({ "flux": "truly-upwind" }),
        json!({ "flux": "geometric", "weights": "distance" }),
        json!({ "flux": "custom", "custom": typed }),
    ];
    let wave = json!({ "sources": [{ "kind": "plane-wave", "angle": 20, "wavelength": 2 }], "regions": [] });
    let problems = [
        ("tm", json!({})),
        ("te", wave),
        ("tm", json!({ "walls": { "default": "periodic" }, "regions": [] })),
    ];
    for method in &methods {
        for (polarisation, changes) in &problems {
            let scene =
                rough(polarisation, changes.clone()).with(&json!({ "method": method })).unwrap();
            let mut simulation = after_steps(&scene, 30);
            let (t, field) = (simulation.time(), simulation.solver_mut().fields(0.0));
            let mut kinds = std::collections::BTreeSet::new();
            for cell in 0..simulation.domain().cells.count() {
                for board in every_board(|at| simulation.solver_mut().stencil(t, cell, at).unwrap())
                {
                    assert_adds_up(&board, method);
                    kinds.extend(sums(&board).flat_map(|sum| &sum.terms).filter_map(|term| {
                        term.symbol.split_once('[').map(|(_, words)| words.to_owned())
                    }));
                    if board.selection.stage == 0 && board.selection.view == 0 {
                        assert_shown_weights_give_the_values(&board, &field.scalar().map.values);
                    }
                }
            }
            let has = |words: &str| kinds.contains(words);
            assert_eq!(has("ghost]"), !simulation.domain().walls.is_empty(), "{method}");
            assert_eq!(has("incident]"), !scene.sources.is_empty(), "{method}");
        }
    }
}

/// Multiplies the weight that each shaded cell is labelled with by that cell's value in the field.
fn assert_shown_weights_give_the_values(board: &Board, field: &[f64]) {
    for panel in &board.panels {
        let shaded = panel.sketch.items.iter().filter(|item| item.role == Role::Weighted);
        let of_cells = shaded.filter_map(|item| {
            let cell: usize = item.parts[0].strip_prefix("cell ")?.parse().ok()?;
            Some(item.value? * field[cell])
        });
        let whole = panel.sums.last().unwrap();
        let of_walls = whole.terms.iter().filter(|term| term.symbol.contains('['));
        let found: f64 = of_cells.chain(of_walls.map(|term| term.value())).sum();
        assert!((found - whole.total).abs() < 1e-12, "{}: {found} {whole:?}", board.title);
    }
}

#[test]
fn the_incident_term_at_an_open_wall_is_the_wave_at_the_edges_midpoint() {
    let wave = json!({ "kind": "plane-wave", "angle": 0, "wavelength": 2 });
    let scene = rough(
        "tm",
        json!({ "sources": [wave], "regions": [], "walls": { "default": "absorbing" } }),
    );
    let mut simulation = after_steps(&scene, 200);
    let (t, domain) = (simulation.time(), simulation.domain().clone());
    let incident = simulation.problem().setup.incident.clone().unwrap();
    for wall in &domain.walls {
        let cell = domain.cells.facet(wall.facet).left;
        let side =
            domain.cells.facets_of(cell).iter().position(|&k| k as usize == wall.facet).unwrap();
        let board =
            simulation.solver_mut().stencil(t, cell, Selection { side, ..Selection::default() });
        let board = board.unwrap();
        let [ghost, entering] = &board.panels[1].sums[0].terms[..] else { panic!("{board:?}") };
        let exact = incident.offset.at(
            curlscope_physics::Component::Ez,
            domain.cells.facet_centre(wall.facet),
            t,
        );
        assert!(ghost.value() == 0.0 && (entering.value() - exact).abs() < 1e-12);
    }
}

fn small_cube(method: &Value) -> Scene {
    let kind = if method.to_string().contains("mimetic") { "grid" } else { "jittered" };
    let mesh = json!({ "kind": kind, "h": 0.34, "distortion": "random" });
    built_in("cube", json!({ "mesh": mesh, "method": method }))
}

#[test]
fn every_update_adds_up_to_what_the_next_step_gives() {
    let heun = json!({ "a": [[], [1]], "b": [0.5, 0.5] });
    let in_time = [
        json!({ "flux": "godunov", "stepper": "euler" }),
        json!({ "flux": "muscl" }),
        json!({ "flux": "centred", "stepper": "leapfrog" }),
        json!({ "flux": "truly-upwind", "stepper": "ssp-rk3" }),
        json!({ "flux": "geometric", "stepper": "rk4" }),
        json!({ "stepper": "custom", "tableau": heun }),
    ];
    for method in &in_time {
        let flat =
            ["tm", "te"].map(|polarisation| rough(polarisation, json!({ "method": method })));
        for scene in flat.into_iter().chain([small_cube(method)]) {
            for steps in [0, 3] {
                let mut simulation = after_steps(&scene, steps);
                let t = simulation.time();
                let boards = every_board(|at| simulation.solver_mut().update(t, 5, at).unwrap());
                boards.iter().for_each(|board| assert_adds_up(board, method));

                // The last stage's first view is of the field that is held at whole steps.
                let last = boards.iter().rfind(|board| board.selection.view == 0).unwrap();
                simulation.step();
                let fields = simulation.fields();
                let part = fields
                    .parts()
                    .iter()
                    .find(|part| part.component.name() == last.views[0].to_lowercase());
                assert!(
                    (sums(last).last().unwrap().total - part.unwrap().map.values[5]).abs() < 1e-14
                );
            }
        }
    }
}

#[test]
fn the_other_methods_updates_add_up_too() {
    let mimetic =
        |alpha1: f64, alpha2: f64| json!({ "name": "mimetic", "alpha1": alpha1, "alpha2": alpha2 });
    let closed = json!({ "left": "pmc" });
    let resonances = json!({ "name": "modes", "basis": "mimetic" });
    let mut scenes = vec![small_cube(&mimetic(0.3, 0.8)), small_cube(&resonances)];
    for polarisation in ["tm", "te"] {
        for (method, kind) in [
            (mimetic(0.0, 1.0), "grid"),
            (mimetic(0.5, 0.5), "distmesh"),
            (resonances.clone(), "jittered"),
            (json!({ "name": "dg", "degree": 2 }), "distmesh"),
            (json!({ "name": "dg", "degree": 0, "stepper": "leapfrog" }), "distmesh"),
        ] {
            scenes.push(rough(
                polarisation,
                json!({ "method": method, "mesh.kind": kind, "walls": closed }),
            ));
        }
    }
    scenes.push(built_in("charge-r", json!({ "mesh.h": 0.4, "method.degree": 2 })));
    for scene in scenes {
        let mut simulation = after_steps(&scene, 3);
        let t = simulation.time();
        for cell in [0, 7] {
            for board in every_board(|at| simulation.solver_mut().update(t, cell, at).unwrap()) {
                let is_iterative = !simulation.is_time_domain() && scene.charge.is_none();
                if is_iterative {
                    // An eigenvector is found to about a millionth.
                    assert!(
                        sums(&board)
                            .all(|sum| sum.terms.is_empty() || sum.remainder().abs() < 1e-5)
                    );
                } else {
                    assert_adds_up(&board, &json!(scene.method));
                }
            }
        }
    }
}

#[test]
fn a_source_is_a_term_of_its_own_and_looking_changes_nothing() {
    let driven =
        json!({ "initial": null, "regions": [], "sources": [{ "kind": "current", "jz": "3" }] });
    for (method, kind) in [("fvtd", "structured"), ("mimetic", "grid"), ("mimetic", "structured")] {
        let mesh = json!({ "kind": kind, "h": 0.25 });
        let scene = rough("tm", driven.clone())
            .with(&json!({ "method.name": method, "mesh": mesh }))
            .unwrap();
        let mut simulation = start(&scene);
        let cell = simulation.domain().find([0.4, 0.3, 0.0].into()).unwrap();
        let wanted = Selection { view: usize::from(method == "mimetic"), ..Selection::default() };
        let board = simulation.solver_mut().update(0.0, cell, wanted).unwrap();
        let source =
            sums(&board).flat_map(|sum| &sum.terms).find(|term| term.symbol.contains("sources"));
        // The current through a triangle, or the charge that crosses a dual cell in one step.
        let expected = if method == "fvtd" { -3.0 / 32.0 } else { -3.0 / 16.0 * simulation.dt() };
        assert!((source.unwrap().value() - expected).abs() < 1e-14, "{method} {kind}");

        march(&mut simulation, 5);
        let unwatched = after_steps(&scene, 5).fields();
        assert_eq!(simulation.fields().scalar().map.values, unwatched.scalar().map.values);
    }
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| value.abs().max(most))
}

fn gap(a: &Matrix, b: &Matrix) -> f64 {
    largest(Matrix::sum(&[(1.0, a), (-1.0, b)]).entries().map(|entry| entry.2))
}

fn named<'a>(all: &'a [NamedMatrix], name: &str) -> &'a NamedMatrix {
    all.iter().find(|named| named.name == name).unwrap_or_else(|| panic!("no {name}"))
}

#[test]
fn the_matrix_that_is_assembled_step_by_step_is_the_one_that_is_solved() {
    let walls = json!({ "left": { "potential": "1 + y" }, "top": "pmc" });
    let block = json!([{ "where": { "shape": "disc", "centre": [0.6, 0.5], "radius": 0.25 }, "epsilon": 4 }]);
    for degree in [1, 3] {
        let method = json!({ "name": "poisson", "degree": degree });
        let changes = json!({ "exact": null, "method": method, "mesh.h": 0.3, "charge": "5 x y", "walls": walls, "regions": block });
        let mut simulation = start(&cavity(changes));
        let own = simulation.solver_mut().matrices();
        let cells = simulation.domain().cells.count();
        let system = simulation.solver_mut().element_system(0.0).unwrap();

        // Each step adds just the element that it shows.
        let mut before = system.stage(0, None);
        assert_eq!(before.matrix.matrix.stored(), 0);
        for stage in (1..=cells).map(|stage| system.stage(stage, None)) {
            let element = stage.element.as_ref().unwrap();
            let mut added = curlscope_sparse::Assembly::default();
            for (&i, row) in element.dofs.iter().zip(&element.rows) {
                element
                    .dofs
                    .iter()
                    .zip(row)
                    .for_each(|(&j, &value)| added.add(i as usize, j as usize, value));
            }
            let added = added.finish(system.dofs.count(), system.dofs.count());
            let sum = Matrix::sum(&[(1.0, &before.matrix.matrix), (1.0, &added)]);
            assert!(gap(&sum, &stage.matrix.matrix) < 1e-13);
            before = stage;
        }
        assert!(gap(&before.matrix.matrix, &named(&own, "K").matrix) < 1e-12);
        let load = named(&own, "F").matrix.apply(&[1.0]);
        assert!(largest(load.iter().zip(&before.vectors[0].1).map(|(a, b)| a - b)) < 1e-14);

        let solved = system.stage(usize::MAX, None);
        let [("U", u), ("F", f)] = &solved.vectors[..] else { panic!("no U and F") };
        assert!(largest(solved.matrix.matrix.apply(u).iter().zip(f).map(|(a, b)| a - b)) < 1e-12);
        assert!(!solved.fixed.is_empty() && largest(u.clone()) > 1.0);
    }
}

#[test]
fn the_assembled_t_b_g_and_f_make_the_step_that_is_taken() {
    let sources = json!([
        { "kind": "plane-wave", "angle": 20, "wavelength": 2 },
        { "kind": "point", "at": [0.3, 0.6], "wavelength": 2 },
        { "kind": "point", "at": [0.6, 0.7], "wavelength": 2, "axis": "x" },
    ]);
    let method = json!({ "name": "fetd", "beta": 0.1, "degree": 2 });
    let scene =
        rough("tm", json!({ "method": method, "sources": sources, "regions.0.sigma": 0.7 }));
    let mut simulation = after_steps(&scene, 60);
    let dt = simulation.dt();
    let cells = simulation.domain().cells.count();
    let [before, now, after] = [(); 3].map(|()| {
        simulation.step();
        let t = simulation.time();
        let system = simulation.solver_mut().element_system(t).unwrap();
        let [g, t, b, a] = ["G", "T", "B", "A"].map(|name| system.stage(cells, Some(name)));
        let f = g.vectors[0].1.clone();
        (
            system.solution.clone(),
            f,
            [g, t, b, a].map(|stage| stage.matrix.matrix),
            system.dirichlet.clone(),
        )
    });
    let (_, f, [g, t, b, a], dirichlet) = &now;
    let mut residual = f.clone();
    a.add_product(1.0, &after.0, &mut residual);
    Matrix::sum(&[(-2.0 / (dt * dt), t), (0.8, g)]).add_product(1.0, &now.0, &mut residual);
    Matrix::sum(&[(1.0 / (dt * dt), t), (-0.5 / dt, b), (0.1, g)]).add_product(
        1.0,
        &before.0,
        &mut residual,
    );
    let free = residual.iter().zip(dirichlet).filter(|(_, fixed)| fixed.is_none());
    let (load, left_over) = (largest(f.clone()), largest(free.map(|(r, _)| *r)));
    assert!(load > 0.01 && left_over < 1e-9, "F reaches {load}, and {left_over} is left over");
    assert!(gap(a, &named(&simulation.solver_mut().matrices(), "A").matrix) < 1e-10);
}

#[test]
fn div_curl_and_curl_grad_are_exactly_zero() {
    let method = json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5, "courant": 3 });
    let on = |polarisation: &str, mesh: Value, walls: Value| {
        rough(
            polarisation,
            json!({ "method": method, "mesh": mesh, "walls": walls, "regions": [] }),
        )
    };
    for scene in [
        on("tm", json!({ "kind": "grid", "distortion": "random", "h": 0.2 }), json!({})),
        on("te", json!({ "kind": "distmesh", "h": 0.3 }), json!({ "top": "absorbing" })),
        on("tm", json!({ "kind": "jittered", "h": 0.3 }), json!({ "default": "periodic" })),
        small_cube(&method),
    ] {
        let mut simulation = start(&scene);
        let all = simulation.solver_mut().matrices();
        let [grad, curl, div] = ["GRAD", "CURL", "DIV"].map(|name| &named(&all, name).matrix);
        assert!(
            [grad, curl, div]
                .iter()
                .all(|matrix| matrix.entries().all(|entry| entry.2.abs() == 1.0))
        );
        for (name, product) in [("CURL-GRAD", curl.times(grad)), ("DIV-CURL", div.times(curl))] {
            let shown = named(&all, name);
            assert!(shown.matrix == product && product.entries().all(|entry| entry.2 == 0.0));
            let row = shown.multiplied_out(product.rows() - 1);
            assert!(
                row.len() >= 3
                    && row.iter().all(|(_, sum)| sum.contains(" + ") && sum.ends_with("= 0"))
            );
        }
        for matrix in &all {
            assert_eq!(
                [matrix.rows.count(), matrix.columns.count()],
                [matrix.matrix.rows(), matrix.matrix.width()]
            );
        }

        // (e, adjoint b) in L is (R e, b) in S, for any e that is zero on the walls.
        let [r, l, s, adjoint] = ["R", "L", "S", "CURLstar"].map(|name| &named(&all, name).matrix);
        let noise =
            |count: usize| (0..count).map(|k| (k as f64 * 12.9898).sin()).collect::<Vec<_>>();
        let b = noise(r.rows());
        let e = adjoint.apply(&b.iter().map(|b| b * b).collect::<Vec<_>>());
        let left = curlscope_sparse::dot(&l.apply(&e), &adjoint.apply(&b));
        assert!((left / curlscope_sparse::dot(&r.apply(&e), &s.apply(&b)) - 1.0).abs() < 1e-10);

        let step = named(&all, "step");
        let eigenvalues = step.eigenvalues().unwrap();
        let trace: f64 = (0..step.matrix.rows()).map(|k| step.matrix.get(k, k)).sum();
        assert!(
            eigenvalues.is_complete && eigenvalues.negative == 0 && eigenvalues.values[0] > 0.0
        );
        assert!((eigenvalues.values.iter().sum::<f64>() / trace - 1.0).abs() < 1e-12);
    }
}

/// On a square grid of n cells a side, L is h² and R'SR is the five-point Laplacian.
#[test]
fn the_ends_of_a_large_step_matrixs_spectrum_are_those_of_the_five_point_stencil() {
    let (n, dt) = (24.0, 0.1);
    let method = json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5, "dt": dt });
    let mut simulation = start(&cavity(json!({ "method": method, "mesh.h": 1.0 / n })));
    let found = named(&simulation.solver_mut().matrices(), "step").eigenvalues().unwrap();
    let exact = |k: f64| {
        1.0 / (n * n) + dt * dt / 4.0 * 8.0 * (k * std::f64::consts::PI / (2.0 * n)).sin().powi(2)
    };
    assert!(!found.is_complete && found.negative == 0);
    assert!((found.values[0] / exact(1.0) - 1.0).abs() < 0.01, "{found:?}");
    assert!((found.values[1] / exact(n - 1.0) - 1.0).abs() < 0.01, "{found:?}");
}
