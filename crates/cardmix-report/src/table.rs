//! Columns of text for people.

use cardmix_mixing::Value;
use itertools::Itertools;
use num_rational::BigRational;
use unicode_width::UnicodeWidthStr;

/// A wider cell, such as a long fraction, pushes its own row along and does not widen its column.
const WIDEST_COLUMN: usize = 60;

const GAP: usize = 2;

/// Columns under the first row, each as wide on a terminal as its widest cell.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let widths = rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width());
        widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
    };
    let widths = (0..rows.first().map_or(0, Vec::len)).map(width).collect_vec();
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(width.saturating_sub(cell.width()) + GAP);
        }
        line.trim_end().to_owned()
    };
    rows.iter().map(line).join("\n")
}

/// A row of a table, from cells of any types that display.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use cells;

/// A fraction to four digits.
pub(crate) fn rounded(fraction: &BigRational) -> String {
    Value::Exact(fraction.clone()).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_and_combining_characters_line_up() {
        let rows = [cells!["deal", 1], cells!["東南西", 2], cells!["e\u{301}", 3], cells!["🎴", 4]];
        assert_eq!(table(&rows), "deal    1\n東南西  2\ne\u{301}       3\n🎴      4");
    }
}
