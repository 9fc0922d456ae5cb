//! Any shuffle, where the outcomes are few enough to be tallied: see [`estimate_by_counting`].

use crate::Error;
use crate::budget::MOST_TRIALS;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_core::counting::ln_factorial;
use cardmix_distance::Metric;
use cardmix_estimate::estimate_by_counting;
use cardmix_estimate::limits::MAX_COUNTED_OUTCOMES;
use cardmix_perm::Deck;
use cardmix_shuffles::Shuffle;

/// A larger deck takes too long for the thousands of trials that a tally needs.
const MOST_CARDS: usize = 10_000;

/// With fewer trials than this, an interval is too wide to steer by.
const LEAST_TRIALS: f64 = 200.0;

/// The work of tallying an outcome: a fixed part, and a part for each card.
const TALLY_WORK: f64 = 150.0;
const CARD_WORK: f64 = 4.0;

struct CountedOutcomes {
    problem: Problem,
    pass_work: f64,
}

/// At least ln of the number of outcomes.
fn ln_most_outcomes(problem: &Problem) -> f64 {
    let (Some(deck), Some(deal)) = (problem.view.deck(), problem.view.deal()) else {
        return problem.ln_outcomes().unwrap_or(f64::INFINITY);
    };
    // Each part but the largest is some mix of the other side's labels.
    let ln_mixes = |parts: &Deck, labels: usize| {
        let of_part = |size: usize| {
            ln_factorial(size + labels - 1) - ln_factorial(size) - ln_factorial(labels - 1)
        };
        let each: Vec<f64> = parts.counts().into_iter().map(of_part).collect();
        each.iter().sum::<f64>() - each.iter().copied().fold(0.0, f64::max)
    };
    ln_mixes(deck, deal.pattern().kind_count()).min(ln_mixes(deal.pattern(), deck.kind_count()))
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let applies = problem.metric == Metric::TotalVariation
        && !problem.counts_facings
        && problem.cards() <= MOST_CARDS
        && ln_most_outcomes(problem) <= (MAX_COUNTED_OUTCOMES as f64).ln();
    applies.then(|| {
        Box::new(CountedOutcomes {
            pass_work: problem.shuffler.pass_cost(problem.cards()),
            problem: problem.clone(),
        }) as _
    })
}

impl CountedOutcomes {
    fn trial_work(&self, times: u64) -> f64 {
        // Its cards are twice the size that passes are priced for.
        2.0 * self.pass_work * times as f64 + TALLY_WORK + CARD_WORK * self.problem.cards() as f64
    }
}

impl Method for CountedOutcomes {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let each = self.trial_work(times);
        Some(Offer::simulation(
            Gives::BothEnds,
            LEAST_TRIALS * each,
            USUAL_WORK.min(MOST_TRIALS as f64 * each),
        ))
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let trials = run.trials(run.count(self.trial_work(times)));
        let estimate = estimate_by_counting(
            &self.problem.view,
            (&self.problem.shuffler).times(times),
            &trials,
        )?;
        Ok(Finding::of_bracket(estimate.into(), "counted outcomes").into())
    }
}
