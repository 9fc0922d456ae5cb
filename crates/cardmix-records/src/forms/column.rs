//! One order, in one column of a table, as the results of a draw are published.
//!
//! Here an empty cell keeps its place and a quoted one may hold anything, so the table is read as
//! strict CSV, with the delimiter of the header that names the column.

use super::decks::Decks;
use crate::calendar::Day;
use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::{Naming, folded, narrowed, number, title_as_cell};
use crate::layout::check_repeats;
use crate::limits::MAX_TABLE_BYTES;
use crate::options::Options;
use crate::split::{DELIMITERS, without_apostrophe};
use crate::text::COMMENT_MARKS;
use crate::{Error, Form, Reading};
use cardmix_sim::limits::MAX_AUDIT_CARDS;
use itertools::Itertools;
use std::io::Read;

/// The lines in which the header must come, after any titles and comments.
const MOST_LINES_TO_HEADER: usize = 64;

/// The headings that an error lists.
const LISTED_COLUMNS: usize = 12;

struct Header {
    /// The lines above it.
    lines_before: usize,
    delimiter: char,
    names: Vec<String>,
}

struct Entry {
    line: u64,
    cell: String,
}

pub(crate) fn read(text: impl Read, name: &str, options: &Options) -> Result<Reading, Error> {
    if options.starts_from_first_record() {
        return Err(Error::new("a column holds one order, so --chained needs --start too"));
    }
    let mut bytes = Vec::new();
    text.take(MAX_TABLE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_TABLE_BYTES {
        return Err(Error::new(format!(
            "the table is longer than the limit of {MAX_TABLE_BYTES} bytes"
        )));
    }
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    let header = Header::find(&text, name)?;
    let entries = header.entries(text.trim_end_matches('\u{1a}'), name)?;
    let Some(first) = entries.first() else {
        return Err(Error::at(header.line(), "no rows follow this header"));
    };

    let naming = Naming::of_most(entries.iter().map(|entry| narrowed(&entry.cell)));
    let mut labels = entries.iter().map(|entry| naming.label(&entry.cell)).collect_vec();
    if options.start.is_none() {
        check_entries(&entries, &labels, naming)?;
    }
    let are_days = labels.iter().all(|label| Day::named(label).is_some());
    let cards = if are_days && options.start.is_none() {
        labels.sort_by_cached_key(|label| Day::named(label));
        Cards::new(&labels, naming)?
    } else {
        Cards::of_start(&labels, naming, options)?
    };
    let mut decks = Decks::new(cards, Form::Column, options)?;
    entries.iter().try_for_each(|entry| decks.push(&entry.cell, entry.line))?;
    decks.end_deck(first.line)?;
    decks.reading.header_lines.push(header.line());
    decks.finish()
}

/// With one order and no start, nothing else would show a total at the foot, or a number typed twice.
fn check_entries(entries: &[Entry], labels: &[String], naming: Naming) -> Result<(), Error> {
    if let Some(stray) = entries.iter().find(|entry| naming.rules_out(&entry.cell)) {
        let problem = format!(
            "`{}` is not like the rest of its column; remove it, or name the cards with --start",
            excerpt(&stray.cell)
        );
        return Err(Error::at(stray.line, problem));
    }
    let doubled = labels.iter().duplicates().next();
    let last_copy = labels.iter().rposition(|label| Some(label) == doubled).unwrap_or(0);
    check_repeats(labels, naming, entries[last_copy].line)
}

fn records(text: &str, delimiter: char) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(text.as_bytes())
}

fn cells_of(record: &csv::StringRecord, delimiter: char) -> Vec<&str> {
    // A blank before a quote hides it from the parser.
    let cells = record.iter().map(|cell| {
        let cell = cell.trim();
        cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell)
    });
    // Columns that are lined up with spaces have many between them.
    cells.filter(|cell| delimiter != ' ' || !cell.is_empty()).collect()
}

fn same_heading(heading: &str, name: &str) -> bool {
    folded(heading).split_whitespace().eq(folded(name).split_whitespace())
}

impl Header {
    fn line(&self) -> u64 {
        self.lines_before as u64 + 1
    }

    fn of(line: &str, lines_before: usize, delimiter: char) -> Self {
        let record = records(line, delimiter).records().flatten().next().unwrap_or_default();
        Self {
            lines_before,
            delimiter,
            names: cells_of(&record, delimiter).into_iter().map(String::from).collect(),
        }
    }

