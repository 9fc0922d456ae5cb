mod words;

use crate::error::{Error, within};
use crate::event::{Event, Statistic};
use crate::finding::{Chances, OutcomeLaw};
use crate::grouping::Grouping;
use crate::query::Query;
use crate::simulation::simulate;
use crate::{fair, shuffled};
use cardmix_distance::Progress;
use cardmix_engine::Trials;
use cardmix_engine::internal::UsualTrials;
use cardmix_engine::limits::MAX_TRIALS;
use cardmix_mixing::limits::MAX_SHUFFLE_WORK;
use cardmix_perm::Deck;
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use std::{collections::BTreeMap, fmt, ops::ControlFlow, sync::Arc};

/// A step on a tiny deck still takes about as long as moving this many cards.
const LEAST_CARDS_A_STEP: u64 = 16;

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// A deck in a known order, and the shuffling that it gets. It gives the chance of any [`Event`]
/// afterwards, beside the chance with a fair deck. Facings are ignored.
///
/// | Chance | Is found without simulation for |
/// |---|---|
/// | Fair | One statistic, however it is compared; and several, if they tell few enough layouts apart |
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
    routine: Routine,
    times: u64,
    trials: Option<u64>,
    seed: u64,
    progress: Option<Arc<Callback>>,
}

impl Experiment {
    /// `routine` is done once to `deck`, which is listed from the top.
    pub fn new(deck: Deck, routine: Routine) -> Self {
        Self { deck, routine, times: 1, trials: None, seed: 0, progress: None }
    }

    /// The same with this many repeats of the whole routine.
    pub fn with_times(self, times: u64) -> Self {
        Self { times, ..self }
    }

    /// The same with this many trials for whatever must be simulated. The default is a million, or
    /// fewer if they would take more than a few seconds.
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
    /// If it names a label or a position that the deck lacks, or a step does not fit; beyond the
    /// [`limits`](crate::limits) or [`MAX_SHUFFLE_WORK`]; or if the trials are not valid or are cancelled.
    pub fn chance(&self, event: &Event) -> Result<Chances, Error> {
        Ok(self.laws(&event.query(&self.deck)?)?.chances(Query::HOLDS))
    }

    /// The chance of each value that `statistic` can take. If its fair law must be simulated, these
    /// are the values that were seen.
    ///
    /// # Errors
    /// As for [`chance`](Self::chance).
    pub fn law(&self, statistic: &Statistic) -> Result<BTreeMap<usize, Chances>, Error> {
        let query = statistic.query(&self.deck)?;
        let laws = self.laws(&query)?;
        let values = (0..query.outcomes())
            .filter(|&value| laws.fair.shows(value) || laws.shuffled.shows(value));
        Ok(values.map(|value| (value, laws.chances(value))).collect())
    }

    fn laws(&self, query: &Query) -> Result<Laws, Error> {
        self.routine.check(query.cards)?;
        if let Some(trials) = self.trials.filter(|trials| !(1..=MAX_TRIALS).contains(trials)) {
            return Err(Error::invalid(format!(
                "the trials must be from 1 to {MAX_TRIALS}, not {trials}"
            )));
        }
        let grouping = Grouping::of(query);
        let fair = match fair::count(query, &grouping) {
            Some(law) => law,
            None => {
                OutcomeLaw::Simulated(simulate(query, FisherYates::new(), &self.trials(query, 1)?)?)
            }
        };
        let simple = self.routine.simplified();
        // A fair deck can be in any order, so what it cannot show no shuffle can.
        let is_as_fair = fair.certain_outcome().is_some() || self.times > 0 && simple.is_uniform();
        let shuffled = if is_as_fair {
            fair.clone()
        } else if let Some(law) = shuffled::compute(query, &grouping, &simple, self.times) {
            law
        } else {
            let steps = self.routine.step_count().saturating_mul(self.times);
            let shuffle = (&self.routine).times(self.times);
            OutcomeLaw::Simulated(simulate(query, shuffle, &self.trials(query, steps)?)?)
        };
        Ok(Laws { shuffled, fair })
    }

    /// The trials for a shuffle of this many steps.
    fn trials(&self, query: &Query, steps: u64) -> Result<Trials, Error> {
        let moves = steps.saturating_mul((query.cards as u64).max(LEAST_CARDS_A_STEP));
        within(
            "cards moved in one simulated shuffle",
            moves,
            MAX_SHUFFLE_WORK,
            "use fewer repeats",
        )?;
        let usual = UsualTrials::Event.at((moves + query.cost()) as f64);
        let trials = Trials::new(self.trials.unwrap_or(usual)).with_seed(self.seed);
        Ok(match self.progress.clone() {
            Some(callback) => trials.with_progress(move |progress| callback(progress)),
            None => trials,
        })
    }
}

struct Laws {
    shuffled: OutcomeLaw,
    fair: OutcomeLaw,
}

impl Laws {
    fn chances(&self, outcome: usize) -> Chances {
        Chances { shuffled: self.shuffled.finding(outcome), fair: self.fair.finding(outcome) }
    }
}

impl fmt::Debug for Experiment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Experiment")
            .field("deck", &self.deck)
            .field("routine", &self.routine)
            .field("times", &self.times)
            .field("trials", &self.trials)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
