//! The suite that every model passes. A new model adds one line to the table at the end.

use crate::support::{LEVEL, Law, p_value, rng, step};
use cardmix_core::counting::to_f64;
use cardmix_perm::{Facing, Permutation};
use cardmix_shuffles::internal::{Keeps, Mechanics};
use cardmix_shuffles::{FisherYates, Model, NaiveSwap, Riffle, Shuffle, Step};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rand::{Rng, RngExt};

fn sampler_p_value(sampler: impl Shuffle, law: &Law, cards: usize) -> f64 {
    let (sampler, mut rng) = (sampler.permutations(cards).unwrap(), rng(7));
    p_value(law, || rng.sample(&sampler))
}

/// The sum over the paths of the model's plan.
fn planned_law(model: &Step, cards: usize) -> Law {
    let plan = model.plan(cards);
    let mut nodes = vec![Law::new(); plan.nodes];
    nodes[0].insert(Permutation::identity(cards).unwrap(), BigRational::one());
    for edge in &plan.edges {
        for (order, chance) in nodes[edge.from].clone() {
            let moved = order.then(plan.moves[edge.action].permutation()).unwrap();
            *nodes[edge.to].entry(moved).or_default() += chance * &edge.weight;
        }
    }
    nodes.swap_remove(1)
}

fn small_decks_follow_the_law(model: &Step) {
    for cards in (0..=5).filter(|&cards| model.check(cards).is_ok()) {
        let law = model.law(cards).unwrap();
        assert!(law.values().sum::<BigRational>().is_one(), "sum, {cards} cards");
        for order in Permutation::all(cards).unwrap() {
            assert_eq!(model.chance(&order).unwrap(), law.get(&order).cloned().unwrap_or_default());
        }
        assert!(sampler_p_value(model, &law, cards) > LEVEL, "sampler, {cards} cards");

        let matrix = model.card_matrix(cards).unwrap();
        for (from, to) in itertools::iproduct!(0..cards, 0..cards) {
            let marginal: BigRational = law
                .iter()
                .filter(|(order, _)| order.destinations()[from] == to)
                .map(|(_, chance)| chance)
                .sum();
            assert_eq!(matrix.get(from, to), Some(&marginal), "matrix, {cards} cards");
        }
        if cards >= 2 {
            assert_eq!(planned_law(model, cards), law, "plan, {cards} cards");
            let bits = model.outcome_bits(cards);
            assert!(
                (law.len() as f64).log2() <= bits + 1e-9 && (bits == 0.0) == (law.len() == 1),
                "outcomes, {cards} cards"
            );
            let claimed = model.keeps(cards);
            assert!(!claimed.parity || law.keys().map(|order| order.inversions() % 2).all_equal());
            let moved = model.moved_positions(cards);
            for card in (0..cards).filter(|card| !moved.contains(card)) {
                assert!(law.keys().all(|order| order.destinations()[card] == card));
            }
            assert!(
                law.keys()
                    .map(Keeps::of)
                    .all(|kept| kept.spacing >= claimed.spacing && kept.mirror >= claimed.mirror)
            );
        }
    }
}

/// Across word boundaries, which small decks never reach: every draw is possible, and the cards
/// land where the matrix says.
fn large_decks_follow_the_matrix(model: &Step) {
    const TRIALS: usize = 4000;
    let cards = 131;
    let (sampler, mut rng) = (model.permutations(cards).unwrap(), rng(3));
    let draws: Vec<Permutation> = (0..TRIALS).map(|_| rng.sample(&sampler)).collect();
    if !matches!(model, Step::NaiveSwap(_)) {
        assert!(draws[..20].iter().all(|order| !model.chance(order).unwrap().is_zero()));
    }
    let matrix = model.card_matrix_float(cards).unwrap();
    for (card, row) in matrix.rows().enumerate() {
        let moment = |power: i32| {
            row.iter().enumerate().map(|(to, chance)| chance * (to as f64).powi(power)).sum::<f64>()
        };
        let mean = draws.iter().map(|order| order.destinations()[card] as f64).sum::<f64>()
            / TRIALS as f64;
        let spread = ((moment(2) - moment(1).powi(2)).abs() / TRIALS as f64).sqrt();
        assert!((mean - moment(1)).abs() <= 5.0 * spread + 1e-9, "card {card}");
    }
}

