use cardmix_core::counting::binomial;
use cardmix_perm::{Permutation, eulerian, eulerian_row};
use num_bigint::BigUint;
use proptest::prelude::*;

#[test]
fn rows_count_permutations_by_descents() {
    for n in 0..=7 {
        let mut counts = vec![BigUint::ZERO; n.max(1)];
        for p in Permutation::all(n).unwrap() {
            counts[p.descents()] += 1u32;
        }
        assert_eq!(eulerian_row(n).unwrap(), counts);
    }
    assert_eq!(eulerian_row(0).unwrap(), [1u32.into()]);
}

#[test]
fn oversized_rows_are_refused() {
    assert!(eulerian_row(usize::MAX).unwrap_err().to_string().contains("the limit is 5000"));
    assert!(eulerian(usize::MAX, 1).is_err());
    assert_eq!(eulerian(5, usize::MAX).unwrap(), BigUint::ZERO);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn single_numbers_match_the_row(n in 0usize..60, d in 0usize..62) {
        prop_assert_eq!(eulerian(n, d)?, eulerian_row(n)?.get(d).cloned().unwrap_or_default());
    }

    #[test]
    fn worpitzky(n in 0usize..40, a in 1u64..u64::MAX / 2, shift in 0u32..63) {
        let a = (a >> shift).max(1);
        let sum: BigUint = eulerian_row(n)?.iter().zip(0..).map(|(count, d)| count * binomial(a + n as u64 - d - 1, n)).sum();
        prop_assert_eq!(sum, BigUint::from(a).pow(n as u32));
    }
}
