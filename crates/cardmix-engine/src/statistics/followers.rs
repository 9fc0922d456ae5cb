//! The *followers* of a small deck: the cards that lie somewhere below the card numbered one less.
//! Every other card begins a rising sequence.
//!
//! A set of cards is one 64-bit word. Going down the deck, a card is a follower if its bit is in the
//! set of the cards seen so far, moved up by one. Cards numbered 64 or more are in no set.

/// The most cards that a set holds.
pub(super) const MAX_CARDS: usize = 64;

/// The number of followers among at most [`MAX_CARDS`] cards.
#[inline]
pub(super) fn count<T: Copy>(cards: &[T], byte: impl Fn(T) -> u8) -> usize {
    #[cfg(target_arch = "x86_64")]
    if cards.len() >= avx2::LEAST_CARDS
        && let Some(token) = fearless_simd::Level::new().as_avx2()
    {
        return avx2::count(token, cards, byte);
    }
    one_by_one(cards, byte)
}

#[inline]
fn one_by_one<T: Copy>(cards: &[T], byte: impl Fn(T) -> u8) -> usize {
    let (mut seen, mut followers) = (0u64, 0u64);
    for &card in cards {
        let bit = 1u64.checked_shl(byte(card).into()).unwrap_or(0);
        followers |= bit & seen << 1;
        seen |= bit;
    }
    followers.count_ones() as usize
}

/// Follows eight groups of eight cards at once, a group to each 64-bit lane. Processors with AVX-512
/// run this too.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use fearless_simd::{Avx2, prelude::*, u64x4};
    use std::arch::x86_64::*;
    use std::array::from_fn;

    const GROUP: usize = 8;

    /// The vector code costs the same for any deck, and a plain loop is quicker below this size.
    pub(super) const LEAST_CARDS: usize = 3 * GROUP;

    /// A group of bytes that are in no set.
    const NO_CARDS: u64 = u64::MAX;

    #[inline]
    pub(super) fn count<T: Copy>(token: Avx2, cards: &[T], byte: impl Fn(T) -> u8) -> usize {
        let packed = |group: &[T]| u64::from_le_bytes(from_fn(|index| byte(group[index])));
        // The groups are read straight from the deck: a copy of it would cost as much as the rest.
        let group = |index: usize| match cards.len().saturating_sub(index * GROUP) {
            0 => NO_CARDS,
            left @ ..GROUP => {
                packed(&cards[cards.len() - GROUP..]) >> (8 * (GROUP - left))
                    | NO_CARDS << (8 * left)
            }
            _ => packed(&cards[index * GROUP..][..GROUP]),
        };
        in_groups(token, group)
    }

    fearless_simd::kernel!(
        #[inline]
        fn in_groups(token: Avx2, group: impl Fn(usize) -> u64) -> usize {
            let lanes = |vector: __m256i| <[u64; 4]>::from(u64x4::simd_from(token, vector));
            let (mut above, mut followers) = (0u64, 0u64);
            for first in [0, 4] {
                // 1. Find the cards of four groups, and the followers within each group.
                let lane = |index: usize| group(first + index) as i64;
                let mut cards = _mm256_setr_epi64x(lane(0), lane(1), lane(2), lane(3));
                let (mut seen, mut within) = (_mm256_setzero_si256(), _mm256_setzero_si256());
                for _ in 0..GROUP {
                    let card = _mm256_and_si256(cards, _mm256_set1_epi64x(0xff));
                    let bit = _mm256_sllv_epi64(_mm256_set1_epi64x(1), card);
                    let awaited = _mm256_slli_epi64::<1>(seen);
                    within = _mm256_or_si256(within, _mm256_and_si256(bit, awaited));
                    seen = _mm256_or_si256(seen, bit);
                    cards = _mm256_srli_epi64::<8>(cards);
                }
                // 2. Add those that follow a card of a group above.
                for (seen, within) in lanes(seen).into_iter().zip(lanes(within)) {
                    followers |= within | seen & above << 1;
                    above |= seen;
                }
            }
            followers.count_ones() as usize
        }
    );
}
