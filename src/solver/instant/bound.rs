//! Bounds by energetic reasoning (Erschler and Lopez, 1990). A task's energy is its amount times its hold.
//! Whatever energy must fall into a stretch of time needs a capacity of that energy over the stretch's length.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::base::graph::Groups;
use crate::base::index::IdSet;
use crate::model::{Cost, Time};
use crate::solver::instant::presolve::{Demand, Load, Mode, Problem, Task, TaskId, Window, Windows};
use crate::solver::purchase::{Cut, Purchase, least_extra};

/// About how many loads, summed over the groups and the starts of stretches, one bound looks at.
const EFFORT: usize = 30_000;
/// Repetitions of a closure beyond these count as open, which only weakens a bound.
const MOST_CLOSURES: usize = 2_000;

pub(crate) struct EnergeticBound {
    groups: Vec<Group>,
    pub ticks: u64,
}

/// Resources, and the tasks that take from them in every mode.
struct Group {
    resources: IdSet<usize>,
    users: Vec<User>,
}

/// The least of each over the task's modes.
#[derive(Clone, Copy)]
struct User {
    task: TaskId,
    amount: usize,
    hold: Time,
}

/// What every plan within some windows buys.
#[derive(Clone, Debug, Default)]
pub(crate) struct Requirements {
    /// Of each resource. It includes what is free.
    pub least: Purchase,
    /// Of sets of resources together.
    pub cuts: Vec<Cut>,
}

impl EnergeticBound {
    pub fn new(problem: &Problem) -> Self {
        let mut singles: Vec<_> = (0..problem.resources.len())
            .map(|resource| Group { resources: [resource].into(), users: Vec::new() })
            .collect();
        for (id, task) in problem.tasks.iter_enumerated() {
            for demand in task.modes[0].demands.iter().filter(|demand| demand.resources.len() == 1) {
                singles[demand.resources[0]].users.extend(user(id, task, &demand.resources));
            }
        }
        let group = |resources: IdSet<usize>| {
            let users = problem.tasks.iter_enumerated().filter_map(|(id, task)| user(id, task, &resources)).collect();
            Group { resources, users }
        };
        let mut groups = singles;
        groups.extend(choices(problem).into_iter().take(2 + EFFORT / problem.size().max(1)).map(group));
        groups.retain(|group| !group.users.is_empty());
        Self { groups, ticks: 0 }
    }

    /// `None` if more is required than is on offer.
    pub fn requirements(&mut self, problem: &Problem, windows: &Windows) -> Option<Requirements> {
        let mut required = Requirements { least: problem.free(), cuts: Vec::new() };
        let users: usize = self.groups.iter().map(|group| group.users.len()).sum();
        let starts = (EFFORT / users.max(1)).clamp(3, 24);
        self.ticks += 25 * (users * starts) as u64;
        for group in &self.groups {
            let resources = || group.resources.iter().map(|&resource| &problem.resources[resource]);
            let least = match resources().all(|resource| resource.load == Load::Limited) {
                true => group.least_capacity(problem, windows, starts),
                false => 1,
            };
            if least > resources().map(|resource| resource.most).sum() {
                return None;
            }
            match group.resources[..] {
                [only] => required.least[only] = required.least[only].max(least),
                _ => required.cuts.push(Cut::Total { resources: group.resources.clone(), least }),
            }
        }
        required.cuts.retain(|cut| !cut.admits(&required.least));
        Some(required)
    }

    /// The first of the times from `least` to `most` by which these bounds let a plan finish. `most` must be one.
    /// Sound: a plan that finishes by one time finishes by every later one too.
    pub fn earliest_finish(&mut self, problem: &Problem, mut least: Time, mut most: Time) -> Time {
        while least < most {
            let finish = least.midpoint(most);
            let required = problem.windows_until(finish).and_then(|windows| self.requirements(problem, &windows));
            match required.is_some_and(|required| problem.budget.is_none_or(|budget| required.cost(problem) <= budget))
            {
                true => most = finish,
                false => least = finish + 1,
            }
        }
        least
    }
}

impl Requirements {
    /// A cost that no plan beats.
    pub fn cost(&self, problem: &Problem) -> Cost {
        let offers: Vec<_> = problem.resources.iter().map(|resource| &resource.offers).collect();
        problem.cost(&self.least) + problem.least_price() + least_extra(&offers, &self.least, &self.cuts)
    }
}

