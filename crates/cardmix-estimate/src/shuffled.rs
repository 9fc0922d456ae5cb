//! The trials of any shuffle, behind a plain function.
//!
//! A public function that is generic over its shuffle hands it on at once as an [`AnyShuffle`]. Its
//! body is then compiled once, and the shuffle's sampler for only one type of card.

use cardmix_engine::Error;
use cardmix_engine::internal::{Batch, TrialRng};

pub(crate) type AnyShuffle<'a> = &'a (dyn Fn(&mut [u32], &mut TrialRng) + Sync);

/// Shuffles `start` afresh for each trial of a batch, and shows `visit` its number and its cards.
pub(crate) fn each_shuffled(
    start: &[u32],
    shuffle: AnyShuffle,
    batch: Batch,
    mut visit: impl FnMut(u64, &mut [u32], &mut TrialRng) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut cards = start.to_vec();
    for (number, mut rng) in batch {
        cards.copy_from_slice(start);
        shuffle(&mut cards, &mut rng);
        visit(number, &mut cards, &mut rng)?;
    }
    Ok(())
}
