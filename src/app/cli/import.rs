//! `mrac import`.

use std::path::Path;

use super::destination::Destination;
use super::outcome::{Exit, Failure, Outcome};
use super::{files, terminal};
use crate::base::words::plural;
use crate::output::exchange::{InstanceKind, Remark, import};

const WARNINGS_SHOWN: usize = 50;

pub(super) fn run(file: &Path, kind: Option<InstanceKind>, output: Option<&Path>) -> Outcome {
    let destination = Destination::new("-o", output, &[file])?;
    let source = files::read(file)?;
    let located = |Remark { line, message }: &Remark| format!("{}:{line}: {message}", source.name());
    let imported = import(source.name(), source.text(), kind).map_err(|fault| Failure::Error(located(&fault)))?;
    for warning in imported.warnings.iter().take(WARNINGS_SHOWN) {
        terminal::complain("warning", &located(warning));
    }
    if imported.warnings.len() > WARNINGS_SHOWN {
        terminal::complain(
            "warning",
            &format!("{} not shown", plural(imported.warnings.len() - WARNINGS_SHOWN, "more warning")),
        );
    }
    destination.write(imported.spec)?;
    Ok(Exit::Success)
}
