//! A solution as text, in each format.

mod json;
mod table;
mod text;

pub(crate) use table::table;
pub(crate) use text::gap;

use crate::compile::Spec;
use crate::solve::Solution;

/// A form of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a person: the verdict, the purchase, the goals and each agent's actions.
    Text,
    /// For a program.
    Json,
}

/// Describes `solution`, which must be one for `spec`.
pub fn render(spec: &Spec, solution: &Solution, format: Format) -> String {
    render_styled(spec, solution, format, false)
}

/// With `color`, text has the escape sequences of a terminal.
pub(crate) fn render_styled(spec: &Spec, solution: &Solution, format: Format, color: bool) -> String {
    match format {
        Format::Text => text::text(&spec.model, solution, color),
        Format::Json => json::json(&spec.model, solution),
    }
}
