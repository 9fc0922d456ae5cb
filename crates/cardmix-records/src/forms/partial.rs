//! The first cards of a deck in each row.
//!
//! The rows do not agree on any set of cards, so the start must name them. An index or a note is then
//! a column that in most rows holds no card, or that counts the rows.

use super::hints;
use crate::cards::Cards;
use crate::labels::{Naming, count_up, number, standard_deck};
use crate::layout::{EmptyColumns, MOST_HEADER_ROWS, MOST_INDEX_COLUMNS, numbering_caution};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::RowForm;
use crate::{Error, Form, Reading};
use cardmix_audit::Audit;
use itertools::Itertools;

/// This many numbers in a row, each one more than the last, are a count and no cards.
const SHORTEST_COUNT: usize = 4;

const NAME_THE_COLUMNS: &str =
    "; if some column holds a prize, or a ball from another drum, name the others with --column";

pub(crate) struct FirstCards {
    cards: Cards,
    notes: Notes,
    empty_columns: EmptyColumns,
    reading: Reading,
    kinds: Vec<usize>,
    options: Options,
    /// What to add to an error, if the columns have names.
    advice: &'static str,
}

fn is_a_count<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> bool {
    let numbers: Option<Vec<u64>> = cells.map(|cell| number(cell?)).collect();
    numbers.is_some_and(|numbers| numbers.len() >= SHORTEST_COUNT && count_up(&numbers))
}

/// The start, for records that hold cells like these.
pub(super) fn start_cards<'a>(
    cells: impl Iterator<Item = &'a str>,
    options: &Options,
) -> Result<Cards, Error> {
    let Some(start) = &options.start else {
        return Err(Error::new(
            "--partial needs --start, since the rows do not show the whole deck",
        ));
    };
    if options.is_chained {
        return Err(Error::new("--partial cannot go with --chained, which needs each whole deck"));
    }
    if Naming::of_most(cells) == Naming::PlayingCards {
        // So that `--start 52` stands for the named cards in natural order.
        return Cards::of_start(&standard_deck(), Naming::PlayingCards, options);
    }
    Cards::of_start(&[], Naming::of_most(start.labels()), options)
}

pub(super) fn begin(cards: &Cards, options: &Options) -> Result<Reading, Error> {
    let mut reading =
        Reading::new(Audit::partial(cards.deck()).map_err(Error::new)?, Form::Partial);
    if options.is_unordered {
        reading
            .cautions
            .push("Each record was sorted first, since its order says nothing.".to_owned());
    }
    Ok(reading)
}

