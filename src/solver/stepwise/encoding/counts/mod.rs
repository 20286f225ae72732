//! The compact encoding of a timed problem: how many units of each stock an agent ties up in each
//! step. Units get their names afterwards. Collisions are left out, as idling does the same.

mod agents;
mod capacity;
mod estimate;
mod own;
mod symmetry;
mod tasks;

use super::symbols::Symbols;
use crate::base::span::Span;
use crate::model::{AgentId, PoolId};
use crate::solver::ir::{Assignment, Formula, Literal, Start, Symbol};
use crate::solver::purchase::Purchase;
use crate::solver::stepwise::presolve::{Kind, Plan, Problem, ResourceClass, Staff};
use agents::Member;
use capacity::Usage;
use own::Gathering;

pub(crate) struct Counts {
    /// For each resource, the unary number bought.
    bought: Vec<Vec<Literal>>,
    starts: Vec<Start>,
    gatherings: Vec<Gathering>,
    members: Vec<Member>,
    /// For each task of an agent class.
    shares: Vec<Vec<Share>>,
}

/// How many units a task takes from one stock, in unary.
#[derive(Clone)]
struct Share {
    stock: usize,
    count: Vec<Literal>,
}

/// What the parts of the encoding have in common while it is built.
struct Builder<'a> {
    formula: Formula,
    symbols: Symbols<'a>,
    problem: &'a Problem,
    /// For each resource, the tasks that may use it, by earliest start.
    users: Vec<Vec<usize>>,
    bought: Vec<Vec<Literal>>,
    starts: Vec<Start>,
    usage: Vec<Usage>,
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
        let shared = self.members.iter().filter_map(|member| member.decode(problem, self, assignment));
        Plan { routes: own.chain(shared).collect() }
    }
}

impl Builder<'_> {
    /// The name and the declaration of the pool or agent at `rank` within `resource`.
    fn source(&self, resource: &ResourceClass, rank: usize) -> (Symbol, Span) {
        let source = resource.offers.locate(rank).0.source;
        if resource.is_agent_class() {
            let agent = AgentId::from(source);
            (self.symbols.agent(agent), self.symbols.model.agents[agent].span)
        } else {
            let pool = PoolId::from(source);
            (self.symbols.pool(pool), self.symbols.model.pools[pool].span)
        }
    }

    /// Says that the next constraints come from `task`, and returns its name.
    fn task_origin(&mut self, rule: &'static str, task: usize) -> Symbol {
        let goal = self.problem.tasks[task].goal;
        self.formula.origin(rule, self.symbols.model.goals[goal].span);
        self.symbols.goal(goal)
    }

    fn prices(&mut self, least: &Purchase, most: &Purchase) {
        for (index, resource) in self.problem.resources.iter().enumerate() {
            let (name, span) = self.source(resource, 0);
            self.formula.origin("price", span);
            let mut bought = Vec::new();
            if resource.kind != Kind::Unlimited {
                let certain = least[index].max(resource.offers.free()).min(most[index]);
                bought = vec![Literal::TRUE; certain];
                bought.extend(self.formula.number("bought($)>=%", &[name], certain..most[index]));
                self.formula.soft(vec![Literal::FALSE], resource.offers.cost(certain));
                (certain..most[index])
                    .for_each(|rank| self.formula.soft(vec![!bought[rank]], resource.offers.price(rank)));
            }
            self.bought.push(bought);
        }
        for task in &self.problem.tasks {
            if let Staff::Own { agent, price } = task.staff {
                self.formula.origin("price", self.symbols.model.agents[agent].span);
                self.formula.soft(vec![Literal::FALSE], price);
            }
        }
    }
}
