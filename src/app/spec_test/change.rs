//! How today's answer differs in meaning from a snapshot.

use std::collections::BTreeSet;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::span::Span;
use crate::base::words::{listed, quoted};
use crate::model::stepwise::{GoalFault, Model, Violation, replay};
use crate::model::{Bill, GoalId};
use crate::output::exchange::{NamedBill, Snapshot};
use crate::solver::search::Solution;

/// `None` if the snapshot passes. `solution` must be proved.
pub(super) fn change(snapshot: &Snapshot, model: &Model, solution: &Solution) -> Option<Diagnostic> {
    let changed = |message: String| Diagnostic::new(Code::Snapshot, message);
    let Some(stored) = snapshot.cost else {
        return solution.cost().map(|cost| changed(format!("infeasible -> cost {cost}")));
    };
    let fault = match stored_purchase(snapshot, model) {
        Err(fault) => Some(fault),
        Ok(purchase) if purchase.cost != stored => Some((format!("it now costs {}", purchase.cost), None)),
        Ok(purchase) if NamedBill::new(model, &purchase) != snapshot.bill => {
            Some(("it does not use what the snapshot buys".into(), None))
        }
        Ok(_) => None,
    };
    let diagnostic = match &solution.best {
        None => changed(format!("cost {stored} -> infeasible")),
        Some((_, purchase)) if purchase.cost != stored => {
            let differences = differences(&snapshot.bill, &NamedBill::new(model, purchase));
            changed(format!("cost {stored} -> {}: {differences}", purchase.cost))
        }
        Some(_) => changed(format!(
            "the cost is still {stored}, but the stored schedule no longer holds: {}",
            fault.as_ref()?.0
        )),
    };
    Some(match fault {
        Some((reason, Some(span))) => diagnostic.label(span, format!("in the stored schedule, {reason}")),
        Some((reason, None)) if solution.cost() != Some(stored) => {
            diagnostic.note(format!("the stored schedule no longer holds: {reason}"))
        }
        _ => diagnostic,
    })
}

/// What the stored schedule buys today, or why it fails and at which goal.
fn stored_purchase(snapshot: &Snapshot, model: &Model) -> Result<Bill, (String, Option<Span>)> {
    let schedule = snapshot.schedule(model).map_err(|reason| (reason, None))?;
    let late = model
        .goals
        .iter()
        .zip(&schedule.placements)
        .position(|(goal, placement)| placement.start > goal.deadline - goal.hold)
        .map(GoalId::from);
    replay(model, &schedule).map_err(|violation| match (late, violation) {
        (Some(goal), _) | (_, Violation::Goal { goal, fault: GoalFault::Late { .. } }) => {
            (format!("{} now misses its deadline", quoted(&model.goals[goal].name)), Some(model.goals[goal].span))
        }
        (_, Violation::Goal { goal, .. }) => (violation.describe(model), Some(model.goals[goal].span)),
        _ => (violation.describe(model), None),
    })
}

fn differences(old: &NamedBill, new: &NamedBill) -> String {
    let by = |old: u64, new: u64, noun: String| {
        let amount = if old.abs_diff(new) == 1 { "one".into() } else { old.abs_diff(new).to_string() };
        (old != new).then(|| format!("{amount} {} {noun}", if new > old { "more" } else { "fewer" }))
    };
    let count = |bill: &NamedBill, pool: &String| bill.units.get(pool).copied().unwrap_or(0);
    let pools: BTreeSet<_> = old.units.keys().chain(new.units.keys()).collect();
    let mut changes: Vec<_> =
        pools.into_iter().filter_map(|pool| by(count(old, pool), count(new, pool), quoted(pool))).collect();
    let (before, now) = (old.agents.len() as u64, new.agents.len() as u64);
    changes.extend(by(before, now, if before.abs_diff(now) == 1 { "agent" } else { "agents" }.into()));
    match changes[..] {
        [] if old.agents != new.agents => "other agents".into(),
        [] => "the same purchase at other prices".into(),
        _ => listed(changes, "and"),
    }
}
