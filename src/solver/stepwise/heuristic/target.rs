//! Chooses which purchase the heuristics try next.

use fastrand::Rng;

use crate::solver::bound::Ceiling;
use crate::solver::purchase::{Cut, Purchase};
use crate::solver::stepwise::presolve::Problem;

/// What the search as a whole has found out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Knowledge {
    pub ceiling: Ceiling,
    /// The purchase of the best plan.
    pub incumbent: Option<Purchase>,
    /// The least count of each resource.
    pub least: Purchase,
    pub cuts: Vec<Cut>,
    /// The cheapest purchase that no cut rules out.
    pub candidate: Option<Purchase>,
}

pub(super) struct Target {
    pub purchase: Purchase,
    /// How long to try, in multiples of a short attempt.
    pub patience: u64,
    aim: Aim,
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Everything,
    /// Part of the way from the incumbent to the bound, in every resource at once.
    Stride,
    Candidate,
    /// One fewer of this resource, and perhaps more of others.
    Without(usize),
}

pub(super) struct Targets {
    /// The part of the way that a stride goes is one in this many.
    divisor: usize,
    /// For each resource, how often one fewer has failed.
    failures: Vec<u64>,
    /// Failures since the last success.
    streak: u64,
    /// The last candidate that was tried, and how often it has failed.
    candidate: Purchase,
    candidate_failures: u64,
    /// The last target if it failed, and the resource that it was most short of.
    shortage: Option<(Purchase, usize)>,
    rng: Rng,
    /// Work that has not been accounted for.
    pub spent: u64,
}

impl Targets {
    pub fn new(problem: &Problem, rng: Rng) -> Self {
        let failures = vec![0; problem.resources.len()];
        Self {
            divisor: 1,
            failures,
            streak: 0,
            candidate: Purchase::default(),
            candidate_failures: 0,
            shortage: None,
            rng,
            spent: 0,
        }
    }

    /// Whether steps of more than one at a time are still worth trying.
    pub fn is_striding(&self) -> bool {
        self.divisor != usize::MAX
    }

    pub fn next(&mut self, problem: &Problem, known: &Knowledge) -> Target {
        let Some(incumbent) = &known.incumbent else {
            return Target { purchase: problem.everything(), patience: 1 + self.streak, aim: Aim::Everything };
        };
        let floor = known.candidate.as_ref().unwrap_or(&known.least);
        while self.is_striding() {
            let step = |(&now, &floor): (&usize, &usize)| now.max(floor) - now.saturating_sub(floor) / self.divisor;
            let mut purchase: Purchase = incumbent.iter().zip(floor).map(step).collect();
            for (count, &now) in purchase.iter_mut().zip(incumbent) {
                *count = now.min(*count);
            }
            if problem.cost(&purchase) >= problem.cost(incumbent) {
                self.divisor = usize::MAX;
            } else if problem.supplies(&purchase) && known.admits(&purchase) {
                return Target { purchase, patience: 1, aim: Aim::Stride };
            } else {
                self.divisor *= 2;
            }
        }
        let candidate = known.candidate.as_ref().filter(|candidate| problem.supplies(candidate));
        if let Some(candidate) = candidate.filter(|&candidate| *candidate != self.candidate) {
            self.candidate = candidate.clone();
            self.candidate_failures = 0;
        }
        // The nearer the incumbent is to the candidate, the likelier it is that the candidate has a plan.
        let distance = incumbent.iter().zip(floor).map(|(now, floor)| now.saturating_sub(*floor)).sum::<usize>();
        let neighbour = match candidate.is_some() && self.rng.usize(..=distance * distance / 4 + 1) == 0 {
            true => None,
            false => (0..6).find_map(|_| self.neighbour(problem, known, incumbent)),
        };
        neighbour.unwrap_or_else(|| {
            // The prover's plans may do without a resource that merged tasks need.
            let known = candidate.or(Some(incumbent).filter(|incumbent| problem.supplies(incumbent)));
            let purchase = known.cloned().unwrap_or_else(|| problem.everything());
            Target { purchase, patience: 1 + self.candidate_failures, aim: Aim::Candidate }
        })
    }

    /// A purchase near the incumbent or the last failure that is below the ceiling.
    fn neighbour(&mut self, problem: &Problem, known: &Knowledge, incumbent: &Purchase) -> Option<Target> {
        let resources = &problem.resources;
        let stuck = self.streak as usize > resources.len().min(20);
        let mut purchase = incumbent.clone();
        let mut raised = None;
        if stuck && self.rng.bool() {
            let resource;
            (purchase, resource) = self.shortage.take().unwrap_or((purchase, self.rng.usize(..resources.len())));
            raised = Some(resource).filter(|&resource| purchase[resource] < resources[resource].offers.most());
            if let Some(resource) = raised {
                purchase[resource] += 1;
            }
        }
        let mut order: Vec<_> = (0..resources.len()).collect();
        self.rng.shuffle(&mut order);
        if raised.is_none() {
            order.sort_by_key(|&resource| self.failures[resource]);
        }
        let mut lowered = None;
        let mut cost = problem.cost(&purchase);
        self.spent += resources.len() as u64 / 2;
        for &resource in order.iter().cycle().take(3 * resources.len()) {
            if known.ceiling.admits(cost) && lowered.is_some() {
                break;
            }
            if purchase[resource] > known.least[resource] && raised != Some(resource) {
                purchase[resource] -= 1;
                self.spent += known.cuts.len() as u64 / 16;
                if known.admits(&purchase) {
                    cost -= resources[resource].offers.price(purchase[resource]);
                    lowered = lowered.or(Some(resource));
                } else {
                    purchase[resource] += 1;
                }
            }
        }
        let lowered = lowered.filter(|_| known.ceiling.admits(cost))?;
        // What is saved beyond need buys room elsewhere.
        self.rng.shuffle(&mut order);
        for &resource in order.iter().filter(|&&resource| stuck && resource != lowered) {
            if purchase[resource] < resources[resource].offers.most()
                && known.ceiling.admits(cost + resources[resource].offers.price(purchase[resource]))
            {
                cost += resources[resource].offers.price(purchase[resource]);
                purchase[resource] += 1;
            }
        }
        let target = Target { patience: 1 + self.failures[lowered], purchase, aim: Aim::Without(lowered) };
        problem.supplies(&target.purchase).then_some(target)
    }

    pub fn succeeded(&mut self, target: &Target) {
        self.streak = 0;
        self.shortage = None;
        if let Aim::Without(resource) = target.aim {
            self.failures[resource] /= 2;
        }
    }

    /// `short` is the resource that was overloaded most often, if that is known.
    pub fn failed(&mut self, target: Target, short: Option<usize>) {
        self.streak += 1;
        match target.aim {
            Aim::Everything => {}
            Aim::Stride => self.divisor *= 2,
            Aim::Candidate => self.candidate_failures += 1,
            Aim::Without(resource) => self.failures[resource] += 1,
        }
        self.shortage = short.filter(|_| target.aim != Aim::Everything).map(|resource| (target.purchase, resource));
    }
}

impl Knowledge {
    fn admits(&self, purchase: &Purchase) -> bool {
        self.cuts.iter().all(|cut| cut.admits(purchase))
    }
}
