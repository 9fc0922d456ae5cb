//! AVX2: two lane permutes and a blend merge 32 bytes of the two packets.
//!
//! It serves cards of four and eight bytes. Smaller ones use the SSSE3 kernel, since AVX2 cannot
//! move them across the halves of a register.

use super::portable;
use super::ssse3::{self, DOUBLED, SOURCES};
use crate::draw::Bits;
use std::arch::x86_64::*;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && ssse3::is_supported()
}

/// Fills eight lanes of four bytes at `to`, and advances the packets past the lanes that they gave.
///
/// # Safety
/// Eight lanes can be read at each packet, and written at `to`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn merge_eight(top: &mut *const u32, bottom: &mut *const u32, to: *mut u32, bits: u8) {
    // The low three bits of a source are its lane, and the fourth is set for the bottom packet.
    let sources = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(SOURCES[usize::from(bits)] as i64));
    let from_bottom = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(sources));
    let taken = bits.count_ones() as usize;
    // SAFETY: the caller's promise. Permutes and blends copy bits, whatever float they spell.
    unsafe {
        let upper = _mm256_permutevar8x32_ps(_mm256_loadu_ps(top.cast()), sources);
        let lower = _mm256_permutevar8x32_ps(_mm256_loadu_ps(bottom.cast()), sources);
        _mm256_storeu_ps(to.cast(), _mm256_blendv_ps(upper, lower, from_bottom));
        *top = top.add(taken);
        *bottom = bottom.add(8 - taken);
    }
}

/// # Safety
/// The processor passes [`is_supported`] and `T` is an integer of 4 or 8 bytes. `from` holds `len`
/// of them and 32 more bytes, `to` has room for `len`, and `bits` has `len` bits.
#[target_feature(enable = "avx2,popcnt")]
pub(super) unsafe fn merge<T>(from: *const T, to: *mut T, len: usize, bits: &Bits) {
    let group = 32 / size_of::<T>();
    let whole = len - len % group;
    // SAFETY: the packets never pass the end of the cards, so each load ends within the padding;
    // whole groups are stored below `whole`, and the rest one by one.
    unsafe {
        let mut top = from.cast::<u32>();
        let mut bottom = from.add(bits.count()).cast::<u32>();
        let mut unused = 0;
        for (start, &word) in (0..len).step_by(64).zip(bits.words()) {
            unused = word;
            for first in (start..whole.min(start + 64)).step_by(group) {
                let eight = if group == 8 { unused as u8 } else { DOUBLED[unused as usize & 15] };
                merge_eight(&mut top, &mut bottom, to.add(first).cast(), eight);
                unused >>= group;
            }
        }
        portable::merge(top.cast::<T>(), bottom.cast(), to.add(whole), len - whole, &[unused]);
    }
}
