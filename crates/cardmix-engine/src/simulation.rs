use crate::batches::{Batch, run};
use crate::error::within;
use crate::seeding::TrialRng;
use crate::summary::{Accumulator, Counts, Histogram, Mean, Moments, Proportion, Sample};
use crate::{Error, Trials};
use cardmix_perm::limits::MAX_CARDS;
use cardmix_shuffles::Shuffle;
use std::ops::RangeInclusive;

/// Shuffles the same cards again and again, and sums a statistic of each result in constant memory.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use cardmix_engine::{Simulation, Trials};
/// use cardmix_engine::statistics::rising_sequences;
///
/// let simulation = Simulation::new(0..52u8, Riffle::new().times(7));
/// let run = |trials| simulation.mean(&Trials::numbered(trials), |cards| rising_sequences(cards) as f64);
/// let whole = run(0..10_000)?;
/// assert_eq!(run(0..3_000)?.merge(&run(3_000..10_000)?)?, whole);
/// assert!(whole.estimate().high < 26.5);
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Simulation<S, T> {
    shuffle: S,
    cards: Vec<T>,
}

impl<S: Shuffle + Sync, T: Clone + Sync> Simulation<S, T> {
    /// Each trial does `shuffle` once to `cards`, which are listed from the top. More than
    /// [`MAX_CARDS`] are an error when the run starts.
    pub fn new(cards: impl IntoIterator<Item = T>, shuffle: S) -> Self {
        Self { shuffle, cards: cards.into_iter().take(MAX_CARDS + 1).collect() }
    }

    /// The chance of `event`.
    ///
    /// # Errors
    /// If the trials are not valid, cannot reach their precision, or are cancelled.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::{Simulation, Trials};
    /// use cardmix_shuffles::FisherYates;
    ///
    /// let fair = Simulation::new(0..4usize, FisherYates::new());
    /// let in_order = fair.proportion(&Trials::new(2_000), |cards| cards.is_sorted())?;
    /// assert!(in_order.estimate().contains(1.0 / 24.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn proportion(
        &self,
        trials: &Trials,
        event: impl Fn(&[T]) -> bool + Sync,
    ) -> Result<Proportion, Error> {
        self.histogram(trials, |cards| event(cards).into()).map(Proportion)
    }

    /// The law of `statistic`.
    ///
    /// # Errors
    /// As for [`proportion`](Self::proportion), or if a value is not below
    /// [`MAX_BINS`](crate::limits::MAX_BINS).
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::{Simulation, Trials, statistics::rising_sequences};
    /// use cardmix_shuffles::Riffle;
    ///
    /// let riffled = Simulation::new(0..52, Riffle::new());
    /// assert_eq!(riffled.histogram(&Trials::new(100), rising_sequences)?.counts(), [0, 0, 100]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn histogram(
        &self,
        trials: &Trials,
        statistic: impl Fn(&[T]) -> usize + Sync,
    ) -> Result<Histogram, Error> {
        self.histogram_with(trials, |cards, _| statistic(cards))
    }

    /// The mean of `statistic`. The interval is approximate: it rests on the values seen, so it can
    /// miss rare, huge ones. If the range is known, [`bounded_mean`](Self::bounded_mean) does not.
    ///
    /// # Errors
    /// As for [`proportion`](Self::proportion), or if a value is NaN or infinite.
    pub fn mean(
        &self,
        trials: &Trials,
        statistic: impl Fn(&[T]) -> f64 + Sync,
    ) -> Result<Mean, Error> {
        self.mean_with(trials, None, |cards, _| statistic(cards))
    }

    /// The mean of a `statistic` that lies in `range`, with an interval that holds for every law
    /// in that range, however skewed. It is about half as wide again as the normal approximation.
    ///
    /// # Errors
    /// As for [`proportion`](Self::proportion), or if the range is not finite or a value outside it.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::{Simulation, Trials};
    /// use cardmix_shuffles::FisherYates;
    ///
    /// let fair = Simulation::new(0..4usize, FisherYates::new());
    /// let top_card = fair.bounded_mean(&Trials::new(2_000), 0.0..=3.0, |cards| cards[0] as f64)?;
    /// assert!(top_card.estimate().contains(1.5) && !top_card.estimate().is_approximate);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn bounded_mean(
        &self,
        trials: &Trials,
        range: RangeInclusive<f64>,
        statistic: impl Fn(&[T]) -> f64 + Sync,
    ) -> Result<Mean, Error> {
        if !(range.end() - range.start()).is_finite() || range.is_empty() {
            return Err(Error::invalid(format!(
                "a range must be finite and in order, not {range:?}"
            )));
        }
        self.mean_with(trials, Some([*range.start(), *range.end()]), |cards, _| statistic(cards))
    }
}

