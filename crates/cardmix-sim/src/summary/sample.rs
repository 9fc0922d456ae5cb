//! The trials behind a summary.

use super::interval;
use crate::error::Error;
use crate::{Estimate, Trials};
use std::ops::Range;

/// Which trials a summary holds.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Sample {
    seed: u64,
    confidence: f64,
    /// In order, with a gap between each two.
    ranges: Vec<Range<u64>>,
}

impl Sample {
    pub(crate) fn new(trials: &Trials, range: Range<u64>) -> Self {
        Self { seed: trials.seed, confidence: trials.confidence, ranges: vec![range] }
    }

    pub(crate) fn len(&self) -> u64 {
        self.ranges.iter().map(|range| range.end - range.start).sum()
    }

    /// The chance that one end of an interval fails.
    pub(crate) fn tail(&self) -> f64 {
        (1.0 - self.confidence) / 2.0
    }

    pub(crate) fn normal_quantile(&self) -> f64 {
        interval::normal_quantile(self.tail())
    }

    pub(crate) fn estimate(&self, value: f64, low: f64, high: f64) -> Estimate {
        Estimate {
            value,
            low,
            high,
            confidence: self.confidence,
            trials: self.len(),
            seed: self.seed,
        }
    }

    /// The Clopper–Pearson interval for `hits` of `trials`.
    pub(crate) fn proportion(&self, hits: u64, trials: u64) -> Estimate {
        let (hits, misses) = (hits as f64, (trials - hits) as f64);
        let low = interval::beta_quantile(hits, misses + 1.0, self.tail());
        self.estimate(
            hits / trials.max(1) as f64,
            low,
            interval::beta_quantile(hits + 1.0, misses, 1.0 - self.tail()),
        )
    }

    pub(super) fn merge(&self, other: &Self) -> Result<Self, Error> {
        if (self.seed, self.confidence) != (other.seed, other.confidence) {
            return Err(Error::invalid("only runs with the same seed and confidence merge"));
        }
        let mut all = [&self.ranges[..], &other.ranges].concat();
        all.sort_by_key(|range| range.start);
        let mut ranges: Vec<Range<u64>> = Vec::new();
        for range in all {
            match ranges.last_mut() {
                Some(last) if last.end > range.start => {
                    return Err(Error::invalid(format!(
                        "both runs hold trial {}; merge only disjoint ranges",
                        range.start
                    )));
                }
                Some(last) if last.end == range.start => last.end = range.end,
                _ => ranges.push(range),
            }
        }
        Ok(Self { ranges, ..*self })
    }

    #[cfg(feature = "serde")]
    pub(super) fn check(&self) -> Result<(), Error> {
        crate::trials::check_confidence(self.confidence)?;
        let ends: Vec<u64> =
            self.ranges.iter().flat_map(|range| [range.start, range.end]).collect();
        if !ends.is_sorted_by(|a, b| a < b)
            || ends.last().is_none_or(|&end| end > crate::limits::MAX_TRIALS)
        {
            return Err(Error::invalid(
                "the ranges of trials must be in order, apart, and not empty",
            ));
        }
        Ok(())
    }
}
