//! Conditions, sums, hands and facings.

use crate::support::*;
use cardmix_core::counting::{binomial, fraction, to_f64};
use cardmix_distance::Walk;
use cardmix_events::{Event, Experiment};
use cardmix_perm::{Facing, Permutation};
use cardmix_shuffles::Routine;
use num_rational::BigRational;
use proptest::prelude::*;

fn points(hand: &str) -> String {
    let honour = |(rank, worth): (char, u8)| {
        format!("{worth}*count({rank}S {rank}H {rank}D {rank}C in {hand})")
    };
    [('A', 4), ('K', 3), ('Q', 2), ('J', 1)].map(honour).join(" + ")
}

fn bridge(deck: &str) -> Experiment {
    experiment(deck, "fisher-yates").with_deal("bridge".parse().unwrap())
}

#[test]
fn questions_from_players_are_exact() {
    let fair = |deck: &str, event: &str| exact(&chances(deck, "fisher-yates", event).fair);
    let prized = fair(
        "star^2 basic^10 x^48",
        "count(star in 8..13) = 2 given count(star basic in 1..7) >= 1",
    );
    assert!((to_f64(&prized) - 0.007_907).abs() < 5e-7);
    assert_eq!(
        fair("one^7 nil^3 two^2", "count(one in 1..5) + 2*count(two in 1..5) >= 5"),
        fraction(35, 66u32)
    );
    assert!((to_f64(&fair("52", "fixed = 0")) - (-1f64).exp()).abs() < 1e-15);
    let void = bridge("S^13 x^39").chance(&"count(S in N) = 0".parse().unwrap()).unwrap();
    assert_eq!(exact(&void.fair), fraction(binomial(39u32, 13), binomial(52u32, 13)));
    assert_eq!(
        fair("S^13 x^39", "count(S in 1,5,9..12,10) = 0"),
        fair("S^13 x^39", "count(S in 1..6) = 0")
    );
}

#[test]
fn the_points_of_a_hand_have_an_exact_law() {
    let deal = bridge("playing-cards");
    let law = deal.law(&points("N").parse().unwrap()).unwrap();
    assert_eq!(law.len(), 38);
    assert_eq!(exact(&law[&0].fair), fraction(binomial(36u32, 13), binomial(52u32, 13)));
    assert_eq!(exact(&law[&37].fair), fraction(4u32, binomial(52u32, 13)));

    let void = |suit: char| {
        let cards = "A 2 3 4 5 6 7 8 9 10 J Q K ".replace(' ', &format!("{suit} "));
        format!("count({cards}in N) = 0")
    };
    let (any_void, strong) =
        (['S', 'H', 'D', 'C'].map(void).join(" or "), format!("{} >= 15", points("N")));
    let chance = |text: String| exact(&deal.chance(&text.parse().unwrap()).unwrap().fair);
    let both = chance(format!("{any_void} given {strong}")) * chance(strong.clone());
    assert_eq!(chance(format!("{any_void} or {strong}")) + both, chance(any_void) + chance(strong));
}

#[test]
fn a_difference_has_a_signed_law() {
    let (fair, lead) = (
        experiment("R^2 B^2", "fisher-yates"),
        "count(R in 1..2) - count(B in 1..2)".parse().unwrap(),
    );
    let law = fair.signed_law(&lead).unwrap();
    assert!(law.keys().eq(&[-2, 0, 2]) && exact(&law[&-2].fair) == fraction(1, 6u32));
    assert!(fair.law(&lead).unwrap_err().to_string().contains("signed_law"));
}

#[test]
fn simulated_conditions_cover_the_exact_chance() {
    let (deck, routine): (_, Routine) =
        ("(aabbbc)".parse().unwrap(), "overhand^2".parse().unwrap());
    let event: Event = "run(b) = 3 given position(c) = 2".parse().unwrap();
    let truth =
        to_f64(&exact(&experiment("(aabbbc)", "overhand^2").chance(&event).unwrap().shuffled));
    let misses = (0..200).filter(|&seed| {
        let found = event
            .estimate(&deck, &routine, &cardmix_engine::Trials::new(1_000).with_seed(seed))
            .unwrap();
        assert!(found.trials < 500);
        !found.contains(truth)
    });
    assert!(0.0 < truth && misses.count() <= 15);
    let found = chances("red-black", "mash^3", "run(R) > 4 given position(B) = 1").shuffled;
    assert!(found.trials_met < found.trials && found.source().contains("met the condition"));
}

