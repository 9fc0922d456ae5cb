//! An estimator of likelihood as a method: the mean of (1 − L̂)⁺ is an upper end.
//!
//! Its own lower end is far noisier than a learned test's, so all the effort goes to the upper one. Each
//! run at a count adds to the earlier ones there, unless L is exact, when one run gives both ends.

use crate::Error;
use crate::budget::{MOST_TRIALS, Purpose};
use crate::finding::{End, Finding};
use crate::method::{Gives, Method, Offer, Pooled, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_distance::Metric;
use cardmix_engine::Trials;
use cardmix_estimate::View;
use cardmix_estimate::internal::{Plan, Recipe, UpperRun};
use cardmix_estimate::likelihood::MAX_CARDS;
use cardmix_shuffles::Routine;
use std::collections::HashMap;

/// With fewer orders than this, an upper end says too little even to steer by.
const LEAST_ORDERS: f64 = 24.0;

/// The orders of a pilot, and the least of a later run: enough to share out between threads.
const PILOT_ORDERS: u64 = 8;

/// A pilot stops halfway if its terms are above this, which they are only when every estimate is all but 0.
const ALL_NOISE: f64 = 0.98;

struct Estimated {
    recipe: Recipe,
    view: View,
    routine: Routine,
    /// The latest count, and its plan if the estimator applies there.
    latest: Option<(u64, Option<Plan>)>,
    runs: HashMap<u64, UpperRun>,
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
        Box::new(Estimated {
            recipe: *recipe,
            view: problem.view.clone(),
            routine,
            latest: None,
            runs: HashMap::new(),
        }) as _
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
            Offer::simulation(Gives::High, least, least).costly()
        })
    }

    fn find(
        &mut self,
        times: u64,
        Request { run, expected, guesser, .. }: &Request,
    ) -> Result<Report, Error> {
        let plan =
            self.plan(times).ok_or_else(|| Error::invalid("the estimator does not apply"))?.clone();
        if plan.is_exact() {
            let trials = run.trials(run.count(plan.order_cost()));
            return Ok(Finding::of_bracket(plan.run(&trials, 1)?, plan.name()).into());
        }
        let (name, most_orders) = (plan.name(), run.capped(u64::MAX));
        let work_before = self.runs.get(&times).map_or(0.0, UpperRun::work);
        if work_before == 0.0 {
            // Few orders need little effort each: more would lower the bias far below the sampling error.
            let planned_work =
                run.planned_work.min(plan.order_cost() * (most_orders as f64).powf(1.5));
            let split = plan.split(planned_work, most_orders, *expected);
            let mut upper =
                UpperRun::new(plan, split, guesser.clone(), Trials::new(1).with_seed(run.seed));
            upper.extend(PILOT_ORDERS / 2)?;
            if upper.tendency().mean < ALL_NOISE {
                upper.extend(PILOT_ORDERS / 2)?;
            }
            self.runs.insert(times, upper);
        }
        let upper = self.runs.get_mut(&times).expect("it has just been piloted");
        let room = |upper: &UpperRun| {
            most_orders.saturating_sub(upper.tendency().orders.saturating_sub(PILOT_ORDERS))
        };
        if run.purpose != Purpose::Pilot && room(upper) > 0 {
            upper.start_counting(run.risk)?;
            upper.extend(
                ((run.work / upper.order_work()) as u64).max(PILOT_ORDERS).min(room(upper)),
            )?;
        }
        let (tendency, term_work) = (upper.tendency(), upper.order_work());
        let high = upper
            .end()
            .map(|(value, risk)| End::simulated(value, name, risk, tendency.mean.min(value)));
        Ok(Report {
            findings: high.into_iter().map(Finding::High).collect(),
            work: Some(upper.work() - work_before),
            pooled: Some(Pooled { tendency, term_work, room: room(upper) as f64 * term_work }),
        })
    }
}
