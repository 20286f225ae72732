//! Splits a problem into parts that can be solved apart.
//!
//! Sound: tasks of different parts share no agent, no scarce stock and no `after`, so any plans for
//! the parts make one for the whole, and the costs add up.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::plan::{Change, Plan, Route};
use super::problem::{Kind, Problem, Staff, Task};
use crate::base::graph::join_all;
use crate::base::index::IdSet;

#[derive(Default)]
pub(crate) struct Part {
    pub problem: Problem,
    /// What each of its resources and tasks is in the whole.
    resources: Vec<usize>,
    tasks: Vec<usize>,
}

pub(crate) fn split(whole: &Problem) -> Vec<Part> {
    // Any field that could tie two tasks together must be looked at, so none is left to a `..`.
    let Problem { resources, tasks } = whole;
    let count = tasks.len();
    let mut groups = UnionFind::new(count + resources.len());
    for (index, task) in tasks.iter().enumerate() {
        // `Task::resources` covers the staff and the needs.
        let Task { after, staff: _, needs: _, goal: _, hold: _, earliest: _, latest: _ } = task;
        let scarce = task.resources().filter(|&resource| resources[resource].kind != Kind::Unlimited);
        join_all(&mut groups, scarce.map(|resource| count + resource).chain(after.iter().copied()).chain([index]));
    }
    let mut parts: Vec<Part> = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut position = vec![0; count];
    for (index, place) in position.iter_mut().enumerate() {
        let number = *numbers.entry(groups.find_mut(index)).or_insert(parts.len());
        parts.resize_with(parts.len().max(number + 1), Part::default);
        *place = parts[number].tasks.len();
        parts[number].tasks.push(index);
    }
    for part in &mut parts {
        part.fill(whole, &position);
    }
    parts
}

impl Part {
    fn fill(&mut self, whole: &Problem, position: &[usize]) {
        self.resources = self.tasks.iter().flat_map(|&task| whole.tasks[task].resources()).collect();
        self.resources.sort_unstable();
        self.resources.dedup();
        let mut sets = FxHashMap::default();
        let mut renumber = |set: &mut IdSet<usize>| {
            let local =
                || set.iter().map(|resource| self.resources.partition_point(|other| other < resource)).collect();
            *set = IdSet::clone(sets.entry(set.as_ptr()).or_insert_with(local));
        };
        for mut task in self.tasks.iter().map(|&task| whole.tasks[task].clone()) {
            for earlier in &mut task.after {
                *earlier = position[*earlier];
            }
            for need in &mut task.needs {
                renumber(&mut need.stocks);
            }
            if let Staff::AgentClasses(agent_classes) = &mut task.staff {
                renumber(agent_classes);
            }
            self.problem.tasks.push(task);
        }
        self.problem.resources = self.resources.iter().map(|&resource| whole.resources[resource].clone()).collect();
    }

    /// The routes of a plan for this part, as routes of the whole.
    pub fn embed<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = Route> + 'a {
        plan.routes.iter().cloned().map(|mut route| {
            route.agent_class = route.agent_class.map(|agent_class| self.resources[agent_class]);
            for visit in &mut route.visits {
                visit.task = self.tasks[visit.task];
                for stock in &mut visit.units {
                    *stock = self.resources[*stock];
                }
            }
            for (_, change) in &mut route.changes {
                if let Change::Take(stock) | Change::Drop(stock) = change {
                    *stock = self.resources[*stock];
                }
            }
            route
        })
    }
}
