//! The candidates that are worth measuring, what is believed of each, and which to measure next.
//!
//! There are three rounds, each with fewer candidates and more trials. Every measurement has fresh trials
//! and learns a test of its own, and replaces the one before. So neither luck nor a blind spot of the sketch
//! or of one test carries a candidate through.

use super::Goal;
use super::explore::Scored;
use super::sequence::burden;
use crate::Row;
use crate::ranking::UNMIXED;
use itertools::Itertools;
use std::collections::HashMap;

/// The leaders that get each round.
const ENTRANTS: [usize; 3] = [14, 5, 3];
pub(super) const FINAL: usize = ENTRANTS.len() - 1;

/// The sketch knows least about how different moves compare. So each mix of moves enters this many orders.
const ORDERS_OF_A_MIX: usize = 2;

/// A corrected sketch is taken to be off by this share of itself.
const SKETCH_ERROR: f64 = 0.15;

/// A measurement is clear of its noise if it is this many standard errors above 0.
const CLEAR: f64 = 5.0;

/// The sketch is corrected by so many of the smallest clear measurements.
const CORRECTORS: usize = 5;

/// Two candidates cannot be told apart within this many standard errors. Until the final round, one
/// that is as near to the threshold may yet reach it.
const DOUBT: f64 = 1.5;

/// Exact distances that differ by less than this share are as good as equal.
const ROUNDING: f64 = 1e-6;

pub(super) struct Candidate {
    pub(super) scored: Scored,
    pub(super) measured: Option<Measured>,
}

#[derive(Clone)]
pub(super) struct Measured {
    pub(super) round: usize,
    pub(super) row: Row,
    /// The standard error of its estimate.
    pub(super) error: f64,
}

/// What is believed of a candidate's distance.
#[derive(Clone, Copy)]
pub(super) struct Belief {
    pub(super) value: f64,
    error: f64,
    /// Whether it rests mostly on the sketch.
    pub(super) is_extrapolated: bool,
}

pub(super) struct Race {
    goal: Goal,
    /// Whether the scores are the distances themselves.
    is_exact: bool,
    pub(super) candidates: Vec<Candidate>,
    /// The factor by which the sketch's scores are corrected.
    correction: f64,
}

impl Measured {
    fn estimate(&self) -> f64 {
        self.row.estimate.unwrap_or(self.row.distance.low())
    }

    fn is_clear(&self) -> bool {
        self.estimate() >= CLEAR * self.error
    }
}

impl Race {
    pub(super) fn new(goal: Goal, is_exact: bool) -> Self {
        Self { goal, is_exact, candidates: Vec::new(), correction: 1.0 }
    }

    /// The index of this candidate, which is entered if it is new.
    pub(super) fn enter(&mut self, scored: &Scored) -> usize {
        let known =
            self.candidates.iter().position(|other| other.scored.sequence == scored.sequence);
        known.unwrap_or_else(|| {
            self.candidates.push(Candidate { scored: scored.clone(), measured: None });
            self.candidates.len() - 1
        })
    }

    /// Enters the best orders of each mix of moves, from sequences that are in order of merit.
    pub(super) fn enter_best(&mut self, found: &[Scored]) {
        let mut orders: HashMap<Vec<u8>, usize> = HashMap::new();
        for scored in found {
            let count =
                orders.entry(scored.sequence.iter().copied().sorted().collect()).or_default();
            *count += 1;
            if *count <= ORDERS_OF_A_MIX {
                self.enter(scored);
            }
        }
    }

    pub(super) fn take_in(&mut self, index: usize, measured: Measured) {
        self.candidates[index].measured = Some(measured);
        let telling = self.candidates.iter().filter_map(|candidate| {
            let estimate =
                candidate.measured.as_ref().filter(|measured| measured.is_clear())?.estimate();
            (0.0 < estimate && estimate < UNMIXED && candidate.scored.score > 0.0)
                .then(|| (estimate, estimate.atanh() / candidate.scored.score))
        });
        let smallest = telling.sorted_by(|a, b| a.0.total_cmp(&b.0)).take(CORRECTORS);
        let factors = smallest.map(|(_, factor)| factor).sorted_by(f64::total_cmp).collect_vec();
        if let Some(&median) = factors.get(factors.len() / 2).filter(|_| !self.is_exact) {
            self.correction = median;
        }
    }

    /// The distance that a score stands for.
    pub(super) fn guess(&self, score: f64) -> f64 {
        (self.correction * score).tanh()
    }

