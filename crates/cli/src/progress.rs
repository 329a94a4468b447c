//! Progress on standard error. It appears only on a terminal, and only once some work has proved long.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner than this shows no progress.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

fn bar_with(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style)
}

/// Does work that has no steps to count, such as a factorisation, beside its name and its time so far.
pub fn while_doing<T>(name: &str, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let spinner = bar_with(&format!("{{spinner}} {name}: {{elapsed}}"));
            let mut wait = DELAY;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
                wait = TICK;
            }
            spinner.finish_and_clear();
        });
        // The spinner stops when this is dropped, even by a panic.
        let _running = running;
        work()
    })
}

/// The progress of work whose steps can be counted.
pub struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
    rounds: u64,
}

impl Progress {
    pub fn new() -> Self {
        Self { started: Instant::now(), bar: None, rounds: 0 }
    }

    fn bar(&mut self, template: impl Fn() -> String) -> Option<&ProgressBar> {
        if self.bar.is_none() && self.started.elapsed() > DELAY {
            self.bar = Some(bar_with(&template()));
        }
        self.bar.as_ref()
    }

    pub fn update(&mut self, done: u64, total: u64) {
        self.count("steps", done, total);
    }

    pub fn count(&mut self, what: &str, done: u64, total: u64) {
        if let Some(bar) = self.bar(|| format!("{{wide_bar}} {{pos}}/{{len}} {what}, {{eta}} left"))
        {
            bar.set_length(total);
            bar.set_position(done);
        }
    }

    pub fn count_round(&mut self) {
        self.rounds += 1;
        let rounds = self.rounds;
        if let Some(bar) = self.bar(|| "{spinner} adapting: {pos} rounds in {elapsed}".into()) {
            bar.set_position(rounds);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
