//! The total variation of random transpositions, from the shapes of small depth.
//!
//! The shapes of depth j are a shape of j boxes under a long row, and their mirror images. Their
//! part of Σ d·rᵏ·χ (see [`spectrum`](super::spectrum)) is found without a table of characters.
//!
//! 1. Let g be the same sum with each χ replaced by the character of the small shape: a function
//!    on the cycle types of j cards. The long row adds a constant to every content, so a step acts
//!    on g as the swaps of j cards do, with more weight on staying put.
//! 2. Expanding the Jacobi–Trudi determinant along the long row gives g at the start, and turns g
//!    into a polynomial in the numbers mᵢ of cycles of length i: Σ c(μ) Π C(mᵢ, μᵢ), over the types
//!    μ of at most j cards. These are the character polynomials (Macdonald, *Symmetric Functions
//!    and Hall Polynomials*, section I.7).
//! 3. That polynomial is evaluated on the types of the whole deck, one cycle at a time, by Pascal's
//!    rule. Mirror images give a second polynomial, which is multiplied by the type's sign.

use super::cycle_types::CycleTypes;
use super::spectrum::{Truncation, greatest_depth};
use crate::Float;
use crate::partitions::{Run, part_count, rough_count};
use crate::tally::Sum;
use crate::trajectory::{Chain, NEGLIGIBLE};
use crate::value::float;
use std::collections::HashMap;

/// Nanoseconds for a step, for each type of the deepest level: three vectors, about ten links, and
/// the lesser levels, which together are four times as large.
const LEVEL_STEP_COST: f64 = 250.0;

/// Nanoseconds to evaluate the polynomials on one type of the whole deck.
const TYPE_COST: f64 = 50.0;

/// About the nanoseconds for [`Characters::new`].
pub(super) fn building_cost(cards: usize, onset: u64) -> f64 {
    LEVEL_STEP_COST * rough_count(greatest_depth(cards)) * onset as f64
}

/// About the nanoseconds for [`Characters::total_variation`]. Cycles longer than the depth are not
/// told apart, and the share of the types that is left grows about as its square.
pub(super) fn summing_cost(cards: usize, depth: usize) -> f64 {
    let share = (depth + 1) as f64 / (greatest_depth(cards) + 1) as f64;
    TYPE_COST * rough_count(cards) * share * share
}

/// A number for even permutations, and one for odd.
type ByParity = [f64; 2];

/// The function g of one depth, after some number of steps.
#[derive(Clone)]
struct State {
    long_row: Vec<f64>,
    long_column: Vec<f64>,
    /// What either would be if no term were negative. Rounding errors are in proportion to this.
    magnitude: Vec<f64>,
}

/// The shapes of one depth.
#[derive(Clone)]
struct Level {
    depth: usize,
    chain: CycleTypes,
    types: Vec<Vec<Run>>,
    at_onset: State,
}

impl Level {
    fn new(cards: usize, depth: usize, onset: u64) -> Self {
        let mut numbered = Vec::new();
        let chain =
            CycleTypes::visiting(depth, |index, runs| numbered.push((index, runs.to_vec())));
        numbered.sort_unstable_by_key(|(index, _)| *index);
        let types: Vec<_> = numbered.into_iter().map(|(_, runs)| runs).collect();

        // At the start, g is the sum over s of ± C(n, s) · m₁(m₁ − 1)…(m₁ − s + 1).
        let mut signed = Vec::new();
        let mut magnitude = Vec::new();
        for runs in &types {
            let fixed = runs.last().filter(|run| run.length == 1).map_or(0, |run| run.count);
            let mut term: f64 = if part_count(runs).is_multiple_of(2) { 1.0 } else { -1.0 };
            let (mut sum, mut size) = (0.0, 0.0);
            for s in 0..=fixed {
                sum += term;
                size += term.abs();
                term *= -(((cards - s) * (fixed - s)) as f64) / (s + 1) as f64;
            }
            signed.push(sum);
            magnitude.push(size);
        }
        let start = State { long_row: signed.clone(), long_column: signed, magnitude };
        let mut level = Self { depth, chain, types, at_onset: start.clone() };
        level.at_onset = level.advance(cards, start, onset);
        level
    }

