/// Why a question was not answered.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::{Error, Question};
///
/// let overhand = Question::new(View::distinct(52), "overhand".parse()?).with_times([9]);
/// assert!(matches!(overhand.exact().answer(), Err(Error::NotExact { times: 9, .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question makes no sense.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// The question is beyond a documented [limit](crate::limits).
    #[error("too many {what}: the limit is {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// The largest count accepted.
        limit: u64,
    },
    /// The progress callback asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// Fractions were asked for, and one cannot be had.
    #[error("there is no fraction for a count of {times}: {reason}")]
    #[non_exhaustive]
    NotExact {
        /// The count of repeats.
        times: u64,
        /// Why not.
        reason: String,
    },
    /// A simulation was refused.
    #[error(transparent)]
    Sim(cardmix_engine::Error),
    /// An exact routine for repeated cards refused.
    #[error(transparent)]
    Repeated(#[from] cardmix_repeated::Error),
    /// A distance was refused.
    #[error(transparent)]
    Distance(#[from] cardmix_distance::Error),
    /// A routine was refused.
    #[error(transparent)]
    Shuffle(#[from] cardmix_shuffles::Error),
    /// A deck was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

impl From<cardmix_engine::Error> for Error {
    fn from(error: cardmix_engine::Error) -> Self {
        if error == cardmix_engine::Error::Cancelled { Self::Cancelled } else { Self::Sim(error) }
    }
}

cardmix_core::error_helpers!(Error);
