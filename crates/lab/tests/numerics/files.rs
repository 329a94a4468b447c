use curlscope_analysis::report::MeshReport;
use curlscope_model::domain::{Domain, MAX_CELLS};
use curlscope_model::import::open;
use curlscope_simulation::export;
use curlscope_solvers::build_domain;
use nalgebra::Vector3;

use super::*;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(path(&format!("tests/fixtures/meshes/{name}"))).unwrap()
}

fn domain_of(files: &[(&str, &[u8])]) -> curlscope_scene::Result<Domain> {
    build_domain(&open(files, MAX_CELLS)?, &Resources::default())
}

#[test]
fn every_sample_has_its_counts_and_solves() {
    let expected: serde_json::Map<String, Value> =
        serde_json::from_slice(&sample("expected.json")).unwrap();
    assert_eq!(expected.len(), 12);
    for (name, expected) in expected {
        let scene = open(&[(&name, &sample(&name))], MAX_CELLS).unwrap();
        let mesh = MeshReport::of(start(&scene).domain());
        assert_eq!(
            (json!(mesh.nodes), json!(mesh.cells)),
            (expected["nodes"].clone(), expected["cells"].clone()),
            "{name}"
        );
        assert!(
            (mesh.measure / expected["measure"].as_f64().unwrap() - 1.0).abs() < 1e-6,
            "{name}"
        );
        let energy = run(&scene).energy.unwrap();
        assert!(energy.end > 0.05 * energy.start && energy.end < energy.start, "{name}");
        if name != "cube.msh" {
            let plane = json!({ "method.name": "poisson", "walls.default.potential": "x - y", "exact": { "u": "x - y" } });
            assert!(run(&scene.with(&plane).unwrap()).error.unwrap().l2 < 1e-12, "{name}");
        }
    }
}

#[test]
fn groups_serve_as_walls_and_regions_through_refinement() {
    let scene = br#"{"method": {"name": "poisson"}, "walls": {"Inner": {"potential": 1}, "outer wall": "pec"}}"#;
    for name in [
        "coax-2.2.msh",
        "coax-4.1.msh",
        "coax-2.2-binary.msh",
        "coax-4.1-binary.msh",
        "coax-parametric.msh",
        "coax-windows.msh",
    ] {
        let scene = open(&[("scene.json", scene), (name, &sample(name))], MAX_CELLS).unwrap();
        let filled = scene.with(&json!({ "regions": [{ "where": "diélectrique", "epsilon": 3 }], "mesh.refine": 1 })).unwrap();
        let (plain, filled) = (run(&scene), run(&filled));
        assert_eq!(filled.cells, 4 * plain.cells);
        assert!(
            (filled.capacitance.unwrap() / plain.capacitance.unwrap() / 3.0 - 1.0).abs() < 0.02,
            "{name}"
        );
    }
}

#[test]
fn a_study_refines_an_imported_mesh() {
    let scene = open(&[("slab.msh", &sample("slab-with-quads.msh"))], MAX_CELLS).unwrap();
    let scene = scene.with(&json!({ "method.name": "poisson", "walls.default.potential": "exp(x) sin(y)", "exact": { "u": "exp(x) sin(y)" } })).unwrap();
    let sizes = Study::new(&scene, &Resources::default(), Refine::H).unwrap().suggest().unwrap();
    assert!((study(&scene, &sizes).order.unwrap() - 2.0).abs() < 0.1);

    let cube = open(&[("cube.msh", &sample("cube.msh"))], MAX_CELLS).unwrap();
    let [coarse, fine] = [0, 1].map(|refine| {
        start(&cube.with(&json!({ "mesh.refine": refine })).unwrap()).domain().clone()
    });
    assert_eq!(
        (fine.cells.count(), fine.walls.len()),
        (8 * coarse.cells.count(), 4 * coarse.walls.len())
    );
    assert!((MeshReport::of(&fine).measure - 1.0).abs() < 1e-12);
}

