//! [`proptest`](mod@proptest) strategies, for your own property tests.
//!
//! ```
//! use cardmix_perm::strategy::permutation;
//! use proptest::prelude::*;
//!
//! proptest!(|(p in permutation(0..=12))| {
//!     prop_assert_eq!(p.inversions(), p.inverse().inversions());
//! });
//! proptest!(|(p in any::<cardmix_perm::Permutation>())| {
//!     prop_assert!(p.then(&p.inverse())?.is_identity());
//! });
//! ```
//!
//! A range of sizes is kept within [`MAX_CARDS`](crate::limits::MAX_CARDS), and an empty one gives
//! its start. `any` gives up to 54 cards.

use crate::{Deck, Facing, Permutation, SignedPermutation};
use cardmix_core::strategies::sizes;
use proptest::prelude::*;
use std::ops::RangeBounds;

/// The most cards that `any` gives: a pack of 52 with its jokers.
const MOST_ARBITRARY_CARDS: usize = 54;

/// Uniform permutations with a size in `cards`. They shrink towards a small identity.
pub fn permutation(cards: impl RangeBounds<usize>) -> impl Strategy<Value = Permutation> {
    sizes(cards)
        .prop_flat_map(|n| Just((0..n).collect::<Vec<_>>()).prop_shuffle())
        .prop_filter_map("a shuffled range is a permutation", |order| {
            Permutation::from_destinations(order).ok()
        })
}

/// Uniform signed permutations with a size in `cards`.
pub fn signed_permutation(
    cards: impl RangeBounds<usize>,
) -> impl Strategy<Value = SignedPermutation> {
    let facing = || any::<bool>().prop_map(|is_up| if is_up { Facing::Up } else { Facing::Down });
    permutation(cards)
        .prop_flat_map(move |moves| (prop::collection::vec(facing(), moves.len()), Just(moves)))
        .prop_filter_map("the sizes agree", |(facings, moves)| {
            SignedPermutation::new(moves, facings).ok()
        })
}

/// Decks with a size in `cards`, and labels from 1 to `kinds` (or just 1, if that is 0).
pub fn deck(cards: impl RangeBounds<usize>, kinds: usize) -> impl Strategy<Value = Deck> {
    prop::collection::vec(1..=kinds.max(1), sizes(cards))
        .prop_filter_map("numbers are labels", |labels| Deck::from_labels(labels).ok())
}

cardmix_core::arbitrary!(Permutation, permutation(..=MOST_ARBITRARY_CARDS));
cardmix_core::arbitrary!(SignedPermutation, signed_permutation(..=MOST_ARBITRARY_CARDS));
cardmix_core::arbitrary!(
    Deck,
    (1..=13usize).prop_flat_map(|kinds| deck(..=MOST_ARBITRARY_CARDS, kinds))
);
