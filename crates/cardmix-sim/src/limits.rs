//! The largest inputs that this crate accepts.

/// Trials in one run, and the number of the last.
pub const MAX_TRIALS: u64 = 1_000_000_000_000;

/// Trials that a run spends to reach a wanted precision.
pub const MAX_PRECISION_TRIALS: u64 = 1_000_000_000;

/// Bins in a [`Histogram`](crate::Histogram).
pub const MAX_BINS: usize = 1 << 20;

/// Different outcomes for [`estimate_by_counting`](crate::estimate_by_counting).
pub const MAX_COUNTED_OUTCOMES: usize = 20_000;

/// Cards in a [`Witness`](crate::Witness), or for counting outcomes.
pub const MAX_SIMULATED_CARDS: usize = 1_000_000;

/// Cards in a [`Game`](crate::Game), and for which an [`Audit`](crate::Audit) tests each card in each
/// position. It tests a longer deck in stretches.
pub const MAX_TABLE_CARDS: usize = 1_024;

/// Cards in an [`Audit`](crate::Audit).
pub const MAX_AUDIT_CARDS: usize = 20_000;

/// Cards for which an [`Audit`](crate::Audit) compares the positions with those of known bugs.
pub const MAX_DIAGNOSED_CARDS: usize = 256;

/// Records in which an [`Audit`](crate::Audit) looks for repeats, at 8 bytes each. Later records go
/// into every other test, and take no memory.
pub const MAX_REMEMBERED_RECORDS: u64 = 1 << 24;

/// Records of repeated cards that an [`Audit`](crate::Audit) compares with the record before, which
/// costs more than all its other tests. Distinct cards have no such limit.
pub const MAX_COMPARED_RECORDS: u64 = 50_000;

/// The mean of a stopping time that is sampled.
pub const MAX_MEAN_STOPPING_TIME: u64 = 20_000;

/// Cards for [`suit_patterns`](crate::suit_patterns).
pub const MAX_SUIT_CARDS: usize = 416;

/// Records of repeated cards that a [`RiffleCount`](crate::RiffleCount) uses; fewer for large decks.
pub const MAX_LIKELIHOOD_RECORDS: usize = 2_000;
