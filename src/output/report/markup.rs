//! Text within HTML, SVG and XML.

use std::borrow::Cow;
use std::fmt;

use crate::base::words::printable;

/// What the templates escape their values with.
#[derive(Clone, Copy)]
pub(super) struct Markup;

impl askama::filters::Escaper for Markup {
    fn write_escaped_str<Out: fmt::Write>(&self, mut out: Out, text: &str) -> fmt::Result {
        out.write_str(&escape(text))
    }
}

/// Safe in content and in a quoted attribute. XML has no way to hold most control characters, so
/// they are spelt out.
fn escape(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic() && !b"&<>\"'".contains(&byte)) {
        return text.into();
    }
    let replacements = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    replacements.into_iter().fold(printable(text).into_owned(), |text, (raw, entity)| text.replace(raw, entity)).into()
}
