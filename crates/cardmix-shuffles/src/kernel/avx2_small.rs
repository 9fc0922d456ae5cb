//! AVX2: a deck of 32 to 64 bytes stays in two registers for all its riffles or restackings.
//!
//! Each pass works out which card fills each position, and then fetches the cards. The first part
//! does not depend on the deck, so the processor does it ahead while earlier passes still run.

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
fn riffled_sources(word: u64) -> [__m256i; 2] {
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

/// The positions of the first half, each with `by` added.
#[inline]
#[target_feature(enable = "avx2")]
fn shifted(by: usize) -> __m256i {
    let eight = |from: u64| (0x0706_0504_0302_0100 + from * ONES) as i64;
    let positions = _mm256_setr_epi64x(eight(0), eight(8), eight(16), eight(24));
    _mm256_add_epi8(positions, _mm256_set1_epi8(by as i8))
}

/// The bytes of `values` whose bits are set, and 0 in place of the others.
#[inline]
#[target_feature(enable = "avx2")]
fn chosen(values: __m256i, bits: u32) -> __m256i {
    let own = |group: u64| (group * ONES) as i64;
    let groups = _mm256_setr_epi64x(own(0), own(1), own(2), own(3));
    let own_bit = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let bits =
        _mm256_and_si256(_mm256_shuffle_epi8(_mm256_set1_epi32(bits as i32), groups), own_bit);
    _mm256_and_si256(values, _mm256_cmpeq_epi8(bits, own_bit))
}

/// Each byte becomes the greatest of those up to it. A shift stays within a quarter of the deck, so each
/// quarter's last byte is then carried on to the later ones.
#[inline]
#[target_feature(enable = "avx2")]
fn greatest_so_far(halves: [__m256i; 2]) -> [__m256i; 2] {
    let last = |bytes: __m256i| _mm256_shuffle_epi8(bytes, _mm256_set1_epi8(15));
    let scan = |mut half: __m256i| {
        half = _mm256_max_epu8(half, _mm256_slli_si256::<1>(half));
        half = _mm256_max_epu8(half, _mm256_slli_si256::<2>(half));
        half = _mm256_max_epu8(half, _mm256_slli_si256::<4>(half));
        half = _mm256_max_epu8(half, _mm256_slli_si256::<8>(half));
        _mm256_max_epu8(half, _mm256_permute2x128_si256::<0x08>(last(half), last(half)))
    };
    let upper = scan(halves[0]);
    let carried = _mm256_permute2x128_si256::<0x11>(last(upper), last(upper));
    [upper, _mm256_max_epu8(scan(halves[1]), carried)]
}

/// For each position, the card that fills it when packets are stacked in reverse order. A bit of `starts`
/// is set at the first position of each packet of the result, and at none from `len` on.
#[inline]
#[target_feature(enable = "avx2")]
fn restacked_sources(len: usize, starts: u64) -> [__m256i; 2] {
    // 1. Find the first position of each one's packet; and its last, counted up from position 63.
    let latest = |bits: u64| {
        greatest_so_far([
            chosen(shifted(0), bits as u32),
            chosen(shifted(HALF), (bits >> HALF) as u32),
        ])
    };
    let firsts = latest(starts);
    let lasts = latest((starts >> 1 | 1 << (len - 1)).reverse_bits());
    let backwards = |half: __m256i| {
        let within_quarters = _mm256_sub_epi8(_mm256_set1_epi8(31), shifted(0));
        _mm256_permute4x64_epi64::<0x4e>(_mm256_shuffle_epi8(half, within_quarters))
    };
    // 2. A packet that will lie from f to l moves by len − 1 − f − l.
    let half = |index: usize| {
        let moved = _mm256_sub_epi8(backwards(lasts[1 - index]), firsts[index]);
        _mm256_add_epi8(shifted((index * HALF + len).wrapping_sub(2 * HALF)), moved)
    };
    [half(0), half(1)]
}

/// Riffles 32 to 64 bytes, on a processor that passes [`is_supported`](super::avx2::is_supported).
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn interleave_bytes(times: u64, bytes: &mut [u8], next_word: &mut impl FnMut() -> u64) {
    let used = u64::MAX >> (64 - bytes.len());
    rearrange(times, bytes, || riffled_sources(next_word() & used));
}

/// Restacks them likewise.
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn restack_bytes(times: u64, bytes: &mut [u8], next_word: &mut impl FnMut() -> u64) {
    let (len, used) = (bytes.len(), u64::MAX >> (64 - bytes.len()));
    rearrange(times, bytes, || restacked_sources(len, (next_word() << 1 | 1) & used));
}

/// The bytes are read and written as their first 32 and their last 32, which overlap. A copy through
/// a padded buffer would make the processor wait for each store, which costs as much as two riffles.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn rearrange(times: u64, bytes: &mut [u8], mut next_sources: impl FnMut() -> [__m256i; 2]) {
    let len = bytes.len();
    assert!((HALF..=2 * HALF).contains(&len));
    let first = bytes.as_mut_ptr();
    // SAFETY: there are at least 32 bytes, so their first and last 32 lie within them.
    let (upper, overlapping) = unsafe {
        (_mm256_loadu_si256(first.cast()), _mm256_loadu_si256(first.add(len - HALF).cast()))
    };
    let mut deck = [upper, fetch([overlapping; 2], shifted(2 * HALF - len))];
    for _ in 0..times {
        let [upper, lower] = next_sources();
        deck = [fetch(deck, upper), fetch(deck, lower)];
    }
    // SAFETY: as above.
    unsafe {
        _mm256_storeu_si256(first.add(len - HALF).cast(), fetch(deck, shifted(len - HALF)));
        _mm256_storeu_si256(first.cast(), deck[0]);
    }
}
