//! A quick guess at how well a sequence mixes, from what is left in single cards and in pairs.
//!
//! A search must compare thousands of sequences, most of them so well mixed that a simulation would need
//! millions of trials to tell them apart. So the sketch follows no decks. It follows the *excess* of
//! some chances over their fair values, which each move maps linearly. Its error is then a share of the
//! result, however small that is. It only proposes: every number that a user sees is measured.
//!
//! 1. **One card.** The one-card matrices give each kind's excess in each hand, and so its χ² exactly. This
//!    sees an end card that stays, and parts that exchange too few cards.
//! 2. **Two cards.** A table over pairs of positions is averaged over some draws of each move. It starts
//!    as the pattern that outlasts riffles, which is that neighbours keep their order and stay near. It is
//!    also taken backwards from where that pattern ends up, in case the first move hides it. A deck or a deal
//!    averages the table over alike cards or over each hand. Each pattern stands for about n²/2 others, by
//!    the renaming of cards, which is its weight in χ².
//!
//! If ln L is normal with variance χ², the distance is close to tanh(0.4·√χ²).

use super::explore::Scorer;
use crate::Error;
use cardmix_estimate::View;
use cardmix_perm::{Deal, Deck, Permutation};
use cardmix_shuffles::{Routine, Shuffle};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// The slope of the distance against √χ², near 0.
const DISTANCE_PER_ROOT: f64 = 0.4;

/// The draws of a move that a table is averaged over. Successive moves use different sets of them.
const DRAWS: usize = 24;
const SETS: usize = 5;

/// The work of moving one entry of a table, and of one product in a matrix, in nanoseconds.
const ENTRY_WORK: f64 = 0.6;
const PRODUCT_WORK: f64 = 0.2;

/// A table is scaled back to a norm of 1 once it is below this, long before `f32` runs out.
const FAINT: f64 = 1e-6;

/// The kinds of the cards, or the hands of the positions.
struct Groups {
    of: Vec<usize>,
    sizes: Vec<usize>,
}

/// One move: its one-card matrix less 1/n, and some of its draws.
struct Sketched {
    excess: Vec<f32>,
    /// For each set and each draw, where each position's card came from; and where each card went.
    sources: Vec<Vec<Vec<usize>>>,
    destinations: Vec<Vec<Vec<usize>>>,
}

pub(super) struct Sketch {
    cards: usize,
    kinds: Groups,
    hands: Groups,
    moves: Vec<Sketched>,
    /// The tables that are taken forwards and backwards.
    neighbours: Vec<f32>,
    order: Vec<f32>,
}

impl Groups {
    fn new(cards: usize, labels: Option<&Deck>) -> Self {
        match labels {
            Some(labels) => Self { of: labels.kinds().to_vec(), sizes: labels.counts() },
            None => Self { of: (0..cards).collect(), sizes: vec![1; cards] },
        }
    }

    /// The table with each entry averaged over the pairs that look alike.
    fn blur(&self, table: &[f32]) -> Vec<f32> {
        let (cards, groups) = (self.of.len(), self.sizes.len());
        if groups == cards {
            return table.to_vec();
        }
        let block = |entry: usize| self.of[entry / cards] * groups + self.of[entry % cards];
        let mut sums = vec![0.0; groups * groups];
        table.iter().enumerate().for_each(|(entry, value)| sums[block(entry)] += value);
        let mean = |entry: usize| {
            let (first, second) = (self.of[entry / cards], self.of[entry % cards]);
            let pairs = self.sizes[first] * (self.sizes[second] - usize::from(first == second));
            if entry / cards == entry % cards { 0.0 } else { sums[block(entry)] / pairs as f32 }
        };
        (0..table.len()).map(mean).collect()
    }
}

/// The two parts of a table that no single card shows: the one that changes sign when a pair is reversed,
/// and the one that does not. No move mixes them.
fn pure_parts(table: &[f32], cards: usize) -> [Vec<f32>; 2] {
    let n = cards as f32;
    [-1.0, 1.0].map(|sign: f32| {
        let at = |x: usize, y: usize| (table[x * cards + y] + sign * table[y * cards + x]) / 2.0;
        let rows: Vec<f32> = (0..cards).map(|x| (0..cards).map(|y| at(x, y)).sum()).collect();
        let constant = rows.iter().sum::<f32>() / ((n - 1.0) * (n - 2.0));
        let pure = |x: usize, y: usize| match sign < 0.0 {
            _ if x == y => 0.0,
            true => at(x, y) - (rows[x] - rows[y]) / n,
            false => at(x, y) - (rows[x] + rows[y]) / (n - 2.0) + constant,
        };
        (0..cards * cards).map(|entry| pure(entry / cards, entry % cards)).collect()
    })
}

