//! `mrac emit`.

use super::arguments::{EmitArguments, Stage};
use super::destination::Destination;
use super::outcome::{Exit, Failure, Outcome};
use super::{check, files, terminal};
use crate::base::diagnostic::Collector;
use crate::language::syntax::{list_tokens, parse};
use crate::solver::ir::Dialect;
use crate::solver::search::Encoded;

pub(super) fn run(arguments: &EmitArguments) -> Outcome {
    let EmitArguments { stage, file, compiling, .. } = arguments;
    let output = arguments.output.as_deref();
    let destination = Destination::new("-o", output, &[file])?;
    let mut exit = Exit::Success;
    let text = match stage {
        Stage::Tokens => list_tokens(&files::read(file)?),
        Stage::Ast => {
            let (source, mut diagnostics) = (files::read(file)?, Collector::default());
            let tree = parse(&source, &mut diagnostics);
            exit = Exit::passing_if(!diagnostics.has_errors());
            terminal::show(&diagnostics.finish(&source), compiling.message_format);
            tree.to_string()
        }
        Stage::Model => check::load(file, compiling, output)?.model.printable().to_string(),
        Stage::Ir | Stage::Cnf | Stage::Wcnf | Stage::WcnfLegacy => {
            let spec = check::load(file, compiling, output)?;
            let encoding = arguments.encoding.map(|encoding| encoding.for_spec(&spec)).transpose()?;
            let formula = Encoded::new(&spec.model.printable(), spec.model.objectives.first(), encoding)
                .map_err(Failure::Error)?
                .formula;
            match stage {
                Stage::Cnf => formula.dimacs(Dialect::Cnf),
                Stage::Wcnf => formula.dimacs(Dialect::Wcnf),
                Stage::WcnfLegacy => formula.dimacs(Dialect::LegacyWcnf),
                _ => formula.listing(spec.source()),
            }
        }
    };
    destination.write(text)?;
    Ok(exit)
}