fn real_matrices_are_exact(model: &Step) {
    // A spread makes fractions of thousands of digits, which take seconds at 52 cards.
    let has_spread = matches!(
        model,
        Step::HandRiffle(_) | Step::Mash(_) | Step::HumanRiffle(_) | Step::BoxShuffle(_)
    );
    let cards = if has_spread { 14 } else { 52 };
    let exact = model.card_matrix(cards).unwrap();
    let float = model.card_matrix_float(cards).unwrap();
    for (exact, float) in exact.rows().zip(float.rows()).step_by(5) {
        assert!(exact.iter().sum::<BigRational>().is_one());
        let error: f64 = exact.iter().zip(float).map(|(a, b)| (to_f64(a) - b).abs()).sum();
        assert!(error < cards as f64 * 1e-14);
    }
}

/// A digest of seeded shuffles of several sizes. The type of card must make no difference.
fn seeded_digest(model: &Step) -> u64 {
    let mut digest = 0u64;
    for cards in [0, 1, 2, 52, 64, 65, 416] {
        let mut numbers: Vec<u16> = (0..cards).collect();
        let mut names: Vec<String> = numbers.iter().map(u16::to_string).collect();
        let mut facing: Vec<_> = numbers.iter().map(|&card| (card, Facing::Down)).collect();
        model.times(2).shuffle(&mut numbers, &mut rng(1));
        model.then(model).shuffle(&mut names, &mut rng(1));
        model.times(2).shuffle_facing(&mut facing, &mut rng(1));
        assert!(numbers.iter().map(u16::to_string).eq(names));
        assert!(facing.iter().map(|(card, _)| card).eq(&numbers));
        digest = numbers
            .iter()
            .fold(digest, |digest, &card| (digest ^ u64::from(card)).wrapping_mul(0x100_0000_01b3));
    }
    digest
}

#[test]
fn the_suite_catches_biased_samplers() {
    /// Riffles, but does nothing once in fifty times.
    struct Lazy;
    impl Shuffle for Lazy {
        fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
            Riffle::new().times(u64::from(rng.random_ratio(49, 50))).shuffle(cards, rng);
        }
    }
    assert!(sampler_p_value(Lazy, &Riffle::new().law(5).unwrap(), 5) < LEVEL);
    assert!(sampler_p_value(NaiveSwap::new(), &FisherYates::new().law(4).unwrap(), 4) < LEVEL);
}

#[test]
fn packets_beyond_a_word_are_sampled_fairly() {
    for text in ["riffle(packets=18446744073709551615)", "unriffle(packets=18446744073709551617)"] {
        assert!(sampler_p_value(step(text), &step(text).law(4).unwrap(), 4) > LEVEL);
    }
}

macro_rules! conformance {
    ($($name:ident: $text:literal => $digest:literal,)*) => {$(
        #[test]
        fn $name() {
            let model = step($text);
            assert_eq!(model.to_string(), $text);
            assert_eq!(model.to_routine(), Some(model.clone().into()));
            small_decks_follow_the_law(&model);
            large_decks_follow_the_matrix(&model);
            real_matrices_are_exact(&model);
            assert_eq!(seeded_digest(&model), $digest, "seeded output of {}", $text);
        }
    )*};
}

