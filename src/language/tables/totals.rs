//! Finds a row of totals, which would otherwise become one more job, as large as all the others together.

use num_traits::{CheckedAdd, Zero};

use super::header::column_name;
use super::number::Fraction;
use super::reading::Quantity;
use super::table::{Cell, Table};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;

const WORDS: [&str; 16] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totaal",
    "totale",
    "totalt",
    "somme",
    "suma",
    "summa",
    "итого",
    "合计",
    "合計",
];
/// Each check reads all rows above, so only so many rows are checked.
const MOST_SUSPECTS: usize = 3;

/// An error for a row that is called a total and is one. A warning if only one of the two holds.
pub(super) fn find(table: &Table) -> Option<Diagnostic> {
    let report = |code, row: usize, verdict: &str, label: &str| {
        let diagnostic = Diagnostic::new(code, format!("{} {verdict} a row of totals", quoted(table.name(row))));
        let diagnostic = table.at_cell(diagnostic, Cell { row, column: 0 }, label);
        Some(diagnostic.note("every row below the header is read: move totals above it, or to another sheet"))
    };
    let mentions_total = |row: &usize| {
        let mut words = table.name(*row).split(|letter: char| !letter.is_alphabetic());
        words.any(|word| match word.is_ascii() {
            true => WORDS.iter().any(|known| word.eq_ignore_ascii_case(known)),
            false => WORDS.contains(&&word.to_lowercase()[..]),
        })
    };
    let last = table.len().checked_sub(1)?;
    // The last rows are the likeliest, and the first subtotal is the one that sums all above it.
    let suspects: Vec<_> = (1..=last).filter(mentions_total).collect();
    for &row in suspects.iter().take(MOST_SUSPECTS).chain(suspects.last()) {
        let is_only_that = WORDS.contains(&column_name(table.name(row)).trim_start_matches("grand_"));
        match summed_columns(table, row).first() {
            Some(&column) if row > 1 || is_only_that && row == last => {
                return report(
                    Code::Table,
                    row,
                    "is",
                    &format!("its {} is the sum of the rows above", table.describe_column(column)),
                );
            }
            _ if is_only_that && row == last => {
                return report(Code::Totals, row, "looks like", "if it is not one, give it another name");
            }
            _ => {}
        }
    }
    // One column may add up by chance.
    if last >= 3 && summed_columns(table, last).len() >= 2 {
        return report(Code::Totals, last, "looks like", "its numbers are the sums of the rows above");
    }
    None
}

/// The columns in which `row` has the sum of the rows above it, and that is not 0.
fn summed_columns(table: &Table, row: usize) -> Vec<usize> {
    let size = |row, column| match table.quantity(Cell { row, column }) {
        Ok(Some(Quantity::Number(size) | Quantity::Time { seconds: size, .. })) => Some(size),
        Ok(None) => Some(Fraction::zero()),
        Err(_) => None,
    };
    let is_sum = |&column: &usize| {
        let Some(total) = size(row, column).filter(|total| *total > Fraction::zero()) else { return false };
        let add = |sum: Fraction, above| sum.checked_add(&size(above, column)?).filter(|sum| *sum <= total);
        (0..row).try_fold(Fraction::zero(), add) == Some(total)
    };
    (1..table.columns.len()).filter(is_sum).collect()
}
