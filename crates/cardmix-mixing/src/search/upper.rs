//! Spends the budget of the costly upper ends where it is likeliest to lower `enough`.
//!
//! An *attempt* is one method at one count. A short pilot shows what its end would come to with the
//! work that is left, and so which count that would prove enough: its own, or for a small threshold a
//! multiple of it, since for distinct cards the distance of several blocks of repeats multiplies. Each
//! turn either pilots a count that might prove less, or goes on with the attempt that would prove least.

use super::learning::{GUESSING_GAP, Size};
use super::measure::FEW_ROWS;
use super::{Level, Search, Turn};
use crate::Error;
use crate::curve::Curve;
use crate::method::Gives;
use crate::rules::Reach;
use crate::solver::{Attempt, Need, Simulation};
use std::collections::BTreeSet;

/// The shares of the budget: for the rows that were asked for, which come first; for each row beside
/// the threshold, which come last; and that one attempt at `enough` is planned to take.
const ASKED_SHARE: f64 = 0.9;
const SHOWN_SHARE: f64 = 0.05;
const PLANNED_SHARE: f64 = 0.7;

/// While no count is proved, an attempt that has had this share leaves as much again to the others.
const RESERVE_SHARE: f64 = 0.17;

/// Pilots stop at this share if any attempt is hopeful. No method is tried whose least run is over
/// `DEAREST_SHARE`.
const PILOTS_SHARE: f64 = 0.4;
const DEAREST_SHARE: f64 = 0.15;

/// An attempt whose terms have a mean above this is all noise, and gives no hint of where that will end.
const BLANK: f64 = 0.9;

/// From one piloted count to the next: after a blank one, and otherwise.
const BLANK_GROWTH: f64 = 1.75;
const GROWTH: f64 = 1.1;

/// A method is piloted again only if its mean was within this of the best at the nearest count.
const RIVAL_GAP: f64 = 0.1;

/// No noisy estimate brings an end below this, nor within `LEAST_MARGIN` of the distance itself.
const LEAST_END: f64 = 0.03;
const LEAST_MARGIN: f64 = 0.04;

/// For a threshold below this, the first count to try is where the distance comes down to it.
const BLOCK_DISTANCE: f64 = 0.1;

/// A long shot is taken if the mean need be lower than it seems by no more than these standard errors.
const HOPES: [f64; 2] = [1.0, 2.0];

/// A row that is this narrow needs no more.
const NARROW: f64 = 0.05;

/// A row, and the work that its upper end may take.
#[derive(Clone, Copy)]
struct RowTask {
    times: u64,
    work: f64,
}

/// What an attempt would prove with some more work.
#[derive(Clone, Copy)]
struct Prospect {
    count: u64,
    end: f64,
    index: usize,
    work: f64,
}

pub(super) struct Prover {
    /// The rows before the search for `enough`, and after it. They are taken from the end.
    asked: Vec<RowTask>,
    shown: Vec<RowTask>,
    seeks_enough: bool,
    attempts: Vec<Attempt>,
    /// The counts at which the search has piloted, or is piloting.
    explored: BTreeSet<u64>,
    budget: f64,
    spent_on_pilots: f64,
}

impl Prover {
    fn left(&self) -> f64 {
        (self.budget - self.attempts.iter().map(|attempt| attempt.spent).sum::<f64>()).max(0.0)
    }

    fn at(&self, times: u64) -> impl Iterator<Item = &Attempt> {
        self.attempts.iter().filter(move |attempt| attempt.times == times)
    }

    fn best_mean(&self, times: u64) -> f64 {
        self.at(times).map(|attempt| attempt.mean).fold(1.0, f64::min)
    }

    /// Whether a method did about as well as any, at the nearest count where one said something.
    fn is_rival(&self, slot: usize, times: u64) -> bool {
        let telling =
            self.attempts.iter().filter(|attempt| attempt.times != times && attempt.mean < BLANK);
        let Some(nearest) =
            telling.map(|attempt| attempt.times).min_by_key(|other| other.abs_diff(times))
        else {
            return true;
        };
        self.at(nearest).any(|attempt| {
            attempt.slot == slot
                && attempt.mean <= self.best_mean(nearest) + RIVAL_GAP + attempt.error
        })
    }
}

/// The least count that an upper `end` at `times` shows to be within `level`.
fn count_proved(reach: Reach, times: u64, end: f64, level: f64) -> Option<u64> {
    match reach {
        _ if end <= level => Some(times),
        Reach::Shrinking(factor) if factor * end < 1.0 => {
            let more_blocks = ((level / end).ln() / (factor * end).ln()).ceil();
            times.checked_mul((more_blocks as u64).checked_add(1)?)
        }
        _ => None,
    }
}

fn estimate(curve: &Curve, times: u64) -> f64 {
    curve.at(times).map_or(0.0, |reading| reading.value)
}

