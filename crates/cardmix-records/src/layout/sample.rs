//! The first rows, with each cell as its label.

use crate::cards::Cards;
use crate::labels::{Naming, folded, narrowed};
use crate::row::Row;
use itertools::Itertools;
use std::cmp::Reverse;

#[derive(Clone)]
pub(crate) struct Sample<'a> {
    pub(super) rows: &'a [Row],
    pub(super) naming: Naming,
    pub(super) labels: Vec<Vec<String>>,
}

/// The later half of the rows, which holds no headers.
fn later_cells(rows: &[Row]) -> impl Iterator<Item = &str> {
    rows[rows.len() / 2..].iter().flat_map(Row::cells)
}

impl<'a> Sample<'a> {
    pub(crate) fn new(rows: &'a [Row]) -> Self {
        Self::named(rows, Naming::of_most(later_cells(rows)))
    }

    pub(super) fn named(rows: &'a [Row], naming: Naming) -> Self {
        let labels = rows.iter().map(|row| row.cells().map(|cell| naming.label(cell)).collect());
        Self { rows, naming, labels: labels.collect() }
    }

    /// The same with no distinctions of case or width: each label takes its commonest spelling.
    pub(super) fn folded(rows: &'a [Row], naming: Naming) -> Self {
        let label = |cell: &str| naming.label(&narrowed(cell));
        let mut labels = rows.iter().map(|row| row.cells().map(label).collect_vec()).collect_vec();

        let uses = labels.iter().flatten().cloned().counts();
        let spellings = uses.keys().into_grouping_map_by(|label| folded(label));
        let commonest = spellings.max_by_key(|_, &label| (uses[label], Reverse(label)));
        for label in labels.iter_mut().flatten() {
            label.clone_from(commonest[&folded(label)]);
        }
        Self { rows, naming, labels }
    }

    pub(super) fn last_line(&self) -> u64 {
        self.rows.last().map_or(1, |row| row.line)
    }

    /// Gives the decks the start's own spelling. Where they do not vary theirs, another spelling above
    /// them marks a header, unless that row is itself a shuffled deck.
    ///
    /// Returns the line of a row that is left for a header only because its cards are in order.
    pub(super) fn respell(&mut self, cards: &Cards) -> Option<u64> {
        let respelled = |label: &String| {
            let kind = if cards.has_label(label) { None } else { cards.find(label) };
            cards.deck().label(kind?).map(String::from)
        };
        let is_deck = |row: &Vec<String>| {
            2 * row.iter().filter(|label| cards.has_label(label)).count() > cards.deck().len()
        };
        let first_deck = self.labels.iter().position(is_deck).unwrap_or(0);
        let decks_vary =
            self.labels[first_deck..].iter().flatten().any(|label| respelled(label).is_some());

        let mut in_order = None;
        for (index, labels) in self.labels.iter_mut().enumerate() {
            if !decks_vary {
                let kinds = labels.iter().filter_map(|label| cards.find(label)).collect_vec();
                if index >= first_deck || 2 * kinds.len() <= cards.deck().len() {
                    continue;
                }
                if kinds == cards.deck().kinds() {
                    in_order.get_or_insert(self.rows[index].line);
                    continue;
                }
            }
            for label in labels {
                if let Some(spelling) = respelled(label) {
                    *label = spelling;
                }
            }
        }
        in_order
    }
}
