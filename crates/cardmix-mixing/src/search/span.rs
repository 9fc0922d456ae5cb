//! Chooses the counts worth showing: from unmixed to mixed, and both sides of the threshold.

use super::{HORIZON, Search};
use crate::Error;
use crate::curve::Curve;
use crate::limits::MAX_SEARCHED_TIMES;
use crate::rules::as_variation;
use crate::solver::{Need, Side};
use cardmix_core::count_search::CountSearch;

/// Rows that a span aims for, at most; and at least.
const MOST_ROWS: u64 = 20;
const LEAST_ROWS: u64 = 4;

/// Rows where the distance never falls.
const UNMIXED_ROWS: u64 = 8;

/// The rows end at this distance, or at a tenth of the threshold if that is less.
const MIXED: f64 = 0.05;

/// They start where the distance leaves this share of its ceiling.
const UNMIXED: f64 = 0.9999;

/// The last row is looked for up to this many times the crossing, and to within this share.
const LONGEST_TAIL: u64 = 20;
const END_SLACK: f64 = 0.1;
const START_SLACK: f64 = 0.01;

impl Search {
    /// Whether the distance never falls, as far as it was followed, so that the first few rows will do.
    pub(super) fn shows_first_rows(&self) -> bool {
        let ran_out = !self.problem.is_monotone()
            && self.at_least(self.request.threshold) >= MAX_SEARCHED_TIMES;
        self.obstacle.is_some() || self.is_tie || ran_out
    }

    pub(super) fn span(&mut self) -> Result<Vec<u64>, Error> {
        if self.shows_first_rows() {
            return Ok((1..=UNMIXED_ROWS).collect());
        }
        let curve = self.curve();
        let verdict = self.threshold_counts(&curve);
        let crossing = verdict.about.unwrap_or(verdict.at_least).clamp(1, HORIZON);
        let last = self.last_row(&curve, crossing, verdict.enough)?;
        let first = if last > MOST_ROWS && self.problem.metric.ceiling().is_finite() {
            self.first_row(last)?.min(crossing)
        } else {
            1
        };
        let mut round_steps =
            (0..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let step = round_steps
            .find(|step| last.saturating_sub(first) / step < MOST_ROWS)
            .unwrap_or(HORIZON);
        let mut counts: Vec<u64> =
            ((first / step).max(1)..=last.div_ceil(step)).map(|index| index * step).collect();
        // Simulated counts may yet move, and are added to the rows when the answer is read.
        counts.extend(
            self.named_counts(&verdict)
                .into_iter()
                .filter(|_| self.settled(verdict.threshold).is_some() || self.request.wants_exact),
        );
        counts.sort_unstable();
        counts.dedup();
        Ok(counts)
    }

    fn last_row(
        &mut self,
        curve: &Curve,
        crossing: u64,
        enough: Option<u64>,
    ) -> Result<u64, Error> {
        let mixed = MIXED.min(self.request.threshold / 10.0);
        let search = CountSearch {
            from: crossing,
            horizon: LONGEST_TAIL * (crossing + 1),
            slack: END_SLACK,
        };
        let variation = as_variation(mixed, self.problem.metric);
        let found = search.first(|times| {
            let low = self.solver.prove(times, Side::Low, Need::Required)?;
            let is_estimated = self.solver.ledger.value(times).is_none()
                && (self.learning.spent > 0.0 || self.runs_alone);
            let is_faint = || curve.at(times).is_some_and(|reading| reading.value <= variation);
            Ok::<_, Error>(low <= mixed && (!is_estimated || is_faint()))
        })?;
        let last = found.unwrap_or(2 * crossing).max(LEAST_ROWS);
        // A count that is enough but far beyond the rest gets a row of its own.
        Ok(enough.filter(|&enough| enough <= 2 * last).map_or(last, |enough| enough.max(last)))
    }

    /// A long flat start is left out, where values show it to be flat.
    fn first_row(&mut self, last: u64) -> Result<u64, Error> {
        let unmixed = (UNMIXED * self.problem.metric.ceiling()).max(self.request.threshold);
        let search = CountSearch { from: 1, horizon: last, slack: START_SLACK };
        let falling = search.first(|times| {
            let low = self.solver.prove(times, Side::Low, Need::Required)?;
            Ok::<_, Error>(self.solver.ledger.value(times).is_none() || low <= unmixed)
        })?;
        Ok(falling.map_or(1, |first| first.saturating_sub(2)))
    }
}
