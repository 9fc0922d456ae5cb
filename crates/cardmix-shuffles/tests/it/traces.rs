//! A trace against the shuffle that it tells of, and against hands that follow it.

use crate::support::{EVERY_MODEL, rng, routine};
use cardmix_shuffles::{Facing, Model, Motion, Riffle, Shuffle, TracedStep};
use rand::Rng;

/// What hands would make of some cards by following a motion.
fn followed(traced: &TracedStep, cards: &[usize]) -> Option<Vec<usize>> {
    let split = |sizes: &[usize]| {
        let mut rest = cards.iter().copied();
        Vec::from_iter(sizes.iter().map(|&size| Vec::from_iter(rest.by_ref().take(size))))
    };
    Some(match &traced.motion {
        Motion::Cut { cards: cut, .. } => [&cards[*cut..], &cards[..*cut]].concat(),
        Motion::Packets { packets, .. } => split(packets).into_iter().rev().flatten().collect(),
        Motion::Riffle { packets, hands, .. } => {
            let mut packets = split(packets);
            if ["gilbreath", "flip-riffle"].contains(&&*traced.step.to_string()) {
                packets[0].reverse();
            }
            hands.iter().map(|&hand| packets[hand].remove(0)).collect()
        }
        _ => return None,
    })
}

#[test]
fn a_trace_draws_what_the_shuffle_draws_and_tells_what_it_did() {
    let small = "riffle riffle(bias=0.3) riffle(neatness=0.2) mash thorp faro(in) faro(out) gilbreath cut \
        overhand riffle(cut=1) parts(2: flip-riffle riffle) riffle(packets=3)";
    for (text, cards, seeds) in [(EVERY_MODEL, 52, 20), (EVERY_MODEL, 131, 5), (small, 3, 200)] {
        for seed in 0..seeds {
            let mut plain: Vec<_> = (0..cards).map(|card| (card, Facing::Down)).collect();
            let (mut stepped, mut traced) = (plain.clone(), Vec::from_iter(0..cards));
            let (mut first, mut second) = (rng(seed), rng(seed));
            routine(text).shuffle_facing(&mut plain, &mut first);
            for step in routine(text).trace(&mut traced, &mut second).unwrap() {
                let order = |deck: &[(usize, Facing)]| {
                    Vec::from_iter(deck[step.positions.clone()].iter().map(|card| card.0))
                };
                let by_hand = followed(&step, &order(&stepped));
                step.permutation.apply(&mut stepped).unwrap();
                assert!(by_hand.is_none_or(|cards| cards == order(&stepped)), "{step}");
                step.turned.iter().for_each(|&place| stepped[place].1 = stepped[place].1.turned());
            }
            assert_eq!(stepped, plain);
            assert!(plain.iter().map(|card| card.0).eq(traced));
            assert_eq!(first.next_u64(), second.next_u64());
        }
    }
}

#[test]
fn a_riffle_that_moves_no_card_still_has_its_own_cut() {
    let (mut counts, mut rng) = ([0; 3], rng(1));
    for _ in 0..4_000 {
        let steps = Riffle::new().trace(&mut [0, 1], &mut rng).unwrap();
        let Motion::Riffle { packets, .. } = &steps[0].motion else { panic!("{}", steps[0]) };
        counts[packets[0]] += 1;
    }
    assert!(
        counts
            .iter()
            .zip([1_000, 2_000, 1_000])
            .all(|(&seen, due): (&i32, _)| (seen - due).abs() < 120)
    );
}

#[test]
fn a_trace_that_is_refused_leaves_the_cards() {
    let mut cards = [1, 2, 3];
    for (text, cause) in
        [("riffle cut(at=9)", "needs 9"), ("parts(3: riffle^2000000)", "cards in a trace")]
    {
        assert!(
            routine(text).trace(&mut cards, &mut rng(1)).unwrap_err().to_string().contains(cause)
        );
    }
    assert_eq!(cards, [1, 2, 3]);
}