#[test]
fn tables_read_alike_however_they_were_saved() {
    let utf16 = |text: &str| {
        [0xfeff]
            .into_iter()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let points: [Vec<u8>; 10] = [
        "y,x,remark\n0,0,first\n0,1.5,\n1,1.5,a corner\n1,0,\n0.5,0.5,last\n".into(),
        "0 0\n1.5 0\n1.5 1\n0 1\n0.5 0.5\n".into(),
        "\u{feff}x,y\r\n0,0\r\n1.5,0\r\n\r\n1.5,1\r\n0,1\r\n5e-1,5E-1\r\n".into(),
        "Mesh points\nx;y\n0;0\n1,5;0\n1,5;1\n0;1\n0,5;0,5\n;\n".into(),
        utf16("0\t0\n1,5\t0\n1,5\t1\n0\t1\n0,5\t0,5"),
        "% p\n0 1.5 1.5 0 0.5\n0 0 1 1 0.5\n".into(),
        "0, 0, 7\n1.5, 0, 7\n1.5, 1, 7\n0, 1, 7\n0.5, 0.5, 7\n9, 9, 7\n".into(),
        "\"0\",\"0\"\r\"1,5\",\"0\"\r\"1,5\",\"1\"\r\"0\",\"1\"\r\"0,5\",\"0,5\"\r".into(),
        b"Ma\xdfe\n0 0\n1.5 0\n1.5 1\n0 1\n.5 .5\n".into(),
        "p = [\n0 0;\n1.5 0;\n1.5 1;\n0 1;\n0.5 0.5];\n".into(),
    ];
    let triangles = [
        "1 2 5\n2 3 5\n3 4 5\n4 1 5\n",
        "a,b,c\n0,4,1\n1,2,4\n2,3,4\n3,0,4\n",
        "1 2 3 4 \n2 3 4 1\n5 5 5 5\n",
        "1.0e0 2 5\n2 3 5\n3 4 5\n4 1 5",
    ];
    for (p, t) in points.iter().flat_map(|p| triangles.map(|t| (p.as_slice(), t.as_bytes()))) {
        for files in [[("p.txt", p), ("t.txt", t)], [("t.txt", t), ("p.txt", p)]] {
            let mesh = MeshReport::of(
                &domain_of(&files)
                    .unwrap_or_else(|error| panic!("{error}: {:?}", String::from_utf8_lossy(p))),
            );
            assert_eq!(
                (mesh.nodes, mesh.cells, mesh.measure),
                (5, 4, 1.5),
                "{:?}",
                String::from_utf8_lossy(p)
            );
        }
    }
}

#[test]
fn bad_meshes_are_refused_with_the_cause_and_the_place() {
    let gmsh = |nodes: &str, elements: &str| {
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n$EndNodes\n$Elements\n{elements}\n$EndElements\n"
        )
    };
    let (three, one) = ("3\n10 0 0 0\n20 1 0 0\n35 0 1 0", "1\n1 2 0 10 20 35");
    assert_eq!(
        MeshReport::of(&domain_of(&[("a.msh", gmsh(three, one).as_bytes())]).unwrap()).measure,
        0.5
    );
    let six = "6\n1 0 0 0\n2 4 0 0\n3 0 4 0\n4 1 1 0\n5 2 1 0\n6 1 2 0";
    for (text, words) in [
        (gmsh(three, one)[..62].into(), "truncated"),
        (gmsh(&three.replace("3\n10", "999999999999\n10"), one), "line 5, in $Nodes: the count"),
        (gmsh(&three.replace("20 1", "20 NaN"), one), "line 7, in $Nodes: node 20"),
        (gmsh(three, "1\n1 2 0 10 20 36"), "uses node 36"),
        (gmsh(&three.replace("35 0 1", "35 2 0"), one), "triangle 1, at [0, 0], has zero area"),
        (gmsh(six, "2\n1 2 0 1 2 3\n2 2 0 1 2 4"), "overlap at (2."),
        (gmsh(six, "2\n1 2 0 1 2 3\n2 2 0 4 5 6"), "overlap at (1."),
        (gmsh(three, "1\n1 1 0 10 20"), "no triangles"),
        ("hello".into(), "not a Gmsh file"),
    ] {
        let error = domain_of(&[("a.msh", text.as_bytes())]).err().unwrap().to_string();
        assert!(error.contains(words), "{error}");
    }
    let error =
        domain_of(&[("p", b"0 0\n1 0\n0 nan\n"), ("t", b"1 2 3")]).err().unwrap().to_string();
    assert!(error.contains("p, line 3"), "{error}");
    for damaged in ["#REF!,2,3\n2,4,3", "about 1,2,3\n2,4,3"] {
        let error = domain_of(&[("p", b"0 0\n1 0\n0 1\n1 1.5"), ("t", damaged.as_bytes())])
            .err()
            .unwrap()
            .to_string();
        assert!(error.contains("t, line 1"), "{error}");
    }
}

