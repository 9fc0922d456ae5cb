//! A routine with its parts opened up: plain steps, each on a range of positions.

use super::{Routine, Step};
use crate::description::Describe;
use crate::mechanics::{Mechanics, Plan};
use cardmix_perm::Permutation;
use std::ops::Range;

/// A step other than `part` and `parts`, with the positions that it acts on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Placed<'a> {
    /// What is done.
    pub step: &'a Step,
    /// Where, counted from 0. It is not empty.
    pub positions: Range<usize>,
}

impl Placed<'_> {
    /// The step's plan, for a deck of `cards` cards.
    pub fn plan(&self, cards: usize) -> Plan {
        self.step.plan(self.positions.len()).within(self.positions.start, cards)
    }
}

/// The steps of one pass over a deck that `routine` fits, in the order in which they draw, with the
/// repeats written out. Steps on a single card are left out, unless they turn it.
pub fn placed_steps(routine: &Routine, cards: usize) -> impl Iterator<Item = Placed<'_>> {
    placed_within(routine, 0..cards)
}

fn placed_within(
    routine: &Routine,
    positions: Range<usize>,
) -> Box<dyn Iterator<Item = Placed<'_>> + '_> {
    let (start, cards) = (positions.start, positions.len());
    Box::new(routine.steps().flat_map(move |step| -> Box<dyn Iterator<Item = Placed<'_>>> {
        if let Some(nested) = step.nested() {
            return Box::new(nested.split().ranges(cards).flat_map(move |pile| {
                placed_within(nested.routine(), start + pile.start..start + pile.end)
            }));
        }
        let least = if step.action().turns_cards() { 1 } else { 2 };
        Box::new(
            (cards >= least).then(|| Placed { step, positions: positions.clone() }).into_iter(),
        )
    }))
}

/// The work of sampling one pass, in nanoseconds of one core. Finding it takes a moment for each step
/// in the text, however many repeats and piles there are.
pub fn pass_cost(routine: &Routine, cards: usize) -> f64 {
    let of_step = |step: &Step| match step.nested() {
        Some(nested) => {
            let piles = nested.split().by_size(cards);
            piles.map(|alike| alike.count as f64 * pass_cost(nested.routine(), alike.size)).sum()
        }
        None => step.cost().of(cards),
    };
    routine.written().map(|(step, count)| count as f64 * of_step(step)).sum()
}

impl Routine {
    /// The steps of one pass, with each counted once for every pile that it is done to.
    pub(crate) fn most_placed_steps(&self) -> u64 {
        let of_step = |step: &Step| match step.nested() {
            Some(nested) => nested
                .routine()
                .most_placed_steps()
                .max(1)
                .saturating_mul(nested.split().count() as u64),
            None => 1,
        };
        let each = self.written().map(|(step, count)| of_step(step).saturating_mul(count));
        each.fold(0, u64::saturating_add)
    }

    /// The plans of all its steps, end to end. Walks take them one by one instead.
    pub(crate) fn plan(&self, cards: usize) -> Plan {
        let unmoved = Permutation::identity(cards).expect("a plan is for a few cards");
        placed_steps(self, cards)
            .fold(Plan::certain(unmoved), |plan, placed| plan.then(placed.plan(cards)))
    }
}
