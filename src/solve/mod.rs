//! The driver: from a model to a solution.

mod board;
mod encoded;
mod options;
mod plain;
mod reasons;
mod search;
mod solution;
mod statistics;
#[cfg(test)]
mod tests;
mod timed;
mod watch;

pub(crate) use encoded::Encoded;
pub(crate) use options::EFFORT_UNIT;
pub use options::{Cancel, Encoding, Progress, SolveOptions};
pub(crate) use reasons::{Conflict, Cutback, Effect, Repair, Subject, Why};
pub use solution::{Solution, Status};
pub(crate) use watch::Watch;
