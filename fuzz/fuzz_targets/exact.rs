//! The fast exact routines must agree with a sum over every permutation.
#![no_main]

use cardmix::num_bigint::{BigInt, BigUint};
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;
use cardmix::repeated::{DescentPolynomial, Enumeration, FirstOrder, first_order_coefficient};
use std::collections::BTreeMap;

fn half_the_size(terms: impl Iterator<Item = BigRational>) -> BigRational {
    terms.map(|term| (-&term).max(term)).sum::<BigRational>() / BigInt::from(2)
}

fn variation(chances: Vec<BigRational>) -> BigRational {
    let fair = BigRational::new(1.into(), chances.len().into());
    half_the_size(chances.into_iter().map(|chance| chance - &fair))
}

libfuzzer_sys::fuzz_target!(|input: (u32, u8, Vec<u8>)| {
    let packets = Packets::new(1 + u64::from(input.0 >> (input.1 % 32))).unwrap();
    let deck = Deck::from_labels(input.2.iter().take(6).map(|label| label % 6)).unwrap();
    let (cards, riffle) = (deck.len(), Riffle::with_packets(packets.clone()));
    let (mut chances, mut outcomes) = (Vec::new(), BTreeMap::new());
    for moves in Permutation::all(cards).unwrap() {
        let (chance, to) = (riffle.chance(&moves).unwrap(), deck.permuted(&moves).unwrap());
        let (sum, by_descents) = outcomes
            .entry(deck.kinds_of(&to).unwrap())
            .or_insert((BigRational::default(), vec![BigUint::ZERO; cards.max(1)]));
        *sum += &chance;
        by_descents[moves.descents()] += 1u32;
        chances.push(chance);
    }
    assert_eq!(
        RiffleLaw::new(cards, &packets).unwrap().distance(Metric::TotalVariation),
        Ok(variation(chances))
    );
    for (kinds, (chance, by_descents)) in &outcomes {
        let polynomial =
            DescentPolynomial::between(&deck, &deck.with_kinds(&kinds[..]).unwrap()).unwrap();
        assert_eq!(polynomial.chance(&packets).as_ref(), Ok(chance));
        assert_eq!(DescentPolynomial::from_coefficients(cards, &by_descents[..]), Ok(polynomial));
    }
    let distance = variation(outcomes.into_values().map(|(chance, _)| chance).collect());
    assert_eq!(
        Enumeration::of_deck(&deck).unwrap().distance(&packets, Metric::TotalVariation),
        Ok(distance)
    );
    let kappa = half_the_size(
        deck.reorderings().map(|from| first_order_coefficient(&from, &deck).unwrap()),
    );
    assert_eq!(*FirstOrder::of_deal(&deck.into()).unwrap().kappa(), kappa);
});
