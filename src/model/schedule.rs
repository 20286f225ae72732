//! A schedule under either timing.

use super::problem::Cost;
use crate::base::index::KeyedVec;
use crate::model::{AgentId, PoolId};

/// What a schedule uses, as the replay found it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bill {
    /// For each pool, how many of its units are ever held.
    pub units: KeyedVec<PoolId, u64>,
    /// For each agent, whether it ever holds a unit.
    pub agents: KeyedVec<AgentId, bool>,
    pub cost: Cost,
}
