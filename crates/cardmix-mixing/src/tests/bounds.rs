use super::*;
use crate::effort::Effort;
use crate::lower::{Lower, from_variation};
use crate::sharp::Sharp;
use crate::solver::Solver;
use crate::upper::{Upper, from_extremes};

/// Long runs of the steps that have bounds of their own.
fn runs() -> impl Strategy<Value = Routine> {
    let steps = vec![
        "riffle",
        "riffle",
        "riffle(packets=3)",
        "unriffle",
        "cut",
        "cut",
        "cut(at=1)",
        "cut(binomial)",
        "top-in",
        "random-to-top",
        "transposition",
        "riffle(bias=0.3)",
        "riffle(cut=2)",
        "shelf(shelves=2)",
        "overhand",
        "faro(in)",
    ];
    prop::collection::vec((prop::sample::select(steps), 1..=4), 1..=3).prop_map(|runs| {
        runs.iter()
            .map(|(step, length)| format!("{step}^{length} "))
            .collect::<String>()
            .parse()
            .unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_bound_holds(
        view in view(5), routine in prop_oneof![3 => runs(), 1 => routine(5)], times in 0..4u64, metric in prop::sample::select(&METRICS),
    ) {
        let (truth, effort) = (truth(&view, &routine, times, metric), Effort::default().afresh());
        let mut sharp = Sharp::new(&view, &routine).unwrap();
        let low = Lower::new(&view, &routine, sharp.obstacle().unwrap(), false).unwrap().at(times, metric);
        prop_assert!(low.value <= truth + ROUNDING, "{low:?} is above {truth}");
        let variation = super::truth(&view, &routine, times, Metric::TotalVariation);
        prop_assert!(from_variation(variation, metric) <= truth + ROUNDING);

        let solver = |view: &View, routine: &Routine| Solver::new(view, routine, metric, 0.5, effort.clone());
        let mut upper = Upper::new(&view, &routine, false, solver).unwrap();
        let mut highs = upper.of_wider_views(times, &effort).unwrap();
        highs.push(upper.of_distinct_cards(times, metric));
        highs.extend(sharp.riffles.as_ref().map(|riffles| from_extremes(riffles, times, metric)));
        for high in highs {
            prop_assert!(high.value >= truth - ROUNDING, "{high:?} is below {truth}");
        }
    }
}
