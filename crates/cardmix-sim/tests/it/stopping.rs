use cardmix_distance::{StoppingRule, StoppingTime};
use cardmix_shuffles::Chance;
use cardmix_sim::{Trials, sample_stopping_times};

#[test]
fn sampled_stopping_times_follow_their_exact_laws() {
    use StoppingRule::*;
    for rule in [
        Birthday { cards: 52 },
        BiasedBirthday { cards: 10, bias: Chance::new(1, 4).unwrap() },
        FixedCutBirthday { cards: 10, cut: 3 },
        BottomCard { cards: 12 },
        BlockPattern { points: 5, block: 6 },
        EveryCoordinate { dimension: 9 },
        MarkedCards { cards: 8 },
    ] {
        let (seen, exact) = (
            sample_stopping_times(rule, &Trials::new(20_000)).unwrap(),
            StoppingTime::new(rule).unwrap(),
        );
        let mut left = 20_000;
        for (times, count) in (0..).zip(seen.counts()) {
            left -= count;
            // Kolmogorov's test, at the level 1/10,000.
            assert!(
                (left as f64 / 20_000.0 - exact.tail_float(times).unwrap().value()).abs()
                    < 2.23 / 20_000f64.sqrt(),
                "{rule:?} at {times}"
            );
        }
    }
    assert!(
        sample_stopping_times(BlockPattern { points: 101, block: 100 }, &Trials::new(1)).is_err()
    );
}
