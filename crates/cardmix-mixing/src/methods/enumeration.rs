//! Riffles of a deck or a deal with few enough outcomes to list: see [`Enumeration`].

use super::shared::fraction_or_float;
use crate::finding::Finding;
use crate::method::{Exactness, Forms, Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use crate::{Error, Value};
use cardmix_distance::Metric;
use cardmix_repeated::Enumeration;
use cardmix_repeated::limits::MAX_REORDERINGS;

/// The work of listing one outcome, for each card squared; and of one class in a distance, for each
/// card.
const LISTING_WORK: f64 = 6.0;
const CLASS_WORK: f64 = 30.0;

struct Listed {
    riffles: Riffles,
    metric: Metric,
    outcomes: f64,
    listed: Option<Result<Enumeration, Error>>,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let outcomes = problem.ln_outcomes().filter(|_| !problem.is_distinct())?.exp();
    Some(Box::new(Listed {
        riffles: problem.riffles()?,
        metric: problem.metric,
        outcomes,
        listed: None,
    }))
}

impl Method for Listed {
    fn forms(&self, _: u64) -> Forms {
        if self.outcomes > MAX_REORDERINGS as f64 { Forms::None } else { Forms::Fraction }
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        let cards = self.riffles.view.cards() as f64;
        let work = match &self.listed {
            // With too many outcomes it refuses at once, and says what to use instead.
            None if self.outcomes > MAX_REORDERINGS as f64 => 0.0,
            None => LISTING_WORK * self.outcomes * cards * cards,
            Some(Ok(listed)) => CLASS_WORK * listed.class_count() as f64 * cards,
            Some(Err(_)) => 0.0,
        };
        Some(Offer::proof(Gives::Value, work))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let view = &self.riffles.view;
        let listed = self.listed.get_or_insert_with(|| match (view.deck(), view.deal()) {
            (Some(deck), _) => Ok(Enumeration::of_deck(deck)?),
            (_, Some(deal)) => Ok(Enumeration::of_deal(deal)?),
            _ => Err(Error::invalid("the cards are distinct")),
        });
        let listed = listed.as_ref().map_err(Clone::clone)?;
        let packets = self.riffles.packets.times(times)?;
        let float = || Ok(listed.distance_float(&packets, self.metric)?);
        let is_seldom_a_fraction = matches!(self.metric, Metric::L2 | Metric::Entropy);
        let value = if is_seldom_a_fraction && request.form == Exactness::Any {
            Value::Float(float()?)
        } else {
            fraction_or_float(listed.distance(&packets, self.metric), request.form, float)?
        };
        Ok(Finding::value(value, "enumeration").into())
    }
}
