//! The points and layouts of bridge deals.

use super::logs::Log::Bridge;
use super::rigged::*;
use super::shufflers::{Generator, Shuffler, fair};
use super::*;
use itertools::Itertools;

fn hands_of(cards: &[usize]) -> Vec<usize> {
    (0..52).map(|place| cards[place % 13 * 4 + place / 13]).collect()
}

fn audit_deals(deals: &[Vec<usize>]) -> AuditReport {
    report_on(Audit::bridge(0).unwrap(), &deals.iter().map(|cards| hands_of(cards)).collect_vec())
}

/// The chance of each share of the points, by counting the deals for every split of each rank.
fn counted_points() -> Vec<([usize; 4], f64)> {
    let factorial = |n: usize| (1..=n).map(|factor| factor as f64).product::<f64>();
    let splits = (0..4).map(|_| 0..=4).multi_cartesian_product();
    let splits = splits.filter(|split| split.iter().sum::<usize>() == 4).collect_vec();
    let ways = |split: &[usize]| 24.0 / split.iter().map(|&n| factorial(n)).product::<f64>();
    let deals = factorial(52) / factorial(13).powi(4);
    let mut chances = std::collections::BTreeMap::new();
    for (a, k, q, j) in itertools::iproduct!(&splits, &splits, &splits, &splits) {
        let honours: [usize; 4] = std::array::from_fn(|s| a[s] + k[s] + q[s] + j[s]);
        if honours.iter().all(|&held| held <= 13) {
            let spots =
                factorial(36) / honours.map(|held| factorial(13 - held)).iter().product::<f64>();
            let points = std::array::from_fn(|s| 4 * a[s] + 3 * k[s] + 2 * q[s] + j[s]);
            *chances.entry(points).or_default() +=
                ways(a) * ways(k) * ways(q) * ways(j) * spots / deals;
        }
    }
    Vec::from_iter(chances)
}

#[test]
fn the_laws_of_points_are_those_of_a_count_of_deals() {
    type Score = fn([usize; 4]) -> usize;
    let law = counted_points();
    let chance = |holds: &dyn Fn([usize; 4]) -> bool| -> f64 {
        law.iter().filter(|(points, _)| holds(*points)).map(|(_, chance)| chance).sum()
    };
    let scores: [(&str, Score); 4] = [
        ("points of North-South", |p| p[0] + p[2]),
        ("spread of points", |p| p.iter().map(|held| held.abs_diff(10)).sum::<usize>() / 2),
        ("spread of the sides", |p| (p[1] + p[3]).abs_diff(20)),
        ("strongest hand", |p| p.into_iter().max().unwrap()),
    ];
    let tails = |score: Score, seen: usize| {
        2.0 * chance(&|p| score(p) <= seen).min(chance(&|p| score(p) >= seen))
    };
    for cards in records_of("52", "fisher-yates", 20, 1) {
        let report = audit_deals(std::slice::from_ref(&cards));
        for (name, score) in scores {
            let (test, seen) = (test_named(&report, name), score(points(&cards)));
            assert_eq!(test.observed, seen as f64, "{name}");
            assert!((test.p_value - tails(score, seen).min(1.0)).abs() < 1e-5, "{test:?}");
        }
        let least =
            points(&cards).map(|held| tails(|p| p[0], held)).into_iter().fold(1.0, f64::min);
        let seat = test_named(&report, "points of a seat");
        assert!((seat.p_value - (4.0 * least).min(1.0)).abs() < 1e-5, "{seat:?}");
    }

    let fifteen = chance(&|p| p.iter().any(|&held| held >= 15));
    let test = test_named(&Bridge.audit(a_hand_of::<15>, 30, 1), "boards with a strong hand");
    assert!((test.expected - fifteen).abs() < 1e-12 && (fifteen - 0.54).abs() < 0.005, "{test:?}");
    assert!((test.p_value / (2.0 * 11.0 * fifteen.powi(30)) - 1.0).abs() < 1e-4, "{test:?}");
}

#[test]
fn the_laws_of_layouts_are_those_of_many_deals() {
    let deals = records_of("52", "fisher-yates", 40_000, 1);
    let report = audit_deals(&deals);
    let suits = |cards: &[usize]| (0..4).map(|seat| lengths(cards, seat)).collect_vec();
    type Score<'a> = &'a dyn Fn(&[usize]) -> f64;
    let scores: [(&str, Score); 4] = [
        ("voids", &|cards| suits(cards).concat().iter().filter(|&&n| n == 0).count() as f64),
        ("long suits", &|cards| suits(cards).concat().iter().filter(|&&n| n > 6).count() as f64),
        ("best fit", &|cards| best_fit(cards) as f64),
        ("kings offside", &|cards| {
            kings_after_aces(cards, 1) as f64 - kings_after_aces(cards, 3) as f64
        }),
    ];
    for (name, score) in scores {
        let test = test_named(&report, name);
        let mean = deals.iter().map(|cards| score(cards)).sum::<f64>() / deals.len() as f64;
        assert!((test.observed - mean).abs() < 1e-9 && test.p_value > 1e-3, "{test:?}");
    }
    assert!(report.is_fair(), "{report}");
}

#[test]
fn each_kind_of_rigging_fails_in_a_players_words() {
    let cases: [(Shuffler, _, _, _); 12] = [
        (
            a_hand_of::<15>,
            24,
            "100% of boards have a hand of 15 points or more, not 54%",
            Some(Cause::Selection),
        ),
        (a_hand_of::<12>, 500, "a hand of 12 points or more", Some(Cause::Selection)),
        (
            no_hand_under_5,
            100,
            "0% of boards have a hand of 4 points or fewer",
            Some(Cause::Smoothing),
        ),
        (north_south_have_half, 100, "North-South average 2", Some(Cause::Selection)),
        (south_has_8, 200, "South averages 1", Some(Cause::Selection)),
        (south_has_7_to_13, 100, "South's points stay too near 10", Some(Cause::Smoothing)),
        (even_sides, 100, "too evenly between the sides", Some(Cause::Smoothing)),
        (no_voids_or_singletons, 50, "the suits are split too evenly", Some(Cause::Riffles)),
        (south_has_no_shortage, 200, "South's hands are too flat", Some(Cause::Selection)),
        (a_nine_card_fit, 200, "best fit averages", Some(Cause::Selection)),
        (some_goulashes, 500, "the suits are split too unevenly", Some(Cause::Selection)),
        (kings_offside, 200, "kings are offside", None),
    ];
    for (dealer, boards, fault, cause) in cases {
        let report = Bridge.audit(dealer, boards, 1);
        assert!(!report.is_fair() && report.summary().contains(fault), "{fault}: {report}");
        assert_eq!(causes(&report), Vec::from_iter(cause), "{report}");
    }
}

#[test]
fn sides_that_take_turns_at_the_good_cards_fail() {
    let mut rng = Generator::seed_from_u64(1);
    let deal = |board: usize| {
        let mut cards = (0..52).collect_vec();
        fair(&mut cards, &mut rng);
        if (north_south(&cards) > 20) != board.is_multiple_of(2) {
            cards.rotate_left(1);
        }
        cards
    };
    let report = audit_deals(&(0..32).map(deal).collect_vec());
    assert!(report.summary().contains("change sides too often"), "{report}");
    assert_eq!(causes(&report), [Cause::Smoothing]);
}
