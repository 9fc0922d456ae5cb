//! The orders of one kind of card, counted by their descents and by where the first and the last card
//! go: the refined Eulerian numbers of Conger and Viswanath (2.4).

use crate::error::{Error, within};
use crate::limits::MAX_SHOE_CARDS;
use cardmix_perm::internal::eulerian_by_last;
use num_bigint::BigUint;
use num_traits::Zero;

/// The permutations of `cards` cards with `descents` descents that send the top card to `first`
/// and the bottom card to `last` (Conger and Viswanath, 2.4). O(n³) big additions.
///
/// # Errors
/// If `cards` is above [`MAX_SHOE_CARDS`].
///
/// # Examples
/// ```
/// assert_eq!(cardmix_repeated::refined_eulerian(5, 1, 0, 4)?, 4u32.into());
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
pub fn refined_eulerian(
    cards: usize,
    descents: usize,
    first: usize,
    last: usize,
) -> Result<BigUint, Error> {
    check_alike(cards)?;
    if descents.max(first).max(last) >= cards {
        return Ok(BigUint::zero());
    }
    Ok(by_ends(&eulerian_by_last(cards - 1), cards, descents, first, last))
}

pub(super) fn check_alike(cards: usize) -> Result<(), Error> {
    within("alike cards", cards as u64, MAX_SHOE_CARDS as u64, "distinct cards give an upper bound")
}

/// Descents counted round a circle do not change when every position moves on by one, so the first
/// card may be taken to stay on top. `fewer` counts the others by descents and last value.
fn by_ends(
    fewer: &[Vec<BigUint>],
    cards: usize,
    descents: usize,
    first: usize,
    last: usize,
) -> BigUint {
    if first == last {
        return u8::from(cards == 1).into();
    }
    let row = descents.checked_sub(usize::from(last < first)).and_then(|rest| fewer.get(rest));
    row.map_or(BigUint::zero(), |row| row[(last + cards - first) % cards - 1].clone())
}

/// Where a kind lies in a sorted deck of two kinds or more.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Nothing comes before it, so where its first card goes does not matter.
    Top,
    Middle,
    /// Nothing comes after it, so where its last card goes does not matter.
    Bottom,
}

/// All that the block of a kind depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) cards: usize,
    place: Place,
}

impl Shape {
    pub(super) fn of(kind: usize, counts: &[usize]) -> Self {
        let place = match kind {
            0 => Place::Top,
            _ if kind + 1 == counts.len() => Place::Bottom,
            _ => Place::Middle,
        };
        Self { cards: counts[kind], place }
    }

    /// About how many counts its block holds.
    pub(super) fn cells(self) -> f64 {
        (self.cards as f64).powi(if self.place == Place::Middle { 3 } else { 2 })
    }
}

/// The ways to place one kind: a polynomial for each slot and each last position.
#[derive(Debug, Clone)]
pub(crate) struct Block<T> {
    pub(crate) cards: usize,
    /// The last positions that are told apart.
    pub(super) lasts: usize,
    /// By slot, then by last position, then by descents from 0 to `cards`.
    pub(super) table: Vec<T>,
}

impl Block<BigUint> {
    pub(super) fn new(Shape { cards, place }: Shape) -> Self {
        let by_last = eulerian_by_last(if place == Place::Middle { cards - 1 } else { cards });
        let firsts = if place == Place::Top { 1 } else { cards };
        let lasts = if place == Place::Bottom { 1 } else { cards };
        let count = |descents: usize, first: usize, last: usize| match place {
            Place::Top => by_last[descents][last].clone(),
            Place::Middle => by_ends(&by_last, cards, descents, first, last),
            // Reading the cards and the positions from the other end keeps the descents.
            Place::Bottom => by_last[descents][cards - 1 - first].clone(),
        };
        let cells = || (0..lasts).flat_map(|last| (0..cards).map(move |descents| (last, descents)));
        let index = |last: usize, descents: usize| last * (cards + 1) + descents;

        // 1. In slot 0 every position lies below the card before, so the kind begins with no descent.
        let mut slot = vec![BigUint::zero(); lasts * (cards + 1)];
        for (last, descents) in cells() {
            slot[index(last, descents)] =
                (0..firsts).map(|first| count(descents, first, last)).sum();
        }
        let mut table = slot.clone();

        // 2. Each next slot makes one more first position a descent. The top kind has only slot 0.
        if place != Place::Top {
            for first in 0..firsts {
                for (last, descents) in cells() {
                    let moved = count(descents, first, last);
                    slot[index(last, descents + 1)] += &moved;
                    slot[index(last, descents)] -= moved;
                }
                table.extend_from_slice(&slot);
            }
        }
        Self { cards, lasts, table }
    }

    /// Converts each count, given its descents.
    pub(crate) fn map<U>(&self, convert: impl Fn(usize, &BigUint) -> U) -> Block<U> {
        let table = self
            .table
            .iter()
            .zip((0..=self.cards).cycle())
            .map(|(count, descents)| convert(descents, count));
        Block { cards: self.cards, lasts: self.lasts, table: table.collect() }
    }
}
