//! Works out, from the first rows, which cells are cards and which cards the deck holds.

use super::labels::{Naming, number};
use super::rows::Row;
use super::text::COMMENT_MARKS;
use super::{Fault, Options};
use cardmix::perm::Deck;
use cardmix::sim::statistics::neighbours_kept;
use itertools::Itertools;
use std::collections::HashMap;

/// Leading columns that may hold an index or a date, and leading rows that may be headers.
const MOST_INDEX_COLUMNS: usize = 3;
const MOST_HEADER_ROWS: usize = 10;

/// Spellings of cards that are remembered.
const MOST_SPELLINGS: usize = 10_000;

pub(super) struct Layout {
    pub(super) header_rows: usize,
    pub(super) index_columns: usize,
    naming: Naming,
    cards: Deck,
    by_label: HashMap<String, usize>,
    by_spelling: HashMap<String, usize>,
    kinds: Vec<usize>,
}

fn sorted(labels: &[String]) -> Vec<&String> {
    labels.iter().sorted_unstable().collect()
}

fn deck_of(labels: &[String]) -> Result<Deck, Fault> {
    Deck::from_labels(labels).map_err(|error| Fault(error.to_string()))
}

/// Whether these are the numbers from 0 or from 1, each once.
fn is_numbering(labels: &[String]) -> bool {
    let numbers: Option<Vec<u64>> =
        labels.iter().map(|label| number(label)).sorted_unstable().collect();
    numbers.is_some_and(|numbers| {
        numbers.first().is_some_and(|&first| {
            first <= 1 && (first..).zip(&numbers).all(|(wanted, &found)| wanted == found)
        })
    })
}

impl Layout {
    pub(super) fn find(sample: &[Row], options: &Options) -> Result<Self, Fault> {
        let last = sample.last().ok_or_else(|| {
            Fault("the file holds no decks, only blank lines or comments".to_owned())
        })?;
        let naming = Naming::of_most(sample[sample.len() / 2..].iter().flat_map(Row::cells));
        let rows: Vec<Vec<String>> =
            sample.iter().map(|row| row.cells().map(|cell| naming.label(cell)).collect()).collect();
        let given = options
            .start
            .as_ref()
            .map(|start| start.labels().map(|label| naming.label(&label)).collect_vec());
        let (index_columns, mut labels, agreeing) =
            commonest_cards(&rows, naming, given.as_deref());
        if let Some(given) = given {
            labels = renumbered(given, &labels, naming);
        } else {
            if labels.iter().any(|label| COMMENT_MARKS.iter().any(|mark| label.starts_with(mark))) {
                return Err(Fault::at(
                    last.line,
                    "a label begins as a comment does, so rows could be taken for comments; name the cards with --start",
                ));
            }
            check_repeats(&labels, agreeing, naming, sample, &rows)?;
            if labels.len() == 1 {
                return Err(Fault::at(
                    last.line,
                    "each row must hold a whole deck, split by commas, semicolons, tabs or spaces",
                ));
            }
            if rows.len() == 1 && naming == Naming::Other && options.header_rows.is_none() {
                return Err(Fault::at(
                    last.line,
                    "this one row may be a header or a deck; say which with --header-rows",
                ));
            }
            check_ends(&labels, naming, &rows[rows.len() / 4..], last.line)?;
            naming.sort(&mut labels);
        }
        let mut layout = Self {
            header_rows: 0,
            index_columns,
            naming,
            cards: deck_of(&[])?,
            by_label: HashMap::new(),
            by_spelling: HashMap::new(),
            kinds: Vec::new(),
        };
        layout.use_cards(&labels)?;
        if options.header_rows.is_none() {
            layout.header_rows = rows
                .iter()
                .take(MOST_HEADER_ROWS.min(rows.len() - 1))
                .take_while(|row| layout.is_header(row, &rows[rows.len() - 1]))
                .count();
            // If the row after them is no deck either, the fault begins with the first.
            if layout.is_header(&rows[layout.header_rows], &rows[rows.len() - 1]) {
                layout.header_rows = 0;
            }
            layout.check_first_row(&sample[layout.header_rows..], options)?;
        }
        Ok(layout)
    }

