//! The law after a routine, where it can be had without simulation. Each method says `None` if it
//! does not apply, or would take more than about a second.

mod hand;
mod one_card;
mod walk;

use crate::finding::Law;
use crate::reading::Reading;
use crate::sight::Sight;
use cardmix_perm::Permutation;
use cardmix_shuffles::Routine;

/// The word operations that a method may spend.
const BUDGET: f64 = 2e9;

pub(crate) fn compute(
    reading: &Reading,
    sight: &Sight,
    routine: &Routine,
    times: u64,
) -> Option<Law> {
    fixed(reading, routine, times)
        .or_else(|| hand::law(reading, sight, routine, times, BUDGET))
        .or_else(|| one_card::law(reading, sight, routine, times, BUDGET))
        .or_else(|| walk::law(reading, routine, times, BUDGET))
}

fn fixed(reading: &Reading, routine: &Routine, times: u64) -> Option<Law> {
    let moves = match times {
        0 => Permutation::identity(reading.cards).ok()?,
        _ => routine.fixed_permutation(reading.cards).ok()??.times(times),
    };
    Some(Law::certain(reading.outcome_after(&moves).ok()?, reading.outcomes(), "no randomness"))
}
