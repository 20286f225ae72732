//! The spec's names and places, as a formula refers to them.

use crate::model::stepwise::Model;
use crate::model::{AgentId, GoalId, PoolId};
use crate::solver::ir::Symbol;

/// Numbers a model's names: pools, then agents, then goals.
#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a> {
    pub model: &'a Model,
}

impl Symbols<'_> {
    pub fn names(self) -> Vec<String> {
        let pools = self.model.pools.iter().map(|pool| &pool.name);
        let agents = self.model.agents.iter().map(|agent| &agent.name);
        let goals = self.model.goals.iter().map(|goal| &goal.name);
        pools.chain(agents).chain(goals).cloned().collect()
    }

    pub fn pool(self, pool: PoolId) -> Symbol {
        pool.index()
    }

    pub fn agent(self, agent: AgentId) -> Symbol {
        self.model.pools.len() + agent.index()
    }

    pub fn goal(self, goal: GoalId) -> Symbol {
        self.model.pools.len() + self.model.agents.len() + goal.index()
    }
}
