//! A routine that draws b random bits reaches at most 2ᵇ outcomes, and misses all the rest.

use super::shared::{FORMULA_WORK, reach};
use crate::Error;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::Metric;
use std::f64::consts::LN_2;

struct TooFewOutcomes {
    ln_outcomes: f64,
    bits_per_pass: f64,
    metric: Metric,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    Some(Box::new(TooFewOutcomes {
        ln_outcomes: problem.ln_outcomes()?,
        bits_per_pass: problem.routine()?.outcome_bits(problem.cards()).ok()?,
        metric: problem.metric,
    }))
}

impl Method for TooFewOutcomes {
    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::Low, FORMULA_WORK))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let ln_reach = self.bits_per_pass * times as f64 * LN_2;
        Ok(Finding::at_least(
            reach::floor(self.ln_outcomes, ln_reach, self.metric),
            "too few outcomes",
        )
        .into())
    }
}
