//! A titled table, of which the reports for people are made.

pub(super) type Rows = Vec<Vec<String>>;

#[derive(Default)]
pub(super) struct Section {
    pub title: String,
    /// `<` or `>` for each column.
    pub alignment: String,
    /// Empty if it has none.
    pub header: Vec<String>,
    pub rows: Rows,
    /// A line below the table, on what was left out.
    pub footer: Option<String>,
}

impl Section {
    pub fn new(title: &str, alignment: &str, rows: Rows) -> Self {
        Self { title: title.into(), alignment: alignment.into(), rows, ..Self::default() }
    }

    /// A column with nothing under its heading is left out.
    pub fn with_header(mut self, header: &[&str]) -> Self {
        self.header = header.iter().map(|&heading| heading.into()).collect();
        for column in (0..header.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.alignment.remove(column);
                for row in self.rows.iter_mut().chain([&mut self.header]) {
                    row.remove(column);
                }
            }
        }
        self
    }

    /// Keeps the first `most` rows. `where_else` says where the others are to be found.
    pub fn clipped(mut self, most: usize, where_else: &str) -> Self {
        if self.rows.len() > most + 1 {
            self.footer = Some(format!("and {} more; {where_else}", self.rows.len() - most));
            self.rows.truncate(most);
        }
        self
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.alignment.as_bytes().get(column) == Some(&b'>')
    }
}
