//! AVX-512 VBMI2: an expand spreads a packet over the positions that it fills.

use super::POSITIONS;
use crate::draw::Bits;
use std::arch::x86_64::*;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// # Safety
/// The processor passes [`is_supported`], and there are 1 to 64 bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn interleave_bytes(
    times: u64,
    bytes: &mut [u8],
    next_word: &mut impl FnMut() -> u64,
) {
    let used = u64::MAX >> (64 - bytes.len());
    // SAFETY: `POSITIONS` is 64 bytes, and the mask keeps the other load within `bytes`.
    let (positions, mut deck) = unsafe {
        (
            _mm512_loadu_si512(POSITIONS.as_ptr().cast()),
            _mm512_maskz_loadu_epi8(used, bytes.as_ptr().cast()),
        )
    };
    for _ in 0..times {
        // The sources do not depend on the deck, so successive riffles overlap.
        let word = next_word() & used;
        let below_cut = _mm512_add_epi8(positions, _mm512_set1_epi8(word.count_ones() as i8));
        let sources =
            _mm512_mask_expand_epi8(_mm512_maskz_expand_epi8(!word, below_cut), word, positions);
        deck = _mm512_permutexvar_epi8(sources, deck);
    }
    // SAFETY: the mask keeps the store within `bytes`.
    unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), used, deck) }
}

/// # Safety
/// The processor passes [`is_supported`] and `T` is an integer of up to 8 bytes. `from` holds `len`
/// of them and 64 more bytes, `to` has room for `len`, and `bits` has `len` bits.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn merge<T>(from: *const T, to: *mut T, len: usize, bits: &Bits) {
    let lanes = 64 / size_of::<T>();
    let (words, mut top, mut bottom) = (bits.words(), 0, bits.count());
    for first in (0..len).step_by(lanes) {
        let filled = lanes.min(len - first);
        let mask = words[first / 64] >> (first % 64) & u64::MAX >> (64 - lanes);
        // SAFETY: `top` and `bottom` are at most `len`, so each load ends within the padding, and
        // the store covers only the `filled` positions that remain.
        unsafe {
            let upper = _mm512_loadu_si512(from.add(top).cast());
            let lower = _mm512_loadu_si512(from.add(bottom).cast());
            let merged = match size_of::<T>() {
                1 => _mm512_mask_expand_epi8(_mm512_maskz_expand_epi8(!mask, lower), mask, upper),
                2 => _mm512_mask_expand_epi16(
                    _mm512_maskz_expand_epi16(!mask as u32, lower),
                    mask as u32,
                    upper,
                ),
                4 => _mm512_mask_expand_epi32(
                    _mm512_maskz_expand_epi32(!mask as u16, lower),
                    mask as u16,
                    upper,
                ),
                _ => _mm512_mask_expand_epi64(
                    _mm512_maskz_expand_epi64(!mask as u8, lower),
                    mask as u8,
                    upper,
                ),
            };
            if filled == lanes {
                _mm512_storeu_si512(to.add(first).cast(), merged);
            } else {
                _mm512_mask_storeu_epi8(
                    to.add(first).cast(),
                    u64::MAX >> (64 - filled * size_of::<T>()),
                    merged,
                );
            }
        }
        let taken = mask.count_ones() as usize;
        top += taken;
        bottom += filled - taken;
    }
}

