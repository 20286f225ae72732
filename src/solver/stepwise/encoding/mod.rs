//! From a problem to the IR, and from an assignment back to a schedule.

mod counts;
mod symbols;
mod units;

pub(crate) use counts::Counts;
pub(crate) use symbols::Symbols;
pub(crate) use units::Units;
