//! The interval for one chance, from unbiased estimates of it that may be heavy-tailed.

use crate::engine::{Batch, TrialRng, run};
use crate::summary::{Accumulator, Moments, Sample};
use crate::{Error, Estimate, Trials};

/// With fewer trials, or a larger standard error beside the mean, a few trials carry the whole
/// mean, and the values seen say little about those that were not.
const LEAST_TRUSTED_TRIALS: u64 = 10;
const LARGEST_TRUSTED_ERROR: f64 = 0.15;

/// The relative rounding of an estimate, which keeps the interval open if nothing varied.
const ROUNDING: f64 = 1e-9;

/// The mean of `sample_chance`, which is known to be at most `most`.
pub(crate) fn mean_chance(
    trials: &Trials,
    most: f64,
    sample_chance: &(dyn Fn(&mut TrialRng) -> f64 + Sync),
) -> Result<Estimate, Error> {
    let batch = |batch: Batch| {
        let mut sums = Accumulator::new();
        batch.for_each(|(_, mut rng)| sums.add(sample_chance(&mut rng)));
        Ok(sums.finish())
    };
    let estimate = |moments: &Moments, sample: &Sample| {
        let count = sample.len();
        let mean = moments.mean(count);
        let error = moments.deviation(count) / (count as f64).sqrt();
        let found = if count >= LEAST_TRUSTED_TRIALS && error < LARGEST_TRUSTED_ERROR * mean {
            let margin = (moments.most - moments.least) / 2.0 + ROUNDING * mean;
            moments.bounded(sample, moments.least - margin, moments.most + margin)
        } else {
            // By Markov's inequality, no unbiased mean is often far above the truth.
            sample.estimate(mean, mean * sample.tail(), most)
        };
        found.within(0.0, most.max(mean))
    };
    let (moments, sample) =
        run(trials, batch, |moments, sample| moments.width(estimate(moments, sample)))?;
    Ok(estimate(&moments, &sample))
}
