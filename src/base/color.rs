//! Whether text has the escape sequences that colour it on a terminal.

use anstyle::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coloring {
    Plain,
    Ansi,
}

impl Coloring {
    pub fn paint(self, style: Style, text: &str) -> String {
        match self {
            Self::Plain => text.to_owned(),
            Self::Ansi => format!("{style}{text}{style:#}"),
        }
    }
}
