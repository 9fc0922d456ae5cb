use crate::support::*;
use cardmix_core::counting::to_f64;
use cardmix_distance::RiffleLaw;
use cardmix_engine::{Error, Simulation, Trials, statistics};
use cardmix_perm::Permutation;
use cardmix_perm::strategy::permutation;
use cardmix_shuffles::{FisherYates, Riffle, Shuffle};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use statrs::distribution::{Binomial, DiscreteCDF};
use std::ops::ControlFlow;

fn fair(cards: u8) -> Simulation<FisherYates, u8> {
    Simulation::new(0..cards, FisherYates::new())
}

#[test]
fn a_histogram_matches_the_exact_law_and_is_pinned() {
    let simulation = Simulation::new(0..52u8, Riffle::new().times(7));
    let seen = simulation
        .histogram(&Trials::new(200_000).with_confidence(0.9999), statistics::rising_sequences)
        .unwrap();
    for (count, chance) in
        RiffleLaw::new(52, &riffles(7)).unwrap().rising_sequence_law().unwrap().iter().enumerate()
    {
        assert!(seen.estimate(count).contains(to_f64(chance)), "{count}");
    }
    assert_eq!(seen.counts()[23..26], [27_463, 36_192, 38_244]);
}

#[test]
fn neither_threads_nor_splitting_change_a_result() {
    // Values of wildly different sizes would show any rounding in the sums.
    let statistic = |cards: &[u8]| {
        (f64::from(cards[0]) - 4.5).powi(3) * 1e30f64.powi(i32::from(cards[1]) - 5) / 3.0
    };
    let run = |range| fair(10).mean(&Trials::numbered(range).with_seed(3), statistic).unwrap();
    let whole = run(0..30_000);
    for threads in [1, 3, 7] {
        assert_eq!(
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| run(0..30_000)),
            whole
        );
    }
    assert_eq!(
        run(20_001..30_000).merge(&run(0..7)).unwrap().merge(&run(7..20_001)).unwrap(),
        whole
    );
    assert!(run(0..10).merge(&run(9..20)).is_err());
    assert!(
        run(0..10).merge(&fair(10).mean(&Trials::numbered(10..20), statistic).unwrap()).is_err()
    );
    let offset = fair(2).mean(&Trials::new(10_000), |cards| 1e15 + f64::from(cards[0])).unwrap();
    assert!((offset.standard_deviation() - 0.5).abs() < 1e-3);
}

#[test]
fn the_interval_for_a_proportion_is_clopper_and_pearsons() {
    for (cards, trials) in [(2, 1), (2, 30), (40, 30), (200, 5_000), (3, 40_000)] {
        let run = Trials::new(trials);
        let found = fair(cards).proportion(&run, |cards| cards[0] == 0).unwrap();
        let (hits, estimate) = (found.hits(), found.estimate());
        let below = |chance, hits| Binomial::new(chance, trials).unwrap().cdf(hits);
        assert!(
            if hits == trials {
                estimate.high == 1.0
            } else {
                (below(estimate.high, hits) - 0.025).abs() < 1e-5
            },
            "{estimate}"
        );
        assert!(
            if hits == 0 {
                estimate.low == 0.0
            } else {
                (below(estimate.low, hits - 1) - 0.975).abs() < 1e-5
            },
            "{estimate}"
        );
        let mean = fair(cards)
            .bounded_mean(&run, 0.0..=1.0, |cards| f64::from(cards[0] == 0))
            .unwrap()
            .estimate();
        // A mean's interval must also hold for values between 0 and 1, which costs it some width.
        assert!(
            mean.low <= estimate.low
                && estimate.high <= mean.high
                && mean.half_width() < 2.0 * estimate.half_width(),
            "{mean} beside {estimate}"
        );
    }
}

