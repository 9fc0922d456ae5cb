//! An estimator of likelihood as a method: the mean of (1 − L̂)⁺ is an upper end.
//!
//! Its own lower end is far noisier than a learned test's, so all the effort goes to the upper one. Each
//! run at a count adds to the latest one there, unless starting again with another effort would end lower.
//! Where L is exact, one run gives both ends.

use crate::Error;
use crate::budget::{MOST_TRIALS, Purpose};
use crate::finding::{End, Finding};
use crate::method::{Forecast, Gives, Method, Offer, Outlay, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use cardmix_engine::Trials;
use cardmix_estimate::View;
use cardmix_estimate::internal::{Outlook, Plan, Recipe, Sighting, UpperRun};
use cardmix_estimate::likelihood::MAX_CARDS;
use cardmix_shuffles::Routine;
use std::collections::HashMap;

/// With fewer orders than this, an upper end says too little even to steer by.
const LEAST_ORDERS: f64 = 24.0;

/// A run is given up for another at its count only if that should end at under this share of it.
const WORTH_RESTARTING: f64 = 0.9;

struct Estimated {
    recipe: Recipe,
    view: View,
    routine: Routine,
    is_outdone: bool,
    /// The plan for each count that was asked about, if the estimator applies there.
    plans: HashMap<u64, Option<Plan>>,
    runs: Vec<Begun>,
}

/// A run, its count, and what the distance there was thought to be.
struct Begun {
    run: UpperRun,
    times: u64,
    distance: f64,
}

pub(in crate::methods) fn build(problem: &Problem, recipe: &Recipe) -> Option<Box<dyn Method>> {
    let routine = problem.routine()?.clone();
    let applies =
        problem.is_in_variation() && !problem.counts_facings && problem.cards() <= MAX_CARDS;
    // Riffles alone have formulas, and better estimates of their own.
    let is_outdone = problem.riffles().is_some()
        || !recipe.is_worth_trying(problem.step_runs()?.runs.iter().map(|run| &run.step));
    applies.then(|| {
        Box::new(Estimated {
            recipe: *recipe,
            view: problem.view.clone(),
            routine,
            is_outdone,
            plans: HashMap::new(),
            runs: Vec::new(),
        }) as _
    })
}

impl Estimated {
    fn plan(&mut self, times: u64) -> Option<&Plan> {
        let make = || (self.recipe.make)(self.view.cards(), &self.routine, times).ok();
        let plan = || make().map(|estimator| Plan::new(estimator, &self.view));
        self.plans.entry(times).or_insert_with(plan).as_ref()
    }

    fn outlook(&self, times: u64, outlay: Outlay) -> Outlook {
        let sighting = |begun: &Begun| begun.run.sighting(begun.times, begun.distance);
        let sightings: Vec<Sighting> = self.runs.iter().map(sighting).collect();
        Outlook::new(&sightings, times, outlay.distance, outlay.caution)
    }

    fn latest_run(&mut self, times: u64) -> Option<&mut UpperRun> {
        self.runs.iter_mut().rfind(|begun| begun.times == times).map(|begun| &mut begun.run)
    }
}

impl Method for Estimated {
    fn simulates(&self) -> bool {
        true
    }

    fn is_only_on_request(&self) -> bool {
        self.is_outdone
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let plan = self.plan(times)?;
        let least = LEAST_ORDERS * plan.order_cost();
        let most = MOST_TRIALS as f64 * plan.order_cost();
        Some(if plan.is_exact() {
            Offer::simulation(Gives::BothEnds, least, most.min(USUAL_WORK))
        } else {
            Offer::simulation(Gives::High, least, least).costly().cumulative()
        })
    }

    fn forecast(&mut self, times: u64, outlay: Outlay) -> Option<Forecast> {
        let (Outlay { work, most_trials, .. }, outlook) = (outlay, self.outlook(times, outlay));
        let end = self.plan(times)?.split(work, most_trials, outlook).expected_end(outlook);
        let afresh = Forecast { end, is_new_run: true };
        let Some(latest) = self.latest_run(times) else { return Some(afresh) };
        // A run that has had all of the user's trials is not begun again.
        let end = latest.expected_end(work, most_trials, outlook)?;
        let going_on = Forecast { end, is_new_run: false };
        Some(if afresh.end < WORTH_RESTARTING * going_on.end { afresh } else { going_on })
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let Request { run, outlay, guesser, .. } = request;
        let refusal = || Error::invalid("the estimator does not apply");
        let plan = self.plan(times).ok_or_else(refusal)?.clone();
        if plan.is_exact() {
            let trials = run.trials(run.count(plan.order_cost()));
            return Ok(Finding::of_bracket(plan.run(&trials, 1)?, plan.name()).into());
        }
        let (name, mut work_before) = (plan.name(), self.latest_run(times).map(|run| run.work()));
        if work_before.is_none() || run.purpose == Purpose::Pilot {
            let split = plan.split(outlay.work, outlay.most_trials, self.outlook(times, *outlay));
            let trials = Trials::new(1).with_seed(run.seed);
            let upper = UpperRun::pilot(plan, split, guesser.clone(), trials, run.risk)?;
            self.runs.push(Begun { run: upper, times, distance: outlay.distance });
            work_before = None;
        }
        let upper = self.latest_run(times).ok_or_else(refusal)?;
        if run.purpose != Purpose::Pilot {
            upper.advance(run.work, outlay.most_trials)?;
        }
        let mean = upper.tendency().mean;
        let high = |(value, risk): (f64, f64)| {
            Finding::High(End::simulated(value, name, risk, mean.min(value)))
        };
        let findings = upper.end().map(high).into_iter().collect();
        Ok(Report { findings, work: Some(upper.work() - work_before.unwrap_or(0.0)) })
    }
}
