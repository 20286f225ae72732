//! The solver's parts for `timing stepwise`, the game of Timm and Botha.

pub(crate) mod bound;
pub(crate) mod encoding;
pub(crate) mod heuristic;
pub(crate) mod presolve;
pub(crate) mod prover;
pub(crate) mod readings;
mod subproblem;
