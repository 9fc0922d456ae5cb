use crate::support::*;
use cardmix_core::counting::{binomial, factorial, fraction, power, to_f64};
use cardmix_distance::internal::{ExactTally, closed_form_cost};
use cardmix_distance::limits::MAX_URN_CARDS;
use cardmix_distance::{
    ClosedForm, DistanceCurve, Error, Metric, Obstacle, OneCardBound, Walk, riffle_then_cut_chance,
};
use cardmix_perm::Permutation;
use cardmix_shuffles::{Packets, strategy};
use num_bigint::BigUint;
use proptest::prelude::*;
use std::collections::BTreeMap;

fn closed(cards: usize, text: &str) -> ClosedForm {
    ClosedForm::new(cards, &routine(text)).unwrap()
}

fn assert_same_curve(
    formula: &mut ClosedForm,
    walk: &mut impl DistanceCurve,
    last: u64,
    what: &str,
) {
    for &metric in Metric::ALL {
        for times in 0..=last {
            let what = format!("{what}, {times} times, {metric}");
            let float = formula.distance_float(times, metric).unwrap();
            assert_agree(float, walk.distance_float(times, metric).unwrap(), &what);
            assert!(float.error() < 1e-10 * (1.0 + float.value()), "{what}: {float}");
            match formula.distance(times, metric) {
                Err(Error::NoClosedForm { .. }) => assert_eq!(formula.method(), "cycle types"),
                exact => assert_eq!(exact, walk.distance(times, metric), "{what}"),
            }
        }
    }
}

#[test]
fn every_formula_equals_the_walk() {
    for (text, last) in [
        ("riffle", 4),
        ("riffle(packets=3) riffle", 2),
        ("unriffle(packets=3)", 3),
        ("cut", 2),
        ("cut riffle", 3),
        ("cut riffle(packets=3) cut(binomial) riffle cut(at=1)", 2),
        ("riffle cut", 1),
        ("riffle^3 cut", 1),
        ("riffle(packets=5) cut", 1),
        ("shelf(shelves=1)", 3),
        ("shelf(shelves=3)", 2),
        ("gilbreath", 4),
        ("top-in", 14),
        ("random-to-top^3", 4),
        ("transposition", 12),
        ("overhand", 1),
        ("overhand(p=1/5)", 1),
        ("fisher-yates", 2),
        ("faro(in)", 3),
    ] {
        for cards in 1..=6 {
            let mut walk = Walk::of_routine(cards, &routine(text)).unwrap();
            assert_same_curve(
                &mut closed(cards, text),
                &mut walk,
                last,
                &format!("{text} on {cards}"),
            );
        }
    }
}

#[test]
fn shuffled_halves_equal_the_walk() {
    for text in [
        "parts(2: fisher-yates)",
        "parts(2: fisher-yates) cut(at=1)",
        "cut(at=2) parts(2: riffle fisher-yates)^2",
        "faro(out) parts(2: fisher-yates) cut(at=1)",
        "monge parts(2: fisher-yates) (cut(at=1) faro(in))^2 part(1..3: reverse)",
        "(parts(2: fisher-yates) restack(1 3 2))^2",
        "parts(2: fisher-yates) reverse",
    ] {
        for cards in 3..=6 {
            let mut formula = closed(cards, text);
            assert_eq!(formula.method(), "Bernoulli-Laplace");
            let mut walk = Walk::of_routine(cards, &routine(text)).unwrap();
            assert_same_curve(&mut formula, &mut walk, 4, &format!("{text} on {cards}"));
        }
    }
    for text in [
        "parts(3: fisher-yates) cut(at=1)",
        "parts(2: riffle) cut(at=1)",
        "parts(2: fisher-yates) cut",
        "parts(2: flip-riffle fisher-yates) cut(at=1)",
        "parts(2: fisher-yates) cut(at=1) parts(2: fisher-yates) cut(at=2)",
    ] {
        let refusal = ClosedForm::new(6, &routine(text));
        assert!(matches!(refusal, Err(Error::NoClosedForm { .. })), "{text}");
    }
}

