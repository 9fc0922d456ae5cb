use cardmix_core::errors::size_in_words;
use cardmix_core::scanner::Syntax;

/// Why a model, a routine or a question about one was refused.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Error, Routine};
///
/// let cut: Routine = "cut(at=60)".parse()?;
/// assert!(matches!(cut.check(52), Err(Error::DoesNotFit { cards: 52, .. })));
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text does not follow the notation.
    #[error("column {column}: {problem}")]
    #[non_exhaustive]
    Parse {
        /// Where the fault is, in characters from 1.
        column: usize,
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// A parameter makes no sense.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// A step needs more cards than the deck has.
    #[error("`{step}` needs {needed} or more cards, but the deck has {cards}")]
    #[non_exhaustive]
    DoesNotFit {
        /// The step, in the notation for routines.
        step: String,
        /// The smallest deck that it fits.
        needed: usize,
        /// The size of the deck.
        cards: usize,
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
    /// A permutation was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

cardmix_core::error_helpers!(Error, within);

impl From<Syntax> for Error {
    fn from(fault: Syntax) -> Self {
        Self::Parse { column: fault.column, problem: fault.problem }
    }
}

/// Lets `Routine::try_from` treat plain steps and composed ones alike.
impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}
