//! Whether each card is equally often in each position.

use super::FairnessTest;
use crate::engine::TrialRng;
use cardmix_perm::internal::counts_of;
use cardmix_shuffles::{FisherYates, Shuffle};
use statrs::function::gamma::gamma_ur;

/// The cards that simulated audits may shuffle in all.
const BUDGET: u64 = 200_000_000;

/// The χ² law stands in where the budget allows fewer simulated audits than this, but only if each
/// cell of the table expects `FULL_CELL` cards.
const FEWEST_COPIES: u64 = 2_000;
const FULL_CELL: u64 = 20;

/// Simulation stops once this many copies are as uneven (Besag and Clifford, 1991).
const ENOUGH: u64 = 40;

#[derive(Clone)]
pub(super) struct Positions {
    /// The row of the table for each card of the start.
    rows: Vec<usize>,
    sizes: Vec<usize>,
    counts: Vec<u64>,
    /// For each row, the sum of its squares.
    squares: Vec<u128>,
}

impl Positions {
    pub(super) fn new(rows: Vec<usize>) -> Self {
        let sizes = counts_of(&rows);
        Self {
            counts: vec![0; sizes.len() * rows.len()],
            squares: vec![0; sizes.len()],
            rows,
            sizes,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, arrangement: &[usize]) {
        for (position, &card) in arrangement.iter().enumerate() {
            let count = &mut self.counts[self.rows[card] * arrangement.len() + position];
            self.squares[self.rows[card]] += u128::from(2 * *count + 1);
            *count += 1;
        }
    }

    /// Pearson's statistic, scaled so that its fair mean is its degrees of freedom.
    fn chi_square(&self, decks: u64) -> f64 {
        let (n, decks) = (self.rows.len() as u128, u128::from(decks));
        let row = |(&squares, &size): (&u128, &usize)| {
            (n * squares - (decks * size as u128).pow(2)) as f64 / (decks * size as u128) as f64
        };
        self.squares.iter().zip(&self.sizes).map(row).sum::<f64>() * (n - 1) as f64 / n as f64
    }

    pub(super) fn test(&self, decks: u64, rng: &mut TrialRng) -> FairnessTest {
        let (n, observed) = (self.rows.len(), self.chi_square(decks));
        let freedom = ((n - 1) * (self.sizes.len() - 1)) as f64;
        let copies = BUDGET / (decks * n as u64);
        let is_sparse = self.sizes.iter().any(|&size| decks * (size as u64) < FULL_CELL * n as u64);
        let p_value = if copies >= FEWEST_COPIES || is_sparse {
            self.simulate(
                decks,
                observed,
                (BUDGET / (decks * n as u64 + self.counts.len() as u64 / 16)).min(99_999),
                rng,
            )
        } else if observed > 0.0 {
            gamma_ur(freedom / 2.0, observed / 2.0).max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        FairnessTest {
            name: "card by position",
            observed: observed / freedom,
            expected: 1.0,
            // Simulation cannot give a tiny p-value, and the fullest cell can; they share the level.
            p_value: (p_value / 0.9).min(self.fullest_cell(decks) / 0.1).min(1.0),
        }
    }

    /// At least the chance that some fair cell is as overfull as one of these.
    fn fullest_cell(&self, decks: u64) -> f64 {
        let n = self.rows.len();
        let tail = |(row, &size): (&[u64], &usize)| {
            let most = row.iter().copied().max().unwrap_or(1) as f64;
            // Chernoff's bound on the binomial tail.
            let (seen, fair) = (most / decks as f64, size as f64 / n as f64);
            let term =
                |seen: f64, fair: f64| if seen > 0.0 { seen * libm::log(seen / fair) } else { 0.0 };
            libm::exp(-(decks as f64) * (term(seen, fair) + term(1.0 - seen, 1.0 - fair)))
        };
        let least = self.counts.chunks(n).zip(&self.sizes).map(tail).fold(1.0, f64::min);
        (least * self.counts.len() as f64).max(f64::MIN_POSITIVE)
    }

    fn simulate(&self, decks: u64, observed: f64, copies: u64, rng: &mut TrialRng) -> f64 {
        let (mut copy, mut cards, mut as_uneven) =
            (self.clone(), (0..self.rows.len()).collect::<Vec<_>>(), 0);
        for done in 1..=copies {
            copy.counts.fill(0);
            copy.squares.fill(0);
            for _ in 0..decks {
                FisherYates::new().shuffle(&mut cards, rng);
                copy.add(&cards);
            }
            as_uneven += u64::from(copy.chi_square(decks) >= observed * (1.0 - 1e-12));
            if as_uneven == ENOUGH {
                return ENOUGH as f64 / done as f64;
            }
        }
        (as_uneven + 1) as f64 / (copies + 1) as f64
    }
}