/// The ways to reach each number of strangers, after one more exchange of `moved` cards.
fn exchange(ways: &[BigUint], upper: usize, moved: usize) -> Vec<BigUint> {
    let lower = ways.len() - 1;
    let mut next = vec![BigUint::ZERO; lower + 1];
    for (strangers, ways) in ways.iter().enumerate() {
        let draws = |pile: usize| -> Vec<BigUint> {
            let draw = |home| binomial(strangers, home) * binomial(pile - strangers, moved - home);
            (0..=moved).map(draw).collect()
        };
        let from_lower = draws(lower);
        for (down, first) in draws(upper).iter().enumerate() {
            for (up, second) in from_lower.iter().enumerate() {
                if first.bits() > 0 && second.bits() > 0 {
                    next[strangers + moved - down - up] += ways * first * second;
                }
            }
        }
    }
    next
}

#[test]
fn shuffled_halves_equal_the_urn_drawn_step_by_step() {
    for (cards, moved, last) in
        [(21usize, 10, 60), (40, 10, 40), (61, 1, 60), (301, 8, 12), (300, 147, 6)]
    {
        let mut formula = closed(cards, &format!("parts(2: fisher-yates) cut(at={moved})"));
        let (upper, lower) = (cards.div_ceil(2), cards / 2);
        let sizes: Vec<_> = (0..=lower).map(|x| binomial(upper, x) * binomial(lower, x)).collect();
        let mut ways = vec![BigUint::ZERO; lower + 1];
        ways[0] = 1u32.into();
        for times in 1..=last {
            let total = ways.iter().sum();
            for &metric in Metric::ALL.iter().filter(|_| times < 4 || times % 6 == 0) {
                let what = format!("{moved} of {cards}, {times} times, {metric}");
                let slow = || ExactTally::of_classes(metric, &sizes, &ways, &total);
                let float = formula.distance_float(times, metric).unwrap();
                assert_agree(float, slow().float(), &what);
                assert!(float.error() < 1e-11 * float.value(), "{what}: {float}");
                assert_eq!(formula.distance(times, metric), slow().exact(), "{what}");
            }
            ways = exchange(&ways, upper, moved);
        }
    }
}

#[test]
fn shuffled_halves_of_real_shoes() {
    // Computed independently, from the urn of Nestoridi and White.
    let mut quarter = closed(104, "parts(2: fisher-yates) cut(at=26)");
    for (times, value, tolerance) in [(2, 0.8446, 5e-5), (3, 0.002385, 5e-7), (4, 2.375e-5, 5e-9)] {
        assert_near(quarter.distance_float(times, TV).unwrap().value(), value, tolerance);
    }
    let mut eighth = closed(104, "parts(2: fisher-yates) cut(at=13)");
    for (times, value) in [(3, 0.8611), (4, 0.4934), (5, 0.2523), (6, 0.1271)] {
        assert_near(to_f64(&eighth.distance(times, TV).unwrap()), value, 5e-5);
    }
    assert_eq!(eighth.mixing_time(TV, 0.25), Ok(6));
    assert!(eighth.distance_float(u64::MAX, TV).unwrap().high() < 1e-300);
    assert!(matches!(eighth.distance(u64::MAX, TV), Err(Error::TooLarge { .. })));

    let halves = routine("parts(2: fisher-yates) cut(at=200)");
    let mut largest = ClosedForm::new(MAX_URN_CARDS, &halves).unwrap();
    assert_holds(largest.distance_float(2, TV).unwrap(), 1.0);
    assert!(largest.distance_float(60, TV).unwrap().high() < 0.01);
    assert!(matches!(ClosedForm::new(MAX_URN_CARDS + 1, &halves), Err(Error::TooLarge { .. })));

    for text in ["parts(2: fisher-yates)", "parts(2: fisher-yates) cut(at=52)"] {
        assert!(matches!(closed(104, text).mixing_time(TV, 0.5), Err(Error::NeverMixes(_))));
    }
}

