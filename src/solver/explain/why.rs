//! What would happen with one fewer of each thing that a solution buys.

use rustc_hash::FxHashMap;

use super::conflict::shrink;
use super::inquiry::Inquiry;
use super::oracle::{Oracle, Question, Reply};
use super::reasons::{Cutback, Effect, Subject};
use crate::base::index::{IdSet, filled};
use crate::model::stepwise::{Agent, Model};
use crate::model::{AgentId, Bill};
use crate::solver::status::Status;

/// Where each goal has an agent of its own, the answers for them all would say nothing new.
const FREE_KINDS: usize = 6;

/// `answer` is what the search found for `model`, and `purchase` is what its schedule uses.
pub(crate) fn cutbacks(oracle: &dyn Oracle, model: &Model, purchase: &Bill, answer: Reply) -> Vec<Cutback> {
    let mut cutbacks = Vec::new();
    let mut consider = |subject: Subject, used: u64, change: &dyn Fn(&mut Model)| {
        let mut inquiry = Inquiry::new(oracle, answer.work);
        let mut effect = Effect::Cost { best: None, bound: answer.lower_bound };
        if !inquiry.is_over() {
            let mut changed = Model::clone(model);
            change(&mut changed);
            let found = inquiry.solve(changed.clone(), Question::Optimum);
            effect = match found.status {
                Status::Infeasible => Effect::Conflict(shrink(&mut Inquiry::new(oracle, found.work), &changed)),
                // Sound: a schedule for less is one for the whole spec too.
                _ => Effect::Cost { best: found.cost, bound: found.lower_bound.max(answer.lower_bound) },
            };
        }
        cutbacks.push(Cutback { subject, used, effect });
    };
    for (pool, &used) in
        purchase.units.iter_enumerated().filter(|(pool, used)| **used > 0 && model.pools[*pool].price > 0)
    {
        consider(Subject::Pool(pool), used, &|model| model.pools[pool].size = Some(used - 1));
    }
    for (agents, used) in kinds(model, purchase) {
        let mut dismissed = agents[used - 1..].to_vec();
        dismissed.sort_unstable();
        let stays = |agent: &AgentId| dismissed.binary_search(agent).is_err();
        consider(Subject::Agents(agents), used as u64, &|model| {
            let mut sets = FxHashMap::default();
            for goal in &mut model.goals {
                let left = || goal.agents.iter().copied().filter(stays).collect();
                goal.agents = IdSet::clone(sets.entry(goal.agents.clone()).or_insert_with(left));
            }
        });
    }
    cutbacks
}

/// Each group of agents that no goal tells apart, cheapest first, with how many of it are used.
fn kinds(model: &Model, purchase: &Bill) -> Vec<(Vec<AgentId>, usize)> {
    let mut sets: Vec<_> = model.goals.iter().map(|goal| &goal.agents).collect();
    sets.sort_unstable();
    sets.dedup();
    let mut signatures = filled(Vec::new(), model.agents.len());
    sets.iter().enumerate().for_each(|(number, set)| set.iter().for_each(|&agent| signatures[agent].push(number)));
    let kind = |&agent: &AgentId| {
        // A new field must either tell agents apart or be shown not to, so none is left to a `..`.
        let Agent { serial, price: _, name: _, span: _ } = model.agents[agent];
        (&signatures[agent], serial)
    };
    let mut agents: Vec<_> = model.agents.keys().collect();
    agents.sort_by_key(|agent| (kind(agent), model.agents[*agent].price));
    let used = |agents: &[AgentId]| agents.iter().filter(|&&agent| purchase.agents[agent]).count();
    let kinds = agents.chunk_by(|one, other| kind(one) == kind(other)).map(|agents| (agents.to_vec(), used(agents)));
    let is_priced = |kind: &(Vec<AgentId>, usize)| model.agents[kind.0[kind.1 - 1]].price > 0;
    let (mut priced, mut free): (Vec<_>, Vec<_>) = kinds.filter(|kind| kind.1 > 0).partition(is_priced);
    if free.len() > FREE_KINDS {
        free.retain(|kind| kind.0.len() > 1);
    }
    priced.append(&mut free);
    priced
}
