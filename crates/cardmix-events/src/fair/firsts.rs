//! Events that only ask which comes first, such as `position(A) < position(B)`.
//!
//! They depend on the order in which the classes first appear. Of the classes not yet seen, each comes
//! next with a chance in proportion to its cards.

use crate::fitted::{Card, FittedStatistic};
use crate::grouping::Grouping;
use crate::query::Query;
use crate::syntax::Operand;
use cardmix_core::counting::{factorial, next_order};
use num_bigint::BigUint;

/// Every order of the classes is tried: 5,040 at most.
const MOST_CLASSES: usize = 7;

pub(super) fn count(query: &Query, grouping: &Grouping) -> Option<Vec<BigUint>> {
    query.condition.as_ref()?;
    let comparisons = query.comparisons();
    let mut operands = comparisons.iter().flat_map(|link| [link.left, link.right]);
    let is_position = |operand| matches!(operand, Operand::Statistic(index) if matches!(query.statistics[index], FittedStatistic::Position(_)));
    if grouping.classes.len() > MOST_CLASSES || !operands.all(is_position) {
        return None;
    }
    // The cards left at each turn are a falling sequence of numbers, whose product divides n!.
    let all = factorial(query.cards);
    let mut ways = vec![BigUint::ZERO; query.outcomes()];
    let mut order: Vec<&Vec<Card>> = grouping.classes.iter().collect();
    loop {
        let mut cases = all.clone();
        let mut left = query.cards;
        for class in &order {
            cases = cases / left * class.len();
            left -= class.len();
        }
        // One card of each class is enough to compare first positions.
        let firsts: Vec<Card> = order.iter().map(|class| class[0]).collect();
        ways[query.outcome(&firsts)] += cases;
        if !next_order(&mut order) {
            return Some(ways);
        }
    }
}
