//! The answer, beside each declaration.

use crate::base::span::{Span, by_span};
use crate::base::words::printable;
use crate::model::{Model, Replayed};

/// A family of goals shows this many of its members.
const MEMBERS: usize = 3;

/// A text for the name in each declaration, in order.
pub(crate) fn hints(model: &Model, best: &Replayed) -> Vec<(Span, String)> {
    let beyond_owned = model.pools.iter().zip(&best.bill.units).map(|(pool, used)| used.saturating_sub(pool.owned));
    let pools = by_span(model.pools.iter().map(|pool| pool.span).zip(beyond_owned));
    let mut hints: Vec<_> =
        pools.map(|(span, bought)| (span, format!("buy {}", bought.into_iter().sum::<u64>()))).collect();
    for (span, used) in by_span(model.agents.iter().map(|agent| agent.span).zip(&best.bill.agents)) {
        hints.push((
            span,
            match used[..] {
                [true] => "used".into(),
                [false] => "unused".into(),
                _ => format!("use {} of {}", used.iter().filter(|used| ***used).count(), used.len()),
            },
        ));
    }
    for (span, goals) in by_span(best.schedule.runs(model).map(|run| (run.goal.span, run))) {
        let shown = goals.iter().take(MEMBERS).map(|run| {
            let agent = run.agent.map(|agent| model.agents[agent].name.clone());
            let window = model.timing.window(run.start, run.end);
            run.mode.name.iter().cloned().chain(agent).chain([window]).collect::<Vec<_>>().join(", ")
        });
        let more = (goals.len() > MEMBERS).then(|| format!("{} more", goals.len() - MEMBERS));
        hints.push((span, printable(&shown.chain(more).collect::<Vec<_>>().join("; ")).into_owned()));
    }
    hints.sort_unstable();
    hints
}
