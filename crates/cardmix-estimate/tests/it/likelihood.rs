//! The estimators of an order's likelihood: unbiased for single orders, and honest in their intervals.

use crate::support::{assert_rare, routine};
use cardmix_distance::{ClosedForm, DistanceCurve, Metric, Walk};
use cardmix_engine::{Error, Trials};
use cardmix_estimate::View;
use cardmix_estimate::likelihood::Estimator;
use cardmix_perm::Permutation;
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

type Make = fn(usize, &Routine, u64) -> Result<Estimator, Error>;

const RESTACKS: &str =
    "cut;cut(binomial);cut(at=2);strip(packets=3);overhand;overhand(p=0.2);box(packets=3);reverse";
const HANDS: &str = "riffle;riffle(bias=0.3);riffle(neatness=0.7);riffle(neatness=0.3, bias=0.4);riffle(cut=2);mash;riffle(spread=0.7, bottom=0.8)";
/// The usual mash cuts seven cards almost anywhere, which gives the annealer's estimates tails too
/// heavy for standard errors to mean much. This one cuts them near the middle, as it does a real deck.
const ANNEALED_HANDS: &str = "riffle;riffle(bias=0.3);riffle(neatness=0.7);riffle(neatness=0.3, bias=0.4);riffle(cut=2);mash(spread=0.7);riffle(spread=0.7, bottom=0.8)";
const OTHERS: &str = "faro(in);top-in;pile(piles=2)";

/// Each estimator, with the steps that it is built on.
const ESTIMATORS: [(Make, &str); 5] = [
    (Estimator::words, "riffle;riffle(bias=0.3);riffle(packets=3);gilbreath"),
    (Estimator::words, "unriffle;unriffle(packets=3);shelf(shelves=1);shelf(shelves=2)"),
    (Estimator::annealing, ANNEALED_HANDS),
    (Estimator::reinsertion, HANDS),
    (
        Estimator::routing,
        "overhand;overhand(p=0.3);thorp;naive-swap;transposition;riffle;riffle(bias=0.3);unriffle(packets=3);gilbreath;shelf(shelves=2);riffle(neatness=0.7);mash;parts(2: riffle);part(2..5: overhand)",
    ),
];

/// A test of one order fails beyond this many standard errors: once in two million, by chance.
const MOST_ERRORS: f64 = 5.0;

fn random_routine(own: &str, rng: &mut Xoshiro256PlusPlus) -> Routine {
    let mut text = String::new();
    for index in 0..rng.random_range(3..=6) {
        let steps = if index == 1 {
            own
        } else {
            *[own, own, own, RESTACKS, RESTACKS, OTHERS].choose(rng).unwrap()
        };
        text += steps.split(';').collect::<Vec<_>>().choose(rng).unwrap();
        text += " ";
    }
    routine(&text)
}

/// The most standard errors by which the mean estimate misses L, over a few orders of `truth`.
fn worst_miss(
    estimator: &Estimator,
    cards: usize,
    truth: &Routine,
    samples: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> f64 {
    let law = Walk::of_routine(cards, truth).unwrap().law_float(1).unwrap();
    let orders = (1..=cards).product::<usize>() as f64;
    let mut worst = 0.0f64;
    for _ in 0..3 {
        let order: Permutation = rng.sample(truth.permutations(cards).unwrap());
        let exact = orders * law.chance(&order).value();
        let ratios: Vec<f64> =
            (0..samples).map(|_| estimator.ratio(&order, rng).unwrap()).collect();
        let mean = ratios.iter().sum::<f64>() / samples as f64;
        let variance =
            ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum::<f64>() / samples as f64;
        // Some of the estimators work in `f32`.
        worst =
            worst.max((mean - exact).abs() / ((variance / samples as f64).sqrt() + 1e-6 * exact));
    }
    worst
}

#[test]
fn each_estimator_is_unbiased_for_single_orders() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for (make, steps) in ESTIMATORS {
        for case in 0..24 {
            let (cards, routine) = (5 + case % 3, random_routine(steps, &mut rng));
            let estimator = make(cards, &routine, 1).unwrap();
            // Annealing an exact cut in fewer sweeps has tails too heavy for standard errors to mean much.
            let effort = if estimator.name() == "annealing" { 30 } else { 4 };
            let estimator = estimator.with_effort(effort).unwrap();
            let miss = worst_miss(&estimator, cards, &routine, 2_500, &mut rng);
            assert!(miss < MOST_ERRORS, "{estimator:?} for {routine}: {miss} errors");
        }
    }
}

