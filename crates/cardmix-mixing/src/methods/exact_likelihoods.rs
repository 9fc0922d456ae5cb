//! Riffles of a sorted deck or an ordered deal. Each outcome's L is exact, so the mean of (1 − L)⁺
//! over fair outcomes has no bias.

use crate::Error;
use crate::budget::MOST_TRIALS;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use cardmix_distance::Metric;
use cardmix_estimate::estimate_variation;
use cardmix_repeated::limits::MAX_SHOE_CARDS;

/// The work of a usual run: some 80,000 trials for the blackjack deck.
const USUAL_WORK: f64 = 2.8e8;

/// With fewer trials than this, an interval is too wide to steer by.
const LEAST_TRIALS: f64 = 50.0;

/// The work of a trial: for each card, and for each product in the recursion of a deck, which has
/// n²m of them for two kinds of m cards, and n²m² for more kinds.
const CARD_WORK: f64 = 25.0;
const PRODUCT_WORK: f64 = 0.05;

/// The recursion drops the descents that cannot be, so even a big shoe takes no more than this.
const MOST_TRIAL_WORK: f64 = 1e6;

struct ExactLikelihoods {
    riffles: Riffles,
    trial_work: f64,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let labels = problem.labels().filter(|labels| labels.is_sorted())?;
    if problem.metric != Metric::TotalVariation
        || !problem.is_monotone()
        || labels.len() > MAX_SHOE_CARDS
    {
        return None;
    }
    let riffles = problem.riffles()?;
    let cards = labels.len() as f64;
    let largest = labels.counts().into_iter().max()? as f64;
    let products = match riffles.view.deck() {
        Some(deck) if deck.kind_count() > 2 => cards * cards * largest * largest,
        Some(_) => cards * cards * largest,
        None => 0.0,
    };

    Some(Box::new(ExactLikelihoods {
        riffles,
        trial_work: (CARD_WORK * cards + PRODUCT_WORK * products).min(MOST_TRIAL_WORK),
    }))
}

impl Method for ExactLikelihoods {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        let usual = USUAL_WORK.min(MOST_TRIALS as f64 * self.trial_work);
        Some(Offer::simulation(Gives::BothEnds, LEAST_TRIALS * self.trial_work, usual))
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let trials = run.trials(run.count(self.trial_work));
        let estimate =
            estimate_variation(&self.riffles.view, &self.riffles.packets.times(times)?, &trials)?;
        Ok(Finding::of_bracket(estimate.into(), "exact likelihoods").into())
    }
}
