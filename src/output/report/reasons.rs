//! Conflicts, repairs and `--why` in words.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::span::{Span, by_span};
use crate::base::words::{listed, plural, quoted};
use crate::model::stepwise::Model;
use crate::model::{Cost, GoalId, PoolId};
use crate::solver::explain::{Conflict, Cutback, Effect, Repair, Subject};

/// The most declarations of each sort that a diagnostic labels.
const LABELS: usize = 12;

fn goal_names(model: &Model, goals: &[GoalId]) -> String {
    listed(goals.iter().map(|&goal| quoted(&model.goals[goal].name)), "and")
}

pub(super) fn conflict_summary(model: &Model, conflict: &Conflict) -> String {
    let how = ["cannot be met", "cannot both be met", "cannot all be met"][conflict.goals.len().clamp(1, 3) - 1];
    format!("{} {how}", goal_names(model, &conflict.goals))
}

pub(super) fn minimality(conflict: &Conflict) -> Option<&'static str> {
    match (conflict.minimal, conflict.goals.len()) {
        (false, _) => Some("shrinking this set ran out of budget, so some of these goals may play no part"),
        (true, 1) => None,
        (true, _) => Some("without any one of these goals, the rest of them can be met"),
    }
}

pub(super) fn repair(model: &Model, repair: Repair) -> String {
    match repair {
        Repair::Size { pool, more } => {
            let pool = &model.pools[pool];
            format!(
                "give {} {} (`size {}`)",
                quoted(&pool.name),
                plural(more, "more unit"),
                pool.size.unwrap_or(0) + more
            )
        }
        Repair::Deadline { goal, later } => {
            let goal = &model.goals[goal];
            format!(
                "give {} {} (`by {}`)",
                quoted(goal.declared_name()),
                plural(later, "more step"),
                goal.deadline + later
            )
        }
    }
}

pub(crate) fn conflict_diagnostic(model: &Model, conflict: &Conflict) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(Code::Conflict, conflict_summary(model, conflict));
    for (span, goals) in by_declaration(&conflict.goals, |goal| model.goals[goal].span) {
        let first = &model.goals[goals[0]];
        let from = if first.earliest > 0 { format!("from {} ", first.earliest) } else { String::new() };
        let label = match goals[..] {
            [_] if first.agents.is_empty() => format!("{} has no agent", quoted(&first.name)),
            [_] => format!("{} is due {from}by {}", quoted(&first.name), first.deadline),
            _ => goal_names(model, &goals),
        };
        diagnostic = diagnostic.label(span, label);
    }
    for (span, pools) in by_declaration(&conflict.pools, |pool| model.pools[pool].span) {
        let offer =
            |&pool: &PoolId| format!("{} {}", model.pools[pool].size.unwrap_or(0), quoted(&model.pools[pool].name));
        diagnostic = diagnostic.label(span, format!("only {} on offer", listed(pools.iter().map(offer), "and")));
    }
    for (span, agents) in by_declaration(&conflict.agents, |agent| model.agents[agent].span) {
        let names = listed(agents.iter().map(|&agent| quoted(&model.agents[agent].name)), "and");
        let limit = if model.agents[agents[0]].serial { "one goal at a time" } else { "one action a step" };
        diagnostic = diagnostic
            .label(span, format!("{names} can take only {limit}{}", if agents.len() > 1 { " each" } else { "" }));
    }
    diagnostic.notes.extend(minimality(conflict).map(String::from));
    let repairs =
        conflict.repairs.iter().map(|&found| format!("every goal can be met if you {}", repair(model, found)));
    diagnostic.notes.extend(repairs);
    diagnostic
}

fn by_declaration<Id: Copy>(members: &[Id], span: impl Fn(Id) -> Span) -> impl Iterator<Item = (Span, Vec<Id>)> {
    by_span(members.iter().map(move |&member| (span(member), member))).take(LABELS)
}

/// What is cut back, and what follows from it, given that the solution costs `cost`.
pub(super) fn cutback(model: &Model, cutback: &Cutback, cost: Cost) -> [String; 2] {
    let Cutback { subject, used, effect } = cutback;
    let subject = match subject {
        Subject::Pool(pool) => format!("{} {}", used - 1, model.pools[*pool].name),
        Subject::Agents(agents) => match agents[..] {
            [only] => format!("no agent {}", model.agents[only].name),
            _ => format!("{} like {}", plural(used - 1, "agent"), model.agents[agents[0]].name),
        },
    };
    let effect = match *effect {
        Effect::Conflict(ref conflict) => conflict_summary(model, conflict),
        Effect::Cost { best: Some(best), bound } if best == bound && best == cost => {
            format!("another system also costs {cost}")
        }
        Effect::Cost { best: Some(best), bound } if best == bound => {
            format!("the cost {} to {best}", if best > cost { "rises" } else { "falls" })
        }
        Effect::Cost { best: Some(best), bound } => {
            format!("the cost is from {bound} to {best}, not settled within the budget")
        }
        Effect::Cost { best: None, bound } => {
            format!("no schedule found within the budget, and none costs less than {bound}")
        }
    };
    [subject, effect]
}

pub(super) fn saving(bare: Cost, cost: Cost) -> String {
    let saved = bare.saturating_sub(cost);
    let share = 100.0 * saved as f64 / bare.max(1) as f64;
    format!("{saved} ({share:.1}%) less than the bare winning schedule of `--no-optimize`, which costs {bare}")
}
