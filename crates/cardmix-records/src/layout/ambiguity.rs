//! Refuses what could be read in two ways, and says which flag settles it.
//!
//! A wrong guess about a file would be audited as if it were the shuffler's fault: a note that is taken
//! for a card never moves, and a header that is taken for a deck is in perfect order. So each check here
//! looks for a sign that the guessed layout has a rival, and stops rather than choose between them.

use super::guess::Guess;
use super::sample::Sample;
use crate::Error;
use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::{Naming, is_numbering};
use crate::options::Options;
use crate::text::COMMENT_MARKS;
use cardmix_engine::statistics::neighbours_kept;
use itertools::Itertools;

/// A real card seldom keeps an end of the deck for this many rows: a riffle does so once in 4,096.
const ROWS_TO_SUSPECT_A_NOTE: usize = 12;

/// Fewer rows will do in a file that is known to have notes.
const ROWS_TO_SUSPECT_ANOTHER_NOTE: usize = 3;

/// A smaller deck is too often in order by chance for that to mark a header.
const CARDS_TO_SUSPECT_A_HEADER: usize = 8;

/// A row that keeps all but this many of its neighbours is nearly in order, as after a cut or a strip.
const NEARLY_IN_ORDER: usize = 5;

/// For a file with no given start.
pub(super) fn check_guess(sample: &Sample, guess: &Guess, options: &Options) -> Result<(), Error> {
    let refuse = |problem: &str| Err(Error::at(sample.last_line(), problem));
    let labels = &guess.labels;

    // 1. Rows that begin with such a label would have been dropped.
    if labels.iter().any(|label| COMMENT_MARKS.iter().any(|mark| label.starts_with(mark))) {
        return refuse(
            "a label begins as a comment does, so rows could be taken for comments; name the cards with --start",
        );
    }

    // 2. With no second row to confirm the cards, a doubled one may be a slip.
    if guess.agreeing < 2 {
        let holder = sample.labels.iter().position(|row| row.ends_with(labels));
        check_repeats(labels, sample.naming, holder.map_or(1, |row| sample.rows[row].line))?;
    }

    // 3. One label may be a row that was not split, and one row of words may be a header.
    if labels.len() == 1 {
        return refuse(
            "each row must hold a whole deck, split by commas, semicolons, tabs or spaces",
        );
    }
    if sample.rows.len() == 1 && sample.naming == Naming::Other && options.header_rows.is_none() {
        return refuse("this one row may be a header or a deck; say which with --header-rows");
    }

    // 4. A label at either end may be a note.
    check_ends(sample, guess)
}

/// One record alone cannot show whether a few repeats among many numbers or playing cards are meant.
pub(crate) fn check_repeats(labels: &[String], naming: Naming, line: u64) -> Result<(), Error> {
    let is_mostly_distinct = 4 * labels.iter().unique().count() >= 3 * labels.len();
    match labels.iter().duplicates().next() {
        Some(label) if naming != Naming::Other && is_mostly_distinct => Err(Error::at(
            line,
            format!(
                "card `{}` is doubled; if the deck has repeated cards, name them with --start",
                excerpt(label)
            ),
        )),
        _ => Ok(()),
    }
}

/// A label that never leaves the top or the bottom, and is not like a card, may be a note.
fn check_ends(sample: &Sample, guess: &Guess) -> Result<(), Error> {
    let labels = &guess.labels;
    let enough_rows =
        if guess.is_before_notes { ROWS_TO_SUSPECT_ANOTHER_NOTE } else { ROWS_TO_SUSPECT_A_NOTE };
    // The first quarter may be headers.
    let rows = &sample.labels[sample.labels.len() / 4..];
    if rows.len() < enough_rows || labels.len() <= 2 {
        return Ok(());
    }
    let is_odd = |label: &String| {
        if labels.iter().filter(|other| *other == label).count() > 1 {
            // It is odd if it is the only label that repeats.
            return labels.iter().unique().count() + 1 == labels.len();
        }
        match sample.naming {
            Naming::Numbers => !is_numbering(labels),
            Naming::PlayingCards => Naming::of_cell(label) != Naming::PlayingCards,
            Naming::Other => true,
        }
    };
    for from_bottom in [0, labels.len() - 1] {
        let label = &labels[labels.len() - 1 - from_bottom];
        if rows.iter().all(|row| row.iter().nth_back(from_bottom) == Some(label)) && is_odd(label) {
            let problem = format!(
                "`{}` never moves, so it may be a note and no card; remove its column, or name the cards with --start",
                excerpt(label)
            );
            return Err(Error::at(sample.last_line(), problem));
        }
    }
    Ok(())
}

/// A lone deck has one header of its own width at most. More are rows that merely disagree with it.
pub(super) fn check_headers(sample: &Sample, header_rows: usize) -> Result<(), Error> {
    let (headers, [deck]) = sample.labels.split_at(header_rows) else { return Ok(()) };
    if headers.iter().filter(|header| header.len() == deck.len()).count() > 1 {
        let problem =
            "no row above holds these cards; if those are all headers, say so with --header-rows";
        return Err(Error::at(sample.last_line(), problem));
    }
    Ok(())
}

/// A first row in perfect order, among others far from it, may be the columns' numbers.
pub(super) fn check_first_row(
    sample: &Sample,
    header_rows: usize,
    index_columns: usize,
    cards: &Cards,
) -> Result<(), Error> {
    let size = cards.deck().len();
    let [first, later @ ..] = &sample.labels[header_rows..] else { return Ok(()) };
    if size < CARDS_TO_SUSPECT_A_HEADER || !cards.deck().is_distinct() || later.is_empty() {
        return Ok(());
    }
    let kept = |row: &Vec<String>| {
        let kinds: Option<Vec<usize>> =
            row.iter().skip(index_columns).take(size).map(|label| cards.find(label)).collect();
        kinds.map_or(0, |kinds| neighbours_kept(&kinds))
    };
    if kept(first) == size - 1 && later.iter().all(|row| kept(row) + NEARLY_IN_ORDER < size) {
        return Err(Error::at(
            sample.rows[header_rows].line,
            "the cards are in their first order, so this may be a header or a deck; say which with --header-rows",
        ));
    }
    Ok(())
}
