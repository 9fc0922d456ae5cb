//! The limits that every notation and strategy shares. `cardmix-perm` exports them to users.

/// Cards in a deck, or in a permutation built from a size.
pub const MAX_CARDS: usize = 10_000_000;

/// Levels of brackets in the notation for decks and routines.
pub const MAX_NESTING: usize = 32;
