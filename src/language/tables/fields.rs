//! Finds the place of each field in a row of delimited text.

use crate::base::span::Span;

/// Where the fields of one row lie. The `csv` crate does not tell, and takes any quote in its stride.
pub(super) struct Fields {
    /// There is at least one.
    pub spans: Vec<Span>,
    /// The first field whose opening quote has no proper end, so that it swallows what follows.
    pub unclosed: Option<u32>,
}

pub(super) fn fields(text: &str, mut start: usize, delimiter: u8) -> Fields {
    let (bytes, mut fields) = (text.as_bytes(), Fields { spans: Vec::new(), unclosed: None });
    loop {
        let is_quoted = bytes.get(start) == Some(&b'"');
        let closed = if is_quoted { end_of_quote(bytes, start) } else { Some(start) };
        let from = closed.unwrap_or(bytes.len());
        let end = from + bytes[from..].iter().take_while(|&&byte| ![delimiter, b'\r', b'\n'].contains(&byte)).count();
        let swallows_rows = text[start..from].contains(['\r', '\n']) && !text[from..end].trim().is_empty();
        if closed.is_none() || swallows_rows {
            fields.unclosed.get_or_insert(fields.spans.len() as u32);
        }
        fields.spans.push(Span::new(start, end));
        if bytes.get(end) != Some(&delimiter) {
            return fields;
        }
        start = end + 1;
    }
}

/// The place after the quote that closes the one at `opening`.
fn end_of_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}
