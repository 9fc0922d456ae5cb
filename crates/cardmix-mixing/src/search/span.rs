//! Chooses the counts worth showing: from unmixed to mixed, and both sides of the threshold.

use super::{HORIZON, Search};
use crate::Error;
use crate::limits::MAX_SEARCHED_TIMES;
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

impl Search<'_> {
    pub(crate) fn span(&mut self) -> Result<Vec<u64>, Error> {
        if self.obstacle.is_some()
            || self.is_tie
            || (self.at_least >= MAX_SEARCHED_TIMES && !self.is_monotone)
        {
            return Ok((1..=UNMIXED_ROWS).collect());
        }
        let crossing = self.at_least.clamp(1, HORIZON);
        let last = self.last_row(crossing)?;
        let first = if last > MOST_ROWS && self.ceiling.is_finite() {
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
        counts.extend(self.enough);
        counts.extend(self.at_least.checked_sub(1).filter(|&times| times > 0));
        Ok(counts)
    }

    fn last_row(&mut self, crossing: u64) -> Result<u64, Error> {
        let mixed = MIXED.min(self.threshold / 10.0);
        let search = CountSearch {
            from: crossing,
            horizon: LONGEST_TAIL * (crossing + 1),
            slack: END_SLACK,
        };
        let found =
            search.first(|times| Ok::<_, Error>(self.expected_low(times, mixed)? <= mixed))?;
        let last = found.unwrap_or(2 * crossing).max(LEAST_ROWS);
        // A count that is enough but far beyond the rest gets a row of its own.
        Ok(self.enough.filter(|&enough| enough <= 2 * last).map_or(last, |enough| enough.max(last)))
    }

    /// A long flat start is left out, where values show it to be flat.
    fn first_row(&mut self, last: u64) -> Result<u64, Error> {
        let unmixed = (UNMIXED * self.ceiling).max(self.threshold);
        let search = CountSearch { from: 1, horizon: last, slack: START_SLACK };
        let falling = search.first(|times| {
            let low = self.solver.prove(times, Side::Low, Need::Required)?;
            Ok::<_, Error>(!self.solver.has_value(times) || low <= unmixed)
        })?;
        Ok(falling.map_or(1, |first| first.saturating_sub(2)))
    }
}
