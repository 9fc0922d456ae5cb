//! No shuffle leaves distinct cards further from uniform than they began. That keeps an upper end
//! finite in the metrics that have no ceiling.

use super::shared::FORMULA_WORK;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::{ClosedForm, DistanceCurve};
use cardmix_shuffles::{FlipRiffle, Riffle, Routine};

struct Unshuffled(f64);

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    if !problem.is_distinct() || problem.metric.ceiling().is_finite() {
        return None;
    }
    // Any formula will do at a count of 0, so long as it counts the facings or not.
    let routine: Routine =
        if problem.counts_facings { FlipRiffle::new().into() } else { Riffle::new().into() };
    let at_first =
        ClosedForm::new(problem.cards(), &routine).ok()?.distance_float(0, problem.metric).ok()?;
    Some(Box::new(Unshuffled(at_first.high())))
}

impl Method for Unshuffled {
    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::High, FORMULA_WORK))
    }

    fn find(&mut self, _: u64, _: &Request) -> Result<Report, Error> {
        Ok(Finding::at_most(self.0, "no shuffling at all").into())
    }
}
