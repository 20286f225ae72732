//! The engine's variables for a problem, and the way from their values to a plan and back.

use super::cost::add_cost;
use super::loads::limit_weighted_load;
use super::resources::add_resources;
use super::symmetry::{order_like_hosts, order_like_tasks};
use crate::base::index::{IdSet, KeyedVec, filled};
use crate::model::{Objective, Time};
use crate::solver::instant::bound::Requirements;
use crate::solver::instant::engine::{Engine, Linear, Lit, Point, Store, Term, Var};
use crate::solver::instant::presolve::{
    Demand, Mode, Plan, Precedence, Problem, Resource, Slot, Take, Task, TaskId, Window,
};

pub(crate) struct Variables {
    pub tasks: KeyedVec<TaskId, TaskVariables>,
    /// How much is bought of each resource.
    pub capacities: Vec<Var>,
    /// The cost or the finish.
    pub objective: Var,
    pub orders: Vec<Order>,
}

pub(crate) struct TaskVariables {
    pub start: Var,
    /// If the modes differ in their holds, its lower bound is the end.
    pub end: Point,
    pub modes: Vec<ModeVariables>,
}

pub(crate) struct ModeVariables {
    /// 1 if the mode is chosen.
    pub chosen: Var,
    pub shares: Vec<Share>,
}

/// A mode takes `scale * amount` of `resource`. The amount is 0 unless the mode is chosen.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub resource: usize,
    pub amount: Var,
    pub scale: i64,
}

/// If `choice` is 1, `before` ends by the start of `after`.
pub(crate) struct Order {
    pub choice: Var,
    pub before: TaskId,
    pub after: TaskId,
}

impl Variables {
    /// States all of `problem` in `engine`, for purchases that have what is `required`.
    pub fn new(engine: &mut Engine, problem: &Problem, required: &Requirements) -> Self {
        let tasks: KeyedVec<TaskId, _> =
            problem.tasks.iter().map(|task| task_variables(engine, problem, task)).collect();
        let capacity = |(resource, &least): (&Resource, &usize)| engine.new_var(least as i64, resource.most as i64);
        let capacities = problem.resources.iter().zip(&required.least).map(capacity).collect();
        let mut is_followed = filled(false, tasks.len());
        for &Precedence { before, after, lag } in &problem.precedences {
            let (Point { var: end, offset }, start) = (tasks[before].end, tasks[after].start);
            engine.add_order(Lit::TRUE, end.plus(offset + lag.least), start.plus(0));
            if let Some(most) = lag.most {
                engine.add_order(Lit::TRUE, start.plus(0), end.plus(offset + most));
            }
            // Around a cycle of milestones each would count on the next, so only a task that takes time counts.
            is_followed[before] |= lag.least >= 0 && lag.least + problem.tasks[after].shortest() > 0;
        }
        let mut variables = Self { tasks, capacities, objective: Var::ZERO, orders: Vec::new() };
        if problem.counts_cost() {
            variables.objective = add_cost(engine, problem, &variables, required);
        }
        if problem.objective == Objective::Time {
            variables.objective =
                engine.new_var(0, problem.tasks.iter().map(|task| task.window.deadline).max().unwrap_or(0));
            for (task, _) in variables.tasks.iter().zip(is_followed).filter(|&(_, is_followed)| !is_followed) {
                engine.add_order(Lit::TRUE, task.end, variables.objective.plus(0));
            }
        }
        if problem.objective == Objective::Time {
            limit_weighted_load(engine, problem, &variables);
        }
        variables.orders = add_resources(engine, problem, &variables);

        order_like_tasks(engine, problem, &variables);
        order_like_hosts(engine, problem, &variables);

        variables
    }

    /// A decision about the open task that can start first, as in list scheduling. `None` if no task is open.
    pub fn complete(&self, problem: &Problem, store: &mut Store) -> Option<Lit> {
        store.ticks += 2 * self.tasks.len() as u64;
        let is_open = |task: &TaskVariables| {
            let is_mode_open = |mode: &ModeVariables| {
                store.most(mode.chosen) > 0
                    && (!store.is_fixed(mode.chosen) || mode.shares.iter().any(|share| !store.is_fixed(share.amount)))
            };
            !store.is_fixed(task.start) || task.modes.iter().any(is_mode_open)
        };
        let open = self.tasks.iter_enumerated().filter(|(_, task)| is_open(task));
        let (id, task) = open.min_by_key(|(_, task)| (store.least(task.start), store.most(task.start)))?;
        let possible = task.modes.iter().zip(&problem.tasks[id].modes).filter(|(mode, _)| store.most(mode.chosen) > 0);
        let (mode, _) =
            possible.min_by_key(|(_, mode)| (if problem.counts_cost() { mode.price } else { 0 }, mode.hold))?;
        if !store.is_fixed(mode.chosen) {
            return Some(mode.chosen.is_true());
        }
        if !store.is_fixed(task.start) {
            return Some(task.start.at_most(store.least(task.start)));
        }
        let share = mode.shares.iter().find(|share| !store.is_fixed(share.amount))?;
        Some(share.amount.at_least(store.most(share.amount)))
    }

