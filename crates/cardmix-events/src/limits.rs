//! The largest inputs that this crate accepts.

/// Cards in a deck that an event is asked of.
pub const MAX_CARDS: usize = 65_536;

/// Cards for which the fair chance is counted. For larger decks it is estimated.
pub const MAX_EXACT_CARDS: usize = 2_000;

/// Statistics written in one [`Event`](crate::Event).
pub const MAX_STATISTICS: usize = 256;

/// A weight or a number in a sum of statistics.
pub const MAX_WEIGHT: u64 = 1_000_000;

/// Values from the least to the most that a sum can take, if its whole law is asked for.
pub const MAX_LAW_VALUES: usize = 100_000;

/// Games in a [`Tally`](crate::Tally).
pub const MAX_GAMES: u64 = 1_000_000_000;
