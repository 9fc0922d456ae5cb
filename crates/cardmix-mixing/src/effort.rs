//! How much simulation a question gets, and who is told of its progress.

use crate::Error;
use cardmix_distance::Progress;
use cardmix_distance::internal::report;
use cardmix_shuffles::Routine;
use cardmix_sim::Trials;
use cardmix_sim::limits::MAX_TRIALS;
use std::{fmt, ops::ControlFlow, sync::Arc};

/// Nanoseconds of one core that a row's simulation gets by default.
const BUDGET: f64 = 5e8;

/// Progress is counted in thousandths of a row.
const UNITS: u64 = 1000;

#[derive(Clone, Default)]
pub(crate) struct Effort {
    pub(crate) trials: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) progress: Option<Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>>,
    pub(crate) may_simulate: bool,
    /// Whether `trials` is now only a ceiling.
    pub(crate) is_saving: bool,
    pub(crate) rows_done: u64,
    pub(crate) rows_expected: u64,
}

/// About how many nanoseconds one shuffle takes, with a look at the result.
pub(crate) fn shuffle_cost(cards: usize, routine: &Routine, times: u64) -> f64 {
    routine.step_count().max(1) as f64 * times as f64 * (cards as f64 + 16.0) + 30.0 * cards as f64
}

impl Effort {
    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.trials {
            Some(trials) if !(1..=MAX_TRIALS).contains(&trials) => Err(Error::invalid(format!(
                "the trials must be from 1 to {MAX_TRIALS}, not {trials}"
            ))),
            _ => Ok(()),
        }
    }

    pub(crate) fn afresh(&self) -> Self {
        Self { rows_done: 0, rows_expected: 16, ..self.clone() }
    }

    /// Counts that nobody asked for get no more than the usual trials.
    pub(crate) fn save_on_the_rest(&mut self) {
        self.is_saving = true;
        self.expect(8);
    }

    pub(crate) fn expect(&mut self, rows: usize) {
        self.rows_expected = self.rows_done + rows as u64;
    }

    pub(crate) fn finish_row(&mut self) -> Result<(), Error> {
        self.rows_done += 1;
        self.rows_expected = self.rows_expected.max(self.rows_done + 1);
        let tell = &mut |progress| {
            self.progress.as_ref().map_or(ControlFlow::Continue(()), |callback| callback(progress))
        };
        report(tell, self.rows_done * UNITS, self.rows_expected * UNITS, Error::Cancelled)
    }

    /// The trials for work of `cost` nanoseconds each, if it is worth doing.
    pub(crate) fn count_for(&self, cost: f64) -> Option<u64> {
        let usual = (BUDGET / cost).min(200_000.0) as u64;
        let count = self
            .trials
            .map_or(usual, |trials| if self.is_saving { trials.min(usual) } else { trials });
        // Trials that were asked for are run unless even a few would take minutes.
        (self.may_simulate
            && count > 0
            && if self.trials.is_some() { cost < 1e9 } else { usual >= 50 })
        .then_some(count)
    }

    /// The trials for the row in hand.
    pub(crate) fn run(&self, count: u64) -> Trials {
        let (trials, done, total) = (
            Trials::new(count).with_seed(self.seed),
            self.rows_done * UNITS,
            self.rows_expected * UNITS,
        );
        let Some(callback) = self.progress.clone() else { return trials };
        trials.with_progress(move |mut progress| {
            (progress.done, progress.total) =
                (done + progress.done * UNITS / progress.total.max(1), total);
            callback(progress)
        })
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
