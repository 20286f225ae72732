//! A stepwise spec, in types that cannot hold what only `timing instant` allows.

use crate::base::graph::dependency_order;
use crate::base::index::{IdSet, KeyedVec, filled};
use crate::base::span::Span;
use crate::model::{AgentId, Cost, GoalId, Need, PoolId, Strategy, Time};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Model {
    pub pools: KeyedVec<PoolId, Pool>,
    pub agents: KeyedVec<AgentId, Agent>,
    /// A periodic goal is here once for each occurrence.
    pub goals: KeyedVec<GoalId, Goal>,
    pub strategy: Strategy,
    /// The length of a periodic spec's cycle, at which time every unit is free again.
    pub cycle: Option<Time>,
    /// The horizon is no earlier than this, whatever the deadlines are.
    pub least_horizon: Time,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pool {
    pub name: String,
    /// `None` where the spec gives no size: see [`Model::pool_sizes`].
    pub size: Option<u64>,
    pub price: Cost,
    /// How many units cost nothing. It may exceed the size, which then caps it.
    pub owned: u64,
    /// The name in the declaration.
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Agent {
    pub name: String,
    pub price: Cost,
    pub serial: bool,
    /// The name in the declaration.
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Goal {
    pub name: String,
    /// The set may be empty, and then the goal cannot be met.
    pub agents: IdSet<AgentId>,
    /// There is at least one, and no pool appears in two needs.
    pub needs: Vec<Need>,
    pub hold: Time,
    pub earliest: Time,
    pub deadline: Time,
    /// These links form no cycle, but a goal may be declared before those that it follows.
    pub after: IdSet<GoalId>,
    /// The name in the declaration.
    pub span: Span,
}

impl Model {
    /// The last time that matters: the end of the cycle, or else the latest deadline.
    pub fn horizon(&self) -> Time {
        let deadlines = self.goals.iter().map(|goal| goal.deadline);
        self.cycle.or(deadlines.max()).unwrap_or(0).max(self.least_horizon)
    }

    /// The steps that all windows take, with a request and a release for each of their units.
    pub fn busy_steps(&self) -> Time {
        self.goals.iter().map(|goal| goal.hold + 1 + 2 * goal.units() as Time).sum()
    }

    /// The goals, each after those that it follows.
    pub fn order(&self) -> Vec<GoalId> {
        dependency_order(self.goals.len(), |goal: GoalId| self.goals[goal].after.iter().copied()).order
    }

    /// The units on offer in each pool. An unsized pool has all that is owned or could be wanted.
    pub fn pool_sizes(&self) -> KeyedVec<PoolId, u64> {
        let mut wanted = filled(0, self.pools.len());
        for need in self.goals.iter().flat_map(|goal| &goal.needs) {
            for &pool in need.pools.iter() {
                wanted[pool] += need.count;
            }
        }
        let sizes = self.pools.iter().zip(wanted);
        sizes.map(|(pool, wanted)| pool.size.unwrap_or(wanted.max(pool.owned))).collect()
    }
}

impl Goal {
    /// How many units the goal takes, which is also how many steps gathering them takes.
    pub fn units(&self) -> u64 {
        self.needs.iter().map(|need| need.count).sum()
    }
}
