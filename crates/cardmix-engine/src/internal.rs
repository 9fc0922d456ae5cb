//! The parts from which `cardmix-estimate` and `cardmix-sim` build estimators and games, and from which
//! `cardmix-audit` takes its generators and intervals. They are no part of the public API, and may
//! change in any release.
//!
//! An estimator gives [`run`] a function that turns a [`Batch`] of trials into a [`Total`], such as
//! [`Counts`] or the [`Moments`] of an [`Accumulator`]. It gets back the total of all the batches, and
//! the [`Sample`] that turns it into an [`Estimate`](crate::Estimate).

pub use crate::batches::{Batch, run, run_stage};
pub use crate::estimate::Adjusted;
pub use crate::seeding::{TrialRng, scramble};
pub use crate::simulation::EachTrial;
pub use crate::summary::{Accumulator, Bets, Counts, Moments, Sample};
pub use crate::total::{Total, Width};
pub use crate::trials::Stages;
pub use crate::usual::UsualTrials;

use crate::Error;

/// An [`Error::Invalid`]. `problem` says what is wrong, and what would be accepted.
pub fn invalid(problem: impl Into<String>) -> Error {
    Error::invalid(problem)
}

/// Refuses a `size` above `limit`. `instead` tells the user what would work.
///
/// # Errors
/// [`Error::TooLarge`].
pub fn within(
    what: &'static str,
    size: impl TryInto<u64>,
    limit: impl TryInto<u64>,
    instead: &'static str,
) -> Result<(), Error> {
    crate::error::within(what, size, limit, instead)
}

/// Half a cosine wave along the deck, which is the pattern that an overhand is slowest to lose.
pub fn wave(position: usize, cards: usize) -> f64 {
    libm::cos(std::f64::consts::PI * (position as f64 + 0.5) / cards as f64)
}
