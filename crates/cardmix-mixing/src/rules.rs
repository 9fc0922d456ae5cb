//! Rules that carry a finding from one problem to another.
//!
//! | From | To | Carries |
//! |---|---|---|
//! | Distinct cards; a deck or a deal alone | A view that tells less apart | Upper ends |
//! | The first riffles of a deck, or the last of a deal | The whole routine | Upper ends |
//! | One pass without the fixed steps at its ends, which only rearrange the deck and the deal | One whole pass | Everything |
//! | The order alone | The order with the facings | Lower ends |
//! | Total variation | Any other metric | Lower ends |
//!
//! Each rule is checked by brute force in the tests. [`Reach`] carries an end on to other counts.

use crate::finding::{End, Finding};
use crate::method::{Gives, Offer};
use crate::problem::{Problem, StepRun, view_of};
use crate::shuffler::Shuffler;
use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::{Action, Describe, PacketRule, Trimmed};
use std::f64::consts::LN_2;

/// Covers the rounding of a power.
const ROUNDING: f64 = 1e-9;

/// The later counts at which an upper end still holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// None: the distance may rise again.
    ThisCount,
    /// All of them.
    LaterCounts,
    /// All of them; and each further block of as many repeats multiplies it by this times itself.
    /// For distinct cards 2·TV(j + k) ≤ 2·TV(j) · 2·TV(k), and separations multiply too.
    Shrinking(f64),
}

impl Reach {
    fn of(problem: &Problem) -> Self {
        match problem.metric {
            _ if !problem.is_monotone() => Self::ThisCount,
            _ if !problem.is_distinct() => Self::LaterCounts,
            Metric::TotalVariation => Self::Shrinking(2.0),
            Metric::Separation => Self::Shrinking(1.0),
            _ => Self::LaterCounts,
        }
    }