#[test]
fn intervals_for_means_cover() {
    let skewed = |cards: &[u8]| (f64::from(cards[0]) / 99.0).powi(40);
    let truth = (0..100).map(|card| skewed(&[card])).sum::<f64>() / 100.0;
    for count in [1, 5, 40, 1000] {
        let trials = |seed| Trials::new(count).with_seed(seed);
        let misses = |estimate: &dyn Fn(u64) -> cardmix_engine::Mean, truth| {
            (0..400).filter(|&seed| !estimate(seed).estimate().contains(truth)).count()
        };
        assert_rare(
            misses(
                &|seed| fair(100).bounded_mean(&trials(seed), 0.0..=1.0, skewed).unwrap(),
                truth,
            ),
            400,
            0.05,
            "bounded",
        );
        assert_rare(
            misses(
                &|seed| {
                    fair(8)
                        .mean(&trials(seed), |cards| statistics::fixed_points(cards) as f64)
                        .unwrap()
                },
                1.0,
            ),
            400,
            0.05,
            "plain",
        );
        assert_rare(
            misses(
                &|seed| fair(100).mean(&trials(seed), |cards| f64::from(cards[0] == 0)).unwrap(),
                0.01,
            ),
            400,
            0.05,
            "rare",
        );
    }
}

#[test]
fn each_end_of_a_skewed_mean_holds_at_its_level() {
    const SEEDS: u64 = 1_000;
    // One card in 200 carries half of the mean, and the rest vary too.
    let skewed = |cards: &[u8]| if cards[0] == 0 { 1.0 } else { f64::from(cards[0] % 2) / 100.0 };
    let truth = (0..200).map(|card| skewed(&[card])).sum::<f64>() / 200.0;
    for (count, confidence) in [(300, 0.95), (600, 0.999)] {
        let estimate = |seed| {
            let trials = Trials::new(count).with_seed(seed).with_confidence(confidence);
            fair(200).bounded_mean(&trials, 0.0..=1.0, skewed).unwrap().estimate()
        };
        let estimates: Vec<_> = (0..SEEDS).map(estimate).collect();
        let too_low = estimates.iter().filter(|estimate| estimate.high < truth).count();
        let too_high = estimates.iter().filter(|estimate| estimate.low > truth).count();
        assert_rare(too_low.max(too_high), SEEDS, (1.0 - confidence) / 2.0, "one end");
        assert!(estimates.iter().all(|estimate| !estimate.is_approximate));
    }
}

#[test]
fn a_mean_of_unknown_range_says_that_it_is_approximate() {
    let estimate = fair(8).mean(&Trials::new(50), |cards| cards[0].into()).unwrap().estimate();
    assert!(estimate.is_approximate && estimate.to_string().ends_with("at about 95%)"));
}

#[test]
fn a_run_stops_at_its_precision() {
    let found =
        fair(4).proportion(&Trials::to_precision(0.002), |cards| cards[0] == 0).unwrap().estimate();
    assert!(
        found.half_width() <= 0.002 && found.trials < 250_000 && found.contains(0.25),
        "{found:?}"
    );
    let never = fair(4).proportion(&Trials::to_precision(1e-5), |_| false).unwrap().estimate();
    assert!(never.high <= 2e-5 && never.trials < 250_000, "{never:?}");
}

