//! The rows of a table in CSV, each with its line.
//!
//! The `csv` crate never refuses a quote, so one that is left open takes in every later row. This
//! reader refuses it, and stops at the limit of a row before it has stored more.

use crate::Error;
use crate::limits::MAX_ROW_BYTES;
use crate::row::Row;

/// A place at the start of a line, in text whose lines all end with a line feed.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    rest: &'a str,
    line: u64,
}

impl<'a> Table<'a> {
    /// Refuses a line that is over the limit.
    pub(crate) fn new(text: &'a str) -> Result<Self, Error> {
        match text.split('\n').position(|line| line.len() > MAX_ROW_BYTES) {
            Some(index) => Err(Error::long_line(index as u64 + 1)),
            None => Ok(Self { rest: text, line: 1 }),
        }
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// The next line as it is written, unless the table has ended.
    pub(crate) fn peek_line(&self) -> Option<&'a str> {
        self.rest.lines().next()
    }

    pub(crate) fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, later)| later);
        self.line += 1;
    }

    pub(crate) fn skip_blank_lines(&mut self) {
        while self.peek_line().is_some_and(|line| line.trim().is_empty()) {
            self.skip_line();
        }
    }

    /// Reads a row, whose cells in quotes may hold line breaks. An empty cell keeps its place, unless
    /// the delimiter is a space: columns that are lined up have many between them.
    pub(crate) fn next_row(&mut self, delimiter: char) -> Result<Row, Error> {
        let mut row = Row::default();
        row.restart(self.line);
        let bytes_before = self.rest.len();
        loop {
            let cell = self.next_cell(delimiter)?;
            if bytes_before - self.rest.len() > MAX_ROW_BYTES {
                return Err(Error::long_line(row.line));
            }
            if delimiter != ' ' || !cell.trim().is_empty() {
                row.push(cell.trim());
                row.check_width()?;
            }
            match self.rest.strip_prefix(delimiter) {
                Some(later) => self.rest = later,
                None => break,
            }
        }
        self.skip_line();
        Ok(row)
    }

    /// Stops at the delimiter or line feed that ends the cell.
    fn next_cell(&mut self, delimiter: char) -> Result<String, Error> {
        let is_padding = |mark: char| mark.is_whitespace() && mark != delimiter && mark != '\n';
        let Some(inside) = self.rest.trim_start_matches(is_padding).strip_prefix('"') else {
            return Ok(self.bare_text(delimiter).to_owned());
        };
        let opening_line = self.line;
        let never_closed = || {
            let problem = "a quote opens a cell here and is never closed; close it, or remove it";
            Error::at(opening_line, problem)
        };
        let (quoted, later) = split_at_closing_quote(inside).ok_or_else(never_closed)?;
        self.rest = later;
        let line_breaks = quoted.matches('\n').count();
        self.line += line_breaks as u64;

        // Words may follow a quote, as in `"Heroes" live`. But on a later line, that quote opens a cell.
        let after = self.bare_text(delimiter);
        if line_breaks > 0 && !after.trim().is_empty() {
            return Err(never_closed());
        }
        Ok(quoted.replace("\"\"", "\"") + after)
    }

    fn bare_text(&mut self, delimiter: char) -> &'a str {
        let end = self.rest.find([delimiter, '\n']).unwrap_or(self.rest.len());
        let (text, later) = self.rest.split_at(end);
        self.rest = later;
        text
    }
}

/// The text on each side of the first quote that is not doubled, if one comes within a row's limit.
fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let within_limit = &text.as_bytes()[..text.len().min(MAX_ROW_BYTES)];
    let mut quotes = memchr::memchr_iter(b'"', within_limit).peekable();
    while let Some(place) = quotes.next() {
        if quotes.next_if_eq(&(place + 1)).is_none() {
            return Some((&text[..place], &text[place + 1..]));
        }
    }
    None
}
