//! Shares out jobs that do not depend on each other.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::progress::{Progress, while_doing};

/// Does every job, with each thread taking the next that is free, and returns the results in order. `what`
/// names the jobs in the progress bar.
pub fn share_out<J: Sync, R: Send>(
    jobs: &[J],
    threads: usize,
    what: &str,
    work: &(dyn Fn(&J) -> R + Sync),
) -> Vec<R> {
    let next = &AtomicUsize::new(0);
    let (sender, finished) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; threads.min(jobs.len())] {
            scope.spawn(move || {
                let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for place in places.take_while(|&place| place < jobs.len()) {
                    let _ = sender.send((place, work(&jobs[place])));
                }
            });
        }
        let mut progress = Progress::new();
        let first = while_doing(&format!("the first of {} {what}", jobs.len()), || finished.recv());
        let mut results: Vec<_> = first.into_iter().collect();
        while results.len() < jobs.len() {
            progress.count(what, results.len() as u64, jobs.len() as u64);
            let Ok(result) = finished.recv() else { break };
            results.push(result);
        }
        results.sort_by_key(|&(place, _)| place);
        results.into_iter().map(|(_, result)| result).collect()
    })
}
