//! What the fits share: a tally of a small count, and the rules for using it.

use cardmix_engine::internal::{Accumulator, Sample};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_shuffles::Chance;

/// Settings are written to three places.
pub(super) const THOUSANDTHS: u64 = 1_000;

/// A fit is offered if at least four records in five are single shuffles of its kind.
pub(super) fn are_most(singles: u64, records: u64) -> bool {
    5 * singles >= 4 * records
}

/// The records as the trials of a 95% interval.
pub(super) fn sample_of(records: u64) -> Sample {
    Sample::new(&Trials::new(records), 0..records)
}

/// The nearest chance in thousandths, from `least` to `most` of them.
pub(super) fn setting(share: f64, least: u64, most: u64) -> Result<Chance, Error> {
    let thousandths = (share * THOUSANDTHS as f64).round() as u64;
    Ok(Chance::new(thousandths.min(most).max(least), THOUSANDTHS)?)
}

/// How many records had each value of a count.
#[derive(Clone, Default)]
pub(super) struct Tally(Vec<u64>);

impl Tally {
    pub(super) fn add(&mut self, value: usize) {
        if self.0.len() <= value {
            self.0.resize(value + 1, 0);
        }
        self.0[value] += 1;
    }

    pub(super) fn records(&self) -> u64 {
        self.0.iter().sum()
    }

    fn mean_of(&self, term: impl Fn(f64) -> f64) -> f64 {
        let weighted = |(value, &records): (usize, &u64)| term(value as f64) * records as f64;
        self.0.iter().enumerate().map(weighted).sum::<f64>() / self.records() as f64
    }

    pub(super) fn mean(&self) -> f64 {
        self.mean_of(|value| value)
    }

    pub(super) fn central_moment(&self, power: i32) -> f64 {
        let mean = self.mean();
        self.mean_of(|value| (value - mean).powi(power))
    }

    /// The unbiased variance, or 0 for one record.
    pub(super) fn variance(&self) -> f64 {
        let records = self.records() as f64;
        self.central_moment(2) * records / (records - 1.0).max(1.0)
    }

    /// The degrees of freedom of the χ² law that varies as much as the variance does. A bell-shaped
    /// count has one fewer than the records, and heavier tails leave fewer.
    pub(super) fn freedom(&self) -> f64 {
        let records = self.records() as f64;
        let kurtosis = self.central_moment(4) / self.central_moment(2).powi(2);
        // A count that never varied has no kurtosis, and `max` passes over that NaN.
        let excess = (kurtosis - 3.0).max(0.0);
        2.0 / (2.0 / (records - 1.0) + excess / records)
    }

    /// The mean as a share of `whole`, with `extra_records` more records of the value `extra`.
    pub(super) fn share(&self, whole: usize, extra: f64, extra_records: u64) -> Estimate {
        let mut sums = Accumulator::default();
        let tallied = self.0.iter().enumerate().map(|(value, &records)| (value as f64, records));
        for (value, records) in tallied.chain([(extra, extra_records)]) {
            (0..records).for_each(|_| sums.add(value / whole as f64));
        }
        sums.finish().fitted(&sample_of(self.records() + extra_records), 0.0, 1.0)
    }

    /// Whether the variance is too far from a model's for chance, and far enough to matter.
    pub(super) fn varies_unlike(&self, variance: f64, fourth_moment: f64) -> bool {
        let error = ((fourth_moment - variance * variance) / self.records() as f64).sqrt();
        self.is_misfit(self.variance(), variance, error)
    }

    /// The same for the mean.
    pub(super) fn averages_unlike(&self, model: &Self) -> bool {
        let share = 1.0 / self.records() as f64 + 1.0 / model.records() as f64;
        self.is_misfit(self.mean(), model.mean(), (model.variance() * share).sqrt())
    }

    fn is_misfit(&self, observed: f64, modelled: f64, standard_error: f64) -> bool {
        /// With fewer records, means of these skewed counts are too far from normal to judge.
        const FEWEST_RECORDS: u64 = 10;
        /// Standard errors. With them a true model draws a warning about once in a hundred fits.
        const STRAY: f64 = 4.0;
        /// No model of hands is exact, so a gap below this share of the figure is let pass.
        const TRIFLE: f64 = 0.1;

        let gap = (observed - modelled).abs();
        self.records() >= FEWEST_RECORDS && gap > STRAY * standard_error && gap > TRIFLE * modelled
    }
}
