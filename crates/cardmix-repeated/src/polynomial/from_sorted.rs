//! From a sorted deck to any deck (Conger and Viswanath, 2.1), exactly or in floats.
//!
//! The kinds are placed one after another, each into its own positions in the target. The descents
//! within a kind do not depend on the target, so a [`Block`] counts them once. One more descent lies
//! between two kinds if the second begins above where the first ended. So all that a kind needs to know
//! of the one before is its *slot*: how many of its own positions lie above the last card placed.

use super::block::{Block, Shape, check_alike};
use super::coefficient::Coefficient;
use crate::count::alike_bits;
use crate::error::{Error, afford};
use cardmix_core::work::{addition_cost, multiplication_cost};
use num_bigint::BigUint;

/// Sums that share each reading of a row. Four sums of eight floats fill half of AVX2's registers.
const SHARING: usize = 4;

/// The bytes that a big number takes besides its digits, with the allocator's own.
const BIG_NUMBER_BYTES: f64 = 64.0;

/// One kind of the sorted deck.
#[derive(Debug, Clone, Copy)]
struct Kind {
    /// The index of its block, which kinds of the same shape share.
    block: usize,
    /// Where its cards begin in the sorted deck.
    start: usize,
}

/// The recursion for one sorted deck, with the working space to follow it to any target.
#[derive(Debug, Clone)]
pub(crate) struct Recursion<T> {
    blocks: Vec<Block<T>>,
    kinds: Vec<Kind>,
    /// Higher degrees are dropped.
    degrees: usize,
    /// The cards of each kind met so far, while a target is read.
    seen: Vec<usize>,
    /// For each kind and each of its positions in the target: the next kind's slot, should the kind's
    /// last card go there.
    slots: Vec<usize>,
    /// A polynomial for each position of the last card placed, and room for the next such rows.
    rows: [Vec<T>; 2],
}

/// The products that one target takes, with this many degrees kept.
pub(crate) fn products(counts: &[usize], degrees: usize) -> f64 {
    let mut total = 0.0;
    let mut placed = 0;
    let mut rows = 1;
    for (kind, &count) in counts.iter().enumerate() {
        // Rows that share a slot are summed first, and each sum meets a polynomial for each last position.
        let slots = rows.min(count + 1);
        let lasts = if kind + 1 == counts.len() { 1 } else { count };
        let terms = (count + 1).min(degrees);
        total += (slots * lasts) as f64 * terms as f64 * (placed + 1).min(degrees) as f64;
        placed += count;
        rows = count;
    }
    total
}

impl Recursion<BigUint> {
    /// For a sorted deck of two kinds or more, which will be followed to `targets` decks.
    pub(crate) fn exact(counts: &[usize], targets: f64) -> Result<Self, Error> {
        const INSTEAD: &str = "estimate the chance by simulation";
        counts.iter().try_for_each(|&count| check_alike(count))?;

        // 1. Give each kind a block.
        let mut shapes = Vec::new();
        let mut kinds = Vec::new();
        let mut cards = 0;
        for (kind, count) in counts.iter().enumerate() {
            let shape = Shape::of(kind, counts);
            let block = shapes.iter().position(|&known| known == shape).unwrap_or_else(|| {
                shapes.push(shape);
                shapes.len() - 1
            });
            kinds.push(Kind { block, start: cards });
            cards += count;
        }

        // 2. Check the cost before any block is built. A product has one factor from a block and one
        //    from a row, so it costs as if both had the geometric mean of their lengths.
        let row_bits = alike_bits(counts);
        let block_bits = alike_bits(&[counts.iter().copied().max().unwrap_or(0)]);
        let building: f64 = shapes
            .iter()
            .map(|shape| (shape.cards as f64).powi(3) * addition_cost(block_bits))
            .sum();
        let following =
            products(counts, cards) * multiplication_cost((row_bits * block_bits).sqrt());
        let cells: f64 = shapes.iter().map(|shape| shape.cells()).sum();
        afford(
            building + targets * following,
            cells * (BIG_NUMBER_BYTES + block_bits / 8.0),
            INSTEAD,
        )?;

        Ok(Self::new(shapes.into_iter().map(Block::new).collect(), kinds, cards))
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
    fn new(blocks: Vec<Block<T>>, kinds: Vec<Kind>, degrees: usize) -> Self {
        let sizes = || kinds.iter().map(|kind| blocks[kind.block].cards);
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
        // 1. Find the slot that each position of the target gives to the next kind.
        self.seen.fill(0);
        for &kind in target {
            self.slots[self.kinds[kind].start + self.seen[kind]] = self.seen[kind + 1];
            self.seen[kind] += 1;
        }

        // 2. Before the first kind there is one row, the polynomial 1, in slot 0.
        let [rows, next] = &mut self.rows;
        let mut slots = &[0][..];
        let mut width = 1;
        let mut ln_scale = 0.0;
        rows[..T::stride(width)].fill(T::zero());
        rows[T::MARGIN] = T::one();

        // 3. Place each kind: multiply each row by the block's polynomials for its slot.
        for &Kind { block, start } in &self.kinds {
            let block = &self.blocks[block];
            let wider = (width + block.cards).min(self.degrees);
            let stride = T::stride(width);
            let sums = &mut next[..block.lasts * T::stride(wider)];
            sums.fill(T::zero());
            for (index, &slot) in slots.iter().enumerate() {
                let (row, later) = rows[index * stride..].split_at_mut(stride);
                if slots.get(index + 1) == Some(&slot) {
                    // The next row has the same slot, so one product will do for both.
                    later.iter_mut().zip(&*row).for_each(|(sum, term)| *sum += term);
                } else {
                    add_products(sums, T::stride(wider), row, block, slot);
                }
            }
            ln_scale += T::rescale(sums);
            std::mem::swap(rows, next);
            slots = &self.slots[start..start + block.cards];
            width = wider;
        }
        (&rows[T::MARGIN..][..width], ln_scale)
    }
}

/// For each last position, adds `row` times the block's polynomial in `slot` to that row of `sums`.
#[inline(always)]
fn add_products<T: Coefficient>(
    sums: &mut [T],
    stride: usize,
    row: &[T],
    block: &Block<T>,
    slot: usize,
) {
    let terms = block.cards + 1;
    let polynomials = &block.table[slot * block.lasts * terms..];
    let groups = block.lasts / SHARING;
    for last in (0..groups).map(|group| SHARING * group) {
        let sums = &mut sums[last * stride..][..SHARING * stride];
        T::add_products::<SHARING>(sums, row, &polynomials[last * terms..][..SHARING * terms]);
    }
    for last in groups * SHARING..block.lasts {
        let sums = &mut sums[last * stride..][..stride];
        T::add_products::<1>(sums, row, &polynomials[last * terms..][..terms]);
    }
}
