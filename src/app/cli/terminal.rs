//! Standard output and standard error.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;

use super::outcome::{Exit, Failure, Outcome};
use crate::base::color::Coloring;
use crate::base::diagnostic::{Diagnostics, MessageFormat};
use crate::base::words::printable;

pub(super) fn output_coloring() -> Coloring {
    coloring(AutoStream::choice(&std::io::stdout()))
}

fn error_coloring() -> Coloring {
    coloring(AutoStream::choice(&std::io::stderr()))
}

/// The choice for a stream honours `NO_COLOR` and `CLICOLOR_FORCE`.
fn coloring(choice: ColorChoice) -> Coloring {
    if choice == ColorChoice::Never { Coloring::Plain } else { Coloring::Ansi }
}

/// A reader that has gone, as `head` does, is not a failure.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Outcome<()> {
    let mut output = std::io::stdout().lock();
    match output.write_all(bytes.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Error(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn tell(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// `level` is "error" or "warning".
pub(super) fn complain(level: &str, message: &str) {
    let tint = if level == "error" { AnsiColor::Red } else { AnsiColor::Yellow };
    tell(&format!("{}: {}\n", error_coloring().paint(tint.on_default().bold(), level), printable(message)));
}

/// Tells the user of `failure`, unless that has been done.
pub(super) fn report(failure: Failure) -> Exit {
    if !matches!(failure, Failure::Reported) {
        complain("error", failure.message());
    }
    if matches!(failure, Failure::Usage(_)) { Exit::Usage } else { Exit::Failure }
}

pub(super) fn show(diagnostics: &Diagnostics, format: MessageFormat) {
    match path_in_workspace(diagnostics.source.name()).filter(|_| format == MessageFormat::Github) {
        Some(name) => tell(
            &Diagnostics { source: diagnostics.source.renamed(&name), ..diagnostics.clone() }
                .render(format, Coloring::Plain),
        ),
        None => tell(&diagnostics.render(format, error_coloring())),
    }
}

/// GitHub reads the path in an annotation from the top of the checkout, wherever the step runs.
fn path_in_workspace(name: &str) -> Option<String> {
    let workspace = Path::new(&std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
    Some(Path::new(name).canonicalize().ok()?.strip_prefix(workspace).ok()?.to_string_lossy().into_owned())
}
