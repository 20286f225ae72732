//! The language server. One loop handles every message; solving has threads of its own.

mod diagnostics;
mod document;
mod features;
mod positions;
mod server;
mod tokens;
mod transport;

use std::sync::mpsc::channel;

use crate::solver::search::Solution;
use server::Server;

enum Event {
    Message(lsp_server::Message),
    /// Bytes that are not a message, and the answer to them.
    Malformed(serde_json::Value),
    /// For the text that had this number.
    Solved(u64, Box<Solution>),
    Closed,
}

/// Serves on standard input and output. Returns whether the client shut it down properly.
pub(crate) fn serve() -> bool {
    let (events, inbox) = channel();
    let reader = events.clone();
    std::thread::spawn(move || transport::read(&mut std::io::stdin().lock(), &reader));
    Server::new(events).run(&inbox)
}
