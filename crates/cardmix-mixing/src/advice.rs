//! What would tighten an answer that is not settled.

use crate::problem::Problem;
use crate::search::Simulating;
use crate::{Answer, Row, Value};
use cardmix_distance::Metric;

/// Bounds closer together than this need no advice.
const TIGHT: f64 = 0.01;

/// For a routine whose floor is the threshold itself, where no count was shown to reach it.
pub(crate) const TIE: &str = "The distance never falls below the threshold for good, but may come to equal it. A slightly different threshold would settle the count.";

pub(crate) fn advice(
    answer: &Answer,
    problem: &Problem,
    simulating: Simulating,
) -> Option<&'static str> {
    let is_loose = |row: &Row| matches!(row.distance, Value::Bounds(bounds) if bounds.high() - bounds.low() > TIGHT);
    let has_upper_end = |row: &Row| row.distance.high() < problem.metric.ceiling();
    let is_settled = answer.enough.is_some_and(|enough| enough <= answer.at_least);
    if answer.obstacle.is_some() || (is_settled && !answer.rows.iter().any(is_loose)) {
        return None;
    }
    Some(if simulating == Simulating::Never {
        "Nothing was simulated, because exact values were asked for. Simulation may give closer bounds."
    } else if answer.rows.iter().any(|row| matches!(row.distance, Value::Estimate(_))) {
        "More trials would narrow the estimates."
    } else if problem.routine().is_none() {
        "A shuffle that is known only by its sampler gets an upper bound where the outcomes are few, or where its law is given."
    } else if problem.counts_facings {
        "With facings, the distance is known for flip-riffles alone, or for at most 7 cards. For the order alone, write gilbreath for flip-riffle."
    } else if problem.metric != Metric::TotalVariation {
        "Total variation can often be estimated where this metric is only bounded. A deck of at most 10 cards would close the gap."
    } else if answer.enough.is_none() && answer.rows.iter().any(has_upper_end) {
        "No upper bound came down to the threshold. Several hundred thousand trials, or more, may find one that does."
    } else if answer.enough.is_none() {
        "No method found an upper bound. Most routines with riffles or overhands get one for up to 120 cards, some only with more trials."
    } else {
        "More trials may narrow the bounds."
    })
}
