//! The formatter. It moves only white space and trailing commas, so it works on tokens.

mod piece;
#[cfg(test)]
mod tests;
mod writer;

use crate::base::diagnostic::{Collector, Diagnostics};
use crate::base::source::Source;
use crate::language::syntax::{Token, parse};
use writer::Writer;

/// The text in the one style, with the line ends that it had. Fails on a syntax error.
pub(crate) fn format(source: &Source) -> Result<String, Diagnostics> {
    let mut diagnostics = Collector::default();
    let lexemes = parse(source, &mut diagnostics).lexemes;
    if diagnostics.has_errors() {
        return Err(diagnostics.finish(source));
    }
    let pieces = piece::pieces(source, &lexemes);
    let mut writer = Writer::default();
    let mut rest = &pieces[..];
    while let Some(first) = rest.first() {
        let end = if first.token.is_comment() {
            0
        } else {
            rest.iter().position(|piece| piece.token == Token::Semicolon).unwrap_or(0)
        };
        writer.item(&rest[..=end]);
        rest = &rest[end + 1..];
    }
    let first_line = source.line(0);
    let line_end = &source.text()[first_line.end..source.line(1).start];
    Ok(writer.finish().replace('\n', if line_end.is_empty() { "\n" } else { line_end }))
}

/// Formats a spec that we wrote ourselves.
pub(crate) fn tidied(text: String) -> String {
    format(&Source::new("", &text)).unwrap_or(text)
}
