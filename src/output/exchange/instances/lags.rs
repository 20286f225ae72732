//! The format of ProGen/max (Schwindt). Its lags run from start to start, and a negative one is a longest wait.

use rustc_hash::FxHashMap;

use super::numbers::Numbers;
use super::project::{Mode, Project, refuse_consumed};
use crate::base::limits::QUANTITY;
use crate::output::exchange::remark::Remark;

pub(super) fn read(text: &str) -> Result<Project, Remark> {
    let numbers = &mut Numbers::new(text);
    numbers.skip_title();
    // The count leaves out the activities that mark the start and the end.
    let last = numbers.count(0, "the number of activities")? + 1;
    let resources = numbers.count(0, "the number of renewable resources")?;
    for (kind, letter) in [("nonrenewable", 'N'), ("doubly constrained", 'D')] {
        if numbers.has_more_on_line() {
            let count = numbers.count(0, format_args!("the number of {kind} resources"))?;
            refuse_consumed(numbers, count, kind, letter)?;
        }
    }
    numbers.end_line("the numbers of resources")?;
    let comment = "The file's lags run from start to start. Here they run from the end of the earlier activity.".into();
    let mut project = Project { comment, ..Project::default() };
    for activity in 0..=last {
        numbers.within(activity..=activity, "the number of the next activity")?;
        if numbers.count(1, format_args!("the number of modes of activity {activity}"))? > 1 {
            return Err(numbers.fault(format!(
                "activity {activity} has several modes, and a spec cannot let a lag depend on a mode"
            )));
        }
        for successor in &mut project.read_successors(numbers, last)?.successors {
            let what = format_args!("the lag from activity {activity} to {}", successor.activity);
            successor.lag.least = numbers.within(-QUANTITY..=QUANTITY, what)?;
        }
        numbers.end_line(format_args!("the lags of activity {activity}"))?;
    }
    for (number, activity) in (0..).zip(&mut project.activities) {
        numbers.within(number..=number, "the number of the next activity")?;
        numbers.within(1..=1, format_args!("the mode of activity {number}"))?;
        activity.modes.push(Mode::read(numbers, number, resources)?);
        numbers.end_line(format_args!("the demands of activity {number}"))?;
    }
    project.read_capacities(numbers, resources)?;
    numbers.end("the capacities")?;

    // The first activity is the start of time, so a lag back to it is a deadline.
    if project.activities.iter().flat_map(|activity| &activity.successors).any(|successor| successor.activity == 0) {
        project.activities[0].deadline = Some(project.activities[0].modes[0].duration);
    }
    join_opposite_lags(&mut project);
    for activity in &mut project.activities {
        for successor in &mut activity.successors {
            successor.lag.least -= activity.modes[0].duration;
            successor.lag.most = successor.lag.most.map(|most| most - activity.modes[0].duration);
        }
    }
    Ok(project)
}

/// A shortest wait one way and a negative lag back are one range, which is easier to read.
fn join_opposite_lags(project: &mut Project) {
    let mut forward = FxHashMap::default();
    for (index, activity) in project.activities.iter().enumerate() {
        for (place, successor) in
            activity.successors.iter().enumerate().filter(|(_, successor)| successor.lag.least >= 0)
        {
            forward.insert((index, successor.activity), place);
        }
    }
    // The places in `forward` must hold until every pair is joined, so nothing is removed before then.
    let mut joined = Vec::new();
    for later in 0..project.activities.len() {
        for place in 0..project.activities[later].successors.len() {
            let back = project.activities[later].successors[place];
            if back.lag.least < 0
                && let Some(opposite) = forward.remove(&(back.activity, later))
                && let lag = &mut project.activities[back.activity].successors[opposite].lag
                && lag.least <= -back.lag.least
            {
                lag.most = Some(-back.lag.least);
                joined.push((later, place));
            }
        }
    }
    for (activity, place) in joined.into_iter().rev() {
        project.activities[activity].successors.remove(place);
    }
}