/// The audit tests no order that is sorted in every record, so sorting is how it is told of that.
pub(super) fn record(
    reading: &mut Reading,
    kinds: &mut [usize],
    line: u64,
    options: &Options,
) -> Result<(), Error> {
    if options.is_unordered {
        kinds.sort_unstable();
    }
    reading.record(kinds, line)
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

/// Lines of one card are the top cards of as many decks, unless blank lines group them into hands.
fn check_not_grouped(rows: &[Row]) -> Result<(), Error> {
    let breaks = rows.windows(2).filter(|pair| pair[0].line + 1 < pair[1].line).count();
    if breaks > 0 && breaks + 1 < rows.len() && rows.iter().all(|row| row.len() == 1) {
        let problem = "with --partial each row is one deck's first cards; put each hand in a row, or if these are top cards, remove the blank lines and comments between them";
        return Err(Error::new(problem));
    }
    Ok(())
}

fn count_index_columns(rows: &[Row], cards: &Cards) -> usize {
    let is_index = |&column: &usize| {
        let cells = || rows.iter().map(|row| row.cell(column));
        let no_cards = cells().flatten().filter(|cell| cards.find(cell).is_none()).count();
        2 * no_cards > rows.len() || is_a_count(cells())
    };
    let columns = (0..MOST_INDEX_COLUMNS).take_while(is_index).count();
    // If no cell is a card, the error should name the first.
    let mut later_cells = rows.iter().flat_map(|row| row.cells().skip(columns));
    if later_cells.any(|cell| cards.find(cell).is_some()) { columns } else { 0 }
}

/// What may end a row, besides its cards. Anything else is taken for a misspelt card.
struct Notes {
    /// The last cells of every row that are notes even if they look like cards, since one counts the rows.
    counting: usize,
    /// As many as most rows have, or as the header announces.
    most: usize,
    /// Words that end several rows, although not most.
    recurring: Vec<String>,
}

impl Notes {
    /// A slip of the pen is seldom made this often in one sample, and only ever at the end of a row.
    const RECURRING: usize = 3;

    fn find(header: Option<&Row>, rows: &[Row], index_columns: usize, cards: &Cards) -> Self {
        let counts_rows =
            |&from_end: &usize| is_a_count(rows.iter().map(|row| row.cell(row.len() - from_end)));
        let shortest = rows.iter().map(Row::len).min().unwrap_or(0).saturating_sub(index_columns);
        let counting = (1..shortest.min(MOST_INDEX_COLUMNS)).rfind(counts_rows).unwrap_or(0);

        let is_card = |cell: &&str| cards.find(cell).is_some();
        let notes = rows
            .iter()
            .map(|row| row.cells().skip(index_columns).skip_while(is_card).collect_vec())
            .collect_vec();
        let usual =
            notes.iter().map(Vec::len).sorted_unstable().nth((rows.len() - 1) / 2).unwrap_or(0);
        let uses = notes.iter().flatten().counts();
        let recurring = uses.into_iter().filter(|&(_, uses)| uses >= Self::RECURRING);
        Self {
            counting,
            most: usual.max(counting).max(header.map_or(0, announced_notes)),
            recurring: recurring.map(|(&word, _)| word.to_owned()).collect(),
        }
    }

    fn allow(&self, first_note: &str, notes: usize) -> bool {
        notes <= self.most || self.recurring.iter().any(|word| word == first_note)
    }
}

impl RowForm for FirstCards {
    fn settle(rows: &[Row], options: &Options) -> Result<Self, Error> {
        let cards = start_cards(rows[rows.len() / 2..].iter().flat_map(Row::cells), options)?;
        if let Some(hint) = hints::log_hint(rows) {
            return Err(Error::new(format!(
                "these rows seem to be single plays, not decks; {hint}"
            )));
        }
        let header_rows =
            if options.header_rows.is_some() { 0 } else { count_headers(rows, &cards)? };
        let (headers, rows) = rows.split_at(header_rows);
        check_not_grouped(rows)?;
        let index_columns = count_index_columns(rows, &cards);
        let notes = Notes::find(headers.last(), rows, index_columns, &cards);

        let mut reading = begin(&cards, options)?;
        reading.header_lines = headers.iter().map(|row| row.line).collect();
        reading.index_columns = index_columns;
        if let Some(header) = headers.last() {
            reading.cautions.extend(numbering_caution(header, index_columns..header.len()));
        }
        let empty_columns = EmptyColumns::find(rows);
        let advice = if headers.is_empty() { "" } else { NAME_THE_COLUMNS };
        let mut form = Self {
            cards,
            notes,
            empty_columns,
            reading,
            kinds: Vec::new(),
            options: options.clone(),
            advice,
        };
        rows.iter().try_for_each(|row| form.add(row))?;
        Ok(form)
    }

    fn add(&mut self, row: &Row) -> Result<(), Error> {
        // The next line would be the rest of that cell, and might pass for a hand.
        if row.has_open_quote {
            let problem = "a quote opens a cell here and is not closed; keep each row on one line";
            return Err(Error::at(row.line, problem));
        }
        let after_index = row.len().saturating_sub(self.reading.index_columns);
        let most_cards = after_index.saturating_sub(self.notes.counting);
        let mut cells = row.cells().skip(self.reading.index_columns).take(most_cards);
        self.kinds.clear();
        while let Some(cell) = cells.next() {
            if let Some(kind) = self.cards.kind(cell) {
                self.kinds.push(kind);
                continue;
            }
            let cards_follow = cells.any(|later| self.cards.kind(later).is_some());
            let is_note = !self.kinds.is_empty()
                && !cards_follow
                && self.notes.allow(cell, after_index - self.kinds.len());
            if !is_note {
                return Err(Error::unknown_card(row.line, cell).adding(self.advice));
            }
        }
        // An empty index cell counts too, since the first card would be taken for the index.
        self.empty_columns.check(row, 0..self.reading.index_columns + self.kinds.len())?;
        self.reading.note_columns = self.reading.note_columns.max(after_index - self.kinds.len());
        record(&mut self.reading, &mut self.kinds, row.line, &self.options)
            .map_err(|error| error.adding(self.advice))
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
