//! Finds the two laws of a query, fair and shuffled: by counting or a formula if it can, and otherwise by trials.

mod words;

use crate::error::{Error, within};
use crate::event::{Event, Statistic};
use crate::finding::{Chances, OutcomeLaw};
use crate::grouping::Grouping;
use crate::query::Query;
use crate::simulation::{Fair, simulate};
use crate::{fair, shuffled};
use cardmix_distance::Progress;
use cardmix_engine::Trials;
use cardmix_engine::internal::UsualTrials;
use cardmix_engine::limits::MAX_TRIALS;
use cardmix_mixing::limits::MAX_SHUFFLE_WORK;
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::internal::pass_cost;
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use std::{collections::BTreeMap, fmt, ops::ControlFlow, sync::Arc};

/// A step on a tiny deck still takes about as long as moving this many cards.
const LEAST_CARDS_A_STEP: u64 = 16;

/// The work of a trial for each card that a statistic looks at, and for each card whose facing is followed, in nanoseconds.
const LOOKING_WORK: f64 = 1.5;
const FACING_WORK: f64 = 6.0;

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
    /// [`limits`](crate::limits) or [`MAX_SHUFFLE_WORK`]; or if the trials are not valid or are cancelled.
    pub fn chance(&self, event: &Event) -> Result<Chances, Error> {
        Ok(self.laws(&Query::new(&self.deck, self.deal.as_ref(), &event.0)?)?.chances(Query::HOLDS))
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
        let laws = self.laws(&query)?;
        let shown = query
            .values
            .enumerate()
            .filter(|&(outcome, _)| laws.fair.shows(outcome) || laws.shuffled.shows(outcome));
        Ok(shown.map(|(outcome, value)| (value, laws.chances(outcome))).collect())
    }

    fn laws(&self, query: &Query) -> Result<Laws, Error> {
        self.routine.check(query.cards)?;
        if let Some(trials) = self.trials.filter(|trials| !(1..=MAX_TRIALS).contains(trials)) {
            return Err(Error::invalid(format!(
                "the trials must be from 1 to {MAX_TRIALS}, not {trials}"
            )));
        }
        let grouping = Grouping::of(query);
        let conditional = |law: OutcomeLaw, problem: &dyn Fn() -> String| match query.excluded() {
            Some(_) => law.without_last().ok_or_else(|| {
                Error::invalid(format!("the condition after `given` {}", problem()))
            }),
            None => Ok(law),
        };
        let (fair, is_certain) = match fair::count(query, &grouping) {
            Some(law) => {
                let is_certain = law.certain_outcome().is_some();
                (conditional(law, &|| "is impossible with this deck".to_owned())?, is_certain)
            }
            None => {
                let trials = self.trials(query, &FisherYates::new().into(), 1)?;
                (OutcomeLaw::Simulated(simulate(query, Fair, &trials)?), false)
            }
        };
        let simple = self.routine.simplified();
        // A fair deck can be in any order, so what it cannot show no shuffle can.
        let shuffled =
            if is_certain || self.times > 0 && simple.is_uniform() && !query.reads_facings() {
                fair.clone()
            } else if let Some(law) = shuffled::compute(query, &grouping, &simple, self.times) {
                conditional(law, &|| {
                    format!("is impossible, or too rare to compute, after {}", self.shuffling())
                })?
            } else {
                let trials = self.trials(query, &self.routine, self.times)?;
                OutcomeLaw::Simulated(simulate(query, (&self.routine).times(self.times), &trials)?)
            };
        Ok(Laws { shuffled, fair })
    }

    /// The trials for so many repeats of a routine.
    fn trials(&self, query: &Query, routine: &Routine, times: u64) -> Result<Trials, Error> {
        let steps = routine.step_count().saturating_mul(times);
        let moves = steps.saturating_mul((query.cards as u64).max(LEAST_CARDS_A_STEP));
        within(
            "cards moved in one simulated shuffle",
            moves,
            MAX_SHUFFLE_WORK,
            "use fewer repeats",
        )?;
        let facings = if query.reads_facings() {
            FACING_WORK * (moves + query.cards as u64) as f64
        } else {
            0.0
        };
        let shuffling = pass_cost(routine, query.cards) * times as f64;
        let usual = UsualTrials::Event.at(shuffling + facings + LOOKING_WORK * query.cost() as f64);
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
            .field("deal", &self.deal)
            .field("routine", &self.routine)
            .field("times", &self.times)
            .field("trials", &self.trials)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