#[test]
fn four_columns_are_quadrilaterals_where_triangles_would_leave_gaps() {
    let points = fault_file("quad-table-p.txt");
    let quads = fault_file("quad-table-t.txt");
    for (table, cells, groups) in [
        (&quads[..], 8, 0),
        (b"4 7 8 5\n0 1 4 3\n1 2 5 4\n3 4 7 6", 8, 0),
        (b"1 1 2 5 4\n2 2 3 6 5\n3 4 5 8 7\n4 5 6 9 8", 8, 0),
        (b"5 6 9 8 2\n1 2 5 4 1\n2 3 6 5 1\n4 5 8 7 2", 8, 2),
        // Triangles with their subdomains, and unused nodes.
        (b"1 9 7 2\n1 3 9 1", 2, 2),
    ] {
        let domain = domain_of(&[("p", &points), ("t", table)]).unwrap();
        let mesh = MeshReport::of(&domain);
        assert_eq!((mesh.measure, mesh.cells, domain.cells.groups().len()), (4.0, cells, groups));
    }
}

#[test]
fn quadrilaterals_that_have_lost_a_column_are_warned_of() {
    let points = fault_file("quad-table-p.txt");
    let scene = open(&[("p", &points), ("t", b"1 2 5\n2 3 6\n4 5 8\n5 6 9")], MAX_CELLS).unwrap();
    assert!(start(&scene).notes().iter().any(|note| note.text.contains("lost a column")));
}

#[test]
fn triangles_files_are_read_in_either_order() {
    let node = b"# a square\n5 2 0 1\n1 0 0 1\n2 2 0 1\n3 2 1 1\n4 0 1 1\n5 1 0.5 0\n# Generated by triangle\n";
    let ele = b"4 3 1\n1 1 2 5 10\n2 2 3 5 10\n3 3 4 5 20\n4 4 1 5 20\n";
    for files in [[("a.1.node", &node[..]), ("a.1.ele", ele)], [("A.ELE", ele), ("A.NODE", node)]] {
        let domain = domain_of(&files).unwrap();
        let names: Vec<_> = domain.cells.groups().iter().map(|group| group.name.as_str()).collect();
        assert_eq!((MeshReport::of(&domain).measure, names), (2.0, vec!["10", "20"]));
    }
    let error = domain_of(&[("a.node", node), ("a.ele", &ele[..28])]).err().unwrap().to_string();
    assert!(error.contains("the count is 4, but 2 rows follow"), "{error}");
}

#[test]
fn a_partitioned_mesh_keeps_its_groups() {
    let scene = fault("gmsh-partitioned", json!({}));
    assert!((run(&scene).capacitance.unwrap() / 6.857 - 1.0).abs() < 2e-3);
    assert!(start(&scene).domain().cells.inner_groups().is_empty());
}

#[test]
fn what_is_refused_is_named_and_no_bytes_are_shown() {
    let hexahedra = export::files(&mut start(&built_in("dipole", json!({ "mesh.h": 0.8 }))), "msh")
        .unwrap()
        .remove(0)
        .text;
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR $\xff\xfe";
    for (name, bytes, words) in [
        ("a.msh", hexahedra.as_bytes(), "hexahedra"),
        ("a.msh", &fault_file("gmsh-version-1.msh"), "Gmsh format 1"),
        ("a.msh", b"$MeshFormat\n4 0 8\n$EndMeshFormat", "Gmsh format 4"),
        ("a.msh", png, "a PNG picture"),
        ("a.json", png, "a PNG picture"),
        ("a.csv", b"PK\x03\x04\x14\0", "Excel"),
        ("a.msh", b"\x01\x02\x03\x04\x05\x06\x07 $\x80", "a binary file"),
        (
            "a.msh",
            b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n\x80\x01\x02 0",
            "something that is not text",
        ),
        ("a.node", b"3 2 0 0", "needed together"),
    ] {
        let error = domain_of(&[(name, bytes)]).err().unwrap().to_string();
        assert!(error.contains(words) && error.is_ascii() && !error.contains('\\'), "{error}");
    }
}

