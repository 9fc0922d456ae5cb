//! Tells titles and column names from decks. A damaged deck must never pass for a header, so a row
//! is one only if it holds few of the cards, or numbers the columns where that cannot be a deck.

use crate::cards::Cards;
use crate::labels::{Naming, is_numbering, number};
use crate::row::Row;
use itertools::Itertools;
use std::ops::Range;

pub(crate) const MOST_HEADER_ROWS: usize = 10;

/// Up to this many names such as `c1` or `2d` may be chance; more of them are playing cards. It is
/// also the least deck size by which a header's few cards are judged.
const FEW_CELLS: usize = 4;

/// One cell holds a deck if it has over half of the cards, of a deck that is taken to have this many.
const LEAST_DECK_IN_A_CELL: usize = 8;

/// The header rows at the top. The last row is never one.
pub(super) fn count(rows: &[Vec<String>], cards: &Cards, index_columns: usize) -> usize {
    let Some((typical, earlier)) = rows.split_last() else { return 0 };
    let judge = Judge { cards, index_columns, typical };
    let headers =
        earlier.iter().take(MOST_HEADER_ROWS).take_while(|row| judge.is_header(row)).count();
    // If the row after them is no deck either, the fault begins with the first.
    if judge.is_header(&rows[headers]) { 0 } else { headers }
}

/// Cards are read from the left, so a header such as `card3, card2, card1` needs a word.
pub(crate) fn numbering_caution(header: &Row, columns: Range<usize>) -> Option<String> {
    let is_digit = |mark: char| mark.is_ascii_digit();
    let names = header.cells().skip(columns.start).take(columns.len());
    let numbered = names.filter_map(|name| {
        let stem = name.trim_end_matches(is_digit);
        Some((stem, number(&name[stem.len()..])?))
    });
    let (stems, numbers): (Vec<&str>, Vec<u64>) = numbered.unzip();
    (stems.iter().all_equal() && !numbers.is_sorted()).then(|| {
        format!(
            "Line {} numbers the columns in another order, but the cards are read from the left.",
            header.line
        )
    })
}

struct Judge<'a> {
    cards: &'a Cards,
    index_columns: usize,
    /// A row that is taken to be a deck.
    typical: &'a [String],
}

impl Judge<'_> {
    fn size(&self) -> usize {
        self.cards.deck().len()
    }

    /// The cells where the cards would be.
    fn tail<'a>(&self, row: &'a [String]) -> &'a [String] {
        &row[row.len().saturating_sub(self.size())..]
    }

    fn ends_in_cards(&self, row: &[String]) -> bool {
        self.tail(row).iter().all(|label| self.cards.has_label(label))
    }

    fn is_header(&self, row: &[String]) -> bool {
        if row.is_empty()
            || self.holds_a_deck_in_one_cell(row)
            || self.is_a_deck_by_other_names(row)
        {
            return false;
        }
        self.has_few_cards(row) || self.numbers_the_columns(row) && !self.could_be_a_deck(row)
    }

    /// A note with commas, after cards that are split by spaces, leaves them all in one cell.
    fn holds_a_deck_in_one_cell(&self, row: &[String]) -> bool {
        let cards_in =
            |cell: &String| cell.split('_').filter(|word| self.cards.has_label(word)).count();
        row.iter().any(|cell| 2 * cards_in(cell) > self.size().max(LEAST_DECK_IN_A_CELL))
    }

    fn is_a_deck_by_other_names(&self, row: &[String]) -> bool {
        let tail = self.tail(row);
        tail.len() == self.size()
            && tail.len() > FEW_CELLS
            && tail.iter().all(|label| Naming::of_cell(label) == Naming::PlayingCards)
    }

    fn has_few_cards(&self, row: &[String]) -> bool {
        let cards = row.iter().filter(|label| self.cards.has_label(label)).count();
        // A tiny deck after many index columns is a small part of its row.
        let is_tiny_deck = row.len() == self.typical.len() && self.ends_in_cards(row);
        2 * cards <= row.len().min(self.size().max(FEW_CELLS)) && !is_tiny_deck
    }

    fn numbers_the_columns(&self, row: &[String]) -> bool {
        let tail = self.tail(row);
        tail.len() == self.size()
            && is_numbering(tail)
            && tail.iter().map(|label| number(label)).is_sorted()
    }

    fn could_be_a_deck(&self, row: &[String]) -> bool {
        let first_naming = |row: &[String]| Naming::of_cell(row.first().map_or("", String::as_str));
        let has_no_index = self.index_columns == 0 && row.len() <= self.size();
        let has_usual_index =
            row.len() == self.typical.len() && first_naming(row) == first_naming(self.typical);
        self.ends_in_cards(row)
            && self.cards.deck().is_distinct()
            && (has_no_index || has_usual_index)
    }
}
