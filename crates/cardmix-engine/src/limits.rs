//! The largest inputs that this crate accepts.

/// Trials in one run, and the number of the last.
pub const MAX_TRIALS: u64 = 1_000_000_000_000;

/// Trials that a run spends to reach a wanted precision.
pub const MAX_PRECISION_TRIALS: u64 = 1_000_000_000;

/// Bins in a [`Histogram`](crate::Histogram).
pub const MAX_BINS: usize = 1 << 20;
