//! Finds the least count whose upper end is within the threshold.
//!
//! Upper ends are dear to simulate, so few are measured. A small threshold is beyond a simulation's
//! reach altogether. Then one count is measured as an *anchor*, and repeats of it do the rest.

use super::Search;
use crate::Error;
use crate::solver::{Goal, Need, Order, Side};
use cardmix_core::count_search::CountSearch;

/// A count is of no use if it is this many times the least that might do, for each halving that the
/// threshold asks; that least is taken as no smaller than `SMALL_COUNT`.
const USELESS_RATIO: f64 = 100.0;
const SMALL_COUNT: u64 = 10;

/// Surveys start with steps of this share of the count, and each step is `WIDENING` times the last,
/// up to `LONGEST_STEP`.
const FIRST_STEP: f64 = 0.12;
const WIDENING: f64 = 1.3;
const LONGEST_STEP: f64 = 0.4;

/// A survey's upper end is inflated by its noise, so that even a mixed deck may show 0.6. The lower
/// end is the better guide to the truth. A count is hopeful if its lower end is below this share of
/// the threshold, or below `ANCHOR_DISTANCE`, and a survey's mean is below `ALIVE`.
const HOPEFUL_SHARE: f64 = 0.8;
const ANCHOR_DISTANCE: f64 = 0.06;
const ALIVE: f64 = 0.8;

/// A survey's mean above `NOISY` makes a measurement a gamble, and a lost one takes most of the
/// budget. Among counts of `MANY_REPEATS` or more, one step further is the cheaper loss.
const NOISY: f64 = 0.65;
const MANY_REPEATS: u64 = 20;

/// A measurement seldom ends further than this below its survey's mean. While the surveys still
/// fall, a count that would need more is too early.
const MOST_GAIN: f64 = 0.3;

/// A measurement that fails leaves less work for the next, so the hopeful share shrinks by this.
const AFTER_A_FAILURE: f64 = 0.5;

/// No measurement brings a survey's mean down from this to a threshold.
const DEAD: f64 = 0.9;

/// A survey's mean of `BLANK` or more gives no hint of where the upper end will start to fall. For a
/// deal that may be fifty times further on, so after `BLANKS_BEFORE_DOUBLING` in a row the count
/// doubles: shorter steps would spend the whole budget on the way.
const BLANK: f64 = 0.995;
const BLANKS_BEFORE_DOUBLING: u32 = 4;

/// Surveys go on while each upper end is below this share of the last.
const STILL_FALLING: f64 = 0.75;

/// No noisy estimate reaches a threshold below this by itself.
const LEAST_DIRECT: f64 = 0.15;

/// Measured counts that differ by less than this share cannot be told apart.
const SLACK: f64 = 0.02;

/// The share of the budget that measuring leaves for the other rows, the share of the rest that one
/// measurement may take, and the least share of the whole that is worth spending on one.
const ROWS_RESERVE: f64 = 0.12;
const HIGH_PROBE_SHARE: f64 = 0.62;
const LEAST_PROBE: f64 = 0.04;

/// The most counts at which an upper end is measured.
const MOST_PROBES: usize = 6;

/// A count to be measured.
#[derive(Clone, Copy)]
enum Lead {
    /// Its upper end may be within the threshold.
    Direct(u64),
    Anchor(u64),
}

fn step_from(times: u64, share: f64) -> u64 {
    times + ((share * times as f64) as u64).max(1)
}

/// How far apart the surveyed counts lie.
struct Stride {
    /// The next step, as a share of the count.
    share: f64,
    blanks_in_a_row: u32,
}

