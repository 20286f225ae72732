//! A problem as variables and constraints of the engine.

mod cost;
mod prover;
mod resources;
mod variables;

pub(crate) use prover::{Approach, Prover};
