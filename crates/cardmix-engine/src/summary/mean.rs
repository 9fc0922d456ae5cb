use super::moments::Moments;
use super::reading::agree;
use super::sample::Sample;
use crate::total::Total;
use crate::{Error, Estimate};

/// The mean of a statistic, from exact sums.
///
/// It is stored as its `sample`, which names the trials; the `sum` and the sum of `squares` as
/// fractions; the `least` and `most` seen; and the `range` that was promised, if any. Text formats
/// repeat each long float as a string, in `in_full`, because many readers round its last digit. Two
/// means that differ only by such a rounding are equal, and merge.
///
/// # Examples
/// ```
/// use cardmix_engine::{Simulation, Trials};
/// use cardmix_shuffles::FisherYates;
///
/// let fair = Simulation::new(0..4usize, FisherYates::new());
/// let top_card = fair.mean(&Trials::new(2_000), |cards| cards[0] as f64)?;
/// assert!(top_card.estimate().contains(1.5));
/// assert_eq!(format!("{:.1}", top_card.standard_deviation()), "1.1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mean {
    pub(crate) sample: Sample,
    pub(crate) moments: Moments,
    pub(crate) range: Option<[f64; 2]>,
}

impl Mean {
    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.sample.len()
    }

    /// The mean, with its interval.
    pub fn estimate(&self) -> Estimate {
        match self.range {
            Some([least, most]) => self.moments.bounded(&self.sample, least, most),
            None => self.moments.unbounded(&self.sample),
        }
    }

    /// The standard deviation of the values seen.
    pub fn standard_deviation(&self) -> f64 {
        self.moments.deviation(self.trials())
    }

    /// The mean of both runs together.
    ///
    /// # Errors
    /// Unless they have the same seed, confidence and range, and no trial in common.
    pub fn merge(&self, other: &Self) -> Result<Self, Error> {
        if !self.has_range_of(other) {
            return Err(Error::invalid("only means with the same range merge"));
        }
        let sample = self.sample.merge(&other.sample)?;
        let mut moments = self.moments.clone();
        moments.absorb(other.moments.clone())?;
        // If one range was misread, the wider of the two holds every value.
        let range = self.range.zip(other.range).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]);
        Ok(Self { sample, moments, range })
    }

    fn has_range_of(&self, other: &Self) -> bool {
        match (self.range, other.range) {
            (Some(ours), Some(theirs)) => agree(ours[0], theirs[0]) && agree(ours[1], theirs[1]),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        }
    }
}

impl PartialEq for Mean {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.moments, &other.moments);
        self.sample == other.sample
            && ours.sum == theirs.sum
            && ours.squares == theirs.squares
            && agree(ours.least, theirs.least)
            && agree(ours.most, theirs.most)
            && self.has_range_of(other)
    }
}
