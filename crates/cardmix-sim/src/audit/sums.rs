//! Tests of a count, summed over the records, against its exact law for fair shuffles.

use super::FairnessTest;
use crate::Error;
use crate::statistics::{fixed_points, neighbours_kept};
use cardmix_distance::RiffleLaw;
use cardmix_distance::internal::ln_factorial;
use cardmix_shuffles::Packets;

/// A sum with more variance than this has too wide a law to convolve, and gets Chernoff's bound.
const WIDEST: f64 = 3e5;

/// Chances below this are dropped from a convolution, and added to the p-value.
const NEGLIGIBLE: f64 = 1e-25;

#[derive(Clone, Copy)]
pub(super) enum Count {
    RisingSequences,
    NeighboursKept,
    FixedPoints,
    Descents,
    Parity,
}

impl Count {
    pub(super) const ALL: [Self; 5] = [
        Self::RisingSequences,
        Self::NeighboursKept,
        Self::FixedPoints,
        Self::Descents,
        Self::Parity,
    ];

    #[inline]
    pub(super) fn of(self, arrangement: &[usize], destinations: &[usize]) -> usize {
        let falls = |list: &[usize]| list.windows(2).filter(|pair| pair[0] > pair[1]).count();
        match self {
            Self::RisingSequences => falls(destinations) + 1,
            Self::NeighboursKept => neighbours_kept(arrangement),
            Self::FixedPoints => fixed_points(arrangement),
            Self::Descents => falls(arrangement),
            Self::Parity => {
                let (mut cards, mut swaps) = (arrangement.to_vec(), 0);
                for position in 0..cards.len() {
                    while let card = cards[position]
                        && card != position
                    {
                        cards.swap(position, card);
                        swaps += 1;
                    }
                }
                swaps % 2
            }
        }
    }

    /// The chance of each value, for two cards or more.
    fn fair_law(self, n: usize) -> Result<Vec<f64>, Error> {
        // The share of the permutations of m cards that fix none.
        let deranged =
            |m: usize| (2..=m).rev().fold(0.0, |sum, k| (1.0 - sum) / k as f64) + f64::from(m == 0);
        let over_factorial = |k: usize| libm::exp(-ln_factorial(k));
        let fair = RiffleLaw::new(n, &Packets::from_riffles(200)?)?;
        Ok(match self {
            Self::RisingSequences => {
                (0..=n).map(|count| fair.rising_sequence_chance_float(count).value()).collect()
            }
            Self::Descents => Self::RisingSequences.fair_law(n)?.split_off(1),
            Self::FixedPoints => (0..=n).map(|k| deranged(n - k) * over_factorial(k)).collect(),
            Self::NeighboursKept => (0..n)
                .map(|k| {
                    ((n - k) as f64 * deranged(n - k) + deranged(n - k - 1)) / n as f64
                        * over_factorial(k)
                })
                .collect(),
            Self::Parity => vec![0.5; 2],
        })
    }

    pub(super) fn test(self, cards: usize, decks: u64, sum: u64) -> Result<FairnessTest, Error> {
        let law = self.fair_law(cards)?;
        let moment = |power: i32| {
            law.iter()
                .enumerate()
                .map(|(value, chance)| (value as f64).powi(power) * chance)
                .sum::<f64>()
        };
        let (expected, observed) = (moment(1), sum as f64 / decks as f64);
        let mut tail = chernoff(&law, decks, observed, (observed - expected).signum());
        if (moment(2) - expected * expected) * decks as f64 <= WIDEST {
            tail = tail.min(lesser_tail(&law, decks, sum));
        }
        let name = match self {
            Self::RisingSequences => "rising sequences",
            Self::NeighboursKept => "neighbours kept",
            Self::FixedPoints => "fixed points",
            Self::Descents => "descents",
            Self::Parity => "odd orders",
        };
        Ok(FairnessTest {
            name,
            observed,
            expected,
            p_value: (2.0 * tail).clamp(f64::MIN_POSITIVE, 1.0),
        })
    }
}

/// The least of E[e^(t·(sum − observed sum))], over t of this sign.
fn chernoff(law: &[f64], decks: u64, observed: f64, sign: f64) -> f64 {
    let exponent = |t: f64| {
        let terms = || {
            law.iter().enumerate().map(|(value, chance)| {
                chance.max(1e-300).ln() + sign * t * (value as f64 - observed)
            })
        };
        let largest = terms().fold(f64::MIN, f64::max);
        largest + terms().map(|term| (term - largest).exp()).sum::<f64>().ln()
    };
    let (mut low, mut high) = (0.0, 40.0);
    for _ in 0..80 {
        let third = (high - low) / 3.0;
        if exponent(low + third) < exponent(high - third) { high -= third } else { low += third }
    }
    ((exponent(low) + 1e-12) * decks as f64).exp()
}

/// The lesser of P(sum ≤ observed) and P(sum ≥ observed), by repeated squaring of the law.
fn lesser_tail(law: &[f64], decks: u64, sum: u64) -> f64 {
    let convolve = |(from, first): &(u64, Vec<f64>), (also_from, second): (u64, &[f64])| {
        let mut product = vec![0.0; first.len() + second.len() - 1];
        for (shift, weight) in first.iter().enumerate() {
            product[shift..]
                .iter_mut()
                .zip(second)
                .for_each(|(total, chance)| *total += weight * chance);
        }
        let [start, last] = [
            product.iter().position(|&chance| chance > NEGLIGIBLE),
            product.iter().rposition(|&chance| chance > NEGLIGIBLE),
        ]
        .map(Option::unwrap_or_default);
        (from + also_from + start as u64, product[start..=last].to_vec())
    };
    let mut total = (0, vec![1.0]);
    for bit in (0..=decks.ilog2()).rev() {
        total = convolve(&total, (total.0, &total.1));
        if decks >> bit & 1 == 1 {
            total = convolve(&total, (0, law));
        }
    }
    let tail = |keeps: fn(u64, u64) -> bool| {
        (total.0..)
            .zip(&total.1)
            .filter(|(value, _)| keeps(*value, sum))
            .map(|(_, chance)| chance)
            .sum::<f64>()
    };
    tail(|value, sum| value <= sum).min(tail(|value, sum| value >= sum)) * (1.0 + 1e-6)
        + NEGLIGIBLE * 1e4 * decks as f64
}
