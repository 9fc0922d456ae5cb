//! One simulated method at one count, run a little at a time, and what its upper end is heading for.

use super::{Simulation, Solver};
use crate::Error;
use crate::budget::{Purpose, TURN_WORK};
use crate::finding::Finding;
use crate::method::{Report, Request};
use crate::rules::Reach;
use cardmix_estimate::LearnedTest;

/// An upper end lies about this many standard errors above its mean, at the usual risks; and if it
/// comes from betting, further by this over the number of its terms.
const MARGIN_ERRORS: f64 = 3.1;
const UNSEEN_TERMS: f64 = 4.0;

/// A pilot's ends are at this risk, which puts them about `PILOT_ERRORS` standard errors out.
const PILOT_RISK: f64 = 0.025;
const PILOT_ERRORS: f64 = 2.6;

/// The pilot of a method that starts afresh each time has this share of its usual work.
const PILOT_SHARE: f64 = 0.125;

/// Each later run of such a method has at least this many times the work of the last, and this many
/// times what should just do. They are quick methods, and all of them together get `MOST_FRESH_WORK`.
const FRESH_GROWTH: f64 = 3.0;
const FRESH_ALLOWANCE: f64 = 1.5;
const MOST_FRESH_WORK: f64 = 4e9;

pub(crate) struct Attempt {
    pub(crate) slot: usize,
    pub(crate) times: u64,
    pub(crate) reach: Reach,
    /// What endless trials would make of its end, as far as can be told, and the standard error of that.
    pub(crate) mean: f64,
    pub(crate) error: f64,
    pub(crate) spent: f64,
    /// The work that `mean` rests on, and the most that it can still use.
    basis: f64,
    room: f64,
    /// The work of one term, if later runs add to the earlier ones. Otherwise each starts afresh.
    term_work: Option<f64>,
    /// The risk of runs that add up, once they count.
    risk: Option<f64>,
}

impl Attempt {
    /// The work that its end would rest on after `work` more, if that is enough to be worth a run.
    fn basis_after(&self, work: f64) -> Option<f64> {
        let work = work.min(self.room);
        match self.term_work {
            Some(term_work) => (work >= term_work).then_some(self.basis + work),
            None => (work >= FRESH_GROWTH * self.basis).then_some(work),
        }
    }

    /// How far its end would lie above its mean, after `work` more.
    pub(crate) fn margin(&self, work: f64) -> f64 {
        let Some(basis) = self.basis_after(work) else { return f64::INFINITY };
        MARGIN_ERRORS * self.error * (self.basis / basis).sqrt()
            + UNSEEN_TERMS * self.term_work.unwrap_or(0.0) / basis
    }

    /// Its end after `work` more, if its mean turns out lower by `hope` standard errors of what is yet
    /// unknown about it.
    pub(crate) fn forecast(&self, work: f64, hope: f64) -> Option<f64> {
        let unknown = self.error * (1.0 - self.basis / self.basis_after(work)?).max(0.0).sqrt();
        Some((self.mean - hope * unknown).max(0.0) + self.margin(work))
    }

    /// Takes in a run of `work`, or gives up if the method refused.
    fn take_in(&mut self, report: Option<Report>, work: f64) {
        let work = report.as_ref().and_then(|report| report.work).unwrap_or(work);
        self.spent += work;
        let high =
            report.iter().flat_map(|report| &report.findings).find_map(|finding| match finding {
                Finding::High(end) => Some(end),
                _ => None,
            });
        if let Some(pooled) = report.as_ref().and_then(|report| report.pooled) {
            let terms = pooled.tendency.orders as f64;
            (self.mean, self.error) =
                (pooled.tendency.mean, pooled.tendency.deviation / terms.sqrt());
            (self.basis, self.room, self.term_work) =
                (terms * pooled.term_work, pooled.room, Some(pooled.term_work));
        } else if let Some(high) = high {
            let error = (high.value - high.centre) / PILOT_ERRORS;
            // More work that gave no narrower end has met the user's ceiling on the trials.
            let is_capped = self.mean.is_finite() && error >= self.error;
            (self.mean, self.error) = (high.centre, error);
            (self.basis, self.room) =
                (work, if is_capped { 0.0 } else { MOST_FRESH_WORK - self.spent });
        } else {
            (self.mean, self.room) = (f64::INFINITY, 0.0);
        }
    }
}

impl Solver {
    /// A first look at a method that may later get `planned_work`. The truth is thought to be near `distance`.
    pub(crate) fn pilot(
        &mut self,
        times: u64,
        offer: Simulation,
        planned_work: f64,
        distance: f64,
        guesser: Option<LearnedTest>,
    ) -> Result<Attempt, Error> {
        let work = offer.least_work.max(PILOT_SHARE * offer.usual_work);
        let mut run = self.budget.run(work, PILOT_RISK, Purpose::Pilot);
        run.planned_work = planned_work;
        let mut attempt = Attempt {
            slot: offer.slot,
            times,
            reach: offer.reach,
            mean: f64::INFINITY,
            error: 0.0,
            spent: 0.0,
            basis: work,
            room: 0.0,
            term_work: None,
            risk: None,
        };
        let guesser = guesser.filter(|_| offer.is_direct);
        let request = Request { expected: distance, guesser, ..Request::of_run(run) };
        attempt.take_in(self.simulate(times, offer.slot, request)?, work);
        Ok(attempt)
    }

    /// One more run, of at most `most_work`. It need not bring the end below `target`.
    pub(crate) fn advance(
        &mut self,
        attempt: &mut Attempt,
        most_work: f64,
        target: f64,
    ) -> Result<(), Error> {
        let (work, risk) = if attempt.term_work.is_some() {
            (TURN_WORK, *attempt.risk.get_or_insert_with(|| self.budget.next_risk()))
        } else {
            let gain = (MARGIN_ERRORS * attempt.error / (target - attempt.mean).max(0.0)).powi(2);
            // The run may give a lower end too, which shares its risk.
            (
                attempt.basis * (FRESH_ALLOWANCE * gain).max(FRESH_GROWTH),
                self.budget.next_risk() / 2.0,
            )
        };
        let work = work.min(most_work).min(attempt.room);
        let run = self.budget.run(work, risk, Purpose::Search);
        let report = self.simulate(attempt.times, attempt.slot, Request::of_run(run))?;
        attempt.take_in(report, work);
        Ok(())
    }
}
