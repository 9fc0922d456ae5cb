use cardmix_perm::{Facing, Permutation, SignedPermutation};
use itertools::Itertools;
use proptest::prelude::*;

fn of_size(n: usize) -> impl Strategy<Value = Permutation> {
    Just((0..n).collect_vec())
        .prop_shuffle()
        .prop_map(|order| Permutation::from_destinations(order).unwrap())
}

fn any_size() -> impl Strategy<Value = Permutation> {
    (0usize..25).prop_flat_map(of_size)
}

fn signed(n: usize) -> impl Strategy<Value = SignedPermutation> {
    let facings = prop::collection::vec(prop_oneof![Just(Facing::Down), Just(Facing::Up)], n);
    (of_size(n), facings).prop_map(|(p, facings)| SignedPermutation::new(p, facings).unwrap())
}

#[test]
fn enumeration_is_lexicographic_and_ranked() {
    for n in 0..=6 {
        let all = Permutation::all(n).unwrap().collect_vec();
        assert_eq!(
            all.iter().map(|p| p.destinations().to_vec()).collect_vec(),
            (0..n).permutations(n).collect_vec()
        );
        for (index, p) in all.iter().enumerate() {
            assert_eq!(p.rank().unwrap(), index.into());
        }
        assert!(Permutation::from_rank(n, all.len()).is_err());
    }
}

#[test]
fn examples_from_the_papers() {
    // Bayer and Diaconis, section 2; Telkamp, examples 8 and 9.
    assert_eq!(Permutation::parse_arrangement("1,5,2,3,6,7,4").unwrap().rising_sequences(), 2);
    assert_eq!(Permutation::parse_arrangement("[589214673]").unwrap().rising_sequences(), 5);
    assert_eq!(
        Permutation::parse_arrangement("[31524678]").unwrap().cycle_notation(),
        "(1 2 4 5 3)"
    );
}

#[test]
fn faults_name_their_cause_and_column() {
    let message = |text: &str| text.parse::<Permutation>().unwrap_err().to_string();
    assert_eq!(message("[1 2 2]"), "column 6: 2 stands twice; each position may stand once");
    assert_eq!(message("0 1"), "column 1: 0 is not one of 2 positions counted from 1");
    assert_eq!(message("124"), "column 3: 4 is not one of 3 positions counted from 1");
    assert!(message("[1 2").contains("the text ends"));
    assert!(message("1 99999999999999999999999").contains("too large"));
    assert!(message("(1 2)").contains("one-line notation"));
    assert!(message("").contains("one-line notation"));
    assert!(Permutation::parse_cycles(12, "(12)").unwrap_err().to_string().contains("spaces"));
    assert!(
        Permutation::parse_cycles(4, "(1 2)(2 3)").unwrap_err().to_string().starts_with("column 7")
    );
    assert!(Permutation::identity(usize::MAX).is_err());
    assert!(Permutation::from_destinations([0, 2]).is_err());
    let two = Permutation::identity(2).unwrap();
    assert!(two.apply(&mut [0; 3]).is_err());
    assert!(two.then(&Permutation::identity(3).unwrap()).is_err());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn then_is_one_after_the_other((a, b) in (0usize..20).prop_flat_map(|n| (of_size(n), of_size(n)))) {
        let mut cards = (0..a.len()).collect_vec();
        a.apply(&mut cards)?;
        prop_assert_eq!(&cards, &a.arrangement());
        b.apply(&mut cards)?;
        prop_assert_eq!(Permutation::from_arrangement(cards)?, a.then(&b)?);
        prop_assert!(a.then(&a.inverse())?.is_identity());
        prop_assert_eq!(a.then(&b)?.sign(), a.sign() * b.sign());
    }

    #[test]
    fn signed_then_is_one_after_the_other((a, b) in (0usize..12).prop_flat_map(|n| (signed(n), signed(n)))) {
        let fresh = (0..a.len()).map(|card| (card, Facing::Down)).collect_vec();
        let (mut stepwise, mut at_once) = (fresh.clone(), fresh);
        a.apply(&mut stepwise)?;
        b.apply(&mut stepwise)?;
        a.then(&b)?.apply(&mut at_once)?;
        prop_assert_eq!(stepwise, at_once);
        prop_assert_eq!(a.then(&a.inverse())?, Permutation::identity(a.len())?.into());
    }

    #[test]
    fn statistics_match_their_definitions(p in any_size()) {
        let to = p.destinations();
        let inversions = to.iter().tuple_combinations().filter(|(a, b)| a > b).count();
        prop_assert_eq!(p.inversions(), inversions as u64);
        prop_assert_eq!(p.sign(), if inversions % 2 == 0 { 1 } else { -1 });

        let (mut passes, mut wanted) = (0, 0);
        while wanted < p.len() {
            passes += 1;
            for card in p.arrangement() {
                wanted += usize::from(card == wanted);
            }
        }
        prop_assert_eq!(p.rising_sequences(), passes);

        let n = p.len();
        let walked: usize = (0..n).map(|i| (to[(i + 1) % n] + n - to[i] - 1) % n + 1).sum();
        prop_assert_eq!(p.winding_number() * n, walked);

        let turns = to.iter().tuple_windows().map(|(a, b)| a < b).dedup().collect_vec();
        prop_assert_eq!(p.valleys(), turns.iter().skip(1).filter(|&&rising| rising).count());
    }

    #[test]
    fn order_and_powers_match_repetition(p in any_size()) {
        let (mut power, mut count) = (p.clone(), 1u64);
        while !power.is_identity() {
            power = power.then(&p)?;
            count += 1;
            prop_assert_eq!(&power, &p.times(count));
        }
        prop_assert_eq!(p.order(), count.into());
    }

    #[test]
    fn every_form_round_trips(p in any_size()) {
        prop_assert_eq!(&p.to_string().parse::<Permutation>()?, &p);
        prop_assert_eq!(&Permutation::parse_cycles(p.len(), &p.cycle_notation())?, &p);
        prop_assert_eq!(&Permutation::from_cycles(p.len(), &p.cycles())?, &p);
        prop_assert_eq!(&Permutation::from_rank(p.len(), p.rank()?)?, &p);
    }
}
