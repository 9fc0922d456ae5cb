use cardmix_core::errors::size_in_words;
use cardmix_core::scanner::Syntax;

/// Why an event was refused, or its chance not found.
///
/// # Examples
/// ```
/// use cardmix_events::{Error, Event};
///
/// assert!(matches!("count(land in 1..7) =".parse::<Event>(), Err(Error::Parse { .. })));
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not follow the notation, or names a label or a position that the deck lacks.
    #[error("column {column}: {problem}")]
    #[non_exhaustive]
    Parse {
        /// Where the fault is, in characters from 1.
        column: usize,
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// An argument makes no sense.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// A size is above its entry in [`limits`](crate::limits).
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
    /// A simulation was refused or cancelled.
    #[error(transparent)]
    Sim(#[from] cardmix_engine::Error),
    /// A routine was refused.
    #[error(transparent)]
    Shuffle(#[from] cardmix_shuffles::Error),
    /// A deck or a permutation was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

cardmix_core::error_helpers!(Error, within);

impl From<Syntax> for Error {
    fn from(fault: Syntax) -> Self {
        Self::Parse { column: fault.column, problem: fault.problem }
    }
}