#[test]
fn an_estimator_of_a_wrong_law_fails_that_test() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let cases: [(Make, _, _); 4] = [
        (Estimator::words, "riffle^2 strip(packets=3) riffle", "riffle^2 overhand(p=0.4) riffle"),
        (Estimator::annealing, "riffle(neatness=0.7)^3", "riffle(neatness=0.64)^3"),
        (Estimator::reinsertion, "overhand(p=0.2)^6", "overhand(p=0.3)^6"),
        (Estimator::routing, "overhand^5", "overhand(p=0.35)^5"),
    ];
    for (make, truth, wrong) in cases {
        let estimator = make(6, &routine(wrong), 1).unwrap().with_effort(4).unwrap();
        let miss = worst_miss(&estimator, 6, &routine(truth), 2_500, &mut rng);
        assert!(miss > MOST_ERRORS, "{estimator:?}: only {miss} errors");
    }
}

/// Beyond 64 cards the annealer's words take two machine words, and the others' masks their upper half.
#[test]
fn the_estimators_agree_on_a_large_deck() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    let order = rng.sample(FisherYates::new().permutations(70).unwrap());
    let mut mean = |estimator: Result<Estimator, Error>, effort, samples| {
        let estimator = estimator.unwrap().with_effort(effort).unwrap();
        (0..samples).map(|_| estimator.ratio(&order, &mut rng).unwrap()).sum::<f64>()
            / f64::from(samples)
    };
    for text in ["riffle(bias=0.44)^8", "riffle(bias=0.48)^5 cut riffle(bias=0.48)^3"] {
        let words = mean(Estimator::words(70, &routine(text), 1), 300, 1);
        let annealed = mean(Estimator::annealing(70, &routine(text), 1), 150, 40);
        let reinserted = mean(Estimator::reinsertion(70, &routine(text), 1), 100, 30);
        assert!(
            [annealed, reinserted].iter().all(|other| (other / words - 1.0).abs() < 0.25),
            "{text}: {words}, {annealed}, {reinserted}"
        );
    }
}

#[track_caller]
fn assert_covers(estimator: &Estimator, view: &View, trials: u64, truth: f64) {
    const SEEDS: u64 = 200;
    let misses = |&seed: &u64| {
        !estimator.variation(view, &Trials::new(trials).with_seed(seed)).unwrap().contains(truth)
    };
    assert_rare(
        (0..SEEDS).filter(misses).count(),
        SEEDS,
        0.05,
        &format!("{estimator:?} at {truth}"),
    );
}

#[test]
fn intervals_cover_the_walk_even_at_the_least_effort() {
    let cases: [(Make, _); 4] = [
        (Estimator::words, "riffle strip(packets=3) riffle cut"),
        (Estimator::annealing, "riffle(neatness=0.7) cut riffle(neatness=0.7)"),
        (Estimator::reinsertion, "overhand(p=0.2)^6"),
        (Estimator::routing, "overhand^5"),
    ];
    for (make, text) in cases {
        let truth = Walk::of_routine(6, &routine(text))
            .unwrap()
            .distance_float(1, Metric::TotalVariation)
            .unwrap()
            .value();
        let estimator = make(6, &routine(text), 1).unwrap();
        for effort in [1, 12] {
            assert_covers(
                &estimator.clone().with_effort(effort).unwrap(),
                &View::distinct(6),
                40,
                truth,
            );
        }
        // Routing is the noisiest of them, and noise raises the upper end.
        let effort = if estimator.name() == "routing" { 1_000 } else { 150 };
        let estimator = estimator.with_effort(effort).unwrap();
        let found = estimator.variation(&View::distinct(6), &Trials::new(1_500)).unwrap();
        assert!(found.contains(truth) && found.high < truth + 0.08, "{text}: {found} for {truth}");
    }
}

