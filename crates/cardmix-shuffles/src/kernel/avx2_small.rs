//! AVX2: a deck of 32 to 64 bytes stays in two registers for all its riffles.
//!
//! Each riffle works out which card fills each position, and then fetches the cards. The first part
//! does not depend on the deck, so the processor does it ahead while earlier riffles still run.

use std::arch::x86_64::*;

/// Half of the deck: the bytes in one register.
const HALF: usize = 32;

/// A smaller deck does not fill one register.
pub(super) const LEAST_BYTES: usize = HALF;

/// Marks a position that the bottom packet fills. Two marks cancel when they are added.
const BOTTOM: u8 = 0x80;

/// A word with 1 in each byte. A product with it sums each byte and all those below.
const ONES: u64 = 0x0101_0101_0101_0101;

/// For eight bits, a byte for each position: how many cards its packet gave to the earlier of these
/// eight positions, with the mark if that is the bottom packet.
static RANKS: [u64; 256] = {
    let mut table = [0; 256];
    let mut bits = 0;
    while bits < 256 {
        let (mut ranks, mut next, mut position) = ([0; 8], [BOTTOM, 0], 0);
        while position < 8 {
            let packet = bits >> position & 1;
            ranks[position] = next[packet];
            next[packet] += 1;
            position += 1;
        }
        table[bits] = u64::from_le_bytes(ranks);
        bits += 1;
    }
    table
};

/// The number of set bits in each byte.
#[inline]
fn bits_by_byte(word: u64) -> u64 {
    let pairs = word - (word >> 1 & (0x55 * ONES));
    let nibbles = (pairs & (0x33 * ONES)) + (pairs >> 2 & (0x33 * ONES));
    (nibbles + (nibbles >> 4)) & (0x0f * ONES)
}

/// For each position, the card that fills it. The set bits of `word` are filled from the top packet.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn sources(word: u64) -> [__m256i; 2] {
    // 1. Find where each packet stands before each eight positions. If the top packet has given t
    //    cards to the first p positions, the bottom packet stands at cut + p − t.
    let tops = bits_by_byte(word).wrapping_mul(ONES << 8);
    let marked_cut = u64::from(word.count_ones()) + u64::from(BOTTOM);
    let bottoms = marked_cut * ONES + u64::from_le_bytes([0, 8, 16, 24, 32, 40, 48, 56]) - tops;
    let (tops, bottoms) = (_mm256_set1_epi64x(tops as i64), _mm256_set1_epi64x(bottoms as i64));

    // 2. Add each position's rank to where its own packet stands.
    let half = |first: usize| {
        let rank = |group: usize| RANKS[usize::from(word.to_le_bytes()[first + group])] as i64;
        let ranks = _mm256_setr_epi64x(rank(0), rank(1), rank(2), rank(3));
        let own = |group: usize| ((first + group) as u64 * ONES) as i64;
        let spread = _mm256_setr_epi64x(own(0), own(1), own(2), own(3));
        let (top, bottom) =
            (_mm256_shuffle_epi8(tops, spread), _mm256_shuffle_epi8(bottoms, spread));
        _mm256_add_epi8(_mm256_blendv_epi8(top, bottom, ranks), ranks)
    };
    [half(0), half(4)]
}

/// The bytes of `deck` at `sources`. A byte shuffle reaches only 16 bytes, so each quarter of the
/// deck is tried, and bits 4 and 5 of the source choose among them.
#[inline]
#[target_feature(enable = "avx2")]
fn fetch(deck: [__m256i; 2], sources: __m256i) -> __m256i {
    // A blend reads the highest bit of each byte.
    let is_odd_quarter = _mm256_slli_epi16::<3>(sources);
    let is_second_half = _mm256_slli_epi16::<2>(sources);
    let from_half = |half: __m256i| {
        let even = _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x00>(half, half), sources);
        let odd = _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x11>(half, half), sources);
        _mm256_blendv_epi8(even, odd, is_odd_quarter)
    };
    _mm256_blendv_epi8(from_half(deck[0]), from_half(deck[1]), is_second_half)
}

/// Riffles 32 to 64 bytes, on a processor that passes [`is_supported`](super::avx2::is_supported).
///
/// The bytes are read and written as their first 32 and their last 32, which overlap. A copy through
/// a padded buffer would make the processor wait for each store, which costs as much as two riffles.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn interleave_bytes(times: u64, bytes: &mut [u8], next_word: &mut impl FnMut() -> u64) {
    let len = bytes.len();
    assert!((HALF..=2 * HALF).contains(&len));
    let eight = |from: u64| (0x0706_0504_0302_0100 + from * ONES) as i64;
    let positions = _mm256_setr_epi64x(eight(0), eight(8), eight(16), eight(24));
    let shifted = |by: usize| _mm256_add_epi8(positions, _mm256_set1_epi8(by as i8));
    let first = bytes.as_mut_ptr();
    // SAFETY: there are at least 32 bytes, so their first and last 32 lie within them.
    let (upper, overlapping) = unsafe {
        (_mm256_loadu_si256(first.cast()), _mm256_loadu_si256(first.add(len - HALF).cast()))
    };
    let mut deck = [upper, fetch([overlapping; 2], shifted(2 * HALF - len))];
    for _ in 0..times {
        let [upper, lower] = sources(next_word() & u64::MAX >> (64 - len));
        deck = [fetch(deck, upper), fetch(deck, lower)];
    }
    // SAFETY: as above.
    unsafe {
        _mm256_storeu_si256(first.add(len - HALF).cast(), fetch(deck, shifted(len - HALF)));
        _mm256_storeu_si256(first.cast(), deck[0]);
    }
}
