//! The largest inputs that this crate accepts.

/// Rows in an [`Answer`](crate::Answer).
pub const MAX_ROWS: usize = 10_000;

/// Cards moved in one simulated shuffle: its steps, with the repeats written out, times its cards.
pub const MAX_SHUFFLE_WORK: u64 = 10_000_000_000;
