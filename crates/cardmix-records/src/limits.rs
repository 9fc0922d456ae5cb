//! The largest inputs that this crate accepts. The audit has [limits](cardmix_audit::limits) of its own.

/// Bytes in one line, or in one row of JSON.
pub const MAX_ROW_BYTES: usize = 1 << 20;

/// Bytes in a table whose columns are named, or in a list of counted orders.
pub const MAX_TABLE_BYTES: usize = 1 << 26;

/// Cells that are taken from the named columns of a table.
pub const MAX_TABLE_CELLS: usize = 2_000_000;

/// Cards in all the shuffles of a list of counted orders.
pub const MAX_COUNTED_ORDER_CARDS: u64 = 400_000_000;

/// Bytes in a [`DeckList`](crate::DeckList).
pub const MAX_LIST_BYTES: usize = 1 << 20;

/// Cards in a [`DeckList`](crate::DeckList) of names.
pub const MAX_LISTED_CARDS: usize = 100_000;
