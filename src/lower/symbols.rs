//! The spec's names and places, as a formula refers to them.

use crate::ir::{Formula, Symbol};
use crate::model::Model;

/// Numbers a model's names: pools, then agents, then goals.
#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a> {
    pub model: &'a Model,
}

impl Symbols<'_> {
    /// An empty formula that can spell the names.
    pub fn named_formula(self) -> Formula {
        let pools = self.model.pools.iter().map(|pool| &pool.name);
        let agents = self.model.agents.iter().map(|agent| &agent.name);
        let goals = self.model.goals.iter().map(|goal| &goal.name);
        Formula::new(pools.chain(agents).chain(goals).cloned().collect())
    }

    pub fn agent(self, agent: usize) -> Symbol {
        self.model.pools.len() + agent
    }

    pub fn goal(self, goal: usize) -> Symbol {
        self.agent(self.model.agents.len()) + goal
    }
}