impl Stride {
    /// The count to survey after `times`, whose survey had this mean.
    fn advance(&mut self, times: u64, surveyed_mean: f64) -> u64 {
        let is_blank = surveyed_mean.is_finite() && surveyed_mean >= BLANK;
        self.blanks_in_a_row = if is_blank { self.blanks_in_a_row + 1 } else { 0 };
        let next = if self.blanks_in_a_row >= BLANKS_BEFORE_DOUBLING {
            2 * times
        } else {
            step_from(times, self.share)
        };
        self.share = (self.share * WIDENING).min(LONGEST_STEP);
        next
    }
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
        // The counts below `low` are not known to be enough, and `high` is.
        let mut low = from.max(1);
        let mut high: Option<u64> = None;
        let mut hopeful = HOPEFUL_SHARE * self.threshold;
        for _ in 0..MOST_PROBES {
            let lead = match high {
                Some(high) if (high - low) as f64 <= SLACK * high as f64 => None,
                Some(high) => Some(Lead::Direct(low.midpoint(high))),
                None => self.survey_upwards(&mut low, limit, hopeful.max(ANCHOR_DISTANCE))?,
            };
            // Surveys may have raised the budget, so the order is made after them.
            let (Some(lead), Some(order)) = (lead, self.probe_order()) else { break };
            match lead {
                Lead::Direct(times) if self.is_within(times, order)? => high = Some(times),
                Lead::Direct(times) if high.is_some() => low = times + 1,
                Lead::Direct(times) => {
                    low = step_from(times, FIRST_STEP);
                    hopeful *= AFTER_A_FAILURE;
                }
                Lead::Anchor(times) => {
                    self.solver.measure(
                        times,
                        Side::High,
                        Order { goal: Goal::Anchor, ..order },
                    )?;
                    if self.first_within(from, self.threshold, Need::Required)? != proved {
                        break;
                    }
                    low = step_from(times, LONGEST_STEP);
                }
            }
        }
        self.first_within(from, self.threshold, Need::Required)?;
        Ok(())
    }

    /// Surveys rising counts below `limit` until one is worth measuring. `from` moves past those
    /// that no measurement could show to be enough. `hopeful` is the most that its lower end may be.
    fn survey_upwards(
        &mut self,
        from: &mut u64,
        limit: u64,
        hopeful: f64,
    ) -> Result<Option<Lead>, Error> {
        let mut times = *from;
        let mut stride = Stride { share: FIRST_STEP, blanks_in_a_row: 0 };
        let mut last_end = f64::INFINITY;
        let mut has_passed_a_gamble = false;
        while times < limit {
            let outlook = self.solver.outlook(times, Side::High)?;
            if outlook.end <= self.threshold {
                return Ok(Some(Lead::Direct(times)));
            }
            let is_alive = outlook.surveyed_mean < ALIVE;
            let is_falling = outlook.end < STILL_FALLING * last_end;
            if is_alive && self.solver.outlook(times, Side::Low)?.centre <= hopeful {
                let is_gamble = outlook.surveyed_mean > NOISY && times >= MANY_REPEATS;
                let is_early = is_falling && outlook.surveyed_mean > self.threshold + MOST_GAIN;
                if self.threshold >= LEAST_DIRECT && !is_early {
                    if !is_gamble || has_passed_a_gamble {
                        return Ok(Some(Lead::Direct(times)));
                    }
                    has_passed_a_gamble = true;
                } else if !is_falling && outlook.can_anchor {
                    return Ok(Some(Lead::Anchor(times)));
                }
            }
            if outlook.surveyed_mean >= DEAD {
                *from = times + 1;
            }
            last_end = outlook.end;
            times = stride.advance(times, outlook.surveyed_mean);
        }
        Ok(None)
    }

    fn probe_order(&self) -> Option<Order> {
        let budget = &self.solver.budget;
        let most_work = HIGH_PROBE_SHARE * (budget.left() - ROWS_RESERVE * budget.total());
        let order = self.order(0.0).filter(|_| most_work >= LEAST_PROBE * budget.total())?;
        Some(Order { most_work, ..order })
    }

    fn is_within(&mut self, times: u64, order: Order) -> Result<bool, Error> {
        // Where the lower end all but reaches the threshold, no upper end can be shown below it.
        let is_hopeless =
            self.solver.outlook(times, Side::Low)?.end > (1.0 - SLACK) * self.threshold;
        if is_hopeless && self.solver.strict_range(times).high.value > self.threshold {
            return Ok(false);
        }
        Ok(self.solver.measure(times, Side::High, order)? <= self.threshold)
    }
}
