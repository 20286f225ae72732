//! What the server's loop waits for.

use std::sync::Arc;

use crate::solver::search::Solution;

pub(super) enum Event {
    Message(lsp_server::Message),
    /// Bytes that are not a message, and the answer to them.
    Malformed(serde_json::Value),
    /// The text with this number is solved. `result` is the solution as JSON, if it has a schedule.
    Solved {
        number: u64,
        solution: Box<Solution>,
        result: Option<Arc<str>>,
    },
    Closed,
}
