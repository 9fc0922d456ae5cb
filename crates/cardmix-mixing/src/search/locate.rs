//! Finds where the distance crosses a level, by learning tests at the counts that lead there.
//!
//! Rough lessons double the count until the distance falls, and then follow the curve to the crossing.
//! Only the counts beside it get full lessons. No bound rests on any of them, so they take no risk.

use super::learning::Size;
use super::{Level, Search, Turn};
use crate::Error;
use crate::curve::{Curve, Point};
use crate::rules::as_variation;
use cardmix_estimate::internal::gap_error;

/// The work after which a customary level gets no more lessons; and the threshold.
const OPTIONAL_WORK: f64 = 4e9;
const REQUIRED_WORK: f64 = 6.5e9;

/// A lesson cannot place a distance of fewer standard errors than this. A fainter level is reached by
/// carrying the curve on from there.
const FAINTEST_ERRORS: f64 = 7.0;

/// However few the trials, the curve is followed at least down to this.
const LARGEST_FAINTEST: f64 = 0.3;

/// A distance that is to be carried on need only be within this factor of the faintest.
const NEARLY_FAINTEST: f64 = 1.6;

/// A lesson that finds more than this says nothing of the slope, and is not worth doing in full.
const UNMIXED: f64 = 0.97;

/// Up to this count, a crossing is settled by the counts on both sides of it. Beyond, a full lesson
/// within `NEAR_SHARE` of it will do, and only even counts are tried, so that tests carry on.
pub(super) const SMALL_COUNT: u64 = 20;
pub(super) const NEAR_SHARE: f64 = 0.06;

/// With no slope to follow, a count that is not unmixed grows by this factor.
const BLIND_GROWTH: f64 = 1.3;

/// A distance has levelled off if it is still over this share of what it was at a count this many times
/// smaller. It is not followed further, and nothing is claimed of later counts.
const LEVEL_SHARE: f64 = 0.9;
const LEVEL_SPAN: u64 = 16;

impl Search {
    pub(super) fn locate(&mut self, level: Level) -> Result<Turn, Error> {
        if self.runs_alone {
            return self.locate_alone(level);
        }
        let allowed =
            if level.distance == self.request.threshold { REQUIRED_WORK } else { OPTIONAL_WORK };
        if self.learning.spent > allowed || self.settled(level.distance).is_some() {
            return Ok(Turn::Done);
        }
        let Some((times, size)) = self.next_lesson(level) else { return Ok(Turn::Done) };
        let was_known = self.solver.ledger.value(times).is_some();
        self.solver.prove_both(times, level.need)?;
        if self.solver.ledger.value(times).is_some() && self.problem.is_in_variation() {
            return Ok(if was_known { Turn::Done } else { Turn::Again });
        }
        if self.learning.trials(times, size).is_none() {
            return Ok(Turn::Done);
        }
        self.learning.learn(times, size, &mut self.solver.budget)?;
        Ok(Turn::Again)
    }

    /// The lesson that would say most about the crossing, unless that is settled.
    fn next_lesson(&mut self, level: Level) -> Option<(u64, Size)> {
        let first = level.least_open.max(1);
        let curve = self.curve();
        let points: Vec<Point> =
            curve.points().iter().copied().filter(|point| point.times >= first).collect();
        let latest = points.last().map_or(first, |point| point.times);
        let faintest =
            FAINTEST_ERRORS * gap_error(self.learning.trials(latest, Size::Full)? as f64);
        let wanted = as_variation(level.distance, self.problem.metric);
        let aim = wanted.max(faintest.min(LARGEST_FAINTEST));

        let split = points.iter().position(|point| point.value <= aim).unwrap_or(points.len());
        let (above, below) =
            (split.checked_sub(1).map(|index| points[index]), points.get(split).copied());
        let is_rough = |point: &Point| {
            self.learning.size_at(point.times) == Some(Size::Rough)
                && point.error > 0.0
                && point.value < UNMIXED.max(aim)
        };
        let crossing = curve.crossing(aim, first, self.horizon());
        let is_near = |point: &Point| {
            crossing.is_some_and(|crossing| {
                crossing > SMALL_COUNT
                    && point.times.abs_diff(crossing) as f64 <= NEAR_SHARE * crossing as f64
            })
        };

        // 1. If the crossing is hemmed in, the points that do it need only be full ones.
        let untried = above.map_or(first, |above| above.times + 1)
            ..below.map_or(self.horizon(), |below| below.times);
        let is_nearly_faintest = |above: &Point| {
            aim > wanted && above.value < NEARLY_FAINTEST * aim && crossing.is_some()
        };
        let deciding: Vec<Point> =
            match above.into_iter().chain(below).find(is_near).or(above.filter(is_nearly_faintest))
            {
                Some(near) => vec![near],
                None if untried.is_empty() => below.into_iter().chain(above).collect(),
                None => Vec::new(),
            };
        if untried.is_empty() || !deciding.is_empty() {
            return deciding
                .iter()
                .find(|point| is_rough(point))
                .map(|point| (point.times, Size::Full));
        }

        if below.is_none() && has_levelled_off(&points) {
            return None;
        }

        // 2. Otherwise try the count at which the curve crosses, or go on towards it.
        let times = next_count(&curve, above, below, crossing).unwrap_or(first);
        let even = if times > SMALL_COUNT { times.next_multiple_of(2) } else { times };
        let times = even.clamp(untried.start, untried.end - 1);
        // Where the curve's slope is known, this count is likely to decide.
        let has_slope = above.is_some_and(|above| above.value < UNMIXED)
            && crossing.is_some_and(|crossing| crossing <= times + 1);
        Some((times, if has_slope { Size::Full } else { Size::Rough }))
    }
}

fn has_levelled_off(points: &[Point]) -> bool {
    let Some(last) = points.last().filter(|last| last.value < UNMIXED) else { return false };
    let earlier = points.iter().rfind(|point| point.times <= last.times / LEVEL_SPAN);
    earlier.is_some_and(|earlier| {
        last.value + 2.0 * (last.error + earlier.error) > LEVEL_SHARE * earlier.value
    })
}

/// `None` if no count is known to be above the level.
fn next_count(
    curve: &Curve,
    above: Option<Point>,
    below: Option<Point>,
    crossing: Option<u64>,
) -> Option<u64> {
    let above = above?;
    let doubled = above.times.saturating_mul(2);
    Some(match (below, crossing) {
        // The curve between an unmixed count and a mixed one could be anything.
        (Some(below), _)
            if above.value >= UNMIXED
                && curve.at(below.times).is_some_and(|reading| reading.is_extrapolated) =>
        {
            above.times.midpoint(below.times + 1)
        }
        (Some(below), crossing) => crossing.unwrap_or(below.times),
        (None, _) if above.value >= UNMIXED => doubled,
        (None, Some(crossing)) => crossing.min(doubled),
        (None, None)
            if curve.points().iter().any(|point| {
                point.times > 0 && point.times < above.times && point.value < UNMIXED
            }) =>
        {
            doubled
        }
        (None, None) => (above.times as f64 * BLIND_GROWTH).ceil() as u64,
    })
}
