//! Finds the cheapest set of agents and resources that meets every deadline.

mod model;
mod solve;
mod span;
#[cfg(test)]
mod testing;
