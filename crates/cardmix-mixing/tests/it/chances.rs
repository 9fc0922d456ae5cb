//! The chance of one change, at sizes that no walk reaches.

use cardmix_mixing::{Transition, Value, transition_chance};
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::{Routine, Shuffle};
use cardmix_sim::Trials;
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
    let estimated = chance("20", "riffle^5", "riffle(neatness=0.48, bias=0.4)^5", 400);
    assert!(["annealing", "reinsertion"].contains(&estimated.method));
    let (low, high) = (estimated.chance.low(), estimated.chance.high());
    assert!(
        low < exact.chance.low() && exact.chance.high() < high && high < 1.5 * low,
        "{estimated:?}, {exact:?}"
    );
}
