//! `curlscope mark`: a table of marks, from a homework sheet and a class's hand-ins.

mod process;
mod table;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use curlscope_analysis::homework::{self, MAX_HAND_IN_BYTES, Sheet, Work};
use curlscope_model::import::decode;
use curlscope_scene::{LabError, Result, parse_json, refuse};
use serde_json::Value;

use self::process::Job;
pub use self::process::mark_from_standard_input;
use crate::arguments::MarkOptions;
use crate::library::with_its_scenes;
use crate::link::Link;
use crate::{input, output, print, threads};

fn read_sheet(path: &Path) -> Result<Value> {
    if let Some(link) = Link::of(path) {
        return link?.lesson();
    }
    let (name, bytes) = input::load(path)?;
    parse_json(&decode(&bytes)).map_err(|error| LabError::new("", format!("{name}: {error}")))
}

/// The files in a folder and its subfolders, by name, without the hidden ones. Some course systems give each
/// student a folder. Each file is named by its path from `folder`, after `prefix`.
fn files_in(folder: &Path, prefix: &str) -> Vec<(String, PathBuf)> {
    let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    let within = |entry: fs::DirEntry| match entry.file_name().to_string_lossy() {
        name if name.starts_with('.') => Vec::new(),
        name if entry.file_type().is_ok_and(|kind| kind.is_dir()) => {
            files_in(&entry.path(), &format!("{prefix}{name}/"))
        }
        name => vec![(format!("{prefix}{name}"), entry.path())],
    };
    entries.into_iter().flat_map(within).collect()
}

/// The name and path of each file that the arguments give. The sheet and the files to be written are left
/// out, as a pattern such as `*` finds them too.
fn hand_in_files(options: &MarkOptions) -> Vec<(String, PathBuf)> {
    let within = |path: &PathBuf| {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        if path.is_dir() { files_in(path, "") } else { vec![(name.into(), path.clone())] }
    };
    let others: Vec<_> =
        options.out.iter().chain([&options.sheet]).flat_map(|path| path.canonicalize()).collect();
    let is_other = |path: &PathBuf| path.canonicalize().is_ok_and(|real| others.contains(&real));
    options.hand_ins.iter().flat_map(within).filter(|(_, path)| !is_other(path)).collect()
}

/// A file's bytes, up to one more than a hand-in may have.
fn read_hand_in(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = File::open(path)
        .and_then(|file| file.take(MAX_HAND_IN_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| format!("The file cannot be read: {error}."))
}

pub fn run(options: &MarkOptions) -> Result<()> {
    let mut lesson = read_sheet(&options.sheet)?;
    // Pictures play no part in marking, and would be copied to every process.
    lesson.as_object_mut().map(|entries| entries.remove("pictures"));
    let file = with_its_scenes(lesson)?;
    let sheet = Sheet::read(file.clone())?;
    let columns = sheet.columns()?;
    let hand_ins = hand_in_files(options);
    if hand_ins.is_empty() {
        return refuse("", "there is no hand-in among the files");
    }
    let inputs: Vec<_> =
        hand_ins.iter().map(|(_, path)| path).chain([&options.sheet]).cloned().collect();
    let files = output::destinations("--out", &options.out, &["csv"], &inputs)?;

    let mut rows =
        sheet.register(&mut hand_ins.into_iter().map(|(name, path)| (name, read_hand_in(&path))));
    let jobs: Vec<_> = (rows.iter())
        .flat_map(|row| {
            row.work
                .iter()
                .enumerate()
                .map(|(exercise, work)| (row.id.clone(), exercise, work.clone()))
        })
        .collect();
    let seconds = options.time_limit.unwrap_or(sheet.time_limit);
    let mark = |(student, exercise, work): &(String, usize, Work)| {
        let (sheet, student, work) = (file.clone(), student.clone(), work.clone());
        Job { sheet, student, exercise: *exercise, work }.mark_within(seconds)
    };
    let mut marks =
        threads::share_out(&jobs, options.threads.count(), "exercises", &mark).into_iter();
    rows.iter_mut().for_each(|row| row.marks = marks.by_ref().take(row.work.len()).collect());

    let printed = print::out(&if options.json {
        print::json(&table::json(&columns, &rows))
    } else {
        table::text(&columns, &rows)
    });
    files.iter().try_for_each(|file| file.write("", &homework::csv(columns.len(), &rows)))?;
    printed
}
