//! Ctrl-C, and the signals with which CI runners, `timeout` and a closing terminal ask a program to end.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::solver::search::Cancel;

/// `timeout` signals both its child and the child's group. Signals this close together are one request.
const SAME_REQUEST: Duration = Duration::from_millis(300);

/// What must still be done if the user will not wait, such as ending an external solver.
static LAST_ACT: Mutex<Option<Box<dyn FnOnce() + Send>>> = Mutex::new(None);

pub(super) fn set_last_act(act: Option<Box<dyn FnOnce() + Send>>) {
    *LAST_ACT.lock().unwrap_or_else(PoisonError::into_inner) = act;
}

/// Ends the process at once, from any thread.
pub(super) fn quit(status: i32) -> ! {
    if let Some(act) = LAST_ACT.lock().unwrap_or_else(PoisonError::into_inner).take() {
        act();
    }
    std::process::exit(status)
}

/// From now on a signal cancels the handle, and a second one ends the process.
pub(super) fn catch() -> Cancel {
    let (cancel, mut first) = (Cancel::default(), None);
    let handle = cancel.clone();
    listen(move |signal| {
        handle.cancel();
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            // Shells report this for a process that the signal ended.
            quit(128 + signal);
        }
    });
    cancel
}

/// If the handlers cannot be set, the signals still end the process.
#[cfg(unix)]
fn listen(mut handle: impl FnMut(i32) + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    // Under `nohup` a hang-up is ignored, and must stay so.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let hang_up = (ignored.unwrap_or(0) >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) {
        _ = std::thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                handle(signal);
            }
        });
    }
}

#[cfg(not(unix))]
fn listen(mut handle: impl FnMut(i32) + Send + 'static) {
    const INTERRUPT: i32 = 2;
    _ = ctrlc::set_handler(move || handle(INTERRUPT));
}
