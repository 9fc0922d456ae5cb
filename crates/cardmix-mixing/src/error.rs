/// Why a question was not answered.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question makes no sense, or is beyond the [`limits`](crate::limits).
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// Fractions were asked for, and one cannot be had.
    #[error("there is no fraction for a count of {times}: {reason}")]
    #[non_exhaustive]
    NotExact {
        /// The count of repeats.
        times: u64,
        /// Why not.
        reason: String,
    },
    /// A simulation was refused or cancelled.
    #[error(transparent)]
    Sim(#[from] cardmix_sim::Error),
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

impl Error {
    pub(crate) fn invalid(problem: impl Into<String>) -> Self {
        Self::Invalid { problem: problem.into() }
    }
}
