//! The law after a routine, where it can be had without simulation. Each method says `None` if it
//! does not apply, or would take more than about a second.

mod hand;
mod one_card;

use crate::finding::OutcomeLaw;
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_mixing::internal::{Computed, Outcomes};
use cardmix_shuffles::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use cardmix_shuffles::{Facing, Routine, Shuffle, internal::pass_cost};

/// The word operations that a method may spend.
const BUDGET: f64 = 2e9;

pub(crate) fn compute(
    query: &Query,
    grouping: &Grouping,
    routine: &Routine,
    times: u64,
) -> Option<OutcomeLaw> {
    if query.reads_facings() && routine.turns_cards() {
        return turned_without_chance(query, routine, times);
    }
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

/// The other methods follow only the order. With no randomness, one trial shows the facings too.
fn turned_without_chance(query: &Query, routine: &Routine, times: u64) -> Option<OutcomeLaw> {
    let is_certain = times == 0 || routine.outcome_bits(query.cards).ok()? == 0.0;
    if !is_certain || pass_cost(routine, query.cards) * times as f64 > BUDGET {
        return None;
    }
    let mut cards = Vec::from_iter(query.unshuffled().into_iter().map(|card| (card, Facing::Down)));
    routine.times(times).shuffle_facing(&mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(0));
    let (cards, facings): (Vec<_>, Vec<_>) = cards.into_iter().unzip();
    Some(Computed::certain(query.outcome_facing(&cards, &facings), query.outcomes()).into())
}

impl From<Computed> for OutcomeLaw {
    fn from(law: Computed) -> Self {
        match law {
            Computed::Exact(chances, method) => Self::Exact(chances, method),
            Computed::Float(chances, method) => Self::Float(chances, method),
        }
    }
}
