//! The law with a fair deck, by counting orders of the cards.

mod firsts;
mod formulas;
mod layouts;
mod sums;

use crate::finding::OutcomeLaw;
use crate::grouping::Grouping;
use crate::limits::MAX_EXACT_CARDS;
use crate::query::Query;
use cardmix_core::counting::fraction;
use num_bigint::BigUint;

/// The exact law, if some way of counting reaches it.
pub(crate) fn count(query: &Query, grouping: &Grouping) -> Option<OutcomeLaw> {
    if query.cards > MAX_EXACT_CARDS {
        return None;
    }
    // Each method gives numbers in proportion to the chances of the outcomes.
    let ways = by_formula(query)
        .or_else(|| firsts::count(query, grouping))
        .or_else(|| sums::count(query, grouping))
        .or_else(|| layouts::count(query, grouping))?;
    let total: BigUint = ways.iter().sum();
    let chances = ways.into_iter().map(|ways| fraction(ways, total.clone()));
    Some(OutcomeLaw::Exact(chances.collect(), "counting"))
}

fn by_formula(query: &Query) -> Option<Vec<BigUint>> {
    let [statistic] = &query.statistics[..] else { return None };
    let mut ways = vec![BigUint::ZERO; query.outcomes()];
    for (value, count) in formulas::count(statistic, query.cards)?.into_iter().enumerate() {
        ways[query.outcome_of(|_| value as i64)] += count;
    }
    Some(ways)
}
