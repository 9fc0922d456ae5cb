//! Permutations, Eulerian numbers, and decks with repeated cards.

pub use cardmix_perm::{
    Deal, Deck, Error, Facing, Kind, Permutation, Permutations, Reorderings, SignedPermutation,
    eulerian, eulerian_row, limits,
};