/// The sets of resources among which some task chooses, and the unions of those that overlap. The largest come first.
fn choices(problem: &Problem) -> Vec<IdSet<usize>> {
    let mut sets = BTreeSet::<IdSet<usize>>::new();
    for task in &problem.tasks {
        let demands = task.modes.iter().flat_map(|mode| &mode.demands);
        sets.extend(demands.filter(|demand| demand.resources.len() > 1).map(|demand| demand.resources.clone()));
        // Modes often list alternatives for one thing in the same place.
        for place in (0..task.modes[0].demands.len()).filter(|_| task.modes.len() > 1) {
            let alternatives = task.modes.iter().filter_map(|mode| mode.demands.get(place));
            let union: IdSet<usize> = alternatives.flat_map(|demand| demand.resources.iter().copied()).collect();
            sets.extend((union.len() > 1).then_some(union));
        }
    }
    let mut overlapping = Groups::new(problem.resources.len());
    for set in &sets {
        overlapping.join_all(set.iter().copied());
    }
    let mut unions = vec![Vec::new(); problem.resources.len()];
    for resource in 0..problem.resources.len() {
        unions[overlapping.leader(resource)].push(resource);
    }
    sets.extend(unions.into_iter().filter(|union| union.len() > 1).map(IdSet::from_iter));
    let mut sets = Vec::from_iter(sets);
    sets.sort_by_key(|set| Reverse(set.len()));
    sets
}

/// `None` unless the task takes from `resources` in every mode.
fn user(id: TaskId, task: &Task, resources: &[usize]) -> Option<User> {
    let is_within =
        |demand: &&Demand| demand.resources.iter().all(|resource| resources.binary_search(resource).is_ok());
    let amount = |mode: &Mode| mode.demands.iter().filter(is_within).map(|demand| demand.amount).sum();
    let amount = task.modes.iter().map(amount).min().filter(|&amount: &usize| amount > 0)?;
    Some(User { task: id, amount, hold: task.shortest() })
}

impl Group {
    /// Tries stretches from about so many `starts`, each with every end that matters.
    fn least_capacity(&self, problem: &Problem, windows: &Windows, starts: usize) -> usize {
        let mut least = self.users.iter().map(|user| user.amount).max().unwrap_or(0);
        let mut times: Vec<_> = self.users.iter().map(|user| windows[user.task].earliest).collect();
        times.sort_unstable();
        times.dedup();
        let last = self.users.iter().map(|user| windows[user.task].deadline).max().unwrap_or(0);
        let closed = match self.resources[..] {
            [only] => problem.resources[only].calendar.stretches(times[0]..last, MOST_CLOSURES),
            _ => Vec::new(),
        };
        let mut bends = Vec::new();
        for &from in times.iter().step_by(times.len().div_ceil(starts)) {
            // As the end of the stretch moves on, a task's energy within it grows from when the task must have started.
            // It grows until the task is over, less what the task could have done before the stretch.
            bends.clear();
            for &User { task, amount, hold } in &self.users {
                let Window { earliest, deadline } = windows[task];
                let (start, length) = (from.max(deadline - hold), hold.min(earliest + hold - from));
                if length > 0 {
                    bends.extend([
                        Bend { time: start, load: amount as i64, closed: 0 },
                        Bend { time: start + length, load: -(amount as i64), closed: 0 },
                    ]);
                }
            }
            for stretch in closed.iter().filter(|stretch| stretch.end > from) {
                bends.extend([
                    Bend { time: stretch.start.max(from), load: 0, closed: 1 },
                    Bend { time: stretch.end, load: 0, closed: -1 },
                ]);
            }
            bends.sort_unstable_by_key(|bend| bend.time);
            least = least.max(highest_mean(from, &bends, least));
        }
        least
    }
}

/// A time at which the load changes, or the resource closes or opens.
struct Bend {
    time: Time,
    load: i64,
    closed: i64,
}

/// The highest mean load over the open steps from `from` to any bend, rounded up, if that is above `least`.
fn highest_mean(from: Time, bends: &[Bend], mut least: usize) -> usize {
    let (mut time, mut load, mut closed, mut energy, mut open) = (from, 0, 0, 0_u128, 0_u128);
    for bend in bends {
        let steps = (bend.time - time) as u128;
        (energy, open) = (energy + steps * load as u128, open + if closed == 0 { steps } else { 0 });
        if energy > open * least as u128 {
            least =
                energy.checked_div(open).map_or(usize::MAX, |_| energy.div_ceil(open).try_into().unwrap_or(usize::MAX));
        }
        (time, load, closed) = (bend.time, load + bend.load, closed + bend.closed);
    }
    least
}