fn squared_norm(table: &[f32]) -> f64 {
    table.iter().map(|&value| f64::from(value).powi(2)).sum()
}

/// A pattern as a view sees it, with each pure part at a norm of 1 unless it is lost to that view.
fn probe(groups: &Groups, pattern: impl Fn(usize, usize) -> f32) -> Vec<f32> {
    let cards = groups.of.len();
    let table: Vec<f32> =
        (0..cards * cards).map(|entry| pattern(entry / cards, entry % cards)).collect();
    let [odd, even] = pure_parts(&groups.blur(&table), cards).map(|part| {
        let norm = squared_norm(&part).sqrt();
        let scale = if norm > 1e3 * FAINT { norm.recip() as f32 } else { 0.0 };
        Vec::from_iter(part.iter().map(|value| value * scale))
    });
    odd.iter().zip(even).map(|(odd, even)| odd + even).collect()
}

impl Sketch {
    /// For at least 4 cards.
    pub(super) fn new(view: &View, moves: &[Routine], seed: u64) -> Result<Self, Error> {
        let (cards, mut rng) = (view.cards(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let mut sketched = Vec::new();
        for routine in moves {
            let matrix = routine.card_matrix_float(cards)?;
            let sampler = routine.permutations(cards)?;
            let draws = if routine.outcome_bits(cards)? > 0.0 { DRAWS } else { 1 };
            let mut set = || Vec::from_iter((0..draws).map(|_| rng.sample(&sampler)));
            let sets: [Vec<Permutation>; SETS] = std::array::from_fn(|_| set());
            let listed = |list: fn(&Permutation) -> Vec<usize>| {
                sets.iter().map(|set| set.iter().map(list).collect()).collect()
            };
            sketched.push(Sketched {
                excess: matrix
                    .rows()
                    .flatten()
                    .map(|chance| (chance - 1.0 / cards as f64) as f32)
                    .collect(),
                sources: listed(Permutation::arrangement),
                destinations: listed(|moves| moves.destinations().to_vec()),
            });
        }
        let kinds = Groups::new(cards, view.deck());
        let hands = Groups::new(cards, view.deal().map(Deal::pattern));
        let neighbours = probe(&kinds, |x, y| f32::from(y == x + 1));
        let order = probe(&hands, |x, y| f32::from(x < y) + f32::from(x.abs_diff(y) == 1));
        Ok(Self { cards, kinds, hands, moves: sketched, neighbours, order })
    }

    /// Step 1.
    fn one_card(&self, sequence: &[u8]) -> f64 {
        let cards = self.cards;
        let mut rows = vec![0f32; self.kinds.sizes.len() * cards];
        self.kinds.of.iter().enumerate().for_each(|(card, kind)| rows[kind * cards + card] = 1.0);
        let mut scale = 1.0;
        for &way in sequence {
            let mut next = vec![0.0; rows.len()];
            for (row, sums) in rows.chunks(cards).zip(next.chunks_mut(cards)) {
                for (weight, onward) in
                    row.iter().zip(self.moves[usize::from(way)].excess.chunks(cards))
                {
                    sums.iter_mut().zip(onward).for_each(|(sum, excess)| *sum += weight * excess);
                }
            }
            scale *= rescale(&mut next);
            rows = next;
        }
        let mut squares = 0.0;
        for (row, &copies) in rows.chunks(cards).zip(&self.kinds.sizes) {
            let mut held = vec![0.0; self.hands.sizes.len()];
            row.iter()
                .zip(&self.hands.of)
                .for_each(|(&excess, &hand)| held[hand] += f64::from(excess));
            let term = |(excess, &size): (&f64, &usize)| excess * excess / (size * copies) as f64;
            squares += held.iter().zip(&self.hands.sizes).map(term).sum::<f64>();
        }
        (cards - 1) as f64 * squares * scale * scale
    }

    /// Step 2, in one direction: what is left of each pure part of `table`, as `groups` see it.
    fn left_of<'a>(
        &self,
        table: &[f32],
        moves: impl Iterator<Item = &'a Vec<Vec<usize>>>,
        groups: &Groups,
    ) -> [f64; 2] {
        let (cards, mut table, mut scale) = (self.cards, table.to_vec(), 1.0);
        for draws in moves {
            let mut next = vec![0.0; table.len()];
            for draw in draws {
                for (sums, &source) in next.chunks_mut(cards).zip(draw) {
                    let row = &table[source * cards..][..cards];
                    sums.iter_mut().zip(draw).for_each(|(sum, &source)| *sum += row[source]);
                }
            }
            let share = (draws.len() as f32).recip();
            next.iter_mut().for_each(|sum| *sum *= share);
            scale *= rescale(&mut next);
            table = next;
        }
        pure_parts(&groups.blur(&table), cards).map(|part| squared_norm(&part) * scale * scale)
    }
}

/// Brings a faint table back to a norm of 1, and gives the factor that it must now be taken by.
fn rescale(table: &mut [f32]) -> f64 {
    let norm = squared_norm(table).sqrt();
    if norm >= FAINT || norm < f64::from(f32::MIN_POSITIVE) {
        return 1.0;
    }
    table.iter_mut().for_each(|value| *value /= norm as f32);
    norm
}

impl Scorer for Sketch {
    /// The inverse hyperbolic tangent of the guess, which unlike the distance is never pressed against 1.
    fn score(&mut self, sequence: &[u8]) -> (f64, f64) {
        let moves = || {
            sequence
                .iter()
                .enumerate()
                .map(|(index, &way)| (&self.moves[usize::from(way)], index % SETS))
        };
        let forwards = self.left_of(
            &self.neighbours,
            moves().map(|(way, set)| &way.sources[set]),
            &self.hands,
        );
        let backwards = self.left_of(
            &self.order,
            moves().rev().map(|(way, set)| &way.destinations[set]),
            &self.kinds,
        );
        let entries = (self.cards * self.cards) as f64;
        let pairs: f64 = forwards
            .iter()
            .zip(backwards)
            .map(|(forwards, backwards)| forwards.max(backwards))
            .sum();
        let chi_square = self.one_card(sequence) + pairs * entries / 2.0;
        let draws: usize = moves().map(|(way, set)| way.sources[set].len()).sum();
        let products = sequence.len() * self.kinds.sizes.len();
        let work =
            entries * (2.0 * ENTRY_WORK * (draws + DRAWS) as f64 + PRODUCT_WORK * products as f64);
        (DISTANCE_PER_ROOT * chi_square.sqrt(), work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use cardmix_distance::{ClosedForm, DistanceCurve, Metric};

    fn sketch(view: &View, moves: &[&str]) -> Sketch {
        Sketch::new(view, &Vec::from_iter(moves.iter().map(|text| text.parse().unwrap())), 1)
            .unwrap()
    }

    #[test]
    fn it_follows_riffles_far_below_what_trials_could_see() {
        let mut riffles = sketch(&View::distinct(52), &["riffle"]);
        let mut formula = ClosedForm::new(52, &"riffle".parse().unwrap()).unwrap();
        for times in [6, 8, 12, 16, 20] {
            let truth = formula.distance_float(times, Metric::TotalVariation).unwrap().value();
            let guess = riffles.score(&vec![0; times as usize]).0.tanh();
            assert!((0.5..2.0).contains(&(guess / truth)), "{guess} for {truth}");
        }
    }

    #[test]
    fn one_card_is_the_chi_square_of_the_whole_matrix() {
        let matrix =
            "top-in overhand top-in".parse::<Routine>().unwrap().card_matrix_float(7).unwrap();
        let plain: f64 =
            matrix.rows().flatten().map(|chance| 6.0 * (chance - 1.0 / 7.0).powi(2)).sum();
        let found = sketch(&View::distinct(7), &["top-in", "overhand"]).one_card(&[0, 1, 0]);
        assert!((found / plain - 1.0).abs() < 1e-5);
    }

    #[test]
    fn a_fixed_order_at_the_start_does_not_fool_it() {
        let mut sketch = sketch(&View::distinct(52), &["riffle", "pile"]);
        let (plain, after_piles) =
            (sketch.score(&[0; 7]).0, sketch.score(&[1, 0, 0, 0, 0, 0, 0, 0]).0);
        assert!(after_piles > 0.7 * plain, "{after_piles}, {plain}");
    }
}
