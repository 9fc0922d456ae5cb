//! How the search spends its budget on upper ends, shown with methods that only pretend.

use crate::Error;
use crate::budget::{EVERYDAY_BUDGET, Effort, Purpose};
use crate::finding::{End, Finding};
use crate::method::{Build, Gives, Method, Offer, Report, Request, USUAL_WORK};
use crate::problem::Problem;
use crate::search::{Search, Simulating};
use crate::shuffler::Shuffler;
use crate::solver::Solver;
use cardmix_distance::Metric;
use cardmix_estimate::View;

/// The counts below this are proved to be too few.
const LEAST: u64 = 20;

struct TooFew;

impl Method for TooFew {
    fn offer(&mut self, times: u64) -> Option<Offer> {
        (times < LEAST).then_some(Offer::proof(Gives::Low, 1.0))
    }

    fn find(&mut self, _: u64, _: &Request) -> Result<Report, Error> {
        Ok(Finding::at_least(0.9, "too few").into())
    }
}

/// A simulated upper end, which depends on the count and on the work that it is given.
struct Upper {
    least_work: f64,
    end: fn(u64, f64) -> f64,
}

impl Method for Upper {
    fn simulates(&self) -> bool {
        true
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::simulation(Gives::High, self.least_work, USUAL_WORK / 10.0))
    }

    fn find(&mut self, times: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let value = (self.end)(times, run.work);
        let end = End::simulated(value, "pretence", run.risk, value);
        Ok(Finding::High(end).into())
    }
}

/// What is enough once the search is over and these rows have been measured too.
fn enough(upper: Build, threshold: f64, rows: &[u64]) -> Option<u64> {
    let routine = Shuffler::Routine("strip".parse().unwrap());
    let problem = Problem::new(&View::distinct(52), routine, Metric::TotalVariation);
    let methods: [Build; 2] = [|_| Some(Box::new(TooFew)), upper];
    let mut solver = Solver::new(&problem, &methods, threshold, Effort::default());
    let mut search =
        Search::run(&mut solver, &problem, threshold, Simulating::For(Purpose::Row)).unwrap();
    search.solver().measure_rows(rows, 1.0).unwrap();
    search.take_in();
    search.enough
}

#[test]
fn a_noisy_row_does_not_displace_the_end_that_enough_rests_on() {
    // Only the search gives a count more than the usual work.
    let upper: Build = |_| {
        let end = |_, work| if work > USUAL_WORK / 10.0 { 0.25 } else { 0.6 };
        Some(Box::new(Upper { least_work: 1.0, end }))
    };
    // The second count surveyed is 22, and 0.25 · 0.5⁵ is the first such power below 0.01.
    assert_eq!(enough(upper, 0.01, &[]), Some(6 * 22));
    assert_eq!(enough(upper, 0.01, &[19, 21, 23, 6 * 22]), Some(6 * 22));
}

#[test]
fn surveys_reach_an_upper_end_far_beyond_the_lower() {
    // The budget pays for eleven surveys, and steps of the usual length would need fifteen.
    let upper: Build = |_| {
        let end = |times, _| if times < 900 { 1.0 } else { 0.3 };
        Some(Box::new(Upper { least_work: EVERYDAY_BUDGET / 16.0, end }))
    };
    let found = enough(upper, 0.5, &[]);
    assert!(found.is_some_and(|times| (900..1800).contains(&times)), "{found:?}");
}

#[test]
fn a_count_whose_survey_is_noisy_is_passed_over() {
    // Measuring the first count would fail, and leave too little work for another.
    let upper: Build = |_| {
        let end = |times, work| match (times, work > EVERYDAY_BUDGET / 4.0) {
            (LEAST, _) => 0.7,
            (_, true) => 0.4,
            (_, false) => 0.6,
        };
        Some(Box::new(Upper { least_work: EVERYDAY_BUDGET / 11.0, end }))
    };
    assert_eq!(enough(upper, 0.5, &[]), Some(22));
}

#[test]
fn a_count_whose_survey_is_far_above_the_threshold_is_passed_over() {
    // The first survey is not noisy, yet measuring that count would fail in the same way.
    let upper: Build = |_| {
        let end = |times, work| match (times, work > EVERYDAY_BUDGET / 4.0) {
            (LEAST, _) => 0.6,
            (_, true) => 0.15,
            (_, false) => 0.4,
        };
        Some(Box::new(Upper { least_work: EVERYDAY_BUDGET / 11.0, end }))
    };
    assert_eq!(enough(upper, 0.2, &[]), Some(22));
}
