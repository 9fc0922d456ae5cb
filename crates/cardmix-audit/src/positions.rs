//! Whether each card is equally often in each position: Pearson's χ² on a table of the two.
//!
//! A row of the table is a kind of card, and a column is a position. Either may also be a group of
//! them: a hand at bridge, or a stretch of a deck that is too long for a whole table. The p-value is
//! simulated until the table is full enough for the χ² law.

use super::finding::{Finding, names};
use super::laws::tails::relative_entropy;
use crate::limits::MAX_TABLE_CARDS;
use cardmix_core::counting::counts_of;
use cardmix_engine::internal::{TrialRng, scramble};
use cardmix_shuffles::{FisherYates, Shuffle};
use rand::SeedableRng;
use statrs::function::gamma::gamma_ur;

/// The stretches that a long deck is divided into: few enough that one playlist fills the table.
const STRETCHES: usize = 32;

/// The cards that simulated audits may shuffle in all, which takes about a second.
const BUDGET: u64 = 200_000_000;

/// Clearing this many cells costs as much as shuffling a card.
const CELLS_PER_CARD: u64 = 16;

/// Simulated audits that can show a p-value of 10⁻⁵.
const MOST_COPIES: u64 = 99_999;

/// Simulated audits that can just fail the test at the usual level.
const FEWEST_COPIES: u64 = 2_000;

/// If another test has a p-value below this, the verdict is settled, and those few copies will do.
const SETTLED: f64 = 1e-6;

/// Simulation stops once this many copies are as uneven (Besag and Clifford, 1991).
const ENOUGH: u64 = 40;

/// Where simulation is too slow, the χ² law stands in if each cell expects this many cards.
const FULL_CELL: f64 = 20.0;

/// A large table needs less. The skew that the χ² law misses is about √2 / (cell · √freedom), and it
/// moves a p-value of 0.001 by under 5% once that product is `SMOOTH_TABLE`.
const LARGE_FREEDOM: f64 = 100.0;
const SMOOTH_TABLE: f64 = 200.0;

/// Simulation cannot give a tiny p-value, and the fullest cell can. It gets this share of the level.
pub(super) const FULLEST_CELL_SHARE: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Positions {
    /// The kind of each card of a deck.
    cards: Vec<usize>,
    row_of_kind: Vec<usize>,
    column_of_position: Vec<usize>,
    /// The cards in each row, and the positions in each column.
    row_sizes: Vec<usize>,
    column_sizes: Vec<usize>,
    counts: Vec<u64>,
}

impl Positions {
    /// A table for reorderings of `cards`, whose kinds are numbered as they first appear.
    pub(super) fn new(cards: &[usize]) -> Self {
        let kinds = counts_of(cards).len();
        let groups = |items: usize| -> Vec<usize> {
            let groups = if cards.len() > MAX_TABLE_CARDS { items.min(STRETCHES) } else { items };
            (0..items).map(|item| item * groups / items).collect()
        };
        Self::grouped(cards, groups(kinds), groups(cards.len()))
    }

