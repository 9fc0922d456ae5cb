//! From a sorted deck to any deck (Conger and Viswanath, 2.1), exactly or in floats.
//!
//! The kinds are placed one after another. All that a kind needs to know of the one before is its
//! *slot*: how many of its own positions lie above the last card placed.

use super::coefficient::Coefficient;
use crate::count::alike_bits;
use crate::error::{Error, afford, within};
use crate::limits::MAX_SHOE_CARDS;
use cardmix_distance::internal::{addition_cost, multiplication_cost};
use cardmix_perm::internal::eulerian_by_last;
use num_bigint::BigUint;
use num_traits::Zero;
use std::collections::HashMap;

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

fn check_alike(cards: usize) -> Result<(), Error> {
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

/// The ways to place one kind: a polynomial for each slot and each last position.
#[derive(Debug, Clone)]
pub(crate) struct Block<T> {
    pub(crate) cards: usize,
    lasts: usize,
    table: Vec<T>,
}

impl Block<BigUint> {
    fn new(cards: usize, is_top: bool, is_bottom: bool) -> Self {
        let by_last = eulerian_by_last(if is_top || is_bottom { cards } else { cards - 1 });
        let (firsts, lasts) = (if is_top { 1 } else { cards }, if is_bottom { 1 } else { cards });
        let count = |descents: usize, first: usize, last: usize| match (is_top, is_bottom) {
            (true, _) => by_last[descents][last].clone(),
            (_, true) => by_last[descents][cards - 1 - first].clone(),
            _ => by_ends(&by_last, cards, descents, first, last),
        };
        let cells = || (0..lasts).flat_map(|last| (0..cards).map(move |descents| (last, descents)));
        let mut slot = vec![BigUint::zero(); lasts * (cards + 1)];
        for (last, descents) in cells() {
            slot[last * (cards + 1) + descents] =
                (0..firsts).map(|first| count(descents, first, last)).sum();
        }
        let mut table = slot.clone();
        // Each next slot makes one more first position a descent.
        for first in (0..firsts).filter(|_| !is_top) {
            for (last, descents) in cells() {
                let (moved, at) = (count(descents, first, last), last * (cards + 1) + descents);
                slot[at + 1] += &moved;
                slot[at] -= moved;
            }
            table.extend_from_slice(&slot);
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

#[derive(Debug, Clone)]
pub(crate) struct Recursion<T> {
    blocks: Vec<Block<T>>,
    /// For each kind: its block, and where its cards begin in the sorted deck.
    kinds: Vec<(usize, usize)>,
    /// Higher degrees are dropped.
    degrees: usize,
    seen: Vec<usize>,
    slots: Vec<usize>,
    rows: [Vec<T>; 2],
}

/// The products that one target takes, with this many degrees kept.
pub(crate) fn products(counts: &[usize], degrees: usize) -> f64 {
    let (mut placed, mut before, mut total) = (0, 1, 0.0);
    for (kind, &count) in counts.iter().enumerate() {
        let lasts = if kind + 1 == counts.len() { 1 } else { count };
        total += (before.min(count + 1) * lasts) as f64
            * (count + 1).min(degrees) as f64
            * (placed + 1).min(degrees) as f64;
        (placed, before) = (placed + count, count);
    }
    total
}

impl Recursion<BigUint> {
    /// For a sorted deck of two kinds or more, which will be followed to `targets` decks.
    pub(crate) fn exact(counts: &[usize], targets: f64) -> Result<Self, Error> {
        const INSTEAD: &str = "use `estimate_chance` from `cardmix-sim`";
        counts.iter().try_for_each(|&count| check_alike(count))?;
        let (cards, largest) = (counts.iter().sum(), counts.iter().copied().max().unwrap_or(0));
        let (mut known, mut shapes, mut start) = (HashMap::new(), Vec::new(), 0);
        let mut place = |(kind, &count): (usize, &usize)| {
            let shape = (count, kind == 0, kind + 1 == counts.len());
            start += count;
            (
                *known.entry(shape).or_insert_with(|| {
                    shapes.push(shape);
                    shapes.len() - 1
                }),
                start - count,
            )
        };
        let kinds = counts.iter().enumerate().map(&mut place).collect();
        let cells = |&(count, is_top, is_bottom): &(usize, bool, bool)| {
            (count as f64).powi(if is_top || is_bottom { 2 } else { 3 })
        };
        let (bits, own_bits) = (alike_bits(counts), alike_bits(&[largest]));
        let tables: f64 =
            shapes.iter().map(|shape| (shape.0 as f64).powi(3) * addition_cost(own_bits)).sum();
        let each = products(counts, cards) * multiplication_cost((bits * own_bits).sqrt());
        afford(
            tables + targets * each,
            shapes.iter().map(cells).sum::<f64>() * (64.0 + own_bits / 8.0),
            INSTEAD,
        )?;
        let blocks = shapes
            .into_iter()
            .map(|(count, is_top, is_bottom)| Block::new(count, is_top, is_bottom));
        Ok(Self::new(blocks.collect(), kinds, cards))
    }

    pub(crate) fn polynomial(&mut self, target: &[usize]) -> Vec<BigUint> {
        self.run(target).0.to_vec()
    }

    /// The same recursion on other numbers, with only `degrees` degrees.
    pub(crate) fn map<U: Coefficient>(
        self,
        degrees: usize,
        convert: impl Fn(&Block<BigUint>) -> Block<U>,
    ) -> Recursion<U> {
        Recursion::new(self.blocks.iter().map(convert).collect(), self.kinds, degrees)
    }
}

impl<T: Coefficient> Recursion<T> {
    fn new(blocks: Vec<Block<T>>, kinds: Vec<(usize, usize)>, degrees: usize) -> Self {
        let sizes = || kinds.iter().map(|&(block, _)| blocks[block].cards);
        let row = vec![T::zero(); sizes().max().unwrap_or(1) * T::stride(degrees)];
        Self {
            seen: vec![0; kinds.len() + 1],
            slots: vec![0; sizes().sum()],
            rows: [row.clone(), row],
            blocks,
            kinds,
            degrees,
        }
    }

    /// The polynomial to a reordering, and the logarithm of a factor taken out of it.
    #[inline(always)]
    pub(crate) fn run(&mut self, target: &[usize]) -> (&[T], f64) {
        self.seen.fill(0);
        for &kind in target {
            self.slots[self.kinds[kind].1 + self.seen[kind]] = self.seen[kind + 1];
            self.seen[kind] += 1;
        }
        let [rows, next] = &mut self.rows;
        let (mut slots, mut width, mut ln_scale) = (&[0][..], 1, 0.0);
        rows[..T::stride(width)].fill(T::zero());
        rows[T::MARGIN] = T::one();
        for &(block, start) in &self.kinds {
            let Block { cards, lasts, table } = &self.blocks[block];
            let wider = (width + cards).min(self.degrees);
            let (stride, sums) = (T::stride(width), &mut next[..lasts * T::stride(wider)]);
            sums.fill(T::zero());
            for (index, &slot) in slots.iter().enumerate() {
                let (row, later) = rows[index * stride..].split_at_mut(stride);
                if slots.get(index + 1) == Some(&slot) {
                    later.iter_mut().zip(&*row).for_each(|(sum, term)| *sum += term);
                    continue;
                }
                // Four sums at a time share each reading of the row.
                let (longer, terms) = (T::stride(wider), cards + 1);
                let polynomials = &table[slot * lasts * terms..];
                for last in (0..lasts / 4).map(|group| 4 * group) {
                    T::add_products::<4>(
                        &mut sums[last * longer..][..4 * longer],
                        row,
                        &polynomials[last * terms..][..4 * terms],
                    );
                }
                for last in lasts / 4 * 4..*lasts {
                    T::add_products::<1>(
                        &mut sums[last * longer..][..longer],
                        row,
                        &polynomials[last * terms..][..terms],
                    );
                }
            }
            ln_scale += T::rescale(sums);
            std::mem::swap(rows, next);
            (slots, width) = (&self.slots[start..start + cards], wider);
        }
        (&rows[T::MARGIN..][..width], ln_scale)
    }
}
