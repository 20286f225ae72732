//! The heuristics give an agent one task at a time. So that they still profit from agents that are
//! not serial, tasks that one holding can meet are first merged into one.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::presolve::{Kind, Plan, Problem, Staff, Task, Visit};

pub(super) struct Bundles {
    /// Each of its plans is one for the original problem too.
    pub problem: Problem,
    /// The original tasks in each of its tasks. They start together.
    members: Vec<Vec<usize>>,
}

impl Bundles {
    pub fn new(original: &Problem) -> Self {
        Self::merged(original, true).or_else(|| Self::merged(original, false)).expect("presolve left every window open")
    }

    /// `None` if merging leaves some task no time.
    fn merged(original: &Problem, merge: bool) -> Option<Self> {
        let mut problem = Problem { items: original.items.clone(), tasks: Vec::new() };
        let mut members: Vec<Vec<usize>> = Vec::new();
        let mut bundle_of = Vec::with_capacity(original.tasks.len());
        let mut open: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, task) in original.tasks.iter().enumerate() {
            let mut after: Vec<_> = task.after.iter().map(|&earlier| bundle_of[earlier]).collect();
            after.sort_unstable();
            after.dedup();
            let sharing = task.crews().iter().filter(|&&crew| problem.items[crew].kind == Kind::Crew { serial: false });
            let sharing: Vec<_> = sharing.copied().collect();
            let mut host = None;
            if merge && !sharing.is_empty() {
                let hosts = match open.entry((sharing.clone(), &task.needs, after.clone())) {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(Vec::new()),
                };
                let fits = |host: &Task| host.earliest.max(task.earliest) <= host.latest.min(task.latest);
                host = hosts.iter().rev().take(64).copied().find(|&host| fits(&problem.tasks[host]));
                hosts.extend(host.is_none().then_some(problem.tasks.len()));
            }
            bundle_of.push(host.unwrap_or(problem.tasks.len()));
            let Some(host) = host else {
                problem.tasks.push(Task { after, ..task.clone() });
                members.push(vec![index]);
                continue;
            };
            members[host].push(index);
            let host = &mut problem.tasks[host];
            host.staff = Staff::Crews(sharing.into());
            host.hold = host.hold.max(task.hold);
            (host.earliest, host.latest) = (host.earliest.max(task.earliest), host.latest.min(task.latest));
        }
        problem.tighten().then_some(Self { problem, members })
    }

    pub fn unpack(&self, mut plan: Plan) -> Plan {
        for route in &mut plan.routes {
            let each = |visit: Visit| self.members[visit.task].iter().map(move |&task| Visit { task, ..visit.clone() });
            route.visits = std::mem::take(&mut route.visits).into_iter().flat_map(each).collect();
        }
        plan
    }
}
