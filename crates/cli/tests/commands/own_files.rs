//! No file of the user's is lost, a failed write is an error, and a limit on memory is heeded.

use std::fs;

use crate::folder::{Folder, outcome_of};

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.0.join(name)).unwrap()
}

#[test]
fn a_mesh_that_the_scene_names_is_not_overwritten() {
    let folder = Folder::new("inputs");
    folder.run("mesh square --set mesh.h=0.5 --out own.msh");
    for (name, text) in [
        ("p.csv", "0,0\n2,0\n0,1\n2,1\n"),
        ("t.csv", "1,2,3\n2,4,3\n"),
        ("gmsh.json", r#"{"mesh": {"path": "own.msh", "refine": 1}}"#),
        ("tables.json", r#"{"mesh": {"path": "p.csv", "triangles": "t.csv"}}"#),
    ] {
        fs::write(folder.0.join(name), text).unwrap();
    }
    for (command, name) in [
        ("mesh gmsh.json", "own.msh"),
        ("run gmsh.json", "inner/../own.msh"),
        ("run tables.json", "p.csv"),
        ("run tables.json", "t.csv"),
    ] {
        let before = read(&folder, name);
        let outcome = folder.run(&format!("{command} --out {name}"));
        assert!(
            outcome.code == 2 && outcome.messages.contains("one of the inputs"),
            "{}",
            outcome.messages
        );
        assert_eq!(read(&folder, name), before);
    }
}

#[test]
fn a_failed_run_keeps_an_earlier_file_and_a_folder_is_refused_before_the_run() {
    let folder = Folder::new("kept");
    fs::write(folder.0.join("old.csv"), "earlier").unwrap();
    for command in
        ["run square --set method.courant=3", "sweep iris --from 1GHz --to 2GHz --points 2"]
    {
        assert!(
            folder.run(&format!("{command} --out old.csv")).messages.contains("old.csv is kept")
        );
        assert_eq!(read(&folder, "old.csv"), "earlier");
    }
    fs::create_dir(folder.0.join("results.csv")).unwrap();
    let outcome = folder.run("run square --out results.csv");
    assert!(outcome.code == 2 && outcome.out.is_empty() && outcome.messages.contains("a folder"));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_written_through() {
    let folder = Folder::new("links");
    std::os::unix::fs::symlink("inner/real.csv", folder.0.join("link.csv")).unwrap();
    // The first run makes the link's target, and the second replaces it.
    for h in [0.5, 0.25] {
        let cells =
            folder.json(&format!("run square --set mesh.h={h} --out link.csv"))["cells"].as_u64();
        assert_eq!(Some(read(&folder, "inner/real.csv").lines().count() as u64 - 1), cells);
        assert!(folder.0.join("link.csv").is_symlink());
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_the_files_are_still_written() {
    let folder = Folder::new("pipes");
    let closed = || std::io::pipe().unwrap().1;
    let mut command =
        folder.command("run square --set mesh.h=0.5 --set mesh.refine=1 --out field.csv");
    assert_eq!(outcome_of(command.stdout(closed()).stderr(closed())).code, 0);
    assert!(read(&folder, "field.csv").starts_with("x,y"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let outcome = outcome_of(Folder::new("full").command("run square --json").stdout(full));
    assert!(outcome.code == 2 && outcome.messages.contains("cannot write to standard output"));
}

#[cfg(target_os = "linux")]
#[test]
fn what_will_not_fit_in_memory_is_refused_with_a_mesh_that_will() {
    let scene =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/faults/helmholtz-memory.json");
    let within_400_mb = |change: &str| {
        let script = r#"ulimit -v 400000 && exec "$0" run "$1" --set "$2""#;
        outcome_of(std::process::Command::new("sh").args([
            "-c",
            script,
            env!("CARGO_BIN_EXE_curlscope"),
            scene,
            change,
        ]))
    };
    for (h, words) in [(0.007, "too little memory"), (0.0021, "the limit is")] {
        let refusal = within_400_mb(&format!("mesh.h={h}"));
        assert!(refusal.code == 2 && refusal.messages.contains(words), "{}", refusal.messages);
        let fix =
            refusal.messages.split_whitespace().find(|word| word.starts_with("mesh.h=")).unwrap();
        assert_eq!(within_400_mb(fix).code, 0, "{fix}");
    }
}

#[test]
fn the_plain_report_names_its_method_its_probes_component_and_its_far_field() {
    let scene =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/faults/ramp-leaves-charge.json");
    let report = outcome_of(Folder::new("report").command("run --set mesh.h=0.05").arg(scene)).out;
    for words in [
        "Mimetic differences",
        " in ex, peak at angular frequency 6.28",
        "far field",
        "  180 degrees",
    ] {
        assert!(report.contains(words), "{report}");
    }
}
