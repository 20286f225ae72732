//! `mrac solve`.

use std::time::Instant;

use super::arguments::{FormatName, SolveArguments, implied_format};
use super::outcome::Outcome;
use super::{check, external, files, searching, terminal};
use crate::base::diagnostic::Diagnostics;
use crate::output::report::{Format, conflict_diagnostic, render_styled};
use crate::solver::ir::Dialect;
use crate::solver::search::Supervisor;

pub(super) fn run(arguments: &SolveArguments) -> Outcome {
    let (began, output) = (Instant::now(), arguments.output.as_deref());
    files::refuse_overwriting(&arguments.file, output)?;
    let spec = check::load(&arguments.file, &arguments.compiling)?;
    let compiling = began.elapsed();
    let mut options = arguments.searching.options(&spec, began)?;
    options.optimize = !arguments.no_optimize;
    options.cancel = Some(searching::catch_interrupts());
    searching::show_progress(&mut options, spec.model.timing);

    let (supervisor, model) = (Supervisor::new(&options), &spec.model);
    let found = match &arguments.external {
        Some(command) => external::solve(
            &supervisor,
            model,
            command,
            if arguments.legacy_wcnf { Dialect::LegacyWcnf } else { Dialect::Wcnf },
        )?,
        None => supervisor.solve(model, None),
    };
    searching::clear_progress();
    let mut solution = supervisor.with_conflict(model, found);
    solution.why = arguments.why.then(|| supervisor.why(model, &solution)).flatten();

    let conflict = solution.conflict.iter().map(|conflict| conflict_diagnostic(model, conflict));
    terminal::show(&Diagnostics::new(spec.source(), conflict), arguments.compiling.message_format);
    let format = match arguments.format.or(implied_format(output)) {
        Some(FormatName::Text) | None => Format::Text,
        Some(FormatName::Json) => Format::Json,
        Some(FormatName::Csv) => Format::Csv,
        Some(FormatName::Svg) => Format::Svg,
        Some(FormatName::Html) => Format::Html,
        Some(FormatName::Mra) => Format::Mra,
    };
    if format == Format::Text {
        solution.instant_reading = supervisor.instant_reading(model, &solution);
    }
    let color = output.is_none() && terminal::output_has_color();
    files::deliver(output, render_styled(&spec, &solution, format, color))?;
    if arguments.stats {
        searching::show_statistics(&solution, compiling, began.elapsed());
    }
    Ok(solution.status().into())
}
