/// Why a permutation or a deck was refused.
///
/// # Examples
/// ```
/// use cardmix_perm::{Deck, Error};
///
/// assert!(matches!("(R B".parse::<Deck>(), Err(Error::Parse { .. })));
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
    /// A value is of the right type but makes no sense here.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// Two things that must have the same number of cards do not.
    #[error("expected {expected} cards, but found {found}")]
    #[non_exhaustive]
    SizeMismatch {
        /// The size of the value that was asked.
        expected: usize,
        /// The size of the argument.
        found: usize,
    },
    /// A size is above its entry in [`limits`](crate::limits).
    #[error("{cards} cards are too many for {what}: the limit is {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What was asked for.
        what: &'static str,
        /// The size that was given.
        cards: usize,
        /// The largest size accepted.
        limit: usize,
    },
}

cardmix_core::error_helpers!(Error);

impl From<cardmix_core::scanner::Syntax> for Error {
    fn from(fault: cardmix_core::scanner::Syntax) -> Self {
        Self::Parse { column: fault.column, problem: fault.problem }
    }
}

pub(crate) fn within(what: &'static str, cards: usize, limit: usize) -> Result<(), Error> {
    if cards > limit {
        return Err(Error::TooLarge { what, cards, limit });
    }
    Ok(())
}

pub(crate) fn same_size(expected: usize, found: usize) -> Result<(), Error> {
    if expected != found {
        return Err(Error::SizeMismatch { expected, found });
    }
    Ok(())
}
