//! The largest inputs that this crate accepts.

/// Cards in a game, and for which an [`Audit`](crate::Audit) tests each card in each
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

/// Records of repeated cards that a [`RiffleCount`](crate::RiffleCount) uses; fewer for large decks.
pub const MAX_LIKELIHOOD_RECORDS: usize = 2_000;
