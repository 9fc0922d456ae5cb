//! A question that is answered a slice at a time.

use crate::questions::ask;
use cardmix_mixing::{Answer, Error, Question};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

/// The answer after each slice.
pub(crate) fn in_slices(question: &Question, slice: Duration) -> Vec<Answer> {
    let mut solving = question.start().unwrap();
    let mut answers = vec![solving.answer()];
    while !solving.is_finished() {
        solving.refine(slice).unwrap();
        answers.push(solving.answer());
    }
    answers
}

#[test]
fn a_finished_answer_does_not_depend_on_the_slices() {
    for (deck, deal, routine) in [
        ("16", "", "riffle strip riffle cut"),
        ("a^6 b^6", "h^3 r^9", "overhand"),
        ("52", "", "riffle"),
    ] {
        let question = ask(deck, deal, routine).with_trials(300);
        let whole = question.answer().unwrap();
        for slice in [Duration::ZERO, Duration::from_millis(3)] {
            assert_eq!(in_slices(&question, slice).last(), Some(&whole), "{routine}");
        }
    }
}

#[test]
fn an_answer_only_sharpens_and_says_when_it_is_unfinished() {
    let answers =
        in_slices(&ask("16", "", "riffle(neatness=0.6)").with_trials(300), Duration::ZERO);
    let (finished, earlier) = answers.split_last().unwrap();
    assert!(earlier.len() > 10 && finished.is_finished && finished.enough.is_some());
    assert!(
        earlier
            .iter()
            .all(|answer| !answer.is_finished && answer.advice.unwrap().contains("not finished"))
    );
    for pair in answers.windows(2) {
        assert!(pair[0].at_least <= pair[1].at_least);
        assert!(pair[1].enough.unwrap_or(u64::MAX) <= pair[0].enough.unwrap_or(u64::MAX));
    }
    // The estimate comes well before the count is proved.
    assert!(earlier.iter().any(|answer| answer.about == finished.about && answer.enough.is_none()));
}

#[test]
fn a_cancelled_question_keeps_what_it_found_and_can_go_on() {
    let calls = AtomicU32::new(0);
    let cancels_once = move |_| match calls.fetch_add(1, Ordering::Relaxed) {
        60 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut solving = ask("16", "", "riffle(neatness=0.6)")
        .with_trials(300)
        .with_progress(cancels_once)
        .start()
        .unwrap();
    assert_eq!(solving.refine(Duration::MAX), Err(Error::Cancelled));
    assert!(solving.answer().at_least > 1 && !solving.is_finished());
    solving.refine(Duration::MAX).unwrap();
    assert!(solving.is_finished() && solving.answer().enough.is_some());
}
