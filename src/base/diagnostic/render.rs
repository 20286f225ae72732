//! Messages as text, in each format.

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle, Severity};
use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::{Value, json};
use std::fmt;

use super::excerpt::{Excerpt, Excerpts};
use super::message::{Diagnostic, Diagnostics};
use crate::base::color::Coloring;
use crate::base::source::{LineColumn, Source};
use crate::base::span::Span;
use crate::base::words::{plural, printable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the source and labels
    #[default]
    Human,
    /// One line each
    Short,
    /// One JSON object a line, with fixes
    Json,
    /// Annotations for GitHub Actions
    Github,
}

impl Diagnostics {
    pub(crate) fn render(&self, format: MessageFormat, coloring: Coloring) -> String {
        let render = |diagnostic: &Diagnostic| match format {
            MessageFormat::Human => diagnostic.human(&self.source, coloring),
            MessageFormat::Short => diagnostic.short(&self.source),
            MessageFormat::Json => format!("{}\n", diagnostic.json(&self.source)),
            MessageFormat::Github => diagnostic.github(&self.source),
        };
        let mut text: String = self.list.iter().map(render).collect();
        let hidden = self.errors + self.warnings - self.list.len();
        if hidden > 0 && format != MessageFormat::Json {
            text += &format!("note: {} not shown\n", plural(hidden, "more message"));
        }
        text
    }
}

impl Diagnostic {
    /// The notes and the fix, a line each.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let notes = self.notes.iter().map(|note| format!("note: {}", printable(note)));
        notes.chain(self.fix.iter().map(|fix| format!("help: {}", printable(&fix.message))))
    }

    fn human(&self, source: &Source, coloring: Coloring) -> String {
        let spans: Vec<_> = self.labels.iter().map(|label| label.span).collect();
        let (excerpt, ranges) = Excerpt::new(source, &spans);
        let mut excerpts = Excerpts { files: vec![excerpt] };
        let mut labels = Vec::new();
        if let Some(cell) = &self.cell {
            let (mut excerpt, ranges) = Excerpt::new(&cell.source, &[cell.span]);
            excerpt.column = Some(cell.line_column().column);
            excerpts.files.push(excerpt);
            labels.push(Label::primary(1, ranges[0].clone()).with_message(printable(&cell.message)));
        }
        for (label, range) in self.labels.iter().zip(ranges) {
            let style = if labels.is_empty() { LabelStyle::Primary } else { LabelStyle::Secondary };
            labels.push(Label::new(style, 0, range).with_message(printable(&label.message)));
        }
        let place = self.labels.is_empty().then(|| format!("in {}", printable(source.name())));
        let diagnostic =
            codespan::Diagnostic::new(if self.code.is_error() { Severity::Error } else { Severity::Warning })
                .with_code(self.code)
                .with_message(printable(&self.message))
                .with_labels(labels)
                .with_notes_iter(place.into_iter().chain(self.remarks()));
        let mut buffer = if coloring == Coloring::Ansi { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.short(source),
        }
    }

    /// The file that holds the mistake, and its line and column there.
    fn place<'a>(&'a self, spec: &'a Source) -> (&'a str, Option<LineColumn>) {
        match &self.cell {
            Some(cell) => (cell.source.name(), Some(cell.line_column())),
            None => (spec.name(), self.span().map(|span| spec.line_column(span.start))),
        }
    }

    fn short(&self, source: &Source) -> String {
        let (file, place) = self.place(source);
        let place = place.map_or(String::new(), |LineColumn { line, column }| format!(":{line}:{column}"));
        format!("{}{place}: {}[{}]: {}\n", printable(file), self.code.severity(), self.code, printable(&self.message))
    }

    fn json(&self, source: &Source) -> Value {
        let labels: Vec<_> =
            self.labels.iter().map(|label| located(source, label.span, "message", &label.message)).collect();
        let fix = self.fix.as_ref().map(|fix| {
            let edits = fix.edits.iter().map(|edit| located(source, edit.span, "replacement", &edit.replacement));
            json!({"message": fix.message, "edits": edits.collect::<Value>()})
        });
        let (file, place) = self.place(source);
        let mut message = json!({
            "file": file,
            "line": place.map(|place| place.line),
            "column": place.map(|place| place.column),
            "severity": self.code.severity(),
            "code": self.code.to_string(),
            "message": self.message,
            "labels": labels,
            "notes": self.notes,
            "fix": fix,
        });
        if let Some(cell) = &self.cell {
            message["cell"] = json!({"row": cell.row, "column": cell.column, "message": cell.message});
            message["spec"] = json!(source.name());
        }
        message
    }

    fn github(&self, source: &Source) -> String {
        // A workbook has no lines to annotate, so there the clause that read the cell stands in.
        let (source, span) = match self.cell.as_ref().filter(|cell| !cell.is_in_workbook) {
            Some(cell) => (&cell.source, Some(cell.span)),
            None => (source, self.span()),
        };
        let mut properties = Vec::new();
        if let Some(span) = span {
            let LineColumn { line, column } = source.line_column(span.start);
            let LineColumn { line: end_line, column: end_column } = source.line_column(span.end);
            properties.extend([("line", line), ("endLine", end_line)]);
            // GitHub takes columns only within one line.
            properties.extend([("col", column), ("endColumn", end_column)].into_iter().filter(|_| line == end_line));
        }
        let lines: Vec<_> = [self.message.clone()].into_iter().chain(self.remarks()).collect();
        annotation(self.code.severity(), source.name(), &properties, &self.code.to_string(), &lines)
    }
}

/// The place of `span` as JSON, with `text` under `key`.
fn located(source: &Source, span: Span, key: &str, text: &str) -> Value {
    let LineColumn { line, column } = source.line_column(span.start);
    let LineColumn { line: end_line, column: end_column } = source.line_column(span.end);
    json!({"line": line, "column": column, "end_line": end_line, "end_column": end_column, "start": span.start, "end": span.end, key: text})
}

/// A workflow command of GitHub Actions, escaped as its toolkit does.
pub(crate) fn annotation(level: &str, file: &str, place: &[(&str, usize)], title: &str, lines: &[String]) -> String {
    let data = |text: &str| printable(text).replace('%', "%25");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let place: String = place.iter().map(|(key, value)| format!(",{key}={value}")).collect();
    let lines: Vec<_> = lines.iter().map(|line| data(line)).collect();
    format!("::{level} file={}{place},title={}::{}\n", property(file), property(title), lines.join("%0A"))
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.render(MessageFormat::Human, Coloring::Plain))
    }
}

/// The same as `Display`, so that `unwrap` shows the messages.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
