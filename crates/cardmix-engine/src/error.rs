use cardmix_core::errors::size_in_words;

/// Why a simulation, an estimate, a game or an audit gave no result.
///
/// # Examples
/// ```
/// use cardmix_engine::{Error, Simulation, Trials};
/// use cardmix_shuffles::Riffle;
///
/// let no_trials = Simulation::new(0..5, Riffle::new()).proportion(&Trials::new(0), |_| true);
/// assert!(matches!(no_trials, Err(Error::Invalid { .. })));
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument makes no sense, or a statistic gave a value that does not.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// A size is above a documented limit, such as those in [`limits`](crate::limits).
    #[error("too many {what}: {} is above the limit of {limit}; {instead}", size_in_words(*size))]
    #[non_exhaustive]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// The count, or `u64::MAX` if it is larger still.
        size: u64,
        /// The largest count accepted.
        limit: u64,
        /// What to use instead.
        instead: &'static str,
    },
    /// The progress callback asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// An exact routine for repeated cards refused.
    #[error(transparent)]
    Repeated(#[from] cardmix_repeated::Error),
    /// A distance or a stopping rule was refused.
    #[error(transparent)]
    Distance(#[from] cardmix_distance::Error),
    /// A shuffle was refused.
    #[error(transparent)]
    Shuffle(#[from] cardmix_shuffles::Error),
    /// A permutation or a deck was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

cardmix_core::error_helpers!(Error, within);
