//! What would tighten an answer that is not settled, and where its estimates may mislead.

use crate::problem::Problem;
use crate::{Answer, Row, Value};

/// Bounds closer together than this need no advice.
const TIGHT: f64 = 0.01;

pub(crate) const SCARCE_BITS: &str = "At that count the shuffle has barely enough randomness to reach every outcome. The estimate can be blind there, and the true count may be higher.";
pub(crate) const EXTRAPOLATED_COUNT: &str = "The threshold is too small to be measured, so the estimated count is an extrapolation of the decay.";
pub(crate) const EXTRAPOLATED_ROWS: &str =
    "Estimates below about 0.01 are extrapolated from the decay before them.";
pub(crate) const ASYMPTOTIC: &str = "An asymptotic value comes from a formula that holds only in a limit. It is no bound, and may be far off.";
pub(crate) const OTHER_METRIC: &str = "In this metric the estimate of a bounded row is only its greatest lower end, and may be far too low.";

/// How the work ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Situation {
    Unfinished,
    /// The distance's floor is the threshold itself, and no count was shown to reach it.
    Tie,
    /// Trials were asked for, but no row is simulated.
    UnusedTrials,
    OneMethod,
    Exact,
    Quick,
    Full,
}

pub(crate) fn advice(
    answer: &Answer,
    problem: &Problem,
    situation: Situation,
) -> Option<&'static str> {
    let is_loose = |row: &Row| matches!(row.distance, Value::Bounds(bounds) if bounds.high() - bounds.low() > TIGHT);
    let has_upper_end = |row: &Row| row.distance.high() < problem.metric.ceiling();
    let is_settled = answer.enough.is_some_and(|enough| enough <= answer.at_least);
    Some(match situation {
        Situation::Unfinished => {
            "The work was not finished. What is given holds, but may be looser than it could be."
        }
        Situation::Tie => {
            "The distance never falls below the threshold for good, but may come to equal it. A slightly different threshold would settle the count."
        }
        Situation::UnusedTrials => {
            "The trials were not used for the rows, since none is simulated. To simulate them, name a method with `--method` or `Question::with_method`; `cardmix methods` lists them."
        }
        Situation::OneMethod => "Only the method that was asked for was used.",
        _ if answer.obstacle.is_some() || (is_settled && !answer.rows.iter().any(is_loose)) => {
            return None;
        }
        Situation::Exact => {
            "Nothing was simulated, because exact values were asked for. Simulation may give closer bounds."
        }
        _ if answer.rows.iter().any(|row| matches!(row.distance, Value::Estimate(_))) => {
            "More trials would narrow the estimates."
        }
        _ if problem.routine().is_none() => {
            "A shuffle that is known only by its sampler gets an upper bound where the outcomes are few, or where its law is given."
        }
        _ if problem.counts_facings => {
            "With facings, the distance is known for flip-riffles alone, or for at most 7 cards. For the order alone, write gilbreath for flip-riffle."
        }
        _ if !problem.is_in_variation() => {
            "Total variation can often be estimated where this metric is only bounded. A deck of at most 10 cards would close the gap."
        }
        Situation::Quick => {
            "A quick answer skips the costly upper bounds, which may prove a count enough."
        }
        _ if answer.enough.is_none() && answer.rows.iter().any(has_upper_end) => {
            "No upper bound came down to the threshold. Several hundred thousand trials, or more, may find one that does."
        }
        _ if answer.enough.is_none() => {
            "No method found an upper bound. Most routines with riffles or overhands get one for up to 120 cards, some only with more trials."
        }
        _ => "More trials may narrow the bounds.",
    })
}
