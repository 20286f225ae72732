//! Text whose cells are separated by commas, semicolons or tabs.

use super::fields::fields;
use csv::{Reader, ReaderBuilder, StringRecord};

use super::grid::{Grid, Kind, Medium};
use super::header::{SAMPLE, wanted_among};
use super::{Fault, File};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Source;
use crate::base::words::quoted;

/// Of two that fit equally well, the later is taken: a comma is the likeliest to be part of a cell.
const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];

pub(super) fn read(file: &File, wanted: &[String]) -> Result<Grid, Fault> {
    let source = Source::decode(&file.name, &file.bytes);
    let text = source.text();
    if text.contains('\0') {
        let note = match file.bytes.starts_with(b"PK") {
            true => "it looks like a workbook: let its name end in `.xlsx` or `.ods`",
            false => "save it as CSV in UTF-8",
        };
        return Err(Diagnostic::new(Code::Table, format!("{} is not a text file", quoted(&file.name)))
            .note(note)
            .into());
    }
    let (start, delimiter) = match declared_delimiter(&text[source.line(0)]) {
        Some(delimiter) => (source.line(1).start, delimiter),
        None => (0, guess_delimiter(text, wanted)),
    };
    let mut grid = Grid::new(&file.name, Medium::Text { source: source.clone(), delimiter });
    let (mut reader, mut record) = (reader(&text[start..], delimiter), StringRecord::new());
    // A spreadsheet counts a cell with line breaks as one row.
    let mut breaks_in_cells = 0;
    let mut end = start;
    // With text in memory and rows of any length, the reader has no way to fail.
    while reader.read_record(&mut record).unwrap_or(false) {
        let offset = text.len() - text[end..].trim_start_matches(['\r', '\n']).len();
        end = start + reader.position().byte() as usize;
        let line = source.line_of(offset as u32);
        let number = (line - breaks_in_cells) as u32;
        for (column, cell) in record.iter().enumerate() {
            grid.push(number, column as u32, Kind::Text, cell)?;
        }
        let is_filled = grid.rows.last().is_some_and(|row| row.number == number);
        if let Some(row) = grid.rows.last_mut().filter(|_| is_filled) {
            (row.offset, row.fields) = (offset as u32, record.len() as u32);
        }
        if record.as_slice().contains(['\r', '\n']) || end == text.len() {
            let fields = fields(text, offset, delimiter);
            if let Some(column) = fields.unclosed.filter(|_| is_filled) {
                return Err(unclosed_quote(&grid, column));
            }
            breaks_in_cells += source.line_of(fields.spans[fields.spans.len() - 1].end) - line;
        }
    }
    Ok(grid)
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// The delimiter that a first line such as `sep=;` names.
fn declared_delimiter(line: &str) -> Option<u8> {
    let (word, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    let delimiter = rest.bytes().next().filter(|&byte| byte == b'\t' || byte.is_ascii_punctuation() && byte != b'"')?;
    word.eq_ignore_ascii_case("sep=").then_some(delimiter)
}

/// The delimiter under which a row has most of the `wanted` headings, and then most rows have one length.
fn guess_delimiter(text: &str, wanted: &[String]) -> u8 {
    let fit = |&delimiter: &u8| {
        let rows: Vec<_> = reader(text, delimiter).into_records().flatten().take(SAMPLE).collect();
        let split = || rows.iter().filter(|row| row.len() > 1);
        let headings = split().map(|row| wanted_among(row.iter(), wanted)).max().unwrap_or(0);
        let alike = split().map(|row| rows.iter().filter(|other| other.len() == row.len()).count()).max().unwrap_or(0);
        (headings, alike, if alike > 0 { true } else { delimiter == b',' })
    };
    DELIMITERS.into_iter().max_by_key(fit).unwrap_or(b',')
}

fn unclosed_quote(grid: &Grid, column: u32) -> Fault {
    let cell = grid.label(grid.rows.len() - 1, column, "the rows below would become part of this cell");
    let mut diagnostic = Diagnostic::new(Code::Table, format!("a quote in row {} is never closed", cell.row));
    diagnostic.cell = Some(Box::new(cell));
    Box::new(diagnostic.note("a quote within a quoted cell is written twice: `\"a 19\"\" rack\"`"))
}
