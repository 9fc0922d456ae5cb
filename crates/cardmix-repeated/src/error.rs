use crate::limits::{MAX_CARDS, MAX_MEMORY, MAX_WORK};
use cardmix_core::errors::size_in_words;

/// Why a question about repeated cards was not answered.
///
/// # Examples
/// ```
/// use cardmix_repeated::DescentPolynomial;
///
/// assert!(DescentPolynomial::between(&"R R B".parse()?, &"R B B".parse()?).is_err());
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument makes no sense.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// A size, or an estimate of the cost, is above its entry in [`limits`](crate::limits).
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
    /// A distance was refused.
    #[error(transparent)]
    Distance(#[from] cardmix_distance::Error),
    /// A shuffle was refused.
    #[error(transparent)]
    Shuffle(#[from] cardmix_shuffles::Error),
    /// A deck was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

cardmix_core::error_helpers!(Error, within);

pub(crate) fn check_cards(cards: usize) -> Result<(), Error> {
    within(
        "cards for a polynomial or κ₁",
        cards as u64,
        MAX_CARDS as u64,
        "the distance for distinct cards is an upper bound",
    )
}

pub(crate) fn afford(operations: f64, bytes: f64, instead: &'static str) -> Result<(), Error> {
    within("operations", operations as u64, MAX_WORK, instead)?;
    within("bytes of tables", bytes as u64, MAX_MEMORY, instead)
}
