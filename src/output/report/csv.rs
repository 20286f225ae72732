//! The report for a spreadsheet: one row for each goal.
//!
//! A cell holds a number, a fixed word, or names, which begin with a letter or `_`. So none can be
//! taken for a formula.

use crate::model::stepwise::Model;
use crate::solver::search::Solution;

pub(super) fn goals(model: &Model, solution: &Solution) -> String {
    let header = ["status", "cost", "goal", "agent", "start", "end", "deadline", "slack", "units"];
    let mut rows = Vec::new();
    for (goal, placement) in model.goals.iter().zip(solution.best.iter().flat_map(|best| &best.0.placements)) {
        let end = placement.start + goal.hold;
        let times = [placement.start, end, goal.deadline, goal.deadline - end].map(|time| time.to_string());
        let units: Vec<_> = placement.units.iter().map(|unit| unit.name(model)).collect();
        rows.push(
            [&[goal.name.clone(), model.agents[placement.agent].name.clone()], &times[..], &[units.join(" ")]].concat(),
        );
    }
    rows.extend(
        solution.conflict.iter().flat_map(|conflict| &conflict.goals).map(|&goal| vec![model.goals[goal].name.clone()]),
    );
    rows.resize(rows.len().max(1), Vec::new());
    let verdict = [solution.status.to_string(), solution.cost().map_or(String::new(), |cost| cost.to_string())];
    csv(header.map(String::from).to_vec(), rows.into_iter().map(|row| [&verdict, &row[..]].concat()))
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
