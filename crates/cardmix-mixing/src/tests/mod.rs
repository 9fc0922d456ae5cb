//! Small decks are answered by an exact walk, so the other methods are called directly here, where brute
//! force can check them.

mod answers;
mod conformance;
mod ends;
mod rules;

use cardmix_core::counting::to_f64;
use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_perm::{Deal, Deck, Permutation};
use cardmix_shuffles::{Model, Routine};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;

const METRICS: [Metric; 5] =
    [Metric::TotalVariation, Metric::Separation, Metric::LInfinity, Metric::L2, Metric::Entropy];

/// The rounding of the brute force.
const ROUNDING: f64 = 1e-9;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn labels(cards: usize) -> impl Strategy<Value = Deck> {
    prop::collection::vec(0..3u8, cards).prop_map(|labels| Deck::from_labels(labels).unwrap())
}

fn view(cards: usize) -> impl Strategy<Value = View> {
    prop_oneof![
        Just(View::distinct(cards)),
        labels(cards).prop_map(|deck| View::of_deck(&deck)),
        labels(cards).prop_map(|hands| View::of_deal(&hands.into())),
        (labels(cards), labels(cards)).prop_map(|(deck, hands)| View::of_both(
            &deck,
            &hands.into()
        )
        .unwrap()),
    ]
}

/// Routines whose outcome is only an order.
fn routine(cards: usize) -> impl Strategy<Value = Routine> {
    cardmix_shuffles::strategy::routine(cards)
        .prop_filter("no card is turned", |routine| !routine.turns_cards())
}

type Law = BTreeMap<Permutation, f64>;

fn then(first: &Law, second: &Law) -> Law {
    let mut both = Law::new();
    for (before, so_far) in first {
        for (moves, chance) in second {
            *both.entry(before.then(moves).unwrap()).or_insert(0.0) += so_far * chance;
        }
    }
    both
}

/// Every order with its chance: one step after another, and many passes by squaring.
fn law(cards: usize, routine: &Routine, times: u64) -> Law {
    let mut law = Law::from([(Permutation::identity(cards).unwrap(), 1.0)]);
    if times > 1 {
        let half = self::law(cards, routine, times / 2);
        law = then(&half, &half);
    }
    for step in routine.steps().filter(|_| times % 2 == 1) {
        let chances = step.law(cards).unwrap().into_iter();
        law = then(&law, &chances.map(|(moves, chance)| (moves, to_f64(&chance))).collect());
    }
    law
}

/// The distance by its definition, from what each hand holds after each order.
fn truth(view: &View, routine: &Routine, times: u64, metric: Metric) -> f64 {
    let (cards, law) = (view.cards(), law(view.cards(), routine, times));
    let orders: Vec<Permutation> = Permutation::all(cards).unwrap().collect();
    let mut outcomes = BTreeMap::new();
    for moves in &orders {
        let mut hands = vec![Vec::new(); cards];
        for (position, card) in moves.arrangement().into_iter().enumerate() {
            let hand =
                view.deal().map(Deal::pattern).map_or(position, |hands| hands.kinds()[position]);
            hands[hand].push(view.deck().map_or(card, |deck| deck.kinds()[card]));
            hands[hand].sort_unstable();
        }
        let (chance, fair) = outcomes.entry(hands).or_insert((0.0, 0.0));
        *chance += law.get(moves).unwrap_or(&0.0);
        *fair += 1.0 / orders.len() as f64;
    }
    let pairs = outcomes.into_values();
    match metric {
        Metric::TotalVariation => pairs.map(|(p, q): (f64, f64)| (p - q).abs() / 2.0).sum(),
        Metric::Separation => pairs.map(|(p, q)| 1.0 - p / q).fold(0.0, f64::max),
        Metric::LInfinity => pairs.map(|(p, q)| (p / q - 1.0).abs()).fold(0.0, f64::max),
        Metric::L2 => pairs.map(|(p, q)| (p - q).powi(2) / q).sum::<f64>().sqrt(),
        _ => pairs.filter(|(p, _)| *p > 0.0).map(|(p, q)| p * (p / q).log2()).sum(),
    }
}
