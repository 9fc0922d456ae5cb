//! An estimator of likelihood as a method: the mean of (1 − L̂)⁺ is an upper end.
//!
//! Its own lower end is far noisier than a witness's, so all the effort goes to the upper one.

use crate::Error;
use crate::budget::{LONG_BUDGET, MOST_TRIALS};
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_estimate::internal::{Plan, Recipe};
use cardmix_estimate::likelihood::MAX_CARDS;
use cardmix_shuffles::Routine;

/// With fewer orders than this, an upper end says too little even to steer by.
const LEAST_ORDERS: f64 = 24.0;

/// The work of a row that is not too close to call.
const NOISY_USUAL_WORK: f64 = LONG_BUDGET / 13.0;

struct Estimated {
    recipe: Recipe,
    view: View,
    routine: Routine,
    /// The latest count, and its plan if the estimator applies there.
    latest: Option<(u64, Option<Plan>)>,
}

pub(in crate::methods) fn build(problem: &Problem, recipe: &Recipe) -> Option<Box<dyn Method>> {
    let routine = problem.routine()?.clone();
    // Riffles alone have formulas, and better estimates of their own.
    let applies = problem.metric == Metric::TotalVariation
        && !problem.counts_facings
        && problem.cards() <= MAX_CARDS
        && problem.riffles().is_none()
        && recipe.is_worth_trying(problem.step_runs()?.runs.iter().map(|run| &run.step));
    applies.then(|| {
        Box::new(Estimated { recipe: *recipe, view: problem.view.clone(), routine, latest: None })
            as _
    })
}

impl Estimated {
    fn plan(&mut self, times: u64) -> Option<&Plan> {
        if self.latest.as_ref().is_none_or(|(latest, _)| *latest != times) {
            let estimator = (self.recipe.make)(self.view.cards(), &self.routine, times).ok();
            self.latest =
                Some((times, estimator.map(|estimator| Plan::new(estimator, &self.view))));
        }
        self.latest.as_ref()?.1.as_ref()
    }
}

impl Method for Estimated {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let plan = self.plan(times)?;
        let least = LEAST_ORDERS * plan.order_cost();
        let most = MOST_TRIALS as f64 * plan.order_cost();
        Some(if plan.is_exact() {
            Offer::simulation(Gives::BothEnds, least, most.min(USUAL_WORK))
        } else {
            Offer::simulation(Gives::High, least, most.min(NOISY_USUAL_WORK)).with_long_budget()
        })
    }

    fn find(
        &mut self,
        times: u64,
        Request { run, at_least, .. }: &Request,
    ) -> Result<Report, Error> {
        let plan =
            self.plan(times).ok_or_else(|| Error::invalid("the estimator does not apply"))?;
        let work = match run.demanded() {
            Some(trials) if plan.is_exact() => (trials as f64 + 1.0) * plan.order_cost(),
            _ => run.work,
        };
        // Few orders need little effort each: more would lower the bias far below the sampling error.
        let most_orders = run.capped(u64::MAX);
        let work = work.min(plan.order_cost() * (most_orders as f64).powf(1.5));
        let split = plan.split(work, most_orders, *at_least);
        let mut findings =
            Finding::of_bracket(plan.run(&run.trials(split.orders), split.effort)?, plan.name());
        if !plan.is_exact() {
            findings.retain(|finding| matches!(finding, Finding::High(_)));
        }
        Ok(Report { findings, work: Some(split.work) })
    }
}
