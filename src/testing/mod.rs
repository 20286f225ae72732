//! Random problems, and an oracle for the tiny ones.

mod brute_force;
pub(crate) mod instant;
mod medium_model;
mod random_model;

use crate::base::source::Source;
use crate::language::compile::{CompileOptions, compile};
use crate::model::Model;
pub(crate) use brute_force::brute_force;
pub(crate) use medium_model::medium_model;
pub(crate) use random_model::{Shape, random_model};

/// The model of a spec that has no errors.
pub(crate) fn compiled(text: &str) -> Model {
    Model::clone(&compile(&Source::new("", text), &CompileOptions::default()).unwrap().model)
}

/// `0..count`, times `MRAC_TEST_SCALE` if that is set.
pub(crate) fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("MRAC_TEST_SCALE").map_or(1, |scale| scale.parse().expect("the scale is a number"))
}
