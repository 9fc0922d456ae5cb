//! The rarest and the likeliest outcome of riffles, for a sorted deck or an ordered deal (Conger
//! and Viswanath, theorem 2.1).
//!
//! They give the separation s, and for a deck l∞. Every outcome's L lies from 1 − s to 1 + l∞, so
//! its variance is at most their product, which bounds the other metrics.

use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use crate::{Error, Value};
use cardmix_distance::Metric;
use cardmix_repeated::Extremes;
use std::f64::consts::LN_2;

/// The work of one distance, for each card squared.
const DISTANCE_WORK: f64 = 5.0;

/// Covers the rounding of a fraction to a float, and of the few operations on it here.
const ROUNDING: f64 = 1e-12;

const SOURCE: &str = "the extreme outcomes";

struct ExtremeOutcomes {
    riffles: Riffles,
    metric: Metric,
    extremes: Option<Result<Extremes, Error>>,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    problem.labels().filter(|labels| problem.is_monotone() && labels.is_sorted())?;
    Some(Box::new(ExtremeOutcomes {
        riffles: problem.riffles()?,
        metric: problem.metric,
        extremes: None,
    }))
}

impl ExtremeOutcomes {
    fn gives(&self) -> Gives {
        match self.metric {
            Metric::Separation => Gives::Value,
            Metric::LInfinity if self.riffles.view.deck().is_some() => Gives::Value,
            Metric::LInfinity => Gives::Low,
            _ => Gives::High,
        }
    }

    fn distance(&mut self, times: u64, metric: Metric) -> Result<Value, Error> {
        let view = &self.riffles.view;
        let extremes = self.extremes.get_or_insert_with(|| match (view.deck(), view.deal()) {
            (Some(deck), _) => Ok(Extremes::of_deck(deck)?),
            (_, Some(deal)) => Ok(Extremes::of_deal(deal)?),
            _ => Err(Error::invalid("the cards are distinct")),
        });
        let extremes = extremes.as_ref().map_err(Clone::clone)?;
        Ok(Value::Exact(extremes.distance(&self.riffles.packets.times(times)?, metric)?))
    }

    fn at_most(&mut self, times: u64, metric: Metric) -> Result<f64, Error> {
        Ok(self.distance(times, metric)?.high() * (1.0 + ROUNDING) + f64::MIN_POSITIVE)
    }
}

impl Method for ExtremeOutcomes {
    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(self.gives(), DISTANCE_WORK * (self.riffles.view.cards() as f64).powi(2)))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let finding = match (self.gives(), self.metric) {
            (Gives::Value, metric) => {
                Finding::value(self.distance(times, metric)?, "Conger-Viswanath")
            }
            (Gives::Low, _) => {
                let separation = self.distance(times, Metric::Separation)?;
                Finding::at_least(separation.low() * (1.0 - ROUNDING), "separation")
            }
            (_, Metric::TotalVariation) => {
                Finding::at_most(self.at_most(times, Metric::Separation)?, SOURCE)
            }
            (_, metric) => {
                let product = self.at_most(times, Metric::Separation)?
                    * self.at_most(times, Metric::LInfinity)?;
                let variance = product.max(f64::MIN_POSITIVE);
                Finding::at_most(
                    if metric == Metric::L2 { variance.sqrt() } else { variance.ln_1p() / LN_2 },
                    SOURCE,
                )
            }
        };
        Ok(finding.into())
    }
}
