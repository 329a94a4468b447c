//! Helpers that find a scene's notes, warnings and refusals, and check their fixes.

use curlscope_model::Note;
use curlscope_scene::LabError;

use super::*;

pub fn warnings(scene: &Scene) -> Vec<Note> {
    start(scene).notes().iter().filter(|note| note.warning).cloned().collect()
}

/// There is a warning about the key, with fixes that each make it go away. Returns the scenes they give.
pub fn warned_of(scene: &Scene, key: &str) -> Vec<Scene> {
    let all = warnings(scene);
    let note = all
        .iter()
        .find(|note| note.key == key)
        .unwrap_or_else(|| panic!("{key}: {all:?} {}", json!(scene)));
    assert!(!note.fixes.is_empty(), "{note}");
    let fixed = note.fixes.iter().map(|fix| {
        let fixed = scene.edited(fix.edits()).unwrap();
        let left = warnings(&fixed);
        assert!(left.iter().all(|other| other.key != key), "{note}, after {}: {left:?}", fix.label);
        fixed
    });
    fixed.collect()
}

pub fn refusal(scene: &Scene) -> LabError {
    CheckedSimulation::new(scene, &Resources::default()).err().unwrap()
}

/// The note that has these words.
#[track_caller]
pub fn saying<'a>(notes: &'a [Note], words: &str) -> &'a Note {
    notes
        .iter()
        .find(|note| note.text.contains(words))
        .unwrap_or_else(|| panic!("no {words:?} in {notes:?}"))
}