conformance! {
    riffle: "riffle" => 0xf419c9148839f9ab,
    riffle_of_one: "riffle(packets=1)" => 0xc8a34a58524a29f5,
    riffle_of_three: "riffle(packets=3)" => 0xdbe9070a2f43dba5,
    riffle_of_twenty_eight: "riffle(packets=28)" => 0x0e9393ecf3379557,
    unriffle: "unriffle" => 0x9e67412c1788bf01,
    unriffle_of_six: "unriffle(packets=6)" => 0x22b28f6d75d39889,
    biased_riffle: "riffle(bias=0.4)" => 0x3b3d826f24f3e779,
    fixed_cut_riffle: "riffle(cut=2)" => 0x12ace3dca1649d29,
    neat_riffle: "riffle(neatness=0.8)" => 0x226782978a628b8b,
    perfectly_neat_riffle: "riffle(neatness=1)" => 0x806738504808892d,
    neat_biased_riffle: "riffle(neatness=1/3, bias=0.4)" => 0x8b60f5fd884c8459,
    flip_riffle: "flip-riffle" => 0xed246cb6276951f9,
    overhand: "overhand" => 0x4827d8586622372f,
    coarse_overhand: "overhand(p=0.25)" => 0x67c8813ad7c7c06b,
    strip: "strip" => 0x475f67562d26b7a9,
    strip_of_two: "strip(packets=2)" => 0x98fea695aeef8ca9,
    strip_of_three: "strip(packets=3)" => 0x535572dd28730141,
    top_in: "top-in" => 0x65bb4d216f4fffcb,
    random_to_top: "random-to-top" => 0xa940bfcce935af23,
    gilbreath: "gilbreath" => 0xed246cb6276951f9,
    fisher_yates: "fisher-yates" => 0x6eccafb4854d30ab,
    cut: "cut" => 0x3a329fed42a7eab7,
    binomial_cut: "cut(binomial)" => 0x03c6105210cebda1,
    fixed_cut: "cut(at=3)" => 0x2934ec61576fe523,
    out_faro: "faro(out)" => 0x932328d3b4212265,
    in_faro: "faro(in)" => 0x806738504808892d,
    pile: "pile(piles=3)" => 0xd3077c4fc8867b05,
    transposition: "transposition" => 0xd40c8a2fd276570f,
    swap: "swap(position=2)" => 0xcee19e237c512aad,
    naive_swap: "naive-swap" => 0x462e52c877354f6b,
    thorp: "thorp" => 0xdaffdfd6c0c2007f,
    shelf: "shelf(shelves=10)" => 0x463436187027eda7,
    one_shelf: "shelf(shelves=1)" => 0x9de106c724570545,
    hand_riffle: "riffle(neatness=0.6, bias=0.45, spread=1.85, top=0.2, bottom=0.8)" => 0x5d5f0423239cbf5d,
    riffle_with_spread: "riffle(neatness=0.4, bias=0.4, spread=1)" => 0xc71e12a5bb2f1783,
    riffle_with_no_spread: "riffle(spread=0, top=0.25)" => 0x1565fdab316a7d05,
    riffle_with_ends: "riffle(neatness=0.8, top=0.25, bottom=2/3)" => 0x662fdf986e7b82f9,
    riffle_that_keeps_the_bottom: "riffle(bias=0.4, bottom=1)" => 0x67bb899a5a77b543,
    mash: "mash" => 0xee5a246f8e23002b,
    human_riffle: "human-riffle" => 0x3fe3279d58844251,
    hindu: "hindu" => 0xd45baeccca55e787,
    box_shuffle: "box" => 0xeee2bc112813d7e7,
    box_of_two: "box(packets=2, spread=0.7)" => 0x68bf60739f5b3fb5,
    box_of_three: "box(packets=3)" => 0x38b70440d45bf663,
    box_with_no_spread: "box(packets=2, spread=0)" => 0x68bf60739f5b3fb5,
    reverse: "reverse" => 0xc8a34a58524a29f5,
    monge: "monge" => 0x29b10465421061bf,
    milk: "milk" => 0x708cf048337aab9f,
    turn: "turn" => 0xc8a34a58524a29f5,
    down_under: "down-under" => 0xc7ca025bf8db98d5,
    sattolo: "sattolo" => 0x107aec5573b5cb63,
    part: "part(2..4: riffle cut)" => 0x01315b25ba5adb09,
    parts: "parts(2: riffle^2)" => 0x3bedc6aeba1125bd,
    parts_within_parts: "parts(2: part(1..2: top-in))" => 0x6a97cf968466db21,
    restack: "restack(1 3 2 4)" => 0xc8a34a58524a29f5,
    restack_of_three: "restack(3 1 2)" => 0x053ce143836c957b,
}
