use crate::support::*;
use cardmix_distance::Walk;
use cardmix_events::{Error, Event, Experiment};
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::Routine;
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::select;
use std::ops::ControlFlow;

const ROUTINES: &[&str] = &[
    "riffle",
    "overhand top-in",
    "riffle(bias=1/3) cut(at=1) flip-riffle",
    "faro(out) pile(piles=2)",
    "riffle fisher-yates cut",
    "part(1..2: fisher-yates) top-in",
    "shelf(shelves=2) naive-swap",
];

/// The chance of the moves that are `wanted`, by adding up the law of the whole deck.
fn slow_chance(
    cards: usize,
    routine: &Routine,
    times: u64,
    wanted: &dyn Fn(&Permutation) -> bool,
) -> BigRational {
    let law = Walk::of_routine(cards, routine).unwrap().law(times).unwrap();
    law.iter().filter(|(moves, _)| wanted(moves)).map(|(_, chance)| chance).sum()
}

#[test]
fn each_exact_method_agrees_with_the_whole_law() {
    for (deck, routine, event, method) in [
        ("6", "overhand riffle top-in", "position(2) >= 4", "one-card matrix"),
        ("(ABABBA)", "overhand riffle top-in", "count(A in 3..3) = 1", "one-card matrix"),
        ("(ABBBBB)", "strip(packets=3)", "run(B) = 3", "one-card matrix"),
        ("(AABBBB)", "riffle", "count(A in 1..3) = 1", "a hand's law"),
        ("(AABBCC)", "riffle(packets=3)", "count(B C in 3..6) < 3", "a hand's law"),
        ("(AABBBB)", "riffle", "position(B) <= 2", "a hand's law"),
        ("(AABBBB)", "riffle", "count(A in 2..4) = 1", "exact walk"),
        ("(ABABBB)", "riffle", "count(A in 1..3) = 1", "exact walk"),
    ] {
        let (deck, event): (Deck, Event) = (deck.parse().unwrap(), event.parse().unwrap());
        let routine: Routine = routine.parse().unwrap();
        let wanted = slow_chance(6, &routine, 2, &|moves| event.holds(&deck, moves).unwrap());
        let found = Experiment::new(deck, routine).with_times(2).chance(&event).unwrap().shuffled;
        assert_eq!((exact(&found), found.method), (wanted, method), "{event}");
    }
}

#[test]
fn known_figures_are_met() {
    for (event, figure) in [("position(1) = 52", 0.015_583), ("position(1) = 1", 0.023_396)] {
        let found = chances("52", "riffle^7", event).shuffled;
        assert_eq!(found.chance.kind(), "exact");
        assert_near(&found, figure, 5e-7);
    }
    let top_card = experiment("52", "overhand^50").law(&"position(1)".parse().unwrap()).unwrap();
    let chances = top_card.values().map(|found| found.shuffled.chance.value().unwrap());
    let distance: f64 = chances.map(|chance| (chance - 1.0 / 52.0).abs() / 2.0).sum();
    assert!((distance - 0.459_240_281_7).abs() < 1e-10, "{distance}");
}

#[test]
fn floats_and_simulation_agree() {
    let trials = cardmix_engine::Trials::new(20_000).with_confidence(0.9999);
    for (deck, routine, event, method) in [
        ("R^100 B^100", "riffle^2 strip", "count(R in 9..9) = 1", "one-card matrix"),
        ("200", "riffle^2 strip", "position(1) > 170", "one-card matrix"),
        ("(AABBBBCC)", "top-in^150", "run(B) = 3", "exact walk"),
    ] {
        let found = chances(deck, routine, event).shuffled;
        assert_eq!((found.chance.kind(), found.method), ("float", method));
        let (event, routine): (Event, Routine) = (event.parse().unwrap(), routine.parse().unwrap());
        let estimate = event.estimate(&deck.parse().unwrap(), &routine, &trials).unwrap();
        assert!(estimate.contains(found.chance.value().unwrap()), "{event}: {estimate}");
    }
}

#[test]
fn what_no_trial_showed_has_bounds_and_no_value() {
    let found = chances("red-black", "riffle^12 cut", "run(R) = 26").shuffled;
    assert_eq!((found.chance.value(), found.chance.low(), found.trials), (None, 0.0, Some(20_000)));
    assert!((found.chance.high() - (1.0 - 0.025f64.powf(1.0 / 20_000.0))).abs() < 1e-9);
    assert_eq!(
        exact(&chances("red-black", "riffle^12 cut", "run(R) = 27").shuffled).to_string(),
        "0"
    );
}

#[test]
fn a_float_below_its_error_is_given_as_bounds() {
    let found = chances("200", "riffle", "position(1) = 150").shuffled;
    assert_eq!((found.chance.kind(), found.trials), ("bounds", None));
    assert_near(&found, 0.5f64.powi(150), 0.0);
}

#[test]
fn bad_experiments_get_clear_errors() {
    let event: Event = "neighbours > 3".parse().unwrap();
    let message = |experiment: Experiment| experiment.chance(&event).unwrap_err().to_string();
    assert!(message(experiment("52", "cut(at=60)")).contains("cut(at=60)"));
    assert!(message(experiment("52", "riffle").with_trials(0)).contains("trials"));
    assert!(message(experiment("52", "riffle").with_times(u64::MAX)).contains("limit"));
    assert!(message(experiment("65537", "riffle")).contains("65536"));
    let cancelled = experiment("52", "riffle").with_progress(|_| ControlFlow::Break(()));
    assert_eq!(cancelled.chance(&event), Err(Error::Sim(cardmix_engine::Error::Cancelled)));
    let largest = experiment("65536", "reverse")
        .with_trials(3)
        .chance(&"position(65536) = 1".parse().unwrap());
    assert_eq!(exact(&largest.unwrap().shuffled).to_string(), "1");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn small_decks_are_exact(
        (deck, first, second) in two_statistics(2..=5),
        (shape, holds) in select(SHAPES),
        number in 1..4usize,
        routine in select(ROUTINES),
        times in 0..3u64,
    ) {
        let event: Event = event_text(shape, &first, &second, number).parse()?;
        let routine: Routine = routine.parse()?;
        let wanted = slow_chance(deck.len(), &routine, times, &|moves| {
            let [a, b] = [&first, &second].map(|plain| plain.value(&deck, &moves.arrangement()).unwrap());
            holds(a, b, number)
        });
        let found = Experiment::new(deck, routine).with_times(times).chance(&event)?;
        prop_assert_eq!(exact(&found.shuffled), wanted);
    }
}
