use serde_json::{Value, json};

use crate::{Expression, Scene, WrittenScene};

/// A scene in millimetres with these parameters, and these values at dotted paths.
fn written(parameters: Value, values: Value) -> WrittenScene {
    let mut scene = WrittenScene::from(json!({
        "unit": "mm",
        "parameters": parameters,
        "domain": { "shape": "disc", "radius": 1 },
        "sources": [{ "kind": "point", "at": [0, 0], "wavelength": 1 }],
    }));
    for (path, value) in values.as_object().unwrap() {
        scene.set(path, value.clone()).unwrap();
    }
    scene
}

#[test]
fn a_scene_with_parameters_resolves_to_its_twin_with_numbers() {
    let parameters = json!({
        "half": "W / 2",
        "w": { "Value": "0.3 cm", "min": "1 mm", "max": "half * 4" },
        "filling": 4.4,
        "n": { "value": 2, "min": 1, "max": 4, "step": 1 },
        "f": "10 GHz",
        "unused": 1,
    });
    let region = |epsilon: Value| json!([{ "where": "a", "epsilon": epsilon }]);
    let scene = written(
        parameters,
        json!({
            "title": "w", "domain.centre": ["-w/2", "half + 500 µm"], "domain.radius": "2w",
            "regions": region(json!("filling")), "method.degree": "n * 0.3 / 0.1 / 2", "mode": ["n", 1],
            "sources.0.frequency": "2 f", "walls.a.potential": "n kV", "walls.b.potential": "-n",
            "end_time": "w", "compare": [{ "mesh": { "h": "w / 4" } }],
        }),
    );
    let twin = written(
        Value::Null,
        json!({
            "title": "w", "domain.centre": [-1.5, 2], "domain.radius": 6,
            "regions": region(json!(4.4)), "method.degree": 3, "mode": [2, 1],
            "sources.0.frequency": "20 GHz", "walls.a.potential": 2000, "walls.b.potential": -2,
            "end_time": 3, "compare": [{ "mesh": { "h": 0.75 } }],
        }),
    );
    let resolved = scene.clone().resolve().unwrap();
    assert_eq!(resolved, twin.resolve().unwrap());

    let (canonical, parameters) = scene.canonical(&resolved).unwrap();
    assert_eq!(canonical.json()["domain"]["centre"][0], "-w/2");
    assert_eq!(canonical.json()["parameters"]["w"]["value"], "0.3 cm");
    assert_eq!(canonical.resolve().unwrap(), resolved);
    let unused: Vec<_> = parameters.list().iter().filter(|p| !p.is_used).map(|p| &p.name).collect();
    assert_eq!(unused, ["unused"]);
    let half = parameters.get("HALF").unwrap();
    assert_eq!(half.describe(half.value), "half = 0.15 cm");
}

#[test]
fn a_formula_in_space_and_time_takes_parameters_and_keeps_them_when_saved() {
    let scene = written(
        json!({ "a": -2, "v": 3 }),
        json!({ "charge": "a^2 + A x²", "walls.b.potential": "x v" }),
    );
    let resolved = scene.clone().resolve().unwrap();
    let charge = resolved.charge.as_ref().unwrap().compile("").unwrap();
    assert_eq!(charge.at([3.0, 0.0, 0.0].into(), 0.0), 4.0 - 18.0);
    let (canonical, _) = scene.canonical(&resolved).unwrap();
    assert_eq!(canonical.json()["charge"], "a^2 + A x²");
    assert_eq!(canonical.json()["walls"]["b"]["potential"], "x v");

    let flux =
        written(json!({ "kappa": 0.5 }), json!({ "method.custom.value": "q + kappa slope" }));
    let value = flux.resolve().unwrap().method.custom.unwrap().value;
    assert_eq!(value, Some(Expression::Text("q + (0.5) slope".into())));
}

#[test]
fn a_name_that_is_also_a_unit_is_a_parameter_where_that_unit_cannot_stand() {
    let values =
        json!({ "domain.radius": "1 + 2 s", "domain.centre": ["2*m", "3 mm"], "mode": ["2 m", 1] });
    let scene = written(json!({ "s": 3, "m": 2 }), values).resolve().unwrap();
    let twin = json!({ "domain.radius": 7, "domain.centre": [4, 3], "mode": [4, 1] });
    assert_eq!(scene, written(Value::Null, twin).resolve().unwrap());
}

