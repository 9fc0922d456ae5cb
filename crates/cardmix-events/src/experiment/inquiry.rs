//! Finds the two laws of a query, fair and shuffled: by counting or a formula if it can, and otherwise by trials.
//!
//! The trials are numbered, and their counts add up. So they may be run all at once or a slice at a time, and
//! end in the same result.

use super::Experiment;
use crate::error::{Error, within};
use crate::event::Event;
use crate::finding::{Chances, OutcomeLaw};
use crate::grouping::Grouping;
use crate::query::Query;
use crate::simulation::{Fair, Simulated, count_outcomes};
use crate::{fair, shuffled};
use cardmix_engine::internal::UsualTrials;
use cardmix_engine::limits::MAX_TRIALS;
use cardmix_engine::{Histogram, Trials};
use cardmix_mixing::limits::MAX_SHUFFLE_WORK;
use cardmix_shuffles::internal::pass_cost;
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use std::{fmt, ops::Range};

/// A step on a tiny deck still takes about as long as moving this many cards.
const LEAST_CARDS_A_STEP: u64 = 16;

/// The work of a trial for each card that a statistic looks at, and for each card whose facing is followed, in nanoseconds.
const LOOKING_WORK: f64 = 1.5;
const FACING_WORK: f64 = 6.0;

/// The usual trials take about a second, so one of this many slices takes some hundredths.
const SLICES: u64 = 16;

/// A chance that is being found, for a front end that shows it as it sharpens.
pub struct Inquiry {
    experiment: Experiment,
    query: Query,
    fair: Source,
    /// None if it is surely the fair law.
    shuffled: Option<Source>,
}

enum Source {
    Computed(OutcomeLaw),
    Simulated { wanted: u64, seen: Option<Histogram> },
}

pub(super) struct Laws {
    pub(super) shuffled: OutcomeLaw,
    pub(super) fair: OutcomeLaw,
}

impl Laws {
    pub(super) fn chances(&self, outcome: usize) -> Chances {
        Chances { shuffled: self.shuffled.finding(outcome), fair: self.fair.finding(outcome) }
    }
}

impl Inquiry {
    /// Does all that needs no trials.
    ///
    /// # Errors
    /// As for [`Experiment::chance`], but for those that only the trials find.
    pub fn of_event(experiment: &Experiment, event: &Event) -> Result<Self, Error> {
        Self::new(experiment, Query::new(&experiment.deck, experiment.deal.as_ref(), &event.0)?)
    }

    pub(super) fn new(experiment: &Experiment, query: Query) -> Result<Self, Error> {
        let Experiment { routine, times, .. } = experiment;
        routine.check(query.cards)?;
        if let Some(trials) = experiment.trials.filter(|trials| !(1..=MAX_TRIALS).contains(trials))
        {
            return Err(Error::invalid(format!(
                "the trials must be from 1 to {MAX_TRIALS}, not {trials}"
            )));
        }
        let computed = |law: OutcomeLaw, problem: &dyn Fn() -> String| {
            let law = if query.excluded().is_some() { law.without_last() } else { Some(law) };
            let refusal = || Error::invalid(format!("the condition after `given` {}", problem()));
            law.map(Source::Computed).ok_or_else(refusal)
        };
        let simulated = |routine: &Routine, times: u64| {
            let usual = usual_trials(&query, routine, times)?;
            Ok::<_, Error>(Source::Simulated {
                wanted: experiment.trials.unwrap_or(usual),
                seen: None,
            })
        };

        let grouping = Grouping::of(&query);
        let counted = fair::count(&query, &grouping);
        // A fair deck can be in any order, so what it cannot show no shuffle can.
        let is_certain = counted.as_ref().is_some_and(|law| law.certain_outcome().is_some());
        let fair = match counted {
            Some(law) => computed(law, &|| "is impossible with this deck".to_owned())?,
            None => simulated(&FisherYates::new().into(), 1)?,
        };
        let simple = routine.simplified();
        let shuffled = if is_certain || *times > 0 && simple.is_uniform() && !query.reads_facings()
        {
            None
        } else if let Some(law) = shuffled::compute(&query, &grouping, &simple, *times) {
            let problem = || {
                format!("is impossible, or too rare to compute, after {}", experiment.shuffling())
            };
            Some(computed(law, &problem)?)
        } else {
            Some(simulated(routine, *times)?)
        };
        Ok(Self { experiment: experiment.clone(), query, fair, shuffled })
    }

