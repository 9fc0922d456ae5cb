//! Spends the budget of the costly upper ends where it is likeliest to lower `enough`.
//!
//! Each method says what end it expects at a count, for some work. That end would prove a count enough:
//! its own, or for a small threshold a multiple of it, since for distinct cards the distance of several
//! blocks of repeats multiplies. The search takes the prospect that would prove least, works on it for a
//! while, and looks again, since every run also makes the forecasts better.

use super::learning::{GUESSING_GAP, Size};
use super::measure::FEW_ROWS;
use super::{Search, Turn};
use crate::Error;
use crate::curve::Curve;
use crate::method::Outlay;
use crate::rules::Reach;
use crate::solver::{Need, Prospect};

/// The shares of the budget for the few rows that were asked for, which come first, and for each other
/// row beside the threshold, which come last.
const ASKED_SHARE: f64 = 0.9;
const SHOWN_SHARE: f64 = 0.05;

/// Until some count is proved within `FAR` times the best that is in sight, only this share of the work
/// is staked. So a forecast that was too hopeful cannot leave the answer with nothing.
const SAFE_SHARE: f64 = 0.35;
const FAR: u64 = 2;

/// The standard errors by which a forecast is taken to be worse than it seems: at first, and for a long
/// shot when nothing likely is left.
const CAUTIONS: [f64; 2] = [0.5, -0.5];

/// The counts that are compared differ by this factor, or by 1.
const COUNT_STEP: f64 = 1.03;

/// The choice is made again once a prospect has had this share of its work.
const REVIEW_SHARE: f64 = 0.1;

/// An upper end above this says nothing, and a row that is this narrow needs no more.
const BLANK: f64 = 0.9;
const NARROW: f64 = 0.05;

/// What the work in hand is for.
#[derive(Clone, Copy)]
enum Goal {
    /// The upper end of the row at this count.
    Row(u64),
    Enough,
}

/// A goal, and the most work that it may still take.
struct Task {
    goal: Goal,
    work: f64,
}

/// The prospect that is being pursued, until it is down to this work or `enough` changes.
struct Pursuit {
    prospect: Prospect,
    review_at: f64,
    enough: Option<u64>,
}

pub(super) struct Prover {
    /// They are taken from the end.
    tasks: Vec<Task>,
    pursuit: Option<Pursuit>,
    /// The work of the whole question at which this stage stops.
    deadline: f64,
}

/// The least count that a prospect would show to be within `level`.
fn count_proved(&Prospect { times, offer, end, .. }: &Prospect, level: f64) -> Option<u64> {
    match offer.reach {
        _ if end <= level => Some(times),
        Reach::Shrinking(factor) if factor * end < 1.0 => {
            let more_blocks = ((level / end).ln() / (factor * end).ln()).ceil();
            times.checked_mul((more_blocks as u64).checked_add(1)?)
        }
        _ => None,
    }
}

impl Search {
    fn estimate(&self, curve: &Curve, times: u64) -> f64 {
        let on_curve = curve.at(times).filter(|_| self.problem.is_in_variation());
        on_curve.map_or(0.0, |reading| reading.value).max(self.range(times).low.value)
    }

    fn is_wide(&self, times: u64) -> bool {
        let range = self.range(times);
        range.high.value - range.low.value > NARROW
    }

    pub(super) fn plan_upper_ends(&self) -> Prover {
        let (budget, curve) = (self.request.effort.upper_budget(), self.curve());
        let is_open = |&times: &u64| self.estimate(&curve, times) < BLANK && self.is_wide(times);
        let about = self.crossing(&curve, self.threshold_level()).unwrap_or(0);
        let mut rows: Vec<u64> = self.rows.iter().copied().filter(is_open).collect();
        rows.sort_by_key(|&times| (times.abs_diff(about), times));
        let are_asked = self.request.rows.is_some() && self.rows.len() <= FEW_ROWS;
        // Of rows that the user listed, all are served while the budget lasts.
        rows.truncate(if self.request.rows.is_some() { usize::MAX } else { FEW_ROWS });
        let share = if are_asked { ASKED_SHARE / rows.len() as f64 } else { SHOWN_SHARE };
        let task = |times: u64| Task { goal: Goal::Row(times), work: share * budget };
        let mut tasks: Vec<Task> = rows.into_iter().rev().map(task).collect();
        if self.seeks_counts() {
            let place = if are_asked { 0 } else { tasks.len() };
            tasks.insert(place, Task { goal: Goal::Enough, work: budget });
        }
        Prover { tasks, pursuit: None, deadline: self.solver.budget.spent() + budget }
    }

