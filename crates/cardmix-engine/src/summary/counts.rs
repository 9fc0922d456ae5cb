use super::sample::Sample;
use crate::Estimate;
use crate::error::{Error, within};
use crate::limits::MAX_BINS;
use crate::total::{Total, Width};

/// A count for each bin, up to the last that is not empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Counts(pub Vec<u64>);

impl Counts {
    /// Counts one trial.
    ///
    /// # Errors
    /// Beyond [`MAX_BINS`].
    #[inline]
    pub fn add(&mut self, bin: usize) -> Result<(), Error> {
        if bin >= self.0.len() {
            within(
                "bins in a histogram",
                (bin as u64).saturating_add(1),
                MAX_BINS as u64,
                "make the bins wider",
            )?;
            self.0.resize(bin + 1, 0);
        }
        self.0[bin] += 1;
        Ok(())
    }

    /// The count of a bin, which is 0 beyond the last.
    pub fn get(&self, bin: usize) -> u64 {
        self.0.get(bin).copied().unwrap_or(0)
    }

    /// The histogram of these counts, which came from `sample`.
    pub fn into_histogram(self, sample: Sample) -> Histogram {
        Histogram::new((self, sample))
    }

    /// The widest interval, which is that of the bin nearest to a half.
    pub fn width(&self, sample: &Sample) -> Width {
        let hits = self
            .0
            .iter()
            .copied()
            .min_by_key(|count| count.abs_diff(sample.len() / 2))
            .unwrap_or(0);
        let estimate = sample.proportion(hits, sample.len());
        Width {
            half: estimate.half_width(),
            deviation: (estimate.value * (1.0 - estimate.value)).sqrt(),
        }
    }
}

impl Total for Counts {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.0.resize(self.0.len().max(later.0.len()), 0);
        self.0.iter_mut().zip(later.0).for_each(|(count, more)| *count += more);
        Ok(())
    }
}

/// How often a statistic took each of the values 0, 1, 2, and so on.
///
/// It is stored as its `sample`, which names the trials, and its `counts`. Two histograms whose
/// confidences differ only as a reader of text may round them are equal, and merge.
///
/// # Examples
/// ```
/// use cardmix_engine::{Simulation, Trials};
/// use cardmix_shuffles::FisherYates;
///
/// let fair = Simulation::new(0..4usize, FisherYates::new());
/// let top_card = fair.histogram(&Trials::new(2_000), |cards| cards[0])?;
/// assert_eq!(top_card.counts().len(), 4);
/// assert!(top_card.estimate(0).contains(0.25));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct Histogram {
    sample: Sample,
    counts: Counts,
}

impl Histogram {
    pub(crate) fn new((counts, sample): (Counts, Sample)) -> Self {
        Self { sample, counts }
    }

    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.sample.len()
    }

    /// The trials with each value, up to the greatest seen.
    pub fn counts(&self) -> &[u64] {
        &self.counts.0
    }

    /// The chance of one value, with its Clopper–Pearson interval.
    pub fn estimate(&self, value: usize) -> Estimate {
        self.sample.proportion(self.counts.get(value), self.trials())
    }

    /// The histogram of both runs together.
    ///
    /// # Errors
    /// Unless they have the same seed and confidence, and no trial in common.
    pub fn merge(&self, other: &Self) -> Result<Self, Error> {
        let (sample, mut counts) = (self.sample.merge(&other.sample)?, self.counts.clone());
        counts.absorb(other.counts.clone())?;
        Ok(Self { sample, counts })
    }
}

/// How often an event happened. It is stored as a [`Histogram`] of 0 and 1.
///
/// # Examples
/// ```
/// use cardmix_engine::{Simulation, Trials};
/// use cardmix_shuffles::FisherYates;
///
/// let fair = Simulation::new(0..4usize, FisherYates::new());
/// let run = |numbers| fair.proportion(&Trials::numbered(numbers), |cards| cards[0] == 0);
/// assert_eq!(run(0..300)?.merge(&run(300..1_000)?)?.hits(), run(0..1_000)?.hits());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct Proportion(pub(crate) Histogram);

impl Proportion {
    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.0.trials()
    }

    /// The trials in which it happened.
    pub fn hits(&self) -> u64 {
        self.0.counts.get(1)
    }

    /// Its chance, with the Clopper–Pearson interval, which holds near 0 and 1 too.
    pub fn estimate(&self) -> Estimate {
        self.0.estimate(1)
    }

    /// The proportion of both runs together.
    ///
    /// # Errors
    /// Unless they have the same seed and confidence, and no trial in common.
    pub fn merge(&self, other: &Self) -> Result<Self, Error> {
        self.0.merge(&other.0).map(Self)
    }
}

#[cfg(feature = "serde")]
use stored::Stored;

#[cfg(feature = "serde")]
mod stored {
    use super::*;

    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Stored {
        sample: Sample,
        counts: Vec<u64>,
    }

    impl From<Histogram> for Stored {
        fn from(histogram: Histogram) -> Self {
            Self { sample: histogram.sample, counts: histogram.counts.0 }
        }
    }

    impl From<Proportion> for Stored {
        fn from(proportion: Proportion) -> Self {
            proportion.0.into()
        }
    }

    impl TryFrom<Stored> for Histogram {
        type Error = Error;

        fn try_from(Stored { sample, counts }: Stored) -> Result<Self, Error> {
            if counts.iter().try_fold(0u64, |sum, &count| sum.checked_add(count))
                != Some(sample.len())
            {
                return Err(Error::invalid("the counts must sum to the number of trials"));
            }
            Ok(Self { sample, counts: Counts(counts) })
        }
    }

    impl TryFrom<Stored> for Proportion {
        type Error = Error;

        fn try_from(stored: Stored) -> Result<Self, Error> {
            if stored.counts.len() > 2 {
                return Err(Error::invalid("a proportion has only two counts"));
            }
            stored.try_into().map(Self)
        }
    }
}