    /// Runs a slice of the trials, if any are left.
    ///
    /// # Errors
    /// If they are cancelled.
    pub fn refine(&mut self) -> Result<(), Error> {
        self.run(SLICES)
    }

    /// The share of the trials that is done. It is 1 when the chances are final.
    pub fn progress(&self) -> f64 {
        self.shuffled.iter().map(Source::progress).fold(self.fair.progress(), f64::min)
    }

    /// The chances so far.
    ///
    /// # Errors
    /// If no trial has met the `given` condition yet, or none has been run.
    pub fn chances(&self) -> Result<Chances, Error> {
        Ok(self.laws()?.chances(Query::HOLDS))
    }

    pub(super) fn finish(mut self) -> Result<Laws, Error> {
        self.run(1)?;
        self.laws()
    }

    /// Runs one of so many equal slices.
    fn run(&mut self, slices: u64) -> Result<(), Error> {
        let Self { experiment, query, fair, shuffled } = self;
        fair.extend(slices, |numbers| count_outcomes(query, Fair, &trials(experiment, numbers)))?;
        let Some(shuffled) = shuffled else { return Ok(()) };
        let shuffling = (&experiment.routine).times(experiment.times);
        shuffled.extend(slices, |numbers| {
            count_outcomes(query, shuffling, &trials(experiment, numbers))
        })
    }

    fn laws(&self) -> Result<Laws, Error> {
        let law = |source: &Source| match source {
            Source::Computed(law) => Ok(law.clone()),
            Source::Simulated { seen: None, .. } => {
                Err(Error::invalid("no trial has been run yet"))
            }
            Source::Simulated { seen: Some(all), .. } => {
                let trials = trials(&self.experiment, 0..all.trials());
                Simulated::new(&self.query, all.clone(), &trials).map(OutcomeLaw::Simulated)
            }
        };
        Ok(Laws {
            fair: law(&self.fair)?,
            shuffled: law(self.shuffled.as_ref().unwrap_or(&self.fair))?,
        })
    }
}

impl Source {
    fn progress(&self) -> f64 {
        match self {
            Self::Computed(_) => 1.0,
            Self::Simulated { wanted, seen } => {
                seen.as_ref().map_or(0, Histogram::trials) as f64 / *wanted as f64
            }
        }
    }

    /// Adds the next of so many slices of the trials, which `count` runs.
    fn extend(
        &mut self,
        slices: u64,
        count: impl FnOnce(Range<u64>) -> Result<Histogram, Error>,
    ) -> Result<(), Error> {
        let Self::Simulated { wanted, seen } = self else { return Ok(()) };
        let done = seen.as_ref().map_or(0, Histogram::trials);
        if done < *wanted {
            let more = count(done..(done + wanted.div_ceil(slices)).min(*wanted))?;
            *seen = Some(match seen {
                Some(seen) => seen.merge(&more)?,
                None => more,
            });
        }
        Ok(())
    }
}

/// The trials of an experiment that have these numbers.
fn trials(experiment: &Experiment, numbers: Range<u64>) -> Trials {
    let trials = Trials::numbered(numbers).with_seed(experiment.seed);
    match experiment.progress.clone() {
        Some(callback) => trials.with_progress(move |progress| callback(progress)),
        None => trials,
    }
}

/// The usual number of trials for so many repeats of a routine.
fn usual_trials(query: &Query, routine: &Routine, times: u64) -> Result<u64, Error> {
    let steps = routine.step_count().saturating_mul(times);
    let moves = steps.saturating_mul((query.cards as u64).max(LEAST_CARDS_A_STEP));
    within("cards moved in one simulated shuffle", moves, MAX_SHUFFLE_WORK, "use fewer repeats")?;
    let facings =
        if query.reads_facings() { FACING_WORK * (moves + query.cards as u64) as f64 } else { 0.0 };
    let shuffling = pass_cost(routine, query.cards) * times as f64;
    Ok(UsualTrials::Event.at(shuffling + facings + LOOKING_WORK * query.cost() as f64))
}

impl fmt::Debug for Inquiry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inquiry").field("experiment", &self.experiment).finish_non_exhaustive()
    }
}