    /// The plan that the lower bounds in `store` describe.
    pub fn plan(&self, problem: &Problem, store: &Store) -> Plan {
        let slot = |(task, variables): (&Task, &TaskVariables)| {
            let mode = variables.modes.iter().position(|mode| store.least(mode.chosen) > 0).unwrap_or(0);
            let take = |share: &Share| Take {
                resource: share.resource,
                amount: (share.scale * store.least(share.amount)) as usize,
            };
            let takes = variables.modes[mode].shares.iter().map(take).filter(|take| take.amount > 0).collect();
            let start = store.least(variables.start);
            Slot { start, end: start + task.modes[mode].hold, mode, takes }
        };
        Plan { slots: problem.tasks.iter().zip(&self.tasks).map(slot).collect() }
    }

    /// The value that each variable has in `plan`.
    pub fn values(&self, problem: &Problem, plan: &Plan) -> Vec<(Var, i64)> {
        let mut values = Vec::new();
        for (task, slot) in self.tasks.iter().zip(&plan.slots) {
            values.extend([(task.start, slot.start), (task.end.var, slot.end - task.end.offset)]);
            for (index, mode) in task.modes.iter().enumerate() {
                for share in &mode.shares {
                    let taken = slot.takes.iter().find(|take| index == slot.mode && take.resource == share.resource);
                    values.push((share.amount, taken.map_or(0, |take| take.amount as i64 / share.scale)));
                }
                values.push((mode.chosen, i64::from(index == slot.mode)));
            }
        }
        values.extend(
            self.capacities.iter().zip(&plan.purchase(problem)).map(|(&capacity, &count)| (capacity, count as i64)),
        );
        let is_kept = |order: &Order| plan.slots[order.before].end <= plan.slots[order.after].start;
        values.extend(self.orders.iter().map(|order| (order.choice, i64::from(is_kept(order)))));
        values
    }
}

fn task_variables(engine: &mut Engine, problem: &Problem, task: &Task) -> TaskVariables {
    let (Window { earliest, deadline }, shortest) = (task.window, task.shortest());
    let start = engine.new_var(earliest, deadline - shortest);
    let choices: Vec<_> =
        task.modes.iter().map(|_| if task.modes.len() == 1 { Var::ONE } else { engine.new_choice() }).collect();
    add_total(engine, &choices, Term { weight: 1, var: Var::ONE });
    let mut end = start.plus(shortest);
    if task.longest() > shortest {
        end = engine.new_var(earliest + shortest, deadline).plus(0);
        let holds: IdSet<Time> = task.modes.iter().map(|mode| mode.hold).collect();
        // The end follows the shortest and the longest of the modes that are left, even before one is chosen.
        for &hold in holds.iter() {
            let modes = || task.modes.iter().zip(&choices);
            let shorter = modes().filter(|(mode, _)| mode.hold < hold).map(|(_, &chosen)| chosen).collect();
            let longer = modes().filter(|(mode, _)| mode.hold > hold).map(|(_, &chosen)| chosen).collect();
            let [at_least, at_most] = [shorter, longer].map(|others| none_of(engine, others));
            engine.add_order(at_least, start.plus(hold), end);
            engine.add_order(at_most, end, start.plus(hold));
        }
    }
    let modes =
        task.modes.iter().zip(choices).map(|(mode, chosen)| mode_variables(engine, problem, mode, chosen)).collect();
    TaskVariables { start, end, modes }
}

/// A literal that holds exactly if none of `choices` is 1.
fn none_of(engine: &mut Engine, choices: Vec<Var>) -> Lit {
    match choices[..] {
        [] => Lit::TRUE,
        [only] => !only.is_true(),
        _ => {
            let none = engine.new_choice().is_true();
            engine.add_clause(choices.iter().map(|choice| choice.is_true()).chain([none]));
            for choice in choices {
                engine.add_clause([!choice.is_true(), !none]);
            }
            none
        }
    }
}

fn mode_variables(engine: &mut Engine, problem: &Problem, mode: &Mode, chosen: Var) -> ModeVariables {
    let mut shares = Vec::new();
    for &Demand { amount, ref resources } in &mode.demands {
        if let [resource] = resources[..] {
            shares.push(Share { resource, amount: chosen, scale: amount as i64 });
            continue;
        }
        let mut share = |&resource: &usize| match amount.min(problem.resources[resource].most) {
            1 => engine.new_choice(),
            most => engine.new_var(0, most as i64),
        };
        let amounts: Vec<_> = resources.iter().map(&mut share).collect();
        add_total(engine, &amounts, Term { weight: amount as i64, var: chosen });
        shares.extend(resources.iter().zip(amounts).map(|(&resource, amount)| Share { resource, amount, scale: 1 }));
    }
    ModeVariables { chosen, shares }
}

/// The sum of `parts` is `total`, whose variable is 0 or 1.
fn add_total(engine: &mut Engine, parts: &[Var], total: Term) {
    /// Up to this many parts, a clause for each pair is quicker than a sum.
    const PAIRWISE: usize = 8;
    if parts == [total.var] {
        return;
    }
    engine.add_clause(parts.iter().map(|part| part.is_true()).chain([!total.var.is_true()]));
    if total.weight == 1 && parts.len() <= PAIRWISE {
        for (index, part) in parts.iter().enumerate() {
            engine.add_clause([!part.is_true(), total.var.is_true()]);
            for other in &parts[..index] {
                engine.add_clause([!part.is_true(), !other.is_true()]);
            }
        }
        return;
    }
    let terms: Vec<_> =
        parts.iter().map(|&var| Term { weight: 1, var }).chain([Term { var: -total.var, ..total }]).collect();
    if total.weight > 1 {
        engine.add(Linear { terms: terms.iter().map(|&term| Term { var: -term.var, ..term }).collect(), most: 0 });
    }
    engine.add(Linear { terms, most: 0 });
}
