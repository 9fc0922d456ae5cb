//! `about`, the rows' estimates and the tell, where the truth is known.

use crate::own_shuffles::Hidden;
use crate::questions::ask;
use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_mixing::{Answer, Question};
use cardmix_shuffles::{FisherYates, Riffle};

fn assert_consistent(answer: &Answer) {
    for row in &answer.rows {
        assert!(
            (row.distance.low()..=row.distance.high()).contains(&row.estimate.unwrap()),
            "{row}"
        );
    }
    for level in &answer.milestones {
        assert!(
            (level.at_least..=level.enough.unwrap_or(u64::MAX)).contains(&level.about.unwrap()),
            "{level:?}"
        );
    }
}

#[test]
fn a_sampler_alone_gets_the_counts_of_the_riffle() {
    let answer =
        Question::of_shuffle(View::distinct(52), Hidden(Riffle::new())).quick().answer().unwrap();
    assert_consistent(&answer);
    for (level, truth) in answer.milestones.iter().zip([7, 9, 13]) {
        assert!(level.about.unwrap().abs_diff(truth) <= 1 && level.at_least <= truth, "{level:?}");
    }
    assert_eq!(
        answer.verdict(),
        "About 7 custom shuffles. 6 are too few, and no count is proved enough, for a total variation of at most 0.5."
    );
    assert!(answer.tell.unwrap().sentence.contains("rising sequences"));
}

#[test]
fn a_quick_answer_has_every_count_but_enough() {
    // By the estimator of words, two casino routines leave 0.43 to 0.48.
    let answer = ask("52", "", "riffle riffle strip riffle cut")
        .with_threshold(0.01)
        .quick()
        .answer()
        .unwrap();
    assert_consistent(&answer);
    assert_eq!((answer.at_least, answer.about, answer.enough), (4, Some(4), None));
    let twice = answer.rows.iter().find(|row| row.times == 2).unwrap();
    assert!(twice.distance.low() > 0.4 && twice.distance.value().is_none(), "{twice}");
    assert!(answer.caveats.iter().any(|caveat| caveat.contains("extrapolation")));
}

#[test]
fn scarce_randomness_is_pointed_out() {
    let answer = ask("52", "", "thorp").with_trials(3_000).quick().answer().unwrap();
    assert_eq!(answer.at_least, 9);
    assert!(answer.caveats.iter().any(|caveat| caveat.contains("can be blind")));
}

#[test]
fn another_metric_gets_no_estimated_count() {
    let answer =
        ask("30", "", "strip").with_metric(Metric::Separation).with_trials(500).answer().unwrap();
    assert!(answer.about.is_none() && answer.at_least > 10);
    assert!(answer.caveats.iter().any(|caveat| caveat.contains("far too low")));
}

#[test]
fn a_fair_shuffle_gets_no_lower_end_and_no_tell() {
    const SEEDS: u64 = 200;
    let question = Question::of_shuffle(View::distinct(12), Hidden(FisherYates::new()))
        .with_times([1, 2])
        .with_trials(300);
    let answers: Vec<Answer> =
        (0..SEEDS).map(|seed| question.clone().with_seed(seed).answer().unwrap()).collect();
    let has_low =
        answers.iter().filter(|answer| answer.rows.iter().any(|row| row.distance.low() > 0.0));
    // The learned ends have a risk of 1.5% in all, and the tell of 0.1%.
    assert!(has_low.count() <= 8);
    assert!(answers.iter().filter(|answer| answer.tell.is_some()).count() <= 1);
    assert!(answers.iter().filter(|answer| answer.about == Some(1)).count() == answers.len());
}

#[test]
fn the_tell_is_the_pattern_that_is_left() {
    // The bottom card stays with chance 0.9 each time, and seldom comes back.
    let answer = ask("52", "", "riffle(bottom=0.9)")
        .with_threshold(0.2)
        .with_trials(5_000)
        .quick()
        .answer()
        .unwrap();
    let tell = answer.tell.unwrap();
    assert!(tell.sentence.contains("the bottom card is still at the bottom"), "{}", tell.sentence);
    assert_eq!(tell.times, answer.at_least - 1);
    assert!(
        (tell.chance - 0.9f64.powi(tell.times as i32)).abs() < 0.04
            && (tell.fair - 1.0 / 52.0).abs() < 0.008,
        "{tell:?}"
    );
}

#[test]
fn a_tell_names_the_kinds_and_the_hands() {
    let sentence = |deck, deal| {
        ask(deck, deal, "riffle")
            .with_trials(2_000)
            .quick()
            .answer()
            .unwrap()
            .tell
            .unwrap()
            .sentence
    };
    assert!(sentence("a^9 b^9 c^9", "N^9 E^9 S^9").contains("` holds "));
    assert!(sentence("x^20 y^19 joker", "").contains("`joker`"));
}

#[test]
fn a_distance_that_levels_off_is_not_followed_for_ever() {
    let question =
        Question::of_shuffle(View::distinct(20), Hidden(cardmix_shuffles::Sattolo::new()))
            .with_threshold(0.3);
    let answer = question.with_trials(2_000).answer().unwrap();
    assert!(answer.about.is_none() && (16..200).contains(&answer.at_least), "{answer}");
}
