//! Between offsets and the protocol's lines and columns.

use gen_lsp_types::{Position, Range};

use crate::base::source::Source;
use crate::base::span::Span;

#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub source: &'a Source,
    pub columns: Columns,
}

/// What the columns of a line count.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Columns {
    Utf8Bytes,
    #[default]
    Utf16Units,
}

impl Positions<'_> {
    pub fn width(self, text: &str) -> u32 {
        if self.columns == Columns::Utf8Bytes || text.is_ascii() {
            text.len() as u32
        } else {
            text.encode_utf16().count() as u32
        }
    }

    pub fn position(self, offset: u32) -> Position {
        let line = self.source.line_of(offset);
        let bytes = self.source.line(line);
        Position::new(line as u32, self.width(&self.source.text()[bytes.start..bytes.end.min(offset as usize)]))
    }

    pub fn range(self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A column past the end of its line means the end, and one within a character means its start.
    pub fn offset(self, position: Position) -> u32 {
        let line = self.source.line(position.line as usize);
        let mut column = 0;
        let mut characters = self.source.text()[line.clone()].char_indices();
        let reached = characters.find(|(_, character)| {
            column += if self.columns == Columns::Utf8Bytes { character.len_utf8() } else { character.len_utf16() };
            column > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at) as u32
    }

    /// Whether `position` lies between the two UTF-16 units of one character.
    pub fn splits_pair(self, position: Position) -> bool {
        let offset = self.offset(position);
        let is_pair = self.source.text()[offset as usize..].chars().next().is_some_and(|next| next.len_utf16() == 2);
        self.columns == Columns::Utf16Units && is_pair && self.position(offset) != position
    }

    pub fn span(self, range: Range) -> Span {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        Span { start: start.min(end), end: start.max(end) }
    }
}
