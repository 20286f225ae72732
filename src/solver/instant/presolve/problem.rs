//! What is left of an instant model for the search: tasks that take amounts of counted resources.

use smallvec::SmallVec;

use super::calendar::Calendar;
use crate::base::index::{IdSet, KeyedVec, typed_index};
use crate::model::{Cost, Lag, Objective, Time};
use crate::solver::purchase::{Offers, Purchase};

typed_index!(TaskId);

/// Times and amounts are in the coarsest units that can express them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    /// A [`Purchase`] has a count for each, in this order.
    pub resources: Vec<Resource>,
    pub tasks: KeyedVec<TaskId, Task>,
    /// Each is between two different tasks.
    pub precedences: Vec<Precedence>,
    pub objective: Objective,
    pub budget: Option<Cost>,
}

/// A pool, a class of serial agents, or one agent that is not serial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resource {
    pub offers: Offers,
    /// All that is on offer, or all that could be of use if that is less.
    pub most: usize,
    pub calendar: Calendar,
    pub load: Load,
}

/// How the tasks that use a resource at one time make up its load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Load {
    /// Their amounts add up.
    #[default]
    Limited,
    /// Their amounts add up, but there is enough for all at once, and the search need not care what it costs.
    Ample,
    /// One serves any number of them.
    Shared,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Task {
    /// There is at least one.
    pub modes: Vec<Mode>,
    pub window: Window,
}

/// A task starts at `earliest` or later, and ends by `deadline`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub earliest: Time,
    pub deadline: Time,
}

pub(crate) type Windows = KeyedVec<TaskId, Window>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    /// Its position among the goal's modes.
    pub source: usize,
    pub hold: Time,
    pub price: Cost,
    /// No resource appears in two. A mode with a hold of 0 has none.
    pub demands: Vec<Demand>,
    /// What it takes of resources that are ample and always open, which the search can leave aside.
    pub granted: Takes,
}

/// `amount` in all, from any of the ascending `resources`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Demand {
    pub amount: usize,
    pub resources: IdSet<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Take {
    pub resource: usize,
    pub amount: usize,
}

pub(crate) type Takes = SmallVec<[Take; 4]>;

/// `after` starts `lag` after `before` ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    pub before: TaskId,
    pub after: TaskId,
    pub lag: Lag,
}

impl Problem {
    /// Whether one schedule can be better than another, or be ruled out, because of what it costs.
    pub fn counts_cost(&self) -> bool {
        self.objective == Objective::Cost || self.budget.is_some()
    }

    pub fn everything(&self) -> Purchase {
        self.resources.iter().map(|resource| resource.most).collect()
    }

    /// As much of each resource as the search may take without a thought for the cost.
    pub fn free(&self) -> Purchase {
        let free = |resource: &Resource| {
            if self.counts_cost() { resource.offers.free().min(resource.most) } else { resource.most }
        };
        self.resources.iter().map(free).collect()
    }

    /// The cost of the resources alone.
    pub fn cost(&self, purchase: &Purchase) -> Cost {
        self.resources.iter().zip(purchase).map(|(resource, &count)| resource.offers.cost(count)).sum()
    }

    /// What the modes cost if each task has its cheapest.
    pub fn least_price(&self) -> Cost {
        self.tasks.iter().map(Task::least_price).sum()
    }

    /// Whether every resource that limits its load has room for one task at most.
    pub fn is_unary(&self) -> bool {
        self.resources.iter().all(|resource| resource.most <= 1 || resource.load != Load::Limited)
    }

    /// Whether `cost` is within the budget, if there is one.
    pub fn affords(&self, cost: Cost) -> bool {
        self.budget.is_none_or(|budget| cost <= budget)
    }

    /// The end of the critical path.
    pub fn earliest_finish(&self) -> Time {
        self.tasks.iter().map(|task| task.window.earliest + task.shortest()).max().unwrap_or(0)
    }

    pub fn windows(&self) -> Windows {
        self.tasks.iter().map(|task| task.window).collect()
    }

    /// The tasks and all their choices, as a measure of the work that one pass over the problem takes.
    pub fn size(&self) -> usize {
        let demands = self.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.demands);
        self.tasks.len() + self.precedences.len() + demands.map(|demand| demand.resources.len()).sum::<usize>()
    }

    /// The problem with time running backwards, so that `start..end` becomes `-end..-start`.
    pub fn mirrored(&self) -> Self {
        let mut mirror = self.clone();
        for resource in &mut mirror.resources {
            resource.calendar = resource.calendar.mirrored();
        }
        for task in &mut mirror.tasks {
            task.window = task.window.mirrored();
        }
        for Precedence { before, after, lag: _ } in &mut mirror.precedences {
            std::mem::swap(before, after);
        }
        mirror
    }
}

impl Task {
    pub fn shortest(&self) -> Time {
        self.modes.iter().map(|mode| mode.hold).min().unwrap_or(0)
    }

    pub fn longest(&self) -> Time {
        self.modes.iter().map(|mode| mode.hold).max().unwrap_or(0)
    }

    pub fn least_price(&self) -> Cost {
        self.modes.iter().map(|mode| mode.price).min().unwrap_or(0)
    }
}

impl Window {
    pub fn mirrored(self) -> Self {
        Self { earliest: -self.deadline, deadline: -self.earliest }
    }
}
