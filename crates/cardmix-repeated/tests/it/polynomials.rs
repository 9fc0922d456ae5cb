use crate::support::*;
use cardmix_core::counting::{fraction, to_f64};
use cardmix_perm::{Deck, Permutation};
use cardmix_repeated::*;
use cardmix_shuffles::{FisherYates, Packets, Riffle, Shuffle};
use num_bigint::BigUint;
use num_rational::BigRational;
use proptest::prelude::*;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use std::collections::{HashMap, HashSet};

#[test]
fn independently_computed_values() {
    for (from, to, coefficients, chance) in [
        ("(112233)", "(321321)", &[0u32, 0, 1, 6, 1][..], "13/4096"),
        ("(121212)", "(122112)", &[0, 4, 16, 12, 4], "59/1024"),
        ("(123123)", "(231312)", &[0, 0, 6, 2], "11/1024"),
        ("(11122333)", "(31213231)", &[0, 0, 4, 32, 32, 4], "17/16384"),
        ("(31213231)", "(11122333)", &[0, 0, 0, 0, 72], "0"),
    ] {
        let polynomial = DescentPolynomial::between(&deck(from), &deck(to)).unwrap();
        assert_eq!(
            polynomial.coefficients(),
            coefficients.iter().map(|&count| count.into()).collect::<Vec<BigUint>>()
        );
        assert_eq!(polynomial.chance(&riffles(2)).unwrap(), ratio(chance));
    }
}

#[test]
fn refined_eulerian_numbers_count_permutations() {
    for cards in 1..=6 {
        for (descents, first, last) in itertools::iproduct!(0..=cards, 0..=cards, 0..=cards) {
            let fits = |order: &Permutation| {
                (order.descents(), order.destinations()[0], order.destinations()[cards - 1])
                    == (descents, first, last)
            };
            assert_eq!(
                refined_eulerian(cards, descents, first, last).unwrap(),
                Permutation::all(cards).unwrap().filter(fits).count().into()
            );
        }
    }
}

#[test]
fn long_decks_are_answered_where_their_structure_allows() {
    for (from, to) in [
        ("(RB)^10", "(RBBR)^5"),
        ("(ABCDE)^4", "(EDCBA)^4"),
        ("A^20 B^12 A^20", "B^6 A^40 B^6"),
        ("x^20 A x^30 B x^9", "x^7 B x^40 A x^12"),
    ] {
        let (from, to) = (deck(from), deck(to));
        let forwards = DescentPolynomial::between(&from, &to).unwrap();
        let orders =
            cardmix_core::counting::factorial(from.len()) / from.reordering_count().unwrap();
        assert_eq!(forwards.coefficients().iter().sum::<BigUint>(), orders);
        assert_eq!(forwards, DescentPolynomial::between(&from.reversed(), &to.reversed()).unwrap());
    }
    let refusal =
        DescentPolynomial::between(&deck("(NESW)^13"), &deck("(WSEN)^13")).unwrap_err().to_string();
    assert!(refusal.contains("#P-complete") && refusal.contains("simulation"), "{refusal}");
    assert!(DescentPolynomial::between(&deck("(AAB)"), &deck("(ABB)")).is_err());
}

fn assert_likelihoods_hold(sorted: &Deck, other: &Deck, packets: &Packets) {
    let (outcome, count) =
        (sorted.kinds_of(other).unwrap(), fraction(sorted.reordering_count().unwrap(), 1u32));
    for (likelihood, from, to) in [
        (Likelihood::of_deck(sorted, packets), sorted, other),
        (Likelihood::of_deal(&sorted.clone().into(), packets), other, sorted),
    ] {
        let exact = DescentPolynomial::between(from, to).unwrap().chance(packets).unwrap() * &count;
        let mut likelihood = likelihood.unwrap();
        let (float, rounded) = (likelihood.ratio_float(&outcome).unwrap(), to_f64(&exact));
        assert!(
            float.contains(rounded) && float.error() <= 1e-10 * rounded + 1e-300,
            "{float} for {rounded}, {from} to {to}, {packets}"
        );
        let excess = to_f64(&(exact - ratio("1")));
        assert!(
            (internal::likelihood_excess(&mut likelihood, &outcome) - excess).abs()
                <= 1e-10 * (excess.abs() + (-packets.log2()).exp2())
        );
    }
}

#[test]
fn likelihoods_hold_at_full_size() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for sorted in [
        "blackjack",
        "suits",
        "R^104 B^104",
        "A^12 B^12 C^12 D^12 E^12 F^12 G^12 H^12 I^12 J^12 K^80",
    ]
    .map(deck)
    {
        for count in [1, 3, 6, 10, 20] {
            let mut kinds = sorted.kinds().to_vec();
            Riffle::new().times(count).shuffle(&mut kinds, &mut rng);
            assert_likelihoods_hold(
                &sorted,
                &sorted.with_kinds(kinds.clone()).unwrap(),
                &riffles(count),
            );
            FisherYates::new().shuffle(&mut kinds, &mut rng);
            assert_likelihoods_hold(&sorted, &sorted.with_kinds(kinds).unwrap(), &riffles(count));
        }
    }
    assert!(Likelihood::of_deck(&deck("(ABA)"), &riffles(1)).is_err());
    assert!(
        Likelihood::of_deck(&deck("(AAB)"), &riffles(1)).unwrap().ratio_float(&[0, 1, 7]).is_err()
    );
}

