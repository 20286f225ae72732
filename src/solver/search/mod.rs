//! The driver: from a model to a solution.

mod dispatch;
mod encoded;
mod options;
mod plain;
mod solution;
mod state;
mod stepwise;
mod supervisor;
#[cfg(test)]
mod tests;

pub(crate) use super::explain::reasons::{Conflict, Cutback, Effect, Repair, Subject, Why};
pub(crate) use encoded::Encoded;
pub(crate) use options::EFFORT_UNIT;
pub use options::{Cancel, Encoding, Progress, SolveOptions};
pub use solution::{Solution, Status};
pub(crate) use supervisor::Supervisor;