impl Search {
    pub(super) fn plan_upper_ends(&self) -> Prover {
        let (budget, curve) = (self.request.effort.upper_budget(), self.curve());
        let is_open = |&times: &u64| {
            let range = self.range(times);
            estimate(&curve, times).max(range.low.value) < BLANK
                && range.high.value - range.low.value > NARROW
        };
        let about = self.crossing(&curve, self.threshold_level()).unwrap_or(0);
        let mut rows: Vec<u64> = self.rows.iter().copied().filter(is_open).collect();
        rows.sort_by_key(|&times| (times.abs_diff(about), times));
        let (mut asked, mut shown) = (Vec::new(), Vec::new());
        match self.request.rows {
            Some(_) if self.rows.len() <= FEW_ROWS => {
                asked.extend(rows.iter().rev().map(|&times| RowTask {
                    times,
                    work: ASKED_SHARE * budget / rows.len() as f64,
                }));
            }
            // Of rows that the user listed, all are served while the budget lasts.
            Some(_) => shown.extend(
                rows.iter().rev().map(|&times| RowTask { times, work: 2.0 * SHOWN_SHARE * budget }),
            ),
            None => shown.extend(
                rows.iter()
                    .take(FEW_ROWS)
                    .rev()
                    .map(|&times| RowTask { times, work: SHOWN_SHARE * budget }),
            ),
        }
        let seeks_enough = self.obstacle.is_none() && !self.is_tie;
        Prover {
            asked,
            shown,
            seeks_enough,
            attempts: Vec::new(),
            explored: BTreeSet::new(),
            budget,
            spent_on_pilots: 0.0,
        }
    }

    pub(super) fn prove_upper_ends(&mut self, prover: &mut Prover) -> Result<Turn, Error> {
        if let Some(&task) = prover.asked.last() {
            if self.narrow_row(prover, task)? == Turn::Done {
                prover.asked.pop();
            }
        } else if prover.seeks_enough {
            prover.seeks_enough = self.lower_enough(prover)? == Turn::Again;
        } else if let Some(&task) = prover.shown.last() {
            if self.narrow_row(prover, task)? == Turn::Done {
                prover.shown.pop();
            }
        } else {
            return Ok(Turn::Done);
        }
        Ok(Turn::Again)
    }

    /// Pilots one more method at this count, if any is worth it.
    fn pilot(&mut self, prover: &mut Prover, times: u64, planned_work: f64) -> Result<Turn, Error> {
        let distance = estimate(&self.curve(), times);
        // No method can do better than one whose mean is the distance itself.
        if prover.at(times).any(|attempt| attempt.mean + attempt.error < distance + RIVAL_GAP) {
            return Ok(Turn::Done);
        }
        let affordable = (DEAREST_SHARE * prover.budget).min(prover.left()).min(planned_work);
        let mut offers = self.solver.simulations(times, |gives| gives != Gives::Low);
        // The costly methods come for each view that bears on this one. The problem's own end is the
        // lowest, but only that for distinct cards shrinks to a small threshold.
        let needs_blocks = prover.asked.is_empty()
            && prover.seeks_enough
            && self.request.threshold < BLOCK_DISTANCE;
        let suits = |offer: &Simulation| {
            if needs_blocks { matches!(offer.reach, Reach::Shrinking(_)) } else { offer.is_direct }
        };
        if offers.iter().any(|offer| offer.is_costly && suits(offer)) {
            offers.retain(|offer| !offer.is_costly || suits(offer));
        }
        let is_untried = |slot: usize| prover.at(times).all(|attempt| attempt.slot != slot);
        let next = offers.into_iter().find(|offer| {
            offer.least_work <= affordable
                && is_untried(offer.slot)
                && prover.is_rival(offer.slot, times)
        });
        let Some(offer) = next else { return Ok(Turn::Done) };
        // A test at this very count takes much of the variation out of a costly method's terms.
        let wants_test =
            offer.is_costly && distance >= GUESSING_GAP && self.learning.size_at(times).is_none();
        if wants_test && self.learning.trials(times, Size::Rough).is_some() {
            self.learning.learn(times, Size::Rough, &mut self.solver.budget)?;
            return Ok(Turn::Again);
        }
        let attempt = self.solver.pilot(
            times,
            offer,
            planned_work,
            distance,
            self.learning.guesser(times),
        )?;
        prover.spent_on_pilots += attempt.spent;
        prover.attempts.push(attempt);
        Ok(Turn::Again)
    }

