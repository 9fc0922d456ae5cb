//! Works out, from the first rows, which cells are cards and which cards the deck holds.
//!
//! Every deck holds the same cards, so the cards are whatever the most rows agree on. A *guess* is
//! such a stretch of columns. It is then checked for what could be read in two ways, and the rows above
//! the first deck are taken for headers.

mod ambiguity;
mod guess;
mod headers;
mod holes;
mod notes;
mod sample;

pub(crate) use ambiguity::check_repeats;
pub(crate) use guess::{Guess, MOST_INDEX_COLUMNS};
pub(crate) use headers::{MOST_HEADER_ROWS, numbering_caution};
pub(crate) use holes::EmptyColumns;
pub(crate) use notes::{Notes, guess_with_notes};
pub(crate) use sample::Sample;

use crate::Error;
use crate::cards::Cards;
use crate::options::Options;

pub(crate) struct Layout {
    pub(crate) cards: Cards,
    pub(crate) header_rows: usize,
    pub(crate) index_columns: usize,
    pub(crate) notes: Notes,
    pub(crate) caution: Option<String>,
}

impl Layout {
    pub(crate) fn new(mut sample: Sample, guess: &Guess, options: &Options) -> Result<Self, Error> {
        if options.start.is_none() {
            ambiguity::check_guess(&sample, guess, options)?;
        }
        let cards = Cards::of_start(&guess.labels, sample.naming, options)?;
        let mut header_rows = 0;
        let mut caution = None;
        if options.header_rows.is_none() {
            caution = sample.respell(&cards).map(|line| {
                format!("Line {line} holds the cards in order and in another spelling, and is taken for a header. If it is a deck, say so with --header-rows.")
            });
            header_rows = headers::count(&sample.labels, &cards, guess.index_columns);
            ambiguity::check_headers(&sample, header_rows)?;
            if !options.is_chained {
                ambiguity::check_first_row(&sample, header_rows, guess.index_columns, &cards)?;
            }
        }
        let notes = Notes::allowed(&sample, header_rows, guess.index_columns, &cards);
        Ok(Self { cards, header_rows, index_columns: guess.index_columns, notes, caution })
    }
}
