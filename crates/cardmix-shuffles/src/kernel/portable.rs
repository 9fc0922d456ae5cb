//! Kernels for any processor and any type of card. None branches on a random bit.

use super::spare::{with_copy, with_room};
use crate::draw::Bits;
use crate::piles::pile;
use cardmix_perm::Permutation;
use std::{hint::select_unpredictable, mem::MaybeUninit};

/// Fills `len` positions, from `top` where a bit is set and from `bottom` elsewhere.
///
/// # Safety
/// The packets hold as many cards as the bits take, and `to` has room for `len`, apart from them.
#[inline(always)]
pub(super) unsafe fn merge<T>(
    mut top: *const T,
    mut bottom: *const T,
    to: *mut T,
    len: usize,
    words: &[u64],
) {
    for (first, mut word) in (0..len).step_by(64).zip(words.iter().copied()) {
        for position in first..len.min(first + 64) {
            let bit = (word & 1) as usize;
            word >>= 1;
            // SAFETY: the caller's promise; a packet advances only past a card that it gave.
            unsafe {
                to.add(position)
                    .copy_from_nonoverlapping(select_unpredictable(bit == 1, top, bottom), 1);
                top = top.add(bit);
                bottom = bottom.add(1 - bit);
            }
        }
    }
}

/// For eight bits: 0xFF in the byte of each set bit, and in each byte the number of earlier bits
/// that equal its own.
pub(super) static EIGHT_POSITIONS: [(u64, u64); 256] = {
    let mut table = [(0, 0); 256];
    let mut bits = 0;
    while bits < 256 {
        let (mut position, mut taken) = (0, [0u64; 2]);
        while position < 8 {
            let bit = bits >> position & 1;
            table[bits].0 |= (0xFF * bit as u64) << (8 * position);
            table[bits].1 |= taken[bit] << (8 * position);
            taken[bit] += 1;
            position += 1;
        }
        bits += 1;
    }
    table
};

/// Riffles 1 to 64 bytes, working out the sources of eight positions at a time in one word.
pub(super) fn interleave_bytes(times: u64, bytes: &mut [u8], next_word: &mut impl FnMut() -> u64) {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let len = bytes.len();
    let (mut from, mut to) = (&mut [0u8; 256], &mut [0u8; 256]);
    from[..len].copy_from_slice(bytes);
    for _ in 0..times {
        let word = next_word() & u64::MAX >> (64 - len);
        let (mut top, mut bottom) = (0, u64::from(word.count_ones()) * EACH_BYTE);
        for (eight, bits) in to.chunks_exact_mut(8).zip(word.to_le_bytes()).take(len.div_ceil(8)) {
            let (from_top, earlier) = EIGHT_POSITIONS[usize::from(bits)];
            let sources = earlier + (top & from_top | bottom & !from_top);
            for (card, source) in eight.iter_mut().zip(sources.to_le_bytes()) {
                *card = from[usize::from(source)];
            }
            let taken = ((from_top & EACH_BYTE).wrapping_mul(EACH_BYTE) >> 56) * EACH_BYTE;
            top += taken;
            bottom += 8 * EACH_BYTE - taken;
        }
        std::mem::swap(&mut from, &mut to);
    }
    bytes.copy_from_slice(&from[..len]);
}

/// Brings the card from `order[i]` to position `i`.
///
/// # Safety
/// `order` lists each position of `cards` once.
#[inline]
pub(super) unsafe fn gather<T, I: Copy + Into<usize>>(cards: &mut [T], order: &[I]) {
    with_copy(cards, |from, to| {
        for (position, &source) in order.iter().enumerate() {
            // SAFETY: the caller's promise.
            unsafe { to.add(position).copy_from_nonoverlapping(from.add(source.into()), 1) }
        }
    });
}

/// The inverse of a riffle: the cards whose bits are set go to the top, keeping their order.
pub(crate) fn separate<T>(cards: &mut [T], bits: &Bits) {
    let len = cards.len();
    assert!(bits.is_for(len));
    let (words, mut top, mut bottom) = (bits.words(), 0, bits.count());
    with_copy(cards, |from, to| {
        for position in 0..len {
            let bit = (words[position / 64] >> (position % 64) & 1) as usize;
            let target = select_unpredictable(bit == 1, top, bottom);
            // SAFETY: `top` runs over `0..count` and `bottom` over `count..len`, once each.
            unsafe { to.add(target).copy_from_nonoverlapping(from.add(position), 1) }
            top += bit;
            bottom += 1 - bit;
        }
    });
}

/// Stacks the packets of `from` in reverse order. Bit `i` of `cuts` cuts `i + 1` cards from the bottom.
///
/// # Safety
/// `from` holds `len` cards and the padding, `deck` has room for `len`, and `cuts` has `len − 1` bits.
#[inline]
pub(super) unsafe fn restack<T>(from: *const T, deck: *mut T, len: usize, cuts: &Bits) {
    /// Packets are copied in whole blocks, so that a short one needs no branch on its length.
    type Block = MaybeUninit<[u8; 16]>;
    with_room(len, |to: *mut T| {
        let mut placed = 0;
        let mut place_up_to = |end: usize| {
            // SAFETY: `placed <= end <= len`, so the packets tile both decks. A block that is
            // longer than its packet stays within the padding, and later packets overwrite it.
            unsafe {
                let (packet, target) = (from.add(len - end), to.add(placed));
                target.cast::<Block>().write(packet.cast::<Block>().read());
                if (end - placed) * size_of::<T>() > size_of::<Block>() {
                    target.copy_from_nonoverlapping(packet, end - placed);
                }
            }
            placed = end;
        };
        for (index, mut word) in cuts.words().iter().copied().enumerate() {
            while word != 0 {
                place_up_to(64 * index + word.trailing_zeros() as usize + 1);
                word &= word - 1;
            }
        }
        place_up_to(len);
        // SAFETY: `to` now holds each card once.
        unsafe { deck.copy_from_nonoverlapping(to, len) }
    });
}

/// Deals the cards round `piles` piles, which reverses each, and stacks them with the first on top.
#[inline]
pub(crate) fn deal_piles<T>(cards: &mut [T], piles: usize) {
    let len = cards.len();
    let piles = piles.clamp(1, len.max(1));
    let (rounds, extra) = (len / piles, len % piles);
    with_copy(cards, |from, mut to| {
        for pile in 0..piles {
            let height = rounds + usize::from(pile < extra);
            // SAFETY: `pile + round * piles` runs over `0..len` once, and so does `to`.
            unsafe {
                for round in 0..height {
                    to.add(height - 1 - round)
                        .copy_from_nonoverlapping(from.add(pile + round * piles), 1);
                }
                to = to.add(height);
            }
        }
    });
}

/// Splits the cards into equal piles, and stacks those that the destinations of `order` list.
pub(crate) fn restack_piles<T>(cards: &mut [T], order: &Permutation) {
    let len = cards.len();
    assert!(!order.is_empty());
    with_copy(cards, |from, mut to| {
        for &index in order.destinations() {
            let positions = pile(len, order.len(), index);
            // SAFETY: the piles tile the deck, and a permutation lists each of them once.
            unsafe {
                to.copy_from_nonoverlapping(from.add(positions.start), positions.len());
                to = to.add(positions.len());
            }
        }
    });
}
