//! An earlier result against a cold search, on specs that have changed at random.

use std::sync::Arc;

use crate::model::{Earlier, GoalId, Model, Objectives};
use crate::solver::search::{Solution, SolveOptions, Supervisor};
use crate::testing::{Shape, instant, random_model, seeds};

fn model(seed: u64) -> Model {
    match seed % 4 {
        0 => instant::tiny_model(seed),
        1 => instant::medium_model(seed),
        2 => random_model(seed, Shape { uniform: seed.is_multiple_of(3), periodic: seed.is_multiple_of(5) }).widened(),
        _ => Model {
            objectives: Objectives::TimeThenCost,
            ..random_model(seed, Shape { uniform: false, periodic: false }).widened()
        },
    }
}

fn changed(mut model: Model, seed: u64) -> Model {
    let mut rng = fastrand::Rng::with_seed(seed);
    let goal = GoalId::from(rng.usize(..model.goals.len()));
    let goal = &mut model.goals[goal];
    match (rng.u8(..4), goal.modes.first_mut(), model.pools.first_mut()) {
        (0, Some(mode), _) => mode.hold += 1,
        (1, _, Some(pool)) => pool.size = pool.size.map(|size| size.saturating_sub(1)),
        (2, _, Some(pool)) => pool.price += 5,
        _ => goal.earliest += 1,
    }
    model
}

fn values(model: &Model, solution: &Solution) -> Option<Vec<u64>> {
    assert!(solution.status.is_proved(), "{model}");
    let score = solution.best.as_ref()?.score();
    Some(model.objectives.in_order().iter().map(|&objective| score.value(objective)).collect())
}

#[test]
fn it_changes_no_optimum_and_keeps_what_is_still_optimal() {
    let options = SolveOptions { threads: Some(1), ..SolveOptions::default() };
    let (mut moved_warm, mut moved_cold) = (0, 0);
    for seed in seeds(600) {
        let before = Arc::new(model(seed));
        let Some(first) = Supervisor::new(&options).solve(&before, None).best else { continue };
        let earlier = Earlier::of(&before, &first);
        let again = Supervisor::new(&options).solve_from(&before, earlier.clone());
        assert_eq!(again.best.unwrap().schedule, first.schedule, "seed {seed}\n{before}");

        let after = Arc::new(changed(model(seed), seed));
        let cold = Supervisor::new(&options).solve(&after, None);
        let warm = Supervisor::new(&options).solve_from(&after, earlier.clone());
        assert_eq!(values(&after, &warm), values(&after, &cold), "seed {seed}\n{after}");
        let moved = |solution: Solution| solution.best.map_or(0, |best| earlier.moved(&after, &best.schedule).count());
        moved_warm += moved(warm);
        moved_cold += moved(cold);
    }
    assert!(moved_warm < moved_cold, "{moved_warm} against {moved_cold}");
}

#[test]
fn a_gap_is_kept_and_proves_nothing() {
    let mut unproved = 0;
    for seed in seeds(300) {
        let model = Arc::new(instant::medium_model(seed));
        let exact = Supervisor::new(&SolveOptions::default()).solve(&model, None);
        let loose = Supervisor::new(&SolveOptions { gap: Some(0.3), ..SolveOptions::default() }).solve(&model, None);
        if loose.status.is_proved() {
            assert_eq!(values(&model, &loose), values(&model, &exact), "seed {seed}\n{model}");
            continue;
        }
        unproved += 1;
        for &objective in model.objectives.in_order() {
            let (value, bound) = (loose.best.as_ref().unwrap().score().value(objective), loose.bound.value(objective));
            assert!(10 * bound >= 7 * value, "seed {seed}: {bound} and {value}\n{model}");
        }
    }
    assert!(unproved > 10, "only {unproved} stopped early");
}
