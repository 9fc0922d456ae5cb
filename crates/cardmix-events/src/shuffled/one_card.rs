//! Queries that depend only on where one card goes, or on which card comes to one position.
//!
//! The law of a [`CardChain`] is pushed through each step's matrix in turn. That is done in whole
//! numbers over a common denominator while those stay short, and otherwise in floats.

use crate::finding::OutcomeLaw;
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_core::counting::{fraction, power};
use cardmix_core::work::addition_cost;
use cardmix_distance::internal::{CardChain, STEP_ERROR, WholeMatrix, capped, float};
use cardmix_shuffles::{Model, Routine, Step};
use num_bigint::BigUint;
use num_traits::Zero;
use std::collections::HashMap;
use std::ops::AddAssign;

const METHOD: &str = "one-card matrix";

/// The error of a step's matrix is doubled to cover the products too.
const ERROR_A_CARD: f64 = 2.0 * STEP_ERROR;

/// A fraction of more bits than this is of no use to anyone, and slow to reduce.
const MOST_BITS: f64 = 65_536.0;

/// The word operations in one of the O(n³) operations that may build an exact matrix.
const EXACT_BUILDING: f64 = 200.0;

/// Beyond this size the exact matrices of some steps take many seconds. Those of riffles stay quick.
const MOST_EXACT_CARDS: usize = 64;

/// A chain, and the steps that it passes through.
struct Route<'a> {
    cards: usize,
    chain: CardChain,
    /// The different steps of the routine.
    steps: Vec<&'a Step>,
    /// The indices of the steps of one repeat, in the order in which they are followed.
    schedule: Vec<usize>,
    times: u64,
}

pub(super) fn law(
    query: &Query,
    grouping: &Grouping,
    routine: &Routine,
    times: u64,
    budget: f64,
) -> Option<OutcomeLaw> {
    let chain = match (lone(&grouping.classes), lone(&grouping.zones)) {
        (Some(card), _) => CardChain::Card(card.into()),
        (_, Some(position)) => CardChain::Position(position),
        _ => return None,
    };
    let cards = query.cards;
    let products = routine.step_count() as f64 * times as f64 * (cards as f64).powi(2);
    if products > budget {
        return None;
    }
    let route = Route::new(cards, chain, routine, times);
    let building = route.steps.len() as f64 * (cards as f64).powi(3);
    if building > budget {
        return None;
    }

    // Exchanging the card at the start with the one at each end gives an order that stands for that end.
    let outcome_at = |end: usize| {
        let mut order = query.unshuffled();
        order.swap(chain.origin(), end);
        query.outcome(&order)
    };
    let outcomes: Vec<usize> = (0..cards).map(outcome_at).collect();

    let is_quick = cards <= MOST_EXACT_CARDS || routine.as_riffle().is_some();
    if is_quick
        && building * EXACT_BUILDING <= budget
        && let Some((ends, denominator)) = route.exactly(budget / products)
    {
        let ways = by_outcome(ends, &outcomes, query.outcomes());
        let chances = ways.into_iter().map(|ways| fraction(ways, denominator.clone()));
        return Some(OutcomeLaw::Exact(chances.collect(), METHOD));
    }
    let rows = chain.rows_in_error(cards);
    let error = ERROR_A_CARD * (cards * rows) as f64 * routine.step_count() as f64 * times as f64;
    let chances = by_outcome(route.in_floats()?, &outcomes, query.outcomes());
    Some(OutcomeLaw::Float(
        chances.into_iter().map(|chance| capped(float(chance, error), 1.0)).collect(),
        METHOD,
    ))
}

/// The one item that is set apart from all the others, if that is how they are parted.
fn lone<T: Copy>(parts: &[Vec<T>]) -> Option<T> {
    let [first, second] = parts else { return None };
    [first, second].into_iter().find(|part| part.len() == 1).map(|part| part[0])
}

fn by_outcome<T: Zero + Clone + AddAssign>(
    ends: Vec<T>,
    outcomes: &[usize],
    count: usize,
) -> Vec<T> {
    let mut sums = vec![T::zero(); count];
    for (weight, &outcome) in ends.into_iter().zip(outcomes) {
        sums[outcome] += weight;
    }
    sums
}

impl<'a> Route<'a> {
    fn new(cards: usize, chain: CardChain, routine: &'a Routine, times: u64) -> Self {
        let mut steps = Vec::new();
        let mut indices = HashMap::new();
        let mut schedule = Vec::new();
        for step in routine.steps() {
            schedule.push(*indices.entry(step).or_insert_with(|| {
                steps.push(step);
                steps.len() - 1
            }));
        }
        if matches!(chain, CardChain::Position(_)) {
            schedule.reverse();
        }
        Self { cards, chain, steps, schedule, times }
    }

    /// The law of the end, as numerators and their denominator, if a product costs at most `allowance`.
    fn exactly(&self, allowance: f64) -> Option<(Vec<BigUint>, BigUint)> {
        let mut matrices = Vec::new();
        for step in &self.steps {
            matrices.push(WholeMatrix::new(&step.card_matrix(self.cards).ok()?));
        }
        let each_repeat = || self.schedule.iter().map(|&step| &matrices[step].denominator);
        let bits = each_repeat().map(|denominator| denominator.bits() as f64).sum::<f64>()
            * self.times as f64;
        let words = matrices.iter().map(|matrix| matrix.denominator.bits().div_ceil(64)).max()?;
        if bits > MOST_BITS || (words + 1) as f64 * addition_cost(bits) > allowance {
            return None;
        }
        let denominator =
            power(each_repeat().product::<BigUint>(), usize::try_from(self.times).ok()?);
        let steps = self.every_step().map(|step| matrices[step].rows());
        Some((self.chain.law::<BigUint>(self.cards, steps), denominator))
    }

    fn in_floats(&self) -> Option<Vec<f64>> {
        let mut matrices = Vec::new();
        for step in &self.steps {
            matrices.push(step.card_matrix_float(self.cards).ok()?);
        }
        Some(self.chain.law::<f64>(self.cards, self.every_step().map(|step| matrices[step].rows())))
    }

    /// The index of each step of every repeat.
    fn every_step(&self) -> impl Iterator<Item = usize> {
        (0..self.times).flat_map(|_| self.schedule.iter().copied())
    }
}
