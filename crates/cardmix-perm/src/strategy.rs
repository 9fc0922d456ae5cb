//! [`proptest`](mod@proptest) strategies, for your own property tests.
//!
//! ```
//! use cardmix_perm::strategy::permutation;
//! use proptest::prelude::*;
//!
//! proptest!(|(p in permutation(0..=12))| {
//!     prop_assert_eq!(p.inversions(), p.inverse().inversions());
//! });
//! ```

use crate::limits::MAX_CARDS;
use crate::{Deck, Facing, Permutation, SignedPermutation};
use proptest::prelude::*;
use std::ops::RangeInclusive;

/// Sizes from `cards`, kept within the limit; an empty range gives its start.
fn size(cards: RangeInclusive<usize>) -> RangeInclusive<usize> {
    let least = (*cards.start()).min(MAX_CARDS);
    least..=(*cards.end()).clamp(least, MAX_CARDS)
}

/// Uniform permutations with a size in `cards`. They shrink towards a small identity.
pub fn permutation(cards: RangeInclusive<usize>) -> impl Strategy<Value = Permutation> {
    size(cards)
        .prop_flat_map(|n| Just((0..n).collect::<Vec<_>>()).prop_shuffle())
        .prop_filter_map("a shuffled range is a permutation", |order| {
            Permutation::from_destinations(order).ok()
        })
}

/// Uniform signed permutations with a size in `cards`.
pub fn signed_permutation(
    cards: RangeInclusive<usize>,
) -> impl Strategy<Value = SignedPermutation> {
    let facing = || any::<bool>().prop_map(|is_up| if is_up { Facing::Up } else { Facing::Down });
    permutation(cards)
        .prop_flat_map(move |moves| (prop::collection::vec(facing(), moves.len()), Just(moves)))
        .prop_filter_map("the sizes agree", |(facings, moves)| {
            SignedPermutation::new(moves, facings).ok()
        })
}

/// Decks with a size in `cards`, and labels from 1 to `kinds` (or just 1, if that is 0).
pub fn deck(cards: RangeInclusive<usize>, kinds: usize) -> impl Strategy<Value = Deck> {
    prop::collection::vec(1..=kinds.max(1), size(cards))
        .prop_filter_map("numbers are labels", |labels| Deck::from_labels(labels).ok())
}
