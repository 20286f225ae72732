//! Messages as text, in each format.

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle, Severity};
use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::{Value, json};

use super::excerpt::Excerpt;
use super::message::{Diagnostic, Diagnostics};
use crate::base::source::Source;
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
    pub(crate) fn render(&self, format: MessageFormat, color: bool) -> String {
        let render = |diagnostic: &Diagnostic| match format {
            MessageFormat::Human => diagnostic.human(&self.source, color),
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

    fn human(&self, source: &Source, color: bool) -> String {
        let spans: Vec<_> = self.labels.iter().map(|label| label.0).collect();
        let (excerpt, ranges) = Excerpt::new(source, &spans);
        let labels = self.labels.iter().zip(ranges).enumerate().map(|(index, (label, range))| {
            let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            Label::new(style, (), range).with_message(printable(&label.1))
        });
        let place = self.labels.is_empty().then(|| format!("in {}", printable(source.name())));
        let diagnostic =
            codespan::Diagnostic::new(if self.code.is_error() { Severity::Error } else { Severity::Warning })
                .with_code(self.code)
                .with_message(printable(&self.message))
                .with_labels_iter(labels)
                .with_notes_iter(place.into_iter().chain(self.remarks()));
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpt, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.short(source),
        }
    }

    fn short(&self, source: &Source) -> String {
        let place = self.span().map(|span| source.line_column(span.start));
        let place = place.map_or(String::new(), |(line, column)| format!(":{line}:{column}"));
        let (name, message) = (printable(source.name()), printable(&self.message));
        format!("{name}{place}: {}[{}]: {message}\n", self.code.severity(), self.code)
    }

    fn json(&self, source: &Source) -> Value {
        let located = |span: Span, key: &str, text: &str| {
            let ((line, column), (end_line, end_column)) =
                (source.line_column(span.start), source.line_column(span.end));
            json!({"line": line, "column": column, "end_line": end_line, "end_column": end_column,
                   "start": span.start, "end": span.end, key: text})
        };
        let all = |places: &[(Span, String)], key| -> Vec<_> {
            places.iter().map(|(span, text)| located(*span, key, text)).collect()
        };
        let place = self.span().map(|span| source.line_column(span.start));
        json!({
            "file": source.name(),
            "line": place.map(|place| place.0),
            "column": place.map(|place| place.1),
            "severity": self.code.severity(),
            "code": self.code.to_string(),
            "message": self.message,
            "labels": all(&self.labels, "message"),
            "notes": self.notes,
            "fix": self.fix.as_ref().map(|fix| json!({"message": fix.message, "edits": all(&fix.edits, "replacement")})),
        })
    }

    fn github(&self, source: &Source) -> String {
        let mut properties = Vec::new();
        if let Some(span) = self.span() {
            let ((line, column), (end_line, end_column)) =
                (source.line_column(span.start), source.line_column(span.end));
            properties.extend([("line", line), ("endLine", end_line)]);
            // GitHub takes columns only within one line.
            properties.extend([("col", column), ("endColumn", end_column)].into_iter().filter(|_| line == end_line));
        }
        let lines: Vec<_> = [self.message.clone()].into_iter().chain(self.remarks()).collect();
        annotation(self.code.severity(), source.name(), &properties, &self.code.to_string(), &lines)
    }
}

/// A workflow command of GitHub Actions, escaped as its toolkit does.
pub(crate) fn annotation(level: &str, file: &str, place: &[(&str, usize)], title: &str, lines: &[String]) -> String {
    let data = |text: &str| printable(text).replace('%', "%25");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let place: String = place.iter().map(|(key, value)| format!(",{key}={value}")).collect();
    let lines: Vec<_> = lines.iter().map(|line| data(line)).collect();
    format!("::{level} file={}{place},title={}::{}\n", property(file), property(title), lines.join("%0A"))
}
