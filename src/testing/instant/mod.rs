//! Random instant models, and an oracle for the tiny ones.

mod aimed;
pub(crate) mod changes;
mod exhaustive;
mod random;
mod structured;

pub(crate) use aimed::{AIMED, at_the_limits};
pub(crate) use exhaustive::{dawdler, exhaustive_front, exhaustive_optimum};
pub(crate) use random::{medium_model, tiny_model};
pub(crate) use structured::structured_model;
