//! What comes of importing a file.

pub(crate) struct Imported {
    pub spec: String,
    pub warnings: Vec<Remark>,
}

/// A sentence about a line of the file.
#[derive(Debug)]
pub(crate) struct Remark {
    /// Lines are counted from 1.
    pub line: usize,
    pub message: String,
}

impl Remark {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }
}
