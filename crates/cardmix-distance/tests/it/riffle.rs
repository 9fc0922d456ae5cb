use crate::support::*;
use cardmix_core::counting::{binomial, factorial, fraction, ln_quotient, power, to_f64};
use cardmix_distance::{ClosedForm, DistanceCurve, Error, Metric, RiffleLaw, asymptotic};
use cardmix_perm::{Permutation, eulerian_row};
use cardmix_shuffles::{Model, Packets, Riffle, strategy::packets};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Signed};
use proptest::prelude::*;

fn law(cards: usize, count: u64) -> RiffleLaw {
    RiffleLaw::new(cards, &riffles(count)).unwrap()
}

/// For each number of descents: the permutations, and the labellings that make one of them.
fn classes(n: usize, a: &BigUint) -> impl Iterator<Item = (BigUint, BigUint)> {
    let weights = (0..n).map(move |d| binomial(a + n - d - 1u32, n));
    eulerian_row(n).unwrap().into_iter().zip(weights)
}

fn textbook_total_variation(n: usize, a: &BigUint) -> BigRational {
    let fair = fraction(1, factorial(n));
    let gap = |(count, weight)| {
        (fraction(weight, power(a.clone(), n)) - &fair).abs() * fraction(count, 2u32)
    };
    classes(n, a).map(gap).sum()
}

#[test]
fn bayer_diaconis_tables_1_3_and_4() {
    let table = [
        (25, [1000, 1000, 999, 775, 437, 231, 114, 56, 28, 14], 6.97),
        (32, [1000, 1000, 1000, 929, 597, 322, 164, 84, 42, 21], 7.50),
        (52, [1000, 1000, 1000, 1000, 924, 614, 334, 167, 85, 43], 8.55),
        (78, [1000, 1000, 1000, 1000, 1000, 893, 571, 307, 153, 78], 9.43),
        (104, [1000, 1000, 1000, 1000, 1000, 988, 772, 454, 237, 119], 10.05),
        (208, [1000, 1000, 1000, 1000, 1000, 1000, 1000, 914, 603, 329], 11.55),
        (312, [1000, 1000, 1000, 1000, 1000, 1000, 1000, 999, 883, 565], 12.43),
    ];
    for (cards, row, needed) in table {
        let thousandths =
            |k| (1000.0 * to_f64(&law(cards, k).distance(TV).unwrap())).round() as i32;
        assert_eq!((1..=10).map(thousandths).collect::<Vec<_>>(), row, "{cards} cards");
        assert_near(asymptotic::riffles_to_mix(cards).value(), needed, 0.005);
    }
}

#[test]
fn independently_computed_values() {
    for (cards, count, metric, value) in [
        (52, 7, TV, 0.33406099946815154),
        (60, 7, TV, 0.4061804199628773),
        (99, 10, TV, 0.11153803069122832),
        (52, 60, TV, 3.821344714122032e-17),
        (52, 60, Metric::Separation, 1.1501216645726225e-15),
    ] {
        assert_near(to_f64(&law(cards, count).distance(metric).unwrap()), value, value * 1e-15);
        assert_near(law(cards, count).distance_float(metric).value(), value, value * 1e-13);
    }
    assert_near(to_f64(&law(1000, 15).distance(TV).unwrap()), 0.110849647212469, 1e-15);
    assert_near(law(10_000, 20).distance_float(TV).value(), 0.109495289542463, 1e-14);
    assert_near(law(1_000_000, 30).distance_float(TV).value(), 0.106933444098, 1e-12);
    // The first two are in Trefethen and Trefethen (2000).
    for (count, bits) in (1..).zip([173.581, 121.581, 69.874, 27.271, 7.945, 2.073, 0.524, 0.131]) {
        assert_near(law(52, count).distance_float(Metric::Entropy).value(), bits, 5e-4);
    }
    // Telkamp's example 6 prints 3/8.
    assert_eq!(law(4, 1).distance(TV).unwrap(), ratio("1/2"));
}

#[test]
fn edge_cases() {
    for &metric in Metric::ALL {
        for (cards, count) in [(0, 0), (0, 5), (1, 0), (1, 200)] {
            assert_eq!(law(cards, count).distance(metric).unwrap(), whole(0));
            assert_eq!(law(cards, count).distance_float(metric).high(), 0.0);
        }
        assert_holds(law(5, 0).distance_float(metric), slow_metric(&[whole(1)], 120, metric));
    }
    assert_eq!(law(52, 0).distance(TV).unwrap(), whole(1) - fraction(1, factorial(52)));
    assert_eq!(law(52, 200).distance(TV).unwrap(), textbook_total_variation(52, &power(2u32, 200)));
    assert!(law(52, 65_536).distance_float(TV).high() < 1e-250);
    assert!(matches!(law(1_000_000, 30).distance(TV), Err(Error::TooLarge { .. })));
    assert!(matches!(law(5, 2).distance(Metric::Entropy), Err(Error::Irrational(_))));
    assert!(RiffleLaw::new(usize::MAX, &riffles(1)).is_err());
}