#[test]
fn a_short_row_is_blamed_wherever_it_is() {
    for (points, words) in [
        ("0\n1 0\n0 1\n", "p, line 1: the other rows have 2"),
        ("x,y\n0,\n1,0\n0,1\n", "p, line 2: the other rows have 2"),
        ("0;0;0\n1;;0\n0;1;0\n", "p, line 2: the other rows have 3"),
        ("0 0 5\n1 0\n0 1\n", "p, line 1: the other rows have 2"),
        ("x\n0\n1\n0\n", "p, line 2: there is only one column"),
    ] {
        let error =
            domain_of(&[("p", points.as_bytes()), ("t", b"1 2 3")]).err().unwrap().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn an_exported_mesh_has_every_cell_in_a_group() {
    for name in ["coaxial-line", "cube"] {
        let gmsh =
            export::files(&mut start(&built_in(name, json!({}))), "msh").unwrap().remove(0).text;
        let domain = domain_of(&[("a.msh", gmsh.as_bytes())]).unwrap();
        assert_eq!(domain.cells.groups()[0].cells.len(), domain.cells.count());
    }
}

#[test]
fn exports_hold_the_solution() {
    let mut simulation = start(&cavity(json!({ "mesh.h": 0.2, "method.stepper": "leapfrog" })));
    let report = run_to_end(&mut simulation, &mut |_| {});
    let csv = export::files(&mut simulation, "csv").unwrap().remove(0).text;
    let mut lines = csv.lines();
    assert_eq!(lines.next(), Some("x,y,weight,ez,hx,hy"));
    let exact = simulation.scene().exact.as_ref().unwrap().compile("").unwrap();
    let square = |line: &str| {
        let row: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
        use curlscope_physics::Component::{Ez, Hx, Hy};
        [Ez, Hx, Hy]
            .iter()
            .zip(&row[3..])
            .map(|(&c, v)| {
                row[2] * (v - exact.at(c, Vector3::new(row[0], row[1], 0.0), 1.0)).powi(2)
            })
            .sum::<f64>()
    };
    assert!((lines.map(square).sum::<f64>().sqrt() - report.error.unwrap().l2).abs() < 1e-14);

    let gmsh = export::files(&mut simulation, "msh").unwrap().remove(0).text;
    let again = run(&simulation.scene().with(&json!({ "mesh": { "gmsh": gmsh } })).unwrap());
    assert!((again.error.unwrap().l2 - report.error.unwrap().l2).abs() < 1e-13);
}

#[test]
fn the_exported_operator_is_the_one_that_steps() {
    for (name, mesh, components) in [
        ("l-room", 0.2, &["hx", "hy", "ez"][..]),
        ("cube", 0.25, &["ex", "ey", "ez", "hx", "hy", "hz"]),
    ] {
        for flux in ["muscl", "truly-upwind"] {
            let scene = built_in(
                name,
                json!({ "mesh.h": mesh, "method.flux": flux, "method.stepper": "euler" }),
            );
            let mut simulation = start(&with_noise(scene, components));
            let state = |simulation: &mut CheckedSimulation| {
                let fields = simulation.fields();
                let of = |name: &str| {
                    &fields
                        .parts()
                        .iter()
                        .find(|field| field.component.name() == name)
                        .unwrap()
                        .map
                        .values
                };
                (0..simulation.domain().cells.count())
                    .flat_map(|cell| components.iter().map(move |c| of(c)[cell]))
                    .collect::<Vec<_>>()
            };
            let before = state(&mut simulation);
            let rate = simulation.solver_mut().matrices()[0].matrix.apply(&before);
            simulation.step();
            let after = state(&mut simulation);
            assert!(
                (0..rate.len())
                    .all(|k| (after[k] - before[k] - simulation.dt() * rate[k]).abs() < 1e-13),
                "{name} {flux}"
            );
        }
    }
}

/// Cuts, overwrites or repeats a stretch of the bytes.
pub fn mutate(bytes: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let (mut bytes, words) = (
        bytes.to_vec(),
        ["-", "9", "0", "e9", "e-9", " ", "\n", "nan", "4000000000", "(", "[", "\"", "$"],
    );
    let at = random.usize(..bytes.len());
    let end = (at + random.usize(1..12)).min(bytes.len());
    match random.u8(..5) {
        0 => bytes.truncate(at),
        1 => bytes[at] = random.u8(..),
        2 => drop(bytes.drain(at..end)),
        3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        _ => drop(bytes.splice(at..at, words[random.usize(..words.len())].bytes())),
    }
    bytes
}

#[test]
fn mutated_meshes_are_read_or_refused() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(3), 0);
    for name in [
        "coax-2.2.msh",
        "coax-4.1.msh",
        "coax-2.2-binary.msh",
        "coax-4.1-binary.msh",
        "slab-with-quads.msh",
        "cube.msh",
    ] {
        let bytes = sample(name);
        for _ in 0..250 {
            match domain_of(&[(name, &mutate(&bytes, &mut random))]) {
                Ok(domain) => assert!(domain.measures.iter().all(|&measure| measure > 0.0)),
                Err(_) => refused += 1,
            }
        }
    }
    let (p, t) = (b"0 0\n1.5 0\n1.5 1\n0 1\n0.5 0.5\n", b"1 2 5\n2 3 5\n3 4 5\n4 1 5\n");
    refused += (0..2000)
        .filter(|_| {
            domain_of(&[("p", &mutate(p, &mut random)), ("t", &mutate(t, &mut random))]).is_err()
        })
        .count();
    assert!((1000..3500).contains(&refused), "{refused}");
}
