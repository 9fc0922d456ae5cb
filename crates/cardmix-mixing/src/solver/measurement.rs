//! Chooses which simulations a result rests on, and how much work each gets.
//!
//! The surveys have picked a method for each end. A *measurement* runs it once, with fresh trials, so
//! that no interval is the luckiest of several.

use super::evidence::{Prospect, ROW_RISK, WIDEST_ESTIMATE};
use super::survey::{FAINT, Survey, USELESS_HIGH};
use super::{Need, Side, Solver};
use crate::Error;
use crate::budget::{EVERYDAY_BUDGET, Purpose};
use crate::finding::Finding;
use crate::method::Gives;

/// With less work than this, as among thousands of rows, a row is not simulated at all.
const LEAST_ROW_WORK: f64 = 2e6;

/// The work for the lower ends of all the rows, however large the budget.
const LOW_ROWS_WORK: f64 = 0.7 * EVERYDAY_BUDGET;

/// Among the rows, up to this many are surveyed for a method that gives a useful upper end.
const FIRST_SURVEYS: usize = 40;

/// A row that is too close to the threshold to call gets up to this many times the usual work.
const CLOSE_CALL_GAIN: f64 = 7.0;

/// An upper end with no survey of its own is expected to lie this far above the lower, and
/// seldom further than `WIDE_GAP`.
const USUAL_GAP: f64 = 0.12;
const WIDE_GAP: f64 = 0.42;

/// Where upper ends come from methods of their own, a row may use three simulated ends: a lower one,
/// an upper one, and an upper one from an earlier count.
const THIRD_OF_RISK: f64 = ROW_RISK / 3.0;

/// Shares half of a verdict's risk among however many ends there turn out to be on one side.
#[derive(Default)]
pub(super) struct Risks {
    given: f64,
}

impl Risks {
    /// The k-th end gets 1/(k(k + 1)) of it, and those shares never sum to more than 1.
    fn next(&mut self) -> f64 {
        self.given += 1.0;
        ROW_RISK / 2.0 / (self.given * (self.given + 1.0))
    }
}

/// What a measurement is for, and the most work that each of its runs may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Order {
    pub(crate) purpose: Purpose,
    pub(crate) most_work: f64,
    pub(crate) goal: Goal,
}

/// What is hoped of an upper end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Only that it fill a row.
    Show,
    /// That it fall within the threshold.
    Pass,
    /// That it be small, and shrink with further repeats.
    Anchor,
}

/// How one measurement is run.
struct Sizing {
    /// Its work over the usual.
    gain: f64,
    risk: f64,
    /// What its upper end is expected to be.
    expected: f64,
}

impl Solver {
    /// Measures `side` at this count, unless that has been done, and gives the end.
    pub(crate) fn measure(&mut self, times: u64, side: Side, order: Order) -> Result<f64, Error> {
        if !self.simulations.measured.contains(&(times, Side::Low)) {
            self.survey(times, Side::Low)?;
            if !self.is_sharp(times) {
                self.measure_low(times, order)?;
            }
            self.simulations.measured.insert((times, Side::Low));
        }

        if side == Side::High
            && self.simulations.measured.insert((times, Side::High))
            && self.wants_high(times)
        {
            self.measure_high(times, order)?;
        }
        self.prove(times, side, Need::Required)
    }

    /// Measures both ends of these rows. Their upper ends may take `high_share` of the budget.
    pub(crate) fn measure_rows(&mut self, counts: &[u64], high_share: f64) -> Result<(), Error> {
        let mut open = Vec::new();
        for &times in counts {
            self.prove(times, Side::Low, Need::Required)?;
            self.prove(times, Side::High, Need::Required)?;
            if !self.is_sharp(times) {
                open.push(times);
            }
        }
        // The lower ends come first: they are the cheaper, and they tell which upper ends are worth having.
        for side in [Side::Low, Side::High] {
            let mut to_do: Vec<u64> = open.clone();
            to_do.retain(|&times| !self.simulations.measured.contains(&(times, side)));
            if side == Side::High {
                to_do.retain(|&times| self.wants_high(times));
            }
            let spent_before = self.budget.spent();
            for (done, &times) in to_do.iter().enumerate() {
                if side == Side::High
                    && self.simulations.favourites.is_empty()
                    && done < FIRST_SURVEYS
                {
                    self.survey(times, side)?;
                }
                let allowed = match side {
                    Side::Low => LOW_ROWS_WORK,
                    Side::High => high_share * self.budget.total(),
                };
                let left = (allowed - (self.budget.spent() - spent_before)).min(self.budget.left());
                let most_work = left / (to_do.len() - done) as f64;
                let is_demanded = side == Side::Low && self.budget.effort.trials.is_some();
                if most_work >= LEAST_ROW_WORK || is_demanded {
                    self.simulations.row_work = Some(most_work);
                    self.measure(
                        times,
                        side,
                        Order { purpose: Purpose::Row, most_work, goal: Goal::Show },
                    )?;
                    self.simulations.row_work = None;
                }
            }
        }
        Ok(())
    }

