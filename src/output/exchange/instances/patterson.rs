//! Patterson's format: two counts, the capacities, and then each activity's duration, demands and successors.

use super::numbers::Numbers;
use super::project::{Mode, Project};
use crate::output::exchange::remark::Remark;

pub(super) fn read(text: &str) -> Result<Project, Remark> {
    let numbers = &mut Numbers::new(text);
    numbers.skip_title();
    let last = numbers.count(1, "the number of activities")?;
    let resources = numbers.count(0, "the number of resources")?;
    let mut project = Project { first: 1, ..Project::default() };
    project.read_capacities(numbers, resources)?;
    numbers.end_line("the capacities")?;
    for activity in 1..=last {
        let mode = Mode::read(numbers, activity, resources)?;
        // A long list of successors goes on over several lines.
        project.read_successors(numbers, last)?.modes.push(mode);
        numbers.end_line(format_args!("the successors of activity {activity}"))?;
    }
    numbers.end(format_args!("activity {last}"))?;
    Ok(project)
}
