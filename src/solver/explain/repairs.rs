//! The least changes to one pool or one deadline that make the whole model feasible.

use super::inquiry::{Inquiry, ample};
use super::reasons::{Conflict, Repair};
use crate::base::limits::QUANTITY;
use crate::model::stepwise::Model;
use crate::model::{GoalId, PoolId, Time};

/// How many pools and goals are tried, and how many repairs of each kind are offered.
const TRIED: usize = 8;
const OFFERED: usize = 3;

pub(super) fn repairs(inquiry: &mut Inquiry, model: &Model, conflict: &Conflict) -> Vec<Repair> {
    let mut repairs: Vec<_> =
        conflict.pools.iter().take(TRIED).filter_map(|&pool| size(inquiry, model, pool)).take(OFFERED).collect();
    let is_concerned =
        |occurrences: &Vec<GoalId>| occurrences.iter().any(|goal| conflict.goals.binary_search(goal).is_ok());
    let mut goals: Vec<_> = model.occurrences().into_iter().filter(is_concerned).collect();
    // The goal that is due last is the likeliest to need little more.
    goals.sort_by_key(|occurrences| std::cmp::Reverse(model.goals[occurrences[0]].deadline));
    repairs
        .extend(goals.iter().take(TRIED).filter_map(|occurrences| deadline(inquiry, model, occurrences)).take(OFFERED));
    repairs
}

fn size(inquiry: &mut Inquiry, model: &Model, pool: PoolId) -> Option<Repair> {
    let size = model.pools[pool].size?;
    let most = ample(model, pool).min(QUANTITY as u64) - size;
    let more = least(inquiry, model, most, |model, more| model.pools[pool].size = Some(size + more))?;
    Some(Repair::Size { pool, more })
}

fn deadline(inquiry: &mut Inquiry, model: &Model, occurrences: &[GoalId]) -> Option<Repair> {
    let goal = occurrences[0];
    let latest = match model.cycle {
        Some(cycle) => cycle / occurrences.len() as Time - 1,
        // By then all else can be over, and the goal can have been met.
        None => (model.horizon().max(model.goals[goal].earliest) + model.busy_steps()).min(QUANTITY),
    };
    let most = (latest - model.goals[goal].deadline) as u64;
    let later = least(inquiry, model, most, |model, later| {
        occurrences.iter().for_each(|&goal| model.goals[goal].deadline += later as Time);
    })?;
    Some(Repair::Deadline { goal, later: later as Time })
}

/// The least amount up to `most` with which `change` makes the model feasible. More never hurts.
fn least(inquiry: &mut Inquiry, model: &Model, most: u64, change: impl Fn(&mut Model, u64)) -> Option<u64> {
    let mut suffices = |amount: u64| {
        inquiry.is_feasible(|| {
            let mut changed = model.clone();
            change(&mut changed, amount);
            changed
        })
    };
    let (mut too_little, mut enough) = (0, most.min(1));
    while !suffices(enough)? {
        if enough == most {
            return None;
        }
        (too_little, enough) = (enough, (4 * enough).min(most));
    }
    while enough - too_little > 1 {
        let middle = too_little.midpoint(enough);
        *(if suffices(middle)? { &mut enough } else { &mut too_little }) = middle;
    }
    Some(enough)
}
