use crate::support::*;
use cardmix_core::counting::to_f64;
use cardmix_distance::{DistanceCurve, Metric, Walk};
use cardmix_perm::{Deal, Deck, Permutation, strategy};
use cardmix_repeated::*;
use cardmix_shuffles::{Packets, Riffle};
use num_rational::BigRational;
use proptest::prelude::*;

const TV: Metric = Metric::TotalVariation;

fn seen_walk<K: std::hash::Hash + Eq>(
    cards: usize,
    packets: &Packets,
    seen: impl FnMut(&Permutation) -> K,
) -> impl DistanceCurve {
    Walk::of_routine(cards, &Riffle::with_packets(packets.clone()).into()).unwrap().observing(seen)
}

#[test]
fn independently_computed_values() {
    for (text, values) in [
        ("(111222)", ["807/5120", "257/512", "2533/10240", "211/256"]),
        ("(121212)", ["849/5120", "211/256", "199/2048", "409/1024"]),
        ("(112233)", ["20993/92160", "799/1024", "3211/9216", "1"]),
    ] {
        let both = [
            Enumeration::of_deck(&deck(text)).unwrap(),
            Enumeration::of_deal(&deal(text)).unwrap(),
        ];
        let found = both.iter().flat_map(|listed| {
            [TV, Metric::Separation].map(|metric| listed.distance(&riffles(2), metric).unwrap())
        });
        assert_eq!(found.collect::<Vec<_>>(), values.map(ratio));
    }
}

#[test]
fn separation_at_full_size() {
    let separation = |extremes: &Extremes, count| {
        to_f64(&extremes.distance(&riffles(count), Metric::Separation).unwrap())
    };
    let (blackjack, bridge) = (
        Extremes::of_deck(&deck("blackjack")).unwrap(),
        Extremes::of_deal(&deal("bridge-ordered")).unwrap(),
    );
    for (extremes, count, value) in [
        (&blackjack, 8, 0.7024185413150853),
        (&blackjack, 9, 0.4554503584875186),
        (&bridge, 10, 0.5013458638852043),
        (&bridge, 11, 0.29200845882570187),
    ] {
        assert!((separation(extremes, count) - value).abs() < 1e-15);
    }
    let colours = Extremes::of_deck(&deck("red-black")).unwrap();
    for (count, value) in (1..).zip([0.890, 0.890, 0.849, 0.708, 0.508, 0.317]).skip(1) {
        assert!(
            (separation(&colours, count) - value).abs() < 5e-4,
            "{count}: {}",
            separation(&colours, count)
        );
    }
    assert!((separation(&colours, 1) - 0.890).abs() < 5e-4);
    let shoe =
        Extremes::of_deck(&Deck::from_labels((0..416).map(|card| card / 32)).unwrap()).unwrap();
    assert!(separation(&shoe, 11) > 0.5 && separation(&shoe, 12) < 0.5);
    assert!(
        bridge.distance(&riffles(3), Metric::LInfinity).is_err()
            && Extremes::of_deck(&deck("(ABA)")).is_err()
    );
}

#[test]
fn over_a_hundred_thousand_reorderings() {
    for (listed, classes) in [
        (Enumeration::of_deck(&deck("R^10 B^10")), Some(58_786)),
        (Enumeration::of_deck(&deck("(RB)^10")), Some(3_328)),
        (Enumeration::of_deal(&deal("(RB)^10")), None),
    ] {
        let listed = listed.unwrap();
        assert_eq!(listed.outcome_count(), 184_756);
        assert!(classes.is_none_or(|classes| classes == listed.class_count()));
        assert_eq!(listed.distance(&riffles(0), TV).unwrap(), ratio("184755/184756"));
    }
    assert!(matches!(Enumeration::of_deck(&deck("red-black")), Err(Error::TooLarge { .. })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn enumeration_equals_the_walk(cards in strategy::deck(0..=6, 4), packets in packets()) {
        for cards in [cards.sorted(), cards] {
            let mut as_deck = seen_walk(cards.len(), &packets, |moves| cards.permuted(moves).unwrap());
            let mut as_deal = seen_walk(cards.len(), &packets, |moves| cards.permuted(&moves.inverse()).unwrap());
            for &metric in Metric::ALL {
                prop_assert_eq!(Enumeration::of_deck(&cards)?.distance(&packets, metric).ok(), as_deck.distance(1, metric).ok());
                let listed = Enumeration::of_deal(&cards.clone().into())?;
                prop_assert_eq!(listed.distance(&packets, metric).ok(), as_deal.distance(1, metric).ok());
                prop_assert!((listed.distance_float(&packets, metric)?.value() - as_deal.distance_float(1, metric)?.value()).abs() < 1e-10);
            }
        }
    }

    #[test]
    fn the_extremes_are_extreme(counts in prop::collection::vec(1..=6usize, 0..=4).prop_filter("few", |counts| counts.iter().sum::<usize>() <= 11), packets in packets()) {
        let sorted = Deck::from_labels(counts.iter().enumerate().flat_map(|(kind, &count)| vec![kind; count]))?;
        let (listed, ordered) = (Enumeration::of_deck(&sorted)?, Deal::from(sorted.clone()));
        for metric in [Metric::Separation, Metric::LInfinity] {
            prop_assert_eq!(Extremes::of_deck(&sorted)?.distance(&packets, metric)?, listed.distance(&packets, metric)?);
        }
        let listed = Enumeration::of_deal(&ordered)?.distance(&packets, Metric::Separation)?;
        prop_assert_eq!(Extremes::of_deal(&ordered)?.distance(&packets, Metric::Separation)?, listed);
    }

    #[test]
    fn a_hands_law_is_a_sum_over_reorderings(lands in 1..=4usize, spells in 1..=4usize, hand in 0..=8usize, packets in packets()) {
        let sorted = deck(&format!("land^{lands} spell^{spells}"));
        let hand = hand.min(sorted.len());
        let (law, mut chances) = (HandLaw::new(&sorted, hand, &packets)?, vec![ratio("0"); hand + 1]);
        for to in sorted.reorderings() {
            chances[to.labels().take(hand).filter(|label| label == "land").count()] += DescentPolynomial::between(&sorted, &to)?.chance(&packets)?;
        }
        prop_assert_eq!(law.chances(), chances);
        let gap = |(chance, fair): (BigRational, BigRational)| (chance - fair).max(ratio("0"));
        prop_assert_eq!(law.distance(TV)?, law.chances().into_iter().zip(law.fair_chances()).map(gap).sum());
        prop_assert_eq!(law.fair_chances().into_iter().sum::<BigRational>(), ratio("1"));
    }
}
