//! What a query can tell apart.
//!
//! `count(land in 1..7)` sees two *classes* of cards, lands and the others, and two *zones* of
//! positions, the hand and the rest. Its outcome depends only on how many cards of each class lie in
//! each zone. The exact methods work on those few numbers. To learn an outcome they lay out any one
//! order of the cards that fits, so they need to know nothing of the statistics themselves.

use crate::fitted::{Card, FittedStatistic};
use crate::query::Query;
use crate::syntax::{Comparison, Operand};
use std::collections::HashMap;

pub(crate) struct Grouping {
    /// The cards of each class in rising order. The top card's class is first.
    pub(crate) classes: Vec<Vec<Card>>,
    /// The positions of each zone in rising order. The top position's zone is first.
    pub(crate) zones: Vec<Vec<usize>>,
}

impl Grouping {
    pub(crate) fn of(query: &Query) -> Self {
        let mut classes = Partition::whole(query.cards);
        let mut zones = Partition::whole(query.cards);
        for (index, statistic) in query.statistics.iter().enumerate() {
            let is_alone = matches!(statistic, FittedStatistic::Position(_));
            let points = is_alone.then(|| turning_points(query, index)).flatten();
            for (_, term) in statistic.terms() {
                classes.split_by(|card| class_of(term, card));
                zones.split_by(|position| match &points {
                    Some(points) => points.partition_point(|&point| point <= position as i128),
                    None => zone_of(term, position),
                });
            }
        }
        Self {
            classes: classes.parts(|card| card as Card),
            zones: zones.parts(|position| position),
        }
    }
}

/// Cards with the same number are alike to a statistic.
fn class_of(term: &FittedStatistic, card: usize) -> usize {
    match term {
        FittedStatistic::Count { set, .. }
        | FittedStatistic::Position(set)
        | FittedStatistic::Run(set) => set.has(card).into(),
        FittedStatistic::Most { kinds, .. } => kinds[card].map_or(0, |kind| kind + 1),
        FittedStatistic::Gap(first, second) => {
            2 * usize::from(first.has(card)) + usize::from(second.has(card))
        }
        FittedStatistic::Fixed(kinds) => kinds[card],
        FittedStatistic::Turned(_) => 0,
        FittedStatistic::Neighbours | FittedStatistic::Sum { .. } => card,
    }
}

/// The same for positions.
fn zone_of(term: &FittedStatistic, position: usize) -> usize {
    match term {
        FittedStatistic::Count { positions, .. }
        | FittedStatistic::Most { positions, .. }
        | FittedStatistic::Turned(positions) => positions.has(position).into(),
        FittedStatistic::Fixed(kinds) => kinds[position],
        _ => position,
    }
}

/// Each v at which some comparison of this statistic comes out differently for v and v + 1, in rising
/// order. There is no such list if the statistic stands alone or is compared with another.
fn turning_points(query: &Query, statistic: usize) -> Option<Vec<i128>> {
    if query.condition.is_none() && statistic == 0 {
        return None;
    }
    let own = Operand::Statistic(statistic);
    let mut points = Vec::new();
    for Comparison { left, relation, right } in query.comparisons() {
        let number = match (left, right) {
            _ if left != own && right != own => continue,
            (Operand::Number(number), _) | (_, Operand::Number(number)) => number,
            _ => return None,
        };
        let holds = |value| {
            if left == own { relation.holds(value, number) } else { relation.holds(number, value) }
        };
        let near = [number - 1, number];
        points.extend(near.into_iter().filter(|&value| holds(value) != holds(value + 1)));
    }
    points.sort_unstable();
    Some(points)
}

/// The part that each of some items is in. Parts are numbered as they first appear.
struct Partition(Vec<usize>);

impl Partition {
    fn whole(items: usize) -> Self {
        Self(vec![0; items])
    }

    /// Parts the items that differ in `key`.
    fn split_by(&mut self, key: impl Fn(usize) -> usize) {
        let mut numbers = HashMap::new();
        for (item, part) in self.0.iter_mut().enumerate() {
            let next = numbers.len();
            *part = *numbers.entry((*part, key(item))).or_insert(next);
        }
    }

    fn parts<T>(&self, convert: impl Fn(usize) -> T) -> Vec<Vec<T>> {
        let mut parts: Vec<Vec<T>> = Vec::new();
        for (item, &part) in self.0.iter().enumerate() {
            if part == parts.len() {
                parts.push(Vec::new());
            }
            parts[part].push(convert(item));
        }
        parts
    }
}
