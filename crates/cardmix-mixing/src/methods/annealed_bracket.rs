//! Riffles of any other deck or deal. Each outcome's L is itself estimated, and the interval spans
//! a mean that is surely below the truth and one that is surely above it.

use crate::Error;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use cardmix_distance::Metric;
use cardmix_estimate::internal::{least_annealing_cost, variation_within};
use cardmix_repeated::limits::MAX_SHOE_CARDS;

/// The outcomes of the smallest useful run, and of a usual one, which gives about ±10% of a small
/// distance.
const LEAST_TRIALS: f64 = 24.0;
const USUAL_TRIALS: f64 = 560.0;

/// The most work of a usual run. It takes less where little annealing is needed.
const USUAL_WORK: f64 = 8e8;

struct AnnealedBracket(Riffles);

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let labels = problem.labels().filter(|labels| !labels.is_sorted())?;
    if problem.metric != Metric::TotalVariation
        || !problem.is_monotone()
        || labels.len() > MAX_SHOE_CARDS
    {
        return None;
    }
    Some(Box::new(AnnealedBracket(problem.riffles()?)))
}

impl Method for AnnealedBracket {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let trial_work =
            least_annealing_cost(&self.0.view, &self.0.packets.times(times).ok()?).ok()?;
        Some(Offer::simulation(Gives::BothEnds, LEAST_TRIALS * trial_work, USUAL_WORK).costly())
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let packets = self.0.packets.times(times)?;
        // The annealing of each outcome should grow with the root of their number.
        let balanced = (USUAL_TRIALS * (run.work / USUAL_WORK).powf(2.0 / 3.0)).max(LEAST_TRIALS);
        let count =
            run.count((run.work / balanced).max(least_annealing_cost(&self.0.view, &packets)?));
        let most_each =
            if run.demanded().is_some() { f64::INFINITY } else { run.work / count as f64 };
        let found = variation_within(&self.0.view, &packets, &run.trials(count), most_each)?;
        Ok(Report {
            findings: Finding::of_bracket(found.bracket, "annealed bracket"),
            work: Some(found.work),
        })
    }
}
