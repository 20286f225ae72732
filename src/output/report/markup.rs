//! Text within HTML, SVG and XML.

use crate::base::words::printable;

/// Safe in content and in a quoted attribute. XML has no way to hold most control characters, so
/// they are spelt out.
pub(crate) fn escape(text: &str) -> String {
    let replacements = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    replacements.into_iter().fold(printable(text).into_owned(), |text, (raw, entity)| text.replace(raw, entity))
}