    /// Runs the best method that gives both ends, and the best for the lower end if that would help.
    fn measure_low(&mut self, times: u64, order: Order) -> Result<(), Error> {
        let proved = self.proved_range(times);
        let both = self.best_high(times, Gives::BothEnds, |_| true);
        let mut lows: Vec<Survey> =
            self.surveys(times).filter(|survey| survey.gives == Gives::Low).cloned().collect();
        lows.sort_by(|a, b| a.low().total_cmp(&b.low()));
        let low = lows.pop();
        let is_narrow = |both: &Survey| both.high() - both.low() <= WIDEST_ESTIMATE;
        let both = both.filter(|both| {
            is_narrow(both) || both.high() < USELESS_HIGH.min(proved.high.value) || low.is_none()
        });
        // What the other's survey was sure of is the fair mark: its forecast may just be lucky.
        let to_beat = both
            .as_ref()
            .and_then(|both| both.low.as_ref())
            .map_or(0.0, |low| low.value)
            .max(proved.low.value);
        let is_faint = both.is_none() && to_beat < FAINT && proved.high.value > FAINT;
        let low =
            low.filter(|low| is_faint || low.low.as_ref().is_some_and(|end| end.centre > to_beat));

        let ends = 2 * usize::from(both.is_some()) + usize::from(low.is_some());
        let keeps_room =
            !self.has_sharp_survey(times) && !self.simulation_offers(times, Gives::High).is_empty();
        let risk = if keeps_room {
            THIRD_OF_RISK / ends.max(1) as f64
        } else {
            ROW_RISK / ends.max(2) as f64
        };
        for survey in both.into_iter().chain(low) {
            let gain = if survey.is_close_to(self.threshold, self.likely_low(times)) {
                CLOSE_CALL_GAIN
            } else {
                1.0
            };
            self.run(times, survey.slot, Sizing { gain, risk, expected: survey.high() }, order)?;
        }
        Ok(())
    }

    /// Runs the best method that gives only an upper end.
    fn measure_high(&mut self, times: u64, order: Order) -> Result<(), Error> {
        let known_low = self.likely_low(times);

        // A survey of these is dear, so the best at the nearest count stands in for one.
        let favourites = self.simulations.favourites.iter();
        let nearest = favourites
            .min_by_key(|(other, _)| (other.abs_diff(times), **other))
            .map(|(_, &slot)| slot);
        let offered = self.simulation_offers(times, Gives::High);
        let nearest = nearest.filter(|slot| offered.iter().any(|(other, ..)| other == slot));
        if nearest.is_none() {
            self.survey_those(times, Gives::High)?;
        }
        let surveyed = self.best_high(times, Gives::High, |reach| {
            order.goal != Goal::Anchor || reach.is_shrinking()
        });
        let (slot, is_close, expected) = match (surveyed, nearest) {
            (Some(survey), _) if survey.high() >= USELESS_HIGH => return Ok(()),
            (Some(survey), _) => {
                (survey.slot, survey.is_close_to(self.threshold, known_low), survey.high())
            }
            (None, Some(slot)) => {
                let may_fail = known_low + WIDE_GAP > self.threshold;
                (slot, order.goal == Goal::Pass && may_fail, known_low + USUAL_GAP)
            }
            (None, None) => return Ok(()),
        };
        let gain = if is_close || order.goal == Goal::Anchor { CLOSE_CALL_GAIN } else { 1.0 };
        self.run(times, slot, Sizing { gain, risk: THIRD_OF_RISK, expected }, order)
    }

    fn run(&mut self, times: u64, slot: usize, sizing: Sizing, order: Order) -> Result<(), Error> {
        let Some(offer) = self.slots[slot].offer(times, &self.budget.effort) else { return Ok(()) };
        let usual = offer.simulation.map_or(offer.work, |simulated| simulated.usual_work);
        let work = (sizing.gain * usual).min(order.most_work);
        let is_demanded = order.purpose == Purpose::Row
            && self.budget.effort.trials.is_some()
            && offer.gives != Gives::High;
        if work < offer.work && !is_demanded {
            return Ok(());
        }
        let reach = self.slots[slot].route.reach;
        let prospect = Prospect { expected: sizing.expected, is_sought: order.goal != Goal::Show };
        self.budget.next_measurement();
        for mut finding in self.simulate(times, slot, work, sizing.risk, order.purpose)? {
            match &mut finding {
                Finding::Low(end) => end.tighten_risk(self.simulations.low_risks.next()),
                Finding::High(end) => end.tighten_risk(self.simulations.high_risks.next()),
                _ => {}
            }
            self.ledger.at(times).add(finding, reach, Some(prospect));
        }
        Ok(())
    }
}
