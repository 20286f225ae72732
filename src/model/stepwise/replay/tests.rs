use typed_index_collections::ti_vec;

use super::replay;
use crate::base::index::IdSet;
use crate::model::stepwise::Move::{Release, ReleaseAll, Request};
use crate::model::stepwise::{Action, Agent, Goal, Model, Move, Placement, Pool, Schedule, Unit};
use crate::model::{AgentId, GoalId, Need, PoolId, Strategy, Time};

const SAW: Unit = Unit { pool: PoolId(0), index: 0 };
const SPARE_SAW: Unit = Unit { pool: PoolId(0), index: 1 };
const VICE: Unit = Unit { pool: PoolId(1), index: 0 };

fn action(step: Time, agent: u32, kind: Move) -> Action {
    Action { step, agent: AgentId(agent), kind }
}

/// `ann` cuts with a saw and the vice over 2..=3, then `bob` trims with the same saw at 5.
fn workshop() -> (Model, Schedule) {
    let pool = |name: &str, size, price| Pool { name: name.into(), size: Some(size), price, ..Pool::default() };
    let agent = |name: &str, price| Agent { name: name.into(), price, ..Agent::default() };
    let goal = |name: &str, pools: &[u32], hold| Goal {
        name: name.into(),
        agents: [AgentId(0), AgentId(1)].into(),
        needs: pools.iter().map(|&pool| Need { count: 1, pools: [PoolId(pool)].into() }).collect(),
        hold,
        deadline: 6,
        ..Goal::default()
    };
    let model = Model {
        pools: ti_vec![pool("saw", 2, 1), pool("vice", 1, 10)],
        agents: ti_vec![agent("ann", 100), agent("bob", 200), agent("cy", 400)],
        goals: ti_vec![goal("cut", &[0, 1], 1), goal("trim", &[0], 0)],
        ..Model::default()
    };
    let schedule = Schedule {
        placements: ti_vec![
            Placement { agent: AgentId(0), start: 2, units: vec![SAW, VICE] },
            Placement { agent: AgentId(1), start: 5, units: vec![SAW] },
        ],
        actions: vec![
            action(0, 0, Request(SAW)),
            action(1, 0, Request(VICE)),
            action(3, 0, Release(SAW)),
            action(4, 1, Request(SAW)),
        ],
    };
    (model, schedule)
}

/// Replays the workshop after `edit`, and expects a cost or a complaint.
#[track_caller]
fn check(expected: &str, edit: impl FnOnce(&mut Model, &mut Schedule)) {
    let (mut model, mut schedule) = workshop();
    edit(&mut model, &mut schedule);
    let outcome = match replay(&model, &schedule) {
        Ok(purchase) => purchase.cost.to_string(),
        Err(violation) => violation.describe(&model),
    };
    assert_eq!(outcome, expected);
}

#[track_caller]
fn check_extra(expected: &str, extra: &[(Time, u32, Move)]) {
    let extra = extra.iter().map(|&(step, agent, kind)| action(step, agent, kind));
    check(expected, |_, schedule| schedule.actions.extend(extra));
}

#[test]
fn what_is_ever_held_is_bought_once() {
    let (model, schedule) = workshop();
    let purchase = replay(&model, &schedule).unwrap();
    assert_eq!(purchase.units.raw, [1, 1]);
    assert_eq!(purchase.agents.raw, [true, true, false]);
    assert_eq!(purchase.cost, 311);
    check("311", |_, schedule| schedule.actions.reverse());
    check_extra("712", &[(5, 2, Request(SPARE_SAW))]);
}

#[test]
fn an_action_at_the_horizon_buys_nothing() {
    check_extra("311", &[(6, 2, Request(SPARE_SAW))]);
    check_extra("in step 6, `cy` releases all, but holds nothing", &[(6, 2, ReleaseAll)]);
}

#[test]
fn a_collision_gives_the_unit_to_nobody() {
    check_extra("311", &[(0, 1, Request(SPARE_SAW)), (0, 2, Request(SPARE_SAW))]);
    check_extra("goal `trim` needs `bob` to hold `saw#1` at time 5, and it does not", &[(4, 2, Request(SAW))]);
}

#[test]
fn forbidden_actions_are_rejected() {
    let missing = Unit { pool: PoolId(1), index: 1 };
    let alien = Unit { pool: PoolId(9), index: 0 };
    for (extra, expected) in [
        ((0, 7, ReleaseAll), "in step 0, an unknown agent acts, but is not in the spec"),
        ((-1, 0, ReleaseAll), "in step -1, `ann` acts, but steps run from 0 to 6"),
        ((7, 0, ReleaseAll), "in step 7, `ann` acts, but steps run from 0 to 6"),
        ((1, 0, Release(SAW)), "in step 1, `ann` takes more than one action"),
        ((0, 1, Request(missing)), "in step 0, `bob` requests `vice#2`, which is not on offer"),
        ((0, 1, Request(alien)), "in step 0, `bob` requests a unit of an unknown pool, which is not on offer"),
        ((3, 1, Request(SAW)), "in step 3, `bob` requests `saw#1`, which `ann` holds"),
        ((2, 0, Request(SAW)), "in step 2, `ann` requests `saw#1`, which `ann` holds"),
        ((2, 1, Release(SAW)), "in step 2, `bob` releases `saw#1`, which it does not hold"),
    ] {
        check_extra(expected, &[extra]);
    }
}

