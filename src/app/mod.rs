//! The command line, the language server and the test runner. No other part reads or writes anything.

pub(crate) mod cli;
mod lsp;
pub(crate) mod spec_test;
mod tables;
