//! Tries every mode, agent, mix of units and start, and counts step by step. It is written from the rules in
//! `docs/language.md`, and shares nothing with the solver or the replay.

use crate::model::instant::Schedule;
use crate::model::{AgentId, Closure, Cost, Goal, GoalId, Model, Objectives, PoolId, Score, Time};

/// One way to meet a goal.
#[derive(Clone)]
struct Way {
    start: Time,
    end: Time,
    agent: Option<AgentId>,
    units: Vec<(PoolId, u64)>,
    price: Cost,
}

/// The best that any schedule achieves, in the model's order of objectives. Without `time` among them, the finish is 0.
pub(crate) fn exhaustive_optimum(model: &Model) -> Option<Score> {
    let front = exhaustive_front(model);
    match model.objectives {
        Objectives::Cost => front.first().map(|best| Score { finish: 0, ..*best }),
        Objectives::CostThenTime => front.first().copied(),
        Objectives::TimeThenCost => front.last().copied(),
    }
}

/// Each score that no schedule beats in one objective without losing in the other, cheapest first.
pub(crate) fn exhaustive_front(model: &Model) -> Vec<Score> {
    // Far more than is needed for the goals to run one after another once all is released and open.
    let busy = |goal: &Goal| {
        let lags = goal.after.iter().map(|link| link.lag.least.abs().max(link.lag.most.unwrap_or(0).abs()));
        goal.modes.iter().map(|mode| mode.hold).max().unwrap_or(0) + lags.sum::<Time>()
    };
    let ends = model.pools.iter().map(|pool| &pool.closed).chain(model.agents.iter().map(|agent| &agent.closed));
    let quiet = ends
        .flat_map(|closed| closed.iter().map(|closure| closure.end))
        .chain(model.goals.iter().map(|goal| goal.earliest));
    let horizon = quiet.max().unwrap_or(0) + model.goals.iter().map(busy).sum::<Time>() + 2;
    let ways: Vec<_> = model.goals.iter().map(|goal| ways(model, goal, horizon)).collect();
    let mut front = Vec::new();
    extend(model, &ways, &mut Vec::new(), &mut front);
    front.sort_by_key(|score| score.cost);
    front
}

fn extend<'a>(model: &Model, ways: &'a [Vec<Way>], chosen: &mut Vec<&'a Way>, front: &mut Vec<Score>) {
    let covers = |one: &Score, other: &Score| one.cost <= other.cost && one.finish <= other.finish;
    // More goals never cost less or finish sooner.
    let Some(score) = score(model, chosen).filter(|score| !front.iter().any(|known| covers(known, score))) else {
        return;
    };
    let Some(next) = ways.get(chosen.len()) else {
        front.retain(|known| !covers(&score, known));
        return front.push(score);
    };
    for way in next {
        chosen.push(way);
        extend(model, ways, chosen, front);
        chosen.pop();
    }
}

fn ways(model: &Model, goal: &Goal, horizon: Time) -> Vec<Way> {
    let mut ways = Vec::new();
    for mode in &goal.modes {
        let (mut agents, mut mixes) = (vec![None], vec![Vec::new()]);
        if mode.hold > 0 {
            agents = mode.agents.as_ref().map_or(agents, |set| set.iter().copied().map(Some).collect());
            for need in &mode.needs {
                mixes = mixes
                    .iter()
                    .flat_map(|mix| {
                        splits(need.count, &need.pools).into_iter().map(move |split| [&mix[..], &split].concat())
                    })
                    .collect();
            }
        }
        for start in goal.earliest..=goal.deadline.unwrap_or(horizon) - mode.hold {
            for (&agent, units) in agents.iter().flat_map(|agent| mixes.iter().map(move |mix| (agent, mix))) {
                ways.push(Way { start, end: start + mode.hold, agent, units: units.clone(), price: mode.price });
            }
        }
    }
    ways.retain(|way| is_open(model, way));
    ways
}

