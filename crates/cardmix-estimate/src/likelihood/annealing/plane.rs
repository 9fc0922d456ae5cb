//! One bit for each position of the deck, for eight chains at once.

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*, u64x8};

/// Chains that run side by side: one vector of words on the widest processors.
pub(super) const LANES: usize = 8;

/// `WORDS` words of 64 positions for each chain, from the top.
#[derive(Clone, Copy)]
pub(super) struct Plane<S: Simd, const WORDS: usize>([u64x8<S>; WORDS]);

#[inline(always)]
fn zeros_before<S: Simd>(word: u64x8<S>) -> u64x8<S> {
    // Not every processor counts trailing zeros in vectors, so they are made ones.
    (!word & (word - 1)).count_ones()
}

/// Small whole numbers as floats, by way of the float whose last place is worth 1. Few processors
/// convert vectors of 64 bits directly.
#[inline(always)]
pub(super) fn as_floats<S: Simd>(numbers: u64x8<S>) -> f64x8<S> {
    const UNIT_PLACES: f64 = (1u64 << 52) as f64;
    (numbers | UNIT_PLACES.to_bits()).bitcast::<f64x8<S>>() - UNIT_PLACES
}

impl<S: Simd, const WORDS: usize> Plane<S, WORDS> {
    pub(super) fn new(simd: S, lanes: [u128; LANES]) -> Self {
        let mut words = [u64x8::splat(simd, 0); WORDS];
        for (index, word) in words.iter_mut().enumerate() {
            *word = u64x8::from_slice(simd, &lanes.map(|bits| (bits >> (64 * index)) as u64));
        }
        Self(words)
    }

    pub(super) fn lane(&self, lane: usize) -> u128 {
        self.0.iter().rev().fold(0, |bits, word| bits << 64 | u128::from(word[lane]))
    }

    pub(super) fn copy_lane(&mut self, from: usize, to: usize) {
        self.0.iter_mut().for_each(|word| word[to] = word[from]);
    }

    /// The positions above `position`, which is below 64·`WORDS`.
    #[inline(always)]
    pub(super) fn above(position: u64x8<S>) -> Self {
        let none = u64x8::splat(position.simd, 0);
        let partial = ((none + 1) << (position & 63)) - 1;
        let mut words = [partial; WORDS];
        if WORDS == 2 {
            let is_in_first = position.simd_lt(none + 64);
            words[0] = is_in_first.select(partial, !none);
            words[1] = is_in_first.select(none, partial);
        }
        Self(words)
    }

    #[inline(always)]
    pub(super) fn and(mut self, other: Self) -> Self {
        for index in 0..WORDS {
            self.0[index] &= other.0[index];
        }
        self
    }

    #[inline(always)]
    pub(super) fn xor(mut self, other: Self) -> Self {
        for index in 0..WORDS {
            self.0[index] ^= other.0[index];
        }
        self
    }

    /// These bits where `mask` is set, and the other's elsewhere.
    #[inline(always)]
    fn merge(self, other: Self, mask: Self) -> Self {
        other.xor(self.xor(other).and(mask))
    }

    /// This plane in the lanes of `taken`, and the other in the rest.
    #[inline(always)]
    pub(super) fn in_lanes(mut self, taken: mask64x8<S>, other: Self) -> Self {
        for index in 0..WORDS {
            self.0[index] = taken.select(self.0[index], other.0[index]);
        }
        self
    }

    /// Every bit one position nearer the top.
    #[inline(always)]
    pub(super) fn raised(mut self) -> Self {
        self.0[0] >>= 1;
        if WORDS == 2 {
            self.0[0] |= self.0[1] << 63;
            self.0[1] >>= 1;
        }
        self
    }

    /// Every bit one position further down, with `top` in the first.
    #[inline(always)]
    pub(super) fn lowered(mut self, top: u64) -> Self {
        if WORDS == 2 {
            self.0[1] = self.0[1] << 1 | self.0[0] >> 63;
        }
        self.0[0] = self.0[0] << 1 | top;
        self
    }

    #[inline(always)]
    pub(super) fn count(self) -> u64x8<S> {
        let first = self.0[0].count_ones();
        if WORDS == 2 { first + self.0[1].count_ones() } else { first }
    }

    /// The bit at one position, the same for every chain.
    #[inline(always)]
    pub(super) fn bit(self, position: usize) -> u64x8<S> {
        let word = if WORDS == 2 && position >= 64 { self.0[1] } else { self.0[0] };
        word >> (position % 64) as u32 & 1
    }

    /// Takes out the bit just below the positions `above`.
    #[inline(always)]
    pub(super) fn without(self, above: Self) -> Self {
        self.merge(self.raised(), above)
    }

    /// Puts a bit in just below the positions `above`.
    #[inline(always)]
    pub(super) fn with(self, above: Self, is_set: mask64x8<S>) -> Self {
        let upper_part = self.and(above);
        let lower_part = self.xor(upper_part).lowered(0);
        let place = above.lowered(1).xor(above);
        upper_part.xor(lower_part).xor(place.in_lanes(is_set, self.xor(self)))
    }

    /// The last position that is set. There must be one.
    #[inline(always)]
    pub(super) fn last(mut self) -> u64x8<S> {
        // Smear each set bit over all the positions above it, and then count them.
        for word in &mut self.0 {
            for shift in [1, 2, 4, 8, 16, 32] {
                *word |= *word >> shift;
            }
        }
        if WORDS == 2 {
            self.0[0] |= u64x8::splat(self.0[1].simd, 0) - (self.0[1] & 1);
        }
        self.count() - 1
    }

    /// The first position that is set, or 64·`WORDS` if none is.
    #[inline(always)]
    pub(super) fn first(self) -> u64x8<S> {
        let first = zeros_before(self.0[0]);
        if WORDS == 2 {
            return first.simd_eq(64).select(first + zeros_before(self.0[1]), first);
        }
        first
    }
}
