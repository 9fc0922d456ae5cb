/// Why a report or its plot was not made.
///
/// # Examples
/// ```
/// use cardmix_report::{Error, Report};
///
/// assert!(matches!(Report::of_deals(&[]), Err(Error::Invalid { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The results do not make a report, or the report has no plot.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// The drawing library failed.
    #[error("cannot draw the plot: {problem}")]
    #[non_exhaustive]
    Drawing {
        /// What it said.
        problem: String,
    },
    /// A tally could not be tested.
    #[error(transparent)]
    Events(#[from] cardmix_events::Error),
    /// A game has no fair score for these cards.
    #[error(transparent)]
    Sim(#[from] cardmix_sim::Error),
}

cardmix_core::error_helpers!(Error);
