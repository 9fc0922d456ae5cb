//! How the ends of a row are put together.

use crate::budget::{Budget, CONFIDENCE, Effort, LEARNED_RISK};
use crate::finding::{End, Finding};
use crate::problem::Problem;
use crate::rules::Reach;
use crate::shuffler::Shuffler;
use crate::solver::Ledger;
use cardmix_distance::Metric;
use cardmix_estimate::View;

fn low(value: f64) -> Finding {
    Finding::Low(End::simulated(value, "simulated", 0.01, value))
}

fn high(value: f64) -> Finding {
    Finding::High(End::simulated(value, "simulated", 0.01, value))
}

/// The range at each of `counts`, from these findings at a count of 10.
fn ranges<const N: usize>(findings: Vec<Finding>, counts: [u64; N]) -> [(f64, f64); N] {
    let routine = Shuffler::Routine("strip".parse().unwrap());
    let mut ledger =
        Ledger::new(&Problem::new(&View::distinct(52), routine, Metric::TotalVariation));
    findings.into_iter().for_each(|finding| ledger.add(10, finding, Reach::Shrinking(2.0)));
    counts.map(|times| ledger.range(times)).map(|range| (range.low.value, range.high.value))
}

#[test]
fn a_refuted_end_is_dropped() {
    assert_eq!(ranges(vec![Finding::at_most(0.2, "proved"), low(0.3)], [10]), [(0.0, 0.2)]);
    assert_eq!(ranges(vec![Finding::at_least(0.4, "proved"), high(0.3)], [10]), [(0.4, 1.0)]);
    assert_eq!(ranges(vec![low(0.4), high(0.3)], [10]), [(0.0, 1.0)]);
}

#[test]
fn the_best_ends_are_carried_to_other_counts() {
    let [before, here, after, twice] =
        ranges(vec![high(0.4), low(0.1), high(0.25), high(0.3)], [9, 10, 19, 20]);
    assert_eq!([before, here, after], [(0.1, 1.0), (0.1, 0.25), (0.0, 0.25)]);
    assert!((0.125..0.125_001).contains(&twice.1));
}

#[test]
fn however_many_runs_there_are_their_risks_stay_within_the_whole() {
    let mut budget = Budget::new(Effort::default());
    let risk = LEARNED_RISK + (0..100_000).map(|_| budget.next_risk()).sum::<f64>();
    assert!((0.0499..=1.0 - CONFIDENCE).contains(&risk), "{risk}");
}
