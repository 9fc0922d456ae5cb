//! Each count and its p-value, against a list of every outcome.

use super::*;
use cardmix_engine::statistics::{fixed_points, neighbours_kept, rising_sequences};
use itertools::Itertools;

fn orders(start: &str) -> Vec<Vec<usize>> {
    let kinds = deck(start).kinds().to_vec();
    kinds.iter().copied().permutations(kinds.len()).collect()
}

/// Twice the lesser tail at `value`, among equally likely values.
fn two_tails(values: &[usize], value: usize) -> f64 {
    let below = values.iter().filter(|&&other| other <= value).count();
    let above = values.iter().filter(|&&other| other >= value).count();
    (2.0 * below.min(above) as f64 / values.len() as f64).min(1.0)
}

fn pairs(cards: &[usize], holds: fn(&usize, &usize) -> bool) -> usize {
    cards.windows(2).filter(|pair| holds(&pair[0], &pair[1])).count()
}

type Count = fn(&[usize]) -> usize;

#[test]
fn one_records_p_values_are_the_exact_tails() {
    let cases: [(&str, &str, Count); 7] = [
        ("5", "rising sequences", rising_sequences),
        ("5", "neighbours kept", neighbours_kept),
        ("5", "fixed points", fixed_points),
        ("5", "descents", |cards| pairs(cards, usize::gt)),
        ("a^3 b c^2", "descents", |cards| pairs(cards, usize::gt)),
        ("a^3 b c^2", "alike neighbours", |cards| pairs(cards, usize::eq)),
        ("a^3 b c^2", "fixed points", |cards| {
            cards.iter().zip([0, 0, 0, 1, 2, 2]).filter(|(a, b)| **a == *b).count()
        }),
    ];
    for (start, name, count) in cases {
        let all = orders(start);
        let values = all.iter().map(|cards| count(cards)).collect_vec();
        for cards in all.iter().unique_by(|cards| count(cards)) {
            let test = test_named(&audit_of(start, std::slice::from_ref(cards)), name);
            assert_eq!(test.observed, count(cards) as f64);
            assert!(
                (test.p_value - two_tails(&values, count(cards))).abs() < 1e-5,
                "{cards:?}: {test:?}"
            );
        }
    }
}

#[test]
fn counts_of_repeated_cards_are_means_over_every_matching() {
    let start = deck("a b a a c b");
    let kinds_of =
        |sources: &[usize]| sources.iter().map(|&source| start.kinds()[source]).collect_vec();
    for (record, matchings) in
        orders("6").into_iter().into_group_map_by(|sources| kinds_of(sources))
    {
        let report = audit_of("a b a a c b", &[record]);
        for (name, count) in
            [("rising sequences", rising_sequences as Count), ("neighbours kept", neighbours_kept)]
        {
            let mean = matchings.iter().map(|sources| count(sources) as f64).sum::<f64>()
                / matchings.len() as f64;
            assert!((test_named(&report, name).observed - mean).abs() < 1e-12);
        }
    }
}

#[test]
fn no_test_of_one_record_fails_more_orders_than_its_p_value() {
    let start = "a b c a d e";
    let reports =
        orders(start).into_iter().unique().map(|cards| audit_of(start, &[cards])).collect_vec();
    for index in 0..reports[0].tests.len() {
        let p_values =
            reports.iter().map(|report| report.tests[index].p_value).sorted_by(f64::total_cmp);
        for (as_low, p_value) in (1..).zip(p_values).filter(|&(_, p_value)| p_value < 0.1) {
            assert!(
                f64::from(as_low) / reports.len() as f64 <= p_value * (1.0 + 1e-9),
                "{:?}",
                reports[0].tests[index]
            );
        }
    }
}

#[test]
fn repeats_are_held_to_the_birthday_law() {
    // The law of the different orders that are met, one record at a time.
    let mut met = vec![1.0];
    for _ in 0..40 {
        let chance = |count: usize| met.get(count).copied().unwrap_or(0.0);
        let next = |count: usize| {
            (chance(count) * count as f64 + chance(count.wrapping_sub(1)) * (121 - count) as f64)
                / 120.0
        };
        met = (0..=met.len()).map(next).collect();
    }
    for different in [20, 28, 33, 40] {
        let records =
            orders("5").into_iter().step_by(3).take(different).cycle().take(40).collect_vec();
        let test = test_named(&audit_of("5", &records), "repeats");
        let exact: f64 = met[..=different].iter().sum();
        assert_eq!(test.observed, (40 - different) as f64);
        assert!(
            test.p_value >= exact * (1.0 - 1e-9) && test.p_value < 2.0 * exact.sqrt(),
            "{test:?}: {exact}"
        );
    }
}

#[test]
fn first_cards_are_held_to_their_exact_laws() {
    let start = "a^3 b^3 c^3";
    let hands = deck(start).kinds().iter().copied().permutations(4).collect_vec();
    let squares =
        |hand: &[usize]| hand.iter().counts().values().map(|held| held * held).sum::<usize>();
    let values = hands.iter().map(|hand| squares(hand)).collect_vec();
    for hand in hands.iter().unique_by(|hand| squares(hand)) {
        let report = report_on(Audit::partial(&deck(start)).unwrap(), std::slice::from_ref(hand));
        let test = test_named(&report, "unevenness of openings");
        assert!(
            (test.p_value - two_tails(&values, squares(hand))).abs() < 1e-5,
            "{hand:?}: {test:?}"
        );
    }
    // Seven lands from 24 of 60.
    let report = report_on(Audit::partial(&deck("land^24 spell^36")).unwrap(), &[vec![0; 7]]);
    assert!(
        (test_named(&report, "cards of a kind").p_value / (2.0 * 346_104.0 / 386_206_920.0) - 1.0)
            .abs()
            < 1e-5
    );
}

#[test]
fn bridge_deals_are_held_to_their_exact_laws() {
    let report = report_on(Audit::bridge(0).unwrap(), &[(0..52).collect()]);
    let flattest =
        report.suit_patterns.iter().find(|pattern| pattern.lengths == [4, 3, 3, 3]).unwrap();
    assert!((flattest.expected / 4.0 - 0.105_361).abs() < 1e-6);
    assert_eq!((report.suit_patterns.len(), report.suit_patterns[38].hands), (39, 4));

    // Each of 16 lengths has the mean 13/4 and the variance 13·(3/16)·(39/51).
    let mean_square = (13.0_f64 / 4.0).powi(2) + 13.0 * 3.0 / 16.0 * 39.0 / 51.0;
    let test = test_named(&report, "unevenness of suits");
    assert!((test.expected - (16.0 * mean_square - 4.0 * 43.0) / 2.0).abs() < 1e-9);
    // Four whole suits come once in 2.2·10²⁷ deals.
    assert!((test.p_value * 2.235_197e27 / 2.0 - 1.0).abs() < 1e-4, "{test:?}");
}
