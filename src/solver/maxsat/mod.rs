//! From the IR to a cheapest assignment. Knows nothing of agents or pools.

mod core;
mod oll;
mod sat;
#[cfg(test)]
mod tests;

pub(crate) use core::Core;
pub(crate) use oll::{MaxSat, Step};
pub(crate) use sat::{Answer, Sat, SatStatistics};