fn splits(count: u64, pools: &[PoolId]) -> Vec<Vec<(PoolId, u64)>> {
    let Some((&pool, rest)) = pools.split_first() else { return Vec::from_iter((count == 0).then(Vec::new)) };
    let with = |taken: u64| {
        splits(count - taken, rest)
            .into_iter()
            .map(move |split| split.into_iter().chain((taken > 0).then_some((pool, taken))).collect())
    };
    // The last pool must give all that is left.
    let least = if rest.is_empty() { count } else { 0 };
    (least..=count).flat_map(with).collect()
}

fn is_open(model: &Model, way: &Way) -> bool {
    let closes = |closure: &Closure, step: Time| {
        let repetitions = if closure.every.is_none() {
            0..1
        } else if model.cycle.is_some() {
            -20..40
        } else {
            0..40
        };
        repetitions
            .into_iter()
            .any(|number| (closure.start..closure.end).contains(&(step - number * closure.every.unwrap_or(0))))
    };
    let closed = way
        .units
        .iter()
        .map(|&(pool, _)| &model.pools[pool].closed)
        .chain(way.agent.map(|agent| &model.agents[agent].closed));
    !closed.flat_map(|closures| closures.iter()).any(|closure| (way.start..way.end).any(|step| closes(closure, step)))
}

/// What the first goals achieve when they are met in these ways, or `None` if that breaks a rule.
fn score(model: &Model, chosen: &[&Way]) -> Option<Score> {
    for (goal, way) in model.goals.iter().zip(chosen) {
        for link in &goal.after {
            for lag in link.goals.iter().filter_map(|other| Some(way.start - chosen.get(other.index())?.end)) {
                if lag < link.lag.least || link.lag.most.is_some_and(|most| lag > most) {
                    return None;
                }
            }
        }
    }
    // A load can only rise in a step in which a goal starts.
    let peak = |amount: &dyn Fn(&Way) -> u64| {
        let load = |step: Time| {
            chosen.iter().filter(|way| way.start <= step && step < way.end).map(|way| amount(way)).sum::<u64>()
        };
        chosen.iter().map(|way| load(way.start)).max().unwrap_or(0)
    };
    let mut cost: Cost = chosen.iter().map(|way| way.price).sum();
    for (id, pool) in model.pools.iter_enumerated() {
        let used = peak(&|way| way.units.iter().filter(|&&(pool, _)| pool == id).map(|&(_, count)| count).sum());
        if pool.size.is_some_and(|size| used > size) {
            return None;
        }
        cost += pool.price * used.saturating_sub(pool.owned);
    }
    for (id, agent) in model.agents.iter_enumerated() {
        match peak(&|way| u64::from(way.agent == Some(id))) {
            0 => {}
            2.. if agent.serial => return None,
            _ => cost += agent.price,
        }
    }
    let finish = chosen.iter().map(|way| way.end).max().unwrap_or(0);
    model.budget.is_none_or(|budget| cost <= budget.amount).then_some(Score { cost, finish })
}

/// A goal that could start a step sooner, all else unchanged, at no more cost.
pub(crate) fn dawdler(model: &Model, schedule: &Schedule) -> Option<GoalId> {
    let way = |(goal, placement): (&Goal, &crate::model::instant::Placement)| {
        let (mode, start) = (&goal.modes[placement.mode], placement.start);
        Way {
            start,
            end: start + mode.hold,
            agent: placement.agent,
            units: placement.uses().collect(),
            price: mode.price,
        }
    };
    let ways: Vec<_> = model.goals.iter().zip(&schedule.placements).map(way).collect();
    let cost = score(model, &Vec::from_iter(&ways))?.cost;
    model.goals.keys().find(|&goal| {
        let way = &ways[goal.index()];
        let sooner = Way { start: way.start - 1, end: way.end - 1, ..way.clone() };
        let mut changed = Vec::from_iter(&ways);
        changed[goal.index()] = &sooner;
        sooner.start >= model.goals[goal].earliest
            && is_open(model, &sooner)
            && score(model, &changed).is_some_and(|score| score.cost <= cost)
    })
}
