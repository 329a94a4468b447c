//! Writes the files that `--out` and `--history` name. No input is replaced, and no file is left half written.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use curlscope_scene::{LabError, Result};

use crate::print;

/// The most symbolic links that are followed from one name, as in Linux.
const MAX_LINKS: usize = 40;

/// A file that can be written, as far as can be told beforehand.
pub struct Destination {
    path: PathBuf,
    /// The flag that named the file, for messages.
    flag: &'static str,
    /// The name's ending in lower case, which gives the format.
    pub ending: String,
    inputs: Vec<PathBuf>,
}

fn failed(flag: &str, path: &Path, reason: impl std::fmt::Display) -> LabError {
    LabError::new(flag, format!("cannot write {}: {reason}", path.display()))
}

/// The file that a name leads to through any symbolic links, whether or not it exists yet.
fn target_of(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

fn check_path(flag: &str, path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let target = target_of(path);
    let is_input = |real: PathBuf| {
        inputs.iter().any(|input| input.canonicalize().is_ok_and(|resolved| resolved == real))
    };
    let reason = if target.is_dir() {
        "it is a folder"
    } else if target.is_symlink() {
        "its symbolic links go round in a loop"
    } else if target
        .parent()
        .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        "its folder does not exist"
    } else if target.canonicalize().is_ok_and(is_input) {
        "it is one of the inputs"
    } else if target.metadata().is_ok_and(|old| old.permissions().readonly()) {
        "it is read-only"
    } else {
        return Ok(());
    };
    Err(failed(flag, path, reason))
}

/// Checks the paths, so that a mistake is caught before a long run and not after it.
pub fn destinations(
    flag: &'static str,
    paths: &[PathBuf],
    allowed: &[&str],
    inputs: &[PathBuf],
) -> Result<Vec<Destination>> {
    let destination = |path: &PathBuf| {
        check_path(flag, path, inputs)?;
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !allowed.contains(&ending.as_str()) {
            return Err(failed(
                flag,
                path,
                format!("expected a name ending in .{}", allowed.join(", .")),
            ));
        }
        Ok(Destination { path: path.clone(), flag, ending, inputs: inputs.into() })
    };
    paths.iter().map(destination).collect()
}

/// Replaces a file in one step, by renaming a finished draft. A pipe or a device is written directly.
fn replace(target: &Path, text: &str) -> io::Result<()> {
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(target, text);
    }
    let draft = target.with_file_name(format!(".curlscope-{}.part", std::process::id()));
    fs::write(&draft, text)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, target))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

impl Destination {
    /// Writes the file, with `suffix` before its ending.
    pub fn write(&self, suffix: &str, text: &str) -> Result<()> {
        let mut name = self.path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("{suffix}."));
        name.push(self.path.extension().unwrap_or_default());
        let path = self.path.with_file_name(name);
        check_path(self.flag, &path, &self.inputs)?;
        replace(&target_of(&path), text).map_err(|error| failed(self.flag, &path, error))
    }

    /// Refuses a file that is also one of the others.
    pub fn check_apart_from(&self, others: &[Self]) -> Result<()> {
        let place = |file: &Self| {
            let target = std::path::absolute(target_of(&file.path)).ok()?;
            Some(target.parent()?.canonicalize().ok()?.join(target.file_name()?))
        };
        match others.iter().find(|other| place(other) == place(self)) {
            Some(other) => {
                Err(failed(self.flag, &self.path, format!("{} names it too", other.flag)))
            }
            None => Ok(()),
        }
    }

    /// Whether there is an earlier file here to keep in place of a failed result. If so, it says why.
    pub fn keeps_earlier_file(&self, failure: &str) -> bool {
        let is_kept = self.path.is_file();
        if is_kept {
            let text = format!("{} is kept as it was, as {failure}.", self.path.display());
            print::remark("warning", &text, &[]);
        }
        is_kept
    }
}
