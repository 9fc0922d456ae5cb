//! The chance of one change, at sizes that no walk reaches.

use cardmix_engine::Trials;
use cardmix_mixing::{Transition, Value, transition_chance};
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::{Routine, Shuffle};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// The chance of a change that `made_by` does make, under `routine`.
fn chance(deck: &str, made_by: &str, routine: &str, trials: u64) -> Transition {
    let from: Deck = deck.parse().unwrap();
    let orders = made_by.parse::<Routine>().unwrap().permutations(from.len()).unwrap();
    let moves: Permutation = Xoshiro256PlusPlus::seed_from_u64(1).sample(orders);
    transition_chance(
        &from,
        &from.permuted(&moves).unwrap(),
        &routine.parse().unwrap(),
        1,
        &Trials::new(trials),
    )
    .unwrap()
}

#[test]
fn one_riffle_of_unsorted_decks_is_exact() {
    for routine in ["riffle", "unriffle"] {
        let found = chance("(RBBRRBRBBBRRB)^4", routine, routine, 1).chance;
        assert!(found.kind() == "exact" && found.low() >= 0.5f64.powi(52), "{found}");
    }
}

#[test]
fn a_change_that_was_never_seen_has_no_point_value() {
    let found = chance("200", "strip^3", "strip^3", 50).chance;
    assert!(matches!(found, Value::Bounds(_)) && found.high() > 0.0, "{found}");
}

#[test]
fn estimators_meet_the_exact_chance_of_biased_riffles() {
    let exact = chance("20", "riffle^5", "riffle(bias=0.4)^5", 1);
    assert_eq!((exact.chance.kind(), exact.method), ("exact", "words"));
    // A chain whose next hand does not depend on the last is the same law by another name.
    let estimated = chance("20", "riffle^5", "riffle(neatness=0.48, bias=0.4)^5", 1_600);
    assert!(["annealing", "reinsertion"].contains(&estimated.method));
    let (low, high) = (estimated.chance.low(), estimated.chance.high());
    assert!(
        low < exact.chance.low() && exact.chance.high() < high && high < 1.5 * low,
        "{estimated:?}, {exact:?}"
    );
}

fn between(from: &str, to: &str, routine: &str, times: u64, trials: &Trials) -> Transition {
    let (from, to) = (from.parse().unwrap(), to.parse().unwrap());
    transition_chance(&from, &to, &routine.parse().unwrap(), times, trials).unwrap()
}

#[test]
fn an_interval_from_skewed_estimates_holds_at_its_level() {
    const SEEDS: u64 = 200;
    const TRUTH: f64 = 7.98e-4;
    let misses = (0..SEEDS).filter(|&seed| {
        let trials = Trials::new(150).with_seed(seed);
        let found = between("A^7 B^6", "A B B A A B A B A A A B B", "mash", 3, &trials).chance;
        found.high() < TRUTH || found.low() > TRUTH
    });
    // More than this miss once in 500 tries, if each does 5% of the time.
    assert!(misses.count() <= 19);
}

#[test]
fn counting_is_used_where_it_is_sharper() {
    let found = between("A^7 B^6", "A^7 B^6", "overhand(p=0.95)", 12, &Trials::new(500));
    let estimate = found.simulation.unwrap();
    assert_eq!((found.method, estimate.is_approximate), ("simulation", false));
    assert!(estimate.contains(0.605) && estimate.half_width() < 0.04, "{estimate}");
}

#[test]
fn a_change_that_no_estimate_finds_keeps_its_trials_and_a_useful_end() {
    let trials = Trials::new(2_000).with_seed(5);
    let found = between("(a b)^8", "(b a)^8", "overhand thorp", 3, &trials);
    let estimate = found.simulation.unwrap();
    assert_eq!((estimate.trials, estimate.seed, estimate.confidence), (2_000, 5, 0.95));
    assert!(found.chance.high() < 0.0019, "{}", found.chance);
}

#[test]
fn an_upper_end_that_no_count_can_check_is_approximate() {
    let estimated = chance("20", "riffle^5", "riffle(neatness=0.48, bias=0.4)^5", 100);
    assert!(estimated.simulation.unwrap().is_approximate);
}

#[test]
fn fixed_steps_at_the_ends_keep_a_chance_exact() {
    let trials = Trials::new(1);
    let found = between("a^4 b^12", "b^12 a^4", "faro(out) riffle^3 reverse", 1, &trials);
    let plain = between("(a b)^4 b^8", "a^4 b^12", "riffle", 3, &trials);
    assert_eq!((found.chance.kind(), &found.chance), ("exact", &plain.chance));
}
