//! The naive swap, among any other steps: the chance that a simulated strong uniform time has not
//! yet come bounds the separation, and so the variation.

use crate::Error;
use crate::budget::MOST_TRIALS;
use crate::finding::{End, Finding};
use crate::method::{Gives, Method, Offer, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_estimate::internal::unmarked_chance;
use cardmix_estimate::limits::MAX_SIMULATED_CARDS;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::{Action, Describe, Swaps};

/// With fewer trials than this, an upper end is too high to steer by.
const LEAST_TRIALS: f64 = 30.0;

/// Marking takes about this many times as long as the shuffling itself.
const MARKING_WORK: f64 = 1.5;

struct Marking {
    cards: usize,
    routine: Routine,
    pass_work: f64,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let cards = problem.cards();
    let applies = problem.is_distinct()
        && !problem.counts_facings
        && problem.metric.ceiling().is_finite()
        && cards <= MAX_SIMULATED_CARDS
        && problem.step_runs()?.runs.iter().any(|run| {
            matches!(run.step.action(), Action::Swaps(Swaps::EachInTurn | Swaps::At(_)))
        });
    let routine = problem.routine().filter(|_| applies)?.clone();
    Some(Box::new(Marking {
        cards,
        routine,
        pass_work: MARKING_WORK * problem.shuffler.pass_cost(cards),
    }))
}

impl Marking {
    fn trial_work(&self, times: u64) -> f64 {
        self.pass_work * times as f64 + self.cards as f64
    }
}

impl Method for Marking {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let each = self.trial_work(times);
        Some(Offer::simulation(
            Gives::High,
            LEAST_TRIALS * each,
            USUAL_WORK.min(MOST_TRIALS as f64 * each),
        ))
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let trials = run.trials(run.count(self.trial_work(times)));
        let tail = unmarked_chance(self.cards, &self.routine, times, &trials)?;
        Ok(Finding::High(End::simulated(tail.high, "marked cards", run.risk, tail.value)).into())
    }
}
