//! "Never" is said only where it is proved for the view, and a count only where it is of use.

use crate::questions::{ask, counts};
use cardmix_distance::Metric;

#[test]
fn decks_that_mix_slowly_are_not_said_never_to() {
    for (deck, routine, threshold, enough) in
        [("R^5 B^5", "strip(packets=9)", 0.5, 72), ("R^3 B^3", "strip", 0.001, 123)]
    {
        let answer =
            ask(deck, "", routine).with_threshold(threshold).with_times([1]).answer().unwrap();
        assert_eq!((counts(&answer), answer.obstacle), ((enough, Some(enough)), None), "{deck}");
    }
}

#[test]
fn decks_that_never_mix_are_said_so() {
    for (deck, deal, routine, metric, threshold) in [
        ("A^2 B^50", "", "cut", Metric::TotalVariation, 0.5),
        ("", "A^2 B^50", "cut", Metric::TotalVariation, 0.5),
        ("A^2 B^9", "", "cut strip(packets=11)", Metric::LInfinity, 0.5),
        // The two aces never lie equally far from the two ends, as 26 of the 1,326 pairs do.
        ("A^2 B^50", "", "riffle(neatness=1)", Metric::TotalVariation, 0.01),
        ("red-black", "", "parts(2: riffle)", Metric::TotalVariation, 0.5),
        ("52", "", "sattolo", Metric::TotalVariation, 0.25),
    ] {
        let answer = ask(deck, deal, routine)
            .with_metric(metric)
            .with_threshold(threshold)
            .with_times([3])
            .with_trials(100)
            .answer()
            .unwrap();
        assert!(
            answer.obstacle.is_some() && answer.enough.is_none(),
            "{deck}{deal} {routine}: {answer:?}"
        );
        assert!(answer.rows[0].distance.low() > threshold);
    }
}

#[test]
fn an_obstacle_that_the_view_hardly_sees_is_left_out() {
    // Cuts put one ace anywhere, and alike cards hide parity.
    for (deck, routine) in [("A B^51", "cut"), ("A^2 B^5", "sattolo")] {
        let answer = ask(deck, "", routine).with_times([1]).answer().unwrap();
        assert_eq!((answer.enough, answer.obstacle), (Some(1), None), "{deck}");
    }
}

#[test]
fn a_count_is_useful_or_absent() {
    let question = || ask("78", "", "riffle^7 overhand^10").with_times([1]).with_trials(40);
    let enough = question().answer().unwrap().enough;
    assert!(enough.is_some_and(|enough| enough <= 2), "{enough:?}");
    assert_eq!(question().with_metric(Metric::Separation).answer().unwrap().enough, None);
}

#[test]
fn a_lower_end_above_a_proved_upper_one_is_not_clamped() {
    let question = ask("", "B^13 C", "(cut riffle^3)^2").with_metric(Metric::LInfinity);
    let answer = question.with_times([2]).with_trials(300).with_seed(756_391).answer().unwrap();
    assert_eq!(answer.rows[0].distance.low(), 0.0);
}

#[test]
fn a_tie_with_the_threshold_is_enough() {
    for (deck, routine, enough) in [
        ("A B^7", "parts(2: fisher-yates)", 1),
        ("A B^51", "parts(2: fisher-yates)", 1),
        // The ace's half is within 1/2 once each of its places has half the chance that it will have.
        ("A B^51", "parts(2: riffle)", 5),
    ] {
        let answer = ask(deck, "", routine).with_threshold(0.5).with_times([1]).answer().unwrap();
        assert_eq!((answer.enough, answer.obstacle), (Some(enough), None), "{deck} {routine}");
    }
}

#[test]
fn a_tie_that_cannot_be_settled_is_not_called_never() {
    let answer = ask("52", "", "sattolo").with_times([1]).with_trials(100).answer().unwrap();
    assert_eq!((answer.enough, answer.obstacle), (None, None));
    assert!(answer.advice.unwrap().contains("may come to equal it"));
}

#[test]
fn hands_that_tend_to_the_wrong_chances_never_mix() {
    let answer = |routine, threshold| {
        let question = ask("land^24 spell^36", "hand^7 rest^53", routine).with_threshold(threshold);
        question.with_times([1]).with_trials(2_000).answer().unwrap()
    };
    for routine in [
        "cut",
        "cut cut(at=7) reverse",
        "parts(2: riffle)",
        "parts(2: overhand) cut(at=30)",
        "parts(2: mash strip)",
        "parts(3: top-in)",
        "part(1..20: strip)",
    ] {
        assert!(answer(routine, 0.5).obstacle.is_some(), "{routine}");
    }
    // Seven cards from 24 lands and 6 spells are 0.79709 from seven of the whole deck.
    assert!(answer("parts(2: fisher-yates)", 0.797).obstacle.is_some());
    assert_eq!(answer("parts(2: fisher-yates)", 0.7972).obstacle, None);
}

#[test]
fn fixed_turns_never_leave_the_facings_to_chance() {
    let ask = |cards: usize, routine: &str| {
        let question = cardmix_mixing::Question::new(
            cardmix_estimate::View::distinct(cards),
            routine.parse().unwrap(),
        );
        question.with_threshold(0.3).with_times([1, 30]).with_trials(500).quick().answer().unwrap()
    };
    for (cards, routine, floor) in [
        (4, "riffle turn", 15.0 / 16.0),
        (4, "part(1..2: turn) riffle", 0.5),
        (20, "part(1..9: turn) riffle", 0.5),
        (20, "turn riffle^7", 0.999),
        (20, "parts(2: fisher-yates) turn cut(at=5)", 0.999),
    ] {
        let answer = ask(cards, routine);
        assert!(answer.obstacle.is_some() && answer.enough.is_none(), "{routine}");
        assert!(answer.rows.iter().all(|row| row.distance.low() > floor - 1e-6), "{routine}");
    }
    assert!((ask(4, "part(1..2: turn) riffle").rows[1].distance.high() - 0.5).abs() < 1e-3);
}
