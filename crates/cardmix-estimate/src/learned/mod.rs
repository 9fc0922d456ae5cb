//! A test of a shuffle that is learned from its own samples.
//!
//! For any set A of outcomes, the total variation is at least P(A) − U(A), where P is the shuffle's
//! law and U the fair one. The two are equal when A is where the likelihood ratio L exceeds 1. So a
//! score is learned that imitates ln L, and A is where it is high.
//!
//! 1. **Tally.** Each [family](cells) of features is a table of cells. Count how often shuffled
//!    outcomes hit each cell, and how often fair ones do.
//! 2. **Weigh.** A cell's weight is the logarithm of the ratio, [pooled](pooling) in several ways.
//! 3. **Fold.** On other trials, [regress](fold) "shuffled or fair" on the sums of those weights.
//! 4. **Fix.** The coefficients go into the weights, which with a cut make one [`Score`].
//! 5. **Measure.** On other trials again, count how often each side is above the cut.
//!
//! A is fixed before step 5, whose counts are therefore binomial. So the bound holds however badly
//! the score was learned, and only its sharpness depends on the features.

mod cells;
mod classes;
mod decks;
mod fold;
mod learner;
mod patterns;
mod pooling;
mod score;
mod table;
mod tell;

pub use learner::{Hits, Learner, Lesson, Probe};
pub use score::Score;
pub use table::{Facings, Sampler};
pub use tell::{Giveaway, giveaway};

use crate::{View, Witness};
use cardmix_engine::internal::{Counts, Stages, run};
use cardmix_engine::{Error, Trials};
use cardmix_shuffles::Shuffle;
use cells::Family;
use score::Sheet;
use table::Table;

/// The cards in all the decks of one stage, which are held at once at two bytes each.
const MOST_LEARNED_CARDS: u64 = 8 << 20;

/// The standard error, at most, of the difference of two shares that each rest on so many trials.
pub fn gap_error(trials: f64) -> f64 {
    (0.5 / trials).sqrt()
}

/// An event that tells a shuffle from a fair one, learned from the shuffle's own samples.
///
/// Its two chances give a lower end for the distance, which always holds. Their difference is also a
/// good estimate of the total variation: on the shuffles whose truth is known it finds from 60% to
/// all of it. It errs low, and can be blind where a shuffle has barely enough randomness.
///
/// It looks at where cards lie, at near pairs and short runs, and at what hands hold. Up to 128
/// distinct cards it looks at every pair too.
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_engine::Trials;
/// use cardmix_estimate::{LearnedTest, View};
/// use cardmix_shuffles::{Riffle, Shuffle};
///
/// // The truth is 0.334 after seven riffles, and 0.167 after eight.
/// let test = LearnedTest::learn(&View::distinct(52), Riffle::new().times(7), &Trials::new(10_000))?;
/// let low = |times| -> Result<f64, cardmix_estimate::Error> {
///     let witness = test.measure(Riffle::new().times(times), &Trials::new(50_000))?;
///     Ok(witness.bounds(Metric::TotalVariation).low())
/// };
/// assert!((0.3..0.334).contains(&low(7)?) && (0.13..0.167).contains(&low(8)?));
/// # Ok::<(), cardmix_estimate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LearnedTest {
    table: Table,
    families: Vec<Family>,
    score: Score,
}

impl LearnedTest {
    /// Learns from twice as many shuffles as there are `trials`, or from fewer if their cards would
    /// pass 16 million. Some tens of thousands are enough, and a distance of 0.1 to 0.4 teaches best.
    /// A trial takes some microseconds for 52 cards.
    ///
    /// # Errors
    /// If the view has no card, or more than [`MAX_SIMULATED_CARDS`](crate::limits::MAX_SIMULATED_CARDS);
    /// or if the trials are not valid or are cancelled.
    pub fn learn(
        view: &View,
        shuffle: impl Shuffle + Sync,
        trials: &Trials,
    ) -> Result<Self, Error> {
        Self::of_sampler(view, Facings::Ignored, &shuffle, trials)
    }

    /// The same for distinct cards whose facings count as well as their order.
    ///
    /// # Errors
    /// As for [`learn`](Self::learn).
    pub fn learn_with_facings(
        cards: usize,
        shuffle: impl Shuffle + Sync,
        trials: &Trials,
    ) -> Result<Self, Error> {
        Self::of_sampler(&View::distinct(cards), Facings::Counted, &shuffle, trials)
    }

    fn of_sampler(
        view: &View,
        facings: Facings,
        sampler: &dyn Sampler,
        trials: &Trials,
    ) -> Result<Self, Error> {
        trials.check()?;
        let mut learner = Learner::new(view, facings, trials)?;
        let count = trials.expected(0.5).clamp(1, MOST_LEARNED_CARDS / view.cards() as u64);
        while learner.prepare(sampler, 1, count, u64::MAX)?.is_some() {}
        let Lesson { score, .. } = learner.learn(1, count, None)?;
        Ok(learner.test(score))
    }

    /// The event's chance after `shuffle`, and with a fair deck. That may be any shuffle: a test that
    /// was learned at one count often serves the next few, where the distance is too faint to learn from.
    /// The trials share no draws with those of learning, even at the same seed.
    ///
    /// # Errors
    /// If the trials are not valid, cannot reach their precision, or are cancelled.
    pub fn measure(&self, shuffle: impl Shuffle + Sync, trials: &Trials) -> Result<Witness, Error> {
        self.measure_sampler(&shuffle, trials)
    }

    /// A function that guesses (1 − L)⁺ for an order of the view's cards, listed from the top. The score
    /// is fitted as log odds, so its distance below the cut stands for −ln L.
    pub(crate) fn shortfalls(&self) -> impl FnMut(&[usize]) -> f64 {
        let (mut sheet, mut deck) = (Sheet::new(&self.table, &self.families), Vec::new());
        move |order| {
            deck.clear();
            deck.extend(order.iter().map(|&card| self.table.start[card]));
            sheet.read(&deck);
            -libm::expm1(f64::from(sheet.total(&self.score) - self.score.cut).min(0.0))
        }
    }

    /// The work of one such guess, in nanoseconds.
    pub(crate) fn cost(&self) -> f64 {
        self.score.cost()
    }

    fn measure_sampler(&self, sampler: &dyn Sampler, trials: &Trials) -> Result<Witness, Error> {
        let probes = [Probe { times: 1, score: &self.score, trials: u64::MAX }];
        let batch =
            |batch| Ok(learner::hits_in(&self.table, &self.families, sampler, &probes, batch));
        let (hits, sample) = run(trials, batch, Counts::width)?;
        Ok(Hits { trials: sample.len(), shuffled: hits.0[0], fair: hits.0[1] }
            .witness(&self.score, trials))
    }
}
