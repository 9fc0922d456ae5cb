//! The work and the risk that a whole question may spend, and the run of trials that a method gets.
//!
//! Work is counted in nanoseconds of one core of an ordinary processor, but by formula and never by
//! the clock. So a seed fixes the result, whatever the threads, the load and the slices.
//!
//! Every simulated end of an answer has a share of one risk of 5%. So they all hold together, and a
//! row or a verdict may rest on the best of them, at any moment.

use crate::Error;
use cardmix_core::progress::report;
use cardmix_distance::Progress;
use cardmix_engine::Trials;
use cardmix_engine::internal::{UsualTrials, scramble};
use cardmix_engine::limits::MAX_TRIALS;
use std::{fmt, ops::ControlFlow, sync::Arc};

/// How often all the simulated ends of an answer hold.
pub(crate) const CONFIDENCE: f64 = 0.95;

/// The part of the risk for the learned lower ends. The rest is for the methods' runs.
pub(crate) const LEARNED_RISK: f64 = 0.015;

/// The first run gets one part in this many and one of the rest, and later ones ever less.
const RISK_SPREAD: f64 = 4.0;

/// The most work of all but the costly upper ends: a few seconds of two cores.
const QUICK_BUDGET: f64 = 1e10;

/// The work of the costly upper ends, which keeps a whole answer within ten seconds of two cores.
const UPPER_BUDGET: f64 = 1.85e10;

/// The work of one turn, where it can be divided: a small fraction of a second.
pub(crate) const TURN_WORK: f64 = 1e8;

/// One order of an estimator of likelihood costs a thousand times a learned test's trial, and a user's
/// trials are meant for both. So they are a ceiling on the orders, and beyond this many they
/// multiply the budget of the upper ends.
const TRIALS_AT_UPPER_BUDGET: f64 = 50_000.0;

/// No row gets more trials than this by default.
pub(crate) const MOST_TRIALS: u64 = UsualTrials::Distance.most();

/// Progress is told in microseconds of work.
const WORK_PER_UNIT: f64 = 1e3;

type Callback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// How far a question is taken.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Depth {
    /// To the upper ends that prove a count enough.
    #[default]
    Full,
    /// Without the costly ones among them.
    Quick,
}

/// What the user said about simulation.
#[derive(Clone, Default)]
pub(crate) struct Effort {
    pub(crate) trials: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) depth: Depth,
    pub(crate) progress: Option<Callback>,
}

impl Effort {
    /// The work that the costly upper ends may take.
    pub(crate) fn upper_budget(&self) -> f64 {
        match self.depth {
            Depth::Full => {
                UPPER_BUDGET * (self.trials.unwrap_or(0) as f64 / TRIALS_AT_UPPER_BUDGET).max(1.0)
            }
            Depth::Quick => 0.0,
        }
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
            .field("depth", &self.depth)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Budget {
    pub(crate) effort: Effort,
    spent: f64,
    streams: u64,
    risks: f64,
}

impl Budget {
    pub(crate) fn new(effort: Effort) -> Self {
        Self { effort, spent: 0.0, streams: 0, risks: 0.0 }
    }

    pub(crate) fn total(&self) -> f64 {
        QUICK_BUDGET + self.effort.upper_budget()
    }

    pub(crate) fn spent(&self) -> f64 {
        self.spent
    }

    /// Counts `work` as done, and tells the user, who may cancel.
    pub(crate) fn charge(&mut self, work: f64) -> Result<(), Error> {
        self.spent += work;
        let Some(callback) = &self.effort.progress else { return Ok(()) };
        let total = units(self.total().max(self.spent));
        report(&mut |progress| callback(progress), units(self.spent), total, Error::Cancelled)
    }

    /// A seed that nothing else in this question has. Each run is chosen by what the earlier ones
    /// showed, so it must share no trial with them.
    pub(crate) fn fresh_seed(&mut self) -> u64 {
        self.streams += 1;
        scramble(self.effort.seed).wrapping_add(self.streams)
    }

    /// The next run's share of the risk. However many are taken, they sum to less than the whole.
    pub(crate) fn next_risk(&mut self) -> f64 {
        let before = RISK_SPREAD + self.risks;
        self.risks += 1.0;
        (1.0 - CONFIDENCE - LEARNED_RISK) * RISK_SPREAD / (before * (before + 1.0))
    }

    /// A run of about `work`, whose ends may each be wrong with chance `risk`.
    pub(crate) fn run(&mut self, work: f64, risk: f64, purpose: Purpose) -> Run {
        Run {
            work,
            risk,
            purpose,
            seed: self.fresh_seed(),
            effort: self.effort.clone(),
            spent: self.spent,
            total: self.total(),
        }
    }
}

fn units(work: f64) -> u64 {
    (work / WORK_PER_UNIT) as u64
}

/// Why a simulation is run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To see whether it is worth running. No result rests on it.
    Pilot,
    /// For a count that only the search needs. The user's trials are a ceiling.
    Search,
    /// For a row of the answer, which gets just the user's trials.
    Row,
}

/// What one simulation is given.
pub(crate) struct Run {
    pub(crate) work: f64,
    pub(crate) risk: f64,
    pub(crate) purpose: Purpose,
    pub(crate) seed: u64,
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
        let trials = Trials::new(count).with_seed(self.seed).with_confidence(1.0 - 2.0 * self.risk);
        let is_long = self.work >= 2.0 * TURN_WORK || self.demanded().is_some();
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
