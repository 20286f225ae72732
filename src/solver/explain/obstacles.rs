//! What goals that conflict run into.

use std::collections::BTreeSet;

use super::inquiry::{Inquiry, ample, restricted};
use super::reasons::Conflict;
use crate::base::span::Span;
use crate::model::{Agent, AgentId, Lag, Model, PoolId};

/// Lifts one limit after another for as long as the goals still conflict. Those left are to blame.
pub(super) fn find_obstacles(inquiry: &mut Inquiry, model: &Model, conflict: &mut Conflict) {
    let mut core = restricted(model, &conflict.goals);
    conflict.budget = core.budget.is_some() && matters(inquiry, &mut core, |core| core.budget = None);

    let modes = || core.goals.iter().flat_map(|goal| &goal.modes);
    let agents: BTreeSet<AgentId> =
        modes().flat_map(|mode| mode.agents.iter().flat_map(|set| set.iter().copied())).collect();
    let pools: BTreeSet<PoolId> =
        modes().flat_map(|mode| &mode.needs).flat_map(|need| need.pools.iter().copied()).collect();
    let closed = pools.iter().map(|&pool| &model.pools[pool].closed);
    let closed = closed.chain(agents.iter().map(|&agent| &model.agents[agent].closed));
    let closures: BTreeSet<Span> = closed.flat_map(|closures| closures.iter()).map(|closure| closure.span).collect();
    let links = core.goals.iter().flat_map(|goal| &goal.after);
    let lags: BTreeSet<Span> =
        links.filter(|link| link.lag.least > 0 || link.lag.most.is_some()).map(|link| link.span).collect();

    // Agents of their own would be free, and so would only show that the budget matters.
    if !conflict.budget && matters(inquiry, &mut core, give_each_goal_an_agent) {
        conflict.agents = agents.into_iter().collect();
    }
    for pool in pools.into_iter().filter(|&pool| model.pools[pool].size.is_some()) {
        let lifted = Some(if inquiry.is_over() { u64::MAX } else { ample(&core, pool) });
        if lifted != core.pools[pool].size && matters(inquiry, &mut core, |core| core.pools[pool].size = lifted) {
            conflict.pools.push(pool);
        }
    }
    conflict.closures =
        closures.into_iter().filter(|&span| matters(inquiry, &mut core, |core| reopen(core, span))).collect();
    conflict.lags = lags.into_iter().filter(|&span| matters(inquiry, &mut core, |core| loosen(core, span))).collect();
}

/// Whether the goals may no longer conflict after `lift`. If they still do, `core` keeps the change.
fn matters(inquiry: &mut Inquiry, core: &mut Model, lift: impl FnOnce(&mut Model)) -> bool {
    if inquiry.is_over() {
        return true;
    }
    let mut lifted = core.clone();
    lift(&mut lifted);
    let still_conflict = inquiry.is_feasible(|| lifted.clone()) == Some(false);
    if still_conflict {
        *core = lifted;
    }
    !still_conflict
}

fn give_each_goal_an_agent(model: &mut Model) {
    for mode in model.goals.iter_mut().flat_map(|goal| &mut goal.modes) {
        if mode.agents.as_ref().is_some_and(|agents| !agents.is_empty()) {
            mode.agents = Some([model.agents.push_and_get_key(Agent::default())].into());
        }
    }
}

/// Drops the closure that is written at `span`.
pub(crate) fn reopen(model: &mut Model, span: Span) {
    let pools = model.pools.iter_mut().map(|pool| &mut pool.closed);
    for closed in pools.chain(model.agents.iter_mut().map(|agent| &mut agent.closed)) {
        if closed.iter().any(|closure| closure.span == span) {
            *closed = closed.iter().copied().filter(|closure| closure.span != span).collect();
        }
    }
}

/// Takes the wait and the limit from the lag that is written at `span`.
fn loosen(model: &mut Model, span: Span) {
    for link in model.goals.iter_mut().flat_map(|goal| &mut goal.after).filter(|link| link.span == span) {
        link.lag = Lag { least: link.lag.least.min(0), most: None };
    }
}
