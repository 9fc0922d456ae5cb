//! The interval for one chance, from unbiased estimates of it that may be heavy-tailed.
//!
//! No estimate is negative, which is all that a lower end needs. An upper end is another matter: an
//! estimate may be far beyond any that was seen, and nothing useful limits how far. So it is either
//! approximate or a bound that needs no trials. [`checked_by_counting`] replaces it with a sure one,
//! where the change is common enough to be seen.
//!
//! There is one exception to the first sentence. After many riffles the [annealer](super::annealing)
//! adds a term of mean 0, which can take its estimate below 0 where L is far below 1.

use cardmix_engine::internal::{
    Accumulator, Adjusted, Batch, Moments, Sample, Stages, TrialRng, run,
};
use cardmix_engine::{Error, Estimate, Proportion, Trials};

/// With fewer trials, or a larger standard error beside the mean, a few trials carry the whole
/// mean, and the values seen say little about those that were not.
const LEAST_TRUSTED_TRIALS: u64 = 10;
const LARGEST_TRUSTED_ERROR: f64 = 0.15;

/// The approximate upper end allows for one more estimate, this many times as far above the mean as
/// the largest that was seen. Where a tail is heavy, the next record is often several times the last.
const UNSEEN_REACH: f64 = 5.0;

/// The relative rounding of an estimate, which keeps the interval open if nothing varied.
const ROUNDING: f64 = 1e-9;

/// A sure upper end within this factor of the approximate one is worth more than it.
const SURE_END_ALLOWANCE: f64 = 2.0;

/// The mean of `sample_chance`, which is known to be at most `most`.
pub(crate) fn mean_chance(
    trials: &Trials,
    most: f64,
    sample_chance: &(dyn Fn(&mut TrialRng) -> f64 + Sync),
) -> Result<Estimate, Error> {
    let batch = |batch: Batch| {
        let mut sums = Accumulator::default();
        batch.for_each(|(_, mut rng)| sums.add(sample_chance(&mut rng)));
        Ok(sums.finish())
    };
    let estimate = |moments: &Moments, sample: &Sample| {
        let count = sample.len();
        let mean = moments.mean(count);
        let error = moments.deviation(count) / (count as f64).sqrt();
        // Start from the ends that need no guess.
        let mut found = sample.estimate(mean, moments.at_least(sample, 0.0), most);
        if count >= LEAST_TRUSTED_TRIALS && error < LARGEST_TRUSTED_ERROR * mean {
            let unseen = mean + UNSEEN_REACH * (moments.most - mean) + ROUNDING * mean;
            found.high = moments.fitted(sample, moments.least, unseen).high;
            found = found.approximate();
        }
        found.within(0.0, most.max(mean))
    };
    let (moments, sample) =
        run(trials, batch, |moments, sample| moments.width(estimate(moments, sample)))?;
    Ok(estimate(&moments, &sample))
}

/// Which of the two ways said more about a chance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sharper {
    /// The unbiased estimates.
    Estimates,
    /// Counting how often the change came.
    Counting,
}

/// A chance from `estimate`, and from `count`ing the change in `shuffles_per_trial` shuffles for each
/// of its trials. Each end is the sharper of the two, but a sure end is preferred to an approximate
/// one that is not much better.
///
/// # Errors
/// As for the two runs.
pub fn checked_by_counting(
    trials: &Trials,
    shuffles_per_trial: u64,
    estimate: impl FnOnce(&Trials) -> Result<Estimate, Error>,
    count: impl FnOnce(&Trials) -> Result<Proportion, Error>,
) -> Result<(Estimate, Sharper), Error> {
    trials.check()?;
    // Either way may give an end, so each gets half the risk.
    let halved = trials.with_half_the_risk();
    let estimated = estimate(&halved)?;
    let shuffles = estimated.trials.saturating_mul(shuffles_per_trial);
    let mut found = estimated;
    found.confidence = trials.confidence();

    // Even shuffles that never showed the change would say less than is known.
    let least_sure_end = -libm::log((1.0 - halved.confidence()) / 2.0) / shuffles as f64;
    if least_sure_end > SURE_END_ALLOWANCE * estimated.high {
        return Ok((found, Sharper::Estimates));
    }
    let counted =
        count(&halved.stage(0, shuffles.min(cardmix_engine::limits::MAX_TRIALS)))?.estimate();

    let allowance = if estimated.is_approximate { SURE_END_ALLOWANCE } else { 1.0 };
    // A count that lies wholly above the approximate end shows that its guess failed.
    if counted.high <= allowance * estimated.high || counted.low > estimated.high {
        found.high = counted.high;
        found.is_approximate = false;
        // A sure interval takes nothing from an approximate one.
        if estimated.is_approximate {
            found.low = 0.0;
        }
    }
    found.low = found.low.max(counted.low).min(found.high);
    let is_counting_sharper = counted.half_width() < estimated.half_width();
    let (value, sharper) = match is_counting_sharper {
        true if counted.value > 0.0 || estimated.value == 0.0 => (counted.value, Sharper::Counting),
        _ => (estimated.value, Sharper::Estimates),
    };
    found.value = value.clamp(found.low, found.high);
    Ok((found, sharper))
}