    fn narrow_row(
        &mut self,
        prover: &mut Prover,
        RowTask { times, work }: RowTask,
    ) -> Result<Turn, Error> {
        if self.pilot(prover, times, work)? == Turn::Again {
            return Ok(Turn::Again);
        }
        let left =
            (work - prover.at(times).map(|attempt| attempt.spent).sum::<f64>()).min(prover.left());
        let range = self.range(times);
        let own = prover.attempts.iter_mut().filter(|attempt| attempt.times == times);
        let forecasts = own.filter_map(|attempt| Some((attempt.forecast(left, 1.0)?, attempt)));
        match forecasts.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((end, attempt))
                if end < range.high.value.min(BLANK)
                    && range.high.value - range.low.value > NARROW =>
            {
                self.solver.advance(attempt, left, 0.0)?;
                Ok(Turn::Again)
            }
            _ => Ok(Turn::Done),
        }
    }

    fn lower_enough(&mut self, prover: &mut Prover) -> Result<Turn, Error> {
        let level = self.threshold_level();
        if self.settled(level.distance).is_some() {
            return Ok(Turn::Done);
        }
        // 1. Finish the pilots that have begun.
        let planned_work = PLANNED_SHARE * prover.budget;
        for times in prover.explored.clone() {
            if self.pilot(prover, times, planned_work)? == Turn::Again {
                return Ok(Turn::Again);
            }
        }

        // 2. Find the attempt that would prove the least count, with the work that it may have.
        let curve = self.curve();
        let known =
            self.enough(level.distance).unwrap_or(self.useful_horizon(level).saturating_add(1));
        let prospect = |index: usize, hope: f64| {
            let attempt = &prover.attempts[index];
            let reserve = RESERVE_SHARE * prover.budget;
            let is_greedy = attempt.spent > reserve
                && known > 3 * attempt.times
                && level.distance >= BLOCK_DISTANCE;
            let work = prover.left() - if is_greedy { reserve } else { 0.0 };
            let least = estimate(&curve, attempt.times) + attempt.margin(work) / (1.0 + hope);
            let end = attempt.forecast(work, hope)?.max(least);
            let count = count_proved(attempt.reach, attempt.times, end, level.distance)?;
            (count < known).then_some(Prospect { count, end, index, work })
        };
        let prospects =
            |hope: f64| (0..prover.attempts.len()).filter_map(move |index| prospect(index, hope));
        let best =
            prospects(0.0).min_by(|a, b| a.count.cmp(&b.count).then(a.end.total_cmp(&b.end)));

        // 3. Pilot a new count if it might prove less still, and otherwise go on with that attempt.
        let may_explore = prover.left() > 0.0
            && (best.is_none() || prover.spent_on_pilots < PILOTS_SHARE * prover.budget);
        let to_beat = best.map_or(known, |best| best.count);
        if let Some(times) =
            self.next_to_explore(prover, &curve, level, to_beat).filter(|_| may_explore)
        {
            self.solver.prove_both(times, Need::Optional)?;
            prover.explored.insert(times);
            return Ok(Turn::Again);
        }
        // With nothing likely left, the work goes to whatever a lucky mean might still bring in, the
        // likeliest first.
        let long_shot = || {
            HOPES.into_iter().find_map(|hope| {
                prospects(hope).max_by(|a, b| a.count.cmp(&b.count).then(b.end.total_cmp(&a.end)))
            })
        };
        let Some(Prospect { index, work, .. }) = best.or_else(long_shot) else {
            return Ok(Turn::Done);
        };
        self.solver.advance(&mut prover.attempts[index], work, level.distance)?;
        self.find_enough(level)?;
        Ok(Turn::Again)
    }

    /// A count that has not been piloted, and might prove less than `to_beat`.
    fn next_to_explore(
        &mut self,
        prover: &Prover,
        curve: &Curve,
        level: Level,
        to_beat: u64,
    ) -> Option<u64> {
        let least = self.at_least(level.distance).max(1);
        let Some(&last) = prover.explored.last() else {
            // Only a method with both ends is sharp enough to reach a small threshold by itself.
            let about = self.crossing(curve, level).unwrap_or(least);
            let is_sharp =
                !self.solver.simulations(about, |gives| gives == Gives::BothEnds).is_empty();
            let aim = if is_sharp {
                level.distance
            } else {
                (level.distance * (1.0 - LEAST_MARGIN)).max(BLOCK_DISTANCE)
            };
            let from = if aim > level.distance { 1 } else { least };
            return Some(curve.crossing(aim, from, self.horizon()).unwrap_or(least))
                .filter(|&times| times < to_beat);
        };
        // If the mean is already far within the level, only the margin is left, and no later count helps.
        let is_margin_alone =
            prover.best_mean(last) < level.distance / 2.0 && to_beat > self.useful_horizon(level);
        let growth = if prover.best_mean(last) >= BLANK { BLANK_GROWTH } else { GROWTH };
        let later = ((last as f64 * growth) as u64).max(last + 1);
        let at_best = estimate(curve, later).max(LEAST_END.min(prover.best_mean(last) / 4.0));
        let proved =
            |attempt: &Attempt| count_proved(attempt.reach, later, at_best, level.distance);
        let hope = prover.attempts.iter().filter_map(proved).min().unwrap_or(later);
        if hope < to_beat && !is_margin_alone {
            return Some(later);
        }
        // A long step may have passed over a count that would do.
        let before = prover.explored.range(..to_beat).next_back()?;
        let middle = before.midpoint(to_beat);
        (middle > *before
            && middle as f64 > *before as f64 * GROWTH.sqrt() * 1.02
            && to_beat <= last)
            .then_some(middle)
    }
}
