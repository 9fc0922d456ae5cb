//! Every method, through every rule, against brute force. A new method is covered as soon as it is
//! listed: each finding must hold, and each method must find something that tells, in some case here.

use super::*;
use crate::budget::{Budget, Effort, Purpose};
use crate::finding::Finding;
use crate::method::Request;
use crate::methods::METHODS;
use crate::problem::Problem;
use crate::rules::related;
use crate::shuffler::Shuffler;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const CARDS: usize = 5;
const CASES: usize = 800;

/// Each simulated end is asked to fail this seldom, so that among some thousands none should.
const RISK: f64 = 1e-6;
const TRIALS: u64 = 300;
const WORK: f64 = 2e6;

/// A proof that the cards never mix is held against this many counts, at the start and far on.
const NEVER_COUNTS: u64 = 7;
const FAR: u64 = 512;

/// Short routines of the steps that have methods of their own.
fn runs() -> impl Strategy<Value = Routine> {
    let steps = "riffle;riffle;riffle;riffle(packets=3);unriffle;cut;cut;cut(at=1);cut(binomial);top-in;\
        random-to-top;transposition;riffle(bias=0.3);riffle(bias=0.3);riffle(cut=2);shelf(shelves=2);overhand;faro(in);\
        naive-swap;riffle(neatness=0.7);strip(packets=3);fisher-yates;sattolo;parts(2: riffle);parts(2: riffle);part(2..5: strip(packets=2));reverse";
    let run = (prop::sample::select(steps.split(';').collect::<Vec<_>>()), 1..=3);
    let counts = prop_oneof![Just(1), 1..=3usize];
    counts.prop_flat_map(move |count| prop::collection::vec(run.clone(), count)).prop_map(|runs| {
        let text: String = runs.iter().map(|(step, length)| format!("{step}^{length} ")).collect();
        text.parse().unwrap()
    })
}

fn views() -> impl Strategy<Value = View> {
    let (deck, hand) = ("a^2 b^3".parse().unwrap(), "h^2 r^3".parse().unwrap());
    prop_oneof![3 => Just(View::distinct(CARDS)), 6 => view(CARDS), 1 => Just(View::of_both(&deck, &hand).unwrap())]
}

fn check(finding: &Finding, truth_at: &dyn Fn(u64) -> f64, times: u64, case: &str) {
    let truth = truth_at(times);
    let holds = match finding {
        Finding::Value { value, .. } => {
            value.low() - ROUNDING <= truth
                && truth <= value.high() + ROUNDING
                && value.high() - value.low() < ROUNDING
        }
        Finding::Low(end) => end.value <= truth + ROUNDING,
        Finding::High(end) => end.value >= truth - ROUNDING,
        Finding::Estimate { estimate, .. } => {
            estimate.low - ROUNDING <= truth && truth <= estimate.high + ROUNDING
        }
        // It claims nothing. How close it comes is tested where it is meant to be close.
        Finding::Limit { value, .. } => value.value() >= 0.0,
        Finding::Never(never) => {
            (0..NEVER_COUNTS).all(|times| never.floor <= truth_at(times) + ROUNDING)
                && (FAR..FAR + NEVER_COUNTS)
                    .any(|times| never.recurring <= truth_at(times) + ROUNDING)
        }
    };
    assert!(holds, "{case}: {finding:?}, but the distance is {truth}");
}

/// Whether a finding says more than is known of every distance.
fn is_telling(finding: &Finding, metric: Metric) -> bool {
    match finding {
        Finding::Low(end) => end.value > ROUNDING,
        Finding::High(end) => end.value < metric.ceiling().min(f64::MAX) - ROUNDING,
        Finding::Never(never) => never.recurring > ROUNDING,
        Finding::Value { .. } | Finding::Limit { .. } => true,
        // Its two ends are findings of their own.
        Finding::Estimate { .. } => false,
    }
}

#[test]
fn an_end_at_the_edge_of_the_range_is_no_finding() {
    let metric = Metric::TotalVariation;
    assert!(!is_telling(&Finding::at_most(1.0, "nothing"), metric));
    assert!(!is_telling(&Finding::at_least(0.0, "nothing"), metric));
    assert!(!is_telling(&Finding::at_most(f64::INFINITY, "nothing"), Metric::L2));
    assert!(is_telling(&Finding::at_most(0.9, "something"), metric));
}

#[test]
fn every_finding_of_every_method_holds() {
    let metrics = prop_oneof![Just(Metric::TotalVariation), prop::sample::select(&METRICS)];
    let cases = (views(), prop_oneof![4 => runs(), 1 => routine(CARDS)], 0..4u64, metrics);
    // Few random cases have just the one step and metric that this method needs.
    let biased = (
        Just(View::distinct(CARDS)),
        Just("riffle(bias=0.3)".parse().unwrap()),
        1..6u64,
        Just(Metric::Separation),
    );
    let cases = prop_oneof![100 => cases, 1 => biased];
    let mut runner = TestRunner::new(seeded(1));
    let mut findings_by_method = vec![0; METHODS.len()];
    for seed in 0..CASES {
        let (view, routine, times, metric) = cases.new_tree(&mut runner).unwrap().current();
        let truths = std::cell::RefCell::new(BTreeMap::new());
        let truth_at = |times| {
            *truths
                .borrow_mut()
                .entry(times)
                .or_insert_with(|| truth(&view, &routine, times, metric))
        };
        let mut budget =
            Budget::new(Effort { trials: Some(TRIALS), seed: seed as u64, ..Effort::default() });
        let request = Request::of_run(budget.run(WORK, RISK, Purpose::Search));

        for (problem, route) in
            related(&Problem::new(&view, Shuffler::Routine(routine.clone()), metric))
        {
            for (index, entry) in METHODS.iter().enumerate() {
                let Some(mut method) = (entry.build)(&problem) else { continue };
                let Some(there) = route.times(times) else { continue };
                let offer = method.offer(there).and_then(|offer| route.offer(offer, times));
                let report = offer.and_then(|_| method.find(there, &request).ok());
                let mut findings = report.map(|report| report.findings).unwrap_or_default();
                if route.is_direct() {
                    findings.extend(method.overall().unwrap());
                }
                let case =
                    format!("method {index} by {route:?}: {view:?}, ({routine})^{times}, {metric}");
                for finding in findings.into_iter().filter_map(|finding| route.carry(finding)) {
                    findings_by_method[index] += usize::from(is_telling(&finding, metric));
                    check(&finding, &truth_at, times, &case);
                    if let Finding::High(end) = finding
                        && let Some(later) = route.reach.carry(end.value, times, 2 * times)
                    {
                        check(&Finding::at_most(later, "carried"), &truth_at, 2 * times, &case);
                    }
                }
            }
        }
    }
    assert!(findings_by_method.iter().all(|&count| count >= 2), "{findings_by_method:?}");
}
