//! The uniform strategy that a schedule follows.

use std::collections::BTreeSet;

use crate::model::stepwise::{Action, Model, Schedule, Unit, holdings};
use crate::model::{AgentId, Time};

/// What is done in one state.
pub(super) struct Rule<'a> {
    /// The time at which the state is first reached.
    pub time: Time,
    /// Each agent that holds something, with its units.
    pub state: Vec<(AgentId, Vec<Unit>)>,
    /// The other agents idle.
    pub actions: &'a [Action],
}

/// One rule for each state that the run passes through.
pub(super) fn rules<'a>(model: &Model, schedule: &'a Schedule) -> Vec<Rule<'a>> {
    let (holdings, horizon) = (holdings(model, schedule), model.horizon());
    // The state can change only in a step with an action.
    let times: BTreeSet<_> = schedule.actions.iter().map(|action| action.step + 1).chain([0]).collect();
    let mut rules: Vec<Rule> = Vec::new();
    for time in times.into_iter().filter(|&time| time <= horizon) {
        let held = holdings.iter().filter(|holding| (holding.first..=holding.last).contains(&time));
        let mut held: Vec<_> = held.map(|holding| (holding.agent, holding.unit)).collect();
        held.sort_unstable();
        let state =
            held.chunk_by(|one, other| one.0 == other.0).map(|own| (own[0].0, own.iter().map(|pair| pair.1).collect()));
        let state: Vec<_> = state.collect();
        if rules.iter().all(|rule| rule.state != state) {
            let [first, end] =
                [time, time + 1].map(|time| schedule.actions.partition_point(|action| action.step < time));
            rules.push(Rule { time, state, actions: &schedule.actions[first..end] });
        }
    }
    rules
}
