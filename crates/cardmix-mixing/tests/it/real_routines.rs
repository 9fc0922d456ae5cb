//! Routines without a formula get both ends. The decks are small, to be quick; the benchmark
//! `questions` has them at full size.

use crate::questions::{ask, counts};
use cardmix_distance::Metric;
use cardmix_mixing::Value;

#[test]
fn each_estimator_is_picked_where_it_suits() {
    for (routine, method) in [
        ("riffle strip riffle cut", "words"),
        ("riffle(neatness=0.65)", "annealing"),
        ("overhand(p=0.1)", "reinsertion"),
        ("thorp", "routing"),
        ("naive-swap", "marked cards"),
    ] {
        let answer = ask("16", "", routine).with_times([1]).with_trials(60).answer().unwrap();
        let enough = answer.enough.expect(routine);
        assert!(
            answer.at_least <= enough && answer.confidence == Some(0.95),
            "{routine}: {answer:?}"
        );
        let row =
            &ask("16", "", routine).with_times([enough]).with_trials(60).answer().unwrap().rows[0];
        assert!(row.method.contains(method), "{routine}: {row}");
    }
}

#[test]
fn an_upper_end_carries_to_any_threshold_and_to_a_deal() {
    let question = |deal: &str| {
        ask(if deal.is_empty() { "16" } else { "" }, deal, "riffle(neatness=0.6)")
            .with_times([1])
            .with_trials(100)
    };
    for (deal, threshold) in [("", 1e-9), ("(NESW)^4", 1e-9), ("(NESW)^4", 0.5)] {
        let answer = question(deal).with_threshold(threshold).answer().unwrap();
        assert!(
            answer.enough.is_some_and(|enough| enough >= answer.at_least),
            "{deal} {threshold}: {answer:?}"
        );
    }
}

#[test]
fn biased_riffles_are_settled() {
    let question = || ask("52", "", "riffle(bias=0.4)").with_times([7]);
    let answer = question().with_trials(20_000).answer().unwrap();
    assert_eq!(counts(&answer), (7, Some(7)));
    assert!(
        matches!(answer.rows[0].distance, Value::Estimate(estimate) if estimate.contains(0.462))
    );
    let separation = question().with_metric(Metric::Separation).exact().answer().unwrap();
    assert_eq!(separation.rows[0].method, "the reversed deck");
}

#[test]
fn one_odd_card_is_followed_exactly() {
    // The top card alone after 50 and 100 overhands, by an independent program.
    let answer = ask("A x^51", "", "overhand").with_times([50, 100]).answer().unwrap();
    for (row, value) in answer.rows.iter().zip([0.459_240_281_7, 0.309_284_241_9]) {
        assert!(
            row.distance.kind() == "float" && (row.distance.value().unwrap() - value).abs() < 1e-9,
            "{row}"
        );
    }
    assert_eq!(answer.enough, Some(answer.at_least));
}

#[test]
fn milestones_are_the_counts_for_their_thresholds() {
    let answer = ask("land^37 spell^62", "hand^7 rest^92", "riffle").answer().unwrap();
    assert_eq!(answer.milestones.len(), 3);
    for milestone in answer.milestones {
        let asked =
            ask("land^37 spell^62", "hand^7 rest^92", "riffle").with_threshold(milestone.threshold);
        assert_eq!(milestone.enough, asked.answer().unwrap().enough);
    }
}

#[test]
fn an_unsorted_deal_gets_a_narrow_interval_within_the_budget() {
    let question = ask("", "(123)^10 4^2", "riffle").with_times([4]).with_seed(11);
    let (answer, spending) = cardmix_mixing::internal::answer_with_spending(&question).unwrap();
    let distance = &answer.rows[0].distance;
    assert!(
        distance.high() - distance.low() < 0.05
            && distance.low() < 0.155
            && 0.155 < distance.high(),
        "{distance}"
    );
    assert!(spending.spent <= spending.budget);
}

#[cfg(feature = "serde")]
#[test]
fn an_answer_serialises() {
    let answer = ask("4", "", "faro(out)").with_times([1]).exact().answer().unwrap();
    let json = serde_json::to_value(&answer).unwrap();
    assert_eq!(json["rows"][0]["distance"]["fraction"], "23/24");
    assert_eq!(json["obstacle"], answer.obstacle.unwrap().to_string());
}
