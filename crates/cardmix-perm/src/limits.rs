//! The largest inputs that this crate accepts.

/// Cards in a [`Deck`](crate::Deck), or in a permutation built from a size.
pub const MAX_CARDS: usize = 10_000_000;

/// Cards whose orders are counted or ranked: the result has about n·log₂n bits.
pub const MAX_COUNTED_CARDS: usize = 100_000;

/// Cards for which Eulerian numbers are computed.
pub const MAX_EULERIAN_CARDS: usize = 5_000;

/// Levels of brackets in the notation for decks and routines.
pub const MAX_NESTING: usize = 32;

/// Characters in a card's label.
pub const MAX_LABEL_LENGTH: usize = 100;
