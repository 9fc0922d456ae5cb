//! Events whose statistics are all counts, or sums of counts.
//!
//! Each card adds to such a statistic according to its class and its zone alone. So the classes are dealt
//! into the zones one after another, and ways that leave the same room and the same sums so far are merged.
//! A bridge hand's suits and points have millions of [layouts](super::layouts), but only thousands of those.

use crate::fitted::{Card, FittedStatistic};
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_core::counting::binomial_row;
use num_bigint::BigUint;
use num_traits::One;
use std::collections::HashMap;

/// The work allowed, in numbers copied: about half a second.
const BUDGET: usize = 60_000_000;

/// Storing a state takes as long as copying this many numbers, beside its own.
const STORING: usize = 30;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The free positions of each zone, and then the value of each statistic so far.
    numbers: Vec<i64>,
    /// The cards of the class in hand that are still to be dealt.
    left: usize,
}

struct Dealing<'a> {
    query: &'a Query,
    zones: Vec<&'a [usize]>,
    /// The ways to choose the positions of each class so far.
    ways: HashMap<State, BigUint>,
    budget: usize,
}

pub(super) fn count(query: &Query, grouping: &Grouping) -> Option<Vec<BigUint>> {
    if !query
        .terms()
        .all(|term| matches!(term, FittedStatistic::Count { .. } | FittedStatistic::Turned(_)))
    {
        return None;
    }
    // The largest class and the largest zone come last, where they leave no choice.
    let mut classes: Vec<&[Card]> = grouping.classes.iter().map(Vec::as_slice).collect();
    let mut zones: Vec<&[usize]> = grouping.zones.iter().map(Vec::as_slice).collect();
    classes.sort_by_key(|class| class.len());
    zones.sort_by_key(|zone| zone.len());

    let room = zones.iter().map(|zone| zone.len() as i64);
    let numbers = room.chain(query.statistics.iter().map(FittedStatistic::constant)).collect();
    let ways = HashMap::from([(State { numbers, left: 0 }, BigUint::one())]);
    let mut dealing = Dealing { query, zones, ways, budget: BUDGET };
    for class in classes {
        (0..dealing.zones.len()).try_for_each(|zone| dealing.deal(class, zone))?;
    }
    (0..dealing.zones.len()).try_for_each(|zone| dealing.turn(zone))?;

    let mut by_outcome = vec![BigUint::ZERO; query.outcomes()];
    for (state, ways) in dealing.ways {
        by_outcome[query.outcome_of(|index| state.numbers[dealing.zones.len() + index])] += ways;
    }
    Some(by_outcome)
}

/// Its methods give `None` once the budget is spent.
impl Dealing<'_> {
    /// What one card adds to each statistic, if it adds to the terms that `counts`.
    fn gains(&self, counts: impl Fn(&FittedStatistic) -> bool) -> Vec<i64> {
        let gain = |statistic: &FittedStatistic| {
            statistic
                .terms()
                .into_iter()
                .filter(|(_, term)| counts(term))
                .map(|(weight, _)| weight)
                .sum()
        };
        self.query.statistics.iter().map(gain).collect()
    }

    fn add(&mut self, mut state: State, gains: &[i64], cards: usize, ways: BigUint) -> Option<()> {
        self.budget = self.budget.checked_sub(state.numbers.len() + STORING)?;
        let values = state.numbers[self.zones.len()..].iter_mut();
        values.zip(gains).for_each(|(value, gain)| *value += gain * cards as i64);
        *self.ways.entry(state).or_default() += ways;
        Some(())
    }

    /// Tries each number of cards of `class` in `zone` that leaves room for the rest.
    fn deal(&mut self, class: &[Card], zone: usize) -> Option<()> {
        let position = self.zones[zone][0];
        let gains = self.gains(|term| {
            matches!(term, FittedStatistic::Count { set, positions } if set.has(class[0]) && positions.has(position))
        });
        let mut rows: HashMap<usize, Vec<BigUint>> = HashMap::new();
        for (state, ways) in std::mem::take(&mut self.ways) {
            let left = if zone == 0 { class.len() } else { state.left };
            let free = state.numbers[zone] as usize;
            let room_beyond =
                state.numbers[zone + 1..self.zones.len()].iter().sum::<i64>() as usize;
            let choices = rows.entry(free).or_insert_with(|| binomial_row(free));
            for (cards, choices) in
                choices.iter().enumerate().take(left + 1).skip(left.saturating_sub(room_beyond))
            {
                let mut next = State { numbers: state.numbers.clone(), left: left - cards };
                next.numbers[zone] -= cards as i64;
                self.add(next, &gains, cards, &ways * choices)?;
            }
        }
        Some(())
    }

    /// Tries each number of turned cards in `zone`, if that is asked about.
    fn turn(&mut self, zone: usize) -> Option<()> {
        let position = self.zones[zone][0];
        let gains = self.gains(
            |term| matches!(term, FittedStatistic::Turned(positions) if positions.has(position)),
        );
        if gains.iter().all(|&gain| gain == 0) {
            return Some(());
        }
        let choices = binomial_row(self.zones[zone].len());
        for (state, ways) in std::mem::take(&mut self.ways) {
            for (cards, choices) in choices.iter().enumerate() {
                self.add(state.clone(), &gains, cards, &ways * choices)?;
            }
        }
        Some(())
    }
}