/// The ways to reach each cycle type, after one more choice of two positions.
fn transpose(ways: &BTreeMap<Vec<usize>, BigUint>) -> BTreeMap<Vec<usize>, BigUint> {
    let mut next = BTreeMap::<_, BigUint>::new();
    for (cycles, ways) in ways {
        let mut reach = |mut changed: Vec<usize>, choices: usize| {
            changed.retain(|&length| length > 0);
            changed.sort_unstable();
            *next.entry(changed).or_default() += ways * choices;
        };
        for (index, &length) in cycles.iter().enumerate() {
            for piece in 0..length {
                let mut split = cycles.clone();
                split[index] -= piece;
                split.push(piece);
                reach(split, length);
            }
            for other in 0..index {
                let mut joined = cycles.clone();
                joined[index] += std::mem::take(&mut joined[other]);
                reach(joined, 2 * length * cycles[other]);
            }
        }
    }
    next
}

#[test]
fn transpositions_equal_whole_numbers_of_ways_early_and_late() {
    for cards in [3, 4, 5, 8, 13, 16] {
        let mut formula = closed(cards, "transposition");
        let mut ways = BTreeMap::from([(vec![1; cards], BigUint::from(1u32))]);
        for times in 1..=160 {
            ways = transpose(&ways);
            if times < cards || times % 5 != 0 {
                continue;
            }
            for &metric in Metric::ALL {
                let mut slow = ExactTally::new(metric, factorial(cards), power(cards, 2 * times));
                for (cycles, ways) in &ways {
                    let symmetries =
                        |equal: &[usize]| factorial(equal.len()) * power(equal[0], equal.len());
                    let size = factorial(cards)
                        / cycles.chunk_by(|a, b| a == b).map(symmetries).product::<BigUint>();
                    slow.add(&size, &(ways / &size));
                }
                let what = format!("{cards} cards, {times} times, {metric}");
                let float = formula.distance_float(times as u64, metric).unwrap();
                assert_agree(float, slow.float(), &what);
                assert!(float.error() < 1e-8 * float.value(), "{what}: {float}");
            }
        }
    }
}

#[test]
fn work_that_is_kept_costs_nothing_more() {
    for text in ["transposition", "top-in"] {
        let mut formula = closed(30, text);
        let fresh = closed_form_cost(&formula, 50);
        formula.distance_float(50, TV).unwrap();
        assert!(closed_form_cost(&formula, 50) < fresh, "{text}");
        assert!(closed_form_cost(&formula, 50) < closed_form_cost(&formula, 55), "{text}");
    }
}

#[test]
fn turning_cards_costs_one_riffle() {
    for cards in 1..=4 {
        let mut walk = Walk::of_routine_with_facings(cards, &routine("flip-riffle")).unwrap();
        assert_same_curve(
            &mut closed(cards, "flip-riffle"),
            &mut walk,
            4,
            &format!("{cards} cards"),
        );
    }
    assert_eq!(closed(52, "flip-riffle").mixing_time(TV, 0.5), Ok(8));
}

#[test]
fn mcgraths_chance_is_that_of_the_listed_law() {
    for cards in 0..=5 {
        let listed = slow_law(cards, &routine("riffle(packets=3) cut"));
        for order in Permutation::all(cards).unwrap() {
            let chance = riffle_then_cut_chance(&order, &Packets::new(3u32).unwrap()).unwrap();
            assert_eq!(chance, listed.get(&order).cloned().unwrap_or_default());
        }
    }
    // The example of Bayer and Diaconis, section 5.2, with k = 3.
    let order = Permutation::parse_arrangement("5 2 3 1 6 4").unwrap();
    let ways = binomial(8u32 + 6 - 3, 6) * 5u32 + binomial(8u32 + 6 - 4, 6);
    assert_eq!(
        riffle_then_cut_chance(&order, &riffles(3)).unwrap(),
        fraction(ways, power(8u32, 6) * 6u32)
    );
}