#[test]
fn false_claims_are_rejected() {
    check("the number of goals is 1 in the schedule, but 2 in the spec", |_, schedule| {
        schedule.placements.pop();
    });
    check("goal `cut` is not open to `cy`", |_, schedule| schedule.placements[GoalId(0)].agent = AgentId(2));
    check("goal `cut` starts at 2, but may not start before 3", |model, _| model.goals[GoalId(0)].earliest = 3);
    check("goal `cut` ends at 3, after its deadline of 2", |model, _| model.goals[GoalId(0)].deadline = 2);
    check("goal `cut` lists `saw#1` twice", |_, schedule| schedule.placements[GoalId(0)].units.push(SAW));
    check("goal `trim` lists `vice#1`, which it does not need", |_, schedule| {
        schedule.placements[GoalId(1)].units.push(VICE);
    });
    check("goal `cut` needs 2 of `saw`, but has 1", |model, _| model.goals[GoalId(0)].needs[0].count = 2);
    check("goal `cut` needs `ann` to hold `vice#1` at time 1, and it does not", |_, schedule| {
        schedule.placements[GoalId(0)].start = 1;
    });
    check("goal `cut` needs `ann` to hold `saw#1` at time 4, and it does not", |model, _| {
        model.goals[GoalId(0)].hold = 2;
    });
    check("goal `trim` needs `ann` to hold `saw#1` at time 5, and it does not", |_, schedule| {
        schedule.placements[GoalId(1)].agent = AgentId(0);
    });
}

#[test]
fn windows_may_touch_unless_ordered_or_serial() {
    let touching = |expected, edit: fn(&mut Model)| {
        check(expected, |model, schedule| {
            schedule.placements[GoalId(1)] = Placement { agent: AgentId(0), start: 3, units: vec![SAW] };
            edit(model);
        });
    };
    touching("311", |_| ());
    touching("goal `trim` must start after `cut` ends", |model| model.goals[GoalId(1)].after = [GoalId(0)].into());
    touching("goal `trim` overlaps `cut`, but `ann` is serial", |model| model.agents[AgentId(0)].serial = true);
}

#[test]
fn a_cycle_ends_with_every_unit_free() {
    let releasing_at = |expected, step| {
        check(expected, |model, schedule| {
            model.cycle = Some(7);
            schedule.actions.extend([action(6, 0, ReleaseAll), action(step, 1, ReleaseAll)]);
        });
    };
    releasing_at("311", 6);
    releasing_at("`bob` still holds `saw#1` when the cycle ends at time 7", 7);
}

#[test]
fn a_uniform_strategy_repeats_itself() {
    let uniform = |expected: &str, extra: &[Action]| {
        check(expected, |model, schedule| {
            model.strategy = Strategy::Uniform;
            schedule.actions.extend(extra);
        });
    };
    let clash = |first, second| {
        format!("the strategy is not uniform: steps {first} and {second} take different actions in the same state")
    };
    // Idling in step 2 leaves the state in which `ann` then releases.
    uniform(&clash(2, 3), &[]);
    let busy = action(2, 2, Request(SPARE_SAW));
    uniform("712", &[busy]);
    // Step 5 idles in the same state, but the horizon is exempt.
    uniform("712", &[busy, action(6, 1, ReleaseAll)]);
    check(&clash(4, 6), |model, schedule| {
        model.strategy = Strategy::Uniform;
        model.goals[GoalId(0)].deadline = 7;
        schedule.actions.extend([busy, action(5, 1, Release(SAW))]);
    });
}

#[test]
fn long_horizons_huge_pools_and_many_goals_are_replayed() {
    check("311", |model, schedule| {
        model.pools[PoolId(0)].size = Some(u64::MAX);
        let first: IdSet<GoalId> = (1..50_000).map(GoalId).collect();
        model.goals[GoalId(1)].deadline = 1_000_000_000;
        for number in 2..100_000 {
            let mut goal = model.goals[GoalId(1)].clone();
            if number >= 50_000 {
                goal.after = first.clone();
            }
            model.goals.push(goal);
            schedule.placements.push(Placement { agent: AgentId(1), start: number * 9_000, units: vec![SAW] });
        }
    });
}
