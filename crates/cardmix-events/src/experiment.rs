//! A deck and its shuffling, of which chances are asked. Its `inquiry` finds them.

mod inquiry;
mod words;

pub use inquiry::Inquiry;

use crate::error::Error;
use crate::event::{Event, Statistic};
use crate::finding::Chances;
use crate::query::Query;
use cardmix_distance::Progress;
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::Routine;
use std::{collections::BTreeMap, fmt, ops::ControlFlow, sync::Arc};

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// A deck in a known order, and the shuffling that it gets. It gives the chance of any [`Event`]
/// afterwards, beside the chance with a fair deck. In a fair deck every order is equally likely, and
/// so is either facing of each card.
///
/// | Chance | Is found without simulation for |
/// |---|---|
/// | Fair | One statistic, however it is compared; counts and their sums; and others, if they tell few enough layouts apart |
/// | Shuffled | Where one card goes, or what comes to one position; a hand off the top of a sorted deck after riffles; any event of up to 9 cards |
///
/// # Examples
/// ```
/// use cardmix_events::Experiment;
///
/// let seven_riffles = Experiment::new("52".parse()?, "riffle".parse()?).with_times(7);
/// let top_card = seven_riffles.law(&"position(1)".parse()?)?;
/// assert_eq!(top_card[&1].shuffled.chance.to_string(), "0.02340");
/// assert_eq!(top_card[&52].shuffled.chance.to_string(), "0.01558");
/// assert_eq!(top_card[&52].fair.chance.to_string(), "0.01923");
/// # Ok::<(), cardmix_events::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Experiment {
    deck: Deck,
    deal: Option<Deal>,
    routine: Routine,
    times: u64,
    trials: Option<u64>,
    seed: u64,
    progress: Option<Arc<Callback>>,
}

impl Experiment {
    /// `routine` is done once to `deck`, which is listed from the top.
    pub fn new(deck: Deck, routine: Routine) -> Self {
        Self { deck, deal: None, routine, times: 1, trials: None, seed: 0, progress: None }
    }

    /// The same with this many repeats of the whole routine.
    pub fn with_times(self, times: u64) -> Self {
        Self { times, ..self }
    }

    /// The same with a deal, whose hands an event may then name, as in `count(S in N)`.
    pub fn with_deal(self, deal: Deal) -> Self {
        Self { deal: Some(deal), ..self }
    }

    /// The same with this many trials for whatever must be simulated. The default is a million, or
    /// fewer if they would take more than about a second.
    pub fn with_trials(self, trials: u64) -> Self {
        Self { trials: Some(trials), ..self }
    }

    /// The same with another seed than 0.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same with a callback that is told of each simulation's progress, and may cancel it.
    pub fn with_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// The chance of `event`.
    ///
    /// # Errors
    /// If it names a label or a position that the deck lacks, a step or the deal does not fit, or its
    /// `given` condition cannot hold or held in no trial; beyond the
    /// [`limits`](crate::limits) or [`MAX_SHUFFLE_WORK`](cardmix_mixing::limits::MAX_SHUFFLE_WORK); or if the trials are not valid or are cancelled.
    pub fn chance(&self, event: &Event) -> Result<Chances, Error> {
        Ok(Inquiry::of_event(self, event)?.finish()?.chances(Query::HOLDS))
    }

    /// The chance of each value that `statistic` can take. If its fair law must be simulated, these
    /// are the values that were seen.
    ///
    /// # Errors
    /// As for [`chance`](Self::chance), or if a value is below 0: see [`signed_law`](Self::signed_law).
    pub fn law(&self, statistic: &Statistic) -> Result<BTreeMap<usize, Chances>, Error> {
        let unsigned = |(value, chances)| Ok((Statistic::unsigned(value, "signed_law")?, chances));
        self.signed_law(statistic)?.into_iter().map(unsigned).collect()
    }

    /// The same for any statistic, such as a difference, whose values may be below 0.
    ///
    /// # Errors
    /// As for [`chance`](Self::chance).
    pub fn signed_law(&self, statistic: &Statistic) -> Result<BTreeMap<i64, Chances>, Error> {
        let query = Query::new(&self.deck, self.deal.as_ref(), &statistic.0)?;
        let values = query.values.clone();
        let laws = Inquiry::new(self, query)?.finish()?;
        let shown = values
            .enumerate()
            .filter(|&(outcome, _)| laws.fair.shows(outcome) || laws.shuffled.shows(outcome));
        Ok(shown.map(|(outcome, value)| (value, laws.chances(outcome))).collect())
    }
}

impl fmt::Debug for Experiment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Experiment")
            .field("deck", &self.deck)
            .field("deal", &self.deal)
            .field("routine", &self.routine)
            .field("times", &self.times)
            .field("trials", &self.trials)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
