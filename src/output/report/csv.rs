//! The report for a spreadsheet: one row for each goal.
//!
//! A cell holds a number, a fixed word, or names. A name begins with a letter or `_`, even where its index comes from
//! a table, so no cell can be taken for a formula.

use crate::model::Model;
use crate::solver::search::Solution;

/// With more pools, a column for each would make the table mostly zeros, and `units` has to do.
const MOST_POOLS: usize = 64;

pub(super) fn goals(model: &Model, solution: &Solution) -> String {
    let mut header = vec!["status", "cost", "goal", "agent", "start", "end", "deadline", "slack", "units"];
    header.extend(model.timing.is_instant().then_some("mode"));
    let has_amounts = model.timing.is_instant() && model.pools.len() <= MOST_POOLS;
    let headings =
        header.iter().map(|&heading| heading.to_owned()).chain(pool_headings(model, &header).filter(|_| has_amounts));
    let mut rows = Vec::new();
    if let Some(best) = &solution.best {
        for run in best.schedule.runs(model) {
            let (deadline, agent) = (run.goal.deadline, run.agent.map(|agent| model.agents[agent].name.clone()));
            let mut row = vec![run.goal.name.clone(), agent.unwrap_or_default()];
            let times = [Some(run.start), Some(run.end), deadline, deadline.map(|deadline| deadline - run.end)];
            row.extend(times.map(|time| time.map_or(String::new(), |time| time.to_string())));
            row.push(best.schedule.unit_names(model, run.id).join(" "));
            row.extend(model.timing.is_instant().then(|| run.mode.name.clone().unwrap_or_default()));
            if has_amounts {
                let mut amounts = vec![0; model.pools.len()];
                for (pool, count) in best.schedule.placement(run.id).uses() {
                    amounts[pool.index()] = count;
                }
                row.extend(amounts.iter().map(u64::to_string));
            }
            rows.push(row);
        }
    }
    rows.extend(
        solution.conflict.iter().flat_map(|conflict| &conflict.goals).map(|&goal| vec![model.goals[goal].name.clone()]),
    );
    rows.resize(rows.len().max(1), Vec::new());
    let verdict = [solution.status.to_string(), solution.cost().map_or(String::new(), |cost| cost.to_string())];
    csv(headings.collect(), rows.into_iter().map(|row| [&verdict, &row[..]].concat()))
}

/// No name begins with `pool `, so a pool that is named like one of the `others` gets a heading of its own that way.
pub(super) fn pool_headings<'a>(model: &'a Model, others: &'a [&str]) -> impl Iterator<Item = String> + 'a {
    model
        .pools
        .iter()
        .map(|pool| if others.contains(&&pool.name[..]) { format!("pool {}", pool.name) } else { pool.name.clone() })
}

/// Short rows are filled up with empty cells.
pub(super) fn csv(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    const MEMORY: &str = "writing to memory does not fail";
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    let width = header.len();
    for mut row in [header].into_iter().chain(rows) {
        row.resize(width, String::new());
        writer.write_record(row).expect(MEMORY);
    }
    let text = String::from_utf8_lossy(&writer.into_inner().expect(MEMORY)).into_owned();
    // Without the mark, Excel reads the file in a legacy code page.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
