//! The kernels that move cards: all of the project's unsafe code.
//!
//! Cards are moved as bytes, from a copy of the deck back into the deck. Each kernel moves every
//! card exactly once and runs no foreign code meanwhile, so nothing is dropped, doubled or lost.
//! Only plain integers are loaded into vector registers, since other types may hold padding.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx2_small;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod labels;
mod portable;
mod spare;
#[cfg(target_arch = "x86_64")]
mod ssse3;

pub(crate) use labels::Labels;
pub(crate) use portable::{deal_piles, restack_piles, separate};

use crate::Chance;
use crate::draw::{Bits, Scratch, biased_word};
use rand::Rng;
use spare::with_copy;
use std::{any::TypeId, fmt};

/// The instructions that riffle and restack cards. Every kernel gives the same result for a seed.
///
/// Shuffles use [`Kernel::best`] by themselves; this type tells which that is, and compares them.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Kernel;
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let decks: Vec<_> = Kernel::available().map(|kernel| {
///     let mut cards: Vec<u8> = (0..52).collect();
///     kernel.riffle(7, &mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(1));
///     cards
/// }).collect();
/// assert!(decks.iter().all(|deck| *deck == decks[0]));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kernel(Instructions);

/// Only built after `is_supported`, which is what makes calling the vector code sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Instructions {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Ssse3,
    Portable,
}

impl Instructions {
    const FASTEST_FIRST: &[Self] = &[
        #[cfg(target_arch = "x86_64")]
        Self::Avx512,
        #[cfg(target_arch = "x86_64")]
        Self::Avx2,
        #[cfg(target_arch = "x86_64")]
        Self::Ssse3,
        Self::Portable,
    ];

    #[inline]
    fn is_supported(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_supported(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_supported(),
            #[cfg(target_arch = "x86_64")]
            Self::Ssse3 => ssse3::is_supported(),
            Self::Portable => true,
        }
    }
}

/// Decks up to this size take one random word a riffle, and fit one vector register as bytes.
const SMALL: usize = 64;

const POSITIONS: [u8; SMALL] = {
    let mut positions = [0; SMALL];
    let mut i = 0;
    while i < SMALL {
        positions[i] = i as u8;
        i += 1;
    }
    positions
};

impl Kernel {
    /// The fastest kernel that this processor runs.
    #[inline]
    pub fn best() -> Self {
        static BEST: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
        *BEST.get_or_init(|| Self::available().next().unwrap_or(Self(Instructions::Portable)))
    }

    /// The kernels that this processor runs, fastest first. The last is the portable one.
    pub fn available() -> impl Iterator<Item = Self> {
        Instructions::FASTEST_FIRST.iter().filter(|set| set.is_supported()).map(|&set| Self(set))
    }

    /// Riffles `cards` `times` times, as [`Riffle`](crate::Riffle) does, in O(n) each.
    #[inline]
    pub fn riffle<T, R: Rng + ?Sized>(self, times: u64, cards: &mut [T], rng: &mut R) {
        self.interleave(times, cards, || rng.next_u64());
    }

    /// Each riffle takes a bit for each position, 64 to a word. The set bits are filled from the
    /// top packet, so their count is the cut.
    #[inline]
    pub(crate) fn interleave<T>(
        self,
        times: u64,
        cards: &mut [T],
        mut next_word: impl FnMut() -> u64,
    ) {
        if cards.is_empty() || size_of::<T>() == 0 {
            return;
        }
        if cards.len() > SMALL {
            return self.interleave_large(times, cards, next_word);
        }
        // SAFETY: a riffle only moves the bytes.
        unsafe { as_bytes(cards, |bytes| self.interleave_bytes(times, bytes, &mut next_word)) }
    }

    /// Whether a shuffle of these cards takes one word, and has something to move.
    #[inline]
    pub(crate) fn is_one_word<T>(cards: &[T]) -> bool {
        (2..=SMALL).contains(&cards.len()) && size_of::<T>() > 0
    }

    /// Takes 1 to 64 bytes.
    #[inline]
    fn interleave_bytes(self, times: u64, bytes: &mut [u8], next_word: &mut impl FnMut() -> u64) {
        assert!((1..=SMALL).contains(&bytes.len()));
        match self.0 {
            // SAFETY: the processor was checked when `self` was built, and the length just now.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { avx512::interleave_bytes(times, bytes, next_word) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 if bytes.len() >= avx2_small::LEAST_BYTES => unsafe {
                avx2_small::interleave_bytes(times, bytes, next_word)
            },
            // SAFETY: as above; the check for AVX2 includes that for SSSE3.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 | Instructions::Ssse3 => unsafe {
                ssse3::interleave_bytes(times, bytes, next_word)
            },
            Instructions::Portable => portable::interleave_bytes(times, bytes, next_word),
        }
    }

    fn interleave_large<T>(self, times: u64, cards: &mut [T], mut next_word: impl FnMut() -> u64) {
        let by_position = times > 1 && !self.has_lanes_for::<T>() && self.has_lanes_for::<u16>();
        if by_position && cards.len() <= Scratch::<u16>::new().inline_size() {
            let mut order: Scratch<u16> = (0..cards.len() as u16).collect();
            self.interleave_in_place(times, &mut order, &mut next_word);
            // SAFETY: `order` started as the positions of `cards`, and was only riffled.
            return unsafe { portable::gather(cards, &order) };
        }
        self.interleave_in_place(times, cards, &mut next_word);
    }

    /// Does `times` overhand shuffles, as [`Overhand`](crate::Overhand) does, in O(n) each.
    #[inline]
    pub fn overhand<T, R: Rng + ?Sized>(
        self,
        cut_chance: Chance,
        times: u64,
        cards: &mut [T],
        rng: &mut R,
    ) {
        self.restack(times, cards, || biased_word(cut_chance, rng));
    }

    /// Cuts the deck into packets and stacks them in reverse order, so many times. Each takes a bit for
    /// each gap, from the bottom up, 64 to a word.
    #[inline]
    pub(crate) fn restack<T>(
        self,
        times: u64,
        cards: &mut [T],
        mut next_word: impl FnMut() -> u64,
    ) {
        if cards.len() < 2 || size_of::<T>() == 0 {
            return;
        }
        // Wider cards are moved by their positions, which pays only for several passes.
        #[cfg(target_arch = "x86_64")]
        if Self::is_one_word(cards) && (times > 1 || size_of::<T>() == 1) {
            let next_word = &mut next_word;
            match self.0 {
                // SAFETY: the processor and the length were checked, and a restacking only moves the bytes.
                Instructions::Avx512 => unsafe {
                    return as_bytes(cards, |bytes| avx512::restack_bytes(times, bytes, next_word));
                },
                // SAFETY: as above.
                Instructions::Avx2 if cards.len() >= avx2_small::LEAST_BYTES => unsafe {
                    return as_bytes(cards, |bytes| {
                        avx2_small::restack_bytes(times, bytes, next_word)
                    });
                },
                _ => {}
            }
        }
        (0..times).for_each(|_| self.restack_once(cards, &mut next_word));
    }

    /// Takes two or more cards that have a size.
    #[inline]
    fn restack_once<T>(self, cards: &mut [T], mut next_word: impl FnMut() -> u64) {
        let len = cards.len();
        #[cfg(target_arch = "x86_64")]
        if self.0 == Instructions::Avx512 && is_integer::<T>() {
            let cuts = Bits::new(len - 1, next_word);
            // SAFETY: the processor was checked, and `with_copy` gives `len` integers and room.
            return with_copy(cards, |from, to| unsafe { avx512::restack(from, to, len, &cuts) });
        }
        let cuts = Bits::new(len - 1, &mut next_word);
        // SAFETY: `with_copy` gives `len` padded cards and room for them.
        with_copy(cards, |from, to| unsafe { portable::restack(from, to, len, &cuts) });
    }

    fn has_lanes_for<T>(self) -> bool {
        is_integer::<T>()
            && match self.0 {
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 | Instructions::Avx2 => true,
                #[cfg(target_arch = "x86_64")]
                Instructions::Ssse3 => size_of::<T>() <= 2,
                Instructions::Portable => false,
            }
    }

    fn interleave_in_place<T>(
        self,
        times: u64,
        cards: &mut [T],
        next_word: &mut impl FnMut() -> u64,
    ) {
        let (len, vector) = (cards.len(), self.has_lanes_for::<T>());
        for _ in 0..times {
            // Drawn first: a generator may panic, and must not do so while cards are in flight.
            let bits = Bits::new(len, &mut *next_word);
            // SAFETY: `with_copy` gives `len` padded cards and room for them; `bits` has `len` bits;
            // the vector kernels get only the integers they take, on a processor that was checked.
            with_copy(cards, |from, to| unsafe {
                match (self.0, vector) {
                    #[cfg(target_arch = "x86_64")]
                    (Instructions::Avx512, true) => avx512::merge(from, to, len, &bits),
                    #[cfg(target_arch = "x86_64")]
                    (Instructions::Avx2, true) if size_of::<T>() >= 4 => {
                        avx2::merge(from, to, len, &bits)
                    }
                    #[cfg(target_arch = "x86_64")]
                    (Instructions::Avx2 | Instructions::Ssse3, true) => {
                        ssse3::merge(from, to, len, &bits)
                    }
                    _ => portable::merge(from, from.add(bits.count()), to, len, bits.words()),
                }
            });
        }
    }
}

/// Has `moves` rearrange up to 64 cards: the cards themselves if they are bytes, or else their positions.
///
/// # Safety
/// `moves` leaves each of its bytes in the slice once.
#[inline(always)]
unsafe fn as_bytes<T>(cards: &mut [T], moves: impl FnOnce(&mut [u8])) {
    if is_integer::<T>() && size_of::<T>() == 1 {
        // SAFETY: `T` is `u8` or `i8`, which share their layout and allow every value.
        return moves(unsafe {
            std::slice::from_raw_parts_mut(cards.as_mut_ptr().cast(), cards.len())
        });
    }
    let mut order = POSITIONS;
    let order = &mut order[..cards.len()];
    moves(order);
    // SAFETY: `order` started as the positions of `cards`, and the caller promises that it still is.
    unsafe { portable::gather(cards, order) }
}

#[inline(always)]
fn is_integer<T>() -> bool {
    macro_rules! any_of {
        ($($integer:ty),*) => { $(typeid::of::<T>() == TypeId::of::<$integer>())||* };
    }
    any_of!(u8, i8, u16, i16, u32, i32, u64, i64, usize, isize)
}

/// `avx512`, `avx2`, `ssse3` or `portable`.
impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:?}", self.0).to_lowercase())
    }
}
