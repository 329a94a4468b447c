//! Which of the lab's notes the page shows.

use curlscope_diagnostics::is_on_unused_settings;
use curlscope_model::Note;

/// The notes without those on unused settings. The page keeps every method's settings as the method
/// changes, and shows controls only for those in use, so it has no need to name the rest.
pub fn for_the_page(notes: &[Note]) -> Vec<Note> {
    notes.iter().filter(|note| !is_on_unused_settings(note)).cloned().collect()
}