    /// The first line that has `name` as a heading. A title may hold it too, as a word or by itself,
    /// so a line of several delimited headings comes first.
    fn find(text: &str, name: &str) -> Result<Self, Error> {
        let lines = || text.lines().take(MOST_LINES_TO_HEADER).enumerate();
        let delimited = |(index, line): (usize, &str)| {
            DELIMITERS
                .map(|delimiter| Self::of(line, index, delimiter))
                .into_iter()
                .max_by_key(|header| header.names.len())
        };
        let headers = lines().filter_map(delimited).collect_vec();
        let widest = headers.iter().rev().max_by_key(|header| header.names.len());
        let found = widest.iter().flat_map(|header| &header.names).take(LISTED_COLUMNS);
        let found = found.map(|name| format!("`{}`", excerpt(name))).join(", ");

        let names_it = |header: &Self| {
            header.names.iter().any(|heading| same_heading(heading, name))
                && !header.is_a_row_of_data(text)
        };
        let (several, single): (Vec<_>, Vec<_>) =
            headers.into_iter().filter(names_it).partition(|header| header.names.len() > 1);
        // A line with no delimiter has a heading to itself, and its rows may hold commas.
        let single = single.into_iter().map(|header| Self { delimiter: '\t', ..header });
        let spaced = lines().map(|(index, line)| Self::of(line, index, ' ')).filter(names_it);
        let spaced = spaced.filter(|header| header.is_as_wide_as_next_line(text));
        several.into_iter().chain(single).chain(spaced).next().ok_or_else(|| {
            if found.is_empty() {
                return Error::no_decks();
            }
            Error::new(format!(
                "no column is headed `{}`; the headings seem to be {found}",
                excerpt(name)
            ))
        })
    }

    /// Whether it holds a number, and lies under a line that is as full.
    fn is_a_row_of_data(&self, text: &str) -> bool {
        let filled = |line: &Self| line.names.iter().filter(|name| !name.is_empty()).count();
        let above = text.lines().take(self.lines_before).filter(|line| !line.trim().is_empty());
        let is_as_full = |line| filled(&Self::of(line, 0, self.delimiter)) >= filled(self);
        self.names.iter().any(|name| number(name).is_some()) && above.last().is_some_and(is_as_full)
    }

    fn is_as_wide_as_next_line(&self, text: &str) -> bool {
        let next = text.lines().skip(self.lines_before + 1).find(|line| !line.trim().is_empty());
        next.is_some_and(|line| Self::of(line, 0, self.delimiter).names.len() == self.names.len())
    }

    fn column(&self, name: &str) -> Result<usize, Error> {
        let exact = self.names.iter().positions(|heading| heading == name).exactly_one().ok();
        let loose =
            self.names.iter().positions(|heading| same_heading(heading, name)).exactly_one().ok();
        exact.or(loose).ok_or_else(|| {
            Error::at(self.line(), format!("more than one column is headed `{}`", excerpt(name)))
        })
    }

    fn entries(&self, text: &str, name: &str) -> Result<Vec<Entry>, Error> {
        let column = self.column(name)?;
        let above: usize =
            text.split_inclusive('\n').take(self.lines_before + 1).map(str::len).sum();
        let body = &text[above..];
        let mut entries = Vec::new();
        for record in records(body, self.delimiter).records() {
            let record = record.map_err(Error::new)?;
            // The parser places a record where the last one ended, which is before any empty lines.
            let position = record.position().cloned().unwrap_or_else(csv::Position::new);
            let empty_lines = body
                .bytes()
                .skip(position.byte() as usize)
                .take_while(|&byte| byte == b'\n')
                .count();
            let line = self.line() + position.line() + empty_lines as u64;

            let cells = cells_of(&record, self.delimiter);
            let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let is_marked = cells
                .first()
                .is_some_and(|first| COMMENT_MARKS.iter().any(|mark| first.starts_with(mark)));
            let is_comment =
                is_marked && (cells[0].starts_with("# ") || filled != self.names.len());
            if filled == 0 || is_comment || cells == self.names {
                continue;
            }
            if filled > self.names.len() {
                let problem = format!(
                    "this row has {filled} cells and the header {}, so its columns cannot be told",
                    self.names.len()
                );
                return Err(Error::at(line, problem));
            }
            let Some(cell) = cells.get(column).filter(|cell| !cell.is_empty()) else {
                return Err(Error::at(
                    line,
                    format!("this row has nothing under `{}`", excerpt(name)),
                ));
            };
            if entries.len() == MAX_AUDIT_CARDS {
                return Err(Error::at(
                    line,
                    format!("the column is longer than the limit of {MAX_AUDIT_CARDS} cards"),
                ));
            }
            entries.push(Entry { line, cell: title_as_cell(without_apostrophe(cell)) });
        }
        Ok(entries)
    }
}
