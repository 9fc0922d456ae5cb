//! One hand off the top of a sorted deck of two kinds, under riffles: see [`HandLaw`].

use super::shared::fraction_or_float;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Forms, Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use cardmix_distance::Metric;
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::HandLaw;

/// The work of a law, for each card squared: some big multiplications.
const LAW_WORK: f64 = 300.0;

struct Hand {
    riffles: Riffles,
    metric: Metric,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let riffles = problem.riffles().filter(|_| !problem.is_monotone())?;
    Some(Box::new(Hand { riffles, metric: problem.metric }))
}

impl Hand {
    fn law(&self, times: u64) -> Result<HandLaw, Error> {
        let view = &self.riffles.view;
        let top_hand =
            view.deal().filter(|deal| deal.is_ordered() && deal.pattern().kind_count() == 2);
        let (Some(deck), Some(deal)) = (view.deck(), top_hand) else {
            return Err(Error::invalid(
                "a deck and a deal together have a formula only for one hand off the top",
            ));
        };
        Ok(HandLaw::new(deck, deal.pattern().counts()[0], &self.riffles.packets.times(times)?)?)
    }
}

impl Method for Hand {
    fn forms(&self, _: u64) -> Forms {
        let view = &self.riffles.view;
        let is_two_blocks = |labels: &Deck| labels.is_sorted() && labels.kind_count() == 2;
        let applies = view.deck().is_some_and(is_two_blocks)
            && view.deal().map(Deal::pattern).is_some_and(is_two_blocks);
        if applies { Forms::Fraction } else { Forms::None }
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::Value, LAW_WORK * (self.riffles.view.cards() as f64).powi(2)))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let law = self.law(times)?;
        let value = fraction_or_float(law.distance(self.metric), request.form, || {
            Ok(law.distance_float(self.metric))
        })?;
        Ok(Finding::value(value, "order statistics").into())
    }
}
