use cardmix_perm::{Deal, Deck, Permutation, strategy};
use cardmix_shuffles::Packets;
use num_bigint::BigUint;
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::ops::RangeInclusive;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn deck(text: &str) -> Deck {
    text.parse().unwrap()
}

pub(crate) fn deal(text: &str) -> Deal {
    text.parse().unwrap()
}

pub(crate) fn ratio(text: &str) -> BigRational {
    text.parse().unwrap()
}

pub(crate) fn riffles(count: u64) -> Packets {
    Packets::from_riffles(count).unwrap()
}

pub(crate) fn packets() -> impl Strategy<Value = Packets> {
    prop_oneof![4 => (1..=12u32).prop_map(|count| Packets::new(count).unwrap()), 1 => (0..=70u64).prop_map(riffles)]
}

/// A deck, and a reordering of it.
pub(crate) fn pair(
    cards: RangeInclusive<usize>,
    kinds: usize,
) -> impl Strategy<Value = (Deck, Deck)> {
    strategy::deck(cards, kinds).prop_flat_map(|from| {
        strategy::permutation(from.len()..=from.len())
            .prop_map(move |moves| (from.clone(), from.permuted(&moves).unwrap()))
    })
}

/// The descent polynomial, by trying every permutation.
pub(crate) fn slow_polynomial(from: &Deck, to: &Deck) -> Vec<BigUint> {
    let (target, mut counts) = (from.kinds_of(to).unwrap(), Vec::new());
    for moves in Permutation::all(from.len()).unwrap() {
        if moves
            .destinations()
            .iter()
            .zip(from.kinds())
            .all(|(&position, &kind)| target[position] == kind)
        {
            counts.resize(counts.len().max(moves.descents() + 1), BigUint::ZERO);
            counts[moves.descents()] += 1u32;
        }
    }
    counts
}
