//! Worked examples and identities from the papers.

use crate::support::{LEVEL, Law, convolve, p_value, rng, routine, seeded, step};
use cardmix_core::counting::{fraction, to_f64};
use cardmix_perm::{Deck, Permutation, SignedPermutation};
use cardmix_shuffles::*;
use itertools::Itertools;
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

fn order(text: &str) -> Permutation {
    Permutation::parse_arrangement(text).unwrap()
}

fn riffle(packets: u32) -> Riffle {
    Riffle::with_packets(Packets::new(packets).unwrap())
}

#[test]
fn four_descriptions_give_one_law() {
    use RiffleDescription::*;
    for (cards, packets) in [(4, 2), (4, 3), (5, 2), (3, 7)] {
        let law = riffle(packets).law(cards).unwrap();
        for description in [Geometric, MaximumEntropy, Inverse, Sequential] {
            let mut rng = rng(2);
            let draw = || description.sample(cards, riffle(packets).packets(), &mut rng).unwrap();
            assert!(p_value(&law, draw) > LEVEL, "{description:?}");
        }
        let mut counted = Law::new();
        for word in (0..cards).map(|_| 0..packets).multi_cartesian_product() {
            *counted.entry(Riffle::permutation_from_labels(&word)).or_default() +=
                fraction(1, packets.pow(cards as u32));
        }
        assert_eq!(counted, law);
    }
}

#[test]
fn telkamp_riffles() {
    // Examples 6, 7, 9 and 10.
    let law = Riffle::new().law(4).unwrap();
    assert_eq!(
        (law.len(), &law[&order("1234")], &law[&order("3142")]),
        (12, &fraction(5, 16u32), &fraction(1, 16u32))
    );
    let interleavings: BTreeSet<_> = [0, 1, 1, 2]
        .iter()
        .permutations(4)
        .map(|word| Riffle::permutation_from_labels(&word))
        .collect();
    assert_eq!(
        interleavings,
        "1234 1243 1423 2134 2143 2314 2341 2413 2431 4123 4213 4231"
            .split(' ')
            .map(order)
            .collect()
    );
    assert_eq!(Riffle::permutation_from_labels(b"10201222"), order("31524678"));
    assert_eq!(Unriffle::permutation_from_labels(b"10201222"), order("31524678").inverse());
    assert_eq!(Unriffle::permutation_from_labels(&[3, 11, 3, 9, 6]), order("13542"));
}

#[test]
fn telkamp_overhand() {
    // Example 12, before the reversal that the thesis adds, and example 13.
    assert_eq!(step("overhand").chance(&order("897652341")).unwrap(), fraction(1, 256u32));
    assert_eq!(
        step("overhand(p=4/5)").chance(&order("987456321")).unwrap(),
        fraction(4096, 390_625u32)
    );
    let row = ["123", "132", "213", "231", "312", "321"]
        .map(|text| step("overhand(p=1/4)").chance(&order(text)).unwrap());
    assert_eq!(row, [9, 0, 0, 3, 3, 1].map(|sixteenths| fraction(sixteenths, 16u32)));
    let rest = [
        ("132", [0, 9, 3, 1, 0, 3]),
        ("213", [0, 3, 9, 0, 1, 3]),
        ("231", [3, 1, 0, 9, 3, 0]),
        ("312", [3, 0, 1, 3, 9, 0]),
        ("321", [1, 3, 3, 0, 0, 9]),
    ];
    for (from, row) in rest {
        let chances = ["123", "132", "213", "231", "312", "321"].map(|to| {
            step("overhand(p=1/4)")
                .chance(&order(from).inverse().then(&order(to)).unwrap())
                .unwrap()
        });
        assert_eq!(chances, row.map(|sixteenths| fraction(sixteenths, 16u32)), "from {from}");
    }
}

#[test]
fn telkamp_arrangements() {
    // Example 1 reads a deck from the top, and example 14 draws a Lehmer code, counted from 1.
    assert_eq!(order("5 9 2 1 11 3 7 12 4 6 8 13 10").destinations()[4], 0);
    assert_eq!(
        order("849321756").inverse().lehmer_code(),
        [8, 4, 7, 3, 2, 1, 3, 1, 1].map(|draw| draw - 1)
    );
}