    fn advance(&self, cards: usize, mut state: State, steps: u64) -> State {
        let n = cards as f64;
        let row = (cards - self.depth) as f64;
        // The row has a content of its own, and it moves every other box down by one.
        let twice_content = row * (row - 1.0) - 2.0 * self.depth as f64;
        let step = |values: &[f64], sign: f64| {
            self.chain.combine(values, (n + sign * twice_content) / (n * n), sign * 2.0 / (n * n))
        };
        for _ in 0..steps {
            state = State {
                long_row: step(&state.long_row, 1.0),
                long_column: step(&state.long_column, -1.0),
                magnitude: step(&state.magnitude, 1.0),
            };
        }
        state
    }

    /// At least the mean error that rounding in this level leaves in the likelihood ratio.
    fn error(&self, cards: usize, state: &State, steps: u64) -> f64 {
        // With every sign positive, the polynomial of a type has the mean 2^cycles times its share.
        let shares = self.chain.shares().unwrap_or_default();
        let mut mean = 0.0;
        for ((runs, share), magnitude) in self.types.iter().zip(shares).zip(&state.magnitude) {
            mean += magnitude * share * 2f64.powi(part_count(runs) as i32);
        }
        // A step rounds once for each neighbour, and four times more. The start and the expansion
        // round a few times for each box, and the evaluation once for each cycle.
        let roundings = steps as f64 * (self.chain.roundings() + 4.0)
            + (8 * greatest_depth(cards) + cards) as f64;
        // Each rounding is half an epsilon, in each of two polynomials.
        roundings * f64::EPSILON * mean
    }
}

/// How one more cycle, of some length, changes the types μ. They are numbered level by level.
#[derive(Clone, Default)]
struct Growth {
    /// The number of each type with that cycle added, as long as it is within the levels.
    grown: Vec<usize>,
    /// The types that have no shorter cycle, in order.
    unspent: Vec<usize>,
    /// How many of those have at most each number of cards.
    unspent_within: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Characters {
    cards: usize,
    onset: u64,
    /// By depth.
    levels: Vec<Level>,
    /// By the length of the cycle, less one.
    growths: Vec<Growth>,
}

impl Characters {
    /// Ready for counts from `onset` on.
    pub(super) fn new(cards: usize, onset: u64) -> Self {
        let deepest = greatest_depth(cards);
        let levels: Vec<_> = (0..=deepest).map(|depth| Level::new(cards, depth, onset)).collect();
        let numbers: HashMap<&[Run], usize> =
            levels.iter().flat_map(|level| &level.types).map(Vec::as_slice).zip(0..).collect();
        let mut growths = vec![Growth::default(); deepest];
        for (growth, length) in growths.iter_mut().zip(1..) {
            let mut number = 0;
            for level in &levels {
                for runs in &level.types {
                    if level.depth + length <= deepest {
                        growth.grown.push(numbers[&with_cycle(runs, length)[..]]);
                    }
                    if runs.last().is_none_or(|shortest| shortest.length >= length) {
                        growth.unspent.push(number);
                    }
                    number += 1;
                }
                growth.unspent_within.push(growth.unspent.len());
            }
        }
        Self { cards, onset, levels, growths }
    }

    pub(super) fn total_variation(&self, steps: u64, truncation: Truncation) -> Float {
        if truncation.whole < NEGLIGIBLE {
            return float(0.0, NEGLIGIBLE);
        }
        // 1. Bring each level from the onset to this count.
        let mut coefficients = Vec::new();
        let mut error = truncation.omitted + NEGLIGIBLE;
        for level in &self.levels[..=truncation.depth] {
            let mut state = level.advance(self.cards, level.at_onset.clone(), steps - self.onset);
            if level.depth == 0 {
                // The single row is the uniform law. Without it the sum is the excess L − 1.
                state.long_row[0] = 0.0;
                state.magnitude[0] = state.long_column[0].abs();
            }
            error += level.error(self.cards, &state, steps);
            let both = state.long_row.iter().zip(&state.long_column);
            coefficients.extend(both.map(|(row, column)| [row + column, row - column]));
        }

        // 2. Turn the functions g into the coefficients c.
        self.expand(&mut coefficients);

        // 3. Sum the size of the excess over the types of the deck.
        let mut evaluation = Evaluation {
            growths: &self.growths[..truncation.depth],
            long_cycles: long_cycle_shares(self.cards, truncation.depth),
            mean_size: Sum::default(),
        };
        let mut spare = vec![vec![[0.0; 2]; coefficients.len()]; self.cards];
        let nothing = Beginning {
            rest: self.cards,
            last: Run { length: 1, count: 0 },
            parity: 0,
            share: 1.0,
        };
        evaluation.complete(nothing, &coefficients, &mut spare);
        let variation = evaluation.mean_size.value() / 2.0;
        // A share is rounded at most three times for each card.
        float(variation, error / 2.0 + 2.0 * self.cards as f64 * f64::EPSILON * variation)
    }