    fn use_cards(&mut self, labels: &[String]) -> Result<(), Fault> {
        self.cards = deck_of(labels)?;
        self.by_label = labels.iter().cloned().zip(self.cards.kinds().iter().copied()).collect();
        self.by_spelling.clear();
        Ok(())
    }

    /// Numbers the kinds as they lie in this row.
    pub(super) fn start_from(&mut self, row: &Row) -> Result<(), Fault> {
        self.use_cards(
            &row.cells().skip(self.index_columns).map(|cell| self.naming.label(cell)).collect_vec(),
        )
    }

    pub(super) fn cards(&self) -> &Deck {
        &self.cards
    }

    /// A title or column names, or the numbers of the columns where those are no deck.
    fn is_header(&self, row: &[String], typical: &[String]) -> bool {
        let is_card = |label: &&String| self.by_label.contains_key(*label);
        let numbered = &row[row.len().saturating_sub(self.cards.len())..];
        let counts_columns = numbered.len() == self.cards.len()
            && is_numbering(numbered)
            && numbered.iter().map(|label| number(label)).is_sorted();
        let index =
            |row: &[String]| (row.len(), Naming::of_cell(row.first().map_or("", String::as_str)));
        let fits = numbered.iter().all(|label| is_card(&label))
            && self.cards.is_distinct()
            && (self.index_columns == 0 && row.len() == numbered.len()
                || index(row) == index(typical));
        let is_named_deck = numbered.len() == self.cards.len()
            && numbered.len() > 4
            && numbered.iter().all(|label| Naming::of_cell(label) == Naming::PlayingCards);
        // A note with commas, after cards that are split by spaces, leaves them all in one cell.
        let holds_cards = |cell: &String| {
            2 * cell.split('_').filter(|word| self.by_label.contains_key(*word)).count()
                > self.cards.len().max(8)
        };
        !row.is_empty()
            && !row.iter().any(holds_cards)
            && !is_named_deck
            && (2 * row.iter().filter(is_card).count() <= row.len().min(self.cards.len().max(4))
                && !(row.len() == typical.len() && numbered.iter().all(|label| is_card(&label)))
                || counts_columns && !fits)
    }

    /// A first row in perfect order, among others far from it, may be the columns' numbers.
    fn check_first_row(&mut self, rows: &[Row], options: &Options) -> Result<(), Fault> {
        let (cards, mut kept) = (self.cards.len(), Vec::new());
        if cards < 8 || !self.cards.is_distinct() || rows.len() < 2 || options.is_chained {
            return Ok(());
        }
        for row in rows {
            kept.push(self.kinds(row).map_or(0, neighbours_kept));
        }
        if kept[0] == cards - 1 && kept[1..].iter().all(|&kept| kept + 5 < cards) {
            return Err(Fault::at(
                rows[0].line,
                "the cards are in their first order, so this may be a header or a deck; say which with --header-rows",
            ));
        }
        Ok(())
    }

    pub(super) fn kinds(&mut self, row: &Row) -> Result<&[usize], Fault> {
        self.kinds.clear();
        for cell in row.cells().skip(self.index_columns) {
            let kind = match self.by_spelling.get(cell) {
                Some(&kind) => kind,
                None => {
                    let unknown = || {
                        Fault::at(
                            row.line,
                            format!(
                                "`{}` is not one of the deck's cards",
                                cell.chars().take(40).collect::<String>().escape_debug()
                            ),
                        )
                    };
                    let kind = *self.by_label.get(&self.naming.label(cell)).ok_or_else(unknown)?;
                    if self.by_spelling.len() < MOST_SPELLINGS {
                        self.by_spelling.insert(cell.to_owned(), kind);
                    }
                    kind
                }
            };
            self.kinds.push(kind);
        }
        Ok(&self.kinds)
    }
}