#[test]
fn a_real_deck() {
    let mut top_in = closed(52, "top-in");
    assert_near(to_f64(&top_in.distance(200, TV).unwrap()), 0.14528379563224567, 1e-16);
    assert_holds(top_in.distance_float(200, TV).unwrap(), 0.14528379563224567);
    assert_eq!(
        [0.5, 0.25, 0.05, 0.01].map(|level| top_in.mixing_time(TV, level).unwrap()),
        [151, 179, 235, 281]
    );
    let late = to_f64(&top_in.distance(2000, TV).unwrap());
    assert_near(top_in.distance_float(2000, TV).unwrap().value() / late, 1.0, 1e-10);

    let mut swaps = closed(52, "transposition");
    assert_near(swaps.distance_float(60, TV).unwrap().value(), 0.892837448343, 1e-12);
    assert_near(swaps.distance_float(103, TV).unwrap().value(), 0.306542885731, 1e-12);
    assert_eq!(swaps.mixing_time(TV, 0.5), Ok(87));

    // Diaconis, Fulman and Holmes (2013).
    for (shelves, value) in
        [(15, 0.943), (20, 0.720), (25, 0.544), (50, 0.159), (100, 0.041), (200, 0.010)]
    {
        let found = closed(52, &format!("shelf(shelves={shelves})")).distance_float(1, TV).unwrap();
        assert_near(found.value(), value, 5e-4);
    }
    assert_eq!(
        closed(52, "gilbreath").distance(1, TV).unwrap(),
        whole(1) - fraction(power(2u32, 51), factorial(52))
    );
    let cut = closed(52, "riffle^7 cut").distance(1, TV).unwrap();
    assert!(
        closed(51, "riffle").distance(7, TV).unwrap() < cut
            && cut < closed(52, "riffle").distance(7, TV).unwrap()
    );
}

#[test]
fn one_overhand_of_ten_cards() {
    // Telkamp, after lemma 8.
    assert_eq!(closed(10, "overhand").distance(1, TV).unwrap(), ratio("14173/14175"));
    assert_eq!(closed(10, "overhand(p=4/5)").distance(1, TV).unwrap(), ratio("14173/14175"));
    assert!(matches!(closed(10, "overhand").distance(2, TV), Err(Error::NoClosedForm { .. })));
}

#[test]
fn routines_that_never_mix_are_reported() {
    for text in ["faro(out)", "pile(piles=7)", "cut", "cut(at=3)", "overhand(p=1)"] {
        assert!(
            matches!(closed(52, text).mixing_time(TV, 0.5), Err(Error::NeverMixes(_))),
            "{text}"
        );
    }
    assert_eq!(
        Obstacle::find(52, &routine("cut(binomial) overhand(p=1)")),
        Ok(Some(Obstacle::KeepsSpacing))
    );
    assert_eq!(Obstacle::find(52, &routine("riffle faro(out)")), Ok(None));
    assert!(ClosedForm::new(52, &routine("cut(at=60)")).is_err());
}

#[test]
fn one_card_shows_the_bias_of_real_routines() {
    let low = |text, times| {
        OneCardBound::new(52, &routine(text)).unwrap().bounds(times, TV).unwrap().low()
    };
    assert_near(low("overhand", 50), 0.4592402817, 1e-9);
    assert_near(low("overhand", 100), 0.3092842419, 1e-8);
    assert!(low("naive-swap", 1) > 0.05);
    assert_eq!(low("fisher-yates", 1), 0.0);
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn bounds_for_any_routine_are_below_the_walk((cards, routine) in (2..=6usize).prop_flat_map(|n| (Just(n), strategy::routine(n))), times in 0..=3u64) {
        let mut walk = Walk::of_routine(cards, &routine)?;
        let mut one_card = OneCardBound::new(cards, &routine)?;
        for &metric in Metric::ALL {
            prop_assert!(one_card.bounds(times, metric)?.low() <= walk.distance_float(times, metric)?.high());
        }
        let reached = walk.law_float(times)?.iter().count() as f64;
        prop_assert!(reached.log2() <= routine.outcome_bits(cards)? * times as f64 + 1e-9);
        if let Some(obstacle) = Obstacle::find(cards, &routine)?.filter(|_| !routine.turns_cards()) {
            prop_assert!(walk.obstacle()?.is_some());
            prop_assert!(reached.ln() <= cardmix_distance::internal::ln_reach(&obstacle, cards) + 1e-9);
        }
    }
}

#[test]
fn one_transposition_mixes_two_cards() {
    let mut curve = ClosedForm::new(2, &"transposition".parse().unwrap()).unwrap();
    assert_eq!(curve.mixing_time(Metric::TotalVariation, 1e-100), Ok(1));
}
