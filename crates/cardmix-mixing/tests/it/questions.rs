use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_mixing::{Answer, Error, Question, Value};
use std::ops::ControlFlow;
use std::sync::mpsc;

pub(crate) fn ask(deck: &str, deal: &str, routine: &str) -> Question {
    let view = match (deck, deal) {
        (deck, "") => View::of_deck(&deck.parse().unwrap()),
        ("", deal) => View::of_deal(&deal.parse().unwrap()),
        _ => View::of_both(&deck.parse().unwrap(), &deal.parse().unwrap()).unwrap(),
    };
    Question::new(view, routine.parse().unwrap())
}

pub(crate) fn counts(answer: &Answer) -> (u64, Option<u64>) {
    (answer.at_least, answer.enough)
}

#[test]
fn known_mixing_times() {
    for (deck, deal, routine, metric, enough) in [
        ("52", "", "riffle", Metric::TotalVariation, 7),
        ("52", "", "unriffle", Metric::TotalVariation, 7),
        ("52", "", "riffle riffle", Metric::TotalVariation, 4),
        ("52", "", "top-in", Metric::TotalVariation, 151),
        ("blackjack", "", "riffle", Metric::TotalVariation, 4),
        ("blackjack", "", "riffle", Metric::Separation, 9),
        ("", "bridge-ordered", "riffle", Metric::TotalVariation, 6),
        ("", "bridge-ordered", "riffle", Metric::Separation, 11),
    ] {
        let answer =
            ask(deck, deal, routine).with_metric(metric).with_trials(20_000).answer().unwrap();
        assert_eq!(counts(&answer), (enough, Some(enough)), "{deck}{deal} {routine}");
        let (first, last) = (&answer.rows[0], answer.rows.last().unwrap());
        assert!(first.distance.low() > 0.99 && last.distance.high() < 0.06, "{answer:?}");
    }
}

#[test]
fn steps_around_seven_riffles_do_no_harm() {
    let answer =
        ask("52", "", "strip riffle^7 cut").with_times([1]).with_trials(2_000).answer().unwrap();
    assert_eq!((answer.rows[0].distance.kind(), answer.enough), ("bounds", Some(1)));
    assert!(answer.rows[0].distance.high() < 0.334_061_1);
    // A step between them is not free, so only a simulation can give that an upper end.
    let broken = ask("52", "", "riffle^3 strip riffle^4 cut")
        .with_times([1])
        .with_trials(100)
        .answer()
        .unwrap();
    assert!(broken.rows[0].method.ends_with("; words") && broken.rows[0].confidence.is_some());
}

#[test]
fn overhands_of_a_shoe_are_only_bounded_below() {
    let answer = ask("130", "", "overhand").with_times([100]).with_trials(300).answer().unwrap();
    assert!(answer.at_least > 1_200 && answer.enough.is_none(), "{answer:?}");
    assert!(answer.advice.is_some() && answer.rows[0].distance.value().is_none());
}

#[test]
fn many_trials_multiply_the_budget_of_the_estimators() {
    // Progress is in microseconds of work, of which ten seconds are for all but the upper ends.
    let long_budget = |trials: u64| {
        let (sender, totals) = mpsc::channel();
        let question = ask("12", "", "hindu").with_trials(trials).with_progress(move |progress| {
            sender.send(progress.total).unwrap();
            ControlFlow::Break(())
        });
        assert!(matches!(question.answer(), Err(Error::Cancelled)));
        totals.recv().unwrap()
    };
    assert_eq!([1_000, 50_000, 100_000].map(long_budget), [28_500_000, 28_500_000, 47_000_000]);
}

#[test]
fn the_naive_swap_is_biased() {
    let answer = ask("52", "", "naive-swap").with_times([1]).exact().answer();
    assert!(matches!(answer, Err(Error::NotExact { times: 1, .. })));
    let answer = ask("52", "", "naive-swap").with_times([1]).with_trials(10_000).answer().unwrap();
    assert!(answer.rows[0].distance.low() > 0.1 && answer.enough.unwrap() < 12);
}

#[test]
fn some_routines_never_mix() {
    assert!(ask("", "a^4 b^4", "cut").answer().unwrap().obstacle.is_some());
    assert_eq!(ask("ace x^7", "", "cut").answer().unwrap().obstacle, None);
    for routine in ["faro(out)", "pile", "cut", "cut(binomial) overhand(p=1)", "()"] {
        let answer = ask("52", "", routine).with_trials(100).answer().unwrap();
        assert!(answer.obstacle.is_some() && answer.enough.is_none(), "{routine}");
    }
}

#[test]
fn an_opening_hand_is_exact_off_the_top_and_simulated_elsewhere() {
    let row = |deal, routine| {
        let question = ask("land^24 spell^36", deal, routine).with_times([3]).with_trials(50_000);
        question.answer().unwrap().rows.remove(0).distance
    };
    let (exact, simulated) = (
        row("hand^7 rest^53", "riffle"),
        row("hand^7 rest^53", "riffle(neatness=1/2) cut(at=1) cut(at=59)"),
    );
    assert!(matches!(exact, Value::Exact(_)));
    assert!(simulated.low() <= exact.low() && exact.high() <= simulated.high());
    assert_eq!(row("rest^20 hand^7 rest^33", "riffle").kind(), "estimate");
}

