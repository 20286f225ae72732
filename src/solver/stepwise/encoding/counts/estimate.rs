//! The size of the encoding, without building it.

use super::Counts;
use super::capacity::takes_turns;
use crate::solver::purchase::Purchase;
use crate::solver::stepwise::presolve::{Kind, Problem, Task};

impl Counts {
    /// About how many clauses the encoding of `problem` has for purchases within `most`.
    pub fn estimate(problem: &Problem, most: &Purchase) -> f64 {
        let span = |task: &Task| (task.latest - task.earliest + task.hold) as f64 + task.units() as f64 + 1.0;
        // A totalizer has about this many clauses for each input.
        let counting = |resource: usize| 2.0 * (most[resource] as f64 + 2.0);
        let users = problem.users();
        let turns: Vec<_> = users.iter().zip(most).map(|(users, &most)| takes_turns(problem, users, most)).collect();
        let mut clauses: f64 = most.iter().map(|&most| most as f64).sum();
        for task in &problem.tasks {
            let starts = (task.latest - task.earliest + 1) as f64;
            let units = task.units() as f64;
            clauses += starts * (task.after.len() as f64 + 2.0);
            for need in &task.needs {
                for &stock in need.stocks.iter().filter(|&&stock| problem.resources[stock].kind == Kind::Stock) {
                    let copies = need.count.min(most[stock]) as f64;
                    let leads = if need.stocks.len() == 1 { units - copies + 1.0 } else { units };
                    clauses += copies * leads * units.min(leads * 4.0);
                    clauses += match (task.agent_classes().is_empty(), turns[stock]) {
                        (true, true) => starts * leads * users[stock].len() as f64,
                        (true, false) => span(task) * copies * (leads + counting(stock)),
                        (false, _) => span(task) * copies * counting(stock),
                    };
                }
            }
        }
        for agent_class in (0..problem.resources.len()).filter(|&resource| problem.resources[resource].is_agent_class())
        {
            let tasks = || users[agent_class].iter().map(|&task| &problem.tasks[task]);
            let mut wanted = rustc_hash::FxHashMap::default();
            let mut member = 0.0;
            for task in tasks() {
                for need in &task.needs {
                    member += span(task) * (need.count as f64 * need.stocks.len() as f64 + 8.0);
                    for &stock in need.stocks.iter() {
                        wanted.entry(stock).and_modify(|most| *most = need.count.max(*most)).or_insert(need.count);
                    }
                }
            }
            let first = tasks().map(|task| task.earliest).min().unwrap_or(0);
            let last = tasks().map(|task| task.latest + task.hold).max().unwrap_or(0);
            let early = tasks().map(|task| 2 * task.units()).sum::<usize>().min(first as usize);
            let holding = |(&stock, &count): (&usize, &usize)| {
                let counted = if problem.resources[stock].kind == Kind::Stock { counting(stock) } else { 0.0 };
                12.0 + count as f64 * (8.0 + counted)
            };
            member += ((last - first) as f64 + early as f64 + 1.0) * wanted.iter().map(holding).sum::<f64>();
            clauses += member * most[agent_class] as f64;
        }
        clauses
    }
}
