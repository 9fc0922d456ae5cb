//! The largest inputs that this crate accepts.

/// Different outcomes for [`estimate_by_counting`](crate::estimate_by_counting).
pub const MAX_COUNTED_OUTCOMES: usize = 20_000;

/// Cards in a [`Witness`](crate::Witness), or for counting outcomes.
pub const MAX_SIMULATED_CARDS: usize = 1_000_000;
