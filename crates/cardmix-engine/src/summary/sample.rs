//! The trials behind a summary.

use super::interval;
use super::reading::agree;
use crate::error::Error;
use crate::{Estimate, Trials};
use std::ops::Range;

/// Which trials a summary holds.
#[derive(Debug, Clone)]
pub struct Sample {
    seed: u64,
    confidence: f64,
    /// In order, with a gap between each two.
    ranges: Vec<Range<u64>>,
}

impl PartialEq for Sample {
    fn eq(&self, other: &Self) -> bool {
        self.is_run_like(other) && self.ranges == other.ranges
    }
}

impl Sample {
    /// The trials of `range`, with the seed and confidence of `trials`.
    pub fn new(trials: &Trials, range: Range<u64>) -> Self {
        Self { seed: trials.seed, confidence: trials.confidence, ranges: vec![range] }
    }

    /// The number of trials, which is never 0.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> u64 {
        self.ranges.iter().map(|range| range.end - range.start).sum()
    }

    /// The chance that one end of an interval fails.
    pub fn tail(&self) -> f64 {
        (1.0 - self.confidence) / 2.0
    }

    pub(crate) fn normal_quantile(&self) -> f64 {
        interval::normal_quantile(self.tail())
    }

    /// An estimate from these trials, whose ends the caller vouches for.
    pub fn estimate(&self, value: f64, low: f64, high: f64) -> Estimate {
        Estimate {
            value,
            low,
            high,
            confidence: self.confidence,
            trials: self.len(),
            seed: self.seed,
            is_approximate: false,
        }
    }

    /// The Clopper–Pearson interval for `hits` of `trials`.
    pub fn proportion(&self, hits: u64, trials: u64) -> Estimate {
        let (hits, misses) = (hits as f64, (trials - hits) as f64);
        let low = interval::beta_quantile(hits, misses + 1.0, self.tail());
        self.estimate(
            hits / trials.max(1) as f64,
            low,
            interval::beta_quantile(hits + 1.0, misses, 1.0 - self.tail()),
        )
    }

    fn is_run_like(&self, other: &Self) -> bool {
        self.seed == other.seed && agree(self.confidence, other.confidence)
    }

    pub(super) fn merge(&self, other: &Self) -> Result<Self, Error> {
        if !self.is_run_like(other) {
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
        Ok(Self { seed: self.seed, confidence: self.confidence.max(other.confidence), ranges })
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::*;
    use crate::limits::MAX_TRIALS;
    use crate::summary::reading::{in_full, recovered};
    use crate::trials::{CONFIDENCES, check_confidence};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

    /// The form for binary formats. They keep floats whole, and many cannot take a further field.
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Sample")]
    struct Binary {
        seed: u64,
        confidence: f64,
        ranges: Vec<Range<u64>>,
    }

    /// The form for text.
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Sample")]
    struct Text {
        seed: u64,
        confidence: f64,
        ranges: Vec<Range<u64>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        confidence_in_full: Option<String>,
    }

    impl Serialize for Sample {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let Self { seed, confidence, ranges } = self.clone();
            if serializer.is_human_readable() {
                let confidence_in_full = in_full(confidence);
                Text { seed, confidence, ranges, confidence_in_full }.serialize(serializer)
            } else {
                Binary { seed, confidence, ranges }.serialize(serializer)
            }
        }
    }

    impl<'de> Deserialize<'de> for Sample {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let stored = if deserializer.is_human_readable() {
                Text::deserialize(deserializer)?
            } else {
                let Binary { seed, confidence, ranges } = Binary::deserialize(deserializer)?;
                Text { seed, confidence, ranges, confidence_in_full: None }
            };
            checked(stored).map_err(D::Error::custom)
        }
    }

    fn checked(stored: Text) -> Result<Sample, Error> {
        let confidence = recovered(stored.confidence, stored.confidence_in_full.as_deref())?;
        // A misreading may have carried it just past an end of what is allowed.
        let allowed = confidence.clamp(*CONFIDENCES.start(), *CONFIDENCES.end());
        let confidence = if agree(allowed, confidence) { allowed } else { confidence };
        check_confidence(confidence)?;

        let ends: Vec<u64> =
            stored.ranges.iter().flat_map(|range| [range.start, range.end]).collect();
        if !ends.is_sorted_by(|a, b| a < b) || ends.last().is_none_or(|&end| end > MAX_TRIALS) {
            return Err(Error::invalid(
                "the ranges of trials must be in order, apart, and not empty",
            ));
        }
        Ok(Sample { seed: stored.seed, confidence, ranges: stored.ranges })
    }
}