#[test]
fn telkamp_top_in() {
    // Example 11, whose top card is written last.
    let decks = ["1234", "1234", "4123", "4132", "4132", "2413", "2341", "1234"]
        .map(|text| order(&text.chars().rev().collect::<String>()));
    for (before, after) in decks.iter().tuple_windows() {
        assert_eq!(
            TopIn::new().chance(&before.inverse().then(after).unwrap()).unwrap(),
            fraction(1, 4u32)
        );
    }
}

#[test]
fn telkamp_gilbreath() {
    // Example 5, and the trick of section 3.2.
    let all: BTreeSet<_> = Gilbreath::all(4).unwrap().collect();
    assert_eq!(all, "1234 2134 2314 2341 3214 3421 3241 4321".split(' ').map(order).collect());
    let by_quartets: f64 = (1..=13)
        .map(f64::from)
        .map(|m| 24.0 * m.powi(4) / (0..4).map(|i| 4.0 * m - f64::from(i)).product::<f64>())
        .product();
    assert!(
        (to_f64(&Gilbreath::fair_trick_chance(52, 4).unwrap()) / by_quartets - 1.0).abs() < 1e-12
    );
    let works = |p: &Permutation| {
        p.arrangement().chunks(3).all(|group| group.iter().map(|card| card % 3).all_unique())
    };
    assert_eq!(
        Gilbreath::fair_trick_chance(6, 3).unwrap(),
        fraction(Permutation::all(6).unwrap().filter(works).count(), 720u32)
    );
    assert!(
        Gilbreath::fair_trick_chance(52, 0).is_err()
            && Gilbreath::fair_trick_chance(52, 5).is_err()
    );
    for cards in 0..=10usize {
        assert_eq!(Gilbreath::all(cards).unwrap().unique().count(), 1 << cards.saturating_sub(1));
    }
}

#[test]
fn flip_riffles_turn_the_top_packet() {
    let (sampler, mut rng) = (FlipRiffle::new().permutations(4).unwrap(), rng(5));
    let mut counts = BTreeMap::<SignedPermutation, u32>::new();
    for _ in 0..16_000 {
        *counts.entry(sampler.sample_signed(&mut rng)).or_default() += 1;
    }
    assert_eq!(counts.len(), 16);
    for (outcome, count) in counts {
        assert_eq!(FlipRiffle::new().signed_chance(&outcome), fraction(1, 16u32));
        assert!(count.abs_diff(1000) < 130);
    }
    assert_eq!(FlipRiffle::new().signed_chance(&order("21").into()), fraction(0, 1u32));
}

#[test]
fn three_piles_gather_the_lands() {
    let deck: Deck = "(spell spell land)^20".parse().unwrap();
    let piles = routine("pile(piles=3)").fixed_permutation(60).unwrap().unwrap();
    assert_eq!(deck.permuted(&piles).unwrap().to_string(), "spell^40 land^20");
}

#[test]
fn the_naive_swap_is_biased() {
    let matrix = NaiveSwap::new().card_matrix_float(52).unwrap();
    let (least, most) = matrix.rows().flatten().minmax().into_option().unwrap();
    assert_eq!(format!("{:.4} {:.4}", 100.0 * most, 100.0 * least), "2.6004 1.4287");
    let swaps =
        (0..4).map(|position| Swap::new(position).law(4).unwrap()).reduce(|a, b| convolve(&a, &b));
    assert_eq!(NaiveSwap::new().law(4).ok(), swaps);
}

/// The workspace leaves `unbiased` off, so `rand` is the twin.
#[test]
fn fisher_yates_draws_as_rand_does_by_default() {
    for cards in (0..200u32).chain([1_700, 65_534, 65_535, 65_536, 65_537, 300_000]) {
        let mut ours = (0..cards).collect_vec();
        let mut theirs = ours.clone();
        let (mut our_rng, mut their_rng) = (rng(cards.into()), rng(cards.into()));
        FisherYates::new().shuffle(&mut ours, &mut our_rng);
        rand::seq::SliceRandom::shuffle(&mut theirs[..], &mut their_rng);
        assert!(ours == theirs && our_rng == their_rng, "{cards} cards");
    }
}

