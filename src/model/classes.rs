//! Agents that differ in nothing but their names and prices.

use super::ids::AgentId;
use super::problem::{Agent, Closure, Model};
use crate::base::index::filled;

impl Model {
    /// Each group of agents that no goal tells apart, cheapest first. One of a group can take over all
    /// the goals of another.
    pub fn agent_classes(&self) -> Vec<Vec<AgentId>> {
        let modes = self.goals.iter().flat_map(|goal| &goal.modes);
        let mut sets: Vec<_> = modes.filter_map(|mode| mode.agents.as_ref()).collect();
        // Most goals share their set with the one before, which is quicker to see than that they are equal.
        sets.dedup_by_key(|set| set.as_ptr());
        sets.sort_unstable();
        sets.dedup();
        let mut memberships = filled(Vec::new(), self.agents.len());
        for (number, set) in sets.iter().enumerate() {
            for &agent in set.iter() {
                memberships[agent].push(number);
            }
        }
        let traits = |&agent: &AgentId| {
            // A new field must either tell agents apart or be shown not to, so none is left to a `..`.
            let Agent { serial, ref closed, price: _, name: _, span: _ } = self.agents[agent];
            let closed: Vec<_> =
                closed.iter().map(|&Closure { start, end, every, span: _ }| (start, end, every)).collect();
            (&memberships[agent], serial, closed)
        };
        let mut agents: Vec<_> =
            self.agents.keys().map(|agent| (traits(&agent), self.agents[agent].price, agent)).collect();
        agents.sort_unstable();
        let classes = agents.chunk_by(|one, other| one.0 == other.0);
        classes.map(|class| class.iter().map(|&(_, _, agent)| agent).collect()).collect()
    }
}