/// For each of 1 to 64 bytes, the one that fills it when the packets are stacked in reverse order. A bit
/// of `starts` is set at the first byte of each packet of the result, and at none beyond `bytes`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
fn restacked_sources(bytes: usize, starts: u64) -> __m512i {
    // SAFETY: `POSITIONS` is 64 bytes.
    let positions = unsafe { _mm512_loadu_si512(POSITIONS.as_ptr().cast()) };
    // A packet that will lie at s..e comes from bytes − e, so its bytes move by bytes − 1 − s − (e − 1).
    let firsts = _mm512_maskz_compress_epi8(starts, positions);
    let lasts = _mm512_maskz_compress_epi8(starts >> 1 | 1 << (bytes - 1), positions);
    let moves = _mm512_sub_epi8(_mm512_set1_epi8(bytes as i8 - 1), _mm512_add_epi8(firsts, lasts));
    // Each byte's packet is the count of starts up to it: summed within words, and then across them.
    let mut packets = _mm512_maskz_set1_epi8(starts & !1, 1);
    packets = _mm512_add_epi8(packets, _mm512_slli_epi64::<8>(packets));
    packets = _mm512_add_epi8(packets, _mm512_slli_epi64::<16>(packets));
    packets = _mm512_add_epi8(packets, _mm512_slli_epi64::<32>(packets));
    for words in [1, 2, 4] {
        let word_ends = _mm512_or_si512(positions, _mm512_set1_epi8(7));
        let earlier = _mm512_sub_epi8(word_ends, _mm512_set1_epi8(8 * words));
        packets = _mm512_add_epi8(
            packets,
            _mm512_maskz_permutexvar_epi8(u64::MAX << (8 * words), earlier, packets),
        );
    }
    _mm512_add_epi8(positions, _mm512_permutexvar_epi8(packets, moves))
}

/// Copies `len` cards with their packets in reverse order. Bit `i` of `cuts` ends a packet after
/// `i + 1` cards of the result; bits from `len − 1` on are ignored.
///
/// # Safety
/// The processor passes [`is_supported`], and `from` and `to` hold `len` integers, 1 to 64 bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
unsafe fn restack_window<T>(from: *const T, to: *mut T, len: usize, cuts: u64) {
    let bytes = len * size_of::<T>();
    let used = u64::MAX >> (64 - bytes);
    let first_bytes = u64::MAX / (u64::MAX >> (64 - size_of::<T>()));
    let sources = restacked_sources(bytes, _pdep_u64(cuts << 1 | 1, first_bytes) & used);
    // SAFETY: the mask keeps the load and the store within the cards.
    unsafe {
        let window = _mm512_maskz_loadu_epi8(used, from.cast());
        _mm512_mask_storeu_epi8(to.cast(), used, _mm512_permutexvar_epi8(sources, window));
    }
}

/// # Safety
/// The processor passes [`is_supported`], and there are 1 to 64 bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn restack_bytes(
    times: u64,
    bytes: &mut [u8],
    next_word: &mut impl FnMut() -> u64,
) {
    let used = u64::MAX >> (64 - bytes.len());
    // SAFETY: the mask keeps the load within `bytes`.
    let mut deck = unsafe { _mm512_maskz_loadu_epi8(used, bytes.as_ptr().cast()) };
    for _ in 0..times {
        let sources = restacked_sources(bytes.len(), (next_word() << 1 | 1) & used);
        deck = _mm512_permutexvar_epi8(sources, deck);
    }
    // SAFETY: the mask keeps the store within `bytes`.
    unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), used, deck) }
}

/// Takes as many whole packets at a time as fit a register.
///
/// # Safety
/// The processor passes [`is_supported`] and `T` is an integer of up to 8 bytes. `from` holds `len`
/// of them, `to` has room for `len`, and `cuts` has `len − 1` bits.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn restack<T>(from: *const T, to: *mut T, len: usize, cuts: &Bits) {
    let lanes = 64 / size_of::<T>();
    let word = |index: usize| u128::from(cuts.words().get(index).copied().unwrap_or(0));
    let cuts_from =
        |first: usize| ((word(first / 64) | word(first / 64 + 1) << 64) >> (first % 64)) as u64;
    let mut placed = 0;
    while placed < len {
        let near = cuts_from(placed) & u64::MAX >> (64 - lanes);
        let count = if len - placed <= lanes {
            len - placed
        } else if near != 0 {
            64 - near.leading_zeros() as usize
        } else {
            let next = (placed..len).step_by(64).find(|&first| cuts_from(first) != 0);
            next.map_or(len, |first| first + cuts_from(first).trailing_zeros() as usize + 1)
                - placed
        };
        // SAFETY: `0 < count <= len - placed`, so the windows tile both decks. One that is longer
        // than a register is a single packet.
        unsafe {
            let (window, target) = (from.add(len - placed - count), to.add(placed));
            if count <= lanes {
                restack_window(window, target, count, near);
            } else {
                target.copy_from_nonoverlapping(window, count);
            }
        }
        placed += count;
    }
}
