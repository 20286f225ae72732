//! What a checked spec says, under either timing.

use crate::base::index::IdSet;
use crate::model::PoolId;

/// Signed, so that window arithmetic may pass below zero. Times in a model are never negative.
pub(crate) type Time = i64;
/// The checker's limits keep the price of everything on offer within `i64::MAX`.
pub(crate) type Cost = u64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    #[default]
    Timed,
    Uniform,
}

/// `count` units in all, one or more, from any of `pools`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Need {
    pub count: u64,
    /// May be empty, and then the goal cannot be met.
    pub pools: IdSet<PoolId>,
}
