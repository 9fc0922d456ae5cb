//! Whether cards that came lately come again too seldom, as with a music player that avoids recent songs.
//!
//! Given the past, a fair record's count of recent cards is hypergeometric with a known mean μ. Its moment
//! generating function is at most a Poisson count's (Hoeffding, 1963). So with X and μ summed over the
//! records, exp(μ(1 − e^−θ) − θX) has a mean of at most 1 for each θ, and so has its average over several θ
//! and several meanings of "lately". By Markov's inequality, one over that average is a p-value.

use crate::finding::Finding;
use std::collections::VecDeque;

pub(super) const RECENT_CARDS: &str = "recent cards";

/// With fewer kinds, all of them are always recent.
pub(super) const FEWEST_KINDS: usize = 8;

/// The longest window has as many cards as there are kinds. Each other is a quarter of the last, down to this.
const SHORTEST_WINDOW: usize = 4;
const WINDOW_RATIO: usize = 4;

/// From a slight shortfall among many records to a total one among a few.
const TILTS: [f64; 5] = [0.02, 0.08, 0.3, 1.0, 4.0];

#[derive(Clone)]
struct Window {
    length: usize,
    /// The cards of the deck whose kind is among the latest `length` cards.
    marked: usize,
    seen: f64,
    expected: f64,
}

#[derive(Clone)]
pub(super) struct Recency {
    sizes: Vec<usize>,
    cards: usize,
    windows: Vec<Window>,
    /// The cards so far, and the number among them at which each kind last came.
    clock: u64,
    last_seen: Vec<Option<u64>>,
    /// The kinds in the longest window, from the latest.
    latest: VecDeque<usize>,
}

impl Recency {
    pub(super) fn new(sizes: &[usize]) -> Self {
        let lengths =
            std::iter::successors(Some(sizes.len()), |length| Some(length / WINDOW_RATIO));
        let windows = lengths
            .take_while(|&length| length >= SHORTEST_WINDOW)
            .map(|length| Window { length, marked: 0, seen: 0.0, expected: 0.0 });
        Self {
            sizes: sizes.to_vec(),
            cards: sizes.iter().sum(),
            windows: windows.collect(),
            clock: 0,
            last_seen: vec![None; sizes.len()],
            latest: VecDeque::new(),
        }
    }

    pub(super) fn add(&mut self, record: &[usize]) {
        // 1. Count the whole record against the cards before it, so that its own order plays no part.
        for window in &mut self.windows {
            let is_recent = |&&kind: &&usize| {
                self.last_seen[kind].is_some_and(|then| self.clock - then < window.length as u64)
            };
            window.seen += record.iter().filter(is_recent).count() as f64;
            window.expected += (record.len() * window.marked) as f64 / self.cards as f64;
        }
        // 2. Move each window on.
        for &kind in record {
            self.clock += 1;
            for window in &mut self.windows {
                let age =
                    |kind: usize| self.last_seen[kind].map_or(u64::MAX, |then| self.clock - then);
                let leaving = self
                    .latest
                    .get(window.length - 1)
                    .filter(|&&old| age(old) == window.length as u64);
                window.marked -= leaving.map_or(0, |&old| self.sizes[old]);
                if age(kind) >= window.length as u64 {
                    window.marked += self.sizes[kind];
                }
            }
            self.last_seen[kind] = Some(self.clock);
            self.latest.push_front(kind);
            self.latest.truncate(self.sizes.len());
        }
    }

    /// It shows the window whose count falls furthest short, over its fair mean.
    pub(super) fn test(&self) -> Finding {
        let evidence = |window: &Window| {
            let tilted = TILTS
                .map(|tilt| libm::exp(-window.expected * libm::expm1(-tilt) - tilt * window.seen));
            tilted.iter().sum::<f64>() / TILTS.len() as f64
        };
        let average = self.windows.iter().map(evidence).sum::<f64>() / self.windows.len() as f64;
        let worst = self
            .windows
            .iter()
            .filter(|window| window.expected > 0.0)
            .max_by(|a, b| evidence(a).total_cmp(&evidence(b)));
        let share = worst.map_or(1.0, |window| window.seen / window.expected);
        Finding::new(RECENT_CARDS, share, 1.0, average.recip())
            .saying("cards that came lately come again too seldom")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn each_window_marks_the_kinds_of_its_latest_cards() {
        let sizes = Vec::from_iter((0..20).map(|kind| 1 + kind % 3));
        let (mut recency, mut all, mut rng) =
            (Recency::new(&sizes), Vec::new(), Xoshiro256PlusPlus::seed_from_u64(1));
        for _ in 0..300 {
            let record =
                Vec::from_iter((0..rng.random_range(1..9)).map(|_| rng.random_range(0..20usize)));
            recency.add(&record);
            all.extend(record);
            for window in &recency.windows {
                let plain: usize =
                    all.iter().rev().take(window.length).unique().map(|&kind| sizes[kind]).sum();
                assert_eq!(window.marked, plain);
            }
        }
    }
}
