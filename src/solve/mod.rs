//! The driver: from a model to a solution.

mod options;
mod solution;

pub use options::{Encoding, SolveOptions};
pub use solution::{Solution, Status};