/// The decks that moves reach from `start`, by the definition.
fn slow_class(start: &[usize], is_centred: bool) -> HashSet<Vec<usize>> {
    let (mut found, mut waiting, n) = (HashSet::new(), vec![start.to_vec()], start.len());
    while let Some(kinds) = waiting.pop() {
        if found.insert(kinds.clone()) {
            for (from, to) in itertools::iproduct!(0..n, 1..=n)
                .filter(|&(from, to)| from < to && (!is_centred || from + to == n))
            {
                if 2 * kinds[from..to].iter().sum::<usize>() == to - from {
                    let turned = kinds[from..to].iter().rev().map(|kind| 1 - kind);
                    waiting.push(
                        kinds[..from]
                            .iter()
                            .copied()
                            .chain(turned)
                            .chain(kinds[to..].iter().copied())
                            .collect(),
                    );
                }
            }
        }
    }
    found
}

#[test]
fn classes_are_those_of_the_definition_and_share_a_polynomial() {
    for start in
        (1..=6).flat_map(|n| [format!("1^{n} 2^{n}"), format!("(12)^{n}")]).map(|text| deck(&text))
    {
        let relation = Equivalence::new(&start).unwrap();
        let (classes, mut polynomials) = (relation.classes().unwrap(), HashMap::new());
        assert_eq!(relation.class_count(), classes.len().into());
        for (index, class) in classes.iter().enumerate() {
            let members: HashSet<_> =
                class.iter().map(|member| start.kinds_of(member).unwrap()).collect();
            let representative =
                start.kinds_of(&relation.representative(&class[0]).unwrap()).unwrap();
            assert_eq!(members, slow_class(&representative, start.is_sorted()));
            for member in class {
                assert_eq!(
                    *polynomials
                        .entry(DescentPolynomial::between(&start, member).unwrap())
                        .or_insert(index),
                    index
                );
            }
        }
        assert_eq!(polynomials.len(), classes.len());
    }
    assert!(
        Equivalence::new(&deck("(1221)")).is_err() && Equivalence::new(&deck("(112)")).is_err()
    );
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_pinned_and_checked() {
    let (polynomial, text) = (
        DescentPolynomial::between(&deck("(1122)"), &deck("(1221)")).unwrap(),
        r#"{"cards":4,"coefficients":["0","2","2"]}"#,
    );
    assert_eq!(serde_json::to_string(&polynomial).unwrap(), text);
    assert_eq!(serde_json::from_str::<DescentPolynomial>(text).unwrap(), polynomial);
    for corrupt in [text.replace('4', "2"), text.replace("\"0", "\"-1")] {
        assert!(serde_json::from_str::<DescentPolynomial>(&corrupt).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_method_equals_brute_force((from, to) in pair(0..=7, 4)) {
        for (from, to) in [(&from, &to), (&from.sorted(), &to), (&from, &to.sorted()), (&from.sorted(), &to.sorted())] {
            let polynomial = DescentPolynomial::between(from, to)?;
            prop_assert_eq!(polynomial.coefficients(), slow_polynomial(from, to));
        }
    }

    #[test]
    fn chances_sum_to_one_and_give_the_polynomial_back((from, to) in pair(0..=6, 3), packets in packets()) {
        let chance = |to: &Deck, packets: &Packets| DescentPolynomial::between(&from, to).unwrap().chance(packets).unwrap();
        prop_assert_eq!(from.reorderings().map(|to| chance(&to, &packets)).sum::<BigRational>(), ratio("1"));
        let chances: Vec<_> = (1..=from.len()).map(|count| chance(&to, &Packets::new(count).unwrap())).collect();
        let polynomial = DescentPolynomial::from_chances(&chances)?;
        prop_assert!(polynomial.chance_float(&packets)?.contains(to_f64(&chance(&to, &packets))));
        prop_assert_eq!(polynomial, DescentPolynomial::between(&from, &to)?);
    }

    #[test]
    fn likelihoods_hold_the_exact_chances((from, to) in pair(0..=24, 6), packets in packets()) {
        assert_likelihoods_hold(&from.sorted(), &to, &packets);
    }

    #[test]
    fn the_formula_for_a_distinct_top_agrees(moves in cardmix_perm::strategy::permutation(1..=12), distinct in 0..12usize, packets in packets()) {
        let from = Deck::from_labels((0..moves.len()).map(|card| card.min(distinct)))?;
        let to = from.permuted(&moves)?;
        prop_assert_eq!(chance_from_distinct_top(&from, &to, &packets)?, DescentPolynomial::between(&from, &to)?.chance(&packets)?);
    }
}

#[test]
fn impossible_coefficients_are_refused() {
    assert!(DescentPolynomial::from_coefficients(3, [1u32, 4, 1].map(Into::into)).is_ok());
    assert!(DescentPolynomial::from_coefficients(3, [1u32, 5].map(Into::into)).is_err());
}
