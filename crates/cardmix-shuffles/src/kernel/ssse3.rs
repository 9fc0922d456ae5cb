//! SSSE3: one byte shuffle from a table merges eight bytes of the two packets.

use super::portable::{self, EIGHT_POSITIONS};
use crate::draw::Bits;
use std::arch::x86_64::*;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt")
}

/// For eight bits, the byte of [top packet, bottom packet] that fills each position.
pub(super) static SOURCES: [u64; 256] = {
    let mut table = [0; 256];
    let mut bits = 0;
    while bits < 256 {
        let (from_top, earlier) = EIGHT_POSITIONS[bits];
        table[bits] = earlier + (0x0808_0808_0808_0808 & !from_top);
        bits += 1;
    }
    table
};

/// Four bits, each written twice: a card of two lanes is two lanes that move together.
pub(super) const DOUBLED: [u8; 16] = [
    0x00, 0x03, 0x0C, 0x0F, 0x30, 0x33, 0x3C, 0x3F, 0xC0, 0xC3, 0xCC, 0xCF, 0xF0, 0xF3, 0xFC, 0xFF,
];

/// Fills eight bytes at `to`, and advances the packets past the bytes that they gave.
///
/// # Safety
/// Eight bytes can be read at each packet, and written at `to`.
#[inline]
#[target_feature(enable = "ssse3,popcnt")]
unsafe fn merge_eight(top: &mut *const u8, bottom: &mut *const u8, to: *mut u8, bits: u8) {
    let taken = bits.count_ones() as usize;
    // SAFETY: the caller's promise.
    unsafe {
        let packets =
            _mm_unpacklo_epi64(_mm_loadl_epi64(top.cast()), _mm_loadl_epi64(bottom.cast()));
        let sources = _mm_cvtsi64_si128(SOURCES[usize::from(bits)] as i64);
        _mm_storel_epi64(to.cast(), _mm_shuffle_epi8(packets, sources));
        *top = top.add(taken);
        *bottom = bottom.add(8 - taken);
    }
}

/// # Safety
/// The processor passes [`is_supported`], and there are 1 to 64 bytes.
#[target_feature(enable = "ssse3,popcnt")]
pub(super) unsafe fn interleave_bytes(
    times: u64,
    bytes: &mut [u8],
    next_word: &mut impl FnMut() -> u64,
) {
    let len = bytes.len();
    let (mut from, mut to) = (&mut [0u8; 72], &mut [0u8; 72]);
    from[..len].copy_from_slice(bytes);
    for _ in 0..times {
        let word = next_word() & u64::MAX >> (64 - len);
        let (mut top, mut bottom) =
            (from.as_ptr(), from.as_ptr().wrapping_add(word.count_ones() as usize));
        for (eight, bits) in to.chunks_exact_mut(8).zip(word.to_le_bytes()).take(len.div_ceil(8)) {
            // SAFETY: before each step both packets stand at most 64 bytes into the 72.
            unsafe { merge_eight(&mut top, &mut bottom, eight.as_mut_ptr(), bits) }
        }
        std::mem::swap(&mut from, &mut to);
    }
    bytes.copy_from_slice(&from[..len]);
}

/// # Safety
/// The processor passes [`is_supported`] and `T` is an integer of 1 or 2 bytes. `from` holds `len`
/// of them and 8 more bytes, `to` has room for `len`, and `bits` has `len` bits.
#[target_feature(enable = "ssse3,popcnt")]
pub(super) unsafe fn merge<T>(from: *const T, to: *mut T, len: usize, bits: &Bits) {
    let lanes = 8 / size_of::<T>();
    let (words, whole) = (bits.words(), len - len % lanes);
    let bits_from = |first: usize| words.get(first / 64).map_or(0, |word| word >> (first % 64));
    // SAFETY: the packets never pass the end of the cards, so each load ends within the padding;
    // whole groups are stored below `whole`, and the rest one by one.
    unsafe {
        let (mut top, mut bottom) = (from.cast::<u8>(), from.add(bits.count()).cast::<u8>());
        for first in (0..whole).step_by(lanes) {
            let group = bits_from(first);
            let eight = if lanes == 8 { group as u8 } else { DOUBLED[group as usize & 15] };
            merge_eight(&mut top, &mut bottom, to.add(first).cast(), eight);
        }
        portable::merge(
            top.cast::<T>(),
            bottom.cast(),
            to.add(whole),
            len - whole,
            &[bits_from(whole)],
        );
    }
}
