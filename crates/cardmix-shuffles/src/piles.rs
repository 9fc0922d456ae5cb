//! How a deck is split into equal piles.

use crate::Error;
use crate::limits::MAX_PILES;
use std::ops::Range;

/// The positions of pile `index`, of `piles`. The upper piles take the remainder.
#[inline]
pub(crate) fn pile(cards: usize, piles: usize, index: usize) -> Range<usize> {
    let (height, remainder) = (cards / piles, cards % piles);
    let start = |index: usize| index * height + index.min(remainder);
    start(index)..start(index + 1)
}

pub(crate) fn check_piles(piles: usize) -> Result<(), Error> {
    if (1..=MAX_PILES).contains(&piles) {
        return Ok(());
    }
    Err(Error::invalid(format!("a deck is split into 1 to {MAX_PILES} piles, not {piles}")))
}