/// The index columns, the cards, and how many rows hold just those: whatever the most rows agree on.
fn commonest_cards(
    rows: &[Vec<String>],
    naming: Naming,
    given: Option<&[String]>,
) -> (usize, Vec<String>, usize) {
    let mut candidates = Vec::new();
    for columns in 0..=MOST_INDEX_COLUMNS {
        let hands = rows
            .iter()
            .filter_map(|row| row.get(columns..))
            .filter(|cards| cards.len() > 1 || columns == 0)
            .collect_vec();
        let counts = hands.iter().map(|cards| sorted(cards)).counts();
        for (position, cards) in hands.iter().enumerate() {
            let (agreeing, fits) =
                (counts[&sorted(cards)], given.is_some_and(|given| given.len() == cards.len()));
            let is_uniform = cards.first().is_some_and(|first| Naming::of_cell(first) == naming);
            let is_distinct = cards.iter().all_unique();
            // Where few rows must decide, a whole numbering or distinct cards are the likelier reading.
            let merit = (
                fits,
                agreeing,
                is_uniform,
                is_numbering(cards) && cards.len() > 2 && agreeing == 1,
                is_distinct && columns == 0,
                std::cmp::Reverse(columns),
                cards.len(),
                position,
            );
            candidates.push((merit, (columns, cards.to_vec(), agreeing)));
        }
    }
    candidates
        .into_iter()
        .max_by_key(|(merit, _)| *merit)
        .map(|(_, found)| found)
        .unwrap_or_default()
}

/// A start that is numbered stands for the file's own numbering, or its named cards in natural order.
fn renumbered(given: Vec<String>, found: &[String], naming: Naming) -> Vec<String> {
    if is_numbering(&given)
        && naming == Naming::PlayingCards
        && given.len() == found.len()
        && found.iter().all_unique()
    {
        let (mut named, numbers) = (found.to_vec(), given.iter().filter_map(|label| number(label)));
        naming.sort(&mut named);
        let least = numbers.clone().min().unwrap_or(0);
        return numbers.map(|number| named[(number - least) as usize].clone()).collect();
    }
    if !(is_numbering(&given) && is_numbering(found)) {
        return given;
    }
    let [from, to] = [&given[..], found]
        .map(|labels| labels.iter().filter_map(|label| number(label)).min().unwrap_or(0));
    given
        .iter()
        .filter_map(|label| number(label))
        .map(|number| (number + to - from).to_string())
        .collect()
}

/// A label that never leaves the top or the bottom, and is not like a card, may be a note.
fn check_ends(
    labels: &[String],
    naming: Naming,
    rows: &[Vec<String>],
    line: u64,
) -> Result<(), Fault> {
    let is_like_a_card = |label: &String| match naming {
        Naming::Numbers => is_numbering(labels),
        Naming::PlayingCards => Naming::of_cell(label) == naming,
        Naming::Other => false,
    };
    for from_end in [1, labels.len()].into_iter().filter(|_| rows.len() >= 12 && labels.len() > 2) {
        let label = &labels[labels.len() - from_end];
        let stays = rows.iter().all(|row| row.iter().nth_back(from_end - 1) == Some(label));
        let is_odd = match labels.iter().filter(|other| *other == label).count() {
            1 => !is_like_a_card(label),
            _ => labels.iter().unique().count() + 1 == labels.len(),
        };
        if stays && is_odd {
            return Err(Fault::at(
                line,
                format!(
                    "`{}` never moves, so it may be a note and no card; remove its column, or name the cards with --start",
                    label.escape_debug()
                ),
            ));
        }
    }
    Ok(())
}

/// One row alone cannot show whether a few repeats among many cards are meant.
fn check_repeats(
    labels: &[String],
    agreeing: usize,
    naming: Naming,
    sample: &[Row],
    rows: &[Vec<String>],
) -> Result<(), Fault> {
    let repeated = labels.iter().duplicates().collect_vec();
    let Some(label) = repeated.first().filter(|_| {
        agreeing < 2
            && naming != Naming::Other
            && 4 * labels.iter().unique().count() >= 3 * labels.len()
    }) else {
        return Ok(());
    };
    let line = sample
        .iter()
        .zip(rows)
        .find(|(_, row)| row.ends_with(labels))
        .map_or(1, |(row, _)| row.line);
    Err(Fault::at(
        line,
        format!(
            "card `{label}` is doubled; if the deck has repeated cards, name them with --start"
        ),
    ))
}
