//! Searches the orders of moves, by a score that is quick to find.
//!
//! It starts from each move alone, and from each spread evenly among another. Then, again and again, it
//! takes one of the best sequences that fit some time, changes a move or two, and fills up the time. Any
//! sequence may be taken, though the poor ones seldom, so a small space is searched through.

use super::moves::{Millis, Way};
use super::sequence::{Sequence, burden, time_of};
use crate::limits::MAX_PLAN_MOVES;
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::collections::HashSet;

/// A round of changes ends once so many in a row gave nothing new.
const MOST_REPEATS: usize = 3_000;

/// The work of making one sequence, beyond its score, in nanoseconds.
const MAKING_WORK: f64 = 3e3;

/// Of the time that a change leaves over, so many moves at most fill it.
const MOST_FILLERS: usize = 3;

pub(super) trait Scorer: Send {
    /// The inverse hyperbolic tangent of a sequence's distance, or of a guess at it; and the work that took.
    fn score(&mut self, sequence: &[u8]) -> (f64, f64);
}

#[derive(Clone)]
pub(super) struct Scored {
    pub(super) sequence: Sequence,
    pub(super) time: Millis,
    pub(super) score: f64,
    /// The score, made a little worse for each thing that there is to remember.
    pub(super) merit: f64,
}

pub(super) struct Explorer {
    scorer: Box<dyn Scorer>,
    pub(super) ways: Vec<Way>,
    /// A sequence must have one of these, if there are any: the moves that turn cards over.
    required: Vec<u8>,
    /// The share by which each thing to remember makes a merit worse.
    penalty: f64,
    /// From the best merit.
    pub(super) found: Vec<Scored>,
    seen: HashSet<Sequence>,
    /// Sequences that are to be scored before any other, from the last.
    waiting: Vec<Sequence>,
    repeats: usize,
    rng: Xoshiro256PlusPlus,
}

