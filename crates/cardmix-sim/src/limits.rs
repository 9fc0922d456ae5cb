//! The largest inputs that this crate accepts.

pub use cardmix_audit::limits::{
    MAX_AUDIT_CARDS, MAX_COMPARED_RECORDS, MAX_DIAGNOSED_CARDS, MAX_LIKELIHOOD_RECORDS,
    MAX_REMEMBERED_RECORDS, MAX_TABLE_CARDS,
};
pub use cardmix_engine::limits::{MAX_BINS, MAX_PRECISION_TRIALS, MAX_TRIALS};
pub use cardmix_estimate::limits::{MAX_COUNTED_OUTCOMES, MAX_SIMULATED_CARDS};

/// The mean of a stopping time that is sampled.
pub const MAX_MEAN_STOPPING_TIME: u64 = 20_000;

/// Cards for [`suit_patterns`](crate::suit_patterns).
pub const MAX_SUIT_CARDS: usize = 416;
