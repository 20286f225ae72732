//! `mrac solve`.

use std::time::Instant;

use super::arguments::{FormatName, SolveArguments};
use super::outcome::Outcome;
use super::{check, files, searching, terminal};
use crate::report::{Format, render_styled};
use crate::solve::solve;

pub(super) fn run(arguments: &SolveArguments) -> Outcome {
    let began = Instant::now();
    let spec = check::load(&arguments.file, &arguments.compiling)?;
    let compiling = began.elapsed();
    let mut options = arguments.searching.options(&spec, began);
    options.optimize = !arguments.no_optimize;
    options.cancel = Some(searching::catch_interrupts());
    searching::show_progress(&mut options);
    let solution = solve(&spec, &options);
    searching::clear_progress();
    let format = match arguments.format {
        Some(FormatName::Json) => Format::Json,
        _ => Format::Text,
    };
    let color = arguments.output.is_none() && terminal::output_has_color();
    files::deliver(arguments.output.as_deref(), render_styled(&spec, &solution, format, color))?;
    if arguments.stats {
        searching::show_statistics(&solution, compiling, began.elapsed());
    }
    Ok(solution.status().into())
}
