//! The counts hold at their confidence, however many rows lie near the threshold.

use crate::own_shuffles::Hidden;
use crate::questions::ask;
use crate::solving::in_slices;
use cardmix_estimate::View;
use cardmix_mixing::{Answer, Question, Row};
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use rand::Rng;
use std::time::Duration;

const SEEDS: u64 = 300;

/// Of 300 runs that are each wrong 2.5% of the time, more than this are wrong once in 500 tries.
const MOST_WRONG: usize = 16;

/// Each half is shuffled fairly. Repeats change nothing in its law, so they are not made.
struct FairHalves;

impl Shuffle for FairHalves {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        cards.chunks_mut(cards.len() / 2).for_each(|half| FisherYates::new().shuffle(half, rng));
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        (0..times.min(1)).for_each(|_| self.shuffle(cards, rng));
    }
}

/// The hand is two cards from a half with 9 `R` of 11, so at every count the distance is that of
/// 36/55 from 36/231 for two `R`, which is 0.49870.
fn wrong_verdicts(threshold: f64, is_wrong: fn(&Answer) -> bool) -> usize {
    let view = View::of_both(&"R^9 B^13".parse().unwrap(), &"h^2 r^20".parse().unwrap()).unwrap();
    // As a shuffle of the user's own, nothing is proved about it.
    let question = Question::of_shuffle(view, FairHalves);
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

/// Whether any row, count or milestone of a monotone question is wrong, given every distance.
fn is_wrong(answer: &Answer, truths: &[f64]) -> bool {
    let truth = |times: u64| truths[(times as usize).min(truths.len() - 1)];
    let is_beyond = |row: &Row| {
        row.distance.low() > truth(row.times) + 1e-9
            || row.distance.high() < truth(row.times) - 1e-9
    };
    let counts =
        answer.milestones.iter().map(|level| (level.threshold, level.at_least, level.enough));
    let mut counts = counts.chain([(answer.threshold, answer.at_least, answer.enough)]);
    answer.rows.iter().any(is_beyond)
        || counts.any(|(level, at_least, enough)| {
            (at_least > 0 && truth(at_least - 1) <= level)
                || enough.is_some_and(|enough| truth(enough) > level)
        })
}

#[test]
fn an_answer_holds_whenever_it_is_read() {
    const SEEDS: u64 = 200;
    // The deck has few outcomes, so both ends are simulated.
    let (view, routine) =
        (View::of_deck(&"a^3 b^3".parse().unwrap()), "top-in".parse::<Routine>().unwrap());
    let exact = Question::new(view.clone(), routine.clone()).with_times(0..=150).answer().unwrap();
    let truths: Vec<f64> = exact.rows.iter().map(|row| row.distance.value().unwrap()).collect();
    // The threshold is a hair above the distance at 3, where a lower end is likeliest to mislead.
    let question = Question::of_shuffle(view, Hidden(routine))
        .with_threshold(truths[3] + 1e-6)
        .with_trials(400);
    let (mut wrong, mut proved) = (0, 0);
    for seed in 0..SEEDS {
        let answers = in_slices(&question.clone().with_seed(seed), Duration::from_micros(300));
        wrong += usize::from(answers.iter().any(|answer| is_wrong(answer, &truths)));
        proved += u64::from(
            answers.last().is_some_and(|answer| answer.at_least >= 2 && answer.enough.is_some()),
        );
    }
    // More than 19 are wrong once in 500 tries, if each is 5% of the time.
    assert!(wrong <= 19 && proved > SEEDS * 9 / 10, "{wrong} wrong, {proved} proved");
}

#[test]
fn an_upper_end_with_guesses_holds_over_many_seeds() {
    const SEEDS: u64 = 200;
    // Too many cards for a walk, but the same law as biased riffles, whose L is exact.
    let exact = ask("11", "", "riffle(bias=0.4)")
        .with_times([4])
        .with_trials(400_000)
        .quick()
        .answer()
        .unwrap();
    let truth = &exact.rows[0].distance;
    let question = ask("11", "", "riffle(neatness=0.48, bias=0.4)")
        .with_times([4])
        .with_threshold(1.0)
        .with_trials(150);
    let highs: Vec<f64> = (0..SEEDS)
        .map(|seed| question.clone().with_seed(seed).answer().unwrap().rows[0].distance.high())
        .collect();
    assert!(highs.iter().filter(|&&high| high < truth.high()).count() <= 19);
    assert!(highs.iter().sum::<f64>() / (SEEDS as f64) < truth.high() + 0.15, "{truth}: {highs:?}");
}