#[test]
fn every_question_is_answered_and_the_answers_agree() {
    let views = [
        ("14", ""),
        ("a^7 b^7", ""),
        ("(abc)^4 d^2", ""),
        ("", "(xy)^7"),
        ("a^7 b^7", "(xy)^3 z^8"),
    ];
    let metrics = [
        Metric::TotalVariation,
        Metric::Separation,
        Metric::LInfinity,
        Metric::L2,
        Metric::Entropy,
    ];
    for routine in ["riffle^2", "riffle strip", "flip-riffle", "shelf", "faro(in)"] {
        let found = views.map(|(deck, deal)| {
            metrics.map(|metric| {
                let question =
                    ask(deck, deal, routine).with_metric(metric).with_times([2]).with_trials(20);
                question.answer().unwrap().rows.remove(0).distance
            })
        });
        for distances in &found {
            let [variation, separation, greatest, root, _] = distances;
            let mut pairs = distances.iter().zip(&found[0]).chain([
                (variation, separation),
                (separation, greatest),
                (variation, root),
            ]);
            assert!(
                pairs.all(|(less, more)| less.low() <= more.high()),
                "{routine}: {distances:?}"
            );
        }
    }
}

#[test]
fn a_deck_and_a_deal_together_may_come_round_again() {
    let answer = ask("red-black", "h^2 r^50", "cut(at=1)").with_times([1]).answer().unwrap();
    assert_eq!((answer.enough, answer.is_monotone), (Some(25), false));
    for routine in ["pile(piles=3)", "cut"] {
        let answer = ask("(spell spell land)^20", "hand^7 rest^53", routine)
            .with_threshold(0.01)
            .with_trials(500)
            .answer()
            .unwrap();
        assert!(answer.obstacle.is_some() && answer.enough.is_none(), "{answer:?}");
    }
}

#[test]
fn a_count_says_whether_it_was_simulated() {
    let confidence = |routine| {
        ask("52", "", routine).with_times([1]).with_trials(200).answer().unwrap().confidence
    };
    assert_eq!(["riffle", "cut riffle", "strip"].map(confidence), [None, None, Some(0.95)]);
}

#[test]
fn the_order_alone_bounds_a_deck_with_facings() {
    let [turned, plain] = ["flip-riffle cut", "gilbreath cut"].map(|routine| {
        ask("8", "", routine)
            .with_times([3])
            .with_trials(20)
            .answer()
            .unwrap()
            .rows
            .remove(0)
            .distance
    });
    assert!(turned.low() >= plain.low() - 1e-12 && plain.low() > 0.01);
}

#[test]
fn bad_questions_are_refused_and_work_can_be_cancelled() {
    let riffle = || ask("52", "", "riffle");
    for (question, cause) in [
        (riffle().with_threshold(f64::NAN), "threshold"),
        (riffle().with_trials(0), "trials"),
        (riffle().with_times([]), "counts"),
        (riffle().with_times(0..), "counts"),
        (ask("52", "", "cut(at=60)"), "cut(at=60)"),
        (riffle().with_progress(|_| ControlFlow::Break(())), "cancel"),
    ] {
        let message = question.answer().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_fraction_beyond_floats_keeps_its_digits() {
    let deck = "1000".parse().unwrap();
    let found = cardmix_mixing::transition_chance(
        &deck,
        &deck,
        &"fisher-yates".parse().unwrap(),
        1,
        &cardmix_engine::Trials::new(1),
    );
    // 1000! is 4.0239e2567.
    let chance = found.unwrap().chance;
    assert!(chance.to_string() == "2.485e-2568" && chance.high() > 0.0, "{chance}");
}

#[test]
fn a_fixed_step_at_either_end_changes_nothing_for_distinct_cards() {
    let row =
        |routine| ask("60", "", routine).with_times([1]).exact().answer().unwrap().rows.remove(0);
    let riffles = row("riffle^7");
    for routine in [
        "pile riffle^7",
        "riffle^7 pile",
        "riffle^7 cut(at=26)",
        "(faro(in) reverse)^3 (monge riffle^7 part(1..9: reverse))",
    ] {
        assert_eq!(row(routine), riffles, "{routine}");
    }
}

#[test]
fn a_fixed_step_at_an_end_only_rearranges_the_deck_or_the_deal() {
    let row = |deck, deal, routine| {
        ask(deck, deal, routine).with_times([1]).answer().unwrap().rows.remove(0)
    };
    assert_eq!(row("a^4 b^8", "", "faro(out) riffle^3 pile"), row("(a b)^4 b^4", "", "riffle^3"));
    assert_eq!(row("", "a^4 b^8", "pile riffle^3 cut(at=3)"), row("", "b^3 a^4 b^5", "riffle^3"));
}
