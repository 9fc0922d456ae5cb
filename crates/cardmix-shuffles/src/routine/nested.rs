//! A routine within a step: what `part` and `parts` share.
//!
//! The piles of a split have at most two sizes, so each question about the inner routine is asked
//! at most twice, however many piles there are.

use super::Routine;
use crate::error::{Error, within};
use crate::limits::MAX_PILES;
use crate::mechanics::{Matrix, Weight};
use crate::piles::pile;
use cardmix_perm::Permutation;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::ops::Range;

/// The piles that a routine is done to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Split {
    /// One, at these positions.
    One(Range<usize>),
    /// So many, which make up the deck.
    Equal(usize),
}

/// Piles of one size that lie one after another.
#[derive(Clone, Copy)]
pub(super) struct Alike {
    start: usize,
    pub(super) size: usize,
    pub(super) count: usize,
}

impl Alike {
    /// The top position of each.
    pub(super) fn starts(self) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |index| self.start + index * self.size)
    }
}

impl Split {
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Equal(piles) => *piles,
        }
    }

    pub(crate) fn least_cards(&self) -> usize {
        match self {
            Self::One(positions) => positions.end,
            Self::Equal(piles) => *piles,
        }
    }

    /// The positions of one pile, as far as the deck goes.
    #[inline]
    pub(crate) fn range(&self, cards: usize, index: usize) -> Range<usize> {
        match self {
            Self::One(positions) => positions.start.min(cards)..positions.end.min(cards),
            Self::Equal(piles) => pile(cards, *piles, index),
        }
    }

    /// The positions of each pile, but no more piles than there are cards.
    #[inline]
    pub(crate) fn ranges(&self, cards: usize) -> impl Iterator<Item = Range<usize>> {
        (0..self.count().min(cards)).map(move |index| self.range(cards, index))
    }

    /// The piles of a deck that fits, by size.
    pub(super) fn by_size(&self, cards: usize) -> impl Iterator<Item = Alike> {
        let taller = cards % self.count();
        let groups = [(0, taller), (taller, self.count() - taller)];
        groups.into_iter().filter(|&(_, count)| count > 0).map(move |(first, count)| {
            let range = self.range(cards, first);
            Alike { start: range.start, size: range.len(), count }
        })
    }
}

/// A routine, and the piles that it is done to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Nested {
    split: Split,
    routine: Routine,
}

impl Nested {
    pub(crate) fn new(split: Split, routine: Routine) -> Result<Self, Error> {
        let nested = Self { split, routine };
        super::check_depth(nested.depth())?;
        within("piles within piles", nested.piles(), MAX_PILES, "split the deck fewer times")?;
        Ok(nested)
    }

    pub(crate) fn split(&self) -> &Split {
        &self.split
    }

    pub(crate) fn routine(&self) -> &Routine {
        &self.routine
    }

    /// Its own brackets count, and so do those of an empty routine, which is written `()`.
    pub(super) fn depth(&self) -> usize {
        1 + self.routine.depth().max(usize::from(self.routine.items.is_empty()))
    }

    /// The most piles that any inner step is done to.
    fn piles(&self) -> u64 {
        let inner = self.routine.nested_steps().map(Self::piles).max();
        self.split.count() as u64 * inner.unwrap_or(1)
    }

    /// Whether the routine fits each pile of a deck that the split fits.
    pub(crate) fn check(&self, cards: usize) -> Result<(), Error> {
        self.split.by_size(cards).try_for_each(|piles| match self.routine.check(piles.size) {
            Err(Error::DoesNotFit { step, needed, cards }) => Err(Error::invalid(format!(
                "`{step}` needs {needed} or more cards, but it is done to a part of {cards}"
            ))),
            other => other,
        })
    }

    pub(crate) fn outcome_bits(&self, cards: usize) -> f64 {
        let bits = |piles: Alike| piles.count as f64 * self.routine.fitted_bits(piles.size);
        self.split.by_size(cards).map(bits).sum()
    }

    pub(crate) fn keeps_parity(&self, cards: usize) -> bool {
        self.split.by_size(cards).all(|piles| self.routine.keeps_parity(piles.size))
    }

    /// The product of the chances of what happens in each pile.
    pub(crate) fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (to, cards) = (permutation.destinations(), permutation.len());
        let last = self.split.count() - 1;
        let covered = self.split.range(cards, 0).start..self.split.range(cards, last).end;
        let stays_outside = (0..cards).all(|card| covered.contains(&card) || to[card] == card);
        let stays_inside = self
            .split
            .ranges(cards)
            .all(|pile| to[pile.clone()].iter().all(|to| pile.contains(to)));
        if !stays_outside || !stays_inside {
            return Ok(BigRational::zero());
        }
        let mut chance = BigRational::one();
        for piles in self.split.by_size(cards) {
            let mut moves = Vec::new();
            for start in piles.starts() {
                let within: Vec<usize> =
                    to[start..][..piles.size].iter().map(|to| to - start).collect();
                moves.push(Permutation::from_destinations(within)?);
            }
            chance *= self.routine.chance_of_all(piles.size, &moves)?;
        }
        Ok(chance)
    }

    pub(crate) fn matrix_work(&self, cards: usize) -> f64 {
        self.split.by_size(cards).map(|piles| self.routine.matrix_work(piles.size)).sum()
    }

    /// The routine's matrices, along the diagonal.
    pub(crate) fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut matrix = Matrix::identity(cards);
        for piles in self.split.by_size(cards) {
            let block = self.routine.matrix::<W>(piles.size)?;
            piles.starts().for_each(|start| matrix.set_block(start, &block));
        }
        Ok(matrix)
    }
}
