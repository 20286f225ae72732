//! The language server. One loop handles every message; solving has threads of its own.

mod client;
mod diagnostics;
mod document;
mod event;
mod features;
mod positions;
mod server;
mod tokens;
mod transport;
mod uri;

use std::sync::mpsc::{Sender, channel};

use event::Event;
use server::Server;

/// Serves on standard input and output. Returns whether the client shut it down properly.
pub(crate) fn serve(client_process: Option<i32>) -> bool {
    let (events, inbox) = channel();
    if let Some(process) = client_process {
        watch(process, events.clone());
    }
    let reader = events.clone();
    std::thread::spawn(move || transport::read(&mut std::io::stdin().lock(), &reader));
    Server::new(events).run(&inbox)
}

/// Ends the session when the client's process has gone. One that cannot be seen from here is not watched.
#[cfg(unix)]
fn watch(process: i32, events: Sender<Event>) {
    use rustix::process::{Pid, test_kill_process};
    let is_alive = move || Pid::from_raw(process.max(0)).is_some_and(|process| test_kill_process(process).is_ok());
    if is_alive() {
        std::thread::spawn(move || {
            while is_alive() {
                std::thread::sleep(std::time::Duration::from_millis(500));
            }
            _ = events.send(Event::Closed);
        });
    }
}

/// Elsewhere the end of standard input is the only sign.
#[cfg(not(unix))]
fn watch(_: i32, _: Sender<Event>) {}
