use super::*;
use crate::{Question, Value, transition_chance};
use cardmix_engine::Trials;

fn any_routine() -> impl Strategy<Value = Routine> {
    let formulas = vec![
        "riffle",
        "unriffle",
        "riffle(packets=3)",
        "riffle cut",
        "faro(in)",
        "top-in",
        "fisher-yates",
    ];
    prop_oneof![routine(5), prop::sample::select(formulas).prop_map(|text| text.parse().unwrap())]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_question_gets_the_true_distance(view in view(5), routine in any_routine(), metric in prop::sample::select(&METRICS)) {
        let answer = Question::new(view.clone(), routine.clone()).with_metric(metric).with_times(0..3).answer().unwrap();
        for row in &answer.rows {
            let truth = truth(&view, &routine, row.times, metric);
            prop_assert!((row.distance.value().unwrap() - truth).abs() < ROUNDING, "{row} is not {truth}");
        }
        if let Some(enough) = answer.enough.filter(|&enough| enough < 6) {
            prop_assert!(truth(&view, &routine, enough, metric) <= 0.5 + ROUNDING);
            prop_assert!((0..enough).all(|times| truth(&view, &routine, times, metric) > 0.5 - ROUNDING));
        }
        prop_assert!(answer.obstacle.is_none() || !answer.is_monotone || truth(&view, &routine, 12, metric) > 0.5 - ROUNDING);
    }

    #[test]
    fn every_change_gets_its_true_chance(
        from in prop_oneof![labels(5), Just(Deck::distinct(5).unwrap())], rank in 0..120u32, routine in any_routine(), times in 0..3u64,
    ) {
        let to = from.permuted(&Permutation::from_rank(5, rank).unwrap()).unwrap();
        let makes_it = |(moves, _): &(Permutation, f64)| from.permuted(moves).unwrap() == to;
        let truth: f64 = law(5, &routine, times).into_iter().filter(makes_it).map(|(_, chance)| chance).sum();
        let found = transition_chance(&from, &to, &routine, times, &Trials::new(1)).unwrap().chance;
        prop_assert!(matches!(found, Value::Exact(_)));
        prop_assert!((found.low() - truth).abs() < ROUNDING);
    }
}
