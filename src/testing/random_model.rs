//! Seeded models that mix every feature, and are small enough for the brute-force search.

use fastrand::Rng;

use crate::base::index::KeyedVec;
use crate::model::stepwise::{Agent, Goal, Model, Pool};
use crate::model::{GoalId, Need, PoolId, Strategy, Time};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub uniform: bool,
    pub periodic: bool,
}

pub(crate) fn random_model(seed: u64, shape: Shape) -> Model {
    let mut rng = Rng::with_seed(seed);
    let most_units = if shape.uniform { 4 } else { 5 };
    // Left alone, most draws fail for a dull reason, so only a few of those are kept.
    let keep_hopeless = rng.u8(..10) == 0;
    loop {
        let model = draw(&mut rng, shape);
        let sizes = model.pool_sizes();
        let small = sizes.iter().sum::<u64>() <= most_units && model.goals.len() <= 5;
        let hopeful = model.goals.iter().all(|goal| is_hopeful(goal, &sizes));
        if small && (hopeful || keep_hopeless) {
            return model;
        }
    }
}

fn is_hopeful(goal: &Goal, sizes: &KeyedVec<PoolId, u64>) -> bool {
    let stocked = |need: &Need| need.pools.iter().map(|&pool| sizes[pool]).sum::<u64>() >= need.count;
    goal.needs.iter().all(stocked) && goal.earliest.max(goal.units() as Time) + goal.hold <= goal.deadline
}

fn draw(rng: &mut Rng, shape: Shape) -> Model {
    let pools = with_twins(rng, 3, |rng, _| Pool {
        size: [None, None, Some(0), Some(1), Some(1), Some(1), Some(2), Some(2), Some(2), Some(3)][rng.usize(..10)],
        price: rng.u64(0..=4),
        owned: [0, 0, 0, 0, 1, 2][rng.usize(..6)],
        ..Pool::default()
    });
    let agents = with_twins(rng, 3, |rng, _| Agent {
        price: if rng.bool() { rng.u64(1..=6) } else { 0 },
        serial: rng.u8(..3) == 0,
        ..Agent::default()
    });
    let mut model = Model { pools: pools.into(), agents: agents.into(), ..Model::default() };
    let horizon = rng.i64(3..=if shape.uniform { 5 } else { 7 });
    model.goals = with_twins(rng, 4, |rng, earlier| draw_goal(rng, &model, earlier, horizon)).into();
    if shape.periodic {
        repeat_goals(rng, &mut model);
    }
    if rng.bool() {
        reverse_goals(&mut model.goals.raw);
    }
    if shape.uniform {
        model.strategy = Strategy::Uniform;
    }
    for (index, pool) in model.pools.iter_mut().enumerate() {
        pool.name = format!("p{index}");
    }
    for (index, agent) in model.agents.iter_mut().enumerate() {
        agent.name = format!("a{index}");
    }
    for (index, goal) in model.goals.iter_mut().enumerate() {
        goal.name = format!("g{index}");
    }
    model
}

/// Up to `most` items, some of them copies, so that symmetry rules have something to break.
fn with_twins<T: Clone>(rng: &mut Rng, most: usize, mut draw: impl FnMut(&mut Rng, usize) -> T) -> Vec<T> {
    let mut items: Vec<T> = Vec::new();
    for earlier in 0..rng.usize(1..=most).max(rng.usize(1..=most)) {
        let item =
            if earlier > 0 && rng.u8(..3) == 0 { items[rng.usize(..earlier)].clone() } else { draw(rng, earlier) };
        items.push(item);
    }
    items
}

fn draw_goal(rng: &mut Rng, model: &Model, earlier: usize, horizon: Time) -> Goal {
    let mut agents: Vec<_> = model.agents.keys().collect();
    if rng.u8(..3) != 0 {
        rng.shuffle(&mut agents);
        agents.truncate(rng.usize(1..=2));
    }
    let mut pools: Vec<_> = model.pools.keys().collect();
    rng.shuffle(&mut pools);
    let mut needs = Vec::new();
    while !pools.is_empty() && (needs.is_empty() || rng.bool()) {
        let width = if rng.u8(..3) == 0 { rng.usize(1..=pools.len()) } else { 1 };
        needs.push(Need {
            count: [1, 1, 1, 1, 1, 2, 2, 3][rng.usize(..8)],
            pools: pools.drain(pools.len() - width..).collect(),
        });
    }
    Goal {
        agents: agents.into_iter().collect(),
        needs,
        hold: [0, 0, 0, 1, 1, 2][rng.usize(..6)],
        earliest: if rng.u8(..4) == 0 { rng.i64(1..=horizon) } else { 0 },
        deadline: rng.i64(0..=horizon).max(rng.i64(1..=horizon)),
        after: (0..earlier).filter(|_| rng.u8(..7) == 0).map(GoalId::from).collect(),
        ..Goal::default()
    }
}

/// Makes the model periodic. Some goals that fit in half of the cycle occur twice.
fn repeat_goals(rng: &mut Rng, model: &mut Model) {
    let cycle = model.horizon() + rng.i64(1..=2);
    model.cycle = Some(cycle);
    let half = cycle / 2;
    for index in model.goals.keys() {
        let goal = &model.goals[index];
        let followed = model.goals.iter().any(|other| other.after.contains(&index));
        if cycle % 2 == 0 && goal.deadline < half && goal.after.is_empty() && !followed && rng.u8(..4) != 0 {
            model.goals.push(Goal { earliest: goal.earliest + half, deadline: goal.deadline + half, ..goal.clone() });
        }
    }
}

/// A goal may be declared before those that it follows.
fn reverse_goals(goals: &mut [Goal]) {
    let last = goals.len() - 1;
    goals.reverse();
    for goal in goals {
        goal.after = goal.after.iter().rev().map(|other| GoalId::from(last - other.index())).collect();
    }
}
