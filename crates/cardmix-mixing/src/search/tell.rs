//! The leftover pattern that most gives the shuffle away, at the last count that is too few.

use super::Search;
use crate::{Error, Tell};
use cardmix_engine::Trials;
use cardmix_estimate::internal::giveaway;

/// Its chances are told to about a percentage point. A question that a formula settles at once should
/// stay quick, and gets a fifth of these.
const TRIALS: u64 = 25_000;
const FORMULA_SHARE: u64 = 5;

/// It has fewer trials if they would take more work than this, and is not sought with under `LEAST_TRIALS`.
const WORK: f64 = 2e8;
const LEAST_TRIALS: u64 = 100;

/// The work of a trial for each card, beyond its shuffle: a fair one, and the patterns of both.
const CARD_WORK: f64 = 15.0;

/// A fair shuffle is given a pattern less than once in a thousand questions.
const CONFIDENCE: f64 = 0.999;

impl Search {
    pub(super) fn find_tell(&mut self) -> Result<Option<Tell>, Error> {
        if self.request.wants_only_rows || self.request.method.is_some() {
            return Ok(None);
        }
        // An unshuffled deck needs no telling. If one repeat is enough, what it leaves is still worth knowing.
        let last_too_few = self.at_least(self.request.threshold).saturating_sub(1);
        let last_row = self.rows.last().copied().filter(|_| self.obstacle.is_some());
        let times = last_row.unwrap_or(last_too_few).max(1);
        let each =
            self.learning.pass_cost() * times as f64 + CARD_WORK * self.problem.cards() as f64;
        let usual = if self.learning.spent > 0.0 { TRIALS } else { TRIALS / FORMULA_SHARE };
        let count =
            usual.min((WORK / each) as u64).min(self.request.effort.trials.unwrap_or(u64::MAX));
        if count < LEAST_TRIALS || self.range(times).high.value == 0.0 {
            return Ok(None);
        }
        let trials = Trials::new(count)
            .with_seed(self.solver.budget.fresh_seed())
            .with_confidence(CONFIDENCE);
        let (view, sampler) = (&self.problem.view, self.problem.shuffler.sampler());
        let found = giveaway(view, self.problem.facings(), sampler, times, &trials)?;
        self.solver.budget.charge(count as f64 * each)?;
        Ok(found.map(|found| Tell::new(&self.subject(), times, &found)))
    }
}
