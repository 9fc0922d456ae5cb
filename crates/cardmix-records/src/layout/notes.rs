//! The wider guess, for rows that the plain one cannot read: notes may follow the cards, more columns
//! may come before them, and their spelling may vary.

use super::guess::{Guess, MOST_INDEX_COLUMNS};
use super::sample::Sample;
use crate::cards::Cards;
use crate::labels::{Naming, fingerprint, fingerprint_of_all, is_numbering, narrowed, number};
use crate::row::Row;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::HashMap;

/// Cells after the cards. Where spaces split the row, each word of a note is one.
const MOST_NOTE_CELLS: usize = 24;

/// What may follow the cards of a row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notes {
    /// Nothing, since a note could not be told from a card that does not belong.
    None,
    /// Anything that does not begin like a card.
    UnlikeCards,
    /// Anything, since the cards are numbers and so is the first note of most rows.
    Any,
}

impl Notes {
    pub(super) fn allowed(
        sample: &Sample,
        header_rows: usize,
        index_columns: usize,
        cards: &Cards,
    ) -> Self {
        let width = index_columns + cards.deck().len();
        let (headers, decks) = sample.rows.split_at(header_rows);
        let first_notes = decks.iter().filter_map(|row| row.cell(width)).collect_vec();
        let are_most = |rows: usize| rows > 1 && 2 * rows > decks.len();

        let numbers = first_notes.iter().filter(|cell| number(cell).is_some()).count();
        if cards.naming() == Naming::Numbers && are_most(numbers) {
            return Self::Any;
        }
        let is_announced = headers.last().is_some_and(|header| header.len() > width);
        if cards.naming() != Naming::Other || is_announced || are_most(first_notes.len()) {
            return Self::UnlikeCards;
        }
        Self::None
    }

    /// Whether this cell, just after the cards, begins a note.
    pub(crate) fn begin_with(self, cell: &str, cards: &Cards) -> bool {
        match self {
            Self::None => false,
            Self::UnlikeCards => !is_like_a_card(cell, cards),
            Self::Any => true,
        }
    }
}

fn is_like_a_card(cell: &str, cards: &Cards) -> bool {
    match cards.naming() {
        Naming::Other => cards.find(cell).is_some(),
        naming => !naming.rules_out(cell),
    }
}

/// A stretch of columns, and the cards that a row holds in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Window {
    cards: usize,
    first: Reverse<usize>,
    fingerprint: u64,
}

impl Window {
    fn of(self, row: &[String]) -> &[String] {
        &row[self.first.0..][..self.cards]
    }
}

/// The stretch that the most rows agree on, with the sample cut off after it.
pub(crate) fn guess_with_notes(
    rows: &[Row],
    start_size: Option<usize>,
) -> Option<(Sample<'_>, Guess)> {
    // 1. Case and width are set aside only if most rows disagree without that. Otherwise a slip in a
    //    deck that has both `a` and `A` would join the two.
    let mut sample = Sample::new(rows);
    let mut best = best_window(&sample, start_size);
    let agreeing =
        |best: &Option<(Window, Vec<usize>)>| best.as_ref().map_or(0, |(_, rows)| rows.len());
    let is_folded = 2 * agreeing(&best) <= rows.len();
    if is_folded {
        let later_cells = rows[rows.len() / 2..].iter().flat_map(Row::cells);
        sample = Sample::folded(rows, Naming::of_most(later_cells.map(narrowed)));
        best = best_window(&sample, start_size);
    }
    let (window, agreeing_rows) = best?;

    // 2. A note that never changes is agreed on too, so look for those at each end.
    let mut columns = window.first.0..window.first.0 + window.cards;
    let naming = Naming::of_most(window.of(&sample.labels[agreeing_rows[0]]).iter());
    if start_size.is_none() {
        let table = Table { sample: &sample, agreeing_rows: &agreeing_rows, naming };
        while table.is_note(columns.end - 1, columns.start..columns.end - 1) {
            columns.end -= 1;
        }
        while table.is_note(columns.start, columns.start + 1..columns.end) {
            columns.start += 1;
        }
    }

    // 3. Rows that hold more cards on either side have agreed by chance, as short hands often do. Only
    //    a whole numbering can have a number beside it.
    let cards = &sample.labels[agreeing_rows[0]][columns.clone()];
    let is_card = |label: &String| match naming {
        Naming::PlayingCards => !naming.rules_out(label),
        Naming::Numbers if is_numbering(cards) => false,
        _ => cards.contains(label),
    };
    let has_more_cards = |&&row: &&usize| {
        let row = &sample.labels[row];
        row[..columns.start].last().is_some_and(is_card)
            || row.get(columns.end).is_some_and(is_card)
    };
    if 2 * agreeing_rows.iter().filter(has_more_cards).count() >= agreeing_rows.len() {
        return None;
    }

    // 4. Many notes may have outvoted the cards on how cells are named.
    if naming != sample.naming {
        sample = if is_folded { Sample::folded(rows, naming) } else { Sample::named(rows, naming) };
    }
    let is_before_notes = sample.labels[agreeing_rows[0]].len() > columns.end;
    sample.labels.iter_mut().for_each(|row| row.truncate(columns.end));
    let labels = sample.labels[agreeing_rows[0]][columns.clone()].to_vec();
    Some((
        sample,
        Guess {
            index_columns: columns.start,
            labels,
            agreeing: agreeing_rows.len(),
            is_before_notes,
        },
    ))
}