#[test]
fn an_amount_of_zero_keeps_its_unit_through_a_formula() {
    let parameters = written(json!({ "a": "0 GHz", "b": "2 a" }), json!({})).parameters().unwrap();
    assert_eq!(parameters.get("b").unwrap().suffix(), " GHz");
}

#[test]
fn each_mistake_is_named() {
    let many: Value = (0..65).map(|k| (format!("p{k}"), json!(1))).collect();
    let band = json!({ "f": { "value": "10 GHz", "min": "8 GHz", "max": "12 GHz" } });
    let radius = |text: &str| json!({ "domain.radius": text });
    for (parameters, values, words) in [
        (json!({ "c": "a", "a": "2 b", "b": "A + 1" }), json!({}), "in the cycle a → b → a"),
        (json!({ "a": "a" }), json!({}), "parameters.a: it depends on itself"),
        (json!({ "width": 1 }), radius("widht/2"), "Did you mean \"width\"?"),
        (json!({ "width": 1 }), radius("width/k"), "unknown name \"k\""),
        (json!({ "width": 1 }), json!({ "mesh.seed": "sead" }), "no parameter \"sead\""),
        (Value::Null, radius("w"), "no parameter \"w\". The scene has none"),
        (json!({ "a": "b" }), json!({}), "no parameter \"b\""),
        (json!({ "T": 1 }), json!({}), "formulas already use that name"),
        (json!({ "sin": 1 }), json!({}), "formulas already use that name"),
        (json!({ "er": 1 }), json!({ "method.custom.e_star": "er" }), "already use the name er"),
        (json!({ "w": 1, "W": 2 }), json!({}), "names ignore case"),
        (json!({ "2w": 1 }), json!({}), "starts with a letter"),
        (json!({ "m": 1 }), radius("2 m"), "Write \"2*m\""),
        (json!({ "m": "2 m" }), json!({}), "both a unit and a parameter"),
        (json!({ "v": 1 }), json!({ "walls.a.potential": "2 V" }), "both a unit and a parameter"),
        (many, json!({}), "at most 64, found 65"),
        (json!({ "w": { "min": 1 } }), json!({}), "parameters.w.value: this key is missing"),
        (json!({ "w": { "value": 1, "mx": 1 } }), json!({}), "Did you mean \"max\"?"),
        (json!({ "w": { "value": 1, "min": 2, "max": 1 } }), json!({}), "more than its min of 2"),
        (json!({ "w": { "value": 1, "step": 0 } }), json!({}), "step: expected a positive"),
        (json!({ "w": { "value": "1 mm", "max": "2 GHz" } }), json!({}), "parameters.w.max"),
        (json!({ "w": 0 }), radius("1/w"), "no finite value, at w = 0"),
        (json!({ "w": 1 }), radius("w x"), "varies with x"),
        (json!({ "w": 1.5 }), json!({ "mesh.seed": "w" }), "found 1.5 from \"w\", at w = 1.5"),
        (json!({ "w": "1 mm" }), radius("w mm"), "has a unit already"),
        (json!({ "f": 1e9 }), json!({ "sources.0.frequency": "f" }), "must have a unit"),
        (band.clone(), json!({ "sources.0.wavelength": "f" }), "\"f\" is a frequency"),
        (json!({ "a": 1, "b": 1 }), radius("a + b cm"), "the last term alone"),
        (json!({ "a": 1 }), radius("1 mm + a/2"), "only at the very end"),
        (band.clone(), json!({ "parameters.f": 30 }), "Write \"30 GHz\""),
        (band, json!({ "parameters.f": 9 }), "Write \"9 GHz\""),
    ] {
        let error = written(parameters, values).resolve().unwrap_err().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
    let error = Scene::from_value(json!({ "parameter": {} })).unwrap_err();
    assert!(error.message.contains("Did you mean \"parameters\"?"), "{error}");
}
