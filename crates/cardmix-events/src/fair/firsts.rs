//! Events that only ask which comes first, such as `position(A) < position(B)`.
//!
//! They depend on the order in which the classes first appear. Of the classes not yet seen, each comes
//! next with a chance in proportion to its cards.

use crate::gauge::{Card, Gauge};
use crate::reading::Reading;
use crate::sight::Sight;
use crate::syntax::Operand;
use cardmix_core::counting::{factorial, next_order};
use num_bigint::BigUint;

/// Every order of the classes is tried: 5,040 at most.
const MOST_CLASSES: usize = 7;

pub(super) fn count(reading: &Reading, sight: &Sight) -> Option<Vec<BigUint>> {
    let comparisons = reading.condition.as_ref()?.comparisons();
    let mut operands = comparisons.iter().flat_map(|link| [link.left, link.right]);
    let is_position = |operand| matches!(operand, Operand::Statistic(index) if matches!(reading.gauges[index], Gauge::Position(_)));
    if sight.classes.len() > MOST_CLASSES || !operands.all(is_position) {
        return None;
    }
    // The cards left at each turn are a falling sequence of numbers, whose product divides n!.
    let all = factorial(reading.cards);
    let mut ways = vec![BigUint::ZERO; reading.outcomes()];
    let mut order: Vec<&Vec<Card>> = sight.classes.iter().collect();
    loop {
        let mut cases = all.clone();
        let mut left = reading.cards;
        for class in &order {
            cases = cases / left * class.len();
            left -= class.len();
        }
        // One card of each class is enough to compare first positions.
        let firsts: Vec<Card> = order.iter().map(|class| class[0]).collect();
        ways[reading.outcome(&firsts)] += cases;
        if !next_order(&mut order) {
            return Some(ways);
        }
    }
}
