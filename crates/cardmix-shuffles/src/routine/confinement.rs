//! Finds the sets of cards that a routine never mixes with each other.
//!
//! A random step is taken to be able to do anything within its positions, and a fixed step only
//! carries cards about. So any stretch of a routine is summed up by a partition and a permutation:
//! each outcome reorders the cards within their parts, and then makes that permutation. Summaries
//! compose, and repeats are found by squaring.

use super::{Item, Routine, Step};
use crate::Error;
use crate::mechanics::Mechanics;
use cardmix_perm::Permutation;
use std::ops::Range;

/// Parts of the deck whose cards stay together, however often a routine is repeated.
///
/// Every outcome of k passes is a reordering within the parts, and then `moves` done k times.
/// `moves` takes each part onto a part.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Confinement {
    /// The part of each position. Parts are numbered from 0 as they first appear.
    pub parts: Vec<usize>,
    /// What one pass does, but for the reordering within the parts.
    pub moves: Permutation,
}

impl Confinement {
    /// The parts, if there are two or more. O(n log n) for each step in the text, and O(1) if a
    /// random step acts on the whole deck.
    ///
    /// # Errors
    /// If a step does not fit, or there are more than
    /// [`MAX_CARDS`](cardmix_perm::limits::MAX_CARDS) cards to follow.
    pub fn find(routine: &Routine, cards: usize) -> Result<Option<Self>, Error> {
        routine.check(cards)?;
        let stirs_all = |step: &Step| stirred(step, cards) == Some(0..cards);
        if cards < 2 || routine.written().any(|(step, _)| stirs_all(step)) {
            return Ok(None);
        }
        let pass = Summary::of_routine(routine, cards)?;
        // Once doubling the passes joins nothing more, no number of them will.
        let mut passes = pass.clone();
        loop {
            let before = passes.part_count;
            passes.then(&passes.clone())?;
            if passes.part_count == before {
                break;
            }
        }
        if passes.part_count < 2 {
            return Ok(None);
        }
        let mut parts = Vec::with_capacity(cards);
        let mut part_count = 0;
        for position in 0..cards {
            let leader = passes.leader(position);
            parts.push(if leader == position { part_count } else { parts[leader] });
            part_count += usize::from(leader == position);
        }
        Ok(Some(Self { parts, moves: pass.moves }))
    }
}

/// The positions that a random step, other than `part` and `parts`, may reorder.
fn stirred(step: &Step, cards: usize) -> Option<Range<usize>> {
    let is_random = step.nested().is_none() && step.outcome_bits(cards) > 0.0;
    is_random.then(|| step.moved_positions(cards))
}

#[derive(Clone)]
struct Summary {
    /// A forest of the starting positions, in which the least of each part is its root.
    parents: Vec<usize>,
    part_count: usize,
    moves: Permutation,
}

impl Summary {
    fn of_moves(moves: Permutation) -> Self {
        Self { parents: (0..moves.len()).collect(), part_count: moves.len(), moves }
    }

    fn of_routine(routine: &Routine, cards: usize) -> Result<Self, Error> {
        let mut total = Self::of_moves(Permutation::identity(cards)?);
        if cards < 2 {
            return Ok(total);
        }
        for (item, count) in &routine.items {
            let mut power = match item {
                Item::Step(step) => Self::of_step(step, cards)?,
                Item::Group(group) => Self::of_routine(group, cards)?,
            };
            let mut left = *count;
            while left > 0 {
                if left % 2 == 1 {
                    total.then(&power)?;
                }
                left /= 2;
                if left > 0 {
                    power.then(&power.clone())?;
                }
            }
        }
        Ok(total)
    }

    fn of_step(step: &Step, cards: usize) -> Result<Self, Error> {
        let mut summary = Self::of_moves(Permutation::identity(cards)?);
        if let Some(nested) = step.nested() {
            let mut destinations: Vec<usize> = (0..cards).collect();
            for piles in nested.split().by_size(cards) {
                let inner = Self::of_routine(nested.routine(), piles.size)?;
                for start in piles.starts() {
                    for (card, &to) in inner.moves.destinations().iter().enumerate() {
                        destinations[start + card] = start + to;
                        summary.join(start + card, start + inner.parents[card]);
                    }
                }
            }
            summary.moves = Permutation::from_destinations(destinations)?;
        } else if let Some(positions) = stirred(step, cards) {
            positions.clone().for_each(|position| summary.join(positions.start, position));
        } else {
            summary.moves = step.only_outcome(cards)?;
        }
        Ok(summary)
    }

    /// Follows this stretch by `next`, which joins the cards that arrive in one of its parts.
    fn then(&mut self, next: &Self) -> Result<(), Error> {
        let arriving = self.moves.arrangement();
        for (position, &parent) in next.parents.iter().enumerate() {
            self.join(arriving[position], arriving[parent]);
        }
        self.moves = self.moves.then(&next.moves)?;
        Ok(())
    }

    fn leader(&mut self, mut position: usize) -> usize {
        while self.parents[position] != position {
            self.parents[position] = self.parents[self.parents[position]];
            position = self.parents[position];
        }
        position
    }

    fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.leader(first), self.leader(second));
        if first != second {
            self.parents[first.max(second)] = first.min(second);
            self.part_count -= 1;
        }
    }
}
