//! The first cards of a deck in each row.
//!
//! The rows do not agree on any set of cards, so the start must name them. An index or a note is then
//! a column that in most rows holds no card, or that counts the rows.

use crate::cards::Cards;
use crate::labels::{Naming, count_up, number, standard_deck};
use crate::layout::{MOST_HEADER_ROWS, MOST_INDEX_COLUMNS};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::Sink;
use crate::{Error, Form, Reading};
use cardmix_sim::Audit;
use itertools::Itertools;

/// This many numbers in a row, each one more than the last, are a count and no cards.
const SHORTEST_COUNT: usize = 4;

pub(crate) struct FirstCards {
    cards: Cards,
    /// The last cells of every row that are notes even if they look like cards.
    counting_notes: usize,
    /// The most notes that a row may have. Beyond that, a note is taken for a misspelt card.
    most_notes: usize,
    reading: Reading,
    kinds: Vec<usize>,
}

fn is_a_count<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> bool {
    let numbers: Option<Vec<u64>> = cells.map(|cell| number(cell?)).collect();
    numbers.is_some_and(|numbers| numbers.len() >= SHORTEST_COUNT && count_up(&numbers))
}

fn start_cards(rows: &[Row], options: &Options) -> Result<Cards, Error> {
    let Some(start) = &options.start else {
        return Err(Error::new(
            "--partial needs --start, since the rows do not show the whole deck",
        ));
    };
    if options.is_chained {
        return Err(Error::new("--partial cannot go with --chained, which needs each whole deck"));
    }
    let cells = rows[rows.len() / 2..].iter().flat_map(Row::cells);
    if Naming::of_most(cells) == Naming::PlayingCards {
        // So that `--start 52` stands for the named cards in natural order.
        return Cards::of_start(&standard_deck(), Naming::PlayingCards, options);
    }
    Cards::of_start(&[], Naming::of_most(start.labels()), options)
}

fn count_headers(rows: &[Row], cards: &Cards) -> Result<usize, Error> {
    let is_header = |row: &&Row| {
        let holds_no_card = row.cells().all(|cell| cards.find(cell).is_none());
        // A title may have a number in it, and names over an index column may be numbers.
        let is_titled = cards.naming() == Naming::Numbers
            && row.cell(0).is_some_and(|first| number(first).is_none())
            && rows[rows.len() - 1].cell(0).is_some_and(|first| number(first).is_some())
            && (2 * row.cells().filter_map(number).count() < row.len()
                || is_a_count(row.cells().skip(1).map(Some)));
        holds_no_card || is_titled
    };
    let headers =
        rows[..rows.len() - 1].iter().take(MOST_HEADER_ROWS).take_while(is_header).count();
    if rows[headers].cells().all(|cell| cards.find(cell).is_none()) {
        return Ok(0);
    }
    if is_a_count(rows[headers].cells().map(Some)) {
        let problem =
            "these cards count up, so this may be a header or a hand; say which with --header-rows";
        return Err(Error::at(rows[headers].line, problem));
    }
    Ok(headers)
}

impl Sink for FirstCards {
    fn settle(rows: &[Row], options: &Options) -> Result<Self, Error> {
        let cards = start_cards(rows, options)?;
        let header_rows =
            if options.header_rows.is_some() { 0 } else { count_headers(rows, &cards)? };
        let (headers, rows) = rows.split_at(header_rows);

        // 1. Index columns. Where cards are numbers, a count after a date is one too.
        let is_index = |&column: &usize| {
            let is_no_card =
                |row: &&Row| row.cell(column).is_some_and(|cell| cards.find(cell).is_none());
            2 * rows.iter().filter(is_no_card).count() > rows.len()
                || is_a_count(rows.iter().map(|row| row.cell(column)))
        };
        let mut index_columns = (0..MOST_INDEX_COLUMNS).take_while(is_index).count();
        if rows
            .iter()
            .all(|row| row.cells().skip(index_columns).all(|cell| cards.find(cell).is_none()))
        {
            // No cell is a card, so let the first be named in the error.
            index_columns = 0;
        }

        // 2. Notes: as many as most rows have, or as the header has names unlike those before them.
        let from_end = |row, cells: usize| Row::cell(row, Row::len(row).checked_sub(cells)?);
        let counts_rows = |&cells: &usize| is_a_count(rows.iter().map(|row| from_end(row, cells)));
        let shortest = rows.iter().map(Row::len).min().unwrap_or(0).saturating_sub(index_columns);
        let counting_notes =
            (1..shortest.min(MOST_INDEX_COLUMNS)).rev().find(counts_rows).unwrap_or(0);
        let notes = |row: &Row| {
            row.cells().skip(index_columns).skip_while(|cell| cards.find(cell).is_some()).count()
        };
        let usual_notes =
            rows.iter().map(notes).sorted_unstable().nth((rows.len() - 1) / 2).unwrap_or(0);
        let most_notes =
            usual_notes.max(counting_notes).max(headers.last().map_or(0, announced_notes));

        let mut reading =
            Reading::new(Audit::partial(cards.deck()).map_err(Error::new)?, Form::Partial);
        reading.header_lines = headers.iter().map(|row| row.line).collect();
        reading.index_columns = index_columns;
        let mut sink = Self { cards, counting_notes, most_notes, reading, kinds: Vec::new() };
        rows.iter().try_for_each(|row| sink.add(row))?;
        Ok(sink)
    }

    fn add(&mut self, row: &Row) -> Result<(), Error> {
        let after_index = row.len().saturating_sub(self.reading.index_columns);
        let mut cells = row
            .cells()
            .skip(self.reading.index_columns)
            .take(after_index.saturating_sub(self.counting_notes));
        self.kinds.clear();
        while let Some(cell) = cells.next() {
            match self.cards.kind(cell) {
                Some(kind) => self.kinds.push(kind),
                None => {
                    let is_note = after_index - self.kinds.len() <= self.most_notes
                        && cells.all(|later| self.cards.kind(later).is_none());
                    if !is_note {
                        return Err(Error::unknown_card(row.line, cell));
                    }
                }
            }
        }
        self.reading.note_columns = self.reading.note_columns.max(after_index - self.kinds.len());
        self.reading.record(&self.kinds, row.line)
    }

    fn finish(self) -> Result<Reading, Error> {
        Ok(self.reading)
    }
}

/// The names after the numbered ones, in a header such as `card1, card2, note`.
fn announced_notes(header: &Row) -> usize {
    let is_numbered = |name: &str| name.contains(|digit: char| digit.is_ascii_digit());
    match header.cells().positions(is_numbered).collect_vec()[..] {
        [_, .., last] => header.len() - 1 - last,
        _ => 0,
    }
}