#[test]
fn a_float_keeps_its_error_under_a_condition() {
    let ask = |event: &str| chances("200", "riffle^2 strip", event).shuffled.chance;
    let found = ask("position(1) > 190 given position(1) > 170");
    let wanted =
        ask("position(1) > 190").value().unwrap() / ask("position(1) > 170").value().unwrap();
    assert!(found.kind() == "float" && found.low() <= wanted && wanted <= found.high());
}

#[test]
fn what_cannot_be_asked_is_an_error() {
    let holdem = experiment("a^2 b^2", "riffle").with_deal("1 2 1 2".parse().unwrap());
    for (experiment, event, cause) in [
        (
            experiment("a^2 b^9", "riffle"),
            "fixed = 0 given count(a in 1..5) = 3",
            "impossible with this deck",
        ),
        (experiment("5", "cut"), "fixed = 0 given neighbours = 0", "after shuffle cut"),
        (
            experiment("52", "cut").with_trials(99),
            "position(1) = 2 given neighbours = 0",
            "none of 99 trials",
        ),
        (holdem.clone(), "count(a in 1) = 1", "a position or a hand"),
        (holdem.clone(), "count(a in N) = 1", "no hand `N`"),
        (bridge("a^3"), "fixed = 0", "the deal is of 52"),
    ] {
        let message = experiment.chance(&event.parse().unwrap()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(
        exact(&holdem.chance(&"count(a in \"1\") = 2".parse().unwrap()).unwrap().fair),
        fraction(1, 6u32)
    );
}

#[test]
fn turned_cards_follow_the_walk_with_facings() {
    type Holds = fn(&[(usize, Facing)]) -> bool;
    fn turned(cards: &[(usize, Facing)]) -> usize {
        cards.iter().filter(|card| card.1 == Facing::Up).count()
    }
    let events: [(&str, Holds); 3] = [
        ("turned(1..3) = 2", |cards| turned(&cards[..3]) == 2),
        ("turned(1..2) + count(1 in 2..3) = 2", |cards| {
            turned(&cards[..2]) + usize::from(cards[1].0 == 0 || cards[2].0 == 0) == 2
        }),
        ("turned(1..4) > position(2)", |cards| {
            turned(cards) > 1 + cards.iter().position(|card| card.0 == 1).unwrap()
        }),
    ];
    let chance = |routine: &str, holds: Holds| -> BigRational {
        let law =
            Walk::of_routine_with_facings(4, &routine.parse().unwrap()).unwrap().law(1).unwrap();
        let of_outcome = |(moves, chance): (cardmix_perm::SignedPermutation, BigRational)| {
            let mut cards = [0, 1, 2, 3].map(|card| (card, Facing::Down));
            moves.apply(&mut cards).unwrap();
            holds(&cards).then_some(chance)
        };
        law.iter().filter_map(of_outcome).sum()
    };
    for (event, holds) in events {
        for routine in [
            "part(1..2: turn) riffle",
            "flip-riffle fisher-yates",
            "part(2..3: turn) reverse",
            "fisher-yates",
        ] {
            let found = chances("4", routine, event);
            assert_near(&found.shuffled, to_f64(&chance(routine, holds)), 0.003);
            assert_eq!(
                exact(&found.fair),
                chance("parts(4: flip-riffle) fisher-yates", holds),
                "{event}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_conditional_law_agrees_with_every_order((deck, first, second) in two_statistics(2..=5), least in 0..3usize) {
        let values = |moves: &Permutation| [&first, &second].map(|plain| plain.value(&deck, &moves.arrangement()).unwrap());
        let riffle: Routine = "riffle^3".parse()?;
        let orders: Vec<_> = riffle.law(deck.len())?.into_iter().filter(|(moves, _)| values(moves)[1] > least).collect();
        let statistic = format!("{} given {} > {least}", first.text(), second.text()).parse()?;
        let law = Experiment::new(deck.clone(), riffle).law(&statistic);
        prop_assert_eq!(law.is_err(), orders.is_empty());
        let met: BigRational = orders.iter().map(|(_, chance)| chance).sum();
        for (value, found) in law.unwrap_or_default() {
            // Three riffles reach every order of five cards.
            let showing = || orders.iter().filter(|(moves, _)| values(moves)[0] == value);
            prop_assert_eq!(exact(&found.fair), fraction(showing().count(), orders.len()));
            prop_assert_eq!(exact(&found.shuffled), showing().map(|(_, chance)| chance).sum::<BigRational>() / &met);
        }
    }
}
