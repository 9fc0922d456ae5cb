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
            match statistic {
                FittedStatistic::Count { set, .. }
                | FittedStatistic::Position(set)
                | FittedStatistic::Run(set) => {
                    classes.split_by(|card| set.has(card).into());
                }
                FittedStatistic::Most { kinds, .. } => {
                    classes.split_by(|card| kinds[card].map_or(0, |kind| kind + 1))
                }
                FittedStatistic::Gap(first, second) => {
                    classes.split_by(|card| {
                        2 * usize::from(first.has(card)) + usize::from(second.has(card))
                    });
                }
                FittedStatistic::Neighbours => classes.split_by(|card| card),
            }
            match statistic {
                FittedStatistic::Count { span, .. } | FittedStatistic::Most { span, .. } => {
                    zones.split_by(|position| span.contains(&position).into());
                }
                FittedStatistic::Position(_) => match turning_points(query, index) {
                    Some(points) => {
                        zones.split_by(|at| points.partition_point(|&point| point <= at as u64))
                    }
                    None => zones.split_by(|position| position),
                },
                FittedStatistic::Run(_)
                | FittedStatistic::Gap(..)
                | FittedStatistic::Neighbours => zones.split_by(|position| position),
            }
        }
        Self {
            classes: classes.parts(|card| card as Card),
            zones: zones.parts(|position| position),
        }
    }
}

/// Each v at which some comparison of this statistic comes out differently for v and v + 1, in rising
/// order. There is no such list if the statistic stands alone or is compared with another.
fn turning_points(query: &Query, statistic: usize) -> Option<Vec<u64>> {
    let own = Operand::Statistic(statistic);
    let mut points = Vec::new();
    for Comparison { left, relation, right } in query.condition.as_ref()?.comparisons() {
        let number = match (left, right) {
            _ if left != own && right != own => continue,
            (Operand::Number(number), _) | (_, Operand::Number(number)) => number,
            _ => return None,
        };
        let holds = |value| {
            if left == own { relation.holds(value, number) } else { relation.holds(number, value) }
        };
        let near = [number.saturating_sub(1), number];
        points.extend(
            near.into_iter().filter(|&value| holds(value) != holds(value.saturating_add(1))),
        );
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