    pub(super) fn grouped(
        cards: &[usize],
        row_of_kind: Vec<usize>,
        column_of_position: Vec<usize>,
    ) -> Self {
        let rows: Vec<usize> = cards.iter().map(|&kind| row_of_kind[kind]).collect();
        let row_sizes = counts_of(&rows);
        let column_sizes = counts_of(&column_of_position);
        Self {
            cards: cards.to_vec(),
            counts: vec![0; row_sizes.len() * column_sizes.len()],
            row_of_kind,
            column_of_position,
            row_sizes,
            column_sizes,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, record: &[usize]) {
        let columns = self.column_sizes.len();
        for (&kind, &column) in record.iter().zip(&self.column_of_position) {
            self.counts[self.row_of_kind[kind] * columns + column] += 1;
        }
    }

    /// The counts of each kind by position, unless they are grouped.
    pub(super) fn by_kind(&self) -> Option<&[u64]> {
        (self.column_sizes.len() == self.cards.len()).then_some(&self.counts)
    }

    pub(super) fn cells(&self) -> usize {
        self.counts.len()
    }

    /// 1 / (cards of the row · positions of the column), for each cell.
    fn weights(&self) -> Vec<f64> {
        let row = |&size: &usize| self.column_sizes.iter().map(move |&width| (size * width) as f64);
        self.row_sizes.iter().flat_map(row).map(f64::recip).collect()
    }

    /// Pearson's statistic, scaled so that its fair mean is its degrees of freedom.
    fn chi_square(&self, weights: &[f64], decks: u64) -> f64 {
        let cards = self.cards.len() as f64;
        let term = |(&count, &weight): (&u64, &f64)| {
            (count as f64 - decks as f64 / (cards * weight)).powi(2) * weight
        };
        self.counts.iter().zip(weights).map(term).sum::<f64>() * (cards - 1.0) / decks as f64
    }

    pub(super) fn test(&self, decks: u64, other_tests: &[Finding], seed: u64) -> Finding {
        let weights = self.weights();
        let observed = self.chi_square(&weights, decks);
        let freedom = ((self.row_sizes.len() - 1) * (self.column_sizes.len() - 1)) as f64;
        let by_fullest_cell = self.fullest_cell(decks) / FULLEST_CELL_SHARE;

        let cards = self.cards.len() as u64;
        let affordable = BUDGET / (decks * cards + self.cells() as u64 / CELLS_PER_CARD);
        let is_settled = other_tests.iter().any(|finding| finding.test.p_value < SETTLED);
        let copies = affordable.min(if is_settled { FEWEST_COPIES } else { MOST_COPIES });
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let emptiest_cell = decks as f64 / (cards as f64 * heaviest);
        let is_smooth = freedom >= LARGE_FREEDOM && emptiest_cell * freedom.sqrt() >= SMOOTH_TABLE;
        let is_full = emptiest_cell >= FULL_CELL && affordable < FEWEST_COPIES;

        let by_whole_table = if observed <= 0.0 {
            1.0
        } else if is_smooth || is_full {
            gamma_ur(freedom / 2.0, observed / 2.0)
        } else if by_fullest_cell * (copies as f64) < 1.0 {
            // No simulation could show more than the fullest cell already does.
            1.0
        } else {
            self.simulate(&weights, decks, copies, &mut TrialRng::seed_from_u64(scramble(!seed)))
        };
        let p_value = by_fullest_cell.min(by_whole_table / (1.0 - FULLEST_CELL_SHARE));
        Finding::new(names::CARD_BY_POSITION, observed / freedom, 1.0, p_value)
            .saying("some cards favour some positions")
    }

    /// At least the chance that some fair cell is as overfull as one of these, by Chernoff's bound.
    /// That holds for draws without replacement too (Hoeffding, 1963).
    fn fullest_cell(&self, decks: u64) -> f64 {
        let mut greatest: f64 = 0.0;
        for (row, &size) in self.counts.chunks(self.column_sizes.len()).zip(&self.row_sizes) {
            for (&count, &width) in row.iter().zip(&self.column_sizes) {
                let draws = decks as f64 * size.min(width) as f64;
                let fair = size.max(width) as f64 / self.cards.len() as f64;
                if count as f64 > draws * fair {
                    greatest = greatest.max(draws * relative_entropy(count as f64 / draws, fair));
                }
            }
        }
        libm::exp(-greatest) * self.cells() as f64
    }

    /// The share of fair audits whose table is as uneven.
    fn simulate(&self, weights: &[f64], decks: u64, copies: u64, rng: &mut TrialRng) -> f64 {
        // χ² rises with the weighted sum of squares, which can be kept up card by card.
        let square = |(&count, weight): (&u64, &f64)| (count as f64).powi(2) * weight;
        let observed: f64 = self.counts.iter().zip(weights).map(square).sum();
        // An equal table must count as equal, in whatever order its squares were added.
        let threshold = observed * (1.0 - 1e-10);

        let columns = self.column_sizes.len();
        let mut rows: Vec<usize> = self.cards.iter().map(|&kind| self.row_of_kind[kind]).collect();
        let mut counts = vec![0_u32; self.cells()];
        let mut as_uneven = 0;
        for done in 1..=copies {
            counts.fill(0);
            let mut squares = 0.0;
            for _ in 0..decks {
                FisherYates::new().shuffle(&mut rows, rng);
                for (&row, &column) in rows.iter().zip(&self.column_of_position) {
                    let cell = row * columns + column;
                    squares += f64::from(2 * counts[cell] + 1) * weights[cell];
                    counts[cell] += 1;
                }
            }
            as_uneven += u64::from(squares >= threshold);
            if as_uneven == ENOUGH {
                return ENOUGH as f64 / done as f64;
            }
        }
        (as_uneven + 1) as f64 / (copies + 1) as f64
    }
}
