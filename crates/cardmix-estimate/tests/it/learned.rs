//! The learned test against distances that are known.

use crate::support::{assert_rare, deck, routine};
use cardmix_distance::{ClosedForm, DistanceCurve, Metric, Walk};
use cardmix_engine::Trials;
use cardmix_estimate::{LearnedTest, View, Witness};
use cardmix_shuffles::{FisherYates, Routine, Shuffle};

const TV: Metric = Metric::TotalVariation;

fn measured(view: &View, shuffle: &Routine, learning: u64, trials: &Trials) -> Witness {
    let test = LearnedTest::learn(view, shuffle, &Trials::new(learning).with_seed(trials.seed()));
    test.unwrap().measure(shuffle, trials).unwrap()
}

#[track_caller]
fn assert_finds(witness: Witness, truth: f64, share: f64) {
    let gap = witness.shuffled.value - witness.fair.value;
    assert!(
        witness.bounds(TV).low() <= truth && gap >= share * truth,
        "{gap} of {truth}, by {}",
        witness.statistic
    );
}

#[test]
fn it_finds_most_of_a_distance_that_has_a_formula() {
    for (cards, text) in [
        (52, "riffle^7"),
        (40, "unriffle^7"),
        (52, "top-in^150"),
        (30, "transposition^45"),
        (40, "shelf(shelves=2)^3"),
        (416, "riffle^12"),
    ] {
        let truth =
            ClosedForm::new(cards, &routine(text)).unwrap().distance_float(1, TV).unwrap().value();
        assert_finds(
            measured(&View::distinct(cards), &routine(text), 6_000, &Trials::new(20_000)),
            truth,
            0.7,
        );
    }
}

#[test]
fn it_serves_a_deck_a_deal_and_both() {
    // The first two are Conger and Howald's, and the last follows from the hand's exact law.
    let hand =
        View::of_both(&deck("land^24 spell^36"), &"hand^7 rest^53".parse().unwrap()).unwrap();
    let law =
        cardmix_repeated::HandLaw::new(hand.deck().unwrap(), 7, &"2".parse().unwrap()).unwrap();
    for (view, text, truth) in [
        (View::of_deck(&deck("blackjack")), "riffle^5", 0.216),
        (View::of_deal(&"bridge".parse().unwrap()), "riffle^4", 0.166),
        (hand, "riffle", law.distance_float(TV).value()),
    ] {
        assert_finds(measured(&view, &routine(text), 10_000, &Trials::new(40_000)), truth, 0.8);
    }
}

#[test]
fn it_sees_facings_only_if_they_count() {
    let shuffle = routine("flip-riffle^7");
    let truth = ClosedForm::new(30, &shuffle).unwrap().distance_float(1, TV).unwrap().value();
    let order_alone = ClosedForm::new(30, &routine("gilbreath^7"))
        .unwrap()
        .distance_float(1, TV)
        .unwrap()
        .value();
    let test = LearnedTest::learn_with_facings(30, &shuffle, &Trials::new(10_000)).unwrap();
    let witness = test.measure(&shuffle, &Trials::new(40_000)).unwrap();
    assert_finds(witness, truth, 0.7);
    assert!(witness.bounds(TV).low() > order_alone);
    assert!(
        measured(&View::distinct(30), &shuffle, 10_000, &Trials::new(40_000)).bounds(TV).low()
            <= order_alone
    );
}

#[test]
fn it_sees_nothing_that_the_view_hides() {
    // Shuffling within the hands changes nothing that they hold, so it changes no score.
    let view = View::of_both(
        &deck("(1 2 3 4 5 6 7 8 9 A B C D E F G H I)^2"),
        &"h^18 r^18".parse().unwrap(),
    )
    .unwrap();
    let test = LearnedTest::learn(&view, routine("riffle"), &Trials::new(2_000)).unwrap();
    let hits = |text| test.measure(routine(text), &Trials::new(2_000)).unwrap().shuffled;
    assert_eq!(hits("riffle"), hits("riffle parts(2: fisher-yates)"));
    // Sattolo's shuffle makes only odd orders here, which two alike cards hide.
    let alike = View::of_deck(&deck("a^2 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18"));
    let parity = routine("sattolo^9");
    assert_eq!(measured(&alike, &parity, 3_000, &Trials::new(20_000)).bounds(TV).low(), 0.0);
    assert_finds(measured(&View::distinct(20), &parity, 3_000, &Trials::new(20_000)), 0.5, 0.97);
}

#[test]
fn a_lower_end_holds_over_many_seeds() {
    const SEEDS: u64 = 300;
    let shuffle = routine("overhand^2");
    let truth = Walk::of_routine(4, &shuffle).unwrap().distance_float(1, TV).unwrap().value();
    let lows = |shuffle: &Routine, truth: f64| {
        let low = |seed| {
            measured(&View::distinct(4), shuffle, 400, &Trials::new(300).with_seed(seed))
                .bounds(TV)
                .low()
        };
        (0..SEEDS).filter(|&seed| low(seed) > truth).count()
    };
    assert_rare(lows(&shuffle, truth), SEEDS, 0.05, "lower ends above the truth");
    assert_rare(
        lows(&FisherYates::new().into(), 0.0),
        SEEDS,
        0.05,
        "lower ends for a fair shuffle",
    );
}

#[test]
fn tiny_and_huge_decks_are_served() {
    for cards in [1, 2, 3, 17, 65, 129, 257, 40_000] {
        let test = LearnedTest::learn(&View::distinct(cards), routine("riffle"), &Trials::new(40))
            .unwrap();
        let low = test.measure(routine("riffle"), &Trials::new(60)).unwrap().bounds(TV).low();
        assert_eq!(low > 0.8, cards > 3, "{cards} cards: {low}");
    }
    assert!(
        LearnedTest::learn(
            &View::distinct(2_000_000),
            FisherYates::new().times(0),
            &Trials::new(1)
        )
        .is_err()
    );
}

#[test]
fn it_does_not_depend_on_the_threads() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            measured(&View::distinct(20), &routine("mash^4"), 2_000, &Trials::new(2_000))
        })
    };
    assert_eq!(on_threads(1), on_threads(3));
}
