//! Random draws made from whole 64-bit words, so that seeded output depends on nothing but the
//! generator.

use crate::Chance;
use rand::Rng;
use smallvec::SmallVec;
use std::hint::select_unpredictable;

/// Working space that stays on the stack for a ten-deck shoe.
pub(crate) type Scratch<T> = SmallVec<[T; 520]>;

/// A uniform integer below `bound`, or 0 if that is 0, by Lemire's multiply and reject.
#[inline]
pub fn below<R: Rng + ?Sized>(bound: usize, rng: &mut R) -> usize {
    let bound = bound as u64;
    loop {
        let wide = u128::from(rng.next_u64()) * u128::from(bound);
        let low = wide as u64;
        if low >= bound || low >= bound.wrapping_neg() % bound {
            return (wide >> 64) as usize;
        }
    }
}

/// 64 independent bits, each set with exactly this chance.
///
/// Each bit compares a uniform number with the chance, one binary digit at a time, until all 64
/// are decided: one draw for 1/2, and about eight at worst.
#[inline]
pub(crate) fn biased_word<R: Rng + ?Sized>(chance: Chance, rng: &mut R) -> u64 {
    let (mut rest, denominator) = (chance.numerator(), chance.denominator());
    if rest == denominator {
        return u64::MAX;
    }
    let (mut word, mut undecided) = (0, u64::MAX);
    while undecided != 0 && rest != 0 {
        let digits = rng.next_u64();
        if rest >= denominator - rest {
            rest -= denominator - rest;
            word |= undecided & digits;
            undecided &= !digits;
        } else {
            rest *= 2;
            undecided &= digits;
        }
    }
    word
}

/// The positions that one word has a bit for.
pub(crate) const WORD: usize = u64::BITS as usize;

/// [`Bits::choose`] for one word.
#[inline]
pub(crate) fn choose_in_word<R: Rng + ?Sized>(len: usize, count: usize, rng: &mut R) -> u64 {
    let mut word = 0u64;
    for newest in len.saturating_sub(count)..len {
        let drawn = 1 << below(newest + 1, rng);
        word |= select_unpredictable(word & drawn == 0, drawn, 1 << newest);
    }
    word
}

/// A bit for each position of a deck, the lowest bit first. Bits beyond the deck are clear.
pub(crate) struct Bits(SmallVec<[u64; 16]>);

impl Bits {
    #[inline]
    pub(crate) fn new(len: usize, mut next_word: impl FnMut() -> u64) -> Self {
        let mut words = SmallVec::from_elem(0, len.div_ceil(64));
        words.fill_with(&mut next_word);
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (len.wrapping_neg() % 64);
        }
        Self(words)
    }

    /// A uniform choice of `count` of `len` bits, by Floyd's algorithm.
    pub(crate) fn choose<R: Rng + ?Sized>(len: usize, count: usize, rng: &mut R) -> Self {
        if len <= WORD {
            let word = choose_in_word(len, count, rng);
            return Self::new(len, || word);
        }
        let mut bits = Self::new(len, || 0);
        for newest in len.saturating_sub(count)..len {
            let drawn = below(newest + 1, rng);
            bits.set(if bits.get(drawn) { newest } else { drawn });
        }
        bits
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is a bit for each of `len` positions, and none is set beyond them.
    #[inline]
    pub(crate) fn is_for(&self, len: usize) -> bool {
        let unused = len.wrapping_neg() % 64;
        self.0.len() == len.div_ceil(64)
            && self.0.last().is_none_or(|last| last.leading_zeros() as usize >= unused)
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    /// `position` must be within the deck.
    #[inline]
    pub(crate) fn set(&mut self, position: usize) {
        self.0[position / 64] |= 1 << (position % 64);
    }

    /// The positions of the set bits, from the lowest.
    #[inline]
    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> {
        let (mut words_read, mut rest) = (0, 0u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.0.get(words_read)?;
                words_read += 1;
            }
            let position = 64 * (words_read - 1) + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(position)
        })
    }

    /// The words one by one, and then zeros.
    #[inline]
    pub(crate) fn replay(&self) -> impl FnMut() -> u64 {
        let mut words = self.0.iter();
        move || words.next().copied().unwrap_or(0)
    }
}