#[test]
fn alike_cards_and_hands_are_averaged_over() {
    let (deck, deal) = ("(aabbcc)".parse().unwrap(), "(xyxyxy)".parse().unwrap());
    let (kinds, hands) = ([0, 0, 1, 1, 2, 2], [0, 1, 0, 1, 0, 1]);
    let shuffle = routine("riffle(bias=0.3) strip(packets=2)");
    let mut walk = Walk::of_routine(6, &shuffle).unwrap().observing(|moves| {
        itertools::sorted(
            moves.destinations().iter().zip(kinds).map(|(&to, kind)| (kind, hands[to])),
        )
        .collect::<Vec<_>>()
    });
    let truth = walk.distance_float(1, Metric::TotalVariation).unwrap().value();
    let estimator = Estimator::words(6, &shuffle, 1).unwrap().with_effort(400).unwrap();
    let found =
        estimator.variation(&View::of_both(&deck, &deal).unwrap(), &Trials::new(4_000)).unwrap();
    assert!(found.contains(truth) && found.half_width() < 0.07, "{found} for {truth}");
}

#[test]
fn intervals_cover_the_formulas_for_52_cards() {
    let cases: [(Make, _, _); 7] = [
        (Estimator::words, "riffle", 7),
        (Estimator::annealing, "riffle", 7),
        (Estimator::reinsertion, "riffle", 7),
        (Estimator::routing, "riffle", 7),
        (Estimator::words, "cut riffle^3", 2),
        (Estimator::annealing, "cut riffle^3", 2),
        (Estimator::reinsertion, "cut riffle^3", 2),
    ];
    for (make, text, times) in cases {
        let truth = ClosedForm::new(52, &routine(text))
            .unwrap()
            .distance_float(times, Metric::TotalVariation)
            .unwrap()
            .value();
        let estimator = make(52, &routine(text), times).unwrap().with_effort(2).unwrap();
        assert_covers(&estimator, &View::distinct(52), 24, truth);
    }
}

#[test]
fn a_long_run_of_riffles_is_exact_either_way() {
    let order =
        Xoshiro256PlusPlus::seed_from_u64(4).sample(FisherYates::new().permutations(30).unwrap());
    // Few riffles are read letter by letter, and many are doubled up.
    for times in [6, 25] {
        let estimator = Estimator::words(30, &routine("riffle"), times).unwrap();
        let packets = 2f64.powi(times as i32);
        let exact: f64 =
            (0..30).map(|card| 1.0 + (card as f64 - order.descents() as f64) / packets).product();
        let found = estimator.ratio(&order, &mut Xoshiro256PlusPlus::seed_from_u64(0)).unwrap();
        assert!(estimator.is_exact() && (found / exact - 1.0).abs() < 1e-10, "{found} for {exact}");
    }
}

/// The values are pinned, and checked on whichever processor the tests meet.
#[test]
fn results_depend_on_neither_the_threads_nor_the_processor() {
    let cases: [(Make, _, f64); 4] = [
        (Estimator::words, "riffle^2 box(packets=3) riffle^2", 0.266_645_560_426_586_8),
        (
            Estimator::annealing,
            "riffle(neatness=0.6)^2 cut riffle(neatness=0.6)^3",
            0.136_742_544_720_162_03,
        ),
        (Estimator::reinsertion, "overhand(p=0.2)^15", 0.366_866_153_288_321_45),
        (Estimator::routing, "overhand^25", 0.212_216_156_836_121_66),
    ];
    let mut found = Vec::new();
    for (make, text, _) in cases {
        let estimator = make(12, &routine(text), 1).unwrap().with_effort(8).unwrap();
        let on_threads = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| estimator.variation(&View::distinct(12), &Trials::new(50)).unwrap())
        };
        assert_eq!(on_threads(1), on_threads(3));
        found.push(on_threads(1).value);
    }
    assert_eq!(found, cases.map(|(_, _, pinned)| pinned));
}

#[test]
fn what_cannot_be_estimated_is_refused() {
    let riffle = routine("riffle");
    let words = Estimator::words(5, &riffle, 2).unwrap();
    for (error, cause) in [
        (Estimator::words(121, &riffle, 7).unwrap_err(), "cards"),
        (Estimator::words(1, &riffle, 7).unwrap_err(), "fewer than 2"),
        (Estimator::routing(52, &riffle, u64::MAX).unwrap_err(), "steps"),
        (Estimator::words(52, &routine("overhand"), 7).unwrap_err(), "riffle"),
        (Estimator::annealing(52, &riffle, 0).unwrap_err(), "riffle"),
        (Estimator::reinsertion(52, &routine("thorp"), 7).unwrap_err(), "restacks"),
        (Estimator::routing(52, &routine("strip"), 7).unwrap_err(), "switches"),
        (words.clone().with_effort(0).unwrap_err(), "effort"),
        (words.variation(&View::distinct(6), &Trials::new(9)).unwrap_err(), "5 cards"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}