#[test]
fn large_decks_keep_their_stated_error() {
    for (cards, counts) in [(151, [0, 1, 4, 7, 9, 12, 70]), (400, [1, 3, 8, 9, 11, 14, 100])] {
        for law in counts.map(|count| law(cards, count)) {
            for metric in [TV, Metric::Separation, Metric::LInfinity] {
                assert_holds(law.distance_float(metric), to_f64(&law.distance(metric).unwrap()));
            }
            let square = law.chi_square().unwrap();
            let ln_root = ln_quotient(square.numer().magnitude(), square.denom().magnitude()) / 2.0;
            assert_holds(law.distance_float(Metric::L2), ln_root.exp());
            let chances = law.rising_sequence_law().unwrap();
            for (count, chance) in chances.iter().enumerate() {
                assert_holds(law.rising_sequence_chance_float(count), to_f64(chance));
            }
            let (a, orders) = (law.packets().count(), factorial(cards));
            let total = power(a.clone(), cards);
            let bits =
                classes(cards, &a).zip(&chances[1..]).filter(|(_, chance)| chance.is_positive());
            let nats: f64 = bits
                .map(|((_, weight), p)| to_f64(p) * ln_quotient(&(weight * &orders), &total))
                .sum();
            assert_near(
                law.distance_float(Metric::Entropy).value(),
                nats / 2f64.ln(),
                1e-11 * nats + 1e-15,
            );
        }
    }
}

#[test]
fn huge_decks_approach_the_limits() {
    for (cards, count, tolerance) in [(1_000_000, 29, 1e-4), (1_000_000_000, 44, 1e-7)] {
        let found = law(cards, count).distance_float(TV);
        assert!(found.error() < 1e-10 * found.value(), "{found}");
        assert_near(
            asymptotic::riffle_total_variation(cards, &riffles(count)).value(),
            found.value(),
            tolerance,
        );
    }
    let (cards, middle) = (1_000_000, 500_100);
    let [fair, shuffled] =
        [300, 30].map(|count| law(cards, count).rising_sequence_chance_float(middle).value());
    assert_near(asymptotic::fair_rising_sequence_chance(cards, middle).value() / fair, 1.0, 1e-5);
    assert_near(
        asymptotic::riffle_likelihood_ratio(cards, &riffles(30), middle).value(),
        shuffled / fair,
        1e-5,
    );
}

#[test]
fn mixing_times_settle_ties_exactly() {
    let time = |cards, metric, threshold| {
        ClosedForm::new(cards, &routine("riffle")).unwrap().mixing_time(metric, threshold)
    };
    assert_eq!(time(52, TV, 0.5), Ok(7));
    assert_eq!(time(52, Metric::Separation, 0.5), Ok(11));
    assert_eq!(time(4, TV, 0.5), Ok(1));
    assert_eq!(time(4, TV, 0.5f64.next_down()), Ok(2));
    assert_eq!(time(52, TV, 1.0), Ok(0));
    assert_eq!(time(1, TV, 1e-9), Ok(0));
    for threshold in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(time(52, TV, threshold).is_err());
    }
}

#[test]
fn cycles_match_the_listed_law() {
    for (cards, a) in [(1, 2u32), (4, 1), (5, 2), (6, 3)] {
        let packets = Packets::new(a).unwrap();
        let listed = Riffle::with_packets(packets.clone()).law(cards).unwrap();
        let law = RiffleLaw::new(cards, &packets).unwrap();
        for (lengths, chance) in law.cycle_type_law().unwrap() {
            let alike = listed.iter().filter(|(order, _)| order.cycle_type() == lengths);
            assert_eq!(chance, alike.map(|(_, chance)| chance).sum());
            assert_eq!(law.cycle_type_chance(&lengths).unwrap(), chance);
        }
        let fixed =
            |(order, chance): (&Permutation, &BigRational)| chance * whole(order.fixed_points());
        assert_eq!(law.mean_fixed_points().unwrap(), listed.iter().map(fixed).sum());
    }
    let chances: Vec<f64> =
        law(52, 3).cycle_type_law().unwrap().map(|(_, chance)| to_f64(&chance)).collect();
    assert_eq!(chances.len(), 281_589);
    assert_near(chances.iter().sum(), 1.0, 1e-11);
    assert!(law(5, 1).cycle_type_chance(&[2, 2]).is_err());
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_short_sum_is_the_textbook_sum(cards in 1..=45usize, packets in packets()) {
        let textbook = textbook_total_variation(cards, &packets.count());
        let found = RiffleLaw::new(cards, &packets)?.distance(TV)?;
        prop_assert_eq!((found.numer(), found.denom()), (textbook.numer(), textbook.denom()));
    }

    #[test]
    fn floats_hold_the_exact_values(cards in 0..=180usize, packets in packets()) {
        let law = RiffleLaw::new(cards, &packets)?;
        for metric in [TV, Metric::Separation, Metric::LInfinity] {
            assert_holds(law.distance_float(metric), to_f64(&law.distance(metric)?));
        }
        prop_assert!(law.distance(TV)? <= law.distance(Metric::Separation)?);
        prop_assert!(law.distance_float(TV).error() <= 1e-10 * law.distance_float(TV).value());
    }

    #[test]
    fn every_metric_matches_its_definition(cards in 0..=5usize, packets in packets()) {
        let chances: Vec<_> = Riffle::with_packets(packets.clone()).law(cards)?.into_values().collect();
        let law = RiffleLaw::new(cards, &packets)?;
        for &metric in Metric::ALL {
            let slow = slow_metric(&chances, (1..=cards).product(), metric);
            assert_near(law.distance_float(metric).value(), slow, 1e-13 * slow + 1e-15);
        }
        prop_assert!(law.rising_sequence_law()?.iter().sum::<BigRational>().is_one());
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_metrics_are_pinned() {
    use Metric::*;
    let (metrics, json) = (
        [TotalVariation, Separation, LInfinity, L2, Entropy],
        r#"["tv","separation","linf","l2","entropy"]"#,
    );
    assert_eq!(serde_json::to_string(&metrics).unwrap(), json);
    assert_eq!(serde_json::from_str::<[Metric; 5]>(json).unwrap(), metrics);
    assert!(serde_json::from_str::<Metric>(r#""l3""#).is_err());
}
