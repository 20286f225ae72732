//! Keeps `--time-limit` when a stage that cannot be cut short, such as compiling or rendering, runs past it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::destination::Destination;
use super::outcome::{Exit, Outcome};
use super::{signals, terminal};

/// An answer that is nearly written is worth waiting for: this long, or a tenth of the limit if that is more.
const GRACE: Duration = Duration::from_millis(850);

/// A destination that gets either the answer in time, or a stand-in for it.
pub(super) struct Deadline(Arc<Mutex<Option<Destination>>>);

impl Deadline {
    /// If there is no answer shortly after `limit`, this writes `stand_in` and ends the process.
    pub fn new(
        destination: Destination,
        began: Instant,
        limit: Option<Duration>,
        stand_in: impl FnOnce() -> String + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Mutex::new(Some(destination)));
        if let Some(limit) = limit {
            let shared = shared.clone();
            _ = std::thread::Builder::new().spawn(move || {
                std::thread::sleep(limit.saturating_add(GRACE.max(limit / 10)).saturating_sub(began.elapsed()));
                // The lock is held until the process ends, so that a late answer waits instead of being written too.
                let mut waiting = shared.lock().unwrap_or_else(PoisonError::into_inner);
                if let Some(destination) = waiting.take() {
                    let exit = destination.write(stand_in()).map_or_else(terminal::report, |()| Exit::Unknown);
                    signals::quit(exit as i32);
                }
            });
        }
        Self(shared)
    }

    pub fn write(self, answer: String) -> Outcome<()> {
        let destination = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        destination.map_or(Ok(()), |destination| destination.write(answer))
    }
}
