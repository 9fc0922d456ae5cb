//! The counts hold at their confidence, however many rows lie near the threshold.

use crate::questions::ask;
use cardmix_estimate::View;
use cardmix_mixing::{Answer, Question};
use cardmix_shuffles::{FisherYates, Parts};

const SEEDS: u64 = 300;

/// Of 300 runs that are each wrong 2.5% of the time, more than this are wrong once in 500 tries.
const MOST_WRONG: usize = 16;

/// The hand is two cards from a half with 9 `R` of 11, so at every count the distance is that of
/// 36/55 from 36/231 for two `R`, which is 0.49870.
fn wrong_verdicts(threshold: f64, is_wrong: fn(&Answer) -> bool) -> usize {
    let view = View::of_both(&"R^9 B^13".parse().unwrap(), &"h^2 r^20".parse().unwrap()).unwrap();
    // As a shuffle of the user's own, nothing is proved about it.
    let question = Question::of_shuffle(view, Parts::new(2, FisherYates::new()).unwrap());
    let question = question.with_threshold(threshold).with_times(1..=20).with_trials(200);
    (0..SEEDS).filter(|&seed| is_wrong(&question.clone().with_seed(seed).answer().unwrap())).count()
}

#[test]
fn the_luckiest_lower_end_does_not_decide() {
    let wrong = wrong_verdicts(0.4988, |answer| answer.at_least > 1);
    assert!(wrong <= MOST_WRONG, "{wrong} of {SEEDS}");
}

#[test]
fn sixty_rows_at_the_threshold_call_no_count_too_few() {
    // The distance is 0.44285 at every count.
    let question = ask("R^50 B^80", "h^2 r^128", "parts(2: fisher-yates)").with_threshold(0.443);
    for seed in [1, 2, 3, 6] {
        let question = question.clone().with_times(1..=60).with_trials(1_000).with_seed(seed);
        let answer = question.answer().unwrap();
        assert_eq!((answer.at_least, answer.obstacle), (1, None), "seed {seed}");
    }
}
