//! A model in the notation of the language, one declaration a line.

use std::fmt;

use super::problem::{Agent, Goal, Model, Pool};
use crate::model::{Need, Strategy};

impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.strategy == Strategy::Uniform {
            writeln!(out, "strategy uniform;")?;
        }
        if let Some(cycle) = self.cycle {
            writeln!(out, "// one cycle of {cycle} steps")?;
        }
        self.pools.iter().try_for_each(|pool| writeln!(out, "{pool};"))?;
        self.agents.iter().try_for_each(|agent| writeln!(out, "{agent};"))?;
        self.goals.iter().try_for_each(|goal| writeln!(out, "{};", self.spell_goal(goal)))
    }
}

impl fmt::Display for Pool {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "pool {}", self.name)?;
        self.size.iter().try_for_each(|size| write!(out, " size {size}"))?;
        if self.price > 0 { write!(out, " price {}", self.price) } else { Ok(()) }
    }
}

impl fmt::Display for Agent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "agent {}", self.name)?;
        if self.price > 0 {
            write!(out, " price {}", self.price)?;
        }
        out.write_str(if self.serial { " serial" } else { "" })
    }
}

impl Model {
    /// The goal's declaration, without the clauses that have their default and without its `;`.
    pub fn spell_goal(&self, goal: &Goal) -> String {
        let mut text = format!("goal {}", goal.name);
        if goal.agents.len() != self.agents.len() || goal.agents.len() == 1 {
            text += &format!(" on {}", set(goal.agents.iter().map(|&agent| &self.agents[agent].name[..])));
        }
        let needs: Vec<_> = goal.needs.iter().map(|need| self.spell_need(need)).collect();
        text += &format!(" needs {}", needs.join(", "));
        for (keyword, time) in [("hold", goal.hold), ("from", goal.earliest)] {
            if time > 0 {
                text += &format!(" {keyword} {time}");
            }
        }
        text += &format!(" by {}", goal.deadline);
        if !goal.after.is_empty() {
            let after: Vec<_> = goal.after.iter().map(|&earlier| &self.goals[earlier].name[..]).collect();
            text += &format!(" after {}", after.join(", "));
        }
        text
    }

    fn spell_need(&self, need: &Need) -> String {
        let pools = set(need.pools.iter().map(|&pool| &self.pools[pool].name[..]));
        let count = if need.count == 1 { String::new() } else { format!("{} ", need.count) };
        if need.pools.len() == 1 { format!("{count}{pools}") } else { format!("any {count}of {pools}") }
    }
}

fn set<'a>(names: impl Iterator<Item = &'a str>) -> String {
    match names.collect::<Vec<_>>()[..] {
        [only] => only.to_owned(),
        ref names => format!("{{{}}}", names.join(", ")),
    }
}
