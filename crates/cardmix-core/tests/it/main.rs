//! The fast arithmetic against the obvious kind.

use cardmix_core::counting::{gcd, ln_quotient};
use cardmix_core::wide::WideFloat;
use num_bigint::BigUint;
use num_integer::Integer;
use proptest::prelude::*;

/// Words of all zeros or all ones are where carries and quotients go wrong.
fn number(words: usize) -> impl Strategy<Value = BigUint> {
    let word = prop_oneof![2 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX), 1 => Just(1)];
    prop::collection::vec(word, 0..2 * words).prop_map(BigUint::new)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2_000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn lehmers_gcd_is_euclids(a in number(12), b in number(12), shared in number(6)) {
        for (a, b) in [(&a * &shared, &b * &shared), (&a * &shared + &b, &a * &shared), (a, b)] {
            prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }

    #[test]
    fn wide_floats_follow_whole_numbers(a in number(40), b in number(40), c in number(40)) {
        let (a, c) = (a + 1u32, c + 1u32);
        let [wide_a, wide_b, wide_c] = [&a, &b, &c].map(WideFloat::of_number);
        let found = ((wide_a * wide_b + wide_a) / wide_c).ln();
        prop_assert!((found - ln_quotient(&(&a * &b + &a), &c)).abs() < 1e-11);
    }
}
