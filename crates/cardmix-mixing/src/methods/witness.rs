//! Any shuffle: a simulated event that is likelier than it should be. See [`Witness`].

use crate::Error;
use crate::budget::MOST_TRIALS;
use crate::finding::{End, Finding};
use crate::method::{Gives, Method, Offer, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_estimate::Witness;
use cardmix_estimate::internal::witness_centre;
use cardmix_estimate::limits::MAX_SIMULATED_CARDS;
use cardmix_shuffles::Shuffle;

/// An event that a large deck shows every time is proved above 1/2 with this many trials.
const LEAST_TRIALS: f64 = 32.0;

/// Shuffles for each trial, counting those that choose the event.
const SHUFFLES_PER_TRIAL: f64 = 1.5;

/// The work for each card of a trial: a fair shuffle, and the statistics of both decks.
const CARD_WORK: f64 = 22.0;

struct Witnessed {
    problem: Problem,
    pass_work: f64,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let applies = problem.cards() <= MAX_SIMULATED_CARDS;
    applies.then(|| {
        Box::new(Witnessed {
            pass_work: problem.shuffler.pass_cost(problem.cards()),
            problem: problem.clone(),
        }) as _
    })
}

impl Witnessed {
    fn trial_work(&self, times: u64) -> f64 {
        SHUFFLES_PER_TRIAL * self.pass_work * times as f64
            + CARD_WORK * self.problem.cards().max(1) as f64
    }
}

impl Method for Witnessed {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let each = self.trial_work(times);
        Some(Offer::simulation(
            Gives::Low,
            LEAST_TRIALS * each,
            USUAL_WORK.min(MOST_TRIALS as f64 * each),
        ))
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        // A witness has one end, which takes all that its confidence leaves.
        let trials = run.trials(run.count(self.trial_work(times))).with_confidence(1.0 - run.risk);
        let witness =
            Witness::find(&self.problem.view, (&self.problem.shuffler).times(times), &trials)?;
        let value = witness.bounds(self.problem.metric).low();
        let centre = witness_centre(&witness, self.problem.metric).max(value);
        let source = format!("simulated {}", witness.statistic);
        Ok(Finding::Low(End::simulated(value, source, run.risk, centre)).into())
    }
}
