use crate::Metric;
use crate::limits::{MAX_EXACT_BITS, MAX_WORK};
use cardmix_core::errors::size_in_words;

/// Why a distance, a law or a bound was not given.
///
/// # Examples
/// ```
/// use cardmix_distance::{DistanceCurve, Error, Metric, Walk};
///
/// let mut cuts = Walk::of_routine(4, &"cut".parse()?)?;
/// assert!(matches!(cuts.mixing_time(Metric::TotalVariation, 0.5), Err(Error::NeverMixes(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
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
    /// The distance is a square root or a logarithm that does not come out as a fraction.
    #[error("this {0} distance is not a fraction, since it is a root or a logarithm; use floats")]
    Irrational(Metric),
    /// No formula is known for this routine and count.
    #[error("no formula is known for {case}")]
    #[non_exhaustive]
    NoClosedForm {
        /// What was asked for.
        case: String,
    },
    /// The distance never falls to the threshold.
    #[error("it never mixes: {0}")]
    NeverMixes(crate::Obstacle),
    /// A shuffle was refused.
    #[error(transparent)]
    Shuffle(#[from] cardmix_shuffles::Error),
    /// A permutation or a deck was refused.
    #[error(transparent)]
    Perm(#[from] cardmix_perm::Error),
}

cardmix_core::error_helpers!(Error, within);

pub(crate) fn afford_bits(bits: f64) -> Result<(), Error> {
    within("bits in an exact fraction", bits as u64, MAX_EXACT_BITS, "use floats")
}

pub(crate) fn afford_work(operations: f64, instead: &'static str) -> Result<(), Error> {
    within("operations", operations as u64, MAX_WORK, instead)
}
