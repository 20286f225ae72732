//! Work on several cores.

use std::sync::{Mutex, PoisonError};

/// Runs `first` on a thread of its own and `second` on this one, and returns their results in that order.
pub(crate) fn side_by_side<T: Send>(first: &mut (impl FnMut() -> T + Send), second: &mut impl FnMut() -> T) -> [T; 2] {
    let (first_result, second_result) = std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, &mut *first);
        let second = second();
        (helper.ok().map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))), second)
    });
    // The system may have no thread to spare.
    [first_result.unwrap_or_else(first), second_result]
}

/// `work` on each of `jobs`, on up to `threads` threads. Jobs are begun in order, and their results come in order.
pub(crate) fn each<Job: Send, T: Send>(jobs: Vec<Job>, threads: usize, work: impl Fn(Job) -> T + Sync) -> Vec<T> {
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    let queue = Mutex::new(jobs.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).map(|(place, job)| (place, work(job))).collect::<Vec<_>>();
    let mut results = std::thread::scope(|scope| {
        // The system may have no thread to spare.
        let helpers: Vec<_> =
            (0..helpers).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, drain).ok()).collect();
        let mut results = drain();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}
