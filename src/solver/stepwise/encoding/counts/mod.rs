//! The compact encoding of a timed problem: how many units of each stock an agent ties up in each
//! step. Units get their names afterwards. Collisions are left out, as idling does the same.

mod agents;
mod builder;
mod capacity;
mod estimate;
mod lead;
mod own;
mod symmetry;
mod tasks;

use super::symbols::Symbols;
use crate::solver::ir::{Assignment, Formula, Literal, Start};
use crate::solver::purchase::Purchase;
use crate::solver::stepwise::presolve::{Plan, Problem, Staff};
use agents::Member;
use builder::{Builder, Share};
use own::Gathering;

pub(crate) struct Counts {
    /// For each resource, the unary number bought.
    bought: Vec<Vec<Literal>>,
    starts: Vec<Start>,
    gatherings: Vec<Gathering>,
    members: Vec<Member>,
    /// What each task takes of each stock. A task with an agent of its own has its gathering instead.
    shares: Vec<Vec<Share>>,
}

impl Counts {
    /// Encodes the plans whose purchase, rounded up to `least`, is within `most`. Only a listing
    /// needs `names`.
    pub fn lower(
        symbols: Symbols,
        names: Vec<String>,
        problem: &Problem,
        least: &Purchase,
        most: &Purchase,
    ) -> (Self, Formula) {
        let mut builder = Builder {
            formula: Formula::new(names),
            symbols,
            problem,
            users: problem.users(),
            bought: Vec::new(),
            starts: Vec::new(),
            usage: Vec::new(),
        };
        builder.prices(least, most);
        builder.usage = (0..problem.resources.len()).map(|resource| builder.blank_usage(resource)).collect();
        builder.windows();
        builder.order_like_tasks();
        let mut gatherings = Vec::new();
        let mut shares = vec![Vec::new(); problem.tasks.len()];
        for (index, task) in problem.tasks.iter().enumerate() {
            match task.staff {
                Staff::Own { .. } => gatherings.push(builder.gather(index)),
                Staff::AgentClasses(_) => shares[index] = builder.shares(index, &task.needs),
            }
        }
        let members = builder.agent_classes(&shares);
        builder.capacities();
        let Builder { formula, bought, starts, .. } = builder;
        (Self { bought, starts, gatherings, members, shares }, formula)
    }

    pub fn more_than(&self, resource: usize, count: usize) -> Literal {
        self.bought[resource].get(count).copied().unwrap_or(Literal::FALSE)
    }

    /// The plan that `assignment` describes. It must satisfy the hard constraints.
    pub fn decode(&self, problem: &Problem, assignment: &Assignment) -> Plan {
        let own = self.gatherings.iter().map(|gathering| gathering.decode(problem, &self.starts, assignment));
        let shared =
            self.members.iter().filter_map(|member| member.decode(problem, &self.starts, &self.shares, assignment));
        Plan { routes: own.chain(shared).collect() }
    }
}
