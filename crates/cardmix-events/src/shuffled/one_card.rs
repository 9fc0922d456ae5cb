//! Readings that depend only on where one card goes, or on which card comes to one position.
//!
//! One card's position is a chain on n states, whatever the routine. Its law is pushed through each
//! step's matrix as a vector: forwards to follow a card, and backwards to learn where a position's
//! card came from. That is done in whole numbers over a common denominator while those stay short,
//! and otherwise in floats.

use crate::finding::Law;
use crate::reading::Reading;
use crate::sight::Sight;
use cardmix_core::counting::{fraction, lcm, power};
use cardmix_core::work::addition_cost;
use cardmix_distance::internal::{capped, float};
use cardmix_shuffles::{Model, Routine, Step};
use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::collections::HashMap;
use std::ops::{AddAssign, Mul};

const METHOD: &str = "one-card matrix";

/// The error that one step's matrix adds to a law, for each card: see `Model::card_matrix_float`. It
/// is doubled to cover the products too.
const ERROR_A_CARD: f64 = 2e-14;

/// A fraction of more bits than this is of no use to anyone, and slow to reduce.
const MOST_BITS: f64 = 65_536.0;

/// The word operations in one of the O(n³) operations that may build an exact matrix.
const EXACT_BUILDING: f64 = 200.0;

/// Beyond this size the exact matrices of some steps take many seconds. Those of riffles stay quick.
const MOST_EXACT_CARDS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forwards,
    Backwards,
}

/// The chain to follow.
struct Chain<'a> {
    cards: usize,
    /// The card that is followed forwards, or the position that is followed backwards.
    start: usize,
    direction: Direction,
    /// The different steps of the routine.
    steps: Vec<&'a Step>,
    /// The indices of the steps of one repeat, in the order in which they are followed.
    schedule: Vec<usize>,
    times: u64,
}

pub(super) fn law(
    reading: &Reading,
    sight: &Sight,
    routine: &Routine,
    times: u64,
    budget: f64,
) -> Option<Law> {
    let (start, direction) = match (lone(&sight.classes), lone(&sight.zones)) {
        (Some(card), _) => (usize::from(card), Direction::Forwards),
        (_, Some(position)) => (position, Direction::Backwards),
        _ => return None,
    };
    let cards = reading.cards;
    let products = routine.step_count() as f64 * times as f64 * (cards as f64).powi(2);
    if products > budget {
        return None;
    }
    let chain = Chain::new(cards, start, direction, routine, times);
    let building = chain.steps.len() as f64 * (cards as f64).powi(3);
    if building > budget {
        return None;
    }

    // Exchanging the card at the start with the one at each end gives an order that stands for that end.
    let outcome_at = |end: usize| {
        let mut order = reading.unshuffled();
        order.swap(start, end);
        reading.outcome(&order)
    };
    let outcomes: Vec<usize> = (0..cards).map(outcome_at).collect();

    let is_quick = cards <= MOST_EXACT_CARDS || routine.as_riffle().is_some();
    if is_quick
        && building * EXACT_BUILDING <= budget
        && let Some((ends, denominator)) = chain.exactly(budget / products)
    {
        let ways = by_outcome(ends, &outcomes, reading.outcomes());
        let chances = ways.into_iter().map(|ways| fraction(ways, denominator.clone()));
        return Some(Law::Exact(chances.collect(), METHOD));
    }
    // Backwards, each entry may carry the error of a whole row.
    let rows = if direction == Direction::Backwards { cards } else { 1 };
    let error = ERROR_A_CARD * (cards * rows) as f64 * routine.step_count() as f64 * times as f64;
    let chances = by_outcome(chain.in_floats()?, &outcomes, reading.outcomes());
    Some(Law::Float(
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

impl<'a> Chain<'a> {
    fn new(
        cards: usize,
        start: usize,
        direction: Direction,
        routine: &'a Routine,
        times: u64,
    ) -> Self {
        let mut steps = Vec::new();
        let mut indices = HashMap::new();
        let mut schedule = Vec::new();
        for step in routine.steps() {
            schedule.push(*indices.entry(step).or_insert_with(|| {
                steps.push(step);
                steps.len() - 1
            }));
        }
        if direction == Direction::Backwards {
            schedule.reverse();
        }
        Self { cards, start, direction, steps, schedule, times }
    }

    /// The law of the end, as numerators and their denominator, if a product costs at most `allowance`.
    fn exactly(&self, allowance: f64) -> Option<(Vec<BigUint>, BigUint)> {
        let mut matrices = Vec::new();
        let mut denominators = Vec::new();
        for step in &self.steps {
            let matrix = step.card_matrix(self.cards).ok()?;
            let entries = || matrix.rows().flatten();
            let common = entries()
                .fold(BigUint::one(), |common, entry| lcm(&common, entry.denom().magnitude()));
            let scaled = entries()
                .map(|entry| entry.numer().magnitude() * (&common / entry.denom().magnitude()));
            matrices.push(scaled.collect());
            denominators.push(common);
        }
        let each_repeat = || self.schedule.iter().map(|&step| &denominators[step]);
        let bits = each_repeat().map(|denominator| denominator.bits() as f64).sum::<f64>()
            * self.times as f64;
        let words = denominators.iter().map(|denominator| denominator.bits().div_ceil(64)).max()?;
        if bits > MOST_BITS || (words + 1) as f64 * addition_cost(bits) > allowance {
            return None;
        }
        let denominator =
            power(each_repeat().product::<BigUint>(), usize::try_from(self.times).ok()?);
        Some((self.follow::<BigUint>(&matrices), denominator))
    }

    fn in_floats(&self) -> Option<Vec<f64>> {
        let mut matrices = Vec::new();
        for step in &self.steps {
            matrices
                .push(step.card_matrix_float(self.cards).ok()?.rows().flatten().copied().collect());
        }
        Some(self.follow::<f64>(&matrices))
    }

    /// Each matrix is listed row by row.
    fn follow<T: Zero + One + Clone + AddAssign>(&self, matrices: &[Vec<T>]) -> Vec<T>
    where
        for<'t> &'t T: Mul<&'t T, Output = T>,
    {
        let n = self.cards;
        let mut law = vec![T::zero(); n];
        law[self.start] = T::one();
        for &step in (0..self.times).flat_map(|_| &self.schedule) {
            let mut next = vec![T::zero(); n];
            for (from, row) in matrices[step].chunks(n).enumerate() {
                match self.direction {
                    Direction::Forwards => {
                        next.iter_mut()
                            .zip(row)
                            .for_each(|(sum, entry)| *sum += &law[from] * entry);
                    }
                    Direction::Backwards => {
                        law.iter()
                            .zip(row)
                            .for_each(|(weight, entry)| next[from] += weight * entry);
                    }
                }
            }
            law = next;
        }
        law
    }
}
