//! The numbers that a spec is about.

/// Signed, so that lags and window arithmetic may pass below zero.
pub(crate) type Time = i64;
/// The checker's limits keep the price of everything on offer within `i64::MAX`.
pub(crate) type Cost = u64;
