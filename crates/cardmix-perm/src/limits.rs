//! The largest inputs that this crate accepts.

pub use cardmix_core::limits::{MAX_CARDS, MAX_NESTING};

/// Cards whose orders are counted or ranked: the result has about n·log₂n bits.
pub const MAX_COUNTED_CARDS: usize = 100_000;

/// Cards for which Eulerian numbers are computed.
pub const MAX_EULERIAN_CARDS: usize = 5_000;

/// Characters in a card's label.
pub const MAX_LABEL_LENGTH: usize = 100;
