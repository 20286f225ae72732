//! Waits for work that cannot be cut short, but no longer than the user has allowed.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const GLANCE: Duration = Duration::from_millis(5);
/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The result of `work`, or `None` once `gives_up`. The work then goes on until the process ends.
pub(super) fn unless<T: Send + 'static>(
    gives_up: impl Fn() -> bool,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let (sender, receiver) = channel();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || _ = sender.send(work())).ok()?;
    loop {
        match receiver.recv_timeout(GLANCE) {
            Ok(result) => return Some(result),
            Err(RecvTimeoutError::Timeout) if gives_up() => return None,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(worker.join().err()?),
        }
    }
}
