//! Finds the counts at which the distance crosses a level, and the counts worth showing.

use crate::limits::MAX_SEARCHED_TIMES;
use crate::solver::{CONFIDENCE, Solver};
use crate::{Error, Value};
use cardmix_distance::Obstacle;

/// No search goes beyond this count.
const HORIZON: u64 = 1 << 46;

/// The counts that are tried for a small deck, or a deck and a deal, if the cards never mix.
const BLOCKED_HORIZON: u64 = 64;

/// Rows that a span aims for, at most.
const ROWS: u64 = 20;

pub(crate) struct Search {
    pub(crate) enough: Option<u64>,
    pub(crate) at_least: u64,
    pub(crate) obstacle: Option<Obstacle>,
}

/// The least count from `from` that passes, to within `slack` times itself. It overshoots little at
/// first, since the work grows with the count.
fn first_count(
    from: u64,
    horizon: u64,
    slack: f64,
    mut passes: impl FnMut(u64) -> Result<bool, Error>,
) -> Result<Option<u64>, Error> {
    let (mut low, mut high) = (from, from);
    while !passes(high)? {
        if high >= horizon {
            return Ok(None);
        }
        low = high + 1;
        high = low + (low - from).saturating_sub(6) / 2 + (slack * low as f64) as u64;
    }
    while (high - low) as f64 > slack * high as f64 {
        let middle = low.midpoint(high);
        if passes(middle)? { high = middle } else { low = middle + 1 }
    }
    Ok(Some(high))
}

fn is_above(solver: &mut Solver, times: u64, level: f64) -> Result<bool, Error> {
    Ok(match solver.sharp_row(times)? {
        Some(row) => row.distance.low() > level,
        None => {
            solver.proved_low(times).value > level
                || solver.high(times)?.value > level && solver.row(times)?.distance.low() > level
        }
    })
}

impl Search {
    pub(crate) fn new(solver: &mut Solver) -> Result<Self, Error> {
        let threshold = solver.threshold;
        let obstacle = solver
            .lower
            .obstacle_above(threshold, solver.metric)
            .filter(|_| solver.high(1).is_ok_and(|high| high.value > threshold));
        if obstacle.is_some() {
            return Ok(Self { enough: None, at_least: 1, obstacle });
        }
        let blocked = solver.lower.obstacle();
        let horizon = match (&blocked, solver.is_monotone()) {
            (Some(_), false) => BLOCKED_HORIZON,
            (Some(_), true) if solver.is_walked() => BLOCKED_HORIZON,
            (_, true) => HORIZON,
            (None, false) => MAX_SEARCHED_TIMES,
        };
        if blocked.is_some() && !solver.is_monotone() && solver.sharp_row(1)?.is_some() {
            // The distance goes round and round, so no count may be skipped.
            let mut enough = None;
            for times in 0..=horizon {
                if solver.high(times)?.value <= threshold {
                    enough = Some(times);
                    break;
                }
            }
            return Ok(Self { enough, at_least: 0, obstacle: blocked });
        }
        let mut at_least = 0;
        // Neighbouring counts that are both estimated cannot be told apart.
        let slack = if solver.is_monotone() || solver.sharp_row(1)?.is_some() { 0.0 } else { 0.03 };
        let crossing = first_count(0, horizon, slack, |times| {
            let is_above = is_above(solver, times, threshold)?;
            at_least = at_least.max(if is_above { times + 1 } else { 0 });
            Ok(!is_above)
        })?;
        let enough =
            crossing
                .map(|from| {
                    first_count(from, horizon, slack, |times| {
                        Ok(solver.high(times)?.value <= threshold)
                    })
                })
                .transpose()?
                .flatten();
        let obstacle = blocked.filter(|_| crossing.is_none() || !solver.is_monotone());
        Ok(Self { enough, at_least, obstacle })
    }

    /// Brings the two counts into line with every row that is known.
    pub(crate) fn take_in(&mut self, solver: &Solver) {
        let rows = || solver.known.values();
        let within =
            rows().find(|row| row.distance.high() <= solver.threshold).map(|row| row.times);
        let above = rows()
            .rfind(|row| row.distance.low() > solver.threshold)
            .map_or(0, |row| row.times.saturating_add(1));
        (self.enough, self.at_least) =
            (self.enough.into_iter().chain(within).min(), self.at_least.max(above));
    }

    /// The confidence, if either count rests on simulation.
    pub(crate) fn confidence(&self, solver: &mut Solver) -> Result<Option<f64>, Error> {
        let last_above = self
            .at_least
            .checked_sub(1)
            .filter(|times| solver.known.get(times).is_some_and(|row| row.confidence.is_some()));
        let is_simulated = last_above
            .is_some_and(|times| solver.proved_low(times).value <= solver.threshold)
            || self
                .enough
                .map(|times| solver.high(times))
                .transpose()?
                .is_some_and(|high| high.is_simulated);
        Ok(is_simulated.then_some(CONFIDENCE))
    }

    /// Evenly spaced counts from unmixed to mixed, with those on either side of the threshold.
    pub(crate) fn span(&self, solver: &mut Solver) -> Result<Vec<u64>, Error> {
        if self.obstacle.is_some() || self.at_least >= MAX_SEARCHED_TIMES && !solver.is_monotone() {
            return Ok((1..=8).collect());
        }
        let (mixed, from) = ((solver.threshold / 10.0).min(0.05), self.at_least.clamp(1, HORIZON));
        let last =
            first_count(from, 20 * from + 20, 0.1, |times| Ok(!is_above(solver, times, mixed)?))?
                .unwrap_or(2 * from)
                .max(4);
        let last = self
            .enough
            .filter(|&enough| enough <= 2 * last)
            .map_or(last, |enough| enough.max(last));
        // A long flat start is left out.
        let ceiling = solver.metric.ceiling();
        let unmixed = (0.9999 * ceiling).max(solver.threshold);
        let is_falling = |times| {
            Ok(solver.sharp_row(times)?.is_none_or(|row| {
                !matches!(row.distance, Value::Bounds(_)) && row.distance.low() <= unmixed
            }))
        };
        let first = if last > ROWS && ceiling == 1.0 {
            first_count(1, last, 0.01, is_falling)?
                .map_or(1, |first| first.saturating_sub(2))
                .min(from)
        } else {
            1
        };
        let steps = (0..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let step = steps
            .into_iter()
            .find(|step| (last - first.min(last)) / step < ROWS)
            .unwrap_or(HORIZON);
        let even = ((first / step).max(1)..=last.div_ceil(step)).map(|index| index * step);
        Ok(even
            .chain(self.enough)
            .chain(self.at_least.checked_sub(1).filter(|&times| times > 0))
            .collect())
    }
}