    /// What the upper end `high` at `from` repeats says about `to`, which is no fewer.
    pub(crate) fn carry(self, high: f64, from: u64, to: u64) -> Option<f64> {
        match self {
            Self::ThisCount => None,
            Self::Shrinking(factor) if from > 0 && to / from > 1 && factor * high < 1.0 => {
                let shrunk = high * (factor * high).powf((to / from - 1) as f64);
                Some(shrunk * (1.0 + ROUNDING) + f64::MIN_POSITIVE)
            }
            _ => Some(high),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Rule {
    Same,
    /// With the words that say what was told apart.
    FinerView(&'static str),
    RifflesAlone,
    OrderAlone,
    /// From total variation to this metric.
    Variation(Metric),
}

/// How the findings about some problem bear on the one that was asked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Route {
    rule: Rule,
    /// Whether the other problem is about a trimmed pass, and so bears on one pass alone.
    is_trimmed: bool,
    pub(crate) reach: Reach,
}

/// `problem` itself, and every problem that says something about it.
pub(crate) fn related(problem: &Problem) -> Vec<(Problem, Route)> {
    let mut related = related_at_every_count(problem);
    for (problem, route) in trimmed(problem).iter().flat_map(related_at_every_count) {
        related.push((problem, Route { is_trimmed: true, ..route }));
    }
    related
}

/// The problem that one pass amounts to, once its first fixed steps are done to the deck and its last
/// are undone on the deal.
fn trimmed(problem: &Problem) -> Option<Problem> {
    let Trimmed { before, middle, after } = Trimmed::of(problem.routine()?, problem.cards())?;
    let deck = problem.view.deck().map(|deck| deck.permuted(&before)).transpose().ok()?;
    let hands = problem.view.deal().map(|deal| deal.pattern().permuted(&after.inverse()));
    let view = view_of(problem.cards(), deck, hands.transpose().ok()?)?;
    Some(Problem { view, shuffler: Shuffler::Routine(middle), ..problem.clone() })
}

fn related_at_every_count(problem: &Problem) -> Vec<(Problem, Route)> {
    let with_view = |view: View| Problem { view, ..problem.clone() };
    let mut related = vec![(problem.clone(), Rule::Same)];
    if let (Some(deck), Some(deal)) = (problem.view.deck(), problem.view.deal()) {
        related.push((with_view(View::of_deck(deck)), Rule::FinerView("the deck alone")));
        related.push((with_view(View::of_deal(deal)), Rule::FinerView("the deal alone")));
    }
    let stretches: Vec<Problem> =
        related.iter().filter_map(|(problem, _)| riffles_alone(problem)).collect();
    related.extend(stretches.into_iter().map(|stretch| (stretch, Rule::RifflesAlone)));
    if !problem.is_distinct() {
        related
            .push((with_view(View::distinct(problem.cards())), Rule::FinerView("distinct cards")));
    }
    if problem.counts_facings {
        related.push((Problem { counts_facings: false, ..problem.clone() }, Rule::OrderAlone));
    }
    if problem.metric != Metric::TotalVariation {
        let variation = Problem { metric: Metric::TotalVariation, ..problem.clone() };
        related.push((variation, Rule::Variation(problem.metric)));
    }
    let routed = |(problem, rule): (Problem, Rule)| {
        let reach = Reach::of(&problem);
        (problem, Route { rule, is_trimmed: false, reach })
    };
    related.into_iter().map(routed).collect()
}

/// A deck is no worse for the steps after its first riffles, nor a deal for those before its last.
fn riffles_alone(problem: &Problem) -> Option<Problem> {
    let found = problem.step_runs().filter(|found| found.runs.len() > 1)?;
    let StepRun { step, length } = match (problem.view.deck(), problem.view.deal()) {
        (Some(_), None) => found.runs.first()?,
        (None, Some(_)) if found.are_all => found.runs.last()?,
        _ => return None,
    };
    let riffles = Routine::from(step.clone()).repeated(*length).ok()?;
    matches!(
        step.action(),
        Action::Riffle(PacketRule::Equal(_)) | Action::Piles(PacketRule::Equal(_))
    )
    .then(|| Problem { shuffler: Shuffler::Routine(riffles), ..problem.clone() })
}

/// The least that `metric` can be, given the total variation. For entropy it is Pinsker's inequality.
pub(crate) fn from_variation(variation: f64, metric: Metric) -> f64 {
    match metric {
        Metric::TotalVariation | Metric::Separation => variation,
        Metric::Entropy => 2.0 * variation * variation / LN_2,
        _ => 2.0 * variation,
    }
}

/// The total variation from which [`from_variation`] gives `distance`.
pub(crate) fn as_variation(distance: f64, metric: Metric) -> f64 {
    match metric {
        Metric::TotalVariation | Metric::Separation => distance,
        Metric::Entropy => (distance * LN_2 / 2.0).sqrt(),
        _ => distance / 2.0,
    }
}

impl Route {
    /// Whether findings come through it unchanged.
    pub(crate) fn keeps_values(self) -> bool {
        self.rule == Rule::Same
    }

    pub(crate) fn is_direct(self) -> bool {
        self.rule == Rule::Same && !self.is_trimmed
    }

    /// The count of the other problem that bears on `times`, if any does.
    pub(crate) fn times(self, times: u64) -> Option<u64> {
        match self.rule {
            _ if self.is_trimmed => (times == 1).then_some(1),
            Rule::RifflesAlone => Some(times.min(1)),
            _ => Some(times),
        }
    }

    /// What an offer about the other problem is worth to this one at `times`, if anything.
    pub(crate) fn offer(self, offer: Offer, times: u64) -> Option<Offer> {
        let gives = match (self.rule, offer.gives) {
            (Rule::Same, gives) => gives,
            // A later count gets it from the first, with no need to simulate it again.
            (Rule::RifflesAlone, _) if offer.simulation.is_some() && times > 1 => return None,
            (
                Rule::FinerView(_) | Rule::RifflesAlone,
                Gives::Value | Gives::BothEnds | Gives::High,
            ) => Gives::High,
            // A method that gives only a lower end applies to the problem itself as well.
            (Rule::OrderAlone | Rule::Variation(_), Gives::Value | Gives::BothEnds) => Gives::Low,
            _ => return None,
        };
        Some(Offer { gives, ..offer })
    }

    /// What a finding about the other problem says about this one, if anything.
    pub(crate) fn carry(self, finding: Finding) -> Option<Finding> {
        let carries_upper_ends = matches!(self.rule, Rule::FinerView(_) | Rule::RifflesAlone);
        let end = match finding {
            finding if self.rule == Rule::Same => return Some(finding),
            Finding::Value { value, source } if carries_upper_ends => {
                End::proved(value.high(), source)
            }
            Finding::Value { value, source } => {
                End::proved(value.low() * (1.0 - f64::EPSILON), source)
            }
            Finding::High(end) if carries_upper_ends => end,
            Finding::Low(end) if !carries_upper_ends => end,
            _ => return None,
        };
        let renamed = |source: String| End { source, ..end.clone() };
        Some(match self.rule {
            Rule::FinerView(view) => Finding::High(renamed(format!("{} on {view}", end.source))),
            Rule::RifflesAlone => Finding::High(renamed("the riffles alone".to_owned())),
            Rule::Variation(metric) => {
                Finding::Low(end.mapped(|variation| from_variation(variation, metric)))
            }
            Rule::OrderAlone | Rule::Same => Finding::Low(renamed("the order alone".to_owned())),
        })
    }
}
