//! A schedule for a counted problem.

use super::problem::Problem;
use crate::model::Time;
use crate::solver::purchase::Purchase;

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub routes: Vec<Route>,
}

/// All that one agent does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// `None` for the agent that a task has to itself.
    pub agent_class: Option<usize>,
    /// Never empty, and in order of start.
    pub visits: Vec<Visit>,
    /// In order of step, and at the end nothing is held.
    pub changes: Vec<(Time, Change)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Visit {
    pub task: usize,
    pub start: Time,
    /// The stock of each unit.
    pub units: Vec<usize>,
}

/// An action that names a stock instead of a unit. The unit taken last is released first, so
/// that the lowest few stay the same for as long as that many are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Take(usize),
    Drop(usize),
    DropAll,
}

/// One unit, tied up from the step that requests it to the step that releases it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tenure {
    pub stock: usize,
    pub taken: Time,
    pub dropped: Time,
}

impl Plan {
    /// The least purchase that the plan can be carried out with.
    pub fn purchase(&self, problem: &Problem) -> Purchase {
        let mut purchase = Purchase::nothing(problem.resources.len());
        let mut events = Vec::new();
        for route in &self.routes {
            route.agent_class.into_iter().for_each(|agent_class| purchase[agent_class] += 1);
            for Tenure { stock, taken, dropped } in route.trace().0 {
                events.extend([(taken, true, stock), (dropped + 1, false, stock)]);
            }
        }
        events.sort_unstable();
        let mut tied = vec![0; problem.resources.len()];
        for (_, taken, stock) in events {
            tied[stock] = if taken { tied[stock] + 1 } else { tied[stock] - 1 };
            purchase[stock] = purchase[stock].max(tied[stock]);
        }
        purchase
    }
}

impl Route {
    /// The units that the agent takes, in order, and for each visit which of them serve it.
    pub fn trace(&self) -> (Vec<Tenure>, Vec<Vec<usize>>) {
        let mut tenures: Vec<Tenure> = Vec::new();
        let mut served = Vec::with_capacity(self.visits.len());
        let mut held: Vec<usize> = Vec::new();
        let mut visits = self.visits.iter().peekable();
        for &(step, change) in &self.changes {
            while let Some(visit) = visits.next_if(|visit| visit.start <= step) {
                let mut stocks = visit.units.clone();
                stocks.sort_unstable();
                let lowest = |same: &[usize]| {
                    let (stock, tenures) = (same[0], &tenures);
                    held.iter().copied().filter(move |&unit| tenures[unit].stock == stock).take(same.len())
                };
                served.push(stocks.chunk_by(usize::eq).flat_map(lowest).collect());
            }
            match change {
                Change::Take(stock) => {
                    held.push(tenures.len());
                    tenures.push(Tenure { stock, taken: step, dropped: step });
                }
                Change::Drop(stock) => {
                    if let Some(last) = held.iter().rposition(|&unit| tenures[unit].stock == stock) {
                        tenures[held.remove(last)].dropped = step;
                    }
                }
                Change::DropAll => held.drain(..).for_each(|unit| tenures[unit].dropped = step),
            }
        }
        (tenures, served)
    }

    /// Leaves out the units that serve no visit, which a solver may take when they cost nothing.
    pub fn tidy(&mut self) {
        let (tenures, served) = self.trace();
        let mut useful = vec![false; tenures.len()];
        served.into_iter().flatten().for_each(|unit| useful[unit] = true);
        let kept = tenures.iter().zip(useful).filter(|(_, useful)| *useful);
        let mut steps: Vec<_> = kept.flat_map(|(tenure, _)| [tenure.taken, tenure.dropped]).collect();
        steps.sort_unstable();
        self.changes.retain(|(step, _)| steps.binary_search(step).is_ok());
    }
}