    pub(super) fn belief(&self, index: usize) -> Belief {
        let Candidate { scored, measured } = &self.candidates[index];
        let guess = self.guess(scored.score);
        let Some(measured) = measured else {
            let error =
                if self.is_exact { 0.0 } else { SKETCH_ERROR * guess * (1.0 - guess * guess) };
            return Belief { value: guess, error, is_extrapolated: !self.is_exact };
        };
        let (estimate, error) = (measured.estimate(), measured.error);
        if measured.is_clear() {
            return Belief { value: estimate, error, is_extrapolated: false };
        }
        // A learned test finds little of a faint distance, so the measurement only keeps the guess in bounds.
        let range = &measured.row.distance;
        let value = guess
            .clamp(estimate - 2.0 * error, estimate + CLEAR * error)
            .clamp(range.low(), range.high());
        Belief { value, error: error.min(SKETCH_ERROR * value), is_extrapolated: true }
    }

    fn round(&self, index: usize) -> Option<usize> {
        self.candidates[index].measured.as_ref().map(|measured| measured.round)
    }

    /// Whether it reaches the threshold, or before its final round may do so.
    pub(super) fn reaches(&self, index: usize, threshold: f64) -> bool {
        let Belief { value, error, .. } = self.belief(index);
        value - if self.round(index) == Some(FINAL) { 0.0 } else { DOUBT * error } <= threshold
    }

    /// The candidates, from the best.
    pub(super) fn ranking(&self) -> Vec<usize> {
        let key = |index: usize| {
            let (scored, Belief { value, is_extrapolated, .. }) =
                (&self.candidates[index].scored, self.belief(index));
            let quickness = match self.goal {
                Goal::Threshold(threshold) if self.reaches(index, threshold) => scored.time as f64,
                _ => f64::INFINITY,
            };
            // A long search finds the luck in the sketch, so while it counts, so does the handicap for intricacy.
            let handicap = if is_extrapolated && scored.score > 0.0 {
                scored.merit / scored.score
            } else {
                1.0
            };
            [
                quickness,
                if value > UNMIXED && !self.is_exact {
                    1.0 + scored.merit
                } else {
                    value * handicap
                },
                scored.time as f64,
            ]
        };
        let keyed = (0..self.candidates.len()).map(|index| (key(index), index));
        keyed
            .sorted_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal))
            .map(|(_, index)| index)
            .collect()
    }

    /// The next candidate to measure, with its round; or with little work left, only the leader.
    pub(super) fn next(&self, is_hurried: bool) -> Option<(usize, usize)> {
        let ranking = self.ranking();
        let first_round = if is_hurried || self.is_exact { FINAL } else { 0 };
        (first_round..=FINAL).find_map(|round| {
            let mut leaders = ranking.iter().take(if is_hurried { 1 } else { ENTRANTS[round] });
            let is_due = |&&index: &&usize| {
                let is_known = self.candidates[index]
                    .measured
                    .as_ref()
                    .is_some_and(|measured| measured.row.distance.is_computed());
                self.round(index) < Some(round) && !is_known
            };
            leaders.find(is_due).map(|&index| (index, round))
        })
    }

    /// The best candidate, and then those that cannot be told from it. Of all these it is the simplest.
    pub(super) fn winners(&self) -> Vec<usize> {
        // Only those of the latest round are compared, and a value is as good as any round.
        let depth = |index: usize| {
            let measured = self.candidates[index].measured.as_ref();
            measured.map(|measured| if measured.error == 0.0 { FINAL } else { measured.round })
        };
        let latest = (0..self.candidates.len()).map(depth).max().flatten();
        let mut ranking = self.ranking();
        ranking.retain(|&index| depth(index) == latest || latest < Some(FINAL));
        let Some(&leader) = ranking.first() else { return ranking };
        let best = self.belief(leader);
        let is_as_good = |&index: &usize| {
            let (other, time) = (self.belief(index), self.candidates[index].scored.time);
            let is_close = other.value - best.value
                <= DOUBT * other.error.hypot(best.error) + ROUNDING * best.value;
            let is_as_quick = match self.goal {
                Goal::Threshold(threshold) => {
                    time == self.candidates[leader].scored.time && self.reaches(index, threshold)
                }
                Goal::Within(_) => true,
            };
            index == leader
                || (is_close && is_as_quick && best.value <= UNMIXED && depth(index).is_some())
        };
        ranking.retain(is_as_good);
        ranking.sort_by_key(|&index| burden(&self.candidates[index].scored.sequence));
        ranking
    }
}
