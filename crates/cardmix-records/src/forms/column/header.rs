//! Finds the row that names the column, below any titles, and with it the table's delimiter.

use crate::Error;
use crate::error::excerpt;
use crate::labels::{folded, number};
use crate::row::Row;
use crate::split::DELIMITERS;
use crate::table::Table;
use itertools::Itertools;

/// The lines in which the header must begin, after any titles and comments.
const MOST_LINES_TO_HEADER: u64 = 64;

/// The headings that an error lists.
const LISTED_COLUMNS: usize = 12;

pub(super) struct Header<'a> {
    pub(super) delimiter: char,
    pub(super) names: Row,
    /// The rows below it.
    pub(super) body: Table<'a>,
}

impl<'a> Header<'a> {
    fn read(mut table: Table<'a>, delimiter: char) -> Result<Self, Error> {
        let names = table.next_row(delimiter)?;
        Ok(Self { delimiter, names, body: table })
    }

    /// The next row, split by the delimiter that gives it the most cells. A delimiter that leaves it
    /// whole does not excuse a fault that another finds.
    fn delimited(table: Table<'a>) -> Result<Self, Error> {
        let mut widest = Err(Error::no_decks());
        let mut fault = None;
        for delimiter in DELIMITERS {
            let cells_so_far = widest.as_ref().map_or(0, |header: &Self| header.names.len());
            match Self::read(table, delimiter) {
                Ok(header) if header.names.len() >= cells_so_far => widest = Ok(header),
                Ok(_) => {}
                Err(error) => fault = Some(error),
            }
        }
        let is_split = widest.as_ref().is_ok_and(|header| header.names.len() > 1);
        fault.filter(|_| !is_split).map_or(widest, Err)
    }

    /// The first row that has `name` as a heading. A title may hold it too, as a word or by itself,
    /// so a row of several delimited headings comes first.
    pub(super) fn find(mut table: Table<'a>, name: &str) -> Result<Self, Error> {
        let mut single = None;
        let mut spaced = None;
        let mut widest = Row::default();
        let mut first_fault = None;
        let mut above = None;
        table.skip_blank_lines();
        while table.peek_line().is_some() && table.line() <= MOST_LINES_TO_HEADER {
            let here = table;
            let names_it = |header: &Self| {
                header.columns_like(name).next().is_some() && !header.is_a_row_of_data(above)
            };
            if spaced.is_none() {
                let header = Self::read(here, ' ').ok();
                spaced = header.filter(names_it).filter(Self::is_as_wide_as_next_row);
            }
            match Self::delimited(here) {
                Ok(header) => {
                    table = header.body;
                    if header.names.len() > widest.len() {
                        widest = header.names.clone();
                    }
                    if names_it(&header) {
                        if header.names.len() > 1 {
                            return Ok(header);
                        }
                        // A heading has the line to itself, and its rows may hold commas.
                        single.get_or_insert(Self { delimiter: '\t', ..header });
                    }
                }
                // A title may leave a quote open.
                Err(error) => {
                    first_fault.get_or_insert(error);
                    table.skip_line();
                }
            }
            above = Some(here);
            table.skip_blank_lines();
        }
        single.or(spaced).ok_or_else(|| first_fault.unwrap_or_else(|| not_found(name, &widest)))
    }

    /// The columns with this heading, whatever its case, spacing and line breaks.
    fn columns_like(&self, name: &str) -> impl Iterator<Item = usize> {
        let name = folded(name).split_whitespace().join(" ");
        let is_like =
            move |heading| folded(heading).split_whitespace().eq(name.split_terminator(' '));
        self.names.cells().positions(is_like)
    }

    /// Whether it holds a number, and lies under a row that is as full.
    fn is_a_row_of_data(&self, above: Option<Table>) -> bool {
        let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
        let above = above.and_then(|mut table| table.next_row(self.delimiter).ok());
        self.names.cells().any(|name| number(name).is_some())
            && above.is_some_and(|row| filled(&row) >= filled(&self.names))
    }

    fn is_as_wide_as_next_row(&self) -> bool {
        let mut body = self.body;
        body.skip_blank_lines();
        body.next_row(self.delimiter).is_ok_and(|row| row.len() == self.names.len())
    }

    pub(super) fn column(&self, name: &str) -> Result<usize, Error> {
        let exact = self.names.cells().positions(|heading| heading == name).exactly_one().ok();
        exact.or_else(|| self.columns_like(name).exactly_one().ok()).ok_or_else(|| {
            if self.columns_like(name).next().is_none() {
                return not_found(name, &self.names);
            }
            let problem = format!("more than one column is headed `{}`", excerpt(name));
            Error::at(self.names.line, problem)
        })
    }
}

fn not_found(name: &str, widest: &Row) -> Error {
    if widest.len() == 0 {
        return Error::no_decks();
    }
    let listed = |heading: &str| format!("`{}`", excerpt(&heading.replace('\n', " ")));
    let found = widest.cells().take(LISTED_COLUMNS).map(listed).join(", ");
    Error::new(format!("no column is headed `{}`; the headings seem to be {found}", excerpt(name)))
}
