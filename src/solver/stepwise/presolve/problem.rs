//! A timed problem in which units and agents are counted instead of named.

use rustc_hash::FxHashMap;

use crate::base::index::IdSet;
use crate::model::{AgentId, Cost, GoalId, Time};
use crate::solver::purchase::{Offers, Purchase};

#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    /// What can be bought. A purchase is a count for each.
    pub resources: Vec<ResourceClass>,
    /// Each comes later than those that it follows.
    pub tasks: Vec<Task>,
}

/// Units or agents that differ in price at most.
#[derive(Clone, Debug)]
pub(crate) struct ResourceClass {
    pub kind: Kind,
    /// They hold no more than the tasks could use.
    pub offers: Offers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Stock,
    /// Free units, enough for every task to have its own. They take steps to gather, and no more.
    Unlimited,
    AgentClass {
        serial: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// The model's goal.
    pub goal: GoalId,
    pub staff: Staff,
    pub needs: Vec<Demand>,
    pub hold: Time,
    /// The earliest and the latest start.
    pub earliest: Time,
    pub latest: Time,
    pub after: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Staff {
    /// An agent of the model that has no other goal.
    Own { agent: AgentId, price: Cost },
    /// Any member of these resources.
    AgentClasses(IdSet<usize>),
}

/// `count` units in all from the resources `stocks`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Demand {
    pub count: usize,
    pub stocks: IdSet<usize>,
}

impl Problem {
    /// Every unit is released in a step before this one.
    pub fn horizon(&self) -> Time {
        self.tasks.iter().map(|task| task.latest + task.hold + 1).max().unwrap_or(0)
    }

    /// The cost of `purchase` and of the agents that every plan uses.
    pub fn cost(&self, purchase: &Purchase) -> Cost {
        let own = self.tasks.iter().map(|task| match task.staff {
            Staff::Own { price, .. } => price,
            Staff::AgentClasses(_) => 0,
        });
        self.resources.iter().zip(purchase).map(|(resource, &count)| resource.offers.cost(count)).chain(own).sum()
    }

    pub fn everything(&self) -> Purchase {
        self.resources.iter().map(|resource| resource.offers.most()).collect()
    }

    /// `purchase` with all that costs nothing.
    pub fn with_free(&self, mut purchase: Purchase) -> Purchase {
        for (count, resource) in purchase.iter_mut().zip(&self.resources) {
            *count = resource.offers.free().max(*count);
        }
        purchase
    }

    /// Whether `purchase` has the units and an agent for each task on its own.
    pub fn supplies(&self, purchase: &Purchase) -> bool {
        let has = |resources: &[usize], count: usize| {
            resources.iter().try_fold(count - 1, |left, &resource| left.checked_sub(purchase[resource])).is_none()
        };
        let stocked = |task: &Task| task.needs.iter().all(|need| has(&need.stocks, need.count));
        self.tasks.iter().all(|task| stocked(task) && (task.agent_classes().is_empty() || has(task.agent_classes(), 1)))
    }

    /// Narrows the windows, since each starts after those that it follows end. Returns whether
    /// every task still has a start.
    pub fn tighten(&mut self) -> bool {
        let tasks = &mut self.tasks;
        debug_assert!(
            tasks.iter().enumerate().all(|(index, task)| task.after.iter().all(|&earlier| earlier < index)),
            "each task comes after those that it follows"
        );
        for index in 0..tasks.len() {
            let ready = tasks[index].after.iter().map(|&earlier| tasks[earlier].earliest + tasks[earlier].hold + 1);
            tasks[index].earliest = ready.fold(tasks[index].earliest, Time::max);
        }
        for index in (0..tasks.len()).rev() {
            let (before, rest) = tasks.split_at_mut(index);
            for &earlier in &rest[0].after {
                let earlier = &mut before[earlier];
                earlier.latest = earlier.latest.min(rest[0].latest - earlier.hold - 1);
            }
        }
        tasks.iter().all(|task| task.earliest <= task.latest)
    }

    /// Whether each class of agents has the steps to request what its own tasks need. Sound: an agent requests
    /// one unit a step. By a task's latest start, the class has requested at least as many of each stock as
    /// any one task until then needs of that stock alone.
    pub fn has_time_to_request(&self) -> bool {
        let mut own: Vec<_> = self.tasks.iter().filter(|task| task.agent_classes().len() == 1).collect();
        own.sort_by_key(|task| (task.agent_classes()[0], task.latest));
        for tasks in own.chunk_by(|one, other| one.agent_classes() == other.agent_classes()) {
            let agents = self.resources[tasks[0].agent_classes()[0]].offers.most() as Time;
            let (mut largest, mut requests) = (FxHashMap::<usize, usize>::default(), 0);
            for task in tasks {
                for need in task.needs.iter().filter(|need| need.stocks.len() == 1) {
                    let largest = largest.entry(need.stocks[0]).or_default();
                    requests += need.count.saturating_sub(*largest);
                    *largest = need.count.max(*largest);
                }
                if requests as Time > agents * task.latest {
                    return false;
                }
            }
        }
        true
    }

    /// For each resource, the tasks that may use it, by earliest start.
    pub fn users(&self) -> Vec<Vec<usize>> {
        let mut order: Vec<_> = (0..self.tasks.len()).collect();
        order.sort_by_key(|&task| self.tasks[task].earliest);
        let mut users = vec![Vec::new(); self.resources.len()];
        for task in order {
            for resource in self.tasks[task].resources() {
                users[resource].push(task);
            }
        }
        users
    }

    /// For each task, those that follow it.
    pub fn followers(&self) -> Vec<Vec<usize>> {
        let mut followers = vec![Vec::new(); self.tasks.len()];
        for (index, task) in self.tasks.iter().enumerate() {
            for &earlier in &task.after {
                followers[earlier].push(index);
            }
        }
        followers
    }
}

impl ResourceClass {
    pub fn is_agent_class(&self) -> bool {
        matches!(self.kind, Kind::AgentClass { .. })
    }
}

impl Task {
    pub fn units(&self) -> usize {
        self.needs.iter().map(|need| need.count).sum()
    }

    /// Empty if the task has an agent of its own.
    pub fn agent_classes(&self) -> &[usize] {
        match &self.staff {
            Staff::Own { .. } => &[],
            Staff::AgentClasses(agent_classes) => agent_classes,
        }
    }

    pub fn stocks(&self) -> impl Iterator<Item = usize> {
        self.needs.iter().flat_map(|need| need.stocks.iter().copied())
    }

    pub fn resources(&self) -> impl Iterator<Item = usize> {
        self.stocks().chain(self.agent_classes().iter().copied())
    }
}
