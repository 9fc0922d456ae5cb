//! The law with a fair deck, by counting orders of the cards.

mod firsts;
mod formulas;
mod layouts;

use crate::finding::Law;
use crate::limits::MAX_EXACT_CARDS;
use crate::reading::Reading;
use crate::sight::Sight;
use cardmix_core::counting::fraction;
use num_bigint::BigUint;

/// The exact law, if some way of counting reaches it.
pub(crate) fn count(reading: &Reading, sight: &Sight) -> Option<Law> {
    if reading.cards > MAX_EXACT_CARDS {
        return None;
    }
    // Each method gives numbers in proportion to the chances of the outcomes.
    let ways = by_formula(reading)
        .or_else(|| firsts::count(reading, sight))
        .or_else(|| layouts::count(reading, sight))?;
    let total: BigUint = ways.iter().sum();
    let chances = ways.into_iter().map(|ways| fraction(ways, total.clone()));
    Some(Law::Exact(chances.collect(), "counting"))
}

fn by_formula(reading: &Reading) -> Option<Vec<BigUint>> {
    let [gauge] = &reading.gauges[..] else { return None };
    let mut ways = vec![BigUint::ZERO; reading.outcomes()];
    for (value, count) in formulas::count(gauge, reading.cards)?.into_iter().enumerate() {
        ways[reading.outcome_of(|_| value)] += count;
    }
    Some(ways)
}
