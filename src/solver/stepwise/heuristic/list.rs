//! The list scheduler: the most urgent task first, each as early as the purchase allows. Its time
//! grows with the units that tasks need, and not with the horizon.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::spot::{Draft, Spot};
use crate::model::Time;
use crate::solver::purchase::Purchase;
use crate::solver::stepwise::presolve::{Kind, Problem};

/// The units or members of one resource.
#[derive(Default)]
struct FreeList {
    /// Those used so far, each with the first step in which it is free again.
    used: BTreeSet<(Time, usize)>,
    unused: usize,
}

impl FreeList {
    fn first_free(&self) -> Option<Time> {
        if self.unused > 0 { Some(0) } else { self.used.first().map(|entry| entry.0) }
    }

    /// Takes the one that has waited least by `step`. `None` means an unused one.
    fn take(&mut self, step: Time) -> Option<usize> {
        let fitting = self.used.range(..=(step, usize::MAX)).next_back();
        let Some(entry) = fitting.or(self.used.first().filter(|_| self.unused == 0)).copied() else {
            self.unused -= 1;
            return None;
        };
        self.used.remove(&entry);
        Some(entry.1)
    }
}

/// A draft, and whether it breaks no rule. A task that would be late is put at its latest start.
/// `purchase` must supply each task. With `rng`, the order is shaken.
pub(super) fn schedule(problem: &Problem, purchase: &Purchase, rng: Option<&mut Rng>) -> (Draft, bool) {
    let mut shelves: Vec<_> = purchase.iter().map(|&unused| FreeList { unused, ..FreeList::default() }).collect();
    let mut draft = Draft { spots: vec![Spot::default(); problem.tasks.len()], agent_classes: Vec::new() };
    let (mut valid, mut serial) = (true, 0);
    for index in order(problem, rng) {
        let task = &problem.tasks[index];
        let ready = task.after.iter().map(|&earlier| draft.spots[earlier].end + 1).fold(task.earliest, Time::max);
        let gathering = task.units() as Time;
        let soonest = |shelves: &[FreeList], resources: &[usize], step: Time| {
            let free = resources.iter().filter_map(|&resource| Some((shelves[resource].first_free()?, resource)));
            let price = |resource: usize| problem.resources[resource].offers.0[0].price;
            let best = free.min_by_key(|&(time, resource)| (time.max(step), price(resource)));
            best.expect("the purchase supplies each task")
        };
        let agent_class =
            (!task.agent_classes().is_empty()).then(|| soonest(&shelves, task.agent_classes(), ready - gathering));
        let mut start = agent_class.map_or(ready, |(time, _)| ready.max(time + gathering));
        let mut units = Vec::new();
        for need in task.needs.iter().flat_map(|need| std::iter::repeat_n(need, need.count)) {
            let (time, stock) = soonest(&shelves, &need.stocks, start - gathering);
            shelves[stock].take(time.max(start - gathering));
            units.push((problem.resources[stock].kind == Kind::Unlimited, -time, stock));
        }
        // The unit that comes free last is requested last.
        units.sort_unstable();
        start = (1..).zip(&units).map(|(lead, unit)| lead - unit.1).fold(start, Time::max);
        valid &= start <= task.latest;
        start = start.min(task.latest);
        let end = start + task.hold;
        for &(plentiful, _, stock) in &units {
            serial += 1;
            match plentiful {
                true => shelves[stock].unused += 1,
                false => _ = shelves[stock].used.insert((end + 1, serial)),
            }
        }
        let member = agent_class.map(|(_, agent_class)| {
            let member = shelves[agent_class].take(start - gathering).unwrap_or_else(|| {
                draft.agent_classes.push(agent_class);
                draft.agent_classes.len() - 1
            });
            shelves[agent_class].used.insert((end + 1, member));
            member
        });
        let units = units.into_iter().map(|unit| unit.2).collect();
        draft.spots[index] = Spot { start, end, member, units, drops_first: false };
    }
    (draft, valid)
}

/// By a time within each task's window, and after those that it follows.
fn order(problem: &Problem, mut rng: Option<&mut Rng>) -> Vec<usize> {
    let lateness = rng.as_mut().map_or(1.0, |rng| rng.f64());
    let mut keys: Vec<Time> = Vec::with_capacity(problem.tasks.len());
    for task in &problem.tasks {
        let shaken = rng.as_mut().map_or(0, |rng| rng.i64(0..=task.hold + 1));
        let key = task.earliest + ((task.latest - task.earliest) as f64 * lateness) as Time + shaken;
        keys.push(task.after.iter().map(|&earlier| keys[earlier]).fold(key, Time::max));
    }
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&task| keys[task]);
    order
}
