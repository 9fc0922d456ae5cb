//! The largest inputs that this crate accepts.

/// Cards in a deck or a deal.
pub const MAX_CARDS: usize = 2_000;

/// Cards for a [`Likelihood`](crate::Likelihood), a [`HandLaw`](crate::HandLaw) or a search of deals, and alike cards
/// for the refined Eulerian numbers: a ten-deck shoe.
pub const MAX_SHOE_CARDS: usize = 520;

/// Reorderings that are listed one by one.
pub const MAX_REORDERINGS: u64 = 500_000;

/// Word operations spent on one answer: under a minute.
pub const MAX_WORK: u64 = 40_000_000_000;

/// Bytes of tables for one answer.
pub const MAX_MEMORY: u64 = 1_200_000_000;