#[test]
fn bad_runs_get_clear_errors() {
    assert!(
        Simulation::new(0..usize::MAX, FisherYates::new())
            .proportion(&Trials::new(1), |_| true)
            .is_err()
    );
    let message = |trials: Trials, value: f64| {
        fair(4).mean(&trials, |cards| value + f64::from(cards[0])).unwrap_err().to_string()
    };
    assert!(message(Trials::new(0), 0.0).contains("at least 1 trial"));
    assert!(message(Trials::new(u64::MAX), 0.0).contains("limit"));
    assert!(message(Trials::to_precision(1e-9), 0.0).contains("precision"));
    assert!(message(Trials::to_precision(f64::NAN), 0.0).contains("precision"));
    assert!(message(Trials::new(9).with_confidence(1.0), 0.0).contains("confidence"));
    assert!(message(Trials::new(9), f64::NAN).contains("NaN in trial 0"));
    assert!(fair(4).bounded_mean(&Trials::new(9), 0.0..=1.0, |_| 2.0).is_err());
    assert!(fair(4).histogram(&Trials::new(9), |_| usize::MAX).is_err());
    let cancelled = Trials::new(1 << 39).with_progress(|progress| {
        if progress.done > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(fair(2).proportion(&cancelled, |_| true), Err(Error::Cancelled));
}

#[cfg(feature = "serde")]
#[test]
fn stored_forms_are_pinned_and_checked() {
    use cardmix_engine::{Mean, Proportion};
    let sample = r#""sample":{"seed":0,"confidence":0.95,"ranges":[{"start":2,"end":5}]}"#;
    let mean = fair(1).mean(&Trials::numbered(2..5), |_| 0.5).unwrap();
    let text =
        format!(r#"{{{sample},"sum":"3/2","squares":"3/4","least":0.5,"most":0.5,"range":null}}"#);
    assert_eq!(
        (serde_json::to_string(&mean).unwrap(), serde_json::from_str(&text).unwrap()),
        (text.clone(), mean)
    );
    for (good, bad) in [
        ("3/2", "4/3"),
        ("3/2", "1/0"),
        ("3/4", "1/4"),
        ("3/4", "99"),
        ("\"end\":5", "\"end\":2"),
        ("0.95", "1.5"),
        ("null", "[1,2]"),
    ] {
        assert!(serde_json::from_str::<Mean>(&text.replace(good, bad)).is_err(), "{bad}");
    }
    let (always, text) = (
        fair(1).proportion(&Trials::numbered(2..5), |_| true).unwrap(),
        format!(r#"{{{sample},"counts":[0,3]}}"#),
    );
    assert_eq!(
        (serde_json::to_string(&always).unwrap(), serde_json::from_str(&text).unwrap()),
        (text.clone(), always)
    );
    assert!(
        ["[0,4]", "[0,2,1]"]
            .iter()
            .all(|bad| serde_json::from_str::<Proportion>(&text.replace("[0,3]", bad)).is_err())
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn statistics_are_the_same_for_every_type_of_card(moves in permutation(0..=70).boxed().prop_union(permutation(250..=256).boxed())) {
        for cards in [moves.arrangement(), (0..moves.len()).collect(), (0..moves.len()).rev().collect()] {
            let bytes: Vec<u8> = cards.iter().map(|&card| card as u8).collect();
            let rising = Permutation::from_arrangement(cards.clone())?.rising_sequences();
            prop_assert_eq!([statistics::rising_sequences(&bytes), statistics::rising_sequences(&cards)], [rising; 2]);
            prop_assert_eq!(statistics::fixed_points(&bytes), statistics::fixed_points(&cards));
            prop_assert_eq!(statistics::neighbours_kept(&bytes), statistics::neighbours_kept(&cards));
        }
    }

    /// Such a count means nothing, but it must not depend on the processor.
    #[test]
    fn stray_numbers_are_counted_alike_on_every_path(cards in prop::collection::vec(-3..70i32, 0..=64)) {
        let follows = |card: &i32| {
            let first_below = cards.iter().position(|&other| other == card - 1);
            first_below.is_some_and(|at| cards[at..].contains(card))
        };
        prop_assert_eq!(statistics::rising_sequences(&cards), cards.len() - (1..64).filter(follows).count());
    }

    #[test]
    fn statistics_agree_with_permutations(moves in permutation(0..=80)) {
        let cards = moves.arrangement();
        prop_assert_eq!(statistics::rising_sequences(&cards), moves.rising_sequences());
        prop_assert_eq!(statistics::fixed_points(&cards), moves.fixed_points());
        prop_assert_eq!(statistics::neighbours_kept(&cards), statistics::neighbours_kept(moves.destinations()));
        prop_assert!(statistics::cosine(&cards) <= statistics::cosine(Permutation::identity(cards.len())?.destinations()) + 1e-9);
    }
}
