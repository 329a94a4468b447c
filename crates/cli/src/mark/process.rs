//! Marks each exercise in a process of its own. A thread cannot be stopped in the middle of a factorisation,
//! and one that ran out of memory would end the whole class's marking.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use curlscope_analysis::homework::{LessonFile, Mark, Sheet, Work};
use curlscope_scene::{LabError, Result};
use serde::{Deserialize, Serialize};

use crate::print;

/// One student's work on one exercise, as it is sent to its process.
#[derive(Serialize, Deserialize)]
pub struct Job {
    pub sheet: LessonFile,
    pub student: String,
    pub exercise: usize,
    pub work: Work,
}

impl Job {
    /// The process's output. `None` if it ran past the time limit, and was stopped.
    fn output_within(&self, limit: Duration) -> io::Result<Option<String>> {
        let mut command = Command::new(env::current_exe()?);
        command.arg("mark-one").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let job = serde_json::to_vec(self)?;
        let mut child = command.spawn()?;
        let (mut input, mut output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, answered) = mpsc::channel();
        thread::spawn(move || {
            let sent = input.write_all(&job);
            drop(input);
            let mut text = String::new();
            sender.send(sent.and_then(|()| output.read_to_string(&mut text)).map(|_| text))
        });
        let answer = answered.recv_timeout(limit).ok();
        child.kill()?;
        child.wait()?;
        answer.transpose()
    }

    pub fn mark_within(&self, seconds: f64) -> Mark {
        match self.output_within(Duration::from_secs_f64(seconds)) {
            Ok(Some(text)) => serde_json::from_str(&text).unwrap_or_else(|_| {
                Mark::open("The solver stopped. It may have run out of memory.")
            }),
            Ok(None) => Mark::past_time_limit(seconds),
            Err(error) => Mark::open(format!("The marking could not be run: {error}.")),
        }
    }
}

/// The hidden command `mark-one`, which each process runs.
pub fn mark_from_standard_input() -> Result<()> {
    let job: Job = serde_json::from_reader(io::BufReader::new(io::stdin()))
        .map_err(|error| LabError::new("", error))?;
    print::out(&print::json(&Sheet::read(job.sheet)?.mark(&job.student, job.exercise, &job.work)))
}
