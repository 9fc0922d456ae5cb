//! An upper end for separation under swaps of a given position with a uniform one, as in the naive
//! swap. It is Broder's strong uniform time, as Mossel, Peres and Sinclair used it in 2004.
//!
//! # Derivation
//!
//! The marks are kept so that, given which cards and which positions are marked, the marked cards lie
//! in a uniform order among those positions.
//!
//! 1. **Mark** one card. One card has only one order.
//! 2. **Swap.** The card at the given position is marked if the other card is marked already, or is
//!    itself. With k cards marked, those are k + 1 equally likely places for it, as in a step of
//!    Fisher–Yates, so the order stays uniform. Any other step is blind to the cards, and just
//!    carries the marks along.
//! 3. **Count** the trials that end with a card unmarked. In all the others the deck is uniform, so
//!    no order falls short of its fair chance by more than that share of it.

use crate::limits::MAX_SIMULATED_CARDS;
use cardmix_engine::internal::{Batch, Counts, TrialRng, run, within};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_shuffles::internal::{Action, Describe, Part, Swaps, below, parts};
use cardmix_shuffles::{Routine, Shuffle, Step};
use std::ops::Range;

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
    let pass = Move::all_of(routine, cards);
    let batch = |batch: Batch| {
        let mut unfinished = 0;
        for (_, mut rng) in batch {
            // 1. The marks are bytes, since the samplers are already built for them.
            let mut marks: Vec<u8> = (0..cards).map(|card| u8::from(card == 0)).collect();
            (0..times).for_each(|_| mark_pass(&pass, &mut marks, &mut rng));
            // 3. Marks are never lost, so only the end needs a look.
            unfinished += u64::from(marks.contains(&0));
        }
        Ok(Counts(vec![unfinished]))
    };
    let (unfinished, sample) = run(trials, batch, Counts::width)?;
    Ok(sample.proportion(unfinished.0[0], sample.len()))
}

/// What a part of the routine does to the marks. A swap takes less time than asking a step what it
/// does, so each step is asked once, beforehand.
enum Move<'a> {
    /// Swaps each of these positions in turn.
    Swaps(Range<usize>),
    Carry(&'a Step),
    Group(Vec<(Self, u64)>),
}

impl<'a> Move<'a> {
    /// The moves of one pass, each with its repeats.
    fn all_of(routine: &'a Routine, cards: usize) -> Vec<(Self, u64)> {
        let of_part = |part: &'a Part| match part {
            Part::Group(group) => Self::Group(Self::all_of(group, cards)),
            Part::Step(step) => match step.action() {
                Action::Swaps(Swaps::EachInTurn) => Self::Swaps(0..cards),
                Action::Swaps(Swaps::At(position)) => Self::Swaps(position..position + 1),
                _ => Self::Carry(step),
            },
        };
        parts(routine).iter().map(|(part, count)| (of_part(part), *count)).collect()
    }
}

fn mark_pass(moves: &[(Move, u64)], marks: &mut [u8], rng: &mut TrialRng) {
    for (next, count) in moves {
        for _ in 0..*count {
            match next {
                Move::Swaps(positions) => positions.clone().for_each(|at| swap(marks, at, rng)),
                Move::Carry(step) => step.shuffle(marks, rng),
                Move::Group(group) => mark_pass(group, marks, rng),
            }
        }
    }
}

fn swap(marks: &mut [u8], position: usize, rng: &mut TrialRng) {
    let other = below(marks.len(), rng);
    // 2. The mark is set before the swap, and travels with its card.
    marks[position] |= marks[other] | u8::from(other == position);
    marks.swap(position, other);
}