#[test]
fn faro_orders() {
    let order = |text| routine(text).fixed_permutation(52).unwrap().unwrap().order();
    assert_eq!(
        (order("faro(out)"), order("faro(in)"), order("faro(out)^2")),
        (8u32.into(), 52u32.into(), 4u32.into())
    );
    assert_eq!(routine("faro(out) cut").fixed_permutation(52), Ok(None));
}

#[test]
fn the_fixed_orders_are_those_of_moving_one_card_at_a_time() {
    for cards in 0..=140 {
        let made = |text| routine(text).fixed_permutation(cards).unwrap().unwrap().arrangement();
        let mut monge = VecDeque::new();
        for card in 0..cards {
            if card % 2 == 1 { monge.push_front(card) } else { monge.push_back(card) }
        }
        assert_eq!(monge, made("monge"));
        assert!((0..cards).interleave((0..cards).rev()).take(cards).eq(made("milk")));
        assert!((0..cards).rev().eq(made("reverse")));

        let mut in_hand: VecDeque<usize> = (0..cards).collect();
        let mut pile = VecDeque::new();
        while let Some(card) = in_hand.pop_front() {
            pile.push_front(card);
            in_hand.rotate_left(in_hand.len().min(1));
        }
        assert_eq!(pile, made("down-under"));
    }
    // OEIS A019567, A003558 and A289386.
    let order = |text| routine(text).fixed_permutation(52).unwrap().unwrap().order();
    assert_eq!(["monge", "milk", "down-under"].map(order), [12u32, 51, 510].map(Into::into));
}

#[test]
fn the_cuts_of_a_box_give_its_law() {
    let shuffle = BoxShuffle::with_packets(3).unwrap().with_spread(0.8).unwrap();
    let (law, mut total) = (internal::BoxLaw::new(&shuffle, 13), 0.0);
    for (first, second) in (1..13).tuple_combinations() {
        let order = (second..13).chain(first..second).chain(0..first).collect_vec();
        let exact = shuffle.chance(&Permutation::from_arrangement(order).unwrap()).unwrap();
        assert!((law.chance(&[first, second]) - to_f64(&exact)).abs() < 1e-14);
        total += law.chance(&[first, second]);
    }
    assert!((total - 1.0).abs() < 1e-14);
    // The ideal places are 4⅓ and 8⅔, and the normal curve gives the nearest cuts 0.457 each.
    assert!((law.chance(&[4, 9]) - 0.457 * 0.457).abs() < 0.003);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_a_shuffle_then_a_b_shuffle_is_an_ab_shuffle(cards in 0usize..5, a in 1u32..40, b in 1u32..40) {
        prop_assert_eq!(convolve(&riffle(a).law(cards)?, &riffle(b).law(cards)?), riffle(a * b).law(cards)?);
    }

    #[test]
    fn the_forms_of_the_gilbreath_principle_agree(cards in 1usize..12, index: prop::sample::Index, swap: Option<(usize, usize)>) {
        let mut deck = Gilbreath::all(cards)?.nth(index.index(1 << (cards - 1))).unwrap().arrangement();
        if let Some((i, j)) = swap {
            deck.swap(i % cards, j % cards);
        }
        let distinct = |group: &[usize]| group.iter().map(|card| card % group.len()).all_unique();
        let made = Gilbreath::can_make(&Permutation::from_arrangement(deck.clone())?);
        prop_assert!(made || swap.is_some());
        prop_assert_eq!(made, (1..=cards).all(|j| distinct(&deck[..j])));
        prop_assert_eq!(made, (1..=cards).all(|j| deck.chunks_exact(j).all(distinct)));
        prop_assert_eq!(made, (1..=cards).all(|j| deck[..j].iter().max().unwrap() - deck[..j].iter().min().unwrap() == j - 1));
    }
}
