//! Spare room for a copy of the deck, on the stack where it fits.

use std::mem::MaybeUninit;

/// Zeroed bytes after the copy, so that a vector load may start at any card.
pub(super) const PADDING: usize = 64;

#[repr(align(64))]
struct Stack<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

/// Calls `work` with uninitialised room for `len` cards and `PADDING` more bytes.
///
/// For cards of no size it does nothing: they need no moving, and a vector of them has no room.
#[inline(always)]
pub(super) fn with_room<T>(len: usize, work: impl FnOnce(*mut T)) {
    if size_of::<T>() == 0 {
        return;
    }
    // Two sizes, so that a small deck does not pay for probing a large stack frame.
    const SMALL: usize = 2 << 10;
    const LARGE: usize = 32 << 10;
    let bytes = len * size_of::<T>() + PADDING;
    if align_of::<T>() <= 64 && bytes <= SMALL {
        work(Stack::<SMALL>(MaybeUninit::uninit()).0.as_mut_ptr().cast());
    } else {
        large_room::<T, LARGE>(len, bytes, work);
    }
}

#[inline(never)]
fn large_room<T, const BYTES: usize>(len: usize, bytes: usize, work: impl FnOnce(*mut T)) {
    if align_of::<T>() <= 64 && bytes <= BYTES {
        work(Stack::<BYTES>(MaybeUninit::uninit()).0.as_mut_ptr().cast());
    } else {
        let padding = PADDING.div_ceil(size_of::<T>().max(1));
        work(Vec::<T>::with_capacity(len.saturating_add(padding)).as_mut_ptr());
    }
}

/// Calls `work(copy, cards)`, where `copy` is the cards byte for byte, and then `PADDING` zeros.
///
/// The copy is never dropped. `work` must write each card of it back once, and must not panic.
#[inline(always)]
pub(super) fn with_copy<T>(cards: &mut [T], work: impl FnOnce(*const T, *mut T)) {
    with_room(cards.len(), |copy: *mut T| {
        // SAFETY: the room is apart from `cards`, aligned, and holds them and the padding.
        unsafe {
            copy.copy_from_nonoverlapping(cards.as_ptr(), cards.len());
            copy.add(cards.len()).cast::<u8>().write_bytes(0, PADDING);
        }
        work(copy, cards.as_mut_ptr());
    });
}
