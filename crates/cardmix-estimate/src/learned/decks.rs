//! Shuffled decks that are kept, so that a later count carries on from an earlier one.

use super::table::{Card, Hands, Sampler, Table};
use cardmix_engine::internal::{Stages, run_stage, scramble};
use cardmix_engine::{Error, Trials};
use std::collections::BTreeMap;

/// The cards that are kept, at two bytes each. Beyond that the earliest counts are dropped.
const MOST_KEPT_CARDS: usize = 16 << 20;

/// The decks of some trials after each of some counts. Decks of one count are independent.
pub(super) struct Decks {
    stream: u64,
    /// The decks lie end to end, by the number of their trial.
    by_count: BTreeMap<u64, Vec<Card>>,
}

impl Decks {
    /// Decks that share no draws with those of another `stream`.
    pub(super) fn new(stream: u64) -> Self {
        Self { stream, by_count: BTreeMap::new() }
    }

    pub(super) fn at(&self, times: u64) -> &[Card] {
        self.by_count.get(&times).map_or(&[], Vec::as_slice)
    }

    /// The latest count before `times` that has a deck for this trial, with that deck.
    fn latest<'a>(&'a self, table: &'a Table, times: u64, trial: u64) -> (u64, &'a [Card]) {
        let cards = trial as usize * table.cards()..(trial as usize + 1) * table.cards();
        let mut earlier = self.by_count.range(..times).rev();
        earlier
            .find_map(|(&count, decks)| Some((count, decks.get(cards.clone())?)))
            .unwrap_or((0, &table.start))
    }

    /// Makes more decks for `times`, up to `wanted` in all. It stops after about `most_passes` passes
    /// of the shuffle, and gives those that it took.
    pub(super) fn extend(
        &mut self,
        table: &Table,
        sampler: &dyn Sampler,
        trials: &Trials,
        times: u64,
        wanted: u64,
        most_passes: u64,
    ) -> Result<u64, Error> {
        let first = (self.at(times).len() / table.cards()) as u64;
        let (mut end, mut passes) = (first, 0u64);
        // At least a few are made, so that each thread has one.
        while end < wanted && (passes < most_passes || end < first + 4) {
            passes = passes.saturating_add(times - self.latest(table, times, end).0);
            end += 1;
        }
        if end == first {
            return Ok(0);
        }
        let stage = trials.numbered_stage(scramble(!self.stream) ^ times, first..end);
        let made = run_stage(&stage, |batch| {
            let (mut decks, mut hands) = (Vec::new(), Hands::default());
            for (trial, mut rng) in batch {
                let (count, deck) = self.latest(table, times, trial);
                let start = decks.len();
                decks.extend(deck);
                table.shuffle(sampler, times - count, &mut decks[start..], &mut hands, &mut rng);
            }
            Ok(decks)
        })?;
        self.by_count.entry(times).or_default().extend(made);
        while self.by_count.values().map(Vec::len).sum::<usize>() > MOST_KEPT_CARDS {
            let Some(&earliest) = self.by_count.keys().find(|&&count| count != times) else {
                break;
            };
            self.by_count.remove(&earliest);
        }
        Ok(passes)
    }
}
