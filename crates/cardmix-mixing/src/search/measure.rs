//! Measures the learned tests on fresh trials, for lower ends that hold.
//!
//! The counts and their tests are all fixed before the first of these trials. So one deck can be carried
//! through every count, and the risk is simply shared out among them.

use super::learning::Size;
use super::locate::{NEAR_SHARE, SMALL_COUNT};
use super::{Level, Search, Turn};
use crate::Error;
use crate::budget::{LEARNED_RISK, MOST_TRIALS, TURN_WORK};
use crate::curve::Curve;
use crate::finding::{End, Finding};
use crate::rules::{Reach, as_variation};
use crate::solver::Need;
use cardmix_engine::Trials;
use cardmix_estimate::internal::{Hits, gap_error, witness_centre};
use std::collections::BTreeMap;

/// The work of shuffling for the whole sweep, and of scoring.
const SHUFFLING_WORK: f64 = 2e9;
const SCORING_WORK: f64 = 9e8;

/// An event that comes in every one of so many trials, and in no fair one, is proved above 1/2.
const LEAST_TRIALS: u64 = 48;

/// Of more rows than this, only so many are measured, unless the user set the trials.
const MOST_ROWS: usize = 24;

/// So few rows were asked for their own sake, and get full lessons.
pub(super) const FEW_ROWS: usize = 3;

/// A lower end lies about this many standard errors below its estimate.
const MARGIN_ERRORS: f64 = 5.0;

/// The counts at which the curve clears a level by these many such margins are measured: one whose lower
/// end will probably be above the level, and one whose end surely will.
const CLEARANCES: [f64; 2] = [1.1, 2.0];

/// A level below this needs all the trials that there are.
const FAINT_LEVEL: f64 = 0.05;

/// A count is not measured if its distance is expected to be under this many standard errors.
const VISIBLE_ERRORS: f64 = 2.0;

/// The lower ends are first given after one in so many of the trials, for this share of the risk.
const EARLY_LOOK: u64 = 8;
const EARLY_RISK: f64 = 0.15;

/// How much a count is wanted. Each has this share of the sweep's trials.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Shown,
    Milestone,
    Deciding,
    Asked,
}

impl Rank {
    fn share(self) -> f64 {
        match self {
            Self::Shown => 0.15,
            Self::Milestone => 0.4,
            Self::Deciding => 1.0,
            Self::Asked => 2.5,
        }
    }
}

/// One count of a sweep.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub(super) times: u64,
    /// The trials that it is to have.
    pub(super) trials: u64,
    hits: Hits,
}

pub(super) struct Sweep {
    ranks: BTreeMap<u64, Rank>,
    /// The counts that still need a test, with its size.
    lessons: Vec<(u64, Size)>,
    /// It is empty until every count has a test.
    counts: Vec<Measured>,
    done: u64,
}

impl Search {
    /// The most trials that can be shuffled to this count, within the user's.
    fn sweep_trials(&self, times: u64) -> u64 {
        let affordable = (SHUFFLING_WORK / (self.learning.pass_cost() * times as f64)) as u64;
        affordable
            .clamp(LEAST_TRIALS, MOST_TRIALS)
            .min(self.request.effort.trials.unwrap_or(u64::MAX))
    }

    /// The counts that say most about a level: those beside its crossing, and the last that a lower end
    /// is expected to show to be too few.
    pub(super) fn deciding_counts(&self, curve: &Curve, level: Level) -> Vec<u64> {
        if self.settled(level.distance).is_some()
            || self.obstacle.is_some()
            || self.request.wants_only_rows
        {
            return Vec::new();
        }
        let Some(crossing) = self.crossing(curve, level) else {
            return curve.points().last().map(|point| point.times).into_iter().collect();
        };
        let margin = MARGIN_ERRORS * gap_error(self.sweep_trials(crossing) as f64);
        let last_above = |margins: f64| {
            let clear = as_variation(level.distance, self.problem.metric) + margins * margin;
            let times = curve.crossing(clear, level.least_open.max(1), self.horizon())? - 1;
            Some(if times > SMALL_COUNT { times - times % 2 } else { times })
        };
        // A large count may move a little with these trials, and its row takes a lower end from just beyond.
        let beside = match crossing {
            ..=SMALL_COUNT => vec![crossing, crossing - 1],
            _ => vec![((crossing as f64 * (1.0 + NEAR_SHARE / 3.0)) as u64).next_multiple_of(2)],
        };
        let counts = beside.into_iter().chain(CLEARANCES.into_iter().filter_map(last_above));
        counts.filter(|&times| times >= level.least_open).collect()
    }

