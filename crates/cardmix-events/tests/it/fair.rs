use crate::support::*;
use cardmix_core::counting::{binomial, fraction};
use cardmix_events::{Event, Experiment, Finding, Statistic};
use cardmix_perm::Permutation;
use num_rational::BigRational;
use proptest::prelude::*;
use std::collections::BTreeMap;

fn fair(deck: &str, event: &str) -> Finding {
    chances(deck, "()", event).fair
}

#[test]
fn known_figures_are_met() {
    let apart = fraction(binomial(91u32, 10), binomial(100u32, 10));
    assert_eq!(exact(&fair("a^10 x^90", "gap(a, a) = 1")), fraction(1, 1u32) - apart);
    let three_alike = fair("(abcdefghi)^4 x^24", "most(a b c d e f g h i in 1..13) >= 3");
    assert_eq!(three_alike.method, "counting");
    assert_near(&three_alike, 0.245, 5e-4);
    // OEIS A002464: the orders of ten cards that keep no neighbours.
    assert_eq!(exact(&fair("10", "neighbours = 0")), fraction(479_306, 3_628_800u32));
}

#[test]
fn each_statistic_is_counted_on_a_shoe() {
    let shoe = experiment("(A 2 3 4 5 6 7 8 9 T^4)^32", "()");
    let mean = |text: &str| -> BigRational {
        let law = shoe.law(&text.parse().unwrap()).unwrap();
        law.iter().map(|(&value, chances)| exact(&chances.fair) * fraction(value, 1u32)).sum()
    };
    assert_eq!(mean("count(A in 11..36)"), fraction(2, 1u32));
    assert_eq!(mean("position(A)"), fraction(417, 33u32));
    assert_eq!(mean("neighbours"), fraction(2 * 415, 416u32));
    for text in ["run(T)", "gap(A 2, 2 T)", "most(A 2 3 4 5 6 7 8 9 T in 1..52)"] {
        assert!(mean(text) > fraction(1, 1u32), "{text}");
    }
}

#[test]
fn everyday_joint_events_are_counted() {
    let deck = "land^24 bolt^4 spell^32";
    let keep = fair(deck, "2 <= count(land in 1..7) <= 4 and position(bolt) <= 7");
    let hands = |lands: usize| {
        binomial(24u32, lands) * (binomial(36u32, 7 - lands) - binomial(32u32, 7 - lands))
    };
    assert_eq!(exact(&keep), fraction(hands(2) + hands(3) + hands(4), binomial(60u32, 7)));
    assert_eq!(exact(&fair(deck, "position(bolt) < position(land)")), fraction(4, 28u32));
    assert_eq!(exact(&fair("52", "gap(1, 2) = 1 and gap(2, 3) = 1")), fraction(2, 52u32 * 51));
}

#[test]
fn what_cannot_be_counted_is_estimated() {
    let longer = fair("red-black", "run(R) > run(B)");
    assert_eq!((longer.chance.kind(), longer.trials), ("estimate", Some(20_000)));
    let equal = fair("red-black", "run(R) = run(B)").chance;
    assert_near(&longer, (1.0 - equal.value().unwrap()) / 2.0, 0.005);
    let large = experiment("a x^2000", "()")
        .with_trials(2_000)
        .chance(&"position(a) <= 667".parse().unwrap());
    assert_near(&large.unwrap().fair, 1.0 / 3.0, 0.0);
}

#[test]
fn tiny_decks_have_laws() {
    for deck in ["0", "1"] {
        let law = experiment(deck, "riffle").law(&"neighbours".parse().unwrap()).unwrap();
        assert_eq!((law.len(), exact(&law[&0].shuffled)), (1, fraction(1, 1u32)));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn counting_agrees_with_every_order((deck, first, second) in two_statistics(1..=6), number in 0..6usize) {
        let statistic: Statistic = first.text().parse()?;
        let mut values = Vec::new();
        for moves in Permutation::all(deck.len())? {
            let [a, b] = [&first, &second].map(|plain| plain.value(&deck, &moves.arrangement()).unwrap());
            prop_assert_eq!(statistic.value(&deck, &moves)?, a);
            values.push((a, b));
        }
        let share = |wanted: &dyn Fn(usize, usize) -> bool| {
            fraction(values.iter().filter(|(a, b)| wanted(*a, *b)).count(), values.len())
        };
        let shares = (0..=6).map(|value| (value, share(&|a, _| a == value)));
        let wanted: BTreeMap<_, _> = shares.filter(|(_, share)| *share > fraction(0, 1u32)).collect();

        let experiment = Experiment::new(deck, "()".parse()?);
        let law = experiment.law(&statistic)?.into_iter().map(|(value, found)| (value, exact(&found.fair)));
        prop_assert_eq!(law.collect::<BTreeMap<_, _>>(), wanted);
        for (shape, holds) in SHAPES {
            let event: Event = event_text(shape, &first, &second, number).parse()?;
            let found = exact(&experiment.chance(&event)?.fair);
            prop_assert_eq!(found, share(&|a, b| holds(a, b, number)), "{}", event);
        }
    }
}
