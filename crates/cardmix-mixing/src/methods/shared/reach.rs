//! How close to uniform a view can come, when the cards themselves never mix.
//!
//! An obstacle is a fact about distinct cards. A view may see all of it, some or none: cuts alone
//! never mix a deck, yet they put one ace anywhere. What is proved for the view is that each count
//! of repeats reaches only some of its outcomes, and no law on so few is closer than a uniform one.
//!
//! With a deck and a deal together the outcomes are not equally likely, and all may be reached with
//! the wrong chances. There the proof is the law that the hands tend to.

use super::chances::{Chances, distance_at_least};
use super::dealt_parts;
use super::orbit::Orbit;
use crate::finding::{Finding, Never};
use crate::problem::Problem;
use cardmix_core::counting::{counts_of, ln_factorial};
use cardmix_distance::internal::{confined_distance, ln_reach};
use cardmix_distance::{Metric, Obstacle};
use cardmix_perm::Deck;
use cardmix_shuffles::internal::Confinement;
use itertools::Itertools;

/// Covers the rounding in the logarithm of a count of outcomes.
const LN_ROUNDING: f64 = 1e-13;

/// The distance of a law on at most e^`ln_reach` of e^`ln_all` equally fair outcomes.
pub(in crate::methods) fn floor(ln_all: f64, ln_reach: f64, metric: Metric) -> f64 {
    let ln_shortfall = ln_all - ln_reach - LN_ROUNDING * (ln_all + ln_reach + 1.0);
    confined_distance(ln_shortfall, metric).min(f64::MAX)
}

/// What `obstacle` proves about the view, if anything.
pub(in crate::methods) fn never(problem: &Problem, obstacle: Obstacle) -> Option<Finding> {
    let never = match problem.ln_outcomes() {
        Some(ln_all) => {
            let floor = floor(ln_all, ln_outcomes_reached(problem, &obstacle), problem.metric);
            Never { obstacle, floor, recurring: floor }
        }
        None => {
            let phases = phases_of_hands(problem, &obstacle).unwrap_or_default();
            let limits = phases.iter().map(|phase| phase.floor.max(phase.limit));
            Never {
                obstacle,
                floor: phases.iter().map(|phase| phase.floor).reduce(f64::min).unwrap_or(0.0),
                recurring: limits
                    .chain(dealt_parts::recurring_distance(problem))
                    .fold(0.0, f64::max),
            }
        }
    };
    (never.recurring > 0.0).then_some(Finding::Never(never))
}

fn ln_of_factorials(counts: impl IntoIterator<Item = usize>) -> f64 {
    counts.into_iter().map(ln_factorial).sum()
}

/// At least ln of the number of outcomes that any one count reaches, for a deck or a deal alone.
fn ln_outcomes_reached(problem: &Problem, obstacle: &Obstacle) -> f64 {
    let of_orders = ln_reach(obstacle, problem.cards()) + problem.ln_facings();
    let Some(labels) = problem.labels().filter(|_| of_orders > 0.0) else { return of_orders };
    let of_orbit =
        Orbit::of(problem, obstacle, labels).map(|orbit| (orbit.classes[0].len() as f64).ln());
    [ln_within_parts(problem, labels), of_orbit].into_iter().flatten().fold(of_orders, f64::min)
}

/// ln of the reorderings of `labels` that keep every card in its own part of the deck.
fn ln_within_parts(problem: &Problem, labels: &Deck) -> Option<f64> {
    let parts = Confinement::find(problem.routine()?, problem.cards()).ok()??.parts;
    let alike_in_a_part = parts.iter().zip(labels.kinds()).sorted_unstable().dedup_with_count();
    Some(
        ln_of_factorials(counts_of(&parts))
            - ln_of_factorials(alike_in_a_part.map(|(count, _)| count)),
    )
}

/// What is known of the hands at one point of the cycle that the counts go round.
struct Phase {
    /// No law on the outcomes that it reaches is closer to fair.
    floor: f64,
    /// At most the distance that it tends to, as the decks that it reaches become equally likely.
    limit: f64,
}

fn phases_of_hands(problem: &Problem, obstacle: &Obstacle) -> Option<Vec<Phase>> {
    let (deck, hands) = (problem.view.deck()?, problem.view.deal()?.pattern());
    let ln_margins = ln_of_factorials(deck.counts()) + ln_of_factorials(hands.counts());
    let ln_all = ln_factorial(deck.len());
    let phase_of = |decks: &Vec<Vec<usize>>| {
        let holdings = |kinds: &Vec<usize>| {
            kinds.iter().copied().zip(hands.kinds()).sorted_unstable().collect_vec()
        };
        let mut outcomes = Vec::new();
        for (ways, outcome) in decks.iter().map(holdings).sorted_unstable().dedup_with_count() {
            // The hypergeometric chance of a table with these margins.
            let cells = outcome.iter().dedup_with_count().map(|(count, _)| count);
            let fair = (ln_margins - ln_all - ln_of_factorials(cells)).exp();
            outcomes.push(Chances { shuffled: ways as f64 / decks.len() as f64, fair });
        }
        let reached: f64 = outcomes.iter().map(|outcome| outcome.fair).sum();
        Phase {
            floor: floor(ln_all, ln_all + reached.max(f64::MIN_POSITIVE).ln(), problem.metric),
            limit: distance_at_least(outcomes, problem.metric),
        }
    };
    Some(Orbit::of(problem, obstacle, deck)?.classes.iter().map(phase_of).collect())
}
