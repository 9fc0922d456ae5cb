//! The cells under some headings. With one order, no other deck would show that a row was lost, so each
//! row that is in doubt gets an error or a caution.

use super::header::Header;
use crate::Error;
use crate::error::excerpt;
use crate::labels::{number, title_as_cell};
use crate::row::Row;
use crate::split::without_apostrophe;
use crate::table::Table;
use crate::text::{COMMENT_MARKS, FENCE, SPREADSHEET_ERRORS};

pub(super) struct Entry {
    pub(super) line: u64,
    pub(super) cell: String,
}

impl Entry {
    pub(super) fn new(line: u64, cell: &str) -> Self {
        Self { line, cell: title_as_cell(without_apostrophe(cell)) }
    }
}

/// What a row has in a column, which must be something.
pub(super) fn cell_of<'a>(row: &'a Row, header: &Header, column: usize) -> Result<&'a str, Error> {
    row.cell(column).filter(|cell| !cell.is_empty()).ok_or_else(|| {
        Error::at(
            row.line,
            format!(
                "this row has nothing under `{}`",
                excerpt(header.names.cell(column).unwrap_or_default())
            ),
        )
    })
}

/// The first line with each kind of doubt.
#[derive(Default)]
pub(super) struct Doubts {
    comment: Option<u64>,
    rows_in_quotes: Option<u64>,
    short_spaced_row: Option<u64>,
}

impl Doubts {
    pub(super) fn cautions(&self) -> impl Iterator<Item = String> {
        let sentences = [
            (
                self.comment,
                "is passed over as a comment, as is any like it. If it is a row, put its first cell in quotes.",
            ),
            (
                self.rows_in_quotes,
                "has a cell in quotes that runs on over what looks like another row. If that is a row, remove the quotes.",
            ),
            (
                self.short_spaced_row,
                "has fewer cells than the header, and the last are taken to be the empty ones. If not, save the table with commas.",
            ),
        ];
        sentences.into_iter().filter_map(|(line, words)| Some(format!("Line {} {words}", line?)))
    }
}

/// The cells up to the last that holds something.
fn filled(row: &Row) -> usize {
    row.cells().enumerate().filter(|(_, cell)| !cell.is_empty()).last().map_or(0, |(at, _)| at + 1)
}

/// The next line as a row of its own, if it is a comment. A ticket such as `#12` is none, nor is a
/// title such as `#hashtag` in a row of the table's shape.
fn comment(table: Table, header: &Header) -> Option<Row> {
    let line = table.peek_line()?.trim_start_matches(' ');
    let mark = COMMENT_MARKS.into_iter().find(|mark| line.starts_with(mark))?;
    let words = line.trim_start_matches(mark);
    let first_cell = words.split(header.delimiter).next().unwrap_or_default();
    let is_ticket = words.starts_with(|first: char| first.is_ascii_digit())
        || number(first_cell.trim()).is_some();
    if is_ticket || SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)) {
        return None;
    }

    // A comment may leave a quote open, so its cells are counted within its line.
    let row = Table::new(line).and_then(|mut alone| alone.next_row(header.delimiter));
    let row = row.unwrap_or_else(|_| Row::of(0, line.split(header.delimiter)));
    let is_prose = mark == FENCE || words.is_empty() || words.starts_with(' ');
    let columns = header.names.len();
    let fits = filled(&row) <= columns && (row.len() > 1 || columns == 1);
    (is_prose || !fits).then_some(row)
}

/// Whether a cell has a later line that would be a whole row, but for the quotes.
fn holds_a_row(cell: &str, header: &Header) -> bool {
    cell.lines().skip(1).any(|line| line.split(header.delimiter).count() == header.names.len())
}

/// Gives `take` each row of data. A comment is in doubt if it has something in `column`.
pub(super) fn each_row(
    header: &Header,
    column: usize,
    mut take: impl FnMut(&Row) -> Result<(), Error>,
) -> Result<Doubts, Error> {
    let columns = header.names.len();
    let mut table = header.body;
    let mut doubts = Doubts::default();
    loop {
        table.skip_blank_lines();
        if table.peek_line().is_none() {
            return Ok(doubts);
        }
        let line = table.line();
        if let Some(row) = comment(table, header) {
            if row.cell(column).is_some_and(|cell| cell.contains(char::is_alphanumeric)) {
                doubts.comment.get_or_insert(line);
            }
            table.skip_line();
            continue;
        }

        let row = table.next_row(header.delimiter)?;
        let filled = filled(&row);
        if filled == 0 || row.cells().eq(header.names.cells()) {
            continue;
        }
        if filled > columns {
            let problem = format!(
                "this row has {filled} cells and the header {columns}, so its columns cannot be told"
            );
            return Err(Error::at(line, problem));
        }

        // Two ditto marks make a cell that begins with its line break, which trimming has taken.
        let spans_lines = table.line() > line + 1;
        if spans_lines && row.cells().any(|cell| holds_a_row(&format!("\n{cell}"), header)) {
            doubts.rows_in_quotes.get_or_insert(line);
        }
        if header.delimiter == ' ' && filled < columns {
            doubts.short_spaced_row.get_or_insert(line);
        }
        take(&row)?;
    }
}
