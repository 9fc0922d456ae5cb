//! Finds the sets of cards that a routine never mixes with each other.
//!
//! A random step is taken to be able to do anything within its positions, and a fixed step only
//! carries cards about. So any stretch of a routine is summed up by a partition and a permutation:
//! each outcome reorders the cards within their parts, and then makes that permutation. Summaries
//! compose, and repeats are found by squaring.

use super::{Item, Routine, Step};
use crate::mechanics::Mechanics;
use crate::{Error, Model, Shuffle};
use cardmix_perm::Permutation;
use num_traits::Zero;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::ops::Range;

/// The cards in all the outcomes of one step whose chance is looked up, and the steps for which that
/// is done: each takes some hundredths of a second.
const MOST_COMPARED_CARDS: usize = 200_000;
const MOST_COMPARED_STEPS: usize = 32;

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
        let pass = Summary::of_routine(routine, cards, Joining::Possible)?;
        let mut passes = pass.clone().repeated_for_ever()?;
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

    /// Whether it is proved that the order within every part tends to a uniform one, independently
    /// of the others. `routine` is the one whose parts these are.
    pub fn is_thorough(&self, routine: &Routine) -> bool {
        if routine.written().nth(MOST_COMPARED_STEPS).is_some() {
            return false;
        }
        let part_count = self.parts.iter().max().map_or(0, |last| last + 1);
        let proved = Summary::of_routine(routine, self.parts.len(), Joining::Proved);
        proved
            .and_then(Summary::repeated_for_ever)
            .is_ok_and(|proved| proved.part_count == part_count)
    }
}

/// The positions that a random step, other than `part` and `parts`, may reorder.
fn stirred(step: &Step, cards: usize) -> Option<Range<usize>> {
    let is_random = step.nested().is_none() && step.outcome_bits(cards) > 0.0;
    is_random.then(|| step.moved_positions(cards))
}

/// Which cards a random step is taken to join.
#[derive(Clone, Copy)]
enum Joining {
    /// All that it may move.
    Possible,
    /// Two cards, if two of its outcomes differ only by swapping them. Swaps that link a set of cards
    /// make every order of it.
    Proved,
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

    fn of_routine(routine: &Routine, cards: usize, joining: Joining) -> Result<Self, Error> {
        let mut total = Self::of_moves(Permutation::identity(cards)?);
        if cards < 2 {
            return Ok(total);
        }
        for (item, count) in &routine.items {
            let mut power = match item {
                Item::Step(step) => Self::of_step(step, cards, joining)?,
                Item::Group(group) => Self::of_routine(group, cards, joining)?,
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

    fn of_step(step: &Step, cards: usize, joining: Joining) -> Result<Self, Error> {
        let mut summary = Self::of_moves(Permutation::identity(cards)?);
        if let Some(nested) = step.nested() {
            let mut destinations: Vec<usize> = (0..cards).collect();
            for piles in nested.split().by_size(cards) {
                let inner = Self::of_routine(nested.routine(), piles.size, joining)?;
                for start in piles.starts() {
                    for (card, &to) in inner.moves.destinations().iter().enumerate() {
                        destinations[start + card] = start + to;
                        summary.join(start + card, start + inner.parents[card]);
                    }
                }
            }
            summary.moves = Permutation::from_destinations(destinations)?;
        } else if let Some(positions) = stirred(step, cards) {
            match joining {
                Joining::Possible => {
                    positions.clone().for_each(|position| summary.join(positions.start, position));
                }
                Joining::Proved => summary.join_swapped(step, cards)?,
            }
        } else {
            summary.moves = step.only_outcome(cards)?;
        }
        Ok(summary)
    }

    /// Takes one outcome of `step` as its move, and joins the cards that it is seen to swap.
    fn join_swapped(&mut self, step: &Step, cards: usize) -> Result<(), Error> {
        let is_possible =
            |moves: &Permutation| step.chance(moves).is_ok_and(|chance| !chance.is_zero());
        // A riffle can swap any neighbours of the unmoved deck, and an overhand any of the reversed.
        let unmoved = Permutation::identity(cards)?;
        let reversed = Permutation::from_destinations((0..cards).rev().collect::<Vec<_>>())?;
        let sampled = Xoshiro256PlusPlus::seed_from_u64(0).sample_iter(step.permutations(cards)?);
        let candidates = [unmoved, reversed].into_iter().filter(is_possible).chain(sampled);
        for outcome in candidates.take((MOST_COMPARED_CARDS / (cards * cards)).max(1)) {
            let arrangement = outcome.arrangement();
            self.moves = outcome;
            for position in 1..cards.min(MOST_COMPARED_CARDS / cards) {
                let (upper, lower) = (arrangement[position - 1], arrangement[position]);
                if self.leader(upper) == self.leader(lower) {
                    continue;
                }
                let mut swapped = arrangement.clone();
                swapped.swap(position - 1, position);
                if is_possible(&Permutation::from_arrangement(swapped)?) {
                    self.join(upper, lower);
                }
            }
            if self.part_count == 1 {
                break;
            }
        }
        Ok(())
    }

    /// The parts that any number of passes join. Once doubling them joins nothing more, none will.
    fn repeated_for_ever(mut self) -> Result<Self, Error> {
        loop {
            let before = self.part_count;
            self.then(&self.clone())?;
            if self.part_count == before {
                return Ok(self);
            }
        }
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
