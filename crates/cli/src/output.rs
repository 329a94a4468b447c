//! Writing files, without ever leaving one half written.

use std::fs;
use std::path::{Path, PathBuf};

use curlscope_scene::{LabError, Result};

fn failed(path: &Path, reason: impl std::fmt::Display) -> LabError {
    LabError::new("--out", format!("cannot write {}: {reason}", path.display()))
}

/// Each path's ending. Mistakes are caught here, before a long run and not after it.
pub fn check(paths: &[PathBuf], allowed: &[&str], inputs: &[PathBuf]) -> Result<Vec<String>> {
    let ending = |path: &PathBuf| {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_input = |real: PathBuf| {
            inputs.iter().any(|input| input.canonicalize().is_ok_and(|resolved| resolved == real))
        };
        if !allowed.contains(&ending.as_str()) {
            Err(failed(path, format!("expected a name ending in .{}", allowed.join(", ."))))
        } else if path
            .parent()
            .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
        {
            Err(failed(path, "its folder does not exist"))
        } else if path.canonicalize().is_ok_and(is_input) {
            Err(failed(path, "it is one of the inputs"))
        } else {
            Ok(ending)
        }
    };
    paths.iter().map(ending).collect()
}

/// Writes `path`, with `suffix` before its ending.
pub fn write(path: &Path, suffix: &str, text: &str) -> Result<()> {
    let [stem, ending] =
        [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    let path = path.with_file_name(format!("{stem}{suffix}.{ending}"));
    let draft = path.with_extension(format!("{ending}.{}.part", std::process::id()));
    fs::write(&draft, text).and_then(|()| fs::rename(&draft, &path)).map_err(|error| {
        let _ = fs::remove_file(&draft);
        failed(&path, error)
    })
}
