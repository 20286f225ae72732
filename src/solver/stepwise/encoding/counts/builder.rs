//! What the parts of the encoding have in common while it is built.

use super::lead::Lead;
use crate::base::span::Span;
use crate::model::{AgentId, PoolId, Time};
use crate::solver::ir::{Formula, Literal, Start, Symbol};
use crate::solver::purchase::Purchase;
use crate::solver::stepwise::encoding::symbols::Symbols;
use crate::solver::stepwise::presolve::{Kind, Problem, ResourceClass, Staff};

/// How many units a task takes from one stock, in unary.
#[derive(Clone)]
pub(super) struct Share {
    pub stock: usize,
    pub count: Vec<Literal>,
}

pub(super) struct Builder<'a> {
    pub formula: Formula,
    pub symbols: Symbols<'a>,
    pub problem: &'a Problem,
    /// For each resource, the tasks that may use it, by earliest start.
    pub users: Vec<Vec<usize>>,
    pub bought: Vec<Vec<Literal>>,
    pub starts: Vec<Start>,
    pub usage: Vec<Usage>,
}

/// How much of a resource one user has in one step, in unary.
pub(super) struct Amount {
    pub step: Time,
    pub count: Vec<Literal>,
}

pub(super) type Amounts = Vec<Amount>;

/// One task's use of a single unit.
pub(super) struct Turn {
    pub task: usize,
    pub lead: Lead,
}

/// A task that an agent may take, and the literal that says whether it does.
#[derive(Clone, Copy)]
pub(super) struct Duty {
    pub task: usize,
    pub literal: Literal,
}

pub(super) enum Usage {
    ByStep {
        /// What each agent ties up.
        tied: Amounts,
        /// What tasks use inside their windows, whichever agent they get. It follows from the
        /// rest, but lets the solver see an overload before it has assigned anyone.
        windows: Amounts,
    },
    /// A single unit, and the tasks that take turns on it.
    InTurns(Vec<Turn>),
}

impl Builder<'_> {
    /// The name and the declaration of the pool or agent at `rank` within `resource`.
    pub fn source(&self, resource: &ResourceClass, rank: usize) -> (Symbol, Span) {
        let source = resource.offers.at(rank).source;
        if resource.is_agent_class() {
            let agent = AgentId::from(source);
            (self.symbols.agent(agent), self.symbols.model.agents[agent].span)
        } else {
            let pool = PoolId::from(source);
            (self.symbols.pool(pool), self.symbols.model.pools[pool].span)
        }
    }

    /// Says that the next constraints come from `task`, and returns its name.
    pub fn task_origin(&mut self, rule: &'static str, task: usize) -> Symbol {
        let goal = self.problem.tasks[task].goal;
        self.formula.origin(rule, self.symbols.model.goals[goal].span);
        self.symbols.goal(goal)
    }

    pub fn prices(&mut self, least: &Purchase, most: &Purchase) {
        for (index, resource) in self.problem.resources.iter().enumerate() {
            let (name, span) = self.source(resource, 0);
            self.formula.origin("price", span);
            let mut bought = Vec::new();
            if resource.kind != Kind::Unlimited {
                let certain = least[index].max(resource.offers.free()).min(most[index]);
                bought = vec![Literal::TRUE; certain];
                bought.extend(self.formula.number("bought($)>=%", &[name], certain..most[index]));
                self.formula.soft(vec![Literal::FALSE], resource.offers.cost(certain));
                for (rank, &more) in bought.iter().enumerate().skip(certain) {
                    self.formula.soft(vec![!more], resource.offers.price(rank));
                }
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
