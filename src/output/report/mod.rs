//! A solution as text, in each format.

mod canvas;
mod chart;
mod csv;
mod gantt;
mod html;
mod jobs;
mod json;
mod junit;
mod markup;
mod reasons;
mod sections;
mod steps;
mod strategy;
pub(crate) mod sweep;
mod system;
mod table;
mod text;

pub(crate) use junit::{Case, junit};
pub(crate) use reasons::conflict_diagnostic;
pub(crate) use table::table;
pub(crate) use text::{figure, gap, verdict};

use crate::language::compile::Spec;
use crate::solver::search::Solution;

/// A form of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a person: the verdict, the purchase, the goals and each agent's actions.
    Text,
    /// For a program.
    Json,
    /// For a spreadsheet: one row for each goal.
    Csv,
    /// A Gantt chart.
    Svg,
    /// One self-contained page.
    Html,
    /// The system that is bought, as a spec.
    Mra,
}

/// Describes `solution`, which must be one for `spec`.
pub fn render(spec: &Spec, solution: &Solution, format: Format) -> String {
    render_styled(spec, solution, format, false)
}

/// With `color`, text has the escape sequences of a terminal.
pub(crate) fn render_styled(spec: &Spec, solution: &Solution, format: Format, color: bool) -> String {
    // Programs get names as they are, and people with their control characters spelt out.
    let (name, model) = (spec.source().name(), &*spec.model);
    match format {
        Format::Text => text::text(&model.printable(), solution, color),
        Format::Json => json::json(model, solution),
        Format::Csv => csv::goals(model, solution),
        Format::Svg => chart::svg(name, &model.printable(), solution),
        Format::Html => html::html(name, &model.printable(), solution),
        Format::Mra => system::system(model, solution),
    }
}
