//! How uneven a hand is: Pearson's statistic on its counts of the kinds, with its exact law.
//!
//! For x cards of a kind that has c in the deck, Pearson's statistic rises with Σ x²/c. The weights
//! 1/c are rounded to whole numbers, so that the law of the score comes from multiplying polynomials.

use crate::laws::CountLaw;

/// Only this many cards of a record are scored, which bounds the size of the law.
pub(super) const LONGEST_HAND: usize = 20;

/// The weight of the commonest kind, which sets the precision, and the most that a rare one gets.
const LEAST_WEIGHT: usize = 8;
const MOST_WEIGHT: usize = 64;

#[derive(Clone)]
pub(super) struct Unevenness {
    sizes: Vec<usize>,
    weights: Vec<usize>,
}

impl Unevenness {
    pub(super) fn new(sizes: &[usize]) -> Self {
        let commonest = sizes.iter().copied().max().unwrap_or(1);
        let weight =
            |&size: &usize| ((LEAST_WEIGHT * commonest + size / 2) / size).min(MOST_WEIGHT);
        let mut weights: Vec<usize> = sizes.iter().map(weight).collect();
        let divides_all = |divisor: &usize| weights.iter().all(|weight| weight % divisor == 0);
        let divisor = (1..=LEAST_WEIGHT).rev().find(divides_all).unwrap_or(1);
        weights.iter_mut().for_each(|weight| *weight /= divisor);
        Self { sizes: sizes.to_vec(), weights }
    }

    /// What one more card of a kind adds to the score, after `held` others of it.
    pub(super) fn gain(&self, kind: usize, held: usize) -> u64 {
        (self.weights[kind] * (2 * held + 1)) as u64
    }

    /// The score of a hand that is perfectly even, if cards could be split.
    pub(super) fn floor(&self, length: usize) -> f64 {
        let spread: f64 = self.weights.iter().map(|&weight| 1.0 / weight as f64).sum();
        (length * length) as f64 / spread
    }

    /// The law of the score for each length of hand, from 0 to `longest`.
    pub(super) fn laws(&self, longest: usize) -> Vec<CountLaw> {
        // `ways[length][score]` counts the hands from the kinds so far.
        let mut ways = vec![Vec::new(); longest + 1];
        ways[0].push(1.0);
        for (&size, &weight) in self.sizes.iter().zip(&self.weights) {
            for length in (1..=longest).rev() {
                let (shorter, rest) = ways.split_at_mut(length);
                let mut choices = 1.0;
                for held in 1..=size.min(length) {
                    choices *= (size + 1 - held) as f64 / held as f64;
                    add_shifted(
                        &mut rest[0],
                        &shorter[length - held],
                        weight * held * held,
                        choices,
                    );
                }
            }
        }
        let law = |ways: Vec<f64>| {
            let hands: f64 = ways.iter().sum();
            CountLaw::trimmed(0, ways.into_iter().map(|count| count / hands).collect())
        };
        ways.into_iter().map(law).collect()
    }
}

fn add_shifted(sums: &mut Vec<f64>, terms: &[f64], shift: usize, factor: f64) {
    sums.resize(sums.len().max(shift + terms.len()), 0.0);
    sums[shift..].iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
