//! Tiny random problems, and an oracle for them.

mod brute_force;
mod random_model;

pub(crate) use brute_force::brute_force;
pub(crate) use random_model::{Shape, random_model};
