//! The law after a routine, where it can be had without simulation. Each method says `None` if it
//! does not apply, or would take more than about a second.

mod hand;
mod one_card;

use crate::finding::Law;
use crate::reading::Reading;
use crate::sight::Sight;
use cardmix_mixing::internal::{Computed, Outcomes};
use cardmix_shuffles::Routine;

/// The word operations that a method may spend.
const BUDGET: f64 = 2e9;

pub(crate) fn compute(
    reading: &Reading,
    sight: &Sight,
    routine: &Routine,
    times: u64,
) -> Option<Law> {
    let outcomes = Outcomes {
        cards: reading.cards,
        routine,
        times,
        count: reading.outcomes(),
        after: &|moves| reading.outcome_after(moves).ok(),
    };
    outcomes.law(Some(BUDGET), || {
        hand::law(reading, sight, routine, times, BUDGET)
            .or_else(|| one_card::law(reading, sight, routine, times, BUDGET))
    })
}

impl From<Computed> for Law {
    fn from(law: Computed) -> Self {
        match law {
            Computed::Exact(chances, method) => Self::Exact(chances, method),
            Computed::Float(chances, method) => Self::Float(chances, method),
        }
    }
}
