//! The largest inputs that this crate accepts. The audit has [limits](cardmix_audit::limits) of its own.

/// Bytes in one line, or in one row of JSON.
pub const MAX_ROW_BYTES: usize = 1 << 20;

/// Bytes in a table from which one column is read.
pub const MAX_TABLE_BYTES: usize = 1 << 26;
