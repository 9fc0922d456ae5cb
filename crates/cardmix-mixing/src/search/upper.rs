//! Finds the least count whose upper end is within the threshold.
//!
//! Upper ends are dear to simulate, so few are measured. A small threshold is beyond a simulation's
//! reach altogether. Then one count is measured as an *anchor*, and repeats of it do the rest.

use super::{PROBE_SHARE, Search};
use crate::Error;
use crate::rules::Reach;
use crate::solver::{Goal, Need, Order, Side};
use cardmix_distance::internal::CountSearch;

/// A count is of no use if it is this many times the least that might do, for each halving that the
/// threshold asks; that least is taken as no smaller than `SMALL_COUNT`.
const USELESS_RATIO: f64 = 100.0;
const SMALL_COUNT: u64 = 10;

/// Surveys start with steps of this share of the count, and each step is `WIDENING` times the last,
/// up to `LONGEST_STEP`.
const FIRST_STEP: f64 = 0.12;
const WIDENING: f64 = 1.3;
const LONGEST_STEP: f64 = 0.4;

/// A full measurement also has less bias than a survey, by up to about this.
const HOPE: f64 = 0.2;

/// Measured counts that differ by less than this share cannot be told apart.
const SLACK: f64 = 0.02;

/// The most counts at which an upper end is measured, and the share of the budget that they leave
/// for the other rows.
const MOST_PROBES: usize = 5;
const ROWS_RESERVE: f64 = 0.2;

/// A surveyed count, and the count that it is expected to show to be enough.
#[derive(Clone, Copy)]
struct Lead {
    times: u64,
    expected: f64,
    gives: u64,
}

/// What the surveys found.
#[derive(Default)]
struct Leads {
    /// The count with the lowest upper end.
    lowest: Option<Lead>,
    /// The best anchor.
    anchor: Option<Lead>,
}

fn step_from(times: u64, share: f64) -> u64 {
    times + ((share * times as f64) as u64).max(1)
}

impl Search<'_> {
    /// The count beyond which an answer would be true but absurd.
    pub(super) fn useful_horizon(&self, from: u64, level: f64) -> u64 {
        let halvings = (-level.log2()).max(1.0);
        ((USELESS_RATIO * halvings * from.max(SMALL_COUNT) as f64) as u64).min(self.horizon())
    }

    /// The least count from `from` that is shown to be within `level` with no more simulation.
    pub(super) fn first_within(
        &mut self,
        from: u64,
        level: f64,
        need: Need,
    ) -> Result<Option<u64>, Error> {
        let search = CountSearch::exact(from, self.useful_horizon(from, level).max(from));
        search.first(|times| Ok(self.solver.prove(times, Side::High, need)? <= level))
    }

    /// `from` is the first count whose lower end is not above the threshold.
    pub(super) fn find_enough(&mut self, from: u64) -> Result<(), Error> {
        let proved = self.first_within(from, self.threshold, Need::Required)?;
        if proved == Some(from) || self.order(0.0).is_none() {
            return Ok(());
        }
        let limit = proved.unwrap_or(self.useful_horizon(from, self.threshold));
        let leads = self.survey_upwards(from.max(1), limit)?;
        match leads {
            Leads { lowest: Some(lead), .. } if lead.expected <= self.threshold => {
                self.narrow(from, lead.times, limit)?
            }
            Leads { anchor: Some(lead), .. } if lead.gives < limit => {
                let order = self.probe_order().map(|order| Order { goal: Goal::Anchor, ..order });
                if let Some(order) = order {
                    self.solver.measure(lead.times, Side::High, order)?;
                }
            }
            Leads { lowest: Some(lead), .. }
                if lead.expected <= self.threshold + HOPE * self.threshold.min(0.5) * 2.0 =>
            {
                self.narrow(from, lead.times, limit)?;
            }
            _ => {}
        }
        self.first_within(from, self.threshold, Need::Required)?;
        Ok(())
    }

    fn survey_upwards(&mut self, from: u64, limit: u64) -> Result<Leads, Error> {
        let mut leads = Leads::default();
        let mut times = from;
        let mut step = FIRST_STEP;
        while times < leads.anchor.map_or(limit, |anchor| anchor.gives.min(limit)) {
            let outlook = self.solver.outlook(times, Side::High)?;
            if outlook.is_simulated
                && leads.lowest.is_none_or(|lowest| outlook.end < lowest.expected)
            {
                leads.lowest = Some(Lead { times, expected: outlook.end, gives: times });
            }
            if outlook.end <= self.threshold {
                break;
            }
            let anchor =
                outlook.shrinking.and_then(|(high, reach)| self.as_anchor(times, high, reach));
            if anchor
                .is_some_and(|anchor| leads.anchor.is_none_or(|best| anchor.gives <= best.gives))
            {
                leads.anchor = anchor;
            }
            times = step_from(times, step);
            step = (step * WIDENING).min(LONGEST_STEP);
        }
        Ok(leads)
    }

    fn as_anchor(&self, times: u64, high: f64, reach: Reach) -> Option<Lead> {
        let is_enough = |count: u64| {
            Ok::<_, ()>(reach.carry(high, times, count).is_some_and(|high| high <= self.threshold))
        };
        let gives = CountSearch::exact(times, self.horizon()).first(is_enough).ok()??;
        Some(Lead { times, expected: high, gives })
    }

    fn probe_order(&self) -> Option<Order> {
        let budget = &self.solver.budget;
        let spare = budget.left() - ROWS_RESERVE * budget.total();
        let order = self.order(PROBE_SHARE)?;
        Some(Order { most_work: order.most_work.min(spare).max(order.most_work / 4.0), ..order })
    }

    fn is_within(&mut self, times: u64) -> Result<bool, Error> {
        // Where the lower end tends above the threshold, no upper end can be below it.
        if self.solver.outlook(times, Side::Low)?.centre > self.threshold * (1.0 + HOPE / 2.0) {
            return Ok(false);
        }
        let Some(order) = self.probe_order() else { return Ok(false) };
        Ok(self.solver.measure(times, Side::High, order)? <= self.threshold)
    }

    /// Measures `likely`, and then counts that close in on the least that is enough.
    fn narrow(&mut self, from: u64, likely: u64, limit: u64) -> Result<(), Error> {
        let mut low = from;
        let mut high = None;
        let mut next = likely;
        for _ in 0..MOST_PROBES {
            if self.is_within(next)? {
                high = Some(next)
            } else {
                low = next + 1
            }
            next = match high {
                Some(high) if (high - low) as f64 <= SLACK * high as f64 => break,
                Some(high) => low.midpoint(high),
                None => step_from(next, FIRST_STEP),
            };
            if next >= limit {
                break;
            }
        }
        Ok(())
    }
}
