//! `curlscope mark`, on files that are not what they should be.

use std::fs;

use serde_json::{Value, json};

use crate::folder::Folder;

fn cavity(h: f64) -> Value {
    json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [1, 1] },
        "mesh": { "h": h }, "method": { "name": "dg", "degree": 2 }, "mode": [1, 1], "end_time": 1,
    })
}

fn sheet() -> Value {
    let goals = json!([{ "reading": "error.relative", "below": 0.001 }]);
    json!({ "id": "one", "title": "One", "steps": [
        { "text": "", "exercise": { "value": "pi", "marks": 1 } },
        { "text": "", "scene": cavity(0.5), "exercise": { "goals": goals, "marks": 2 } },
    ] })
}

fn hand_in(id: &str, answer: &str, scene: Value) -> Value {
    let work = json!([{ "exercise": 1, "answer": answer }, { "exercise": 2, "scene": scene }]);
    json!({ "version": 1, "hand_in": "one", "name": "Zoë", "id": id, "work": work })
}

fn with(mut value: Value, pointer: &str, part: Value) -> Value {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match value.pointer_mut(pointer) {
        Some(present) => *present = part,
        None => value.pointer_mut(parent).unwrap()[key] = part,
    }
    value
}

fn class(name: &str, files: &[Vec<u8>]) -> Folder {
    let folder = Folder::new(name);
    fs::write(folder.0.join("sheet.json"), sheet().to_string()).unwrap();
    for (k, bytes) in files.iter().enumerate() {
        fs::write(folder.0.join(format!("inner/{k:02}.json")), bytes).unwrap();
    }
    folder
}

fn bytes(value: &Value) -> Vec<u8> {
    value.to_string().into()
}

#[test]
fn every_file_gets_a_row_and_a_hand_in_s_own_claims_gain_nothing() {
    let right = hand_in("a", "3.14", cavity(0.1));
    let as_utf16 = format!("\u{feff}{:#}", hand_in("b", "3,14", cavity(0.1))).replace('\n', "\r\n");
    let claims = json!({ "exercise": 2, "scene": cavity(0.5), "marks": 2, "is_right": true, "readings": { "error": { "relative": 0 } } });
    let eased = with(
        with(sheet(), "/steps/0/exercise/value", 7.into()),
        "/steps/1/scene/end_time",
        1e-6.into(),
    );
    let cases = [
        (bytes(&right), json!([[1.0, 2.0], 3.0, false]), ""),
        (
            as_utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            json!([[1.0, 2.0], 3.0, false]),
            "",
        ),
        (
            bytes(&with(
                with(hand_in("c", "3", Value::Null), "/work/1", claims),
                "/total",
                3.into(),
            )),
            json!([[0.0, 0.0], 0.0, false]),
            "Not met",
        ),
        (
            bytes(&with(hand_in("d", "7", eased["steps"][1]["scene"].clone()), "/sheet", eased)),
            json!([[0.0, 0.0], 0.0, true]),
            "`end_time` has changed",
        ),
        (
            bytes(&hand_in("e", "three", json!({ "mesh": 5 }))),
            json!([[0.0, 0.0], 0.0, false]),
            "cannot be marked",
        ),
        (
            bytes(&with(right.clone(), "/id", " Ａ\u{200b}".into())),
            json!([[null, null], null, false]),
            "second hand-in from the same ID",
        ),
        (
            bytes(&with(right.clone(), "/hand_in", "two".into())),
            json!([[null, null], null, false]),
            "another sheet",
        ),
        (bytes(&right)[..90].to_vec(), json!([[null, null], null, false]), "damaged"),
        (b"%PDF-1.7\0\xff".to_vec(), json!([[null, null], null, false]), "damaged"),
        (bytes(&cavity(0.1)), json!([[null, null], null, false]), "not a hand-in"),
    ];
    let folder = class("marks", &cases.clone().map(|(file, ..)| file));
    let report = folder.json("mark sheet.json inner missing.json --out marks.csv");
    let rows = report["students"].as_array().unwrap();
    for ((_, expected, words), row) in cases.iter().zip(rows) {
        assert_eq!(&json!([row["marks"], row["total"], row["flagged"]]), expected, "{row}");
        assert!(row["notes"].to_string().contains(words), "{row}");
    }
    assert!(rows[cases.len()]["notes"].to_string().contains("cannot be read"));
    let csv = fs::read_to_string(folder.0.join("marks.csv")).unwrap();
    assert_eq!(
        (csv.lines().count(), csv.lines().nth(1)),
        (cases.len() + 2, Some("Zoë,a,1,2,3,,Another file has the same ID.,00.json"))
    );

    for (arguments, words) in [
        ("mark inner/00.json sheet.json", "no lesson or homework sheet"),
        ("mark sheet.json inner --out marks.xlsx", "ending in .csv"),
        ("mark sheet.json sheet.json", "no hand-in"),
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
fn a_scene_that_would_run_for_hours_is_stopped_and_left_to_the_lecturer() {
    let endless = with(cavity(0.01), "/method/courant", 0.001.into());
    let folder = class("time-limit", &[bytes(&hand_in("a", "", endless))]);
    let row = &folder.json("mark sheet.json inner --time-limit 0.5")["students"][0];
    assert_eq!(row["marks"][1], Value::Null);
    assert!(
        row["notes"].to_string().contains("Exercise 2: The scene ran past the time limit of 0.5 s"),
        "{row}"
    );
}

#[test]
fn a_sheet_and_a_hand_in_of_version_1_keep_their_marks() {
    let folder = Folder::new("released-sheet");
    fs::write(
        folder.0.join("sheet.json"),
        include_str!("../../../../tests/fixtures/version-1/sheet.json"),
    )
    .unwrap();
    fs::write(
        folder.0.join("inner/one.json"),
        include_str!("../../../../tests/fixtures/version-1/hand-in.json"),
    )
    .unwrap();
    let row = &folder.json("mark sheet.json .")["students"][0];
    assert_eq!(
        json!([row["marks"], row["flagged"]]),
        json!([[1.0, 2.0, 3.0, null], false]),
        "{row}"
    );
}
