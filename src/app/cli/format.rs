//! `mrac fmt`.

use std::path::Path;

use super::arguments::FormatArguments;
use super::outcome::{Exit, Failure, Outcome};
use super::{destination, diff, discovery, files, terminal};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, MessageFormat};
use crate::base::source::Source;
use crate::base::span::Span;
use crate::language::format::format;

pub(super) fn run(arguments: &FormatArguments) -> Outcome {
    let found = discovery::find(&arguments.finding, &arguments.paths, &[discovery::SPEC])?;
    if arguments.finding.list_ignored {
        return found.list_ignored();
    }
    let specs = &found.files;
    let failed = specs.iter().filter(|path| format_file(path, arguments).map_err(terminal::report).is_err()).count();
    found.tell_ignored(arguments.message_format)?;
    Ok(Exit::passing_if(failed == 0))
}

fn format_file(path: &Path, arguments: &FormatArguments) -> Outcome<()> {
    let (name, bytes) = files::read_bytes(path)?;
    let source = Source::decode(&name, &bytes);
    let formatted = format(&source).map_err(|errors| {
        terminal::show(&errors, arguments.message_format);
        Failure::Reported
    })?;
    if source.encode(source.text()) != bytes {
        return Err(Failure::Error(format!(
            "cannot format `{name}`: some of its bytes are not text, and would be lost"
        )));
    }
    match (arguments.check, formatted == source.text()) {
        (false, _) if files::is_standard_stream(path) => terminal::print(source.encode(&formatted)),
        (_, true) => Ok(()),
        (false, false) => destination::replace(path, &source.encode(&formatted)),
        (true, false) => {
            // A person needs only the diff.
            if arguments.message_format != MessageFormat::Human {
                terminal::show(&unformatted(&source, &formatted), arguments.message_format);
            }
            terminal::print(diff::unified(source.name(), source.text(), &formatted)).and(Err(Failure::Reported))
        }
    }
}

/// The message for a file that `--check` fails, at the first line that would change.
fn unformatted(source: &Source, formatted: &str) -> Diagnostics {
    let same = source.text().bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
    let line = source.line(source.line_of(same as u32));
    let diagnostic = Diagnostic::new(Code::Unformatted, "the file is not formatted")
        .label(Span::new(line.start, line.end), "the first line that would change");
    Diagnostics::new(source, [diagnostic.note("run `mrac fmt`")])
}
