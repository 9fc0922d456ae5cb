//! One budget for a whole question, and the run of trials that a method gets from it.
//!
//! Work is counted in nanoseconds of one core of an ordinary processor, but by formula and never by
//! the clock. So a seed fixes the result, whatever the threads and the load.

use crate::Error;
use cardmix_core::progress::report;
use cardmix_distance::Progress;
use cardmix_engine::Trials;
use cardmix_engine::internal::{UsualTrials, scramble};
use cardmix_engine::limits::MAX_TRIALS;
use std::{fmt, ops::ControlFlow, sync::Arc};

/// The budget of most questions: under three seconds of two cores.
pub(crate) const EVERYDAY_BUDGET: f64 = 5e9;

/// The budget of a question that needs the estimators of likelihood: about twenty seconds of two
/// recent cores.
pub(crate) const LONG_BUDGET: f64 = 4e10;

/// One order of an estimator of likelihood costs a thousand times a witness's trial, and a user's
/// trials are meant for both. So they are a ceiling on the orders, and beyond this many they
/// multiply the long budget.
const TRIALS_AT_LONG_BUDGET: f64 = 50_000.0;

/// No row gets more trials than this by default.
pub(crate) const MOST_TRIALS: u64 = UsualTrials::Distance.most();

/// Progress is told in microseconds of work.
const WORK_PER_UNIT: f64 = 1e3;

/// A run with less work than this is over too soon to tell of its progress.
const LEAST_TOLD_WORK: f64 = 2e8;

type Callback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// What the user said about simulation.
#[derive(Clone, Default)]
pub(crate) struct Effort {
    pub(crate) trials: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) progress: Option<Callback>,
}

impl Effort {
    /// How many times the long budget the user's trials call for.
    pub(crate) fn long_budgets(&self) -> f64 {
        (self.trials.unwrap_or(0) as f64 / TRIALS_AT_LONG_BUDGET).max(1.0)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.trials {
            Some(trials) if !(1..=MAX_TRIALS).contains(&trials) => Err(Error::invalid(format!(
                "the trials must be from 1 to {MAX_TRIALS}, not {trials}"
            ))),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effort")
            .field("trials", &self.trials)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Budget {
    pub(crate) effort: Effort,
    total: f64,
    spent: f64,
    measurements: u64,
}

impl Budget {
    pub(crate) fn new(effort: Effort) -> Self {
        Self { effort, total: EVERYDAY_BUDGET, spent: 0.0, measurements: 0 }
    }

    /// Gives the next measurement trials of its own: it was chosen by what the last ones showed.
    pub(crate) fn next_measurement(&mut self) {
        self.measurements += 1;
    }

    pub(crate) fn total(&self) -> f64 {
        self.total
    }

    pub(crate) fn spent(&self) -> f64 {
        self.spent
    }

    pub(crate) fn left(&self) -> f64 {
        (self.total - self.spent).max(0.0)
    }

    /// Raises the budget to `total`, if it is less.
    pub(crate) fn allow(&mut self, total: f64) {
        self.total = self.total.max(total);
    }

    /// Counts `work` as done, and tells the user, who may cancel.
    pub(crate) fn charge(&mut self, work: f64) -> Result<(), Error> {
        self.spent += work;
        let Some(callback) = &self.effort.progress else { return Ok(()) };
        let total = units(self.total.max(self.spent));
        report(&mut |progress| callback(progress), units(self.spent), total, Error::Cancelled)
    }

    /// A run of about `work`, whose ends may each be wrong with chance `risk`.
    pub(crate) fn run(&self, work: f64, risk: f64, purpose: Purpose) -> Run {
        Run {
            work,
            risk,
            purpose,
            stream: if purpose == Purpose::Survey { 0 } else { self.measurements },
            effort: self.effort.clone(),
            spent: self.spent,
            total: self.total,
        }
    }
}

fn units(work: f64) -> u64 {
    (work / WORK_PER_UNIT) as u64
}

/// Why a simulation is run, which settles its seed and what the user's count of trials means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To steer the search. It has a seed of its own, and no result rests on it.
    Survey,
    /// For a count that only the search needs. The user's trials are a ceiling.
    Search,
    /// For a row of the answer, which gets just the user's trials.
    Row,
}

/// What one simulation is given.
pub(crate) struct Run {
    pub(crate) work: f64,
    pub(crate) risk: f64,
    purpose: Purpose,
    /// Runs of one seed share no trials unless they share this.
    stream: u64,
    effort: Effort,
    spent: f64,
    total: f64,
}

impl Run {
    /// The trials that the user asked this run to have, if any.
    pub(crate) fn demanded(&self) -> Option<u64> {
        self.effort.trials.filter(|_| self.purpose == Purpose::Row)
    }

    /// `count`, or the user's trials if they are fewer.
    pub(crate) fn capped(&self, count: u64) -> u64 {
        count.min(self.effort.trials.unwrap_or(u64::MAX)).max(1)
    }

    /// The number of trials, if each takes `cost`.
    pub(crate) fn count(&self, cost: f64) -> u64 {
        self.demanded().unwrap_or(self.capped((self.work / cost) as u64))
    }

    /// `count` trials, for an interval each of whose two ends has this run's risk.
    pub(crate) fn trials(&self, count: u64) -> Trials {
        let seed = scramble(self.effort.seed).wrapping_add(self.stream);
        let trials = Trials::new(count).with_seed(seed).with_confidence(1.0 - 2.0 * self.risk);
        let is_long = self.work >= LEAST_TOLD_WORK || self.demanded().is_some();
        let Some(callback) = self.effort.progress.clone().filter(|_| is_long) else {
            return trials;
        };
        let Self { work, spent, total, .. } = *self;
        trials.with_progress(move |mut progress| {
            let share = progress.done as f64 / progress.total.max(1) as f64;
            progress.done = units(spent + share * work);
            progress.total = units(total.max(spent + work));
            callback(progress)
        })
    }
}
