//! The plain guess: after a few index columns, the cards fill the row.

use super::sample::Sample;
use crate::labels::{Naming, fingerprint_of_all, is_numbering};
use itertools::Itertools;
use std::cmp::Reverse;

/// Leading columns that the plain guess passes over, such as a number, a date and a time.
const PLAIN_INDEX_COLUMNS: usize = 3;

/// Leading columns that any guess passes over.
pub(crate) const MOST_INDEX_COLUMNS: usize = 12;

#[derive(Default)]
pub(crate) struct Guess {
    pub(crate) index_columns: usize,
    /// The cards, as one row has them.
    pub(crate) labels: Vec<String>,
    /// The rows that hold just those cards there.
    pub(crate) agreeing: usize,
    /// Whether other columns follow the cards, which makes a card that never moves likelier a note.
    pub(super) is_before_notes: bool,
}

/// Why one guess is better than another, from the weightiest reason down. The later reasons decide
/// only among a few rows, which cannot outvote each other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    is_size_of_start: bool,
    agreeing: usize,
    begins_like_a_card: bool,
    is_lone_numbering: bool,
    is_whole_distinct_row: bool,
    index_columns: Reverse<usize>,
    cards: usize,
    /// A later row is less likely to be a header.
    row: usize,
}

impl Guess {
    /// `start_size` is the size of the start, if the user gave one.
    pub(crate) fn plain(sample: &Sample, start_size: Option<usize>) -> Self {
        let mut candidates = Vec::new();
        for columns in 0..=PLAIN_INDEX_COLUMNS {
            let stretches = sample.labels.iter().filter_map(|row| row.get(columns..));
            let stretches = stretches.filter(|cards| cards.len() > 1 || columns == 0).collect_vec();
            let fingerprints =
                stretches.iter().map(|cards| fingerprint_of_all(cards)).collect_vec();
            let counts = fingerprints.iter().counts();
            for (row, cards) in stretches.into_iter().enumerate() {
                let agreeing = counts[&fingerprints[row]];
                let merit = Merit {
                    is_size_of_start: start_size == Some(cards.len()),
                    agreeing,
                    begins_like_a_card: cards
                        .first()
                        .is_some_and(|first| Naming::of_cell(first) == sample.naming),
                    is_lone_numbering: agreeing == 1 && cards.len() > 2 && is_numbering(cards),
                    is_whole_distinct_row: columns == 0 && cards.iter().all_unique(),
                    index_columns: Reverse(columns),
                    cards: cards.len(),
                    row,
                };
                candidates.push((merit, cards));
            }
        }
        let Some((merit, cards)) = candidates.into_iter().max_by(|a, b| a.0.cmp(&b.0)) else {
            return Self::default();
        };
        Self {
            index_columns: merit.index_columns.0,
            labels: cards.to_vec(),
            agreeing: merit.agreeing,
            is_before_notes: false,
        }
    }
}
