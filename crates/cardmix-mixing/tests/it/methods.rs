//! Methods listed, forced and compared.

use crate::questions::ask;
use cardmix_distance::Metric;
use cardmix_mixing::{Gives, Question};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::time::Duration;

fn names(question: &Question, times: u64) -> Vec<String> {
    question.methods(times).unwrap().into_iter().map(|method| method.name).collect()
}

#[test]
fn every_listed_method_gives_what_it_says_and_holds_the_truth() {
    let mut seen = BTreeSet::new();
    for (question, times) in [
        (ask("6", "", "riffle"), 3),
        (ask("6", "", "riffle").with_metric(Metric::L2), 3),
        (ask("6", "", "riffle(bias=0.4)").with_metric(Metric::Separation), 5),
        (ask("6", "", "riffle cut"), 2),
        (ask("6", "", "naive-swap"), 3),
        (ask("6", "", "faro(in)"), 2),
        (ask("a^3 b^3", "", "riffle"), 2),
        (ask("(ab)^3", "", "riffle"), 2),
        (ask("a b^5", "", "overhand"), 4),
        (ask("a^3 b^3", "h^2 r^4", "riffle"), 2),
    ] {
        let question = question.with_trials(300);
        let truth = question.row(times).unwrap().distance.value().unwrap();
        // By this clock no method is quick enough to be run twice.
        let now = Cell::new(Duration::ZERO);
        let clock = || now.replace(now.get() + Duration::from_secs(1));
        let compared = question.compare_methods(times, clock).unwrap();
        assert!(compared.refusals.is_empty(), "{compared}");
        for result in compared.results {
            let (method, found) = (result.method, result.row.distance);
            let case = format!("{method}: {found}, and the truth is {truth}, for {question:?}");
            assert!(found.low() - 1e-9 <= truth && truth <= found.high() + 1e-9, "{case}");
            // An estimate that is too wide is given as bounds.
            let is_wide = method.gives == Gives::Estimate && found.kind() == "bounds";
            assert!(found.kind() == method.gives.kind() || is_wide, "{case}");
            if let Some(value) = found.value() {
                assert!(((value - truth).abs() - result.error).abs() < 1e-9, "{case}");
            }
            seen.insert(method.name);
        }
    }
    // These names are a promise.
    let all = "annealed-bracket annealing asymptotic certainty closed-form closed-form-exact counted-outcomes \
        enumeration exact-likelihoods extremes first-order learned-test marking odd-card odd-card-exact \
        one-card order-statistics reinsertion reversed-deck reversed-deck-exact riffles-and-cuts routing runs \
        too-few-outcomes unshuffled walk walk-exact words";
    assert_eq!(Vec::from_iter(seen).join(" "), all);
}

#[test]
fn the_list_keeps_to_what_applies() {
    let listed = names(&ask("52", "", "overhand"), 300);
    assert!(listed.contains(&"routing".into()) && !listed.contains(&"closed-form".into()));
    assert!(!names(&ask("52", "", "overhand").quick(), 300).contains(&"routing".into()));
    assert!(!names(&ask("blackjack", "", "riffle"), 4).contains(&"enumeration".into()));
    assert_eq!(names(&ask("52", "", "riffle").exact(), 7), ["closed-form-exact"]);
    assert_eq!(names(&ask("9", "", "transposition").exact(), 7), [""; 0]);
}

#[test]
fn a_method_that_does_not_apply_says_why() {
    for (name, reason) in [
        ("walk", "at most 10 cards"),
        (
            "guess",
            "`guess` is not a method. At a count of 7 these apply: closed-form-exact, closed-form,",
        ),
        ("one-card-exact", "has no twin in fractions"),
    ] {
        let refusal = ask("52", "", "riffle").with_method(name).row(7).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn one_method_alone_finds_its_own_counts() {
    let counts = |deck: &str, name: &str| {
        let answer = ask(deck, "", "riffle").with_method(name).with_trials(4_000).answer().unwrap();
        (answer.at_least, answer.about, answer.enough)
    };
    assert_eq!(counts("52", "closed-form-exact"), (7, Some(7), Some(7)));
    assert_eq!(counts("52", "asymptotic"), (0, Some(7), None));
    assert_eq!(counts("52", "too-few-outcomes"), (5, None, None));
    assert_eq!(counts("52", "learned-test"), (7, Some(7), None));
    assert_eq!(counts("red-black", "exact-likelihoods"), (2, Some(2), Some(2)));
}

#[test]
fn asymptotic_values_are_close_in_their_limits() {
    let relative_error = |deck: &str, name: &str, times| {
        let value = |question: Question| question.row(times).unwrap().distance.value().unwrap();
        let question = ask(deck, "", "riffle");
        (value(question.clone().with_method(name)) / value(question) - 1.0).abs()
    };
    assert!(relative_error("10000", "asymptotic", 20) < 1e-3);
    assert!(relative_error("(abc)^3", "first-order", 14) < 1e-3);
}

#[test]
fn trials_that_no_row_uses_are_mentioned() {
    let advice = |question: Question| question.with_times([7]).answer().unwrap().advice;
    assert!(advice(ask("52", "", "riffle").with_trials(500)).unwrap().contains("--method"));
    assert_eq!(advice(ask("52", "", "riffle")), None);
}
