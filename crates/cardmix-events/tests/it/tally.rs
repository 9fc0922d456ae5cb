use crate::support::*;
use cardmix_core::counting::{binomial_row, fraction, power, quotient};
use cardmix_distance::internal::ordered_bounds;
use cardmix_events::Tally;
use cardmix_mixing::Value;
use num_bigint::BigUint;
use proptest::prelude::*;

fn p_value(seen: u64, games: u64, numerator: u32, denominator: u32) -> Value {
    let chance = Value::Exact(fraction(numerator, denominator));
    Tally::new(seen, games).unwrap().p_value(&chance).unwrap()
}

/// The definition, in whole numbers, for a chance in twentieths.
fn slow_p_value(seen: usize, games: usize, twentieths: u32) -> f64 {
    let ways = |(tally, orders): (usize, BigUint)| {
        orders * power(twentieths, tally) * power(20 - twentieths, games - tally)
    };
    let ways: Vec<BigUint> = binomial_row(games).into_iter().enumerate().map(ways).collect();
    quotient(&ways.iter().filter(|&other| *other <= ways[seen]).sum(), &power(20u32, games))
}

#[test]
fn extreme_tallies_keep_their_precision() {
    let all_heads = p_value(900, 900, 1, 2).value().unwrap();
    assert!((all_heads / 0.5f64.powi(899) - 1.0).abs() < 1e-12);
    // 31,623 is two standard deviations.
    let two_deviations = p_value(500_031_623, 1_000_000_000, 1, 2).value().unwrap();
    assert!((two_deviations - 0.0455).abs() < 1e-5, "{two_deviations}");
    let beyond_floats = p_value(9_000, 9_000, 1, 2);
    assert!(beyond_floats.high() > 0.0 && beyond_floats.high() < 1e-299);
}

#[test]
fn bad_tallies_and_chances_are_refused() {
    for text in ["", "5", "5/0", "0/0", "7/5", "-1/5", "0.5/2", "1/2/3", "1/1000000001"] {
        assert!(text.parse::<Tally>().is_err(), "{text}");
    }
    let tally: Tally = " 101 / 126".parse().unwrap();
    assert_eq!((tally.seen(), tally.games(), tally.to_string()), (101, 126, "101/126".to_owned()));
    for chance in [fraction(3, 2u32), fraction(-1, 2u32)] {
        assert!(tally.p_value(&Value::Exact(chance)).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_p_value_is_the_chance_of_no_likelier_a_tally(
        (games, seen) in (1..140usize).prop_flat_map(|games| (Just(games), 0..=games)),
        twentieths in 0..=20u32,
    ) {
        let found = p_value(seen as u64, games as u64, twentieths, 20);
        let wanted = slow_p_value(seen, games, twentieths);
        prop_assert!(found.low() <= wanted && wanted <= found.high(), "{} is not {}", found, wanted);
        prop_assert!(found.high() - found.low() <= 1e-11 * wanted + 1e-299);
    }

    #[test]
    fn a_range_of_chances_bounds_every_p_value_within_it(seen in 0..=40u64, low in 0..90u32, width in 1..=10u32) {
        let range = ordered_bounds(f64::from(low) / 100.0, f64::from(low + width) / 100.0);
        let found = Tally::new(seen, 40)?.p_value(&Value::Bounds(range))?;
        for thousandths in 10 * low..=10 * (low + width) {
            let each = p_value(seen, 40, thousandths, 1000);
            prop_assert!(found.low() <= each.high() && each.low() <= found.high(), "{} is outside {}", each, found);
        }
    }
}
