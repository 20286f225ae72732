//! Messages as data.

use rustc_hash::FxHashSet;

use super::code::Code;
use crate::base::source::{LineColumn, Source};
use crate::base::span::Span;

/// The most messages that are kept for one file.
const KEPT: usize = 50;

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The first is the place of the mistake, and the rest are related places.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub fix: Option<Fix>,
    /// The place of a mistake that lies in a table. All of `labels` are then related places in the spec.
    pub cell: Option<Box<CellLabel>>,
}

/// What a message says of one place in the spec.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub message: String,
}

/// A label in the file of a table.
#[derive(Clone, Debug)]
pub(crate) struct CellLabel {
    /// The file's text. For a workbook, a text that has the cell's row on the line of that number.
    pub source: Source,
    pub span: Span,
    pub message: String,
    /// Both are counted from 1, as a spreadsheet does.
    pub row: usize,
    pub column: usize,
    pub is_in_workbook: bool,
}

impl CellLabel {
    /// Where an editor should go: a line and a character, or in a workbook a row and a column.
    pub fn line_column(&self) -> LineColumn {
        if self.is_in_workbook {
            LineColumn { line: self.row, column: self.column }
        } else {
            self.source.line_column(self.span.start)
        }
    }
}

/// Replacements that a program can apply. They ascend and do not overlap.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub message: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), labels: Vec::new(), notes: Vec::new(), fix: None, cell: None }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn fix(mut self, message: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Fix { message: message.into(), edits: vec![Edit { span, replacement: replacement.into() }] });
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

/// Gathers messages: one of a code for a place, however many members of a family cause it.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    kept: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Span)>,
    errors: usize,
    warnings: usize,
}

impl Collector {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        // One clause reads many cells. The checker has grouped their mistakes already.
        if diagnostic.cell.is_none() && diagnostic.span().is_some_and(|span| !self.seen.insert((diagnostic.code, span)))
        {
            return;
        }
        if diagnostic.code.is_error() {
            self.errors += 1;
        } else {
            self.warnings += 1;
        }
        if !self.is_full() {
            self.kept.push(diagnostic);
        }
    }

    /// Whether a message of this code at this place would be dropped as a repeat.
    pub fn has_seen(&self, code: Code, span: Span) -> bool {
        self.seen.contains(&(code, span))
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Further messages are only counted, so suggestions for them are not worth a search.
    pub fn is_full(&self) -> bool {
        self.kept.len() >= KEPT
    }

    pub fn finish(mut self, source: &Source) -> Diagnostics {
        self.kept.sort_by_key(Diagnostic::span);
        Diagnostics { source: source.clone(), list: self.kept, errors: self.errors, warnings: self.warnings }
    }
}

/// Errors and warnings about one spec. They display as on a terminal, without colour.
#[derive(Clone)]
pub struct Diagnostics {
    pub(crate) source: Source,
    pub(crate) list: Vec<Diagnostic>,
    /// Both counts include the messages that were too many to keep.
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
}

impl Diagnostics {
    pub(crate) fn new(source: &Source, list: impl IntoIterator<Item = Diagnostic>) -> Self {
        let mut collector = Collector::default();
        for diagnostic in list {
            collector.push(diagnostic);
        }
        collector.finish(source)
    }

    /// Drops the warnings with this code.
    pub(crate) fn remove(&mut self, code: Code) {
        self.list.retain(|diagnostic| diagnostic.code != code);
        self.warnings = self.list.iter().filter(|diagnostic| !diagnostic.code.is_error()).count();
    }

    /// Whether there is no message at all.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}
