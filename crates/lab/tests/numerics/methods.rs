//! Each method has one home, and what the page is told of it is what the lab does.

use std::path::Path;

use curlscope_scene::MethodName;
use curlscope_solvers::catalogue;
use curlscope_solvers::solver::{Capabilities, Solver};

use super::*;

fn capabilities_of(solver: &mut dyn Solver) -> Capabilities {
    Capabilities {
        time_stepping: solver.as_time_stepping().is_some(),
        phasors: solver.as_s_parameters().is_some(),
        electrostatics: solver.as_electrostatics().is_some(),
        eigenmodes: solver.as_eigenmodes().is_some(),
        error_estimate: solver.as_error_estimator().is_some(),
        moments: solver.as_moments().is_some(),
    }
}

#[test]
fn the_catalogue_says_what_each_method_runs_on() {
    for entry in catalogue() {
        for variant in &entry.variants {
            let capabilities = variant.layout.capabilities;
            if capabilities.moments {
                // These run in open space alone, and not in a cavity.
                let name = if capabilities.phasors { "strip" } else { "square-plate" };
                let mut simulation = start(&built_in(name, json!({ "method.name": entry.name })));
                let has_phasors = simulation.phasor_parts().is_some();
                let found = Capabilities {
                    phasors: has_phasors,
                    ..capabilities_of(simulation.solver_mut())
                };
                assert_eq!(found, capabilities);
                continue;
            }
            let mut method = json!(variant.set);
            method["name"] = json!(entry.name);
            let on = |name: &str, kind: &str| {
                let changes = json!({ "method": method, "mesh": { "kind": kind, "h": 0.25 } });
                let mut scene = built_in(name, changes);
                if method["name"] == "helmholtz" && name == "square" {
                    let source = json!({ "kind": "point", "at": [0.4, 0.3], "wavelength": 2 });
                    scene = scene.with(&json!({ "mode": null, "sources": [source] })).unwrap();
                }
                CheckedSimulation::new(&scene, &Resources::default()).ok()
            };
            let takes_grids = variant.layout.meshes[0].kinds[0].is_grid();
            let [own, other] =
                if takes_grids { ["grid", "structured"] } else { ["structured", "grid"] };
            let takes_triangles = variant
                .layout
                .meshes
                .iter()
                .flat_map(|meshes| meshes.kinds)
                .any(|kind| !kind.is_grid());
            assert_eq!(on("square", other).is_some(), takes_grids && takes_triangles, "{method}");
            assert!(on("cube", other).is_none(), "{method}");
            assert_eq!(
                on("cube", own).is_some(),
                variant.layout.dimensions.contains(&curlscope_scene::Dimension::Three),
                "{method}"
            );

            let mut simulation = on("square", own).unwrap();
            let found = capabilities_of(simulation.solver_mut());
            assert_eq!(found, variant.layout.capabilities, "{method}");
            simulation.step();
            assert_eq!(simulation.time() > 0.0, found.time_stepping, "{method}");
        }
    }
}

#[test]
fn the_catalogue_has_every_method_of_the_format() {
    let listed: Vec<_> = catalogue().iter().map(|entry| entry.name).collect();
    assert_eq!(
        json!(listed),
        curlscope_scene::WrittenScene::schema()["$defs"]["MethodName"]["enum"]
    );
}

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(source_files(&path));
        } else if path
            .extension()
            .is_some_and(|ending| ["rs", "ts", "tsx"].contains(&ending.to_str().unwrap()))
        {
            files.push(path);
        }
    }
    files
}

#[test]
fn at_most_four_files_name_a_method_outside_its_home() {
    let mut homes = vec![path("web/methods"), path("web/generated")];
    let mut names = [
        "MethodName::",
        "curlscope_fvtd",
        "curlscope_dg",
        "curlscope_fem",
        "curlscope_mimetic",
        "curlscope_fdtd",
        "curlscope_mom",
    ]
    .map(String::from)
    .to_vec();
    for name in MethodName::ALL.map(|name| json!(name)) {
        homes.push(path("crates/lab/solvers/src").join(name.as_str().unwrap()));
        names.push(name.to_string());
    }
    let folders = [
        "crates/lab/scene/src",
        "crates/lab/model/src",
        "crates/lab/solvers/src",
        "crates/lab/simulation/src",
        "crates/lab/diagnostics/src",
        "crates/lab/analysis/src",
        "crates/live/src",
        "crates/wasm/src",
        "crates/cli/src",
        "web",
    ];
    let mut files: Vec<_> = folders.iter().flat_map(|folder| source_files(&path(folder))).collect();
    files.retain(|file| {
        let text = std::fs::read_to_string(file).unwrap();
        let is_test = file.parent().unwrap().ends_with("tests")
            || file.to_str().unwrap().ends_with(".test.ts");
        !is_test
            && !homes.iter().any(|home| file.starts_with(home))
            && names.iter().any(|name| text.contains(name))
    });
    assert!((1..=4).contains(&files.len()), "{files:#?}");
}

#[test]
fn the_files_that_the_architecture_names_exist() {
    let text = std::fs::read_to_string(path("docs/architecture.md")).unwrap();
    let quoted = text.split('`').skip(1).step_by(2);
    let is_path = |word: &&str| {
        ["crates/", "web/", "docs/", "tests/", "scripts/"].iter().any(|top| word.starts_with(top))
    };
    let named: Vec<_> = quoted
        .filter(is_path)
        .filter(|word| !word.ends_with("NAME") && *word != "web/generated")
        .collect();
    assert!(named.len() > 30);
    for file in named {
        assert!(path(file).exists(), "{file}");
    }
}

#[test]
fn every_mesh_that_the_page_offers_can_be_made() {
    for range in curlscope_model::mesh_kinds::mesh_catalogue().distortions {
        let is_3d = range.dimension == curlscope_scene::Dimension::Three;
        let method = if range.kind == curlscope_scene::MeshKind::Grid { "mimetic" } else { "fvtd" };

        for (seed, amount) in [(1, range.default), (1, range.max), (2, range.max), (3, range.max)] {
            let mut mesh =
                json!({ "kind": range.kind, "amount": amount, "seed": seed, "h": 0.125 });
            if let Some(distortion) = range.distortion {
                mesh["distortion"] = json!(distortion);
            }
            let scene = built_in(
                if is_3d { "cube" } else { "square" },
                json!({ "mesh": mesh, "method": { "name": method } }),
            );
            // Distortion moves no wall, so the cells still fill the unit square or cube.
            let measure: f64 = start(&scene).domain().measures.iter().sum();
            assert!((measure - 1.0).abs() < 1e-12, "{mesh}: {measure}");
        }
    }
}

#[test]
fn the_architecture_quotes_the_worked_example_as_it_is_compiled() {
    let read = |file: &str| std::fs::read_to_string(path(file)).unwrap().replace("\r\n", "\n");
    let (text, source) =
        (read("docs/architecture.md"), read("crates/methods/fvtd/src/tests/new_flux.rs"));
    let marked: Vec<_> = source
        .split("// ANCHOR: ")
        .skip(1)
        .map(|rest| rest.split_once('\n').unwrap().1.split_once("// ANCHOR_END").unwrap().0)
        .collect();
    let quoted: Vec<_> =
        text.split("```rust\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert_eq!(marked.len(), 2);
    assert_eq!(quoted, marked);
}
