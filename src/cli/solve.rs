//! `mrac solve`.

use super::arguments::{EncodingName, FormatName, SolveArguments};
use super::outcome::Outcome;
use super::{check, files, terminal};
use crate::compile::Spec;
use crate::model::Strategy;
use crate::report::{Format, render_styled};
use crate::solve::{Encoding, SolveOptions, solve};

pub(super) fn run(arguments: &SolveArguments) -> Outcome {
    let spec = check::load(&arguments.file, &arguments.compiling)?;
    let encoding = arguments.encoding.map(|encoding| encoding.for_spec(&spec));
    let solution = solve(&spec, &SolveOptions { encoding, optimize: !arguments.no_optimize });
    let format = match arguments.format {
        Some(FormatName::Json) => Format::Json,
        _ => Format::Text,
    };
    let color = arguments.output.is_none() && terminal::output_has_color();
    files::deliver(arguments.output.as_deref(), render_styled(&spec, &solution, format, color))?;
    Ok(solution.status().into())
}

impl EncodingName {
    pub fn for_spec(self, spec: &Spec) -> Encoding {
        if self == Self::Counts && spec.model.strategy == Strategy::Uniform {
            terminal::complain("warning", "`strategy uniform` needs the `units` encoding, so that is used");
        }
        if self == Self::Counts { Encoding::Counts } else { Encoding::Units }
    }
}
