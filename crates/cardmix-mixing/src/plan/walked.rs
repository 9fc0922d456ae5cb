//! The distance of a sequence on a small deck, by the exact walk of each move in turn.

use super::explore::Scorer;
use crate::Error;
use crate::problem::Problem;
use cardmix_core::counting::counts_of;
use cardmix_distance::internal::walk_onward;
use cardmix_distance::{Group, Symmetric, Walk};
use cardmix_shuffles::Routine;
use std::collections::HashMap;

/// With more cards than this a move takes too long for a search.
pub(super) const MOST_CARDS: usize = 8;

/// The laws after the first moves of earlier sequences are kept, up to this many numbers.
const MOST_KEPT: usize = 8 << 20;

/// The work of one operation of a walk, and of each order in copying a law or finding its distance.
const OPERATION_WORK: f64 = 0.5;
const ORDER_WORK: f64 = 2.0;

pub(super) struct Walked {
    walks: Vec<Walk<Symmetric>>,
    /// The outcome that each order shows, and the orders that show each.
    outcomes: Vec<usize>,
    sizes: Vec<usize>,
    kept: HashMap<Vec<u8>, Vec<f64>>,
}

impl Walked {
    pub(super) fn new(problem: &Problem, moves: &[Routine]) -> Result<Self, Error> {
        let (group, mut numbers) = (Symmetric::new(problem.cards())?, HashMap::new());
        let mut number = |index: usize| {
            let next = numbers.len();
            *numbers.entry(problem.outcome(&group.element(index))).or_insert(next)
        };
        let outcomes: Vec<usize> = (0..group.order()).map(&mut number).collect();
        let walks = moves.iter().map(|routine| Walk::of_routine(problem.cards(), routine));
        Ok(Self {
            walks: walks.collect::<Result<_, _>>()?,
            sizes: counts_of(&outcomes),
            outcomes,
            kept: HashMap::new(),
        })
    }
}

impl Scorer for Walked {
    fn score(&mut self, sequence: &[u8]) -> (f64, f64) {
        let orders = self.outcomes.len();
        let known = (0..=sequence.len())
            .rfind(|&length| self.kept.contains_key(&sequence[..length]))
            .unwrap_or(0);
        let (mut ratios, mut work) =
            (self.kept.get(&sequence[..known]).cloned(), ORDER_WORK * orders as f64);
        for (index, &way) in sequence.iter().enumerate().skip(known) {
            let walk = &self.walks[usize::from(way)];
            let next = walk_onward(walk, ratios);
            work += OPERATION_WORK * walk.step_cost() as f64 + ORDER_WORK * orders as f64;
            if self.kept.len() * orders >= MOST_KEPT {
                self.kept.clear();
            }
            self.kept.insert(sequence[..=index].to_vec(), next.clone());
            ratios = Some(next);
        }
        let mut excesses: Vec<f64> = self.sizes.iter().map(|&size| -(size as f64)).collect();
        self.outcomes
            .iter()
            .zip(ratios.unwrap_or_default())
            .for_each(|(&outcome, ratio)| excesses[outcome] += ratio);
        let distance =
            excesses.iter().map(|excess| excess.abs()).sum::<f64>() / (2 * orders) as f64;
        (distance.min(1.0 - f64::EPSILON).atanh(), work)
    }
}
