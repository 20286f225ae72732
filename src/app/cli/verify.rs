//! `mrac verify`.

use super::arguments::VerifyArguments;
use super::outcome::{Exit, Failure, Outcome};
use super::{check, files, terminal};
use crate::output::exchange::verify;

pub(super) fn run(arguments: &VerifyArguments) -> Outcome {
    if files::is_standard_stream(&arguments.file) && files::is_standard_stream(&arguments.result) {
        return Err(Failure::Usage("only one of the spec and the result can be standard input".into()));
    }
    let spec = check::load(&arguments.file, &arguments.compiling, None)?;
    let result = files::read(&arguments.result)?;
    let cost =
        verify(&spec.model, result.text()).map_err(|fault| Failure::Error(format!("`{}`: {fault}", result.name())))?;
    terminal::print(format!("valid: the schedule meets every goal and costs {cost}\n"))?;
    Ok(Exit::Success)
}
