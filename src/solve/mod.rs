//! The driver: from a model to a solution.

mod board;
mod encoded;
mod options;
mod plain;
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
pub use solution::{Solution, Status};
pub(crate) use watch::Watch;

use crate::compile::Spec;

/// Finds the cheapest schedule for `spec`, or proves that there is none.
pub fn solve(spec: &Spec, options: &SolveOptions) -> Solution {
    Watch::new(options).solve(&spec.model, None)
}
