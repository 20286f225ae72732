//! The report for a person.

use anstyle::{AnsiColor, Style};

use super::sections::{details, summary};
use super::table::table;
use crate::model::stepwise::Model;
use crate::solver::search::{Solution, Status};

pub(super) fn text(model: &Model, solution: &Solution, color: bool) -> String {
    let paint = |style: Style, text: &str| if color { format!("{style}{text}{style:#}") } else { text.to_owned() };
    let tint = match solution.status {
        Status::Optimal => AnsiColor::Green,
        Status::Infeasible => AnsiColor::Red,
        Status::Feasible | Status::Unknown => AnsiColor::Yellow,
    };
    let mut text = paint(tint.on_default().bold(), &verdict(solution)) + "\n";
    solution.notes.iter().for_each(|note| text += &format!("note: {note}\n"));
    for section in summary(model, solution).into_iter().chain(details(model, solution)) {
        text +=
            &format!("\n{}\n{}", paint(Style::new().bold(), &section.title), table(section.alignment, &section.rows));
    }
    text
}

pub(crate) fn verdict(solution: &Solution) -> String {
    let bound = solution.lower_bound;
    let detail = match (solution.status, solution.cost()) {
        (Status::Optimal, Some(cost)) => format!("cost {cost}"),
        (_, Some(cost)) => format!("cost {cost}, lower bound {bound}, gap {}", gap(cost, bound)),
        (Status::Infeasible, None) => "no schedule meets every goal".to_owned(),
        (_, None) => format!("stopped with no schedule, lower bound {bound}"),
    };
    format!("{}: {detail}", solution.status)
}

/// How much of `cost` a cheaper schedule might save, rounded up so that only a proof shows zero.
pub(crate) fn gap(cost: u64, bound: u64) -> String {
    format!("{:.1}%", (1000.0 * cost.saturating_sub(bound) as f64 / cost.max(1) as f64).ceil() / 10.0)
}
