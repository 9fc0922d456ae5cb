//! What a method is asked about: a view, a way of shuffling and a metric.

use crate::shuffler::Shuffler;
use cardmix_core::counting::ln_factorial;
use cardmix_distance::Metric;
use cardmix_estimate::View;
use cardmix_estimate::internal::Facings;
use cardmix_perm::{Deal, Deck, Permutation};
use cardmix_shuffles::internal::{Action, Describe, PacketRule, Part, parts};
use cardmix_shuffles::{Packets, Routine, Step};
use itertools::Itertools;
use std::f64::consts::LN_2;

/// Runs of one step that are looked at. Whatever comes after them in a pass goes unused.
const MOST_RUNS: usize = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub(crate) view: View,
    pub(crate) shuffler: Shuffler,
    pub(crate) metric: Metric,
    /// Whether the way that each card faces is part of the outcome.
    pub(crate) counts_facings: bool,
}

/// A problem of riffles alone. Unriffles are riffles with the deck and the deal exchanged.
#[derive(Clone)]
pub(crate) struct Riffles {
    pub(crate) view: View,
    /// Of one pass.
    pub(crate) packets: Packets,
}

/// One step, done some times in a row.
#[derive(Clone)]
pub(crate) struct StepRun {
    pub(crate) step: Step,
    pub(crate) length: u64,
}

/// The runs of one pass, with equivalent steps collapsed.
pub(crate) struct StepRuns {
    pub(crate) runs: Vec<StepRun>,
    /// Whether they reach the end of the pass.
    pub(crate) are_all: bool,
}

/// One card's share of an outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Holding {
    pub(crate) kind: usize,
    pub(crate) hand: usize,
}

impl Problem {
    pub(crate) fn new(view: &View, shuffler: Shuffler, metric: Metric) -> Self {
        let turns_cards = shuffler.routine().is_some_and(Routine::turns_cards);
        let mut problem = Self { view: view.clone(), shuffler, metric, counts_facings: false };
        problem.counts_facings = turns_cards && problem.is_distinct();
        problem
    }

    pub(crate) fn cards(&self) -> usize {
        self.view.cards()
    }

    /// The routine, unless the shuffle is the user's own.
    pub(crate) fn routine(&self) -> Option<&Routine> {
        self.shuffler.routine()
    }

    pub(crate) fn is_in_variation(&self) -> bool {
        self.metric == Metric::TotalVariation
    }

    pub(crate) fn facings(&self) -> Facings {
        if self.counts_facings { Facings::Counted } else { Facings::Ignored }
    }

    pub(crate) fn is_distinct(&self) -> bool {
        self.view.deck().is_none() && self.view.deal().is_none()
    }

    /// Whether one more repeat never moves the outcome further from uniform.
    pub(crate) fn is_monotone(&self) -> bool {
        self.view.deck().is_none() || self.view.deal().is_none()
    }

    /// The deck, or else the deal's pattern.
    pub(crate) fn labels(&self) -> Option<&Deck> {
        self.view.deck().or(self.view.deal().map(Deal::pattern))
    }

    /// ln of the number of ways for the cards to face, if that counts.
    pub(crate) fn ln_facings(&self) -> f64 {
        if self.counts_facings { self.cards() as f64 * LN_2 } else { 0.0 }
    }

    /// ln of the number of outcomes, where fair ones are equally likely.
    pub(crate) fn ln_outcomes(&self) -> Option<f64> {
        let alike = self.labels().map(Deck::counts).unwrap_or_default();
        let ln_alike: f64 = alike.into_iter().map(ln_factorial).sum();
        self.is_monotone().then(|| ln_factorial(self.cards()) - ln_alike + self.ln_facings())
    }

    /// All that the view shows after `moves`, in a fixed order.
    pub(crate) fn outcome(&self, moves: &Permutation) -> Vec<Holding> {
        let label =
            |deck: Option<&Deck>, index: usize| deck.map_or(index, |deck| deck.kinds()[index]);
        let holding = |(card, &position): (usize, &usize)| Holding {
            kind: label(self.view.deck(), card),
            hand: label(self.view.deal().map(Deal::pattern), position),
        };
        moves.destinations().iter().enumerate().map(holding).sorted_unstable().collect()
    }

    pub(crate) fn riffles(&self) -> Option<Riffles> {
        let routine = self.routine()?;
        if let Some(packets) = routine.as_riffle() {
            return Some(Riffles { view: self.view.clone(), packets });
        }
        let packets = unriffle_packets(routine)?;
        let hands = self.view.deal().map(Deal::pattern);
        let view = view_of(self.cards(), hands.cloned(), self.view.deck().cloned())?;
        Some(Riffles { view, packets })
    }

    pub(crate) fn step_runs(&self) -> Option<StepRuns> {
        let routine = self.routine()?.simplified();
        let mut runs: Vec<StepRun> = Vec::new();
        add_runs(&routine, &mut runs);
        Some(StepRuns { are_all: runs.len() < MOST_RUNS, runs })
    }
}

/// The view of whichever of a deck and a deal's pattern there are.
pub(crate) fn view_of(cards: usize, deck: Option<Deck>, hands: Option<Deck>) -> Option<View> {
    match (deck, hands.map(Deal::from)) {
        (Some(deck), Some(deal)) => View::of_both(&deck, &deal).ok(),
        (Some(deck), None) => Some(View::of_deck(&deck)),
        (None, Some(deal)) => Some(View::of_deal(&deal)),
        (None, None) => Some(View::distinct(cards)),
    }
}

/// Adds the steps of `routine` to `runs`, until there are as many as are looked at.
fn add_runs(routine: &Routine, runs: &mut Vec<StepRun>) {
    for (part, count) in parts(routine) {
        match (part, runs.last_mut()) {
            (Part::Step(step), Some(last)) if last.step == *step => last.length += count,
            (Part::Step(step), _) => runs.push(StepRun { step: step.clone(), length: *count }),
            (Part::Group(group), _) => {
                for _ in 0..*count {
                    if runs.len() < MOST_RUNS {
                        add_runs(group, runs);
                    }
                }
            }
        }
        if runs.len() >= MOST_RUNS {
            return;
        }
    }
}

/// The packets of the one unriffle that `routine` amounts to, if it is only unriffles.
pub(crate) fn unriffle_packets(routine: &Routine) -> Option<Packets> {
    let simple = routine.simplified();
    let [(Part::Step(step), count)] = parts(&simple) else { return None };
    let Action::Piles(PacketRule::Equal(packets)) = step.action() else { return None };
    packets.times(*count).ok()
}