/// The ways to run a [`Simulation`] that show a trial's generator, for games and estimators.
pub trait EachTrial<T> {
    /// [`Simulation::histogram`], for a statistic that may draw, or move the cards.
    ///
    /// # Errors
    /// The same.
    fn histogram_with(
        &self,
        trials: &Trials,
        statistic: impl Fn(&mut [T], &mut TrialRng) -> usize + Sync,
    ) -> Result<Histogram, Error>;

    /// [`Simulation::mean`] likewise, or with a `range`, [`Simulation::bounded_mean`].
    ///
    /// # Errors
    /// The same.
    fn mean_with(
        &self,
        trials: &Trials,
        range: Option<[f64; 2]>,
        statistic: impl Fn(&mut [T], &mut TrialRng) -> f64 + Sync,
    ) -> Result<Mean, Error>;

    /// Shuffles afresh for each trial of a batch, and shows `visit` its number and its cards.
    ///
    /// # Errors
    /// Beyond [`MAX_CARDS`], or the first of `visit`.
    fn each(
        &self,
        batch: Batch,
        visit: impl FnMut(u64, &mut [T], &mut TrialRng) -> Result<(), Error>,
    ) -> Result<(), Error>;
}

impl<S: Shuffle + Sync, T: Clone + Sync> EachTrial<T> for Simulation<S, T> {
    fn histogram_with(
        &self,
        trials: &Trials,
        statistic: impl Fn(&mut [T], &mut TrialRng) -> usize + Sync,
    ) -> Result<Histogram, Error> {
        let batch = |batch| {
            let mut counts = Counts::default();
            self.each(batch, |_, cards, rng| counts.add(statistic(cards, rng)))?;
            Ok(counts)
        };
        run(trials, batch, Counts::width).map(Histogram::new)
    }

    fn mean_with(
        &self,
        trials: &Trials,
        range: Option<[f64; 2]>,
        statistic: impl Fn(&mut [T], &mut TrialRng) -> f64 + Sync,
    ) -> Result<Mean, Error> {
        let [least, most] = range.unwrap_or([f64::MIN, f64::MAX]);
        let batch = |batch| {
            let mut sums = Accumulator::default();
            self.each(batch, |number, cards, rng| match statistic(cards, rng) {
                value if (least..=most).contains(&value) => {
                    sums.add(value);
                    Ok(())
                }
                value => Err(out_of_range(number, value, range)),
            })?;
            Ok(sums.finish())
        };
        let mean = |moments: &Moments, sample: &Sample| Mean {
            sample: sample.clone(),
            moments: moments.clone(),
            range,
        };
        let (moments, sample) =
            run(trials, batch, |moments, sample| moments.width(mean(moments, sample).estimate()))?;
        Ok(mean(&moments, &sample))
    }

    #[inline]
    fn each(
        &self,
        batch: Batch,
        mut visit: impl FnMut(u64, &mut [T], &mut TrialRng) -> Result<(), Error>,
    ) -> Result<(), Error> {
        within("cards to simulate", self.cards.len() as u64, MAX_CARDS as u64, "use fewer")?;
        let mut cards = self.cards.clone();
        for (number, mut rng) in batch {
            cards.clone_from_slice(&self.cards);
            self.shuffle.shuffle(&mut cards, &mut rng);
            visit(number, &mut cards, &mut rng)?;
        }
        Ok(())
    }
}

#[cold]
fn out_of_range(trial: u64, value: f64, range: Option<[f64; 2]>) -> Error {
    let wanted = range
        .map_or("a finite number".to_owned(), |[least, most]| format!("from {least} to {most}"));
    Error::invalid(format!("the statistic gave {value} in trial {trial}; it must be {wanted}"))
}
