//! A link in place of a scene. `tests/dom/homework.test.ts` tries links that the page has just made.

use std::fs;

use crate::folder::Folder;

const RELEASED_LINKS: &str = include_str!("../../../../tests/fixtures/version-1/links.txt");
const RELEASED_SCENE: &str = include_str!("../../../../tests/fixtures/version-1/scene.json");

#[test]
fn a_link_gives_the_run_of_the_scene_that_it_holds() {
    let folder = Folder::new("links");
    fs::write(folder.0.join("scene.json"), RELEASED_SCENE).unwrap();
    let (named, packed) = RELEASED_LINKS.trim().split_once('\n').unwrap();
    let as_flags = "disc --set mesh.h=0.125 --set method.flux=geometric --set mode=[3,1] --set probes=[[0.5,0]]";
    for (link, scene) in [
        (format!("https://example.invalid/?embed{named}&figure=energy"), as_flags),
        (named.replace('[', "%5B").replace(',', "%2C"), as_flags),
        (format!("{packed} --set end_time=0.1"), "scene.json --set end_time=0.1"),
    ] {
        let [mut by_link, mut by_scene] =
            [&link, scene].map(|scene| folder.json(&format!("run {scene}")));
        by_link["seconds"] = by_scene["seconds"].take();
        by_scene["seconds"] = by_link["seconds"].clone();
        assert_eq!(by_link, by_scene, "{link}");
    }
    assert_eq!(
        folder.json("mesh #scene=square&mesh.h=0.2")["measure"],
        folder.json("mesh square --set mesh.h=0.2")["measure"]
    );

    fs::write(
        folder.0.join("#scene=square"),
        r#"{ "domain": { "shape": "rectangle", "min": [0, 0], "max": [3, 1] } }"#,
    )
    .unwrap();
    let area = folder.json("mesh #scene=square")["measure"].as_f64().unwrap();
    assert!((area - 3.0).abs() < 1e-12, "a file of that name wins");
}

#[test]
fn a_link_that_does_not_hold_its_scene_is_refused_with_the_reason() {
    let folder = Folder::new("bad-links");
    let packed = RELEASED_LINKS.lines().nth(1).unwrap();
    for (link, words) in [
        ("https://example.invalid/", "nothing after a #"),
        ("https://example.invalid/#version=1", "in quotes"),
        ("#version=1&stored=abc", "kept in the browser"),
        ("#lesson=lessons/mine.json&step=2", "nothing is fetched"),
        ("#scene=square&domain=null&mesh.path=a.msh", "its mesh is in a file"),
        ("#version=2&scene=square", "reads version 1"),
        ("#scene=sqare", "Did you mean \"square\"?"),
        ("#scene=square&probes=[[0.5,", "cut short"),
        (&packed[..packed.len() / 2], "cut short"),
    ] {
        let outcome = folder.run(&format!("run {link}"));
        assert!(
            outcome.code == 2 && outcome.messages.contains(words),
            "{link}: {}",
            outcome.messages
        );
    }
}