    pub(super) fn plan_sweep(&mut self) -> Result<Sweep, Error> {
        let curve = self.curve();
        let is_demanded = self.request.effort.trials.is_some();
        let are_few = self.request.rows.is_some() && self.rows.len() <= FEW_ROWS;
        let step = if is_demanded { 1 } else { self.rows.len().div_ceil(MOST_ROWS).max(1) };
        let row_rank = if are_few { Rank::Asked } else { Rank::Shown };
        let mut ranks: BTreeMap<u64, Rank> =
            self.rows.iter().rev().step_by(step).map(|&times| (times, row_rank)).collect();
        for &level in &self.levels {
            let rank = if level.need == Need::Required || level.distance < FAINT_LEVEL {
                Rank::Deciding
            } else {
                Rank::Milestone
            };
            for times in self.deciding_counts(&curve, level) {
                ranks.entry(times).and_modify(|known| *known = rank.max(*known)).or_insert(rank);
            }
        }

        let mut lessons = Vec::new();
        for (times, rank) in std::mem::take(&mut ranks) {
            self.solver.prove_both(times, Need::Optional)?;
            let is_wanted_row = (are_few || is_demanded) && self.rows.binary_search(&times).is_ok();
            let error = gap_error(rank.share() * self.sweep_trials(times) as f64);
            let is_hidden =
                curve.at(times).is_some_and(|reading| reading.value < VISIBLE_ERRORS * error);
            let size = if are_few && is_wanted_row { Size::Full } else { Size::Rough };
            if times == 0
                || self.solver.is_sharp(times)
                || (is_hidden && !is_wanted_row)
                || self.learning.trials(times, size).is_none()
            {
                continue;
            }
            ranks.insert(times, rank);
            if self.learning.size_at(times) < Some(size) {
                lessons.push((times, size));
            }
        }
        // They are taken from the end, and the earliest decks carry on to the later.
        lessons.reverse();
        Ok(Sweep { ranks, lessons, counts: Vec::new(), done: 0 })
    }

    /// The work of scoring both sides of one trial at this count.
    fn scoring_cost(&self, times: u64) -> f64 {
        2.0 * self.learning.score(times).map_or(0.0, |score| score.cost())
    }

    fn share_out_trials(&self, sweep: &mut Sweep) {
        let scoring: f64 =
            sweep.ranks.iter().map(|(&times, rank)| rank.share() * self.scoring_cost(times)).sum();
        let last = sweep
            .ranks
            .iter()
            .map(|(&times, rank)| (rank.share() * times as f64) as u64)
            .max()
            .unwrap_or(0);
        let affordable = self.sweep_trials(last.max(1)).min((SCORING_WORK / scoring) as u64);
        // The user's trials are for the rows. For any other count they are only a ceiling.
        let trials = |times: u64, rank: Rank| match self.request.effort.trials {
            Some(trials) if self.rows.binary_search(&times).is_ok() => trials,
            Some(_) => self.sweep_trials(times).min((SCORING_WORK / scoring) as u64).max(1),
            None => ((rank.share() * affordable as f64) as u64).max(LEAST_TRIALS),
        };
        let measured = |(&times, &rank): (&u64, &Rank)| Measured {
            times,
            trials: trials(times, rank),
            hits: Hits::default(),
        };
        sweep.counts = sweep.ranks.iter().map(measured).collect();
    }

    pub(super) fn measure(&mut self, sweep: &mut Sweep) -> Result<Turn, Error> {
        // 1. Give every count a test.
        if let Some(&(times, size)) = sweep.lessons.last() {
            if self.learning.learn(times, size, &mut self.solver.budget)? == Turn::Done {
                sweep.lessons.pop();
            }
            return Ok(Turn::Again);
        }
        if sweep.counts.is_empty() {
            self.share_out_trials(sweep);
        }

        // 2. Run some more trials, as far as the next look.
        let Some(total) = sweep.counts.iter().map(|count| count.trials).max() else {
            return Ok(Turn::Done);
        };
        let taking_part = || sweep.counts.iter().filter(|count| count.trials > sweep.done);
        let passes = taking_part().map(|count| count.times).max().unwrap_or(0);
        let scoring: f64 = taking_part().map(|count| self.scoring_cost(count.times)).sum();
        let each = self.learning.pass_cost() * passes as f64 + scoring;
        let look = if sweep.done < total / EARLY_LOOK { total / EARLY_LOOK } else { total };
        let first_to_end = taking_part().map(|count| count.trials).min().unwrap_or(total);
        let in_a_turn = ((TURN_WORK / each) as u64).max(LEAST_TRIALS / EARLY_LOOK);
        let end = (sweep.done + in_a_turn).min(look).min(first_to_end);
        let more = self.learning.measure(&sweep.counts, sweep.done..end)?;
        sweep.counts.iter_mut().zip(more).for_each(|(count, more)| count.hits += more);
        let work = (end - std::mem::replace(&mut sweep.done, end)) as f64 * each;

        // 3. At a look, the counts so far give a lower end each.
        if end == look {
            let risk = LEARNED_RISK * if end == total { 1.0 - EARLY_RISK } else { EARLY_RISK }
                / sweep.counts.len() as f64;
            sweep.counts.iter().for_each(|count| self.take_in(count.times, count.hits, risk));
        }
        if end == total {
            sweep.ranks.clear();
            sweep.counts.clear();
        }
        self.solver.budget.charge(work)?;
        Ok(Turn::Again)
    }

    fn take_in(&mut self, times: u64, hits: Hits, risk: f64) {
        let Some(score) = self.learning.score(times) else { return };
        // The lower end uses one end of each of two intervals, so it has the risk of one whole interval.
        let witness = hits.witness(score, &Trials::new(1).with_confidence(1.0 - risk));
        let value = witness.bounds(self.problem.metric).low();
        let centre = witness_centre(&witness, self.problem.metric).max(value);
        let end =
            End::simulated(value, format!("learned test of {}", witness.statistic), risk, centre);
        self.solver.ledger.add(times, Finding::Low(end), Reach::ThisCount);
        self.learning.take_in(times, hits);
    }
}