impl Explorer {
    pub(super) fn new(
        scorer: Box<dyn Scorer>,
        ways: Vec<Way>,
        required: Vec<u8>,
        penalty: f64,
        seed: u64,
    ) -> Self {
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            scorer,
            ways,
            required,
            penalty,
            found: Vec::new(),
            seen: HashSet::new(),
            waiting: Vec::new(),
            repeats: 0,
            rng,
        }
    }

    fn time(&self, way: u8) -> Millis {
        self.ways[usize::from(way)].time
    }

    /// One move, as often as it fits.
    pub(super) fn alone(&self, way: u8, limit: Millis) -> Sequence {
        let most = if self.ways[usize::from(way)].is_once_enough { 1 } else { MAX_PLAN_MOVES };
        vec![way; ((limit / self.time(way)) as usize).min(most)]
    }

    /// Lines up the plain patterns that fill `limit`, with the single moves first.
    pub(super) fn sow(&mut self, limit: Millis) {
        let ways = 0..self.ways.len() as u8;
        let mut seeds: Vec<Sequence> = ways.clone().map(|way| self.alone(way, limit)).collect();
        let pairs = || iproduct!(ways.clone(), ways.clone()).filter(|(main, other)| main != other);
        // One of the other move in the middle; and then one after every few of the main one.
        for (main, other) in pairs() {
            let mut sequence = self.alone(main, limit.saturating_sub(self.time(other)));
            sequence.insert(sequence.len() / 2, other);
            seeds.push(sequence);
        }
        for (run, (main, other)) in iproduct!([2, 1, 3, 4], pairs()) {
            let pattern =
                std::iter::repeat_n(main, run).chain([other]).cycle().take(MAX_PLAN_MOVES);
            let fits = |time: &mut Millis, way: u8| {
                *time += self.time(way);
                (*time <= limit).then_some(way)
            };
            seeds.push(pattern.scan(0, fits).collect());
        }
        // Some decks mix only under three or more moves together.
        let in_turn: Millis = self.ways.iter().map(|way| way.time).sum();
        seeds.push(
            Vec::from_iter(ways.clone())
                .repeat(((limit / in_turn) as usize).min(MAX_PLAN_MOVES / ways.len())),
        );
        seeds.retain(|sequence| time_of(sequence, &self.ways) <= limit);
        self.waiting.extend(seeds.into_iter().rev());
        self.repeats = 0;
    }

    pub(super) fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.repeats >= MOST_REPEATS
    }

    /// Scores the next sequence that waits, or else a new one within `limit`. It gives the work.
    pub(super) fn step(&mut self, limit: Millis) -> f64 {
        let sequence = self.waiting.pop().unwrap_or_else(|| self.changed(limit));
        MAKING_WORK + self.add(sequence)
    }

    /// Scores a sequence if it is new and allowed, and gives the work.
    pub(super) fn add(&mut self, mut sequence: Sequence) -> f64 {
        sequence
            .dedup_by(|next, last| next == last && self.ways[usize::from(*last)].is_once_enough);
        let has_required =
            self.required.is_empty() || sequence.iter().any(|way| self.required.contains(way));
        if !(1..=MAX_PLAN_MOVES).contains(&sequence.len())
            || !has_required
            || !self.seen.insert(sequence.clone())
        {
            self.repeats += 1;
            return 0.0;
        }
        self.repeats = 0;
        let ((score, work), time) = (self.scorer.score(&sequence), time_of(&sequence, &self.ways));
        let merit = score * (1.0 + self.penalty * burden(&sequence) as f64);
        let place = self.found.partition_point(|other| (other.merit, other.time) <= (merit, time));
        self.found.insert(place, Scored { sequence, time, score, merit });
        work
    }

    /// A uniform time from one to another.
    pub(super) fn some_time(&mut self, from: Millis, to: Millis) -> Millis {
        self.rng.random_range(from.min(to)..=to)
    }

    fn some_way(&mut self) -> u8 {
        self.rng.random_range(0..self.ways.len() as u8)
    }

    /// A sequence within `limit` that is near a good one.
    fn changed(&mut self, limit: Millis) -> Sequence {
        // The chance of a rank falls as its square. A parent may be one move too long, to be cut down.
        let rank = (2.0 / self.rng.random_range(1e-3..1.0f64)) as usize - 2;
        let way = self.some_way();
        let reach = limit + if self.rng.random_ratio(1, 4) { self.time(way) } else { 0 };
        let parent = self.found.iter().filter(|scored| scored.time <= reach).take(rank + 1).last();
        let mut sequence = parent.map(|scored| scored.sequence.clone()).unwrap_or_default();
        loop {
            self.change(&mut sequence);
            if self.rng.random() {
                break;
            }
        }
        while time_of(&sequence, &self.ways) > limit {
            sequence.remove(self.rng.random_range(0..sequence.len()));
        }
        // A shorter plan may be as good, so now and then the time is left over.
        for _ in 0..if self.rng.random_ratio(1, 8) { 0 } else { MOST_FILLERS } {
            let way = self.some_way();
            if time_of(&sequence, &self.ways) + self.time(way) <= limit {
                sequence.insert(self.rng.random_range(0..=sequence.len()), way);
            }
        }
        sequence
    }

    fn change(&mut self, sequence: &mut Sequence) {
        let (way, length) = (self.some_way(), sequence.len());
        if length < 2 {
            return sequence.push(way);
        }
        let (place, other) = (self.rng.random_range(0..length), self.rng.random_range(0..length));
        match self.rng.random_range(0..7) {
            0 => sequence[place] = way,
            1 => sequence.insert(place + other % 2, way),
            2 => drop(sequence.remove(place)),
            3 => sequence.swap(place, (place + 1) % length),
            4 => {
                let moved = sequence.remove(place);
                sequence.insert(other, moved);
            }
            // One move gives way to another throughout.
            5 => {
                let old = sequence[place];
                sequence.iter_mut().filter(|own| **own == old).for_each(|own| *own = way);
            }
            // A beginning becomes the pattern of the whole, which keeps a long plan easy to remember.
            _ => {
                *sequence =
                    sequence[..=place.min(other)].iter().copied().cycle().take(length).collect()
            }
        }
    }

    /// The sequences that nothing quicker beats, from the quickest.
    pub(super) fn frontier(&self) -> Vec<&Scored> {
        let mut quickest = Millis::MAX;
        let is_quicker = |scored: &&Scored| {
            let is_quicker = scored.time < quickest;
            quickest = quickest.min(scored.time);
            is_quicker
        };
        self.found.iter().filter(is_quicker).collect_vec().into_iter().rev().collect()
    }
}
