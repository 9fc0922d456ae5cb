//! A strong uniform time for swaps of a given position with a uniform one, as in the naive swap.
//!
//! One card starts marked. When a position is swapped, its card is marked if the other card is
//! marked already, or is itself. The marked cards then always lie in a uniform order among their
//! positions, so the deck is uniform once all are marked (Broder's rule, as Mossel, Peres and
//! Sinclair used it in 2004). Any other step just carries the marks along.

use crate::limits::MAX_SIMULATED_CARDS;
use cardmix_engine::internal::{Batch, Counts, TrialRng, run, within};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_shuffles::internal::below;
use cardmix_shuffles::{Routine, Shuffle, Step};

/// The chance that some card is still unmarked after `times` repeats, which is at least the
/// separation of distinct cards.
///
/// # Errors
/// If a step does not fit; beyond [`MAX_SIMULATED_CARDS`]; or if the trials are not valid or are
/// cancelled.
pub fn unmarked_chance(
    cards: usize,
    routine: &Routine,
    times: u64,
    trials: &Trials,
) -> Result<Estimate, Error> {
    within("cards to simulate", cards, MAX_SIMULATED_CARDS, "use a closed form")?;
    routine.check(cards)?;
    let batch = |batch: Batch| {
        let mut unfinished = 0;
        for (_, mut rng) in batch {
            // Bytes, since the samplers are already built for them.
            let mut marks: Vec<u8> = (0..cards).map(|card| u8::from(card == 0)).collect();
            for step in (0..times).flat_map(|_| routine.steps()) {
                match step {
                    Step::NaiveSwap(_) => {
                        (0..cards).for_each(|position| swap(&mut marks, position, &mut rng))
                    }
                    Step::Swap(step) => swap(&mut marks, step.position(), &mut rng),
                    other => other.shuffle(&mut marks, &mut rng),
                }
            }
            unfinished += u64::from(marks.contains(&0));
        }
        Ok(Counts(vec![unfinished]))
    };
    let (unfinished, sample) = run(trials, batch, Counts::width)?;
    Ok(sample.proportion(unfinished.0[0], sample.len()))
}

fn swap(marks: &mut [u8], position: usize, rng: &mut TrialRng) {
    let other = below(marks.len(), rng);
    marks[position] |= marks[other] | u8::from(other == position);
    marks.swap(position, other);
}
