//! The law after a routine, where it can be had without simulation. Each method says `None` if it
//! does not apply, or would take more than about a second.

mod hand;
mod one_card;

use crate::finding::OutcomeLaw;
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_mixing::internal::{Computed, Outcomes};
use cardmix_shuffles::Routine;

/// The word operations that a method may spend.
const BUDGET: f64 = 2e9;

pub(crate) fn compute(
    query: &Query,
    grouping: &Grouping,
    routine: &Routine,
    times: u64,
) -> Option<OutcomeLaw> {
    let outcomes = Outcomes {
        cards: query.cards,
        routine,
        times,
        count: query.outcomes(),
        after: &|moves| query.outcome_after(moves).ok(),
    };
    outcomes.law(Some(BUDGET), || {
        hand::law(query, grouping, routine, times, BUDGET)
            .or_else(|| one_card::law(query, grouping, routine, times, BUDGET))
    })
}

impl From<Computed> for OutcomeLaw {
    fn from(law: Computed) -> Self {
        match law {
            Computed::Exact(chances, method) => Self::Exact(chances, method),
            Computed::Float(chances, method) => Self::Float(chances, method),
        }
    }
}