/// The widest window that the most rows agree on, and those rows. Its order must vary, or else it
/// could be notes alone.
fn best_window(sample: &Sample, start_size: Option<usize>) -> Option<(Window, Vec<usize>)> {
    let mut rows_by_window: HashMap<Window, Vec<usize>> = HashMap::new();
    for (index, row) in sample.labels.iter().enumerate() {
        for first in 0..=MOST_INDEX_COLUMNS.min(row.len()) {
            let mut sum = fingerprint_of_all(&row[first..]);
            for end in (first + 2..=row.len()).rev().take(MOST_NOTE_CELLS + 1) {
                let window = Window { cards: end - first, first: Reverse(first), fingerprint: sum };
                if start_size.is_none_or(|size| size == window.cards) {
                    rows_by_window.entry(window).or_default().push(index);
                }
                sum = sum.wrapping_sub(fingerprint(&row[end - 1]));
            }
        }
    }
    let varies = |(window, rows): &(Window, Vec<usize>)| {
        !rows.iter().map(|&row| window.of(&sample.labels[row])).all_equal()
    };
    rows_by_window.into_iter().filter(varies).max_by_key(|(window, rows)| (rows.len(), *window))
}

/// The rows that agree, and the header above them.
struct Table<'a> {
    sample: &'a Sample<'a>,
    agreeing_rows: &'a [usize],
    naming: Naming,
}

impl Table<'_> {
    /// Whether a column never changes, and is plainly none of the cards in the columns `others`.
    fn is_note(&self, column: usize, others: std::ops::Range<usize>) -> bool {
        let labels = &self.sample.labels;
        if others.len() < 2
            || !self.agreeing_rows.iter().map(|&row| &labels[row][column]).all_equal()
        {
            return false;
        }
        let row = &labels[self.agreeing_rows[0]];
        let is_beyond_numbering = is_numbering(&row[others.clone()])
            && number(&row[column]).is_some_and(|number| number > others.len() as u64 + 1);

        // A header such as `card1, card2, note` names the cards' columns alike, and the note's otherwise.
        let header = self.agreeing_rows[0].checked_sub(1).map(|above| &labels[above]);
        let is_named_apart =
            header.filter(|header| header.len() >= row.len()).is_some_and(|header| {
                let stem = |column: usize| {
                    header[column].replace(|digit: char| digit.is_ascii_digit(), "")
                };
                let stems = others.clone().map(stem).counts();
                2 * stems.len() <= others.len() && !stems.contains_key(&stem(column))
            });
        self.naming.rules_out(&row[column]) || is_beyond_numbering || is_named_apart
    }
}
