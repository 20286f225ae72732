//! The answer, beside each declaration.

use crate::base::span::{Span, by_span};
use crate::model::Bill;
use crate::model::stepwise::{Model, Schedule};

/// A family of goals shows this many of its members.
const MEMBERS: usize = 3;

/// A text for the name in each declaration, in order.
pub(crate) fn hints(model: &Model, schedule: &Schedule, purchase: &Bill) -> Vec<(Span, String)> {
    let pools = by_span(model.pools.iter().map(|pool| pool.span).zip(&purchase.units));
    let mut hints: Vec<_> =
        pools.map(|(span, used)| (span, format!("buy {}", used.into_iter().sum::<u64>()))).collect();
    for (span, used) in by_span(model.agents.iter().map(|agent| agent.span).zip(&purchase.agents)) {
        hints.push((
            span,
            match used[..] {
                [true] => "used".into(),
                [false] => "unused".into(),
                _ => format!("use {} of {}", used.iter().filter(|used| ***used).count(), used.len()),
            },
        ));
    }
    for (span, goals) in
        by_span(model.goals.iter().map(|goal| goal.span).zip(model.goals.iter().zip(&schedule.placements)))
    {
        let shown = goals.iter().take(MEMBERS).map(|(goal, placement)| {
            format!("{}, {}..={}", model.agents[placement.agent].name, placement.start, placement.start + goal.hold)
        });
        let more = (goals.len() > MEMBERS).then(|| format!("{} more", goals.len() - MEMBERS));
        hints.push((span, shown.chain(more).collect::<Vec<_>>().join("; ")));
    }
    hints.sort_unstable();
    hints
}
