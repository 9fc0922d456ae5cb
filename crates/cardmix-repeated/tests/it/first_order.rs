use crate::support::*;
use cardmix_core::counting::{fraction, to_f64};
use cardmix_distance::Metric;
use cardmix_perm::{Deal, Deck, strategy};
use cardmix_repeated::*;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use std::collections::BTreeMap;

fn kappa(text: &str) -> BigRational {
    FirstOrder::of_deal(&deal(text)).unwrap().kappa().clone()
}

#[test]
fn every_fraction_of_conger_and_howald() {
    let distinct = "146020943891326775423340146124729913263177343486982212261189487693/3314356310443124530393681659122442758682178888925184000000000000";
    assert_eq!(*FirstOrder::of_deck(&deck("52")).unwrap().kappa(), ratio(distinct));
    for (text, value) in [
        ("poker", "1041539930128654272599/123600572196960202344"),
        ("5^16 (1234)^5 5^16", "523485619699747366033/126685078454994859800"),
        ("bridge-ordered", "93574839271687495932003418573/3352796110343049552452340000"),
        ("bridge", "7198064559360576610154109121/3352796110343049552452340000"),
        ("bridge-back-and-forth", "7198064559360576610154109121/43586349434459644181880420000"),
        // These two were computed independently.
        ("5^7 (1234)^5 5^25", "341821927644147334195037/58314116113437633926400"),
        ("5^16 (12344321)^2 (1234) 5^16", "523485619699747366033/633425392274974299000"),
    ] {
        assert_eq!(kappa(text), ratio(value), "{text}");
    }
    assert_eq!(kappa("bridge-ordered") / kappa("bridge"), ratio("13"));
    assert_eq!(kappa("bridge") / kappa("bridge-back-and-forth"), ratio("13"));
    assert_eq!(kappa("5^16 (1234)^5 5^16") / kappa("5^16 (12344321)^2 (1234) 5^16"), ratio("5"));
}

#[test]
fn real_tables_work_and_huge_ones_are_refused() {
    for (text, fewer_pairs) in [
        ("(123456)^2 7^40", "(123456654321) 7^40"),
        ("(123456789)^2 0^34", "(123456789987654321) 0^34"),
        ("(123456)^5 7^22", "7^11 (123456)^5 7^11"),
    ] {
        assert!(kappa(text) > kappa(fewer_pairs), "{text}");
    }
    // With two hands only the ends count, so κ₁ is n/4 · |z| · 2pq/(n(n−1)), in far over 128 bits.
    assert_eq!(kappa("A^150 B^250"), fraction(150 * 250, 2u32 * 399));
    assert_eq!(kappa("A^40 B^40 C^40") / kappa("(ABC)^40"), ratio("40"));
    assert!(FirstOrder::of_deck(&deck("R^13 B^26 R^13")).unwrap().kappa().is_zero());
    assert!(
        FirstOrder::of_deck(&deck("suits")).unwrap().kappa()
            > FirstOrder::of_deck(&deck("red-black")).unwrap().kappa()
    );
    assert!(matches!(FirstOrder::of_deal(&deal("(ABCDEFGHIJKLM)^4")), Err(Error::TooLarge { .. })));
    assert!(matches!(FirstOrder::of_deck(&deck("blackjack")), Err(Error::TooLarge { .. })));
}

fn assert_direct_sum(found: &FirstOrder, cards: &Deck, coefficient: impl Fn(&Deck) -> BigRational) {
    let coefficients: Vec<_> = cards.reorderings().map(|other| coefficient(&other)).collect();
    assert_eq!(
        *found.kappa(),
        coefficients.iter().map(Signed::abs).sum::<BigRational>() / ratio("2")
    );
    let mut law = BTreeMap::<_, BigRational>::new();
    for coefficient in &coefficients {
        *law.entry(coefficient * fraction(2 * coefficients.len(), cards.len().max(1)))
            .or_default() += fraction(1, coefficients.len());
    }
    assert_eq!(found.theta_law(), law.into_iter().collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn generating_functions_equal_the_direct_sum(cards in strategy::deck(0..=8, 4), cut in 0..8usize) {
        assert_direct_sum(&FirstOrder::of_deck(&cards)?, &cards, |to| first_order_coefficient(&cards, to).unwrap());
        let dealt = Deal::from(cards.clone());
        assert_direct_sum(&FirstOrder::of_deal(&dealt)?, &cards, |from| first_order_coefficient(from, &cards).unwrap());
        let cuts = FirstOrder::of_each_cut(&dealt)?;
        prop_assert_eq!(cuts[cut % cuts.len()].theta_law(), FirstOrder::of_deal(&dealt.after_cut(cut))?.theta_law());
    }

    #[test]
    fn the_chance_tends_to_its_first_order((from, to) in pair(1..=10, 4)) {
        let chance = DescentPolynomial::between(&from, &to)?.chance(&riffles(60))?;
        let scaled = (chance - fraction(1, from.reordering_count()?)) * fraction(1u64 << 60, 1u32);
        prop_assert!(to_f64(&(scaled - first_order_coefficient(&from, &to)?)).abs() < 1e-14);
    }

    #[test]
    fn the_error_bound_holds(cards in strategy::deck(0..=8, 3), packets in packets()) {
        let dealt = Deal::from(cards.clone());
        for (first, listed) in [(FirstOrder::of_deck(&cards)?, Enumeration::of_deck(&cards)?), (FirstOrder::of_deal(&dealt)?, Enumeration::of_deal(&dealt)?)] {
            let exact = listed.distance(&packets, Metric::TotalVariation)?;
            prop_assert!(first.bounds(&packets)?.contains(to_f64(&exact)));
            prop_assert!((exact - first.kappa() / fraction(packets.count(), 1u32)).abs() <= first_order_error(cards.len(), &packets)?);
        }
        prop_assert!(to_f64(&first_order_error(cards.len(), &riffles(20))?) < 1e-9);
    }
}

#[test]
fn the_printed_pair_matrices() {
    assert_eq!(pair_balance(deal("poker").pattern()).unwrap()[1], [-5, 0, 5, 5, 160]);
    for (text, scale) in [("bridge-ordered", 169), ("bridge", 13), ("bridge-back-and-forth", 1)] {
        let signs: Vec<Vec<i64>> =
            (0..4i64).map(|u| (0..4).map(|v| scale * (v - u).signum()).collect()).collect();
        assert_eq!(pair_balance(deal(text).pattern()).unwrap(), signs);
    }
}