    /// c(μ) is the sum of g over μ with further cycles, where t more of length i weigh (−1/i)ᵗ/t!.
    fn expand(&self, coefficients: &mut [ByParity]) {
        let count = coefficients.len();
        for (growth, length) in self.growths.iter().zip(1usize..) {
            // Larger types come later, so they are read before they are changed.
            for number in 0..count {
                let mut larger = number;
                let mut weight = 1.0;
                for added in 1.. {
                    match growth.grown.get(larger) {
                        Some(&next) if next < count => larger = next,
                        _ => break,
                    }
                    weight /= -((added * length) as f64);
                    let [even, odd] = coefficients[larger];
                    coefficients[number][0] += weight * even;
                    coefficients[number][1] += weight * odd;
                }
            }
        }
    }
}

fn with_cycle(runs: &[Run], length: usize) -> Vec<Run> {
    let mut grown = runs.to_vec();
    match runs.binary_search_by(|run| length.cmp(&run.length)) {
        Ok(position) => grown[position].count += 1,
        Err(position) => grown.insert(position, Run { length, count: 1 }),
    }
    grown
}

/// For each number of cards, the shares of the permutations whose cycles are all above `depth`.
fn long_cycle_shares(cards: usize, depth: usize) -> Vec<ByParity> {
    let mut shares = vec![[1.0, 0.0]];
    for total in 1..=cards {
        // The cycle of the first card is equally likely to have any length.
        let share = |parity: usize| {
            let rest = |length: usize| shares[total - length][(parity + length - 1) % 2];
            Sum::of((depth + 1..=total).map(rest)) / total as f64
        };
        shares.push([share(0), share(1)]);
    }
    shares
}

/// The shortest cycles of a type.
#[derive(Clone, Copy)]
struct Beginning {
    /// The cards that they leave.
    rest: usize,
    /// The longest among them.
    last: Run,
    parity: usize,
    /// Their factor in the type's share.
    share: f64,
}

/// A pass over the types of the deck, which chooses their cycles from the shortest up.
struct Evaluation<'a> {
    growths: &'a [Growth],
    long_cycles: Vec<ByParity>,
    /// The mean of |L − 1|, so far.
    mean_size: Sum,
}

impl Evaluation<'_> {
    /// Adds every type that begins so. The `coefficients` are those of the polynomial in the cycles
    /// still to come, and are kept up only for the types μ that could be among those.
    fn complete(
        &mut self,
        so_far: Beginning,
        coefficients: &[ByParity],
        spare: &mut [Vec<ByParity>],
    ) {
        let depth = self.growths.len();
        let Beginning { rest, last, parity, share } = so_far;

        // If all the other cycles are long, only the constant term is left.
        let [same, other] = self.long_cycles[rest];
        let constant = coefficients[0];
        let mut size = same * constant[parity].abs() + other * constant[1 - parity].abs();

        // One short cycle may take all the rest.
        let count_of = |length: usize| if length == last.length { last.count + 1 } else { 1 };
        if rest <= depth {
            let parity = (parity + rest - 1) % 2;
            let value = constant[parity] + coefficients[self.growths[rest - 1].grown[0]][parity];
            size += value.abs() / (rest * count_of(rest)) as f64;
        }
        self.mean_size.add(share * size);

        // Otherwise the next cycle leaves room for another as long.
        let Some((next, spare)) = spare.split_first_mut() else {
            return;
        };
        for length in last.length..=depth.min(rest / 2) {
            let growth = &self.growths[length - 1];
            let kept = growth.unspent_within[depth.min(rest - length)];
            let changed = growth.unspent_within[depth.min(rest) - length];
            // Pascal's rule: the new cycle is either among those that a term counts, or not.
            for &number in &growth.unspent[..changed] {
                let (without, with) = (coefficients[number], coefficients[growth.grown[number]]);
                next[number] = [without[0] + with[0], without[1] + with[1]];
            }
            for &number in &growth.unspent[changed..kept] {
                next[number] = coefficients[number];
            }
            let count = count_of(length);
            let longer = Beginning {
                rest: rest - length,
                last: Run { length, count },
                parity: (parity + length - 1) % 2,
                share: share / (length * count) as f64,
            };
            self.complete(longer, next, spare);
        }
    }
}