    pub(super) fn prove_upper_ends(&mut self, prover: &mut Prover) -> Result<Turn, Error> {
        let Some(task) = prover.tasks.last_mut() else { return Ok(Turn::Done) };
        let (level, spent) = (self.threshold_level(), self.solver.budget.spent());
        let enough = self.enough(level.distance);
        let is_current = |pursuit: &Pursuit| {
            pursuit.prospect.work() > pursuit.review_at && pursuit.enough == enough
        };
        let pursuit = prover.pursuit.take().filter(is_current).or_else(|| {
            let work = task.work.min(prover.deadline - spent);
            let prospect = match task.goal {
                Goal::Row(times) => self.best_for_row(times, work),
                Goal::Enough => self.best_for_enough(work),
            }?;
            Some(Pursuit { prospect, review_at: (1.0 - REVIEW_SHARE) * prospect.work(), enough })
        });
        let Some(mut pursuit) = pursuit else {
            prover.tasks.pop();
            return Ok(Turn::Again);
        };
        let times = pursuit.prospect.times;
        self.solver.prove_both(times, Need::Optional)?;
        if self.wants_guesser(&pursuit.prospect) {
            self.learning.learn(times, Size::Rough, &mut self.solver.budget)?;
            prover.pursuit = Some(pursuit);
        } else {
            let work_before = pursuit.prospect.work();
            self.solver.pursue(&mut pursuit.prospect, self.learning.guesser(times))?;
            self.find_enough(level)?;
            // A new run changes the forecasts at once, and one that has had all its trials does no more.
            let goes_on = !pursuit.prospect.is_new_run && pursuit.prospect.work() < work_before;
            prover.pursuit = goes_on.then_some(pursuit);
        }
        task.work -= self.solver.budget.spent() - spent;
        Ok(Turn::Again)
    }

    /// A test at its very count takes much of the variation out of a cumulative method's terms.
    fn wants_guesser(&mut self, &Prospect { times, offer, .. }: &Prospect) -> bool {
        offer.is_cumulative
            && offer.is_direct
            && self.learning.size_at(times).is_none()
            && self.estimate(&self.curve(), times) >= GUESSING_GAP
            && self.learning.trials(times, Size::Rough).is_some()
    }

    fn prospects(&mut self, curve: &Curve, times: u64, work: f64, caution: f64) -> Vec<Prospect> {
        let distance = self.estimate(curve, times);
        if distance >= BLANK {
            return Vec::new();
        }
        let most_trials = self.request.effort.trials.unwrap_or(u64::MAX);
        self.solver.prospects(times, Outlay { work, most_trials, distance, caution })
    }

    fn best_for_row(&mut self, times: u64, work: f64) -> Option<Prospect> {
        let to_beat = self.range(times).high.value.min(BLANK);
        let prospects = self.prospects(&self.curve(), times, work, 0.0);
        let best = prospects.into_iter().min_by(|a, b| a.end.total_cmp(&b.end))?;
        (best.end < to_beat && self.is_wide(times)).then_some(best)
    }

    fn best_for_enough(&mut self, work: f64) -> Option<Prospect> {
        let level = self.threshold_level();
        if self.settled(level.distance).is_some() {
            return None;
        }
        let known =
            self.enough(level.distance).unwrap_or(self.useful_horizon(level).saturating_add(1));
        let (count, bold) =
            CAUTIONS.into_iter().find_map(|caution| self.least_proved(known, work, caution))?;
        let safe = (known / FAR > count && bold.work() > SAFE_SHARE * work)
            .then(|| self.least_proved(known, SAFE_SHARE * work, CAUTIONS[0]));
        Some(safe.flatten().map_or(bold, |(_, safe)| safe))
    }

    /// The least count below `known` that some prospect would prove enough, with the cheapest that would.
    fn least_proved(&mut self, known: u64, work: f64, caution: f64) -> Option<(u64, Prospect)> {
        let (level, curve) = (self.threshold_level().distance, self.curve());
        let mut best: Option<(u64, Prospect)> = None;
        let mut times = 1;
        while times < best.map_or(known, |(count, _)| count) {
            for prospect in self.prospects(&curve, times, work, caution) {
                let Some(count) = count_proved(&prospect, level) else { continue };
                let rank = |count: u64, prospect: &Prospect| (count, prospect.work(), prospect.end);
                let is_best =
                    |(least, other): (u64, Prospect)| rank(count, &prospect) < rank(least, &other);
                if count < known && best.is_none_or(is_best) {
                    best = Some((count, prospect));
                }
            }
            times = ((times as f64 * COUNT_STEP) as u64).max(times + 1);
        }
        best
    }
}
