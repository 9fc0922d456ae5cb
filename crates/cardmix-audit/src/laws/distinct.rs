//! The laws of counts in a uniform permutation of two cards or more.

use super::CountLaw;
use cardmix_core::counting::ln_factorial;
use cardmix_distance::RiffleLaw;
use cardmix_engine::Error;
use cardmix_shuffles::Packets;

/// After this many riffles a deck is fair to the last digit of a float.
const RIFFLES_TO_FAIR: u64 = 200;

/// From this many cards on, the share of derangements is 1/e to the last digit.
const CARDS_TO_LIMIT: usize = 20;

/// The chance of each number of rising sequences, from 0 up, after an a-shuffle.
pub(crate) fn rising_chances(cards: usize, packets: &Packets) -> Result<Vec<f64>, Error> {
    let law = RiffleLaw::new(cards, packets)?;
    Ok((0..=cards).map(|count| law.rising_sequence_chance_float(count).value()).collect())
}

pub(crate) fn rising_sequences(cards: usize) -> Result<CountLaw, Error> {
    Ok(CountLaw::whole(rising_chances(cards, &Packets::from_riffles(RIFFLES_TO_FAIR)?)?))
}

/// A permutation has one descent fewer than its inverse has rising sequences.
pub(crate) fn descents(rising_sequences: &CountLaw) -> CountLaw {
    CountLaw::whole(rising_sequences.iter().skip(1).map(|(_, chance)| chance).collect())
}

pub(crate) fn fixed_points(cards: usize) -> CountLaw {
    CountLaw::whole(
        (0..=cards).map(|fixed| deranged(cards - fixed) * over_factorial(fixed)).collect(),
    )
}

/// Gluing each kept pair together leaves `blocks` blocks, of which no two successive ones may meet.
pub(crate) fn neighbours_kept(cards: usize) -> CountLaw {
    let chance = |kept: usize| {
        let blocks = cards - kept;
        let apart = blocks as f64 * deranged(blocks) + deranged(blocks - 1);
        apart / cards as f64 * over_factorial(kept)
    };
    CountLaw::whole((0..cards).map(chance).collect())
}

pub(crate) fn parity() -> CountLaw {
    CountLaw::whole(vec![0.5; 2])
}

/// The share of the permutations of `cards` cards that fix none: Σ (−1)ᵏ/k!, by Horner's rule.
fn deranged(cards: usize) -> f64 {
    if cards == 0 {
        return 1.0;
    }
    (2..=cards.min(CARDS_TO_LIMIT)).rev().fold(0.0, |sum, k| (1.0 - sum) / k as f64)
}

fn over_factorial(count: usize) -> f64 {
    libm::exp(-ln_factorial(count))
}
