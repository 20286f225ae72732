//! Drives `mrac lsp` as an editor does.

mod client;
mod clients;
mod conformance;
mod features;
mod grammars;
mod session;
mod solving;

use gen_lsp_types::{Position, Range};

fn range(line: u32, start: u32, end: u32) -> Range {
    Range::new(Position::new(line, start), Position::new(line, end))
}
mod tables;
