//! The formulas for distinct cards: riffles, shelves, top-in and the rest of [`ClosedForm`].

use super::shared::on_curve;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Forms, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::internal::{closed_form_cost, closed_form_has_fraction};
use cardmix_distance::{ClosedForm, Metric};

struct Formula {
    form: ClosedForm,
    metric: Metric,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let routine = problem.routine()?;
    // The formula for a routine that turns cards counts their facings.
    if !problem.is_distinct() || problem.counts_facings != routine.turns_cards() {
        return None;
    }
    let form = ClosedForm::new(problem.cards(), routine).ok()?;
    Some(Box::new(Formula { form, metric: problem.metric }))
}

impl Method for Formula {
    fn forms(&self, times: u64) -> Forms {
        match closed_form_has_fraction(&self.form, times) {
            Some(true) => Forms::Either,
            Some(false) => Forms::Float,
            None => Forms::None,
        }
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::Value, closed_form_cost(&self.form, times)))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let value = on_curve(&mut self.form, times, self.metric, request.form)?;
        Ok(Finding::value(value, self.form.method()).into())
    }
}
