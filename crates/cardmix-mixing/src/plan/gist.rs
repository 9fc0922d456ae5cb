//! A plan as it is told to a player: its time, and what play it is enough for.

use super::{Plan, Proposal};
use crate::gist::{ESTIMATED, POINTS};
use crate::search::LEVELS;
use crate::voice::{Voice, ends_in_hundredths};
use cardmix_core::gist::{Gist, Headline};

const EXTRAPOLATED: &str =
    "This plan's distance from fair is not measured, but is carried on from a simpler model.";
const SEARCHED: &str = "This is the best plan that was found. The search does not try every order.";

/// The gist of a plan. Its steps are [the best proposal's](Proposal::steps).
pub fn plan_gist(plan: &Plan) -> Gist {
    let best = &plan.best;
    let is_computed = best.distance.is_computed();
    let left = format!(
        "The chance that is furthest from fair is off by {}.",
        best.distance_in(Voice::Plain)
    );
    let grounds = [
        (!is_computed).then_some(ESTIMATED),
        best.is_extrapolated.then_some(EXTRAPOLATED),
        Some(SEARCHED),
    ];
    Gist::new(headline(plan), grade(plan))
        .with_topic(
            "What is left",
            [left].into_iter().chain(range(best)).chain([POINTS.to_owned()]),
        )
        .with_topic("Beside other ways", plan.comparisons_in(Voice::Plain))
        .with_topic("How sure this is", grounds.into_iter().flatten())
}

/// The seconds of a plan that misses its goal must not read as the answer.
fn headline(plan: &Plan) -> Option<Headline> {
    let Proposal { seconds, estimate, .. } = plan.best;
    let unit = if seconds == 1.0 { "second" } else { "seconds" };
    match plan.threshold() {
        Some(level) if estimate > level => {
            plan.is_finished.then(|| Headline::new("", "No plan", "was found"))
        }
        Some(level) if plan.best.distance.high() > level => {
            Some(Headline::new("About", seconds, unit))
        }
        None if estimate > LEVELS[0] => {
            Some(Headline::new("", "Not mixed", format!("in {seconds} {unit}")))
        }
        _ => Some(Headline::new("", seconds, unit)),
    }
}

/// The strictest level that the plan meets and the next, or else its own threshold.
fn grade(plan: &Plan) -> String {
    let best = &plan.best;
    let levels = plan.threshold().map_or(LEVELS.to_vec(), |level| vec![level]);
    let met = levels.iter().copied().rfind(|&level| best.estimate <= level);
    let missed = levels.iter().copied().find(|&level| best.estimate > level);
    let is_sure = best.distance.is_computed()
        || met.is_none_or(|level| best.distance.high() <= level)
            && missed.is_none_or(|level| best.distance.low() > level);
    let opening = if is_sure { "That is" } else { "By the best estimate, that is" };
    let [met, missed] = [met, missed].map(|level| Some(Voice::Plain.level(level?)));
    match (met, missed) {
        (Some(met), Some(missed)) => format!("{opening} enough for {met}, but not for {missed}."),
        (Some(met), None) => format!("{opening} enough for {met}."),
        (None, missed) => format!("{opening} not enough for {}.", missed.unwrap_or_default()),
    }
}

/// What is sure of a distance that was not computed.
fn range(proposal: &Proposal) -> Option<String> {
    let distance = &proposal.distance;
    let [low, high] = ends_in_hundredths(distance);
    let ends = match (distance.low() > 0.0, distance.high() < 1.0) {
        _ if distance.is_computed() => return None,
        (false, false) => return None,
        (true, false) => format!("at least {low}; how much more is not proved"),
        (_, true) => format!("from {low} to {high}"),
    };
    Some(format!("With 95% confidence, the points are {ends}."))
}
