use crate::support::*;
use cardmix_core::counting::fraction;
use cardmix_perm::Deck;
use cardmix_repeated::{DescentPolynomial, one_riffle_chance};
use cardmix_shuffles::{Riffle, Shuffle};
use num_rational::BigRational;
use proptest::prelude::*;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

/// The chance, by doing each of the 2ⁿ riffles.
fn slow_chance(from: &Deck, to: &Deck) -> BigRational {
    let (target, n) = (from.kinds_of(to).unwrap(), from.len());
    let makes_it = |word: &u32| {
        let (top, bottom) = from.kinds().split_at(word.count_ones() as usize);
        let mut packets = [bottom.iter(), top.iter()];
        (0..n).all(|at| packets[(word >> at & 1) as usize].next() == Some(&target[at]))
    };
    fraction((0..1u32 << n).filter(makes_it).count(), 1u32 << n)
}

fn riffled(from: &Deck, seed: u64) -> Deck {
    let mut kinds = from.kinds().to_vec();
    Riffle::new().shuffle(&mut kinds, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
    from.with_kinds(kinds).unwrap()
}

#[test]
fn it_agrees_with_the_polynomial_in_every_width_of_integer() {
    for text in ["R^26 B^26", "R^32 B^31", "R^32 B^32", "R^64 B^63", "R^65 B^65", "x^63", "x^128"] {
        let (from, to) = (deck(text), riffled(&deck(text), 1));
        let wanted = DescentPolynomial::between(&from, &to).unwrap().chance(&riffles(1)).unwrap();
        assert_eq!(one_riffle_chance(&from, &to).unwrap(), wanted, "{text}");
    }
}

#[test]
fn it_reaches_decks_that_have_no_polynomial() {
    let from = deck("(R B B R R B R B B B R R B)^4");
    let to = riffled(&from, 2);
    assert!(DescentPolynomial::between(&from, &to).is_err());
    assert!(one_riffle_chance(&from, &to).unwrap() > ratio("0"));
    assert_eq!(one_riffle_chance(&deck("(RB)^26"), &deck("red-black")).unwrap(), ratio("0"));
    assert!(one_riffle_chance(&deck("(AAB)"), &deck("(ABB)")).is_err());
    assert!(one_riffle_chance(&deck("2001"), &deck("2001")).is_err());
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn it_agrees_with_every_riffle_tried((from, to) in pair(0..=12, 3), seed: u64) {
        for to in [to, riffled(&from, seed)] {
            prop_assert_eq!(one_riffle_chance(&from, &to)?, slow_chance(&from, &to));
        }
    }
}
